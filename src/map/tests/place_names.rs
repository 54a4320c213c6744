//! Every map names a place, and points to what matters beyond its edge.

use proptest::prelude::*;

use super::*;

#[test]
fn with_no_town_in_sight_the_nearest_is_pointed_to_from_the_edge() {
    let town = places::nearest(KIRUNA).unwrap().at;
    for (way, unicode, ascii) in [
        (90.0, "← Kiruna 1.4 km", "<- Kiruna 1.4 km"),
        (270.0, "Kiruna 1.4 km →", "Kiruna 1.4 km ->"),
        (180.0, "↑ Kiruna 1.4 km", "Kiruna 1.4 km to the N"),
    ] {
        let fix = circle(town.travel(way, 1_400.0), 12.0).into();
        for (style, pointer) in [(Style::default(), unicode), (PLAIN, ascii)] {
            let text = drawn(&scene_of(&fix), SIZES[2], style).to_string();
            assert!(text.contains(pointer), "{pointer}\n{text}");
        }
    }
}

#[test]
fn the_nearest_town_is_named_though_a_mast_stands_on_it() {
    let text = drawn(&scene_of(&samples::arc().into()), SIZES[1], PLAIN).to_string();
    assert!(text.contains("Vaxholm") && text.contains("mast"), "{text}");
}

#[test]
fn the_pointer_gives_the_same_distance_as_the_place_in_words() {
    let shape = circle(places::nearest(KIRUNA).unwrap().at.travel(90.0, 730.0), 12.0);
    assert!(said(&built_in(), &shape)[0].contains("750 m"));
    assert!(fitted(shape, PLAIN).to_string().contains("Kiruna 750 m"));
}

#[test]
fn a_far_mast_and_the_point_handed_over_are_pointed_to() {
    let fix = Fix::from(far_arc());
    let handed_over = Some(fix.shape.point().travel(90.0, 30_000.0));
    let text = drawn(&Scene { handed_over, ..scene_of(&fix) }, SIZES[1], Style::default());
    let text = text.to_string();
    assert!(text.contains("← mast 20 km") && text.contains("old point 30 km →"), "{text}");
}

#[test]
fn where_there_is_room_an_inset_shows_where_the_view_lies_and_how_wide_it_is() {
    let fix = circle(VAXHOLM.travel(270.0, 1_800.0), 150.0).into();
    let [small, medium, large] =
        SIZES.map(|size| drawn(&scene_of(&fix), size, Style::default()).to_string());
    assert!(!small.contains('┌'), "{small}");
    for text in [medium, large] {
        assert!(text.contains(" km across ") && text.matches('▣').count() == 2, "{text}");
    }
}

#[test]
fn the_whole_country_is_set_off_from_its_neighbours_with_its_cities_named() {
    for (size, style) in SIZES.into_iter().flat_map(|size| STYLES.map(|it| (size, it))) {
        let view = whole_country(size);
        let picture = built_in().draw(&view, &Scene::default(), style);
        let text = picture.to_string();
        for name in ["Stockholm", "teborg", "Malm", "Kiruna", "Sweden"] {
            assert!(text.contains(name), "{name}\n{text}");
        }
        assert!(!style.colourless || !text.contains('~'), "{text}");
        for (lat, lon, ground) in [(65.0, 17.0, Ground::Sweden), (61.5, 9.0, Ground::Land)] {
            let (col, row) = view.cell(view.dot_of(LatLon::new(lat, lon))).unwrap();
            assert_eq!(picture.cells[row * size.0 + col].background.ground, ground, "{text}");
        }
    }
}

proptest! {
    #![proptest_config(samples::seeded(48))]

    #[test]
    fn the_inset_covers_neither_the_area_nor_a_mark(
        (right, down, zoom) in (-30.0..30.0, -12.0..12.0, 0.3..3.0),
        (col, row) in (0..63usize, 0..24usize),
    ) {
        let (atlas, fix) = (built_in(), samples::arc().into());
        let view = atlas.fit(&scene_of(&fix), SIZES[1]).unwrap();
        let view = view.scaled(view.scale * zoom).panned(right, down);
        let [with, without] = [false, true].map(|is_backdrop| {
            let scene = Scene { cursor: Some(view.point_at(col, row)), is_backdrop, ..scene_of(&fix) };
            let cells = atlas.draw(&view, &scene, Style::default()).cells;
            let is_mark = |cell: &Cell| matches!(cell.foreground, Foreground::Caller | Foreground::Mast | Foreground::Cursor);
            cells[..63 * 24].iter().map(|cell| cell.background.in_area || is_mark(cell)).collect::<Vec<_>>()
        });
        prop_assert_eq!(with, without);
    }

    #[test]
    fn every_map_names_a_place(
        (lat, lon) in prop_oneof![(55.0..69.0, 11.0..24.0), (-89.0..89.0, -180.0..180.0)],
        (radius_m, pan) in (prop_oneof![5.0..100.0, 100.0..35e3], prop_oneof![Just(0.0), -90.0..90.0]),
        (size, style) in (prop::sample::select(&SIZES[..2]), prop::sample::select(&STYLES[..])),
    ) {
        let (atlas, fix) = (built_in(), circle(LatLon::new(lat, lon), radius_m).into());
        let view = atlas.fit(&scene_of(&fix), size).unwrap().panned(pan, pan / 3.0);
        let picture = atlas.draw(&view, &scene_of(&fix), style);
        let letters = count(&picture, |it| it.foreground == Foreground::PlaceName && it.glyph.is_alphabetic());
        prop_assert!(letters >= 2, "{picture}");
    }
}

#[test]
fn a_town_that_is_gone_to_is_named_once() {
    let fix = circle(VAXHOLM.travel(0.0, 2_000.0), 600.0).into();
    let scene = Scene { pin: Some((VAXHOLM, "Vaxholm".into())), ..scene_of(&fix) };
    let text = drawn(&scene, SIZES[0], PLAIN).to_string();
    assert_eq!(text.matches("Vaxholm").count(), 1, "{text}");
}
