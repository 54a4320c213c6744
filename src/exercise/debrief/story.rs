//! A call's debrief in words, for the screen, the page and the shell.

use super::Mistake;
use super::hand_over::{HandOver, Point};
use super::marks::Marks;
use crate::desk::Event;
use crate::exercise::scenario::minutes;
use crate::journal;
use crate::position::{Source, words};
use crate::text::{t, tr};

impl Marks<'_> {
    /// Each hand-over beside the best that was known, and what is not held against the trainee.
    pub fn remarks(&self) -> Vec<String> {
        let none =
            self.work.hand_overs.is_empty().then(|| t("No position was handed over.").into());
        let excused = self
            .excused
            .iter()
            .map(|it| tr!("Not counted, since it could not be helped: {}.", it.words()));
        let missed = self.work.missed_alert().map(|alert| {
            let (when, off) = (minutes(alert.after), words::distance(alert.point.error_m));
            tr!("At {} came an alert for a fix {} off, and it was not acted on in time.", when, off)
        });
        let was_best = self.work.hand_overs.last().is_some_and(|last| last.better().is_none());
        let too_soon = (was_best && self.mistakes.contains(&Mistake::TooFar)).then(|| {
            t("A better fix would have come by asking again, or by keeping the call open.").into()
        });
        let hand_overs = self.work.hand_overs.iter().map(hand_over);
        hand_overs.chain(none).chain(too_soon).chain(missed).chain(excused).collect()
    }

    /// The questions and their answers, each with its seconds into the call.
    pub fn interview(&self) -> impl Iterator<Item = (f64, String)> {
        let told = self.work.told.iter();
        told.map(|it| {
            (self.work.after(it.at), format!("{} – {}", it.topic.question(), t(&it.words)))
        })
    }

    /// All that happened, in order.
    pub fn events(&self) -> Vec<(f64, String)> {
        let work = &self.work;
        let recorded = work.records.iter().filter_map(|record| {
            let said = match &record.event {
                Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
                    match &answer.outcome {
                        Ok(fix) => {
                            format!("{}, {}", words::accuracy(fix.shape.reach_m()), fix.origin())
                        }
                        Err(failure) => failure.happened(),
                    }
                }
                Event::Acted { .. } | Event::HungUp { .. } | Event::BetterFix { .. } => {
                    journal::describe(record).lines().next()?.trim_end_matches(':').into()
                }
                _ => return None,
            };
            Some((work.after(record.at), said))
        });
        let start = work.run.seconds(work.call.arrived);
        let faults =
            work.run.faults(Some(self.index)).into_iter().map(|it| (it.at - start, it.words));
        let mut events = Vec::from_iter(recorded.chain(self.interview()).chain(faults));
        events.sort_by(|a, b| a.0.total_cmp(&b.0));
        events
    }
}

fn hand_over(handed: &HandOver) -> String {
    let (when, off) = (minutes(handed.after), |point: &Point| words::distance(point.error_m));
    let passed = match &handed.passed {
        None => tr!("At {}, handed over no position.", when),
        Some(it) if it.fix.source == Source::Caller => {
            tr!("At {}, handed over the caller's place, {} off.", when, off(it))
        }
        Some(it) if it.fix.shape.contains(handed.truth) => {
            tr!(
                "At {}, handed over a point {} off, with the caller inside its area.",
                when,
                off(it)
            )
        }
        Some(it) => tr!(
            "At {}, handed over a point {} off, with the caller outside its area.",
            when,
            off(it)
        ),
    };
    let best = match handed.better() {
        None => t("Nothing clearly better was known then.").into(),
        Some(it) if it.fix.source == Source::Caller => {
            tr!("The caller's answers led to {} off.", off(it))
        }
        Some(it) => tr!("A fix on the screen was {} off: {}.", off(it), it.fix.origin()),
    };
    format!("{passed} {best}")
}
