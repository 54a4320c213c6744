//! Whether a call and a report are of one phone, and joining them where that shows late (safety
//! rule 4).

use jiff::SignedDuration;

use super::{Act, Call, Desk, Event, Origin, Trigger};
use crate::call::Setup;
use crate::position::{Labels, Occasion};

/// A call claims a report that came at most this long before it.
pub(super) const CLAIM: SignedDuration = SignedDuration::from_mins(2);

impl From<&Setup> for Labels {
    fn from(setup: &Setup) -> Self {
        Self { imei: setup.imei.clone(), imsi: setup.imsi.clone(), ..Self::default() }
    }
}

impl Call {
    /// By the number, or where either has none, by the handset or the SIM.
    pub fn is_from(&self, setup: &Setup, labels: &Labels) -> bool {
        match (&self.setup.a_number, &setup.a_number) {
            (Some(ours), Some(theirs)) => ours == theirs,
            _ => self.labels.name_the_same_phone(labels),
        }
    }

    /// Whether a report that has been read as from a number at home is from this roamer.
    pub(super) fn is_roamer_in(&self, report: &Setup, labels: &Labels) -> bool {
        self.may_be_roamer(report, &self.setup, labels)
    }

    /// Whether only reports have told of this phone, and they are about the call with this setup.
    pub(super) fn is_report_of(&self, call: &Setup, labels: &Labels) -> bool {
        let is_roamers = || self.may_be_roamer(&self.setup, call, labels);
        matches!(self.origin, Origin::Report(_)) && (self.is_from(call, labels) || is_roamers())
    }

    /// Whether the report has the call's number in national form. One of the two is this one, and
    /// `labels` are the other's.
    fn may_be_roamer(&self, report: &Setup, call: &Setup, labels: &Labels) -> bool {
        let both = report.calling.as_ref().zip(call.a_number.as_ref());
        both.is_some_and(|(digits, number)| number.is_national(digits))
            && self.labels.compare(labels) != Some(false)
    }
}

/// In national form, a handset's number may be one of any country.
pub(super) fn has_sure_number(report: &Setup, occasion: Occasion) -> bool {
    let number = report.a_number.as_ref().zip(report.calling.as_ref());
    number.is_some_and(|(number, sent)| {
        occasion != Occasion::Handset || sent.ends_with(number.digits())
    })
}

impl Desk {
    /// A network's answer may be the first to name a call's SIM, and so show that a report which is
    /// listed by itself is about that call. Its positions move over, and it is closed.
    pub(super) fn joining_reports(&self, call: &Call) -> Vec<Event> {
        let is_its = |report: &&Call| {
            let earliness = call.connected.duration_since(report.began);
            // One that was over before this call began is of another call.
            let is_in_time =
                earliness <= if report.hung_up.is_none() { CLAIM } else { SignedDuration::ZERO };
            call.origin == Origin::Feed
                && !call.is_recorded()
                && report.taken_by.is_none()
                && report.is_report_of(&call.setup, &call.labels)
                && is_in_time
        };
        let mut events = Vec::new();
        for report in self.open_calls().filter(is_its) {
            events.extend(report.attempts.iter().filter_map(|attempt| {
                let Trigger::Pushed(occasion) = attempt.trigger else { return None };
                let answer = attempt.answer().filter(|it| !it.simulated || call.is_simulated())?;
                Some(Event::Pushed { call: call.id, occasion, answer: answer.clone() })
            }));
            events.push(Event::Acted { call: report.id, act: Act::Close });
        }
        events
    }
}
