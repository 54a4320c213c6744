//! One call, as the events that name it have left it.

use std::sync::{Arc, OnceLock};

use jiff::Timestamp;

use super::progress::Stage;
use super::sender_clock::SenderClock;
use super::{
    Actor, Answer, CallId, Exchange, Line, Origin, Question, ReceivedFix, Stamp, Trigger, Watching,
};
use crate::call::{Ending, Flaw, Setup};
use crate::position::headline::{Headline, PassedOver};
use crate::position::{Address, Circumstances, Failure, Fix, FixId, Labels, Source, Warning};
use crate::text::t;

#[derive(Debug, Clone)]
pub struct Call {
    pub id: CallId,
    pub arrived: Timestamp,
    /// The same moment by our clock as it now stands, which is what ages count from.
    pub began: Timestamp,
    /// When the call itself came, which may be after a report of it.
    pub connected: Timestamp,
    pub setup: Arc<Setup>,
    pub origin: Origin,
    /// Who brought it in.
    pub by: Actor,
    pub labels: Labels,
    /// The latest that an operator has given for positioning a phone that was not calling.
    pub reason: Option<String>,
    pub network: Option<String>,
    /// When the same number called before.
    pub earlier: Vec<Timestamp>,
    pub taken_by: Option<String>,
    /// With when it last changed.
    pub line: Option<(Line, Timestamp)>,
    /// The furthest that signalling has told of.
    pub stage: Option<Stage>,
    pub hung_up: Option<Timestamp>,
    pub ending: Option<Ending>,
    /// Only an operator's mark says that it has hung up.
    pub is_marked_hung_up: bool,
    pub handed_over: Option<HandedOver>,
    pub closed: Option<Timestamp>,
    /// The desk that closed it last, unless Pejl did.
    pub closed_by: Option<String>,
    pub watching: Watching,
    pub notes: Vec<Note>,
    pub attempts: Vec<Attempt>,
    /// In the order that they were measured. None is ever dropped (safety rule 5).
    pub fixes: Vec<ReceivedFix>,
    /// The fix that the operator has chosen.
    pub chosen: Option<FixId>,
    /// The operator's own choice of repeating, which overrides the site's.
    pub(super) repeat: Option<bool>,
    pub(super) is_network_chosen: bool,
    /// The feed's own name for it, and what was posted under that.
    pub posted: Option<(String, Arc<Setup>)>,
    /// The inputs that it has had in a hall.
    pub(super) stamps: Vec<Stamp>,
    /// News that whoever has the call has not yet looked at.
    pub(super) unseen: Option<Attention>,
    /// The network's and the handset's.
    pub(super) clocks: [SenderClock; 2],
    /// The latest time that our clock is known to have shown.
    pub(super) latest: Timestamp,
    pub(super) weighed: Weighed,
    pub(super) grouped: OnceLock<String>,
}

#[derive(Debug, Clone)]
pub struct Note {
    pub at: Timestamp,
    pub by: String,
    pub text: String,
}

#[derive(Debug, Clone)]
pub struct Attempt {
    pub number: usize,
    pub asked: Timestamp,
    pub trigger: Trigger,
    /// A pushed position had none.
    pub question: Option<Question>,
    pub deferred: Option<Deferral>,
    pub answered: Option<(Timestamp, Answer)>,
}

/// A network's promise to push its answer.
#[derive(Debug, Clone)]
pub struct Deferral {
    pub at: Timestamp,
    pub ticket: String,
    pub exchanges: Vec<Exchange>,
}

/// The latest hand-over.
#[derive(Debug, Clone)]
pub struct HandedOver {
    pub at: Timestamp,
    pub desk: Option<String>,
    /// The fix that it led with.
    pub fix: Option<FixId>,
    /// The best fix that the operator knows of: then, or by an alert since.
    pub(super) told: Option<FixId>,
    /// The latest alert was for a move. It is not rung again until the move has ended.
    pub(super) is_on_the_move: bool,
    /// The latest alert since.
    pub alert: Option<Alert>,
}

#[derive(Debug, Clone, Copy)]
pub struct Alert {
    pub at: Timestamp,
    pub is_seen: bool,
}

/// What is made of the fixes that a call has. Each new fix starts it afresh.
#[derive(Debug, Clone, Default)]
pub struct Weighed {
    /// As the deciding desk recorded it. Journals from before that was done have none.
    pub recorded: Option<Headline>,
    pub(super) anew: OnceLock<Option<Headline>>,
    pub(super) passed_over: OnceLock<Vec<(FixId, PassedOver)>>,
}

/// Why a call is waiting for a desk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attention {
    New,
    HungUp,
    /// A phone that was absent can be reached again.
    Back,
    /// Another desk has handed it to this one.
    Given,
    /// The desk that had it is gone.
    Orphaned,
    /// Much better than what was handed over.
    BetterFix,
}

impl Attempt {
    pub fn answer(&self) -> Option<&Answer> {
        self.answered.as_ref().map(|(_, answer)| answer)
    }

    pub fn failure(&self) -> Option<&Failure> {
        self.answer()?.outcome.as_ref().err()
    }
}

impl Call {
    /// The A-number as it is read out, or what there is in its place.
    pub fn caller(&self) -> &str {
        let is_stand_in = || self.setup.flaws.iter().any(|flaw| matches!(flaw, Flaw::StandIn(_)));
        match (&self.setup.a_number, &self.labels.imei) {
            (Some(number), _) => self.grouped.get_or_init(|| number.grouped()),
            (None, Some(imei)) => self.grouped.get_or_init(|| format!("IMEI {imei}")),
            (None, None) if self.setup.calling.is_some() && !is_stand_in() => t("bad number"),
            (None, None) => t("no number"),
        }
    }

    /// "…0605", to tell calls apart on the map.
    pub fn caller_in_short(&self) -> String {
        match self.setup.a_number.as_ref().map(|number| number.digits()) {
            Some(digits) => format!("…{}", &digits[digits.len().saturating_sub(4)..]),
            None => t("no number").into(),
        }
    }

    /// Whether only a report has told of it so far.
    pub fn is_unclaimed(&self) -> bool {
        matches!(self.origin, Origin::Report(_)) && self.closed.is_none()
    }

    /// Whether its number was typed in, and nobody has said why.
    pub fn lacks_reason(&self) -> bool {
        matches!(self.origin, Origin::Hand { .. }) && self.reason.is_none()
    }

    /// Whether it is from a recording or a replayed queue, and so is long over (safety rule 13).
    pub fn is_recorded(&self) -> bool {
        self.origin == Origin::Recording || self.setup.is_replayed()
    }

    /// Whether a simulated network or handset has answered about this call (safety rule 11).
    pub fn is_simulated(&self) -> bool {
        self.attempts.iter().filter_map(Attempt::answer).any(|answer| answer.simulated)
    }

    /// Whether it is known to be over, and not only taken to be.
    pub fn has_ended(&self) -> bool {
        self.ending.as_ref().is_some_and(|ending| *ending != Ending::Unseen)
    }

    /// Whether a feed or a network has said that it is over.
    pub fn is_released(&self) -> bool {
        self.has_ended() && !self.is_marked_hung_up
    }

    /// Whether this very measurement has come before.
    pub(super) fn has_had(&self, outcome: &Result<Arc<Fix>, Failure>) -> bool {
        outcome
            .as_ref()
            .is_ok_and(|fix| fix.time.is_some() && self.fixes.iter().any(|known| known.fix == *fix))
    }

    pub fn attempt(&self, number: usize) -> Option<&Attempt> {
        self.attempts.get(number.checked_sub(1)?)
    }

    pub fn fix(&self, id: FixId) -> Option<&ReceivedFix> {
        self.fixes.iter().rev().find(|received| received.id == id)
    }

    pub(super) fn fixes_from(&self, source: Source) -> impl Iterator<Item = &ReceivedFix> {
        self.fixes.iter().filter(move |it| it.fix.source == source)
    }

    /// Every attempt and every other fix, in the order that they came.
    pub fn history(&self) -> Vec<FixId> {
        let attempts = self.attempts.iter().map(|it| (it.asked, FixId::Attempt(it.number)));
        let mut rows: Vec<(Timestamp, FixId)> = attempts.collect();
        for other in self.fixes.iter().filter(|it| it.id.attempt().is_none()) {
            let place = rows.iter().rposition(|(at, _)| *at <= other.received_at);
            rows.insert(place.map_or(0, |place| place + 1), (other.received_at, other.id));
        }
        rows.into_iter().map(|(_, id)| id).collect()
    }

    /// Why the latest answered request failed, unless the network has given a fix since.
    pub fn failure(&self) -> Option<&Failure> {
        let counts = |attempt: &&Attempt| match attempt.answer().map(|answer| &answer.outcome) {
            Some(Ok(fix)) => !fix.source.is_handset(),
            Some(Err(_)) => attempt.question.is_some(),
            None => false,
        };
        self.attempts.iter().rfind(counts)?.failure()
    }

    /// The latest address that has come, but for that of a position which ranks below another.
    pub fn address(&self) -> Option<&Address> {
        let answers = self.attempts.iter().filter_map(Attempt::answer).filter(|answer| {
            !answer.outcome.as_ref().is_ok_and(|fix| fix.warnings.contains(&Warning::Secondary))
        });
        let mut addresses = answers.map(|answer| &answer.address);
        addresses.rfind(|address| **address != Address::default())
    }

    /// All that its handset or its vehicle has told of the emergency.
    pub fn circumstances(&self) -> Circumstances {
        let mut all = Circumstances::default();
        let answers = self.attempts.iter().filter_map(Attempt::answer);
        answers.flat_map(|it| &it.circumstances).for_each(|later| all.update(later));
        all
    }

    /// Whether the number, GT, network or a note holds `query`, however a number is written.
    pub fn matches(&self, query: &str) -> bool {
        let query = query.trim().to_lowercase();
        let digits: String = query.chars().filter(char::is_ascii_digit).collect();
        let is_number = !digits.is_empty() && !query.chars().any(char::is_alphabetic);
        let Setup { a_number, calling, gt, .. } = &*self.setup;
        let numbers = [
            a_number.as_ref().map(|n| n.digits()),
            calling.as_deref(),
            gt.as_ref().map(|gt| gt.digits()),
            self.labels.imei.as_deref(),
            self.labels.esrk.as_deref(),
        ];
        // Leading zeros may be a trunk or international prefix, or the start of "06 05".
        let wanted = if digits.len() > 4 { digits.trim_start_matches('0') } else { &digits };
        let texts = self.notes.iter().map(|note| note.text.as_str()).chain(self.network.as_deref());
        (is_number && numbers.iter().flatten().any(|number| number.contains(wanted)))
            || texts.chain([self.caller()]).any(|text| text.to_lowercase().contains(&query))
    }

    /// Whether it ended while it was still ringing.
    pub fn was_missed(&self) -> bool {
        // A report that names only a SIM may well be of a call that was answered under its number.
        let is_unplaced = matches!(self.origin, Origin::Report(_))
            && self.setup.a_number.is_none()
            && self.labels.imsi.is_some();
        self.hung_up.is_some()
            && !is_unplaced
            && self.ending != Some(Ending::Unseen)
            && self.line.map_or(self.taken_by.is_none(), |(line, _)| line == Line::Ringing)
    }
}
