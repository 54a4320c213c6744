//! Clocks that are wrong, a sender's or ours. None may make a fix look younger than the time since
//! it arrived (safety rule 2).

use jiff::{SignedDuration, Timestamp};

use super::received_fix::{FRESH, TimeTrust};
use super::{Actor, Answer, Call, CallId, Desk, Event, LinkNews, ReceivedFix, Record};
use crate::position::{Source, words};
use crate::text::tr;

/// Two clocks that are both right differ by less than this, and a fix takes about as long to come.
pub const CLOCK_SLACK: SignedDuration = SignedDuration::from_secs(5);
/// Our own clock has been set, and has not merely wavered, when it goes back by more than this.
const STEP: SignedDuration = SignedDuration::from_secs(2);
/// A running desk is given the time at least this often, so this much may have passed unseen.
const UNSEEN: SignedDuration = SignedDuration::from_secs(1);
/// A clock is shown to be behind, or right again, by this many fixes at least this far apart.
const SAMPLES: usize = 3;
const SPACING: SignedDuration = SignedDuration::from_secs(8);
/// New fixes that all seem older than this are not merely slow in coming.
const BEHIND: SignedDuration = SignedDuration::from_secs(30);
/// A clock that is known to be off is told of again when it has moved this far.
const NEWS: SignedDuration = SignedDuration::from_mins(1);

/// What a sender's fixes show about its clock.
///
/// One fix from the future shows it to be ahead. An old fix shows nothing, since it may be just
/// that; only new fixes that all seem equally old show it to be behind.
#[derive(Debug, Clone, Default)]
pub struct SenderClock {
    /// The latest fixes' own times, each with how old it seemed on arrival.
    samples: Vec<(Timestamp, SignedDuration)>,
    /// Negative for a clock that is behind ours.
    ahead: Option<SignedDuration>,
}

impl SenderClock {
    fn receive(&mut self, received: &ReceivedFix) {
        let Some(dated) = received.fix.time else { return };
        let lag = received.received_at.duration_since(dated);
        let is_new = |(last, _): &(Timestamp, _)| dated.duration_since(*last).abs() >= SPACING;
        if !received.is_from_memory() && self.samples.last().is_none_or(is_new) {
            self.samples.push((dated, lag));
            self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        }
        let lags = || self.samples.iter().map(|(_, lag)| *lag);
        let range = lags().min().zip(lags().max()).filter(|_| self.samples.len() == SAMPLES);
        self.ahead = match (self.ahead, range) {
            _ if lag < -CLOCK_SLACK => Some(-lag),
            (_, Some((least, most))) if least > BEHIND && most - least <= CLOCK_SLACK => {
                Some(-least)
            }
            (Some(ahead), Some((least, _))) if ahead.is_positive() && least >= -CLOCK_SLACK => None,
            (Some(ahead), _) if ahead.is_negative() && lag + ahead < -CLOCK_SLACK => None,
            (ahead, _) => ahead,
        };
    }
}

impl ReceivedFix {
    /// What age is left over when the clock's error is allowed for, it has at the least.
    fn by_clock(self, ahead: SignedDuration) -> Self {
        let Some(dated) = self.fix.time else { return self };
        let time = dated.saturating_sub(ahead.min(SignedDuration::ZERO)).unwrap_or(dated);
        Self { time: time.min(self.received_at), time_trust: TimeTrust::ClockOff { ahead }, ..self }
    }
}

/// "10 min ahead of ours".
pub fn offset_in_words(ahead: SignedDuration) -> String {
    // Rounded, or a clock that is ten minutes off would read "9 min 59 s".
    let step = if ahead.abs() > FRESH { 60.0 } else { 1.0 };
    let seconds = (ahead.abs().as_secs_f64() / step).round() * step;
    let length = words::duration(SignedDuration::from_secs(seconds as i64));
    if ahead.is_negative() {
        tr!("{} behind ours", length)
    } else {
        tr!("{} ahead of ours", length)
    }
}

impl Call {
    /// Where its sender's clock is off, a fix takes its place by when it arrived. `known` is what
    /// other calls had shown about a network's clock when the fix came.
    pub(super) fn dated(
        &mut self,
        received: ReceivedFix,
        known: Option<SignedDuration>,
    ) -> ReceivedFix {
        let is_handset = received.fix.source.is_handset();
        let clock = &mut self.clocks[usize::from(is_handset)];
        if !is_handset {
            clock.ahead = known;
        }
        let is_the_same = |it: &&ReceivedFix| {
            it.fix.time.is_some()
                && it.fix.time == received.fix.time
                && it.fix.shape == received.fix.shape
        };
        if let Some(first) = self.fixes.iter().find(is_the_same) {
            return ReceivedFix { time: first.time, time_trust: first.time_trust, ..received };
        }
        clock.receive(&received);
        let Some(ahead) = clock.ahead else { return received };
        // The fixes that showed a clock to be behind were taken for old when they came.
        let showed_it = |it: &&mut ReceivedFix| {
            it.fix.source == received.fix.source
                && it.time_trust == TimeTrust::Believed
                && ahead.is_negative()
                && (it.received_at.duration_since(it.time) + ahead).abs() <= CLOCK_SLACK
        };
        self.fixes.iter_mut().filter(showed_it).for_each(|it| *it = it.clone().by_clock(ahead));
        self.fixes.sort_by_key(|it| it.time);
        received.by_clock(ahead)
    }

    /// Moves all that has happened by as much as our clock has moved. `arrived` stays as recorded.
    pub(super) fn set_back(&mut self, by: SignedDuration) {
        let fixes = self.fixes.iter_mut().flat_map(|it| [&mut it.time, &mut it.received_at]);
        let attempts = self.attempts.iter_mut().flat_map(|it| {
            let (answered, deferred) = (it.answered.as_mut(), it.deferred.as_mut());
            [Some(&mut it.asked), answered.map(|it| &mut it.0), deferred.map(|it| &mut it.at)]
        });
        let line = self.line.as_mut().map(|(_, since)| since);
        let own = [
            Some(&mut self.began),
            Some(&mut self.connected),
            self.hung_up.as_mut(),
            self.closed.as_mut(),
            line,
        ];
        for time in attempts.chain(own).flatten().chain(fixes) {
            *time = time.saturating_sub(by).unwrap_or(*time);
        }
        self.clocks = Default::default();
    }

    /// Notes the time, and gives the event for it if that has gone back.
    fn notice_time(&mut self, now: Timestamp) -> Option<Event> {
        let back = std::mem::replace(&mut self.latest, now).duration_since(now);
        (back > STEP).then_some(Event::ClockSetBack { call: self.id, back: back + UNSEEN })
    }
}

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
