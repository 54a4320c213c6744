//! Reads a scenario's file, as `docs/scenarios.md` has it, and finds all its mistakes at once.

mod answers;
mod calls;
mod fields;
mod file;
mod hints;
mod lines;
mod networks;
mod places;
mod relative;
mod syntax;
mod vehicle;

use jiff::SignedDuration;

pub use places::find as find_place;

use super::{Findings, Gravity, Scenario, USUAL_PASS_MARK};
use crate::desk::Policy;
use crate::map::Atlas;
use crate::text::{self, Source};
use fields::{Field, Table};

/// Brisker than on a real desk, so that a minute shows a whole call.
const USUAL_REPEAT: f64 = 10.0;
const TIMEOUT: SignedDuration = SignedDuration::from_secs(12);
const NOBODY: &str = "nobody calls; add a [[call]] with a place";

/// With mistakes, the scenario is as much as could be read, and is not fit to run.
pub fn read(source: &Source, atlas: &Atlas) -> (Scenario, Findings) {
    let name = text::excerpt(&source.path.file_stem().unwrap_or_default().to_string_lossy(), 60);
    let (scenario, mut findings) = fields::read_file(source, |top| scenario(top, name, atlas));
    if scenario.callers.is_empty() && findings.count(Gravity::Mistake) == 0 {
        findings.add(1, Gravity::Mistake, NOBODY.into());
    }
    (scenario, findings)
}

fn scenario(top: &Table, name: String, atlas: &Atlas) -> Scenario {
    let repeat = top.read("repeat", |field| match field.time()? {
        ..1.0 => field.refuse("repeat after 1 second at the least"),
        seconds => Some(seconds),
    });
    let mut scenario = Scenario {
        title: top.read("title", Field::text).filter(|it| !it.is_empty()).unwrap_or(name.clone()),
        name,
        summary: top.read("summary", Field::text).unwrap_or_default(),
        seed: top.read("seed", Field::any_whole::<i64>).unwrap_or(0).cast_unsigned(),
        pass_mark: top.read("pass_mark", |it| it.whole(0..=100)).unwrap_or(USUAL_PASS_MARK),
        policy: Policy {
            automatic: top.read("automatic", Field::flag).unwrap_or(true),
            repeat: SignedDuration::from_secs(repeat.unwrap_or(USUAL_REPEAT) as i64),
            timeout: TIMEOUT,
            ..Policy::default()
        },
        networks: networks::operators(top.list("network")),
        hints: hints::read(top.list("hint")),
        ..Scenario::default()
    };
    top.need(&["call"], NOBODY);
    for call in top.list("call") {
        call.table(|table| calls::add(table, &mut scenario, atlas));
    }
    let outage = |field: Field| field.table(|table| networks::outage(table, &scenario));
    scenario.outages = top.list("outage").into_iter().filter_map(outage).collect();
    scenario.callers.sort_by(|a, b| a.at.total_cmp(&b.at));
    scenario
}
