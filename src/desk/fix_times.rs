//! The times of a call's fixes when a clock is wrong, a sender's or ours. None may make a fix look
//! younger than the time since it arrived (safety rule 2).

use jiff::{SignedDuration, Timestamp};

use super::received_fix::{CLOCK_SLACK, TimeTrust};
use super::{Call, Event, ReceivedFix};

/// Our own clock has been set, and has not merely wavered, when it goes back by more than this.
const STEP: SignedDuration = SignedDuration::from_secs(2);
/// A running desk is given the time at least this often, so this much may have passed unseen.
const UNSEEN: SignedDuration = SignedDuration::from_secs(1);

impl ReceivedFix {
    /// What age is left over when the clock's error is allowed for, it has at the least.
    fn by_clock(self, ahead: SignedDuration) -> Self {
        let Some(dated) = self.fix.time else { return self };
        let time = dated.saturating_sub(ahead.min(SignedDuration::ZERO)).unwrap_or(dated);
        Self { time: time.min(self.received_at), time_trust: TimeTrust::ClockOff { ahead }, ..self }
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
    pub(super) fn notice_time(&mut self, now: Timestamp) -> Option<Event> {
        let back = std::mem::replace(&mut self.latest, now).duration_since(now);
        (back > STEP).then_some(Event::ClockSetBack { call: self.id, back: back + UNSEEN })
    }
}
