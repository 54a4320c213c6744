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
/// A keeper that has not kept an event in this time does not work.
const KEEPING: Duration = Duration::from_secs(5);
/// Long enough for a standby to take over.
const FORWARDING: Duration = Duration::from_secs(10);

/// Is told every record, in order. Neither method may block.
pub trait Keeper: Send + Sync {
    fn keep(&self, records: &[Record]);

    /// Tells whether everything so far is safe, as soon as that is known.
    fn when_kept(&self, tell: oneshot::Sender<bool>) {
        tell.send(true).ok();
    }
}

impl<F: Fn(&Record) + Send + Sync> Keeper for F {
    fn keep(&self, records: &[Record]) {
        records.iter().for_each(self);
    }
}

/// The call that a command made or was about.
pub type Verdict = Result<Option<CallId>, Refusal>;

/// A command on its way to whoever decides.
pub struct Order {
    pub by: Actor,
    pub command: Command,
    pub verdict: oneshot::Sender<Verdict>,
}

pub struct Receipt {
    pub call: Option<CallId>,
    pub is_kept: bool,
}

pub struct Engine {
    desk: Mutex<Desk>,
    /// Locked after the desk, if both are.
    seat: Mutex<Seat>,
    keepers: Mutex<Vec<Arc<dyn Keeper>>>,
    replanned: Notify,
}

#[derive(Default)]
struct Seat {
    clock: Clock,
    /// Where commands go while another engine decides.
    forward: Option<mpsc::UnboundedSender<Order>>,
    wakes: Timestamp,
}

impl Engine {
    /// Nothing falls due until it is [run](Self::run).
    pub fn new(desk: Desk) -> Arc<Self> {
        Arc::new(Self {
            desk: Mutex::new(desk),
            seat: Mutex::default(),
            keepers: Mutex::default(),
            replanned: Notify::new(),
        })
    }

    /// Each is given the records in the order that they were added.
    pub fn add_keeper(&self, keeper: Arc<dyn Keeper>) {
        locked(&self.keepers).push(keeper);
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
        let (mut desk, mut seat) = (self.desk(), locked(&self.seat));
        if seat.forward.is_some() {
            return LONGEST_SLEEP;
        }
        let now = seat.clock.now();
        self.carry_out(&desk.tick(now));
        seat.wakes = desk.next_due(now).unwrap_or(Timestamp::MAX);
        seat.clock.until(seat.wakes, LONGEST_SLEEP)
    }

    pub fn desk(&self) -> MutexGuard<'_, Desk> {
        locked(&self.desk)
    }

    pub fn set_clock(&self, clock: Clock) {
        locked(&self.seat).clock = clock;
        self.replanned.notify_one();
    }

    /// Never waits, so any thread may call it. While another engine decides, there is no verdict.
    pub fn submit(&self, by: &Actor, command: Command) -> Verdict {
        self.hand_in(by, command).try_recv().unwrap_or(Ok(None))
    }

    /// Waits for the verdict, and then until the events are stored or known not to be.
    pub async fn order(&self, by: &Actor, command: Command) -> Result<Receipt, Refusal> {
        let Ok(Ok(verdict)) = timeout(FORWARDING, self.hand_in(by, command)).await else {
            return Ok(Receipt { call: None, is_kept: false });
        };
        let call = verdict?;
        let answers: Vec<_> = locked(&self.keepers)
            .iter()
            .map(|keeper| {
                let (tell, told) = oneshot::channel();
                keeper.when_kept(tell);
                timeout(KEEPING, told)
            })
            .collect();
        let mut is_kept = true;
        for answer in answers {
            is_kept &= answer.await == Ok(Ok(true));
        }
        Ok(Receipt { call, is_kept })
    }

    pub fn hand_in(&self, by: &Actor, command: Command) -> oneshot::Receiver<Verdict> {
        let (verdict, told) = oneshot::channel();
        let (mut desk, seat) = (self.desk(), locked(&self.seat));
        match (&seat.forward, command) {
            // Whoever decides has links, and requests, of its own.
            (Some(_), Command::Link(_) | Command::Reply { .. } | Command::Watched(..)) => {
                drop(verdict.send(Ok(None)))
            }
            (Some(forward), command) => {
                drop(forward.send(Order { by: by.clone(), command, verdict }))
            }
            (None, command) => {
                let now = seat.clock.now();
                let outcome = desk.handle(by, command, now).map(|outcome| {
                    // Still under the lock, so that keepers see the desk's own order.
                    self.carry_out(&outcome.records);
                    let due = outcome.call.and_then(|id| desk.next_due_of(desk.call(id)?, now));
                    if due.is_some_and(|due| due < seat.wakes) {
                        self.replanned.notify_one();
                    }
                    outcome.call
                });
                verdict.send(outcome).ok();
            }
        }
        told
    }

    /// Leaves decisions to another engine, or with `None` takes them over.
    pub fn follow(&self, forward: Option<mpsc::UnboundedSender<Order>>) {
        locked(&self.seat).forward = forward;
        self.replanned.notify_one();
    }

    pub fn is_following(&self) -> bool {
        locked(&self.seat).forward.is_some()
    }

    /// Asks again whatever an earlier engine had asked and not had answered.
    pub fn resume(&self) {
        let (mut desk, seat) = (self.desk(), locked(&self.seat));
        self.carry_out(&desk.resume(seat.clock.now()));
        self.replanned.notify_one();
    }

    fn carry_out(&self, records: &[Record]) {
        if !records.is_empty() {
            locked(&self.keepers).iter().for_each(|keeper| keeper.keep(records));
        }
    }
}
