//! How each event changes the call that it names.

use std::sync::{Arc, OnceLock};

use jiff::Timestamp;

use super::call::{Alert, Deferral, HandedOver, Note, Weighed};
use super::{
    Act, Actor, Answer, Attempt, Attention, Call, Event, Origin, Progress, Question, ReceivedFix,
    Record, Trigger, Watching,
};
use crate::call::Ending;
use crate::position::{Fix, FixId, Labels, Occasion, Shape, Source, Warning};

/// Raw exchanges are kept for this many of the latest attempts, and for the headline.
const EXCHANGES_KEPT: usize = 20;

impl Call {
    /// The call that a record begins, if it begins one.
    pub fn begun_by(Record { at, by, event, .. }: &Record) -> Option<Self> {
        let Event::Arrived { call, setup, origin, network, earlier, key, .. } = event.clone()
        else {
            return None;
        };
        let reason = if let Origin::Hand { reason } = &origin { reason.clone() } else { None };
        Some(Self {
            reason,
            id: call,
            arrived: call.arrival(*at),
            began: call.arrival(*at),
            connected: call.arrival(*at),
            posted: key.map(|key| (key, Arc::clone(&setup))),
            labels: Labels::from(&*setup),
            setup,
            origin,
            by: by.clone(),
            network,
            earlier,
            taken_by: by.desk().map(Into::into),
            line: None,
            stage: None,
            hung_up: None,
            ending: None,
            is_marked_hung_up: false,
            handed_over: None,
            closed: None,
            closed_by: None,
            watching: Watching::default(),
            notes: Vec::new(),
            attempts: Vec::new(),
            fixes: Vec::new(),
            chosen: None,
            repeat: None,
            is_network_chosen: false,
            stamps: Vec::new(),
            unseen: None,
            clocks: Default::default(),
            latest: *at,
            weighed: Weighed::default(),
            grouped: OnceLock::new(),
        })
    }

    /// One call's records, in order.
    pub fn from_records(records: &[Record]) -> Option<Self> {
        let mut call = records.iter().find_map(Self::begun_by)?;
        records.iter().for_each(|record| call.apply(record));
        Some(call)
    }

    pub fn apply(&mut self, Record { at, by, event, stamp }: &Record) {
        let at = *at;
        // What is handed in late says nothing of our clock.
        self.latest = if stamp.is_some() { at.max(self.latest) } else { at };
        self.stamps.extend(stamp);
        self.stage = self.stage.max(Progress::of(event).and_then(|it| it.stage()));
        match event.clone() {
            Event::Amended { setup, network, origin, earlier, key, .. } => {
                if origin != self.origin {
                    self.connected = at;
                }
                self.posted = self.posted.take().or(key.map(|key| (key, Arc::clone(&setup))));
                let old = self.setup.a_number.as_ref();
                let is_replaced = old.is_some_and(|old| setup.has_outranked(old.digits()));
                self.labels.update(&Labels::from(&*setup));
                (self.setup, self.network, self.origin, self.earlier) =
                    (setup, network, origin, earlier);
                self.grouped = OnceLock::new();
                if is_replaced {
                    self.withdraw_findings(at);
                }
            }
            // A call that rings or is answered is not over, whatever it had seemed.
            Event::Progressed { line, .. } => {
                self.line = Some((line, at));
                self.go_on();
            }
            Event::HungUp { ending, .. } => {
                self.is_marked_hung_up = false;
                self.hang_up(at, ending);
            }
            Event::Acted { act, .. } => self.act(act, by, at),
            Event::Asked { trigger, question, .. } => {
                // Networks that share a cell's code take turns.
                if self.setup.plmn().is_some() && !self.is_network_chosen {
                    self.network = Some(question.network.clone());
                }
                self.add_attempt(trigger, Some(question), at);
            }
            Event::Deferred { attempt, ticket, exchanges, .. } => {
                if let Some(attempt) = self.attempts.get_mut(attempt.wrapping_sub(1)) {
                    attempt.deferred = Some(Deferral { at, ticket, exchanges });
                }
            }
            Event::Answered { attempt, answer, .. } => self.answer(attempt, answer, at),
            Event::Pushed { occasion, answer, .. } => {
                self.watching.receive(occasion, answer.outcome.as_ref().err(), at);
                if occasion == Occasion::Return && answer.outcome.is_ok() {
                    self.unseen = Some(Attention::Back);
                }
                self.add_attempt(Trigger::Pushed(occasion), None, at);
                self.answer(self.attempts.len(), answer, at);
            }
            Event::Crossed { fix, arcs, .. } => {
                let id = FixId::Crossing(self.fixes_from(Source::Crossing).count() + 1);
                self.add_fix(ReceivedFix { arcs, ..ReceivedFix::new(id, fix, at) });
            }
            Event::Weighed { headline, .. } => self.weighed.recorded = Some(headline),
            Event::BetterFix { fix, is_on_the_move, .. } => {
                if let Some(handed) = &mut self.handed_over {
                    (handed.told, handed.is_on_the_move) = (Some(fix), is_on_the_move);
                    handed.alert = Some(Alert { at, is_seen: false });
                }
            }
            Event::ClockSetBack { back, .. } => self.set_back(back),
            Event::Watched { step, .. } => self.watching.step(&step, at),
            Event::Arrived { .. } | Event::Link { .. } => {}
        }
    }

    fn hang_up(&mut self, at: Timestamp, ending: Ending) {
        if self.hung_up.is_none() {
            (self.hung_up, self.unseen) = (Some(at), Some(Attention::HungUp));
        }
        self.ending = Some(ending);
    }

    fn go_on(&mut self) {
        (self.hung_up, self.ending, self.is_marked_hung_up) = (None, None, false);
        self.unseen.take_if(|news| *news == Attention::HungUp);
    }

    fn act(&mut self, act: Act, by: &Actor, at: Timestamp) {
        // Brought back for a better fix, a call stays whose it was and is positioned no further.
        if act == Act::Reopen && *by == Actor::Pejl {
            (self.closed, self.repeat) = (None, Some(false));
            return;
        }
        // Whoever works on a call that nobody has taken has evidently taken it.
        if self.taken_by.is_none() || matches!(act, Act::Take | Act::Reopen) {
            self.taken_by = by.desk().map(Into::into);
        }
        let has_looked = matches!(act, Act::Take | Act::MarkHungUp | Act::Close | Act::Reopen);
        match act {
            Act::Position(_) | Act::Take => {}
            Act::Reason(reason) => {
                self.reason = Some(reason).filter(|it| !it.is_empty()).or(self.reason.take())
            }
            Act::Give(desk) => (self.taken_by, self.unseen) = (Some(desk), Some(Attention::Given)),
            Act::Repeat(on) => self.repeat = Some(on),
            Act::ChooseNetwork(name) => (self.network, self.is_network_chosen) = (Some(name), true),
            Act::ChooseFix(fix) => self.chosen = fix,
            Act::StatePlace { at: point, name, along } => {
                let id = FixId::Caller(self.fixes_from(Source::Caller).count() + 1);
                let (time, warnings) = (Some(at), vec![Warning::Stated(name)]);
                let fix = Fix {
                    source: Source::Caller,
                    time,
                    warnings,
                    ..Shape::lines(&along).unwrap_or(Shape::Point { at: point }).into()
                };
                self.add_fix(ReceivedFix::new(id, fix.into(), at));
                self.chosen = Some(id);
            }
            Act::Note(text) => {
                self.notes.push(Note { at, by: by.desk().unwrap_or_default().into(), text })
            }
            Act::HandOver { fix, best, .. } => {
                self.handed_over = Some(HandedOver {
                    at,
                    desk: by.desk().map(Into::into),
                    fix,
                    told: best.or(fix.filter(|fix| !matches!(fix, FixId::Caller(_)))),
                    is_on_the_move: self.handed_over.as_ref().is_some_and(|it| it.is_on_the_move),
                    alert: None,
                });
            }
            Act::SeeBetterFix => {
                let alert = self.handed_over.iter_mut().flat_map(|handed| &mut handed.alert);
                alert.for_each(|alert| alert.is_seen = true);
            }
            Act::SeeHangUp => _ = self.unseen.take_if(|news| *news == Attention::HungUp),
            Act::SeeReturn => _ = self.unseen.take_if(|news| *news == Attention::Back),
            Act::MarkHungUp => {
                self.is_marked_hung_up |= self.hung_up.is_none();
                self.hang_up(at, Ending::HungUp);
            }
            Act::UndoHungUp => self.go_on(),
            Act::Close => (self.closed, self.closed_by) = (Some(at), by.desk().map(Into::into)),
            Act::Reopen => self.closed = None,
        }
        self.unseen.take_if(|_| has_looked);
    }

    fn add_attempt(&mut self, trigger: Trigger, question: Option<Question>, asked: Timestamp) {
        let number = self.attempts.len() + 1;
        self.attempts.push(Attempt {
            number,
            asked,
            trigger,
            question,
            deferred: None,
            answered: None,
        });
    }

    fn answer(&mut self, number: usize, answer: Answer, at: Timestamp) {
        let Some(attempt) = self.attempts.get_mut(number.wrapping_sub(1)) else { return };
        // In a hall, an answer may be handed in after its number has been replaced.
        let is_void =
            attempt.question.as_ref().is_some_and(|it| self.setup.has_outranked(&it.msid));
        let answer = if is_void { Answer::withdrawn(Some(answer)) } else { answer };
        attempt.answered = Some((at, answer.clone()));
        if answer.labels.imei.is_some() {
            self.grouped.take();
        }
        self.labels.update(&answer.labels);
        self.drop_old_exchanges();
        if let Ok(fix) = answer.outcome {
            let received =
                self.dated(ReceivedFix::new(FixId::Attempt(number), fix, at), answer.clock_ahead);
            self.add_fix(received);
        }
    }

    fn add_fix(&mut self, received: ReceivedFix) {
        let place = self.fixes.partition_point(|other| other.time <= received.time);
        if !received.is_stated() {
            self.weighed = Weighed::default();
        }
        self.fixes.insert(place, received);
    }

    fn drop_old_exchanges(&mut self) {
        let old = self.attempts.len().saturating_sub(EXCHANGES_KEPT);
        let headline = self.chosen.or(self.weighed.recorded.map(|it| it.fix));
        for attempt in &mut self.attempts[..old] {
            if let Some((_, answer)) = &mut attempt.answered
                && headline != Some(FixId::Attempt(attempt.number))
            {
                (answer.exchanges, attempt.deferred) = (Arc::default(), None);
            }
        }
    }
}
