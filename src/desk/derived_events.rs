//! What Pejl adds by itself when a call has been named, had a fix, been handed over or hung up.

use jiff::Timestamp;

use super::{Act, Actor, Call, CallId, Desk, Event, Record};
use crate::position::FixId;

impl Desk {
    /// `news` has just been applied. `before` was the best fix until then.
    pub(super) fn follow_up(
        &mut self,
        id: CallId,
        news: &[Record],
        before: Option<FixId>,
        now: Timestamp,
    ) -> Vec<Record> {
        let names_the_phone = |record: &Record| match &record.event {
            Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
                answer.labels.imei.is_some() || answer.labels.imsi.is_some()
            }
            event => matches!(event, Event::Arrived { .. } | Event::Amended { .. }),
        };
        let call = self.call(id).filter(|_| news.iter().any(names_the_phone));
        let joined = call.map(|call| self.joining_reports(call)).unwrap_or_default();
        let mut records = self.commit(&Actor::Pejl, joined, now);

        let has = |is_it: fn(&Event) -> bool| {
            news.iter().chain(&records).any(|record| is_it(&record.event))
        };
        let has_fix = has(
            |event| matches!(event, Event::Answered { answer, .. } | Event::Pushed { answer, .. } if answer.outcome.is_ok()),
        );
        let has_lost_fixes = has(|event| matches!(event, Event::Amended { .. }))
            && self.call(id).is_some_and(Call::is_weighed_anew);
        let has_fix = has_fix || has_lost_fixes;
        let is_hanging_up = has(|event| {
            matches!(event, Event::HungUp { .. } | Event::Acted { act: Act::MarkHungUp, .. })
        });
        // A fix may have come while the hand-over was on its way here.
        let is_handed_over =
            has(|event| matches!(event, Event::Acted { act: Act::HandOver { .. }, .. }));

        // Each step sees the call as the one before has left it.
        let mut step = |decide: &dyn Fn(&Call) -> Vec<Event>| {
            let events = self.call(id).map(decide).unwrap_or_default();
            records.extend(self.commit(&Actor::Pejl, events, now));
        };
        if has_fix {
            step(&|call| Vec::from_iter(call.cross()));
            step(&|call| Vec::from_iter(call.weigh(before)));
        }
        if has_fix || is_hanging_up || is_handed_over {
            step(&|call| {
                let Some(alert) = call.better_fix() else { return Vec::new() };
                let reopen = call.closed.map(|_| Event::Acted { call: id, act: Act::Reopen });
                reopen.into_iter().chain([alert]).collect()
            });
        }
        let clock = news.iter().find_map(|record| self.clock_news(record));
        records.extend(self.commit(&Actor::Pejl, Vec::from_iter(clock), now));
        records
    }
}
