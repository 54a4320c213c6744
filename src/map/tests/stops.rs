//! The names that Swedish stops add, and the towns that they put right.

use std::collections::HashMap;

use super::*;
use crate::map::places::{self, Place, normalised, search, uncorrected_towns};

const KVIKKJOKK: LatLon = LatLon::new(66.952, 17.721);
const WORLD: [LatLon; 2] = [LatLon::new(90.0, -180.0), LatLon::new(-90.0, 180.0)];

fn is_nordic(place: &Place) -> bool {
    ["SE", "NO", "DK", "FI", "IS", "FO", "AX", "SJ"].contains(&place.country)
}

fn is_far(place: &Place) -> bool {
    !is_nordic(place) && place.population < 200_000
}

fn stops() -> impl Iterator<Item = Place> {
    places::within(WORLD).filter(|place| place.is_stop)
}

#[track_caller]
fn assert_only_at(typed: &str, lat: f64, lon: f64) {
    let found = built_in().look_up(&Query::from(typed)).unwrap();
    assert!(found.len() == 1 && found[0].is_exact, "{typed}: {found:?}");
    assert!(found[0].at.distance_to(LatLon::new(lat, lon)) < 1_000.0, "{typed}: {found:?}");
}

#[test]
fn a_village_known_only_by_its_stop_is_found() {
    assert_only_at("Kvikkjokk", 66.952, 17.721);
    assert_only_at("nikkaluokta", 67.851, 19.015);
    assert_only_at("Sandhamn", 59.288, 18.916);
    let begun = search("kvikk");
    assert_eq!((begun.is_exact, begun.places[0].name), (false, "Kvikkjokk"));
}

#[test]
fn an_airport_is_found_by_what_people_call_it() {
    for typed in ["Arlanda", "Arlanda flygplats", "Stockholm Arlanda Airport"] {
        assert_only_at(typed, 59.650, 17.924);
    }
    for typed in ["Sturup", "Malmö Airport", "Malmö flygplats"] {
        assert_only_at(typed, 55.541, 13.364);
    }
    assert_only_at("Landvetter flygplats", 57.669, 12.292);
    assert_only_at("Bromma Airport", 59.355, 17.946);
    assert_only_at("Skavsta", 58.784, 16.921);
    assert_only_at("Kallax", 65.549, 22.122);
    assert_only_at("Midlanda", 62.524, 17.440);
    assert_only_at("Västerås flygplats", 59.602, 16.628);
}

#[test]
fn a_stop_goes_by_the_name_of_its_place() {
    for name in ["Jämtön", "Svappavaara", "Slussen", "Hemavan", "Fagered", "Idre Fjäll"] {
        assert_eq!(search(name).places.iter().map(|it| it.name).collect::<Vec<_>>(), [name]);
    }
    for typed in ["Klintvägen", "Halmstad Verkstadsgatan", "Alingsaas", "Valdermasvik", "Skogen"] {
        assert!(!search(typed).is_exact, "{typed}");
    }
    let endings = [" station", " centrum", " kyrka", " T-bana", " E4", "vägen", "gatan", ")"];
    for stop in stops() {
        assert!(!endings.iter().any(|ending| stop.name.ends_with(ending)), "{stop:?}");
    }
}

#[test]
fn a_junction_is_not_passed_off_as_the_village_that_it_leads_to() {
    let found = search("Fryksås");
    assert_eq!((found.is_exact, found.places[0].name), (false, "Fryksås vägskäl"));
}

#[test]
fn a_stop_with_a_towns_name_is_listed_apart_and_only_if_it_is_elsewhere() {
    for name in ["Dalby", "Landvetter", "Salem"] {
        let found = search(name);
        assert!(found.is_exact && found.places.iter().all(|it| !it.is_stop), "{found:?}");
        assert!(matches!(found.stops[..], [Place { is_stop: true, country: "SE", .. }]), "{name}");
    }
    for name in ["Skara", "Göteborg", "Vaxholm", "Bromölla"] {
        assert_eq!(search(name).stops, [], "{name}");
    }
}

#[test]
fn every_name_of_a_town_means_the_same_towns_as_without_the_stops() {
    let mut named = HashMap::<String, Vec<Place>>::new();
    for town in uncorrected_towns() {
        for name in town.names().map(normalised).filter(|name| !name.is_empty()) {
            named.entry(name).or_default().push(town);
        }
    }
    for (name, mut towns) in named {
        towns.dedup();
        if !towns.iter().all(is_far) {
            towns.retain(|town| !is_far(town));
        }
        let found = search(&name);
        assert!(found.is_exact && found.places.len() == towns.len().min(8), "{name}");
        for place in found.places {
            let is_corrected = |town: &Place| {
                (town.name, town.country, place.country) == (place.name, "SE", "SE")
                    && (town.population == place.population || town.at == place.at)
            };
            assert!(!place.is_stop, "{name}");
            assert!(towns.iter().any(|town| *town == place || is_corrected(town)), "{name}");
        }
    }
}

#[test]
fn every_stop_is_found_by_each_of_its_names() {
    for stop in stops() {
        for found in stop.names().map(search) {
            assert!(found.is_exact && [found.places, found.stops].concat().contains(&stop));
        }
    }
}

#[test]
fn the_index_gives_the_towns_that_reading_every_name_gives() {
    let towns = places::within(WORLD).filter(|place| !place.is_stop);
    let names = towns.flat_map(|town| {
        town.names().map(move |name| {
            let words: Vec<_> = name.split([' ', '-']).map(normalised).collect();
            (town, normalised(name), words)
        })
    });
    let names: Vec<_> = names.collect();
    let typings = "a s st sankt upplands väsby york am 1 växj helsingbrog stokholm göteborgg \
        malmø reykjavi tromsoo københvn berli xqzzy";
    for wanted in typings.split_whitespace().map(normalised) {
        let ranked = names.iter().filter_map(|(town, plain, words)| {
            let is_slip =
                || is_nordic(town) && wanted.len() > 4 && strsim::osa_distance(plain, &wanted) == 1;
            let starts = wanted.len() > 1 && plain.starts_with(&wanted);
            let fits = [*plain == wanted, words.contains(&wanted), starts, is_slip()];
            let (fit, is_far) = (fits.iter().position(|fits| *fits)?, is_far(town));
            let is_across = is_far || ["IS", "FO", "SJ"].contains(&town.country);
            (fit < 2 || !is_across || town.population >= 100_000)
                .then_some(((fit > 0 && is_far, fit, is_far), *town))
        });
        let mut ranked: Vec<_> = ranked.collect();
        let best = ranked.iter().map(|(rank, _)| *rank).min();
        ranked.retain(|(rank, _)| Some(*rank) == best);
        ranked.dedup();
        let expected: Vec<_> = ranked.into_iter().map(|(_, town)| town).take(8).collect();
        assert_eq!(search(&wanted).places, expected, "{wanted}");
    }
    assert_eq!(search(" - ").places, []);
}

#[test]
fn a_misplaced_village_is_moved_to_its_stop() {
    assert_only_at("Ammarnäs", 65.957, 16.208);
    assert_only_at("Beddingestrand", 55.364, 13.431);
    assert_only_at("Björkliden", 68.406, 18.687);
    assert_only_at("Duved", 63.390, 12.918);
    assert_only_at("Gullabo", 56.465, 15.805);
    assert_only_at("Hallen", 63.176, 14.094);
    assert_only_at("Hedenäset", 66.234, 23.679);
    assert_only_at("Högsäter", 58.651, 12.056);
    assert_only_at("Linneryd", 56.659, 15.129);
    assert_only_at("Stensjön", 57.583, 14.823);
    assert_only_at("Svartvik", 62.314, 17.370);
    let name_at = |lat, lon| places::nearest(LatLon::new(lat, lon)).unwrap().name;
    assert_eq!(name_at(65.957, 16.208), "Ammarnäs");
    assert_ne!(name_at(65.3167, 17.9333), "Ammarnäs");
}

#[test]
fn a_town_stays_where_its_stop_is_off_or_is_a_namesakes() {
    for name in ["Skara", "Hörby", "Forsa", "Äspered", "Sikfors", "Björlanda"] {
        let town = uncorrected_towns().find(|town| town.name == name).unwrap();
        assert_eq!(search(name).places, [town]);
    }
}

#[test]
fn a_hamlet_that_had_a_towns_population_comes_after_the_town() {
    for (name, lat) in [("Insjön", 60.68), ("Storvik", 60.58), ("Ramsele", 63.54)] {
        let [town, hamlet] = search(name).places[..] else { panic!("{name}") };
        assert!((town.at.lat - lat).abs() < 0.02 && hamlet.population == 0, "{town:?}");
    }
    assert!(search("Järna").places.iter().all(|town| town.population > 1_000));
}

#[test]
fn towns_come_by_population_and_stops_after_them() {
    assert!(places::within(WORLD).is_sorted_by_key(|it| (it.is_stop, u32::MAX - it.population)));
    assert_eq!(places::within(WORLD).count() - stops().count(), uncorrected_towns().count());
    let corners = [315.0, 135.0].map(|bearing| KVIKKJOKK.travel(bearing, 3_000.0));
    assert_eq!(places::within(corners).map(|it| it.name).collect::<Vec<_>>(), ["Kvikkjokk"]);
}

#[test]
fn a_fix_is_told_by_a_stop_only_away_from_towns() {
    assert_eq!(said(&built_in(), &circle(KVIKKJOKK, 30.0))[0], "Place: near Kvikkjokk");
    assert_eq!(places::nearest(search("Arlanda").places[0].at).unwrap().name, "Arlanda");
    assert!(!places::nearest(search("Slussen").places[0].at).unwrap().is_stop);
    for stop in stops() {
        let corners = [315.0, 135.0].map(|bearing| stop.at.travel(bearing, 4_200.0));
        let is_beside = |it: Place| !it.is_stop && it.at.distance_to(stop.at) < 2_900.0;
        // A sample, since each look reads every town.
        if stop.name.starts_with('B') && places::within(corners).any(is_beside) {
            assert_ne!(places::nearest(stop.at), Some(stop));
        }
    }
}
