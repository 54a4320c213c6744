//! Runs a desk on a clock: wakes it when it asks, and hands out its records.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::{Notify, mpsc, oneshot};
use tokio::time::timeout;

use crate::clock::Clock;
use crate::desk::{Actor, CallId, Command, Desk, Record, Refusal};
use crate::sync::locked;

const LONGEST_SLEEP: Duration = Duration::from_secs(1);
/// A sink that has not stored an event in this time does not work.
const STORE_TIMEOUT: Duration = Duration::from_secs(5);
/// Long enough for a standby to take over.
const FORWARD_TIMEOUT: Duration = Duration::from_secs(10);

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

/// A command on its way to whoever decides.
pub struct Forwarded {
    pub by: Actor,
    pub command: Command,
    pub decision: oneshot::Sender<Decision>,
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
    replanned: Notify,
}

#[derive(Default)]
struct State {
    clock: Clock,
    /// Where commands go while another engine decides.
    forward: Option<mpsc::UnboundedSender<Forwarded>>,
    wakes: Timestamp,
}

impl Engine {
    /// Nothing falls due until it is [run](Self::run).
    pub fn new(desk: Desk) -> Arc<Self> {
        Arc::new(Self {
            desk: Mutex::new(desk),
            state: Mutex::default(),
            sinks: Mutex::default(),
            replanned: Notify::new(),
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
        if state.forward.is_some() {
            return LONGEST_SLEEP;
        }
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

    /// Never waits, so any thread may call it. While another engine decides, there is no answer.
    pub fn submit(&self, by: &Actor, command: Command) -> Decision {
        self.dispatch(by, command).try_recv().unwrap_or(Ok(None))
    }

    /// Waits for the answer, and then until the events are stored or known not to be.
    pub async fn submit_and_wait(&self, by: &Actor, command: Command) -> Result<Receipt, Refusal> {
        let Ok(Ok(decision)) = timeout(FORWARD_TIMEOUT, self.dispatch(by, command)).await else {
            return Ok(Receipt { call: None, is_stored: false });
        };
        let call = decision?;
        let answers: Vec<_> = locked(&self.sinks)
            .iter()
            .map(|sink| {
                let (tell, told) = oneshot::channel();
                sink.when_stored(tell);
                timeout(STORE_TIMEOUT, told)
            })
            .collect();
        let mut is_stored = true;
        for answer in answers {
            is_stored &= answer.await == Ok(Ok(true));
        }
        Ok(Receipt { call, is_stored })
    }

    pub fn dispatch(&self, by: &Actor, command: Command) -> oneshot::Receiver<Decision> {
        let (decision, told) = oneshot::channel();
        let (mut desk, state) = (self.desk(), locked(&self.state));
        match (&state.forward, command) {
            // Whoever decides has links, and requests, of its own.
            (Some(_), Command::Link(_) | Command::Reply { .. } | Command::Watched(..)) => {
                drop(decision.send(Ok(None)))
            }
            (Some(forward), command) => {
                drop(forward.send(Forwarded { by: by.clone(), command, decision }))
            }
            (None, command) => {
                let now = state.clock.now();
                let outcome = desk.handle(by, command, now).map(|outcome| {
                    // Still under the lock, so that sinks see the desk's own order.
                    self.publish(&outcome.records);
                    let due = outcome.call.and_then(|id| desk.next_due_of(desk.call(id)?, now));
                    if due.is_some_and(|due| due < state.wakes) {
                        self.replanned.notify_one();
                    }
                    outcome.call
                });
                decision.send(outcome).ok();
            }
        }
        told
    }

    /// Leaves decisions to another engine, or with `None` takes them over.
    pub fn follow(&self, forward: Option<mpsc::UnboundedSender<Forwarded>>) {
        locked(&self.state).forward = forward;
        self.replanned.notify_one();
    }

    pub fn is_following(&self) -> bool {
        locked(&self.state).forward.is_some()
    }

    /// Asks again whatever an earlier engine had asked and not had answered.
    pub fn resume(&self) {
        let (mut desk, state) = (self.desk(), locked(&self.state));
        self.publish(&desk.resume(state.clock.now()));
        self.replanned.notify_one();
    }

    fn publish(&self, records: &[Record]) {
        if !records.is_empty() {
            locked(&self.sinks).iter().for_each(|sink| sink.append(records));
        }
    }
}
