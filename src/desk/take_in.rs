//! Deciding on what was heard elsewhere, and perhaps long ago.

use jiff::Timestamp;

use super::{
    Act, Arrival, Attempt, Call, CallId, Command, Desk, Event, Heard, Outcome, Refusal, Request,
};
use crate::position::{Fix, FixId, Labels, Source};

impl Desk {
    /// As [`Self::handle`], at the time that the input was heard and at most once. Nothing falls
    /// due, since the next input may be the answer that makes a request needless.
    pub fn take_in(&mut self, heard: &Heard, now: Timestamp) -> Result<Outcome, Refusal> {
        if let Some(call) = self.call_that_had(heard) {
            return Ok(Outcome { call: Some(call.id), records: Vec::new() });
        }
        let Heard { stamp, at, by, command, .. } = heard;
        let named = command.call().and_then(|id| self.call(id));
        let (call, events) = match (named, command.clone(), &heard.request) {
            (Some(call), Command::Relay { answer, .. }, _) if call.has_had(&answer.outcome) => {
                (Some(call.id), Vec::new())
            }
            (Some(call), command, Some(request)) => {
                (Some(call.id), self.answering_request(call, command, request, *at))
            }
            (Some(call), Command::Act(id, Act::ChooseFix(Some(fix))), _)
                if !heard.fixes.is_empty() =>
            {
                (Some(id), call.choosing(fix, heard)?)
            }
            (Some(call), Command::Act(id, Act::HandOver { text, fix, best }), _) => {
                let [fix, best] = [fix, best].map(|it| call.own_name_for(it?, heard));
                self.decide_for_call(by, Command::Act(id, Act::HandOver { text, fix, best }), *at)?
            }
            (_, Command::Arrive(arrival), _)
                if let Some(report) = self.claimed_by(&arrival, heard) =>
            {
                (Some(report.id), vec![self.claiming(report, arrival, *at)])
            }
            // The desk had the call then, whoever seems to have it now.
            (Some(call), Command::Act(id, act @ (Act::Close | Act::MarkHungUp)), _)
                if heard.is_retold && call.unseen_better_fix().is_none() =>
            {
                (Some(id), vec![Event::Acted { call: id, act }])
            }
            (Some(call), Command::Act(id, act @ Act::UndoHungUp), _)
                if heard.is_retold && call.is_marked_hung_up =>
            {
                (Some(id), vec![Event::Acted { call: id, act }])
            }
            (_, command, _) => self.decide_for_call(by, command, *at)?,
        };
        let records =
            self.conclude(call, now, |desk| desk.commit_stamped(by, events, *at, Some(*stamp)));
        Ok(Outcome { call, records })
    }

    /// The call that a command is about, as far as this desk can tell.
    pub fn call_for(&self, heard: &Heard) -> Option<&Call> {
        let call: CallId = match &heard.command {
            Command::Push(_) => {
                self.decide_for_call(&heard.by, heard.command.clone(), heard.at).ok()?.0?
            }
            command => command.call()?,
        };
        self.call(call)
    }

    fn call_that_had(&self, heard: &Heard) -> Option<&Call> {
        let has_had = |call: &&Call| call.stamps.contains(&heard.stamp) || call.is_retold_by(heard);
        match heard.command.call() {
            Some(id) => self.call(id).filter(has_had),
            None => self.latest_calls().find(has_had),
        }
    }

    /// The report that a call has claimed once. It does so again, whatever has been done with it.
    fn claimed_by(&self, arrival: &Arrival, heard: &Heard) -> Option<&Call> {
        let report = self.call(arrival.id.filter(|_| heard.is_retold)?)?;
        let is_claim = report.is_report_of(&arrival.setup, &Labels::from(&arrival.setup));
        Some(report).filter(|_| is_claim && self.original_of(arrival, heard.at).is_none())
    }

    /// A request that this desk does not have open was made elsewhere, and is recorded first.
    fn answering_request(
        &self,
        call: &Call,
        reply: Command,
        Request { question, trigger }: &Request,
        at: Timestamp,
    ) -> Vec<Event> {
        let number = if let Command::Reply { attempt, .. } = reply { attempt } else { 0 };
        let open = call
            .attempt(number)
            .filter(|it| it.answered.is_none() && it.question.as_ref() == Some(question));
        let elsewhere = Attempt {
            number: call.attempts.len() + 1,
            asked: at,
            trigger: *trigger,
            question: Some(question.clone()),
            deferred: None,
            answered: None,
        };
        let attempt = open.unwrap_or(&elsewhere);
        let asked = open.is_none().then(|| Event::Asked {
            call: call.id,
            attempt: attempt.number,
            trigger: *trigger,
            question: question.clone(),
        });
        let answered = match reply {
            Command::Reply { reply, .. } => self.answering(call, attempt, reply),
            Command::Relay { answer, .. } => {
                Some(Event::Answered { call: call.id, attempt: attempt.number, answer })
            }
            _ => None,
        };
        asked.into_iter().chain(answered).collect()
    }
}

impl Call {
    /// The first release kept a call's id when it sent the call again, and nothing else.
    fn is_retold_by(&self, heard: &Heard) -> bool {
        matches!(&heard.command, Command::Arrive(arrival) if heard.is_retold
            && arrival.id == Some(self.id)
            && arrival.origin == self.origin
            && arrival.setup.calling == self.setup.calling)
    }

    /// A crossing that was worked out elsewhere comes along with the choice of it.
    fn choosing(&self, theirs: FixId, heard: &Heard) -> Result<Vec<Event>, Refusal> {
        let chosen = |fix| Event::Acted { call: self.id, act: Act::ChooseFix(Some(fix)) };
        match (self.own_name_for(theirs, heard), heard.fixes.first()) {
            (Some(ours), _) => Ok(vec![chosen(ours)]),
            (None, Some((FixId::Crossing(_), fix))) => Ok(vec![
                Event::Crossed { call: self.id, fix: fix.clone(), arcs: Vec::new() },
                chosen(FixId::Crossing(self.fixes_from(Source::Crossing).count() + 1)),
            ]),
            (None, _) => Err(Refusal::NoSuchFix),
        }
    }

    /// A desk of the first release sends only the number.
    fn own_name_for(&self, theirs: FixId, heard: &Heard) -> Option<FixId> {
        let Some((_, fix)) = heard.fixes.iter().find(|(id, _)| *id == theirs) else {
            return Some(theirs);
        };
        let alike = self.fixes.iter().filter(|ours| is_same_fix(&ours.fix, fix));
        alike.map(|ours| ours.id).max_by_key(|ours| *ours == theirs)
    }
}

/// The caller's word is dated by whoever records it.
fn is_same_fix(ours: &Fix, theirs: &Fix) -> bool {
    ours.source == theirs.source
        && ours.shape == theirs.shape
        && (ours.time == theirs.time || ours.source == Source::Caller)
}
