//! Records that our clock has gone back, and what the calls show about a network's.

use jiff::{SignedDuration, Timestamp};

use super::{Actor, Answer, CallId, Desk, Event, LinkNews, Record};
use crate::position::Source;

/// A clock that is known to be off is told of again when it has moved this far.
const NEWS: SignedDuration = SignedDuration::from_mins(1);

impl Desk {
    /// For every open call.
    pub(super) fn notice_time(&mut self, now: Timestamp) -> Vec<Record> {
        let steps = self.open.values_mut().filter_map(|call| call.notice_time(now)).collect();
        self.commit(&Actor::Pejl, steps, now)
    }

    /// For one call, which may be closed.
    pub(super) fn notice_time_of(&mut self, id: CallId, now: Timestamp) -> Vec<Record> {
        let step = self.call_mut(id).and_then(|call| call.notice_time(now));
        self.commit(&Actor::Pejl, Vec::from_iter(step), now)
    }

    /// The answer, with what is known of the clock of the network that gave it.
    pub(super) fn with_clock(&self, answer: Answer, network: Option<&str>) -> Answer {
        let is_the_networks =
            answer.outcome.as_ref().is_ok_and(|fix| fix.source == Source::Network);
        let clock_ahead =
            network.filter(|_| is_the_networks).and_then(|it| self.health.clock_ahead(it));
        Answer { clock_ahead, ..answer }
    }

    /// If this record's fix has shown its network's clock to be off, or right again.
    pub(super) fn clock_news(&self, record: &Record) -> Option<Event> {
        let call = self.call(record.event.call()?)?;
        let (answer, network) = match &record.event {
            Event::Answered { attempt, answer, .. } => {
                (answer, &call.attempt(*attempt)?.question.as_ref()?.network)
            }
            Event::Pushed { answer, .. } => (answer, call.network.as_ref()?),
            _ => return None,
        };
        answer.outcome.as_ref().ok().filter(|fix| fix.source == Source::Network)?;
        let (ahead, told) = (call.clocks[0].ahead, self.health.clock_ahead(network));
        let is_news = ahead.zip(told).map_or(ahead != told, |(it, told)| (it - told).abs() > NEWS);
        is_news.then(|| Event::Link { news: LinkNews::Clock { network: network.clone(), ahead } })
    }
}
