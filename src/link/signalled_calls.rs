//! Turns what signalling feeds hear into the desk's calls. A call that two feeds hear becomes
//! one.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use jiff::Timestamp;

use super::late_calls::{LateCalls, Mirror};
use super::stall::StallWatch;
use super::strays::{Joined, Strays};
use super::{Feed, Feeds, attachments};
use crate::call::{ANumber, Ending, Leg, MessageTime, Setup, Sighting, networks_for};
use crate::desk::{Actor, Arrival, CallId, Command, FeedState, Line, Origin};
use crate::desk::{Progress, Step};
use crate::engine::Engine;
use crate::protocol::signalling::{Message, Rules, Serial, Signal, Tracker, Unread};
use crate::sync::locked;

/// A call that has ended can resume, so this many are remembered beyond their end.
const ENDED_KEPT: usize = 1_000;
/// Of this many of the latest calls, an arrival names at most that many as not being itself.
const TOLD_APART: (usize, usize) = (1_000, 16);
const POLL: Duration = Duration::from_millis(250);

#[derive(Debug, Clone, Default)]
pub struct Signalling {
    pub rules: Rules,
    /// For a call with an A-number, no GT, and no cell that names a network.
    pub network: Option<String>,
    pub silence: Option<Duration>,
}

pub struct SignalledCalls {
    engine: Arc<Engine>,
    feeds: Feeds,
    /// Locked after the state, if both are.
    settings: Mutex<Signalling>,
    live_feeds: Mutex<Vec<Arc<Feed>>>,
    state: Mutex<State>,
}

/// Where a message was heard.
#[derive(Clone)]
pub struct FeedSource {
    pub feed: Arc<Feed>,
    pub origin: Origin,
    pub by: Actor,
    /// Where it dates its messages by a clock of its own.
    pub mirror: Option<Mirror>,
}

struct State {
    tracker: Tracker,
    /// Each with the round that its signalling is in.
    calls: BTreeMap<Serial, (CallId, u32)>,
    ended: BTreeSet<Serial>,
    /// The latest calls that are known here. The tracker has told a new one from each of them.
    recent: VecDeque<Known>,
    strays: Strays,
    late: LateCalls,
    stalls: StallWatch,
}

struct Known {
    call: CallId,
    leg: Leg,
    /// Only where the tracker has heard it begin.
    start: Option<(MessageTime, Option<ANumber>)>,
}

impl SignalledCalls {
    pub fn new(feeds: &Feeds, settings: Signalling) -> Arc<Self> {
        let desk = feeds.engine.desk();
        let over = desk.open_calls().filter(|call| call.has_ended());
        let recent = over.filter_map(|call| {
            Some(Known { call: call.id, leg: call.setup.sighting?.leg, start: None })
        });
        let state = State {
            tracker: Tracker::new(settings.rules.clone()),
            calls: BTreeMap::new(),
            ended: BTreeSet::new(),
            recent: recent.collect(),
            strays: Strays::default(),
            late: LateCalls::default(),
            stalls: StallWatch::new(Instant::now()),
        };
        Arc::new(Self {
            engine: Arc::clone(&feeds.engine),
            feeds: feeds.clone(),
            settings: Mutex::new(settings),
            live_feeds: Mutex::default(),
            state: Mutex::new(state),
        })
    }

    /// The calls that are being followed still are.
    pub fn reconfigure(&self, settings: Signalling) {
        locked(&self.state).tracker.set_rules(settings.rules.clone());
        *locked(&self.settings) = settings;
        locked(&self.live_feeds).iter().for_each(|feed| self.configure(feed));
    }

    /// Notices stalls, and brings strays to their calls.
    async fn run(self: Arc<Self>) {
        loop {
            tokio::time::sleep(POLL).await;
            let mut state = locked(&self.state);
            state.stalls.look(Instant::now());
            self.join_strays(&mut state);
        }
    }

    /// Must be called within a Tokio runtime.
    pub fn feed(self: &Arc<Self>, name: &str, is_live: bool) -> Arc<Feed> {
        let feed = self.feeds.start(name, (!is_live).then(FeedState::default));
        if is_live {
            self.configure(&feed);
            let mut live_feeds = locked(&self.live_feeds);
            if live_feeds.is_empty() {
                tokio::spawn(Arc::clone(self).run());
            }
            live_feeds.push(Arc::clone(&feed));
        }
        feed
    }

    fn configure(&self, feed: &Feed) {
        let Signalling { rules, silence, .. } = locked(&self.settings).clone();
        feed.configure(silence, rules.called.emergency.is_empty());
    }

    /// `sent` is when the mirror or the capture saw the message, if it says.
    pub fn receive(
        &self,
        message: Message,
        now: Duration,
        sent: Option<Timestamp>,
        source: &FeedSource,
    ) {
        let mut state = locked(&self.state);
        let is_live = source.origin != Origin::Recording;
        let waited = state.stalls.look(Instant::now()).try_into().unwrap_or_default();
        let time = match sent.filter(|_| !is_live) {
            Some(recorded) => MessageTime::read_at(recorded),
            None => MessageTime { sent, read: Timestamp::now(), waited },
        };
        for (call, dating) in source.mirror.map(|it| state.late.hear(it, time)).unwrap_or_default()
        {
            let setup = Setup { dating: Some(dating), ..Setup::default() };
            self.engine.submit(&source.by, Command::Amend { call, setup, network: None }).ok();
        }
        match state.tracker.receive(message, now) {
            Ok(stray) => {
                source.feed.heard();
                if let Some(mut stray) = stray.filter(|_| is_live) {
                    stray.sighting.time = time;
                    state.strays.add(stray, source.by.clone());
                }
            }
            Err(Unread::Damaged(why)) => source.feed.unreadable(why),
            Err(ref why @ Unread::Carrier(ref name)) => {
                source.feed.unreadable_carrier(name, &why.to_string())
            }
        }
        self.pass_on(&mut state, time, source);
    }

    pub fn finish(&self, source: &FeedSource) {
        let mut state = locked(&self.state);
        state.tracker.finish();
        self.pass_on(&mut state, MessageTime::default(), source);
    }

    fn pass_on(&self, state: &mut State, time: MessageTime, source: &FeedSource) {
        for (serial, signal) in state.tracker.signals().collect::<Vec<_>>() {
            if let Signal::Began(setup) = &signal {
                let call = self.begin(state, setup.clone(), time, source);
                state.calls.extend(call.map(|call| (serial, (call, 0))));
            }
            self.follow(state, serial, signal, source);
        }
        while state.ended.len() > ENDED_KEPT {
            state.ended.pop_first().and_then(|serial| state.calls.remove(&serial));
        }
    }

    fn begin(
        &self,
        state: &mut State,
        mut setup: Setup,
        time: MessageTime,
        source: &FeedSource,
    ) -> Option<CallId> {
        let dating = source.mirror.and_then(|mirror| state.late.judge(mirror, time));
        setup.dating = dating;
        let sighting = setup.sighting.as_mut()?;
        sighting.time = time;
        let (leg, number) = (sighting.leg, setup.a_number.clone());
        if state.strays.has_any_on(leg) {
            self.join_strays(state);
            state.strays.forget(leg);
        }
        let alike = state.recent.iter().rev().filter(|known| {
            let is_same_number = |(_, its): &(_, _)| number.is_some() && *its == number;
            known.leg == leg || known.start.as_ref().is_some_and(is_same_number)
        });
        let arrival = Arrival {
            network: self.fallback(&setup),
            other_than: alike.map(|known| known.call).take(TOLD_APART.1).collect(),
            ..Arrival::new(setup, source.origin.clone())
        };
        let call = self.engine.submit(&source.by, Command::Arrive(arrival));
        let call = call.map_err(|why| source.feed.refused("a call", &why.to_string())).ok()??;
        if let Some((mirror, dating)) = source.mirror.zip(dating) {
            state.late.keep_open(call, mirror, time, dating);
        }
        state.remember(Known { call, leg, start: Some((time, number)) });
        Some(call)
    }

    fn follow(&self, state: &mut State, serial: Serial, signal: Signal, source: &FeedSource) {
        let Some((call, next_round)) = state.calls.get_mut(&serial) else { return };
        let (call, round) = (*call, *next_round);
        let step = |step| vec![Command::Signal(call, Progress { round, step })];
        state.ended.remove(&serial);
        let commands = match signal {
            Signal::Began(_) | Signal::Ringing => step(Step::Line(Line::Ringing)),
            Signal::Answered => step(Step::Line(Line::Answered)),
            Signal::Amended(setup) => {
                vec![Command::Amend { call, network: self.fallback(&setup), setup }]
            }
            Signal::Located(attachment) => attachments::pushes(call, &attachment),
            Signal::Ended(ending) => {
                *next_round += u32::from(ending != Ending::Unseen);
                state.ended.insert(serial);
                step(Step::Ended(ending))
            }
        };
        // A call that was closed long ago is no longer known, and needs no news.
        commands.into_iter().for_each(|command| drop(self.engine.submit(&source.by, command)));
    }

    fn join_strays(&self, state: &mut State) {
        let is_tracked = |theirs: &Sighting| {
            let on_leg = state.recent.iter().filter(|known| known.leg == theirs.leg);
            on_leg.flat_map(|known| &known.start).any(|(time, _)| time.is_mirror_of(theirs.time))
        };
        let joined = state.strays.join(&self.engine.desk(), Timestamp::now(), is_tracked);
        for Joined { call, leg, by, command } in joined {
            state.remember(Known { call, leg, start: None });
            self.engine.submit(&by, command).ok();
        }
    }

    fn fallback(&self, setup: &Setup) -> Option<String> {
        let settings = locked(&self.settings);
        let is_unnamed = setup.gt.is_none()
            && networks_for(&settings.rules.networks, None, setup.plmn()).is_empty();
        settings.network.clone().filter(|_| setup.a_number.is_some() && is_unnamed)
    }
}

impl State {
    fn remember(&mut self, known: Known) {
        self.recent.push_back(known);
        self.recent.drain(..self.recent.len().saturating_sub(TOLD_APART.0));
    }
}
