//! Turns commands and the passing of time into events.

use jiff::{SignedDuration, Timestamp};

use super::call::Note;
use super::{
    Act, Actor, Call, CallId, Command, Desk, Event, MAX_NOTE_CHARS, Obstacle, Outcome, Plan,
};
use super::{Progress, Record, Refusal, Step, Trigger, WatchStep};
use crate::call::Ending;
use crate::position::{Cause, RequestKind};
use crate::text;

/// A held-down key sends at most one unanswered request in this time.
const KEY_REPEAT: SignedDuration = SignedDuration::from_secs(1);
/// A note that comes again within this time was only sent again.
const SAME_NOTE: SignedDuration = SignedDuration::from_secs(30);

impl Desk {
    /// Decides on a command and applies what follows from it, requests that fall due included.
    pub fn handle(
        &mut self,
        by: &Actor,
        command: Command,
        now: Timestamp,
    ) -> Result<Outcome, Refusal> {
        let (call, events) = self.decide_for_call(by, command, now)?;
        let mut records = self.conclude(call, now, |desk| desk.commit(by, events, now));
        records.extend(call.map(|id| self.tick_call(id, now)).unwrap_or_default());
        Ok(Outcome { call, records })
    }

    /// Also gives the call that the command is about.
    pub(super) fn decide_for_call(
        &self,
        by: &Actor,
        command: Command,
        at: Timestamp,
    ) -> Result<(Option<CallId>, Vec<Event>), Refusal> {
        if let Command::Arrive(arrival) = &command
            && let Some(call) = self.original_of(arrival, at)
        {
            // The copy may be more whole.
            let more = self.amending(call, arrival.setup.clone(), arrival.network.clone(), at);
            return Ok((Some(call.id), Vec::from_iter(more)));
        }
        let events = self.decide(by, command, at)?;
        Ok((events.first().and_then(Event::call), events))
    }

    /// Commits what has been decided about a call, and adds what follows from that.
    pub(super) fn conclude(
        &mut self,
        call: Option<CallId>,
        now: Timestamp,
        commit: impl FnOnce(&mut Self) -> Vec<Record>,
    ) -> Vec<Record> {
        let Some(id) = call else { return commit(self) };
        let before = self.call(id).and_then(|call| Some(call.best()?.id));
        let mut records = self.notice_time_of(id, now);
        records.extend(commit(self));
        records.extend(self.follow_up(id, &records, before, now));
        records
    }

    /// Does whatever has fallen due for one call.
    pub fn tick_call(&mut self, id: CallId, now: Timestamp) -> Vec<Record> {
        let mut records = self.notice_time_of(id, now);
        let due = self.call(id).map(|call| self.due(call, now));
        records.extend(self.commit(&Actor::Pejl, due.unwrap_or_default(), now));
        records
    }

    /// Does whatever has fallen due.
    pub fn tick(&mut self, now: Timestamp) -> Vec<Record> {
        let steps = self.notice_time(now);
        let due = self.open_calls().flat_map(|call| self.due(call, now));
        [steps, self.commit(&Actor::Pejl, due.collect(), now)].into_iter().flatten().collect()
    }

    /// Writes off the requests that were out when an earlier desk stopped, so that they are made
    /// again.
    pub fn resume(&mut self, now: Timestamp) -> Vec<Record> {
        let steps = self.notice_time(now);
        let lost = self.open_calls().flat_map(|call| self.interrupted(call));
        [steps, self.commit(&Actor::Pejl, lost.collect(), now)].into_iter().flatten().collect()
    }

    fn interrupted(&self, call: &Call) -> Vec<Event> {
        let out = call.attempts.iter().filter(|it| it.answered.is_none() && it.deferred.is_none());
        let failed = out.filter_map(|attempt| self.failing(call, attempt, Cause::Interrupted));
        let step =
            WatchStep::Started { outcome: Err(Cause::Interrupted.into()), exchanges: vec![] };
        let started = call.watching.is_starting().then_some(Event::Watched { call: call.id, step });
        failed.chain(started).collect()
    }

    fn due(&self, call: &Call, now: Timestamp) -> Vec<Event> {
        if self.is_passive {
            return Vec::new();
        }
        let policy = &self.site.policy;
        let has_come = |time: Option<Timestamp>| time.is_some_and(|at| at <= now);
        let overdue = call.attempts.iter().find(|attempt| has_come(policy.deferral_ends(attempt)));
        let event = if has_come(policy.given_up(call)) {
            Some(Event::HungUp { call: call.id, ending: Ending::Unseen, round: None })
        } else if has_come(policy.closing(call)) {
            Some(Event::Acted { call: call.id, act: Act::Close })
        } else if let Some(attempt) = overdue {
            self.failing(
                call,
                attempt,
                Cause::Timeout { seconds: policy.timeout.as_secs().unsigned_abs() },
            )
        } else {
            match self.site.plan(call, now) {
                Plan::Due { at, trigger } if at <= now => {
                    self.asking(call, trigger, RequestKind::Current).ok()
                }
                _ => None,
            }
        };
        let step =
            self.site.watch_step(call, now).map(|step| Event::Watched { call: call.id, step });
        event.into_iter().chain(step).collect()
    }

    /// When [`Self::tick`] next has something to do.
    pub fn next_due(&self, now: Timestamp) -> Option<Timestamp> {
        self.open_calls().filter_map(|call| self.next_due_of(call, now)).min()
    }

    pub fn next_due_of(&self, call: &Call, now: Timestamp) -> Option<Timestamp> {
        let policy = &self.site.policy;
        let planned = match self.site.plan(call, now) {
            Plan::Due { at, .. } | Plan::Followed { until: at } => Some(at),
            _ => None,
        };
        let deferrals = call.attempts.iter().map(|attempt| policy.deferral_ends(attempt));
        let times =
            [planned, policy.given_up(call), policy.closing(call), self.site.watch_ends(call)];
        times.into_iter().chain(deferrals).flatten().min()
    }

    fn decide(&self, by: &Actor, command: Command, now: Timestamp) -> Result<Vec<Event>, Refusal> {
        let find = |id| self.call(id).ok_or(Refusal::NoSuchCall);
        Ok(match command {
            Command::Arrive(arrival) => self.arriving(arrival, now)?,
            Command::Amend { call, setup, network } => {
                self.amending(find(call)?, setup, network, now).into_iter().collect()
            }
            Command::Line(call, line) => {
                Vec::from_iter(find(call)?.stepping(Step::Line(line), None))
            }
            Command::HangUp(call, ending) => {
                Vec::from_iter(find(call)?.stepping(Step::Ended(ending), None))
            }
            Command::Signal(call, progress) => Vec::from_iter(find(call)?.progressing(progress)),
            Command::Act(call, act) => self.acting(find(call)?, by, act, now)?,
            Command::Reply { call, attempt, reply } => {
                let asked = find(call)?;
                asked
                    .attempt(attempt)
                    .and_then(|open| self.answering(asked, open, reply))
                    .into_iter()
                    .collect()
            }
            Command::Push(push) => self.pushing(by, *push, now)?,
            Command::Watched(call, step) => vec![Event::Watched { call: find(call)?.id, step }],
            Command::Relay { call, answer, .. } if find(call)?.has_had(&answer.outcome) => vec![],
            Command::Relay { call, question, answer } => {
                let attempt = find(call)?.attempts.len() + 1;
                vec![
                    Event::Asked { call, attempt, trigger: Trigger::Operator, question },
                    Event::Answered { call, attempt, answer },
                ]
            }
            Command::Link(news) if self.health.knows(&news) => vec![],
            Command::Link(news) => vec![Event::Link { news }],
        })
    }

    fn acting(
        &self,
        call: &Call,
        by: &Actor,
        act: Act,
        now: Timestamp,
    ) -> Result<Vec<Event>, Refusal> {
        let just_asked = call.attempts.last().is_some_and(|last| {
            let is_open = last.trigger == Trigger::Operator && last.answered.is_none();
            is_open && now.duration_since(last.asked).abs() < KEY_REPEAT
        });
        // Any desk may help with a call. Only the one that has it may decide its fate.
        let holder = self.other_holder(call, by.desk());
        if let (
            Some(holder),
            Act::Take
            | Act::Give(_)
            | Act::SeeHangUp
            | Act::SeeReturn
            | Act::MarkHungUp
            | Act::UndoHungUp
            | Act::Close,
        ) = (holder, &act)
        {
            return Err(Refusal::Taken(holder.into()));
        }
        let (act, request) = match act {
            Act::Position(_) if just_asked => return Ok(vec![]),
            Act::Position(request_kind) => {
                (act, Some(self.asking(call, Trigger::Operator, request_kind)?))
            }
            Act::ChooseFix(Some(fix)) if call.fix(fix).is_none() => return Ok(vec![]),
            Act::StatePlace { at, name, along } => {
                let stands = call.headline().is_some_and(|it| it.is_stated() && it.point == at);
                if stands || !along.iter().flatten().chain([&at]).all(|it| it.is_on_earth()) {
                    return Ok(vec![]);
                }
                let name = name.map(|name| text::excerpt(&name, MAX_NOTE_CHARS));
                (Act::StatePlace { at, name, along }, None)
            }
            // The key may have been pressed in the very moment that the alert was raised.
            Act::Close if call.unseen_better_fix().is_some() => return Err(Refusal::BetterFix),
            Act::UndoHungUp if call.hung_up.is_none() => return Ok(vec![]),
            Act::UndoHungUp if let Err(why) = self.site.may_undo_hang_up(call, now) => {
                return Err(why);
            }
            Act::Give(desk) if !self.health.desks().contains(&desk) => {
                return Err(Refusal::NoSuchDesk(desk));
            }
            Act::Note(note) => {
                let note = text::excerpt(&note, MAX_NOTE_CHARS);
                let is_the_same = |last: &Note| {
                    last.text == note
                        && Some(last.by.as_str()) == by.desk()
                        && now.duration_since(last.at) < SAME_NOTE
                };
                if call.notes.iter().any(is_the_same) {
                    return Ok(vec![]);
                }
                (Act::Note(note), None)
            }
            Act::Reason(reason) => (Act::Reason(text::excerpt(&reason, MAX_NOTE_CHARS)), None),
            act => (act, None),
        };
        Ok([Event::Acted { call: call.id, act }].into_iter().chain(request).collect())
    }

    pub(super) fn asking(
        &self,
        call: &Call,
        trigger: Trigger,
        request_kind: RequestKind,
    ) -> Result<Event, Obstacle> {
        let question = self.site.question(call, request_kind)?;
        Ok(Event::Asked { call: call.id, attempt: call.attempts.len() + 1, trigger, question })
    }
}

impl Call {
    fn progressing(&self, progress: Progress) -> Option<Event> {
        let is_passed = progress.stage().is_some_and(|stage| Some(stage) <= self.stage);
        self.stepping(progress.step, Some(progress.round)).filter(|_| !is_passed)
    }

    fn stepping(&self, step: Step, round: Option<u32>) -> Option<Event> {
        let call = self.id;
        match step {
            Step::Line(line) => {
                let is_news = self.line.is_none_or(|(it, _)| it != line) || self.hung_up.is_some();
                is_news.then_some(Event::Progressed { call, line, round })
            }
            Step::Ended(ending) => {
                // A release is recorded after an operator's mark too, which then cannot be undone.
                let is_news = match ending {
                    Ending::Unseen => self.ending.is_none(),
                    _ => !self.is_released(),
                };
                is_news.then_some(Event::HungUp { call, ending, round })
            }
        }
    }
}
