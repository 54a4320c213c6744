//! A simulated colleague, who hands a call over when nobody else has, with an operator's commands.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::phone_switch::Switch;
use crate::desk::{Act, Actor, Call, Command, HandOverText};
use crate::position::Format;
use crate::sync::locked;

pub fn actor() -> Actor {
    Actor::Operator { desk: "Sam".into(), user: "colleague".into() }
}

/// Looks at each call that the scenario names, once and at its time.
pub async fn run(switch: Arc<Switch>) {
    let Switch { simulation, engine, .. } = &*switch;
    let mut turns: Vec<(f64, usize)> = (simulation.scenario().callers.iter().enumerate())
        .filter_map(|(index, caller)| Some((caller.at + caller.colleague_after?, index)))
        .collect();
    turns.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (time, caller) in turns {
        simulation.wait_until(time).await;
        let put_through = locked(&switch.calls).iter().find(|it| it.0 == caller).copied();
        let Some((_, id)) = put_through else { continue };
        let acts = engine.desk().call(id).map(|call| left_undone(call, simulation.now()));
        for act in acts.unwrap_or_default() {
            engine.submit(&actor(), Command::Act(id, act)).ok();
        }
    }
}

fn left_undone(call: &Call, now: Timestamp) -> Vec<Act> {
    if call.handed_over.is_some() || call.closed.is_some() {
        return Vec::new();
    }
    let writer = HandOverText {
        formats: &[Format::Minutes],
        zone: &TimeZone::system(),
        now,
        exercise: true,
        whereabouts: &|_| Vec::new(),
        earlier: &[],
    };
    let (text, fix) = (writer.write(call, call.headline()), call.headline().map(|it| it.id));
    let take = call.taken_by.is_none().then_some(Act::Take);
    take.into_iter().chain([Act::HandOver { text, fix, best: None }]).collect()
}
