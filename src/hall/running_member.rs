//! Runs a member on the real clock, and carries out those of its effects that stay in this process.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::Timestamp;
use tokio::sync::{mpsc, oneshot};

use super::member::{Effect, Identity, Input, Member, Now, Standing};
use crate::desk::{Actor, CallId, Command, Condition, Desk, Record, Refusal, Site, Stamp};
use crate::engine::{Decider, Decision, Engine};
use crate::journal::{Journal, Unsettled};
use crate::sync::locked;

/// What the status line calls the hall.
pub const NAME: &str = "hall";

pub enum News {
    Record(Box<Record>),
    Desk(Box<Desk>),
    Erased(HashSet<CallId>),
    State(Condition),
    /// Of a command whose answer nobody waits for.
    Refused(Refusal),
}

pub struct RunningMember {
    pub(super) identity: Identity,
    /// A desk has none.
    pub(super) journal: Option<Arc<Journal>>,
    /// Locked before the engine's desk, if both are.
    state: Mutex<State>,
    engine: Arc<Engine>,
    for_nats: mpsc::UnboundedSender<Effect>,
    tell: Box<dyn Fn(News) + Send + Sync>,
    started: Instant,
}

struct State {
    member: Member,
    waiting: HashMap<Stamp, oneshot::Sender<Decision>>,
    /// Why it is cut off, if it is.
    fault: Option<String>,
    is_name_taken: bool,
}

impl RunningMember {
    /// From now on the engine's commands come here, and its desk is a copy of the member's. Also
    /// gives the effects that are for NATS.
    pub(super) fn start(
        identity: Identity,
        retention: Duration,
        engine: Arc<Engine>,
        journal: Option<(Arc<Journal>, Unsettled)>,
        tell: impl Fn(News) + Send + Sync + 'static,
    ) -> (Arc<Self>, mpsc::UnboundedReceiver<Effect>) {
        let (journal, unsettled) = journal.unzip();
        let stored = (engine.desk().clone(), unsettled.unwrap_or_default());
        let now = Now { wall: Timestamp::now(), uptime: Duration::ZERO };
        let member = Member::new(identity.clone(), retention, stored, fastrand::u64(..), now);
        let state = State { member, waiting: HashMap::new(), fault: None, is_name_taken: false };
        let (for_nats, effects) = mpsc::unbounded_channel();
        let running = Arc::new(Self {
            identity,
            journal,
            state: Mutex::new(state),
            engine,
            for_nats,
            tell: Box::new(tell),
            started: Instant::now(),
        });
        running.engine.leave_decisions_to(running.clone());
        running.step(|state, _| running.cut_off(state, Some("connecting".into())));
        tokio::spawn(Arc::clone(&running).tick());
        (running, effects)
    }

    async fn tick(self: Arc<Self>) {
        let is_server = self.journal.is_some();
        loop {
            tokio::time::sleep(Duration::from_millis(if is_server { 100 } else { 250 })).await;
            self.handle(Input::Tick);
        }
    }

    pub(super) fn handle(&self, input: Input) {
        self.step(|state, now| state.member.handle(input, now));
    }

    pub(super) fn is_leading(&self) -> bool {
        locked(&self.state).member.is_leading()
    }

    /// Whether another desk has been heard under this one's name.
    pub(super) fn set_name_taken(&self, is_taken: bool) {
        let mut state = locked(&self.state);
        if std::mem::replace(&mut state.is_name_taken, is_taken) != is_taken {
            self.report(&state);
        }
    }

    /// Effects are carried out under the lock, so that they keep their order. None of them waits.
    fn step<T>(&self, step: impl FnOnce(&mut State, Now) -> T) -> T {
        let mut state = locked(&self.state);
        let result =
            step(&mut state, Now { wall: Timestamp::now(), uptime: self.started.elapsed() });
        let mut changes = Vec::new();
        for effect in state.member.effects() {
            match effect {
                Effect::Journal(change) => changes.push(change),
                Effect::Decided(stamp, decision) => {
                    match (state.waiting.remove(&stamp), decision) {
                        (Some(tell), decision) => drop(tell.send(decision)),
                        (None, Err(refusal)) => (self.tell)(News::Refused(refusal)),
                        (None, Ok(_)) => {}
                    }
                }
                Effect::Request(record) => self.engine.publish(&[record]),
                Effect::Show(record) => {
                    self.engine.apply(&record);
                    (self.tell)(News::Record(record.into()));
                }
                Effect::Replace(desk) => {
                    self.engine.replace_desk(&desk);
                    self.note_fault(&state);
                    (self.tell)(News::Desk(desk));
                }
                Effect::Erased(calls) => (self.tell)(News::Erased(calls)),
                Effect::Standing(standing) => self.stand(&mut state, standing),
                for_nats => drop(self.for_nats.send(for_nats)),
            }
        }
        if let Some(journal) = &self.journal {
            journal.write(changes);
        }
        result
    }

    fn stand(&self, state: &mut State, standing: Standing) {
        match &standing {
            Standing::Leading => tracing::info!("leading the hall"),
            Standing::Following if self.journal.is_some() => tracing::info!("standing by"),
            Standing::Following => tracing::info!("in the hall"),
            Standing::CutOff(why) => tracing::warn!("cut off from the hall: {why}"),
        }
        self.cut_off(state, if let Standing::CutOff(why) = standing { Some(why) } else { None });
    }

    fn cut_off(&self, state: &mut State, why: Option<String>) {
        state.fault = why;
        self.note_fault(state);
        self.report(state);
    }

    fn note_fault(&self, state: &State) {
        match &state.fault {
            Some(why) => self.engine.desk().note_fault(NAME, why),
            None => self.engine.desk().clear_fault(NAME),
        }
    }

    fn report(&self, state: &State) {
        (self.tell)(News::State(match &state.fault {
            Some(why) => Condition::CutOff(format!(
                "{why}. New calls do not reach this desk; its notes are delivered later"
            )),
            None if state.is_name_taken => Condition::Fault(
                "another desk has this one's name, so both can take a call; change name in [desk]"
                    .into(),
            ),
            None => Condition::Ok,
        }));
    }
}

impl Decider for RunningMember {
    fn hear(
        &self,
        by: &Actor,
        command: Command,
        tell: Option<oneshot::Sender<Decision>>,
    ) -> Option<CallId> {
        self.step(|state, now| {
            let (stamp, call) = state.member.hear(by, command, now);
            state.waiting.retain(|_, tell| !tell.is_closed());
            state.waiting.extend(tell.map(|tell| (stamp, tell)));
            call
        })
    }

    fn when_stored(&self, tell: oneshot::Sender<bool>) {
        if let Some(journal) = &self.journal {
            journal.when_stored(|is_stored| tell.send(is_stored).unwrap_or_default());
        }
    }

    fn is_standby(&self) -> bool {
        locked(&self.state).member.is_standby()
    }

    fn reconfigure(&self, site: Arc<Site>) {
        self.handle(Input::Reconfigured(site));
    }
}
