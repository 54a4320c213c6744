//! Whatever is written reads back, and nothing damaged gives one confident wrong place.

use proptest::prelude::*;

use super::ways::WAYS;
use super::*;
use crate::position::{Format, Grid, samples};
use crate::text::{self, Language};

const NEAR_M: f64 = 3.0;
const FAR_M: f64 = 50.0;
const INSERTED: [char; 8] = ['1', '0', ' ', '.', ',', '-', '\'', 'z'];
const SEPARATORS: [char; 5] = [' ', '.', ',', '-', '/'];

fn in_sweden() -> impl Strategy<Value = LatLon> {
    let points = (55.0..69.0, 11.0..24.0).prop_map(|(lat, lon)| LatLon::new(lat, lon));
    points.prop_filter("abroad", |point| Grid::Sweref99Tm.covers(*point))
}

fn anywhere() -> impl Strategy<Value = LatLon> {
    let within = |lat, lon| (lat, lon).prop_map(|(lat, lon)| LatLon::new(lat, lon));
    // In northern Siberia, packed figures are refused as RT 90 that has lost a digit.
    let elsewhere =
        prop_oneof![within(-79.0..59.0, -179.0..179.0), within(59.0..83.0, -179.0..99.0)];
    prop_oneof![in_sweden(), within(49.0..61.0, -8.0..25.0), elsewhere]
}

/// Every text that one slip makes of this one.
fn slips(text: &str) -> Vec<String> {
    let mut slips = Vec::new();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        slips.extend([before.into(), format!("{before}{after}"), format!("{before}{c}{c}{after}")]);
        slips.extend(INSERTED.map(|extra| format!("{before}{extra}{c}{after}")));
        if SEPARATORS.contains(&c) {
            slips.extend(SEPARATORS.map(|other| format!("{before}{other}{after}")));
        }
    }
    slips
}

/// The place of a text that has exactly one reading, if that is far from the truth.
fn confidently_wrong(typed: &str, truth: LatLon) -> Option<Reading> {
    let [only] = <[Reading; 1]>::try_from(read(typed).ok()?).ok()?;
    (only.at.distance_to(truth) > FAR_M).then_some(only)
}

fn reads_back(typed: &str, point: LatLon, within_m: f64) -> bool {
    read(typed).unwrap_or_default().iter().any(|it| it.at.distance_to(point) < within_m)
}

fn plus_code(point: LatLon) -> String {
    let steps = [point.lat + 90.0, point.lon + 180.0].map(|degrees| (degrees * 8_000.0) as usize);
    let digit = |steps: usize, place| b"23456789CFGHJMPQRVWX"[steps / 20usize.pow(place) % 20];
    let digits = (0..5).rev().flat_map(|place| steps.map(|steps| char::from(digit(steps, place))));
    let mut code: String = digits.collect();
    code.insert(8, '+');
    code
}

fn nmea(point: LatLon) -> String {
    let fragment = WAYS.iter().find(|way| way.whole == "<n>,<e>").unwrap();
    let body = format!("GNGLL,{},101500,A,A", fragment.join(&fragment.halves(point).unwrap()));
    format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..samples::seeded(100) })]

    #[test]
    fn whatever_pejl_writes_it_reads_back(point in anywhere(), is_swedish: bool) {
        // Just north of the equator, a UTM northing has too few digits to be trusted.
        prop_assume!(!(0.0..1.0).contains(&point.lat));
        (if is_swedish { Language::Swedish } else { Language::English }).make_current();
        for written in Format::write_all(point) {
            for typed in [written.to_string(), text::ascii(&written.to_string()), written.figures] {
                prop_assert!(reads_back(&typed, point, NEAR_M), "{typed}: {:?}", read(&typed));
            }
        }
        Language::English.make_current();
    }

    #[test]
    fn a_place_written_in_any_way_is_the_first_reading(point in anywhere()) {
        let ways = WAYS.iter().filter_map(|way| Some(way.join(&way.halves(point)?)));
        for typed in ways.chain([nmea(point)]) {
            prop_assert!(readings(&typed)[0].at.distance_to(point) < NEAR_M, "{typed}: {:?}", read(&typed));
        }
        prop_assert!(reads_back(&plus_code(point), point, 10.0));
    }

    #[test]
    fn a_place_in_a_local_zone_reads_back_named_or_not(point in in_sweden()) {
        for (zone, at) in Grid::local_zones().filter_map(|zone| Some((zone, zone.project(point)?))) {
            let bare = format!("N {:.0} E {:.0}", at.north, at.east);
            let named = format!("{} {bare}", zone.name());
            prop_assert!(at.east < 1e4 || reads_back(&named, point, NEAR_M), "{named}");
            prop_assert!(at.east < 1e5 || reads_back(&bare, point, NEAR_M), "{bare}");
        }
    }

    #[test]
    fn nothing_typed_makes_it_panic(
        figures in "[0-9]{0,2} ?[A-Zåö]{0,3}[0-9NSEXYdm ,.°'\"+()/–-]{0,24}",
        square in "[0-9]{1,2}[A-Z]{3}([0-9]{2}){1,5}",
        link in "(geo:|https://(google|osm|plus|lantmateriet)\\.se/|\\$GPGGA,)(q=|map=|place|!3d|%|[0-9.,;/@&ö(]){0,20}",
        anything in "\\PC{0,20}",
    ) {
        for typed in [figures, square, link, anything] {
            prop_assert!(read(&typed).unwrap_or_default().iter().all(|it| it.at.flaw().is_none()));
        }
    }
}

proptest! {
    // Each case is some 13,000 texts.
    #![proptest_config(ProptestConfig { max_shrink_iters: 0, ..samples::seeded(4) })]

    #[test]
    fn rule_8_no_damage_gives_one_confident_wrong_place(point in prop_oneof![in_sweden(), anywhere()]) {
        let mut wrong = Vec::new();
        for (way, halves) in WAYS.iter().filter_map(|way| Some((way, way.halves(point)?))) {
            let [north, east] = halves.clone();
            let lost_halves = [[north, String::new()], [String::new(), east]].map(|it| way.join(&it));
            for damaged in slips(&way.join(&halves)).into_iter().chain(lost_halves).chain(halves) {
                let Some(only) = confidently_wrong(&damaged, point) else { continue };
                if !way.well_formed(&damaged).iter().any(|at| at.distance_to(only.at) < NEAR_M) {
                    wrong.push(format!("{damaged}  ->  {only:?}"));
                }
            }
        }
        prop_assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    }

    #[test]
    fn rule_8_a_damaged_code_is_refused_or_near_or_named_as_a_large_square(point in anywhere()) {
        let mgrs = Format::Mgrs.write(point).unwrap().figures;
        // A digit more or less in the zone names another zone, and is well formed.
        let (zone, square) = mgrs.split_once(' ').unwrap();
        let squares = slips(square).into_iter().map(|square| format!("{zone} {square}"));
        for damaged in slips(&nmea(point)).into_iter().chain(slips(&plus_code(point))).chain(squares) {
            let Some(only) = confidently_wrong(&damaged, point) else { continue };
            // Two or four digits of the easting alone are a well-formed large square, and whatever
            // follows a plus code's + lies within the 280 m square before it.
            prop_assert!(only.name.contains("a square of") || only.at.distance_to(point) < 400.0, "{damaged}: {only:?}");
        }
    }
}
