//! Clocks that are wrong, a sender's or ours. None may make a fix look younger than the time since
//! it arrived (safety rule 2).

use jiff::{SignedDuration, Timestamp};

use super::sighting::{Dating, FRESH};
use super::{Actor, Call, CallId, Desk, Event, LinkNews, Record, Sighting};
use crate::position::{FixId, Source, words};
use crate::text::tr;

/// Two clocks that are both right differ by less than this, and a fix takes about as long to come.
pub const CLOCK_SLACK: SignedDuration = SignedDuration::from_secs(5);
/// Our own clock has been set, and has not merely wavered, when it goes back by more than this.
const STEP: SignedDuration = SignedDuration::from_secs(2);
/// A clock is shown to be behind, or right again, by this many fixes at least this far apart.
const SAMPLES: usize = 3;
const SPACING: SignedDuration = SignedDuration::from_secs(8);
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
    fn hear(&mut self, sighting: &Sighting) {
        let Some(dated) = sighting.fix.time else { return };
        let lag = sighting.received.duration_since(dated);
        let is_new = |(last, _): &(Timestamp, _)| dated.duration_since(*last).abs() >= SPACING;
        if !sighting.is_recalled() && self.samples.last().is_none_or(is_new) {
            self.samples.push((dated, lag));
            self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        }
        let lags = || self.samples.iter().map(|(_, lag)| *lag);
        let range = lags().min().zip(lags().max()).filter(|_| self.samples.len() == SAMPLES);
        self.ahead = match (self.ahead, range) {
            _ if lag < -CLOCK_SLACK => Some(-lag),
            (_, Some((least, most))) if least > FRESH && most - least <= CLOCK_SLACK => {
                Some(-least)
            }
            (Some(ahead), Some((least, _))) if ahead.is_positive() && least >= -CLOCK_SLACK => None,
            (Some(ahead), _) if ahead.is_negative() && lag + ahead < -CLOCK_SLACK => None,
            (ahead, _) => ahead,
        };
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
    /// Where its sender's clock is off, a fix takes its place by when it arrived.
    pub(super) fn dated(&mut self, sighting: Sighting) -> Sighting {
        let (source, Some(dated)) = (sighting.fix.source, sighting.fix.time) else {
            return sighting;
        };
        let is_the_same =
            |it: &&Sighting| it.fix.time == Some(dated) && it.fix.shape == sighting.fix.shape;
        if let Some(first) = self.fixes_from(source).find(is_the_same) {
            return Sighting { time: first.time, dating: first.dating, ..sighting };
        }
        let clock = &mut self.clocks[usize::from(source.is_handset())];
        clock.hear(&sighting);
        let Some(ahead) = clock.ahead else { return sighting };
        // What age is left over when the clock's error is allowed for, it has at the least.
        let time = dated.saturating_sub(ahead.min(SignedDuration::ZERO)).unwrap_or(dated);
        Sighting {
            time: time.min(sighting.received),
            dating: Dating::ClockOff { ahead },
            ..sighting
        }
    }

    /// Moves all that has happened by as much as our clock has moved. `arrived` stays as recorded.
    pub(super) fn set_back(&mut self, by: SignedDuration) {
        let sightings = self.sightings.iter_mut().flat_map(|it| [&mut it.time, &mut it.received]);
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
        for time in attempts.chain(own).flatten().chain(sightings) {
            *time = time.saturating_sub(by).unwrap_or(*time);
        }
        self.clocks = Default::default();
    }

    /// Notes the time, and gives the event for it if that has gone back.
    fn notice_time(&mut self, now: Timestamp) -> Option<Event> {
        let back = std::mem::replace(&mut self.latest, now).duration_since(now);
        (back > STEP).then_some(Event::ClockSetBack { call: self.id, back })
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

    /// Takes in what the answer to an attempt shows about its network's clock.
    pub(super) fn hear_network_clock(&mut self, id: CallId, attempt: Option<usize>) -> Option<()> {
        let call = self.call(id)?;
        let attempt = attempt.map_or(call.attempts.last(), |number| call.attempt(number))?;
        let sighting = call
            .sighting(FixId::Attempt(attempt.number))
            .filter(|it| it.fix.source == Source::Network)?
            .clone();
        let network =
            attempt.question.as_ref().map(|it| it.network.clone()).or(call.network.clone())?;
        self.network_clocks.entry(network).or_default().hear(&sighting);
        Some(())
    }

    /// Of each network whose clock has been found off, or right again, since it was last told of.
    pub(super) fn clock_news(&self) -> Vec<Event> {
        let news = self.network_clocks.iter().filter_map(|(network, SenderClock { ahead, .. })| {
            let told = self.health.clock_ahead(network);
            let is_news =
                ahead.zip(told).map_or(*ahead != told, |(it, told)| (it - told).abs() > NEWS);
            is_news.then(|| LinkNews::Clock { network: network.clone(), ahead: *ahead })
        });
        news.map(|news| Event::Link { news }).collect()
    }
}
