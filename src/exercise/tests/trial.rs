//! How far from the caller is the point that is passed on? The simulator's callers, whose truth
//! is known, ring the pure desk. `docs/positioning.md` has the table that this prints.

use fastrand::Rng;

use crate::desk::tests::{NUMBER, TELIA, TestDesk, report};
use crate::exercise::Scenario;
use crate::exercise::network::{by_handset, by_network};
use crate::exercise::scenario::Method::{self, AGps, Arc, EOtd};
use crate::exercise::scenario::{Caller, Handset, Route};
use crate::position::samples::VAXHOLM;
use crate::position::{Fix, Occasion};

const CALLERS: u64 = 40;
const STEPS: usize = 16;
const STEP_S: u8 = 15;
/// The headline is read from this step on.
const FIRST_READ: usize = 2;
/// No row may be more than this many times worse than with a naive rule on the same fixes.
const ALLOWED: f64 = 1.2;

#[derive(Clone, Copy)]
struct Kind {
    name: &'static str,
    /// For this many steps, and then at rest.
    moves: (f64, usize),
    /// What the network does at each step, over and over.
    methods: &'static [Method],
    masts: Masts,
    handset_steps: &'static [usize],
    is_handset_wrong: bool,
    /// Each method keeps one error for the whole call.
    errors_persist: bool,
    /// The median and the 90th percentile of the miss may not exceed these.
    limits_m: [f64; 2],
}

#[derive(Clone, Copy, PartialEq)]
enum Masts {
    One,
    /// Each serves for two answers in turn.
    Three,
    /// Some 3 km apart. The nearest serves.
    Field,
}

const STILL: Kind = Kind {
    name: "",
    moves: (0.0, 0),
    methods: &[EOtd],
    masts: Masts::One,
    handset_steps: &[],
    is_handset_wrong: false,
    errors_persist: false,
    limits_m: [0.0; 2],
};
const DRIVING: Kind = Kind { moves: (22.0, STEPS), ..STILL };

#[rustfmt::skip]
const KINDS: [Kind; 12] = [
    Kind { name: "still: handset and E-OTD", handset_steps: &[1, 2], limits_m: [13.0, 29.0], ..STILL },
    Kind { name: "still: handset once, then a cell", methods: &[Arc], handset_steps: &[1], limits_m: [13.0, 29.0], ..STILL },
    Kind { name: "still: A-GPS now and then", methods: &[EOtd, AGps, EOtd, EOtd, EOtd, EOtd], limits_m: [25.0, 43.0], ..STILL },
    Kind { name: "still: rings from three masts", methods: &[Arc], masts: Masts::Three, limits_m: [228.0, 553.0], ..STILL },
    Kind { name: "still: three masts whose errors persist", methods: &[Arc], masts: Masts::Three, errors_persist: true, limits_m: [330.0, 800.0], ..STILL },
    Kind { name: "still: handset, and E-OTD whose error persists", handset_steps: &[1, 2], errors_persist: true, limits_m: [13.0, 29.0], ..STILL },
    Kind { name: "walking: handset every minute", moves: (1.4, STEPS), handset_steps: &[1, 5, 9, 13], limits_m: [40.0, 78.0], ..STILL },
    Kind { name: "driving: A-GPS", methods: &[AGps], limits_m: [20.0, 41.0], ..DRIVING },
    Kind { name: "driving: handset once, then E-OTD", handset_steps: &[1], limits_m: [144.0, 350.0], ..DRIVING },
    Kind { name: "driving, then stopped: E-OTD, handset at the stop", moves: (22.0, 6), handset_steps: &[7], limits_m: [60.0, 230.0], ..STILL },
    Kind { name: "driving: rings from the nearest mast", methods: &[Arc], masts: Masts::Field, limits_m: [600.0, 1200.0], ..DRIVING },
    Kind { name: "wrong handset", methods: &[Arc], handset_steps: &[1, 2, 5, 9, 13], is_handset_wrong: true, limits_m: [1026.0, 2738.0], ..STILL },
];

struct Reading {
    /// Of the headline, the newest fix and the smallest.
    misses_m: [f64; 3],
    is_within_reach: bool,
    confidence: u8,
    is_alarm: bool,
    is_moving: bool,
}

impl Kind {
    fn caller(&self, scenario: &Scenario, rng: &mut Rng) -> Caller {
        let mut between = |least: f64, most: f64| least + rng.f64() * (most - least);
        let ((speed_m_s, steps), mut way) = (self.moves, between(0.0, 360.0));
        let mut route = Route { speed_m_s, ..Route::at(VAXHOLM) };
        for _ in 0..steps {
            way += between(-15.0, 15.0);
            let here = route.onward.last().unwrap_or(&VAXHOLM);
            route.onward.push(here.travel(way, speed_m_s * f64::from(STEP_S)));
        }
        let mut mast = |turn, least_m, most_m| VAXHOLM.travel(way + turn, between(least_m, most_m));
        let masts = match self.masts {
            Masts::One => vec![mast(0.0, 1e3, 3e3)],
            Masts::Three => [0.0, 100.0, 225.0].map(|turn| mast(turn, 3e3, 8e3)).into(),
            Masts::Field => (0..24).map(|n| mast(137.5 * f64::from(n), 1e3, 9e3)).collect(),
        };
        let wrong = Handset::Misplaced(VAXHOLM.travel(between(0.0, 360.0), between(12e3, 40e3)));
        let handset = Some(if self.is_handset_wrong { wrong } else { Handset::Honest });
        Caller { route, masts, handset, ..scenario.ordinary_caller(0.0, Route::at(VAXHOLM), 0) }
    }

    fn ring(&self, caller: &Caller, rng: &mut Rng) -> Vec<Reading> {
        let (mut desk, errors) = (TestDesk::new(), rng.u64(..));
        let call = desk.ring(NUMBER, TELIA);
        let play = |step: usize| {
            let second = step as f64 * f64::from(STEP_S);
            let range =
                |index: &usize| caller.masts[*index].distance_to(caller.truth(second)) as u32;
            let turn = match self.masts {
                Masts::Field => (0..caller.masts.len()).min_by_key(range).unwrap(),
                _ => step / 2 % caller.masts.len(),
            };
            let mut chance =
                if self.errors_persist { Rng::with_seed(errors ^ turn as u64) } else { rng.fork() };
            let method = self.methods[step % self.methods.len()];
            let fix = by_network(caller, method, (second, turn), &mut chance).unwrap();
            // No speed is stated, so that motion has to be seen from the fixes.
            desk.answer(call, Ok(Fix { time: Some(desk.now), speed_m_s: None, ..fix }));
            if self.handset_steps.contains(&step) {
                let fix = Fix {
                    time: Some(desk.now),
                    ..by_handset(caller, second, &mut chance).unwrap()
                };
                desk.push(Occasion::Handset, report(NUMBER, Ok(fix)));
            }
            let (call, headline) = (desk.call(call), desk.call(call).headline().unwrap());
            let sent = || call.fixes.iter().rev().filter(|it| it.id.attempt().is_some());
            let smallest = sent().min_by_key(|it| it.reach_m.unwrap() as u32).unwrap();
            let misses_m = [headline, sent().next().unwrap(), smallest]
                .map(|it| it.point.distance_to(caller.truth(second)));
            let reading = Reading {
                misses_m,
                is_within_reach: misses_m[0] <= headline.reach_m.unwrap(),
                confidence: headline.fix.confidence.unwrap(),
                is_alarm: call.warnings(headline, desk.now).concat().contains("DISAGREE"),
                is_moving: call.motion().is_some(),
            };
            desk.wait(STEP_S.into());
            reading
        };
        (0..STEPS).map(play).collect::<Vec<_>>().split_off(FIRST_READ)
    }

    /// Its row in the table, and whether it holds.
    fn judge(&self, scenario: &Scenario) -> (String, bool) {
        let mut rng = Rng::with_seed(112);
        let readings: Vec<Reading> = (0..CALLERS)
            .flat_map(|_| self.ring(&self.caller(scenario, &mut rng), &mut rng))
            .collect();
        let [ours, newest, smallest] = [0, 1, 2].map(|rule| {
            let mut misses: Vec<f64> = readings.iter().map(|it| it.misses_m[rule]).collect();
            misses.sort_by(f64::total_cmp);
            [50, 90].map(|percent| misses[misses.len() * percent / 100])
        });
        let naive = if newest[1] < smallest[1] { newest } else { smallest };
        let mean =
            |of: fn(&Reading) -> f64| readings.iter().map(of).sum::<f64>() / readings.len() as f64;
        let within = 100.0 * mean(|it| it.is_within_reach.into());
        let stated = mean(|it| it.confidence.into());
        let (alarms, moving) =
            (100.0 * mean(|it| it.is_alarm.into()), 100.0 * mean(|it| it.is_moving.into()));
        // A handset's one fix is read many times, so these callers leave this much to chance.
        let is_honest = (stated - 15.0..=stated + 20.0).contains(&within) && moving <= 3.0;
        let holds = (0..2).all(|at| ours[at] <= self.limits_m[at].min(ALLOWED * naive[at]))
            && if self.is_handset_wrong { alarms >= 90.0 } else { alarms <= 3.0 }
            && if self.moves.1 == 0 {
                is_honest
            } else {
                moving >= 25.0 || self.masts == Masts::Field && within >= stated - 15.0
            };
        let [ours, naive] = [ours, naive].map(|[median, most]| format!("{median:.0} / {most:.0}"));
        let shares =
            [within, stated, alarms, moving].map(|share| format!("{share:.0} %")).join(" | ");
        (format!("| {} | {ours} | {naive} | {shares} |", self.name), holds)
    }
}

#[test]
fn the_point_that_is_passed_on_lies_near_the_truth() {
    let scenario = Scenario::of("[[call]]\nplace = '59.4, 18.3'");
    let rows = KINDS.map(|kind| kind.judge(&scenario));
    println!(
        "| caller | miss, m | naive, m | within ± | stated | alarms | moving |\n|---|---|---|---|---|---|---|"
    );
    rows.iter().for_each(|(row, _)| println!("{row}"));
    let broken: Vec<_> = rows.iter().filter(|(_, holds)| !holds).collect();
    assert!(broken.is_empty(), "{broken:#?}");
}
