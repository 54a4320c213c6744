//! A named road's stretch through the caller's area.

use super::*;
use crate::map::samples::{self as made_up, SCHEMAS};

fn lengths(found: &Found) -> Vec<f64> {
    found.way.as_ref().unwrap().lengths_m().collect()
}

fn band(start_deg: f64, sweep_deg: f64) -> Shape {
    Shape::Arc { mast: at(-3e3, -2e3), inner_m: 2_000.0, outer_m: 2_500.0, start_deg, sweep_deg }
}

#[test]
fn both_carriageways_through_an_arc_are_one_stretch_with_its_point_on_the_road() {
    for (_folder, atlas) in SCHEMAS.map(sample) {
        for typed in ["E4", "e 20", "på E4:an"] {
            let found = search(&atlas, typed, Some(band(340.0, 80.0)));
            assert!(
                matches!(lengths(&found[0])[..], [metres] if (metres - 500.0).abs() < 20.0),
                "{:?}",
                lengths(&found[0])
            );
            assert!(found[0].at.distance_to(at(-3_012.0, 250.0)) < 25.0 && found.len() == 1);
            assert_eq!(found[0].from_area_m, Some(0.0));
        }
    }
}

#[test]
fn a_road_that_crosses_a_ring_twice_has_two_stretches_and_no_point_between_them() {
    let (_folder, atlas) = sample(Schema::Protomaps);
    let found = search(&atlas, "E4", Some(band(0.0, 360.0))).remove(0);
    assert!(lengths(&found).len() == 2 && band(0.0, 360.0).contains(found.at));
}

#[test]
fn a_road_that_misses_the_area_says_by_how_much_and_follows_a_new_area() {
    let (_folder, atlas) = sample(Schema::Protomaps);
    let mut found = search(&atlas, "274", Some(circle(at(0.0, 700.0), 200.0))).remove(0);
    assert!(
        (found.from_area_m.unwrap() - 90.0).abs() < 5.0
            && found.at.distance_to(at(0.0, 990.0)) < 15.0
    );
    found.narrow(Some(&circle(at(2e3, 990.0), 100.0)));
    assert!(found.from_area_m == Some(0.0) && found.at.distance_to(at(2e3, 990.0)) < 15.0);
    assert!((lengths(&found)[0] - 200.0).abs() < 15.0);
}

#[test]
fn a_stretch_follows_a_bend_and_keeps_a_branch() {
    let folder = tempfile::tempdir().unwrap();
    let bend = [[-900.0, 0.0], [0.0, 0.0], [0.0, 900.0]];
    let things = [("road", "55", &bend[..]), ("road", "55", &[[0.0, 0.0], [300.0, -300.0]][..])];
    let atlas = with_tiles(&made_up::write_things(folder.path(), Schema::Shortbread, &things));
    let found = search(&atlas, "55", Some(circle(at(0.0, 0.0), 800.0))).remove(0);
    assert!(
        matches!(lengths(&found)[..], [main, branch] if (main - 1_600.0).abs() < 50.0 && branch > 300.0),
        "{:?}",
        lengths(&found)
    );
}

#[test]
fn rule_3_a_long_road_with_nothing_to_narrow_it_is_no_place() {
    let long = Way::new(vec![vec![KIRUNA.into(), VAXHOLM.into()]]);
    let mut found =
        Found { way: Some(long), name: Some("E4".into()), ..Found::point(KIRUNA, "E4".into()) };
    found.narrow(None);
    assert!(!found.is_a_place() && Found::only(&[found]).is_none());
}
