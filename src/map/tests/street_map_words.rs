//! The place in words, from a street map in each schema.

use super::*;
use crate::map::samples::SCHEMAS;

/// Each case is metres east, metres north, a radius, and the start of a line that is said.
#[track_caller]
fn says(cases: &[(f64, f64, f64, &str)]) {
    for (schema, (_folder, atlas)) in SCHEMAS.map(|schema| (schema, sample(schema))) {
        for (east, north, radius_m, line) in cases {
            let lines = said(&atlas, &circle(at(*east, *north), *radius_m));
            assert!(lines.iter().any(|it| it.starts_with(line)), "{schema:?} {line}: {lines:?}");
        }
    }
}

#[test]
fn only_a_precise_fix_on_a_numbered_road_is_on_it() {
    says(&[
        (990.0, 995.0, 12.0, "Place: on road 274, 1.4 km NE of Vaxholm"),
        (-3_010.0, 0.0, 20.0, "Place: on E4/E20, "),
        (990.0, 1_030.0, 12.0, "Place: by road 274, 1."),
        (990.0, 995.0, 120.0, "Place: by road 274, 1."),
        (990.0, 1_140.0, 12.0, "Place: 150 m from road 274, 1.5"),
        (990.0, 995.0, 400.0, "Place: about 1.5 km NE of Vaxholm"),
        (-2_500.0, 900.0, 1_500.0, "Roads: in the area 274, E4 and E20"),
    ]);
}

#[test]
fn a_fix_over_a_tunnel_is_not_on_its_road() {
    says(&[(-1_500.0, -1_000.0, 10.0, "Place: 1.8 km SW of Vaxholm")]);
}

#[test]
fn a_fix_at_a_house_gets_its_streets_and_its_village_and_never_the_address() {
    says(&[
        (288.0, 14.0, 5.0, "Place: by Åkervägen and Storgatan, 300 m E of Vaxholm"),
        (-5_000.0, 4_014.0, 5.0, "Place: by Storgatan, near Tallmyra, "),
        (-5_000.0, 4_014.0, 5.0, "Streets: nearest Storgatan, 14 m away"),
    ]);
}

#[test]
fn an_area_that_is_mostly_water_says_so_first_and_names_the_water() {
    says(&[
        // The lake's name is 5 km off, a pond's 300 m, and a lake's beyond 20 m of land 2 km.
        (-500.0, 2_900.0, 50.0, "Place: mostly water (Långsjön), "),
        (-500.0, 3_250.0, 50.0, "Place: mostly water (Lilltjärnen), "),
        (200.0, 4_200.0, 50.0, "Place: mostly water (a lake), "),
        (2_000.0, -2_500.0, 800.0, "Place: mostly water (the sea, near Gråfjärden), "),
        (200.0, -5_500.0, 10.0, "Place: mostly water (the sea, near Gråfjärden), by Bryggvägen"),
        (2_000.0, -1_100.0, 400.0, "Water: 60 % of the area"),
    ]);
}

#[test]
fn neither_a_shore_a_pool_a_bare_point_nor_the_overview_is_called_water() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let sea = at(2_000.0, -2_500.0);
    for (atlas, shape) in [
        (&atlas, circle(at(2_000.0, -900.0), 400.0)),
        (&atlas, circle(at(525.0, 225.0), 5.0)),
        (&atlas, Shape::Point { at: sea }),
        (&built_in(), circle(LatLon::new(58.9, 13.45), 100.0)),
    ] {
        let lines = said(atlas, &shape).concat();
        assert!(lines.contains("Place") && !lines.contains("ater"), "{lines}");
    }
}

#[test]
fn far_from_any_town_a_fix_is_told_from_the_street_maps_village_too() {
    let folder = tempfile::tempdir().unwrap();
    let village = [("village", "Skäret", &[[4_500.0, -4_500.0]][..])];
    let atlas =
        with_tiles(&crate::map::samples::write_things(folder.path(), Schema::Protomaps, &village));
    let place = said(&atlas, &circle(at(5_500.0, -4_500.0), 20.0)).remove(0);
    assert!(
        place.starts_with("Place: 1.0 km E of Skäret, ") && place.matches(" of ").count() == 2,
        "{place}"
    );
}

#[test]
fn a_caller_in_the_middle_of_a_city_abroad_is_in_it_and_not_near_it() {
    let lines = said(&Atlas::default(), &circle(LatLon::new(60.169, 24.945), 14.0));
    assert!(lines[0].ends_with("Vanha Kauppakuja, 200 m SW of Kluuvi, Helsinki"), "{lines:?}");
}
