//! Joins an answer, a release or a later MSD to its call, where this process did not hear that call begin.

use std::collections::{HashMap, VecDeque};

use jiff::{SignedDuration, Timestamp};

use super::attachments;
use crate::call::{Leg, Sighting};
use crate::desk::{Actor, Call, CallId, Command, Desk, Line, Progress, Step};
use crate::protocol::signalling::Stray;

/// A stray waits for its call to come through the hall. Most are of ordinary calls, and never meet
/// one.
const KEPT: (usize, SignedDuration) = (20_000, SignedDuration::from_mins(10));

/// Oldest first, each with who heard it.
#[derive(Default)]
pub struct Strays(VecDeque<(Stray, Actor)>);

pub struct Joined {
    pub call: CallId,
    pub leg: Leg,
    pub by: Actor,
    pub command: Command,
}

impl Strays {
    pub fn add(&mut self, stray: Stray, by: Actor) {
        if self.0.len() >= KEPT.0 {
            self.0.pop_front();
        }
        self.0.push_back((stray, by));
    }

    pub fn has_any_on(&self, leg: Leg) -> bool {
        self.0.iter().any(|(stray, _)| stray.sighting.leg == leg)
    }

    /// A new call has begun on the leg, and none of these is about that.
    pub fn forget(&mut self, leg: Leg) {
        self.0.retain(|(stray, _)| stray.sighting.leg != leg);
    }

    /// Takes out those whose call is open at the desk. One that `is_tracked` is left to the tracker,
    /// which knows when a call has gone on from its first leg.
    pub fn join(
        &mut self,
        desk: &Desk,
        now: Timestamp,
        is_tracked: impl Fn(&Sighting) -> bool,
    ) -> Vec<Joined> {
        self.0.retain(|(stray, _)| now.duration_since(stray.sighting.time.read) <= KEPT.1);
        let mut on_leg: HashMap<Leg, Vec<(&Call, &Sighting)>> = HashMap::new();
        for call in desk.open_calls().filter(|_| !self.0.is_empty()) {
            if let Some(start) = &call.setup.sighting {
                on_leg.entry(start.leg).or_default().push((call, start));
            }
        }
        let mut joined = Vec::new();
        self.0.retain(|(stray, by)| {
            let Sighting { leg, time, .. } = stray.sighting;
            let mut calls = on_leg.get(&leg).into_iter().flatten();
            let Some((call, start)) =
                calls.rfind(|(_, start)| !time.since(start.time).is_negative())
            else {
                return true;
            };
            if is_tracked(start) {
                return false;
            }
            let is_answered = matches!(call.line, Some((Line::Answered, _)))
                || joined.iter().any(
                    |it: &Joined| matches!(it.command, Command::Signal(id, _) if id == call.id),
                );
            let step = stray.ending(start, is_answered).map(Step::Ended);
            let step = step.or(stray.is_answer().then_some(Step::Line(Line::Answered)));
            let round = call.stage.map_or(0, |stage| stage.round);
            let signal = step.map(|step| Command::Signal(call.id, Progress { round, step }));
            let pushes =
                stray.attachment().into_iter().flat_map(|it| attachments::pushes(call.id, it));
            let commands = signal.into_iter().chain(pushes);
            joined.extend(commands.map(|command| Joined {
                call: call.id,
                leg,
                by: by.clone(),
                command,
            }));
            false
        });
        joined
    }
}
