//! Finding what a street map names, in each schema.

use super::*;
use crate::map::samples::{self as made_up, SCHEMAS};

fn readings(atlas: &Atlas, typed: &str, area: Option<Shape>) -> Vec<String> {
    search(atlas, typed, area).into_iter().map(|found| found.reading).collect()
}

#[test]
fn each_sort_of_thing_is_found_where_it_is_with_its_town() {
    for (schema, (_folder, atlas)) in SCHEMAS.map(|schema| (schema, sample(schema))) {
        for (typed, reading, east, north) in [
            ("Åkervägen", "Åkervägen, Vaxholm", 300.0, 0.0),
            ("S:t Olofs gränd", "Sankt Olofs gränd, Vaxholm", 170.0, -150.0),
            ("Storgatan 7a", "Storgatan 7 A, Vaxholm", 240.0, 14.0),
            ("Storgatan 22", "Storgatan 20-24, Vaxholm", 380.0, -14.0),
            ("Storgatan 61", "Storgatan 61, Tallmyra", -5e3, 4_014.0),
            ("Tallmyra", "Tallmyra (village), near ", -5e3, 4_100.0),
            ("Måsholmen", "Måsholmen (island), ", -200.0, -3e3),
            ("Lilltjärnen", "Lilltjärnen (lake), ", -500.0, 3_200.0),
            ("Kråkberget", "Kråkberget (peak), ", -1_500.0, 2_500.0),
            ("Norra station", "Norra station (station), Vaxholm", 420.0, 60.0),
            ("Sjömanskyrkan", "Sjömanskyrkan (landmark), Vaxholm", 170.0, 105.0),
            ("väg 274", "Road 274, ", 0.0, 990.0),
        ] {
            let first = search(&atlas, typed, None).remove(0);
            assert!(first.reading.starts_with(reading) && first.is_exact, "{schema:?} {first:?}");
            assert!(first.at.distance_to(at(east, north)) < 10.0, "{schema:?} {first:?}");
        }
    }
}

#[test]
fn case_diacritics_one_slip_and_a_half_typed_name_are_forgiven() {
    let (_folder, atlas) = sample(Schema::Protomaps);
    assert_eq!(readings(&atlas, "AKERVAGEN", None), ["Åkervägen, Vaxholm"]);
    for typed in ["åkervä", "åkrevägen", "åkervgen", "äkkervägen", "ökervägen", "åkrevä"]
    {
        assert_eq!(readings(&atlas, typed, None), ["Perhaps Åkervägen, Vaxholm"], "{typed}");
    }
    assert_eq!(readings(&atlas, "olofs gr", None)[0], "Perhaps Sankt Olofs gränd, Vaxholm");
    assert_eq!(readings(&atlas, "strogatan 61", None)[0], "Perhaps Storgatan 61, Tallmyra");
    let why = atlas.search(&"ökrevägen".into()).unwrap().unwrap_err();
    assert!(why.contains("nothing on the map"), "{why}");
}

#[test]
fn the_nearest_to_the_area_comes_first_with_its_distance_from_the_edge() {
    let (_folder, atlas) = sample(Schema::Shortbread);
    for (area, towns, metres) in [
        (circle(at(-4e3, 4e3), 300.0), ["Tallmyra", "Vaxholm"], 500.0),
        (circle(at(800.0, 50.0), 100.0), ["Vaxholm", "Tallmyra"], 0.0),
    ] {
        let found = search(&atlas, "storgatan", Some(area));
        assert_eq!(
            [0, 1].map(|rank| found[rank].reading.clone()),
            towns.map(|it| format!("Storgatan, {it}"))
        );
        assert!((found[0].from_area_m.unwrap() - metres).abs() < 5.0, "{found:?}");
        // The bus stop of that name is not listed beside its street.
        assert_eq!(found[2].reading, "Perhaps Storgatans backe, Vaxholm");
    }
}

#[test]
fn the_nearest_is_found_among_more_namesakes_than_are_ever_read() {
    let folder = tempfile::tempdir().unwrap();
    let names: Vec<_> =
        (0..3_500).map(|n| (format!("Storvik {n:04}"), [[f64::from(n), 0.0]])).collect();
    let things: Vec<_> =
        names.iter().map(|(name, at)| ("church", name.as_str(), &at[..])).collect();
    let atlas = with_tiles(&made_up::write_things(folder.path(), Schema::Protomaps, &things));
    let found = search(&atlas, "storvi", Some(circle(at(3_400.0, 50.0), 10.0)));
    assert!(found[0].name.as_ref().unwrap().starts_with("Storvik 3"), "{:?}", found[0]);
    assert!(found[0].at.distance_to(at(3_400.0, 0.0)) < 15.0);
}

#[test]
fn a_town_after_the_name_picks_among_namesakes() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let elsewhere = || Some(circle(at(0.0, 0.0), 100.0));
    assert_eq!(readings(&atlas, "Storgatan, Tallmyra", elsewhere()), ["Storgatan, Tallmyra"]);
    assert_eq!(readings(&atlas, "storgatan 5 185 31 vaxholm", None), ["Storgatan 5, Vaxholm"]);
    assert_eq!(readings(&atlas, "Åkervägen, Vaxh", None), ["Perhaps Åkervägen, Vaxholm"]);
    let lacking = readings(&atlas, "Storgatan 5, Tallmyra", elsewhere());
    assert_eq!(
        lacking[..2],
        ["Perhaps Storgatan (no. 5 is not on the map), Tallmyra", "Perhaps Storgatan 5, Vaxholm"]
    );
    for typed in ["Storgatan, Kiruna", "Storgatan 5 Kiruna", "E4 Kiruna"] {
        assert!(
            atlas.search(&typed.into()).unwrap().unwrap_err().contains("nothing on the map"),
            "{typed}"
        );
    }
}

#[test]
fn a_street_that_lacks_the_number_says_so_and_a_corner_house_is_only_a_guess() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let here = || Some(circle(at(0.0, 0.0), 100.0));
    let found = readings(&atlas, "Storgatan 61", here());
    assert!(
        found.contains(&"Perhaps Storgatan (no. 61 is not on the map), Vaxholm".into()),
        "{found:?}"
    );
    assert_eq!(readings(&atlas, "Åkervägen 9", here())[0], "Perhaps Åkervägen 9, Vaxholm");
    // Its neighbours on Storgatan are 5 and 7.
    assert_eq!(readings(&atlas, "Storgatan 9", here())[0], "Storgatan 9, Vaxholm");
    assert_eq!(readings(&atlas, "Storgatan 7", here())[0], "Perhaps Storgatan 7 A, Vaxholm");
}

#[test]
fn a_town_of_the_very_name_wins_over_a_village_in_the_area() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let found = readings(&atlas, "uppsala", Some(circle(at(-5_500.0, -5e3), 100.0)));
    assert_eq!(found[0], "Uppsala, Uppsala municipality (approx.)");
    assert!(found[1].starts_with("Uppsala (village)"), "{found:?}");
    assert_eq!(readings(&atlas, "Vaxholm", None), readings(&built_in(), "Vaxholm", None));
}

#[test]
fn where_a_guess_would_do_harm_a_name_must_be_of_one_place() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let only = |typed| atlas.only_place(typed).ok();
    assert_eq!(only("Uppsala"), built_in().only_place("Uppsala").ok());
    assert!(only("Storgatan 5").unwrap().distance_to(at(200.0, 14.0)) < 2.0);
    assert!(only("Storgatan, Tallmyra").unwrap().distance_to(at(-5e3, 4e3)) < 10.0);
    // A stop is built in as Långsjön, and the map has a lake of that name.
    for typed in [
        "Långsjön",
        "Storgatan",
        "Åkervägen 9",
        "Storgatan 5, Tallmyra",
        "Storgatan 99",
        "Åkerv",
        "Åkrevägen",
    ] {
        assert_eq!(only(typed), None, "{typed}");
    }
}

#[test]
fn the_built_in_streets_are_found_only_by_their_whole_name_or_for_a_caller_among_them() {
    let atlas = built_in();
    assert!(readings(&atlas, "Mikonkatu", None)[0].starts_with("Mikonkatu, "));
    assert!(readings(&atlas, "mikonk", Some(circle(HELSINKI, 50.0)))[0].contains("Mikonkatu"));
    assert!(atlas.search(&"mikonk".into()).unwrap().is_err());
}

proptest::proptest! {
    #![proptest_config(samples::seeded(60))]

    #[test]
    fn any_text_gives_readings_or_a_reason(typed in "(E|väg|Storgatan|Mikonkatu|Vaxholm|İ|ß|[0-9]{1,3}|[ ,.:-]|\\PC){0,6}") {
        static ATLAS: std::sync::LazyLock<(tempfile::TempDir, Atlas)> = std::sync::LazyLock::new(|| sample(Schema::Protomaps));
        let readings = ATLAS.1.search(&Query { typed, area: Some(samples::arc()) }).unwrap();
        proptest::prop_assert!(readings.map_or_else(|why| !why.is_empty(), |found| !found.is_empty()));
    }
}
