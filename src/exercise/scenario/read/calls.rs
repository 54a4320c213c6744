//! `[[call]]`: one caller, or a crowd.

use fastrand::Rng;

use super::fields::{Field, Table};
use super::{answers, lines, networks, places, vehicle};
use crate::call::{ANumber, CountryCode};
use crate::exercise::scenario::{Caller, Expect, Handset, Route, Scenario};
use crate::map::Atlas;
use crate::position::LatLon;

const MAX_CALLS: usize = 2_000;
const USUAL_INTERVAL: f64 = 10.0;

/// What the table leaves out is that of an ordinary caller.
pub fn add(table: &Table, scenario: &mut Scenario, atlas: &Atlas) -> Option<()> {
    let time = |key| table.read(key, Field::time);
    let place = |key| table.read(key, |field| places::place(field, atlas));
    let route = places::route(table, atlas);
    let (mut at, lasts) = (time("at").unwrap_or(0.0), table.read("lasts", Field::long_time));
    let says = Vec::from_iter(table.list("says").into_iter().filter_map(lines::line));
    let answers = table.read("answers", |field| field.table(|it| answers::read(it, atlas)));
    let leaves_after = time("leaves_after");
    let number = table.read("number", number);
    let is_restricted = table.read("restricted", Field::flag).unwrap_or(false);
    let sends_gt = table.read("gt", Field::flag).unwrap_or(true);
    let network = table.read("network", |field| networks::index_of(field, &scenario.networks));
    let methods = Vec::from_iter(table.list("methods").into_iter().filter_map(Field::word));
    let (masts, last_seen) = (places::masts(table, route.as_ref(), atlas), place("last_seen"));
    let handset_after = time("handset_after");
    let has_handset = table.read("handset", Field::flag) == Some(true) || handset_after.is_some();
    let handset =
        place("handset_place").map(Handset::Misplaced).or(has_handset.then_some(Handset::Honest));
    let vehicle = table.read("vehicle", |field| field.table(vehicle::messages)).unwrap_or_default();
    let (absent_for, colleague_after) =
        (time("absent_for").unwrap_or(0.0), time("colleague_after"));
    let count = table.read("count", |field| field.whole(1..=MAX_CALLS)).unwrap_or(1);
    let every = time("every").unwrap_or(USUAL_INTERVAL);
    let spread_m = table.read("spread_m", |field| field.number(0.0..=500_000.0)).unwrap_or(0.0);
    let expect = table.read("expect", |field| field.table(expect)).unwrap_or_default();
    let line = table.get("expect").unwrap_or(table.field).line();

    if scenario.callers.len() + count > MAX_CALLS {
        return table
            .field
            .refuse(format!("a scenario has at most {MAX_CALLS} calls; remove some"));
    }
    let (route, mut rng) = (route?, Rng::with_seed(scenario.seed ^ scenario.callers.len() as u64));
    for turn in 0..count {
        let route = scattered(&route, spread_m, &mut rng);
        let usual =
            scenario.ordinary_caller(at, route, network.unwrap_or(turn % scenario.networks.len()));
        // In a crowd, each says one of the lines.
        let own_line = says.iter().cycle().nth(turn);
        scenario.callers.push(Caller {
            lasts: lasts.unwrap_or(usual.lasts),
            number: number.clone().unwrap_or(usual.number),
            methods: if methods.is_empty() { usual.methods } else { methods.clone() },
            masts: if masts.is_empty() { usual.masts } else { masts.clone() },
            last_seen: last_seen.unwrap_or(usual.last_seen),
            says: if count > 1 { lines::timed(own_line) } else { lines::timed(&says) },
            vehicle: vehicle.clone(),
            answers: answers.clone().unwrap_or_default(),
            leaves_after,
            is_restricted,
            sends_gt,
            handset,
            handset_after,
            absent_for,
            colleague_after,
            expect,
            line,
            ..usual
        });
        at += every * (0.5 + rng.f64());
    }
    Some(())
}

/// The whole route, moved to anywhere within a radius.
fn scattered(route: &Route, spread_m: f64, rng: &mut Rng) -> Route {
    let (way, metres) = (rng.f64() * 360.0, spread_m * rng.f64().sqrt());
    let moved = |place: &LatLon| if spread_m > 0.0 { place.travel(way, metres) } else { *place };
    Route {
        start: moved(&route.start),
        onward: route.onward.iter().map(moved).collect(),
        ..route.clone()
    }
}

/// A phone with no SIM has none.
fn number(field: Field) -> Option<Option<ANumber>> {
    match field.as_written()? {
        "none" => Some(None),
        digits => match ANumber::typed(digits, CountryCode::default()) {
            Ok(number) => Some(Some(number)),
            Err(why) => field.refuse(format!("{why}; \"none\" is a phone with no SIM")),
        },
    }
}

fn expect(table: &Table) -> Option<Expect> {
    let usual = Expect::default();
    let seconds = |key| {
        // A limit of more than a day is a way to set none.
        let endless = |field: Field| field.integer().filter(|it| *it > 86_400)?.try_into().ok();
        table.read(key, |field| endless(field).or_else(|| Some(field.long_time()? as u32)))
    };
    Some(Expect {
        take_within: seconds("take_within").unwrap_or(usual.take_within),
        hand_over: table.read("hand_over", Field::flag).unwrap_or(usual.hand_over),
        hand_over_within: seconds("hand_over_within"),
        within_m: table.read("within_m", Field::any_whole),
    })
}
