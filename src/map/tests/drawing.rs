//! What is drawn, and where.

use proptest::prelude::*;

use super::*;

#[test]
fn a_circle_looks_round_from_the_equator_to_svalbard_and_across_the_date_line() {
    for centre in
        [LatLon::new(0.5, 9.0), KIRUNA, LatLon::new(78.2, 15.6), LatLon::new(-16.8, 180.0)]
    {
        let picture = fitted(circle(centre, 3_000.0), Style::default());
        let outline = || {
            picture.cells[..22 * 80]
                .iter()
                .enumerate()
                .filter(|(_, cell)| cell.foreground == Foreground::Outline)
                .map(|(at, _)| at)
        };
        let span = |of: fn(usize) -> usize| {
            outline().map(of).max().unwrap() - outline().map(of).min().unwrap()
        };
        assert!(span(|at| at % 80).abs_diff(2 * span(|at| at / 80)) <= 2, "{picture}");
        assert_eq!(middle(&picture).foreground, Foreground::Caller);
    }
}

#[test]
fn a_hole_is_not_filled() {
    let picture = fitted(samples::frame(), Style::default());
    assert!(
        !middle(&picture).background.in_area
            && count(&picture, |cell| cell.background.in_area) > 200
    );
}

#[test]
fn water_shows_through_the_area_in_every_style() {
    for style in STYLES {
        let picture = fitted(circle(VAXHOLM, 2_000.0), style);
        let rippled = |ground| {
            let under = Background { ground, in_area: true };
            count(&picture, |cell| cell.background == under && cell.glyph == '~')
        };
        assert!(rippled(Ground::Water) > 15 && rippled(Ground::Land) == 0, "{picture}");
    }
}

#[test]
fn in_plain_ascii_the_shape_has_the_heaviest_glyph_to_itself_and_water_is_sparse() {
    let picture = fitted(circle(LatLon::new(58.5, 19.5), 2_000.0), PLAIN);
    let (text, above_the_foot) = (picture.to_string(), &picture.cells[..22 * 80]);
    assert!(text.contains(" X ") && !text.contains("~~") && text.matches('#').count() > 60);
    assert!(3 * text.matches('~').count() < above_the_foot.len(), "{text}");
    let is_outline = |cell: &Cell| cell.foreground == Foreground::Outline;
    assert!(above_the_foot.iter().all(|cell| (cell.glyph == '#') == is_outline(cell)), "{text}");
}

#[test]
fn an_arcs_other_reading_is_an_unbroken_line_with_words_at_its_end() {
    let arc = |start_deg, sweep_deg| Shape::Arc {
        mast: VAXHOLM,
        inner_m: 1_100.0,
        outer_m: 1_650.0,
        start_deg,
        sweep_deg,
    };
    for (start_deg, own_deg, other_deg, words) in [
        (60.0, 60.0, 120.0, "or as far as here"),
        (300.0, 120.0, 60.0, "or only to here"),
        (170.0, 20.0, 190.0, "or "),
    ] {
        let other_reading = Some(arc(start_deg, other_deg));
        let fix = Fix { other_reading, ..arc(start_deg, own_deg).into() };
        for (size, style) in SIZES.into_iter().flat_map(|size| STYLES.map(|it| (size, it))) {
            let text = drawn(&scene_of(&fix), size, style).to_string();
            let (ground, _) = text.rsplit_once("point to pass on").unwrap();
            assert!(ground.contains(words), "{words}\n{text}");
        }
    }
    let fix = Fix { other_reading: Some(arc(60.0, 120.0)), ..arc(60.0, 60.0).into() };
    let view = built_in().fit(&scene_of(&fix), SIZES[1]).unwrap();
    let picture = built_in().draw(&view, &scene_of(&fix), PLAIN);
    for way in 130..170 {
        let (col, row) = view.cell(view.dot_of(VAXHOLM.travel(way.into(), 1_650.0))).unwrap();
        let around = &picture.cells[row * view.cols + col - 1..][..3];
        assert!(around.iter().any(|cell| cell.glyph == '?'), "{way}\n{picture}");
    }
}

#[test]
fn the_scale_bar_is_as_long_as_it_says() {
    let view = View::across(KIRUNA, 7_000.0, (80, 24));
    let picture = built_in().draw(&view, &Scene::default(), Style::default());
    let bar = picture.rows().last().unwrap();
    let [from, to] = ['├', '┤']
        .map(|end| view.point_at(bar.iter().position(|cell| cell.glyph == end).unwrap(), 11));
    assert!(
        picture.to_string().contains("─ 2 km ─") && (from.distance_to(to) - 2_000.0).abs() < 45.0,
        "{picture}"
    );
}

#[test]
fn the_overview_knows_sea_lakes_and_islands() {
    let atlas = built_in();
    for (lat, lon, ground) in [
        (59.3970, 18.4100, Ground::Land),  // Rindö
        (59.4110, 18.3560, Ground::Water), // the sound north of Vaxholm
        (58.9000, 13.4500, Ground::Water), // Vänern
        (58.0400, 14.3400, Ground::Land),  // Visingsö, in Vättern
        (64.8000, -18.000, Ground::Land),  // Iceland
        (-25.000, 134.000, Ground::Land),  // Australia
        (30.0000, -40.000, Ground::Water), // the Atlantic
    ] {
        let picture = around(&atlas, LatLon::new(lat, lon), 8_000.0, Style::default());
        assert_eq!(middle(&picture).background.ground, ground, "{lat} {lon}");
    }
}

#[test]
fn it_says_when_it_is_zoomed_past_what_it_knows() {
    let (atlas, note) = (built_in(), "overview map only");
    let text = |centre, across_m| around(&atlas, centre, across_m, PLAIN).to_string();
    assert!(text(VAXHOLM, 5_000.0).contains(note) && !text(VAXHOLM, 50_000.0).contains(note));
    assert!(text(HELSINKI, 4_000.0).contains(note) && !text(HELSINKI, 500.0).contains(note));
}

#[test]
fn the_archipelago_and_helsinki_in_plain_ascii() {
    let archipelago = around(&built_in(), VAXHOLM, 30_000.0, PLAIN);
    insta::assert_snapshot!(format!("{archipelago}\n{}", fitted(circle(HELSINKI, 60.0), PLAIN)));
}

#[test]
fn rule_10_in_the_background_the_shape_is_drawn_at_once_and_the_ground_when_it_has_come() {
    let (loaded, wakes) = std::sync::mpsc::channel();
    let atlas = built_in().in_background(move || loaded.send(()).unwrap());
    let (fix, view) = (Fix::from(samples::arc()), View::across(VAXHOLM, 9_000.0, (80, 24)));
    let scene = Scene { fix: Some(&fix), ..Scene::default() };
    let first = atlas.draw(&view, &scene, PLAIN).to_string();
    assert!(first.contains("loading the map") && first.contains('X'), "{first}");
    while atlas.draw(&view, &scene, PLAIN) != built_in().draw(&view, &scene, PLAIN) {
        wakes.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
    }
}

proptest! {
    #![proptest_config(samples::seeded(24))]

    #[test]
    fn nothing_hides_the_callers_point_and_no_name_is_cut_by_another(
        (bearing, metres, across_m) in (0.0..360.0, 0.0..400.0, prop_oneof![300.0..3_000.0, 3e3..3e6]),
    ) {
        let fix = Fix::from(circle(HELSINKI.travel(bearing, metres), 40.0));
        let scene = Scene { fix: Some(&fix), other_calls: vec![(HELSINKI, "…0605".into())], ..Scene::default() };
        let atlas = built_in();
        let picture = atlas.draw(&View::across(fix.shape.point(), across_m, (80, 24)), &scene, Style::default());
        prop_assert_eq!((middle(&picture).glyph, middle(&picture).foreground), ('X', Foreground::Caller));
        let is_name = |cell: &Cell| matches!(cell.foreground, Foreground::PlaceName | Foreground::StreetName | Foreground::OtherCall | Foreground::Caller);
        let mut neighbours = picture.rows().take(22).flat_map(|row| row.windows(2));
        prop_assert!(!neighbours.any(|pair| pair.iter().all(is_name) && pair[0].foreground != pair[1].foreground), "{picture}");
    }

    #[test]
    fn any_shape_anywhere_at_any_size_is_drawn(
        (lat, lon, radius_m) in (-90.0..=90.0, -180.0..=180.0, prop_oneof![0.1..100.0, 1e5..2e7]),
        size in (1..30usize, 1..12usize),
    ) {
        let (atlas, fix) = (built_in(), Fix::from(circle(LatLon::new(lat, lon), radius_m)));
        let scene = Scene { fix: Some(&fix), ..Scene::default() };
        let picture = atlas.draw(&atlas.fit(&scene, size).unwrap(), &scene, PLAIN);
        prop_assert_eq!(picture.cells.len(), size.0 * size.1);
    }
}
