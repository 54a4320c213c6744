//! The desk on a clock that the test turns.

mod better_fix;
mod calls;
mod cells;
mod clocks;
mod fixes;
mod hall;
mod pushes;
mod reconfigure;
mod replaced_number;
mod same_call;
mod same_phone;
mod take_in;
mod timing;
mod triggered_reporting;
mod undo_hang_up;

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

pub use same_call::sighted;

use super::*;
use crate::call::{Cell, Ending, Network, Setup};
use crate::position::LatLon;
use crate::position::{
    Address, Cause, Failure, Fix, Occasion, Report, RequestKind, Shape, Subscriber,
};

pub const NUMBER: &str = "46701740605";
pub const TELIA: &str = "46705000111";
/// A cell database, with the stand-in "0".
pub const TELE2: &str = "467075620173281";
/// The code of cells that Telia and Tele2 share.
pub const SHARED: &str = "24005";

pub struct TestDesk {
    pub state: Desk,
    pub now: Timestamp,
    pub records: Vec<Record>,
}

pub fn site() -> Site {
    let network = |name: &str, prefix: &str, plmn: &str| Network {
        name: name.into(),
        plmn: [plmn, SHARED].map(|code| code.parse().unwrap()).into(),
        gt_prefixes: vec![prefix.parse().unwrap()],
        ..Network::default()
    };
    let tele2 = Network {
        stand_in: Some("0".into()),
        cell_based: true,
        ..network("Tele2", "46707", "24007")
    };
    Site { networks: vec![network("Telia", "467050", "24001"), tele2], ..Site::default() }
}

pub fn report(msid: &str, outcome: Result<Fix, Failure>) -> Report {
    let subscriber = Some(Subscriber { id: msid.into(), is_number: true });
    Report { subscriber, ..outcome.into() }
}

pub fn push(occasion: Occasion, report: Report) -> Push {
    let (report, exchange) =
        (Report { occasion: Some(occasion), ..report }, Exchange::pushed("test", String::new()));
    Push { report, call: None, id: None, network: None, ticket: None, simulated: false, exchange }
}

/// A VoLTE call through a cell with this code.
pub fn through_cell(plmn: &str) -> Setup {
    let [radio, area, id] = ["4G", "0001", "000a00b"].map(|it| Some(it.into()));
    Setup {
        a_number: ANumber::international(NUMBER).ok(),
        calling: Some(NUMBER.into()),
        cell: Some(Cell { plmn: plmn.parse().ok(), radio, area, id, ..Cell::default() }.into()),
        ..Setup::default()
    }
}

pub fn operator(desk: &str) -> Actor {
    Actor::Operator { desk: desk.into(), user: "kim".into() }
}

impl TestDesk {
    pub fn new() -> Self {
        Self::at(site())
    }

    pub fn at(site: Site) -> Self {
        let now = "2026-12-20T10:57:00Z".parse().unwrap();
        Self { state: Desk::new(Arc::new(site)), now, records: Vec::new() }
    }

    pub fn send_as(&mut self, by: &Actor, command: Command) -> Result<Option<CallId>, Refusal> {
        let outcome = self.state.handle(by, command, self.now)?;
        self.records.extend(outcome.records);
        Ok(outcome.call)
    }

    /// An act, or a call entered by hand, is that of desk 3.
    pub fn send(&mut self, command: Command) -> Option<CallId> {
        let by = match command {
            Command::Act(..) | Command::Arrive(Arrival { origin: Origin::Hand { .. }, .. }) => {
                operator("desk 3")
            }
            _ => Actor::Sender("test".into()),
        };
        self.send_as(&by, command).unwrap()
    }

    pub fn push(&mut self, occasion: Occasion, report: Report) -> CallId {
        self.send(Command::Push(push(occasion, report).into())).unwrap()
    }

    /// An empty number or GT is a missing one.
    pub fn ring(&mut self, number: &str, gt: &str) -> CallId {
        let a_number = ANumber::international(number).ok();
        let calling = a_number.as_ref().map(|_| number.into());
        self.arrive(Setup { a_number, calling, gt: gt.parse().ok(), ..Setup::default() })
    }

    pub fn arrive(&mut self, setup: Setup) -> CallId {
        self.send(Command::Arrive(Arrival::new(setup, Origin::Feed))).unwrap()
    }

    pub fn act(&mut self, call: CallId, act: Act) {
        self.send(Command::Act(call, act));
    }

    /// Lets time pass as a link would: waking only when the desk asks to be woken.
    pub fn wait(&mut self, seconds: i64) {
        let end = self.now + SignedDuration::from_secs(seconds);
        while let Some(due) = self.state.next_due(self.now).filter(|due| *due <= end) {
            self.now = due.max(self.now);
            self.records.extend(self.state.tick(self.now));
        }
        self.now = end;
    }

    pub fn call(&self, id: CallId) -> &Call {
        self.state.call(id).unwrap()
    }

    /// What was asked in an attempt.
    pub fn question(&self, id: CallId, attempt: usize) -> &Question {
        self.call(id).attempt(attempt).unwrap().question.as_ref().unwrap()
    }

    pub fn attention(&self, id: CallId) -> Option<Attention> {
        self.state.attention(self.call(id), "desk 3")
    }

    pub fn plan(&self, id: CallId) -> Plan {
        self.state.site().plan(self.call(id), self.now)
    }

    pub fn reply(&mut self, call: CallId, attempt: usize, reports: Vec<Report>) {
        self.send(Command::Reply { call, attempt, reply: Reply { reports, ..Reply::default() } });
    }

    /// Answers the latest request, first making one if none is open.
    pub fn answer(&mut self, call: CallId, outcome: Result<Fix, Failure>) {
        if !matches!(self.plan(call), Plan::Asking { .. }) {
            self.act(call, Act::Position(RequestKind::Current));
        }
        let last = self.call(call).attempts.last().unwrap().clone();
        self.reply(call, last.number, vec![report(&last.question.unwrap().msid, outcome)]);
    }

    /// A fix measured this many seconds ago.
    pub fn fix(&self, shape: Shape, age: i64) -> Fix {
        let time = Some(self.now - SignedDuration::from_secs(age));
        Fix { time, confidence: Some(80), ..Fix::from(shape) }
    }

    pub fn locate(&mut self, call: CallId, shape: Shape) {
        self.answer(call, Ok(self.fix(shape, 0)));
    }

    pub fn fail(&mut self, call: CallId, cause: Cause) {
        self.answer(call, Err(cause.into()));
    }
}
