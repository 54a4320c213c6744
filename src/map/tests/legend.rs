//! The legend, the grid and what else is written round the ground.

use super::*;

fn legend(picture: &Picture) -> String {
    picture.to_string().lines().nth_back(1).unwrap().trim().into()
}

#[test]
fn the_legend_names_the_marks_in_sight_and_no_others() {
    let (arc, inland) = (samples::arc().into(), circle(KIRUNA, 50.0).into());
    let wide = legend(&drawn(&scene_of(&arc), SIZES[2], PLAIN));
    assert!(wide.starts_with("X point to pass on  # area  ^ mast  ~ water"), "{wide}");
    let out_of_sight = Scene { handed_over: Some(VAXHOLM), ..scene_of(&inland) };
    assert_eq!(legend(&drawn(&out_of_sight, SIZES[0], PLAIN)), "X point to pass on  # area");
}

#[test]
fn a_crossings_dashed_lines_are_named() {
    let (fix, arc) = (circle(VAXHOLM, 300.0).into(), samples::arc_from(0.0, 4_700.0));
    let picture = drawn(&Scene { arcs: vec![&arc], ..scene_of(&fix) }, SIZES[0], PLAIN);
    assert!(legend(&picture).contains("- arcs"), "{picture}");
}

#[test]
fn a_narrow_legend_leaves_out_whole_entries() {
    let fix = samples::arc().into();
    let whole = ["X point to pass on", "# area", "^ mast", "~ water", "~ water?"];
    for cols in 20..50 {
        let legend = legend(&drawn(&scene_of(&fix), (cols, 14), PLAIN));
        assert!(legend.starts_with(whole[0]), "{legend}");
        assert!(legend.split("  ").all(|entry| whole.contains(&entry)), "{legend}");
    }
}

#[test]
fn water_is_named_as_doubtful_where_the_shore_is_too_rough_for_the_view() {
    let said =
        |radius_m| legend(&drawn(&scene_of(&circle(VAXHOLM, radius_m).into()), SIZES[0], PLAIN));
    assert!(said(1_000.0).ends_with("~ water?") && said(9_000.0).ends_with("~ water"));
}

#[test]
fn rule_8_the_grid_names_its_datum_and_a_small_map_has_neither() {
    let fix = samples::arc().into();
    let [small, _, large] =
        SIZES.map(|size| drawn(&scene_of(&fix), size, Style::default()).to_string());
    assert!(large.contains("′N") && large.contains("WGS 84"), "{large}");
    assert!(!small.contains('°') && !small.contains("overview"), "{small}");
}

#[test]
fn rule_9_without_map_data_even_a_small_map_has_its_shape_grid_and_scale() {
    let fix = circle(LatLon::new(88.0, 20.0), 900.0).into();
    let text = drawn(&scene_of(&fix), SIZES[0], PLAIN).to_string();
    for part in ["no map here", " X ", "###", "WGS 84", " km -|"] {
        assert!(text.contains(part), "{part}\n{text}");
    }
}

#[test]
fn the_buildings_that_show_through_the_area_are_named() {
    let fix = circle(LatLon::new(60.169, 24.945), 14.0).into();
    let said = |style| legend(&drawn(&scene_of(&fix), SIZES[2], style));
    assert!(said(Style::default()).contains("▪ building") && !said(PLAIN).contains("building"));
}

#[test]
fn an_earlier_outline_is_drawn_whole_or_not_at_all() {
    let fix = circle(VAXHOLM, 300.0).into();
    let is_drawn = |radius_m| {
        let earlier = circle(VAXHOLM, radius_m);
        let scene = Scene { trail: vec![(&earlier, VAXHOLM)], ..scene_of(&fix) };
        let picture = drawn(&scene, SIZES[2], Style::default());
        picture.cells.iter().any(|cell| cell.foreground == Foreground::Trail(1))
    };
    assert_eq!([350.0, 530.0].map(is_drawn), [true, false]);
}

#[test]
fn without_colour_no_other_outline_breaks_up_the_area() {
    let (fix, arc) = (circle(VAXHOLM, 900.0).into(), samples::arc_from(0.0, 4_700.0));
    let style = Style { ascii: false, colourless: true };
    let picture = drawn(&Scene { arcs: vec![&arc], ..scene_of(&fix) }, SIZES[1], style);
    let mut dashes =
        picture.cells.iter().filter(|it| it.foreground == Foreground::Counterpart).peekable();
    assert!(dashes.peek().is_some() && dashes.all(|cell| !cell.background.in_area), "{picture}");
}
