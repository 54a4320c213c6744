//! Positions in words, and words as positions.

use super::*;

#[test]
fn the_words_grow_vaguer_with_the_uncertainty() {
    let (atlas, at) = (built_in(), VAXHOLM.travel(45.0, 1_400.0));
    let place = |radius_m| said(&atlas, &circle(at, radius_m)).remove(0);
    assert_eq!(place(30.0), "Place: 1.4 km NE of Vaxholm");
    assert_eq!(place(900.0), "Place: about 1 km NE of Vaxholm");
    assert_eq!(place(3_000.0), "Place: around Vaxholm");
    assert_eq!(place(30_000.0), "Place: around Stockholm");
}

#[test]
fn central_stockholm_is_not_told_by_a_district_whose_point_is_kilometres_off() {
    let place = said(&built_in(), &circle(LatLon::new(59.3365, 18.0560), 30.0)).remove(0);
    assert!(place.starts_with("Place") && !place.contains("Johanneshov"), "{place}");
}

#[test]
fn streets_are_named_only_for_a_small_area() {
    let atlas = built_in();
    let streets = |shape| said(&atlas, &shape).into_iter().find(|line| line.starts_with("Streets"));
    assert!(streets(circle(HELSINKI, 15.0)).unwrap().starts_with("Streets: nearest Kaivokatu"));
    let block = streets(circle(HELSINKI, 300.0)).unwrap();
    assert!(block.contains("Mikonkatu") && !block.contains("nearest"), "{block}");
    assert_eq!(
        (streets(circle(HELSINKI, 3_000.0)), streets(Shape::Point { at: HELSINKI })),
        (None, None)
    );
}

#[test]
fn every_municipality_touched_is_named_and_none_abroad() {
    let atlas = built_in();
    let last = |centre, radius_m| said(&atlas, &circle(centre, radius_m)).pop().unwrap_or_default();
    assert_eq!(last(KIRUNA, 500.0), "Municipality: Kiruna (approx.)");
    assert!(last(LatLon::new(56.0467, 12.6944), 50.0).starts_with("Municipality: Helsingborg"));
    let wide = last(LatLon::new(59.36, 18.0), 3_000.0);
    assert!(["Solna", "Sundbyberg", "Stockholm"].iter().all(|name| wide.contains(name)), "{wide}");
    assert_eq!(last(LatLon::new(56.036, 12.6136), 50.0), "Place: near Helsingør");
    assert_eq!(last(LatLon::new(30.0, -40.0), 50.0), "");
}

#[test]
fn a_name_is_found_without_its_accents_by_its_start_or_misspelt() {
    let atlas = built_in();
    let readings = |typed| {
        atlas
            .look_up(&Query::from(typed))
            .unwrap()
            .into_iter()
            .map(|found| found.reading)
            .collect::<Vec<_>>()
    };
    for typed in ["vaxjo", "VÄXJÖ"] {
        assert_eq!(readings(typed), ["Växjö, Växjö municipality (approx.)"]);
    }
    assert_eq!(readings("gothenburg"), ["Göteborg, Göteborg municipality (approx.)"]);
    assert_eq!(
        readings("helsingbrog"),
        ["Perhaps Helsingborg, Helsingborg municipality (approx.)"]
    );
    assert_eq!(readings("växj"), ["Perhaps Växjö, Växjö municipality (approx.)"]);
    assert_eq!(readings("berg"), ["Berg, Linköping municipality (approx.)", "Berg, Norway, ±1 km"]);
    assert!(atlas.look_up(&Query::from("xqzzy")).unwrap_err().contains("no town"));
}

#[test]
fn a_refusal_tells_an_address_from_a_flawed_coordinate() {
    let why = |typed: &str| built_in().look_up(&Query::from(typed)).unwrap_err();
    assert!(why("Storgatan 5").contains("street addresses"));
    assert!(why("Latitud 59,3293").contains("half a coordinate"));
    assert!(why("Latitud 59,3293 ungefär 18,0686").contains("UNGEFÄR"));
    assert!(why("https://maps.app.goo.gl/AbCdEf").contains("shortened link"));
    assert!(why(&"5".repeat(2_001)).contains("at most 2000 characters"));
}

#[test]
fn a_reading_and_a_refusal_are_put_in_swedish() {
    crate::text::Language::Swedish.make_current();
    let found = built_in().look_up(&Query::from("18.0686 59.3293")).unwrap();
    assert_eq!(found[1].reading, "Tolkat som WGS 84 grader, longitud först");
    let why = built_in().look_up(&Query::from("59.3293 18.0686 ED50")).unwrap_err();
    assert_eq!(why, "\"ED50\" är ett referenssystem som Pejl inte känner till");
}
