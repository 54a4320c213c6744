//! Turns what signalling feeds hear into the desk's calls. A call that two feeds hear becomes
//! one.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use super::Feed;
use crate::call::Setup;
use crate::desk::{Actor, Arrival, CallId, Command, Exchange, FeedState, Line, Origin, Push};
use crate::engine::Engine;
use crate::position::{Cause, Failure, Occasion, Report};
use crate::protocol::mlp::Hider;
use crate::protocol::pidf;
use crate::protocol::signalling::{Message, Rules, Serial, Signal, Tracker};
use crate::sync::locked;

/// A call that has ended can resume, so this many are remembered beyond their end.
const ENDED_KEPT: usize = 1_000;
/// A standby holds what it hears for longer than taking over takes.
const HELD: SignedDuration = SignedDuration::from_secs(20);
/// Two servers hear one mirrored call within this time of each other, by their own clocks.
const SAME_CALL: SignedDuration = SignedDuration::from_secs(2);

#[derive(Debug, Clone, Default)]
pub struct Signalling {
    pub rules: Rules,
    /// For a call with an A-number and no GT.
    pub network: Option<String>,
    pub silence: Option<Duration>,
}

pub struct SignalledCalls {
    engine: Arc<Engine>,
    settings: Signalling,
    state: Mutex<State>,
}

/// Where a message was heard.
#[derive(Clone)]
pub struct FeedSource {
    pub feed: Arc<Feed>,
    pub origin: Origin,
    pub by: Actor,
}

struct State {
    tracker: Tracker,
    calls: BTreeMap<Serial, CallId>,
    ended: BTreeSet<Serial>,
    /// Heard while another engine decides, which may die before it has acted on them.
    held: VecDeque<(Timestamp, Serial, Signal, FeedSource)>,
}

impl SignalledCalls {
    pub fn new(engine: &Arc<Engine>, settings: Signalling) -> Arc<Self> {
        let state = State {
            tracker: Tracker::new(settings.rules.clone()),
            calls: BTreeMap::new(),
            ended: BTreeSet::new(),
            held: VecDeque::new(),
        };
        Arc::new(Self { engine: Arc::clone(engine), settings, state: Mutex::new(state) })
    }

    pub fn feed(&self, name: &str, is_live: bool) -> Arc<Feed> {
        let unfiltered = is_live && self.settings.rules.called.emergency.is_empty();
        Feed::start(
            &self.engine,
            name,
            Some(FeedState { unfiltered, ..FeedState::default() }),
            self.settings.silence.filter(|_| is_live),
        )
    }

    pub fn receive(&self, message: Message, now: Duration, source: &FeedSource) {
        let mut state = locked(&self.state);
        match state.tracker.receive(message, now) {
            Ok(()) => source.feed.heard(),
            Err(why) => source.feed.unreadable(why),
        }
        self.pass_on(&mut state, source);
    }

    pub fn finish(&self, source: &FeedSource) {
        let mut state = locked(&self.state);
        state.tracker.finish();
        self.pass_on(&mut state, source);
    }

    /// Works off what is held. An engine that has just taken over calls it.
    pub fn catch_up(&self) {
        self.release(&mut locked(&self.state));
    }

    fn pass_on(&self, state: &mut State, source: &FeedSource) {
        self.release(state);
        let is_following = self.engine.is_following();
        for (serial, signal) in state.tracker.signals().collect::<Vec<_>>() {
            if is_following {
                state.held.push_back((Timestamp::now(), serial, signal, source.clone()));
            } else {
                self.act_on(state, serial, signal, source);
            }
        }
        while state.ended.len() > ENDED_KEPT {
            state.ended.pop_first().and_then(|serial| state.calls.remove(&serial));
        }
    }

    /// A held call that the other engine has made is known by its numbers and its time.
    fn release(&self, state: &mut State) {
        let is_following = self.engine.is_following();
        let is_due = |(heard, ..): &mut (Timestamp, _, _, _)| {
            !is_following || Timestamp::now().duration_since(*heard) > HELD
        };
        while let Some((heard, serial, signal, source)) = state.held.pop_front_if(is_due) {
            let same_call = if let Signal::Began(setup) = &signal {
                self.same_call(setup, heard, state)
            } else {
                None
            };
            match (same_call, signal) {
                (Some(call), _) => drop(state.calls.insert(serial, call)),
                (None, Signal::Ended(_)) if is_following => drop(state.ended.insert(serial)),
                (None, _) if is_following => {}
                (None, signal) => self.act_on(state, serial, signal, &source),
            }
        }
    }

    fn same_call(&self, setup: &Setup, heard: Timestamp, state: &State) -> Option<CallId> {
        let desk = self.engine.desk();
        let mut same = desk.open_calls().chain(desk.closed_calls()).filter(|call| {
            let is_alike = setup.calling.is_none() || call.setup.calling == setup.calling;
            is_alike
                && call.line.is_some()
                && call.connected.duration_since(heard).abs() <= SAME_CALL
                && !state.calls.values().any(|id| *id == call.id)
        });
        same.next().map(|call| call.id)
    }

    fn act_on(&self, state: &mut State, serial: Serial, signal: Signal, source: &FeedSource) {
        state.ended.remove(&serial);
        let commands = match (signal, state.calls.get(&serial).copied()) {
            (Signal::Began(setup), _) => {
                let arrival = Arrival {
                    network: self.fallback(&setup),
                    ..Arrival::new(setup, source.origin.clone())
                };
                let call = self.engine.submit(&source.by, Command::Arrive(arrival));
                let call = call
                    .map_err(|why| source.feed.refused("a call", &why.to_string()))
                    .ok()
                    .flatten();
                state.calls.extend(call.map(|call| (serial, call)));
                call.map(|call| Command::Line(call, Line::Ringing)).into_iter().collect()
            }
            (_, None) => Vec::new(),
            (Signal::Amended(setup), Some(call)) => {
                vec![Command::Amend { call, network: self.fallback(&setup), setup }]
            }
            (Signal::Located(document), Some(call)) => located(call, &document),
            (Signal::Ringing, Some(call)) => vec![Command::Line(call, Line::Ringing)],
            (Signal::Answered, Some(call)) => vec![Command::Line(call, Line::Answered)],
            (Signal::Ended(ending), Some(call)) => {
                state.ended.insert(serial);
                vec![Command::HangUp(call, ending)]
            }
        };
        // A call that was closed long ago is no longer known, and needs no news.
        commands.into_iter().for_each(|command| drop(self.engine.submit(&source.by, command)));
    }

    fn fallback(&self, setup: &Setup) -> Option<String> {
        self.settings.network.clone().filter(|_| setup.a_number.is_some() && setup.gt.is_none())
    }
}

/// A document that cannot be read is a failed attempt, so that the operator knows of it.
fn located(call: CallId, document: &[u8]) -> Vec<Command> {
    let unreadable = |why| {
        vec![Report {
            occasion: Some(Occasion::Handset),
            ..Failure::from(Cause::Unreadable(why)).into()
        }]
    };
    let exchange = Exchange::pushed("INVITE", Hider::default().message(document));
    let push = |report| Push {
        report,
        call: Some(call),
        network: None,
        ticket: None,
        simulated: false,
        exchange: exchange.clone(),
    };
    pidf::read(document)
        .unwrap_or_else(unreadable)
        .into_iter()
        // Of two that disagree, the later is shown.
        .rev()
        .map(|report| Command::Push(push(report).into()))
        .collect()
}
