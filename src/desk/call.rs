//! One call: the fold of the events that name it.

use std::sync::{Arc, OnceLock};

use jiff::Timestamp;

use super::headline::{self, Headline};
use super::{Act, Answer, CallId, Line, Origin, Question, Sighting, Trigger};
use crate::call::{Ending, Setup};
use crate::position::{Address, Failure};

/// Raw exchanges are kept for this many of the latest attempts, and for the headline.
const EXCHANGES_KEPT: usize = 20;

#[derive(Debug, Clone)]
pub struct Call {
    pub id: CallId,
    pub arrived: Timestamp,
    pub setup: Arc<Setup>,
    pub origin: Origin,
    pub network: Option<String>,
    /// When the same number called before.
    pub earlier: Vec<Timestamp>,
    pub taken_by: Option<String>,
    /// With when it last changed.
    pub line: Option<(Line, Timestamp)>,
    pub hung_up: Option<Timestamp>,
    pub ending: Option<Ending>,
    pub handed_over: Option<Timestamp>,
    pub closed: bool,
    pub notes: Vec<Note>,
    pub attempts: Vec<Attempt>,
    /// In the order that they were measured. None is ever dropped (safety rule 5).
    pub sightings: Vec<Sighting>,
    /// The attempt whose fix the operator has chosen.
    pub chosen: Option<usize>,
    /// The operator's own choice of repeating, which overrides the site's.
    pub(super) repeat: Option<bool>,
    pub(super) is_network_chosen: bool,
    hang_up_seen: bool,
    best: Option<Headline>,
    grouped: OnceLock<String>,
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
    pub question: Question,
    pub answered: Option<(Timestamp, Answer)>,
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
    pub(super) fn new(id: CallId, arrived: Timestamp, setup: Arc<Setup>, origin: Origin) -> Self {
        Self {
            id,
            arrived,
            setup,
            taken_by: match &origin {
                Origin::Hand(desk) => Some(desk.clone()),
                _ => None,
            },
            origin,
            network: None,
            earlier: Vec::new(),
            line: None,
            hung_up: None,
            ending: None,
            handed_over: None,
            closed: false,
            notes: Vec::new(),
            attempts: Vec::new(),
            sightings: Vec::new(),
            chosen: None,
            repeat: None,
            is_network_chosen: false,
            hang_up_seen: false,
            best: None,
            grouped: OnceLock::new(),
        }
    }

    /// The A-number as it is read out, or what there is in its place.
    pub fn caller(&self) -> &str {
        self.grouped.get_or_init(|| match (&self.setup.a_number, &self.setup.calling) {
            (Some(number), _) => number.grouped(),
            (None, Some(_)) => "bad number".into(),
            (None, None) => "no number".into(),
        })
    }

    /// "…0605", to tell calls apart on the map.
    pub fn caller_in_short(&self) -> String {
        match self.setup.a_number.as_ref().map(|number| number.digits()) {
            Some(digits) => format!("…{}", &digits[digits.len().saturating_sub(4)..]),
            None => "no number".into(),
        }
    }

    /// Whether it is new or has hung up, and nobody has looked since (safety rule 6).
    pub fn is_waiting(&self) -> bool {
        !self.closed && (self.taken_by.is_none() || (self.hung_up.is_some() && !self.hang_up_seen))
    }

    pub fn attempt(&self, number: usize) -> Option<&Attempt> {
        self.attempts.get(number.checked_sub(1)?)
    }

    pub fn sighting(&self, attempt: usize) -> Option<&Sighting> {
        self.sightings.iter().rev().find(|sighting| sighting.attempt == attempt)
    }

    /// The fix to pass on: the operator's choice, or else the desk's.
    pub fn headline(&self) -> Option<&Sighting> {
        self.sighting(self.chosen.unwrap_or(self.best?.attempt))
    }

    /// The fix that the desk would pass on, whatever the operator has chosen.
    pub fn best(&self) -> Option<&Sighting> {
        self.sighting(self.best?.attempt)
    }

    /// A fix that does not overlap the headline, and is to be drawn with it.
    pub fn rival(&self) -> Option<&Sighting> {
        self.sighting(self.best?.rival?)
    }

    /// Why the latest answered attempt failed, unless a later one has succeeded.
    pub fn failure(&self) -> Option<&Failure> {
        self.attempts.iter().rfind(|attempt| attempt.answered.is_some())?.failure()
    }

    /// The latest address that the network has given.
    pub fn address(&self) -> Option<&Address> {
        let mut addresses = self.attempts.iter().filter_map(Attempt::answer).map(|a| &a.address);
        addresses.rfind(|address| **address != Address::default())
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
        ];
        // Leading zeros may be a trunk or international prefix, or the start of "06 05".
        let wanted = if digits.len() > 4 { digits.trim_start_matches('0') } else { &digits };
        let texts = self.notes.iter().map(|note| note.text.as_str()).chain(self.network.as_deref());
        (is_number && numbers.iter().flatten().any(|number| number.contains(wanted)))
            || texts.chain([self.caller()]).any(|text| text.to_lowercase().contains(&query))
    }

    /// Whether it ended while it was still ringing.
    pub fn was_missed(&self) -> bool {
        self.hung_up.is_some()
            && self.ending != Some(Ending::Unseen)
            && self.line.map_or(self.taken_by.is_none(), |(line, _)| line == Line::Ringing)
    }

    pub(super) fn amend(
        &mut self,
        setup: &Arc<Setup>,
        network: &Option<String>,
        earlier: Option<Vec<Timestamp>>,
    ) {
        (self.setup, self.grouped) = (Arc::clone(setup), OnceLock::new());
        self.network.clone_from(network);
        self.earlier = earlier.unwrap_or(std::mem::take(&mut self.earlier));
    }

    /// A call that rings or is answered is not over, whatever it had seemed.
    pub(super) fn progress(&mut self, line: Line, at: Timestamp) {
        (self.line, self.hung_up, self.ending, self.hang_up_seen) =
            (Some((line, at)), None, None, false);
    }

    pub(super) fn hang_up(&mut self, at: Timestamp, ending: &Ending) {
        self.hung_up.get_or_insert(at);
        self.ending = Some(ending.clone());
    }

    pub(super) fn act(&mut self, act: &Act, by: &str, at: Timestamp) {
        // Whoever works on a call has evidently taken it.
        self.taken_by.get_or_insert_with(|| by.into());
        match act {
            Act::Position | Act::Take => {}
            Act::Repeat(on) => self.repeat = Some(*on),
            Act::ChooseNetwork(name) => {
                (self.network, self.is_network_chosen) = (Some(name.clone()), true)
            }
            Act::ChooseFix(attempt) => self.chosen = *attempt,
            Act::Note(text) => self.notes.push(Note { at, by: by.into(), text: text.clone() }),
            Act::HandOver(_) => self.handed_over = Some(at),
            Act::MarkHungUp => self.hang_up(at, &Ending::HungUp),
            Act::Close => self.closed = true,
            Act::Reopen => self.closed = false,
        }
        if matches!(act, Act::Take | Act::MarkHungUp | Act::Close | Act::Reopen) {
            self.hang_up_seen = self.hung_up.is_some();
        }
    }

    pub(super) fn ask(&mut self, trigger: Trigger, question: &Question, asked: Timestamp) {
        let number = self.attempts.len() + 1;
        let question = question.clone();
        self.attempts.push(Attempt { number, asked, trigger, question, answered: None });
    }

    pub(super) fn answer(&mut self, number: usize, answer: &Answer, at: Timestamp) {
        let Some(attempt) = self.attempts.get_mut(number.wrapping_sub(1)) else { return };
        attempt.answered = Some((at, answer.clone()));
        if let Ok(fix) = &answer.outcome {
            let sighting = Sighting::new(number, Arc::clone(fix), at, &self.sightings);
            let place = self.sightings.partition_point(|other| other.order() <= sighting.order());
            self.sightings.insert(place, sighting);
            self.best = headline::choose(&self.sightings);
        }
        let headline = self.headline().map(|sighting| sighting.attempt);
        for old in self.attempts.iter_mut().rev().skip(EXCHANGES_KEPT) {
            if let Some((_, answer)) =
                old.answered.as_mut().filter(|_| Some(old.number) != headline)
            {
                answer.exchanges = Arc::default();
            }
        }
    }
}
