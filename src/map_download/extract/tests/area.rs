//! Boxes, countries, and the tiles that they take.

use std::ops::{Range, RangeInclusive};

use pmtiles::{TileCoord, TileId};

use crate::map::{World, swedish_borders};
use crate::map_download::extract::{Area, Bounds, country};
use crate::position::LatLon;

fn count(area: &Area, zooms: RangeInclusive<u8>) -> u64 {
    area.tile_ids(zooms).iter().map(|ids| ids.end - ids.start).sum()
}

fn takes(ids: &[Range<u64>], zoom: u8, place: LatLon) -> bool {
    let World { x, y } = place.into();
    let [x, y] = [x, y].map(|share| (share * 2_f64.powi(zoom.into())) as u32);
    let id = TileId::from(TileCoord::new(zoom, x, y).unwrap()).value();
    ids.get(ids.partition_point(|it| it.end <= id)).is_some_and(|it| it.contains(&id))
}

#[test]
fn a_box_is_four_numbers_in_order_on_the_earth() {
    assert_eq!("-25, -10.5,-13,66".parse(), Ok(Bounds::new(-25.0, -10.5, -13.0, 66.0).unwrap()));
    for text in ["", "1,2,3", "1,2,3,4,5", "3,2,1,4", "1,4,3,2", "1,2,1,4", "1,2,3,91", "nan,1,2,3"]
    {
        assert!(text.parse::<Bounds>().is_err(), "{text}");
    }
}

#[test]
fn a_small_box_takes_its_own_tile_and_those_above_it() {
    let area = Area::from(Bounds::new(18.068, 59.329, 18.069, 59.33).unwrap());
    assert_eq!(count(&area, 0..=14), 15);
    assert_eq!(area.tile_ids(14..=14).pop(), Some(318_196_237..318_196_238));
}

#[test]
fn the_deepest_zoom_of_a_huge_box_is_few_ranges() {
    assert_eq!(count(&Bounds::WORLD.into(), 0..=8), 87_381);
    let ids = Area::from(Bounds::new(-30.0, 30.0, 40.0, 72.0).unwrap()).tile_ids(31..=31);
    assert!(ids.len() < 100_000 && takes(&ids, 31, LatLon::new(59.3, 18.0)));
}

#[test]
fn sweden_has_its_islands_lakes_and_mountains_with_the_waters_round_them() {
    let ids = country("sweden").unwrap().tile_ids(15..=15);
    for (name, lat, lon) in [
        ("Sandhamn", 59.288, 18.916),
        ("Vaxholm", 59.402, 18.351),
        ("Helsingborg", 56.046, 12.694),
        ("Gotska Sandön", 58.394, 19.195),
        ("Svenska Högarna", 59.444, 19.503),
        ("Landsort", 58.740, 17.866),
        ("Hoburgen", 56.921, 18.151),
        ("Ölands södra udde", 56.196, 16.399),
        ("Utklippan", 55.953, 15.703),
        ("Smygehuk", 55.337, 13.359),
        ("Vinga", 57.632, 11.601),
        ("Koster", 58.89, 11.0),
        ("Holmön", 63.8, 20.87),
        ("Haparanda Sandskär", 65.57, 23.75),
        ("Vänern", 58.9, 13.3),
        ("Vättern", 58.3, 14.5),
        ("Storlien", 63.316, 12.101),
        ("Riksgränsen", 68.427, 18.122),
        ("Treriksröset", 69.06, 20.549),
    ] {
        let place = LatLon::new(lat, lon);
        let round = (0..12).map(|step| place.travel(f64::from(step) * 30.0, 22_000.0));
        assert!(round.chain([place]).all(|at| takes(&ids, 15, at)), "{name}");
    }
    for (name, lat, lon) in [("Oslo", 59.91, 10.75), ("Åbo", 60.45, 22.27), ("Riga", 56.95, 24.1)]
    {
        assert!(!takes(&ids, 15, LatLon::new(lat, lon)), "{name}");
    }
}

#[test]
fn sweden_has_no_hole_inside_any_municipality() {
    use geo::{InteriorPoint, Polygon};
    let ids = country("sweden").unwrap().tile_ids(15..=15);
    for border in swedish_borders() {
        let inside = Polygon::new(border.clone(), vec![]).interior_point().unwrap();
        for at in border.points().flat_map(|corner| [corner, (corner + inside) / 2.0, inside]) {
            assert!(takes(&ids, 15, LatLon::new(at.y(), at.x())), "{at:?}");
        }
    }
}

#[test]
fn sweden_takes_far_fewer_tiles_than_the_box_round_it() {
    let sweden = country("sweden").unwrap();
    let round = Area::from(sweden.bounds_within(&Bounds::WORLD).unwrap());
    let (cut, whole) = (count(&sweden, 0..=15), count(&round, 0..=15));
    assert!(cut * 10 < whole * 6, "{cut} of {whole}");
}

#[test]
fn each_neighbour_reaches_its_far_corners() {
    for (name, corners) in [
        ("Danmark", [(57.74, 10.63), (54.56, 11.97), (55.56, 8.08), (55.32, 15.19)]),
        ("suomi", [(70.09, 27.96), (59.78, 21.37), (69.06, 20.55), (62.91, 31.59)]),
        ("Ísland", [(66.55, -18.0), (63.3, -20.6), (65.5, -24.53), (65.08, -13.5)]),
        ("NO", [(71.19, 25.68), (57.98, 7.05), (61.04, 4.51), (70.39, 31.16)]),
    ] {
        let area = country(name).unwrap();
        let ids = area.tile_ids(12..=12);
        let places = corners.map(|(lat, lon)| LatLon::new(lat, lon));
        assert!(places.iter().chain([&area.sample]).all(|at| takes(&ids, 12, *at)), "{name}");
    }
}

#[test]
fn a_country_is_known_by_its_names_in_any_case() {
    for name in ["SWEDEN", "Sverige", "se", " SE "] {
        assert_eq!(country(name).unwrap().country, Some("Sweden"));
    }
    let why = country("Atlantis").unwrap_err();
    assert!(why.contains("Sweden, Denmark, Finland, Iceland, Norway") && why.contains("--bbox"));
}
