//! Runs a desk on a clock: wakes it when it asks, and hands out its records.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};
use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::{Notify, broadcast, oneshot};
use tokio::time::timeout;

use crate::clock::Clock;
use crate::desk::{Actor, CallId, Command, Desk, Record, Refusal, Site};
use crate::sync::locked;

const LONGEST_SLEEP: Duration = Duration::from_secs(1);
/// A sink that has not stored an event in this time does not work.
const STORE_TIMEOUT: Duration = Duration::from_secs(5);
/// A hall's member decides by itself in less than this.
const DECISION_TIMEOUT: Duration = Duration::from_secs(10);
/// Whoever is further behind than this is told that everything may have changed.
const CHANGES_KEPT: usize = 4_096;

/// Is told every record, in order. Neither method may block.
pub trait RecordSink: Send + Sync {
    fn append(&self, records: &[Record]);

    /// Tells whether everything so far is safe, as soon as that is known.
    fn when_stored(&self, tell: oneshot::Sender<bool>) {
        tell.send(true).ok();
    }
}

impl<F: Fn(&Record) + Send + Sync> RecordSink for F {
    fn append(&self, records: &[Record]) {
        records.iter().for_each(self);
    }
}

/// The call that a command made or was about.
pub type Decision = Result<Option<CallId>, Refusal>;

/// Decides in an engine's place, and keeps its desk up to date. No method may block.
pub trait Decider: Send + Sync {
    /// Gives an id for the call that the command may begin. The decision comes later.
    fn hear(
        &self,
        by: &Actor,
        command: Command,
        tell: Option<oneshot::Sender<Decision>>,
    ) -> Option<CallId>;

    /// As [`RecordSink::when_stored`], for what it has heard.
    fn when_stored(&self, tell: oneshot::Sender<bool>);

    /// Whether another process asks the networks.
    fn is_standby(&self) -> bool;

    fn reconfigure(&self, site: Arc<Site>);
}

/// What to look at again on the desk.
#[derive(Debug, Clone, Copy)]
pub enum Changed {
    Call(CallId),
    Everything,
}

pub struct Receipt {
    pub call: Option<CallId>,
    pub is_stored: bool,
}

pub struct Engine {
    desk: Mutex<Desk>,
    /// Locked after the desk, if both are.
    state: Mutex<State>,
    sinks: Mutex<Vec<Arc<dyn RecordSink>>>,
    changes: broadcast::Sender<Changed>,
    replanned: Notify,
    decider: OnceLock<Arc<dyn Decider>>,
}

#[derive(Default)]
struct State {
    clock: Clock,
    wakes: Timestamp,
}

impl Engine {
    /// Nothing falls due until it is [run](Self::run).
    pub fn new(desk: Desk) -> Arc<Self> {
        Arc::new(Self {
            desk: Mutex::new(desk),
            state: Mutex::default(),
            sinks: Mutex::default(),
            changes: broadcast::Sender::new(CHANGES_KEPT),
            replanned: Notify::new(),
            decider: OnceLock::new(),
        })
    }

    /// Each is given the records in the order that they were added.
    pub fn add_sink(&self, sink: Arc<dyn RecordSink>) {
        locked(&self.sinks).push(sink);
    }

    pub async fn run(self: Arc<Self>) {
        loop {
            tokio::select! {
                () = tokio::time::sleep(self.tick()) => {}
                () = self.replanned.notified() => {}
            }
        }
    }

    /// Gives the time until the next.
    fn tick(&self) -> Duration {
        let (mut desk, mut state) = (self.desk(), locked(&self.state));
        let now = state.clock.now();
        self.publish(&desk.tick(now));
        state.wakes = desk.next_due(now).unwrap_or(Timestamp::MAX);
        state.clock.until(state.wakes, LONGEST_SLEEP)
    }

    pub fn desk(&self) -> MutexGuard<'_, Desk> {
        locked(&self.desk)
    }

    pub fn set_clock(&self, clock: Clock) {
        locked(&self.state).clock = clock;
        self.replanned.notify_one();
    }

    /// Never waits, so any thread may call it. A [`Decider`]'s refusal comes by another way.
    pub fn submit(&self, by: &Actor, command: Command) -> Decision {
        match self.decider.get() {
            Some(_) if matches!(command, Command::Arrive(_)) && self.desk().is_full() => {
                Err(Refusal::Full)
            }
            Some(decider) => Ok(decider.hear(by, command, None)),
            None => self.decide(by, command),
        }
    }

    /// Waits for the decision, and then until it is stored or known not to be.
    pub async fn submit_and_wait(&self, by: &Actor, command: Command) -> Result<Receipt, Refusal> {
        let mut answers = Vec::new();
        let mut ask = || {
            let (tell, told) = oneshot::channel();
            answers.push(told);
            tell
        };
        let call = match self.decider.get() {
            Some(decider) => {
                let (tell, told) = oneshot::channel();
                decider.hear(by, command, Some(tell));
                decider.when_stored(ask());
                let Ok(Ok(decision)) = timeout(DECISION_TIMEOUT, told).await else {
                    return Ok(Receipt { call: None, is_stored: false });
                };
                decision?
            }
            None => {
                let call = self.decide(by, command)?;
                locked(&self.sinks).iter().for_each(|sink| sink.when_stored(ask()));
                call
            }
        };
        let mut is_stored = true;
        for answer in answers {
            is_stored &= timeout(STORE_TIMEOUT, answer).await == Ok(Ok(true));
        }
        Ok(Receipt { call, is_stored })
    }

    fn decide(&self, by: &Actor, command: Command) -> Decision {
        let (mut desk, state) = (self.desk(), locked(&self.state));
        let now = state.clock.now();
        let outcome = desk.handle(by, command, now)?;
        // Still under the lock, so that sinks see the desk's own order.
        self.publish(&outcome.records);
        let due = outcome.call.and_then(|id| desk.next_due_of(desk.call(id)?, now));
        if due.is_some_and(|due| due < state.wakes) {
            self.replanned.notify_one();
        }
        Ok(outcome.call)
    }

    /// For good. Such an engine is never [run](Self::run).
    pub fn leave_decisions_to(&self, decider: Arc<dyn Decider>) {
        self.decider.set(decider).ok();
    }

    pub fn decides(&self) -> bool {
        self.decider.get().is_none()
    }

    pub fn is_standby(&self) -> bool {
        self.decider.get().is_some_and(|decider| decider.is_standby())
    }

    /// Asks again whatever an earlier engine had asked and not had answered.
    pub fn resume(&self) {
        let (mut desk, state) = (self.desk(), locked(&self.state));
        self.publish(&desk.resume(state.clock.now()));
        self.changes.send(Changed::Everything).ok();
        self.replanned.notify_one();
    }

    pub fn reconfigure(&self, site: Arc<Site>) {
        if let Some(decider) = self.decider.get() {
            return decider.reconfigure(site);
        }
        let (mut desk, state) = (self.desk(), locked(&self.state));
        self.publish(&desk.reconfigure(site, state.clock.now()));
        self.replanned.notify_one();
    }

    pub fn publish(&self, records: &[Record]) {
        if !records.is_empty() {
            locked(&self.sinks).iter().for_each(|sink| sink.append(records));
            records.iter().for_each(|record| self.announce(record));
        }
    }

    /// For a record that was decided elsewhere. It goes to no sink.
    pub fn apply(&self, record: &Record) {
        self.desk().apply(record);
        self.announce(record);
    }

    pub fn replace_desk(&self, desk: &Desk) {
        self.desk().clone_from(desk);
        self.changes.send(Changed::Everything).ok();
    }

    pub fn forget(&self, erased: &HashSet<CallId>) {
        self.desk().forget(erased);
        self.changes.send(Changed::Everything).ok();
    }

    /// Nothing ever waits for whoever follows these.
    pub fn changes(&self) -> broadcast::Receiver<Changed> {
        self.changes.subscribe()
    }

    fn announce(&self, record: &Record) {
        record.event.call().map(|call| self.changes.send(Changed::Call(call)));
    }
}
