//! Turns commands and the passing of time into events.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::{Act, Call, CallId, Desk, Event, Exchange, Line, LinkNews, Obstacle, Origin, Plan};
use super::{Record, Trigger, verdict};
use crate::call::{ANumber, Ending, Flaw, Setup, route};
use crate::position::Report;
use crate::text;

pub const MAX_NOTE_CHARS: usize = 500;
const MAX_OPEN_CALLS: usize = 10_000;
/// A held-down key sends at most one unanswered request in this time.
const KEY_REPEAT: SignedDuration = SignedDuration::from_secs(1);

#[derive(Debug, Clone, PartialEq)]
pub enum Command {
    /// Without a `network`, the GT picks one.
    Arrive {
        setup: Setup,
        origin: Origin,
        network: Option<String>,
    },
    /// Fills the gaps in a call's setup. `network` is used if the GT picks none.
    Amend {
        call: CallId,
        setup: Setup,
        network: Option<String>,
    },
    Line(CallId, Line),
    HangUp(CallId, Ending),
    Act {
        call: CallId,
        by: String,
        act: Act,
    },
    Reply {
        call: CallId,
        attempt: usize,
        reply: Reply,
    },
    Link(LinkNews),
}

/// What came of asking a network, about whichever phones. A fault is a report with no phone.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Reply {
    pub reports: Vec<Report>,
    pub simulated: bool,
    pub from_standby: bool,
    pub exchanges: Vec<Exchange>,
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("there is no such call")]
    NoSuchCall,
    #[error("{MAX_OPEN_CALLS} calls are open, which is the limit; close some")]
    Full,
    #[error(transparent)]
    Blocked(#[from] Obstacle),
}

impl Desk {
    /// Decides on a command and applies what follows from it, requests that fall due included.
    pub fn handle(&mut self, command: Command, now: Timestamp) -> Result<Vec<Record>, Refusal> {
        let events = self.decide(command, now)?;
        let mut records = self.commit(events, now);
        let touched = records.first().and_then(|record| self.open.get(&record.event.call()?));
        let due = touched.map(|call| self.due(call, now)).into_iter().flatten().collect();
        records.extend(self.commit(due, now));
        Ok(records)
    }

    /// Does whatever has fallen due.
    pub fn tick(&mut self, now: Timestamp) -> Vec<Record> {
        let due = self.open_calls().filter_map(|call| self.due(call, now));
        self.commit(due.collect(), now)
    }

    fn due(&self, call: &Call, now: Timestamp) -> Option<Event> {
        if self.site.policy.given_up(call).is_some_and(|at| at <= now) {
            return Some(Event::HungUp { call: call.id, ending: Ending::Unseen });
        }
        match self.site.plan(call, now) {
            Plan::Due { at, trigger } if at <= now => self.asking(call, trigger).ok(),
            _ => None,
        }
    }

    /// When [`Self::tick`] next has something to do.
    pub fn next_due(&self, now: Timestamp) -> Option<Timestamp> {
        let times = self.open_calls().filter_map(|call| match self.site.plan(call, now) {
            Plan::Due { at, .. } => Some(at),
            _ => None,
        });
        times.chain(self.open_calls().filter_map(|call| self.site.policy.given_up(call))).min()
    }

    fn commit(&mut self, events: Vec<Event>, at: Timestamp) -> Vec<Record> {
        let records: Vec<Record> = events.into_iter().map(|event| Record { at, event }).collect();
        records.iter().for_each(|record| self.apply(record));
        records
    }

    fn decide(&self, command: Command, now: Timestamp) -> Result<Vec<Event>, Refusal> {
        let find = |id| self.call(id).ok_or(Refusal::NoSuchCall);
        Ok(match command {
            Command::Arrive { .. } if self.open.len() >= MAX_OPEN_CALLS => {
                return Err(Refusal::Full);
            }
            Command::Arrive { setup, origin, network } => {
                let routed = || Some(route(&self.site.networks, setup.gt.as_ref()?)?.name.clone());
                let network = network.or_else(routed);
                let setup = Arc::new(self.without_stand_in(setup));
                vec![Event::Arrived { call: self.last_id.after(now), setup, origin, network }]
            }
            Command::Amend { call, setup, network } => {
                self.amending(find(call)?, setup, network).into_iter().collect()
            }
            Command::Line(call, line) => {
                let known = find(call)?;
                let is_news =
                    known.line.is_none_or(|(it, _)| it != line) || known.hung_up.is_some();
                is_news.then_some(Event::Progressed { call, line }).into_iter().collect()
            }
            Command::HangUp(call, _)
                if find(call)?.ending.as_ref().is_some_and(|it| *it != Ending::Unseen) =>
            {
                vec![]
            }
            Command::HangUp(call, ending) => vec![Event::HungUp { call, ending }],
            Command::Act { call, by, act } => self.acting(find(call)?, by, act, now)?,
            Command::Reply { call, attempt, reply } => {
                let asked = find(call)?;
                let open = asked.attempt(attempt).filter(|attempt| attempt.answered.is_none());
                let answer =
                    open.map(|open| verdict::judge(&self.site, asked, &open.question, reply));
                answer.map(|answer| Event::Answered { call, attempt, answer }).into_iter().collect()
            }
            Command::Link(news) if self.health.knows(&news) => vec![],
            Command::Link(news) => vec![Event::Link { news }],
        })
    }

    fn acting(
        &self,
        call: &Call,
        by: String,
        act: Act,
        now: Timestamp,
    ) -> Result<Vec<Event>, Refusal> {
        let just_asked = call.attempts.last().is_some_and(|last| {
            let is_open = last.trigger == Trigger::Operator && last.answered.is_none();
            is_open && now.duration_since(last.asked).abs() < KEY_REPEAT
        });
        let (act, request) = match act {
            Act::Position if just_asked => return Ok(vec![]),
            Act::Position => (act, Some(self.asking(call, Trigger::Operator)?)),
            Act::ChooseFix(Some(attempt)) if call.sighting(attempt).is_none() => return Ok(vec![]),
            Act::Note(note) => (Act::Note(text::excerpt(&note, MAX_NOTE_CHARS)), None),
            act => (act, None),
        };
        Ok([Event::Acted { call: call.id, by, act }].into_iter().chain(request).collect())
    }

    /// A GT that comes late picks the network, unless the operator has.
    fn amending(&self, call: &Call, later: Setup, fallback: Option<String>) -> Option<Event> {
        let mut setup = Setup::clone(&call.setup);
        setup.fill_in(self.without_stand_in(later));
        let routed = setup
            .gt
            .as_ref()
            .and_then(|gt| route(&self.site.networks, gt))
            .map(|network| network.name.clone());
        let network =
            routed.filter(|_| !call.is_network_chosen).or(call.network.clone()).or(fallback);
        (setup != *call.setup).then(|| Event::Amended {
            call: call.id,
            setup: setup.into(),
            network,
        })
    }

    fn asking(&self, call: &Call, trigger: Trigger) -> Result<Event, Obstacle> {
        let question = self.site.question(call)?;
        Ok(Event::Asked { call: call.id, attempt: call.attempts.len() + 1, trigger, question })
    }

    /// A switch may send the stand-in as the calling number. It is shared by every phone without
    /// a SIM, so it must not pass for one caller (safety rule 4).
    fn without_stand_in(&self, mut setup: Setup) -> Setup {
        let mut stand_ins = self.site.networks.iter().filter_map(|n| n.stand_in.as_deref());
        let is_stand_in = |number: &mut ANumber| {
            stand_ins.any(|stand_in| number.is_written(stand_in, self.site.home) == Some(true))
        };
        if let Some(number) = setup.a_number.take_if(is_stand_in) {
            let why = "it is the stand-in for a missing number".into();
            setup.flaws.push(Flaw::BadNumber { sent: number.digits().into(), why });
        }
        setup
    }
}
