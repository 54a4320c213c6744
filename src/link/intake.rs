//! Turns what signalling feeds hear into the desk's calls. Feeds that share an intake give one
//! call for a call that they both see.

use std::collections::{BTreeMap, HashSet};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Engine, Feed};
use crate::call::Setup;
use crate::desk::{CallId, Command, Condition, FeedState, Line, Origin, Refusal};
use crate::protocol::signalling::{Message, Rules, Serial, Signal, Tracker};
use crate::sync::locked;

/// A call that has ended can resume, so this many are remembered beyond their end.
const ENDED_KEPT: usize = 1_000;

#[derive(Debug, Clone, Default)]
pub struct Signalling {
    pub rules: Rules,
    /// For a call with an A-number and no GT.
    pub network: Option<String>,
    pub silence: Option<Duration>,
}

pub struct Intake {
    engine: Arc<Engine>,
    pub settings: Signalling,
    state: Mutex<State>,
}

struct State {
    tracker: Tracker,
    calls: BTreeMap<Serial, CallId>,
    ended: HashSet<Serial>,
}

impl Intake {
    pub fn new(engine: &Arc<Engine>, settings: Signalling) -> Arc<Self> {
        let state = State {
            tracker: Tracker::new(settings.rules.clone()),
            calls: BTreeMap::new(),
            ended: HashSet::new(),
        };
        Arc::new(Self { engine: Arc::clone(engine), settings, state: Mutex::new(state) })
    }

    /// A feed whose health goes to the desk once a second.
    pub fn feed(&self, name: &str, is_live: bool) -> Arc<Feed> {
        let unfiltered = is_live && self.settings.rules.called.emergency.is_empty();
        let feed = Arc::new(Feed::new(
            &self.engine,
            name,
            FeedState { unfiltered, ..FeedState::default() },
        ));
        let (watched, silence) = (Arc::clone(&feed), self.settings.silence.filter(|_| is_live));
        self.engine.runtime.spawn(async move {
            loop {
                tokio::time::sleep(Duration::from_secs(1)).await;
                watched.publish(silence);
            }
        });
        feed
    }

    pub fn hear(&self, message: Message, now: Duration, feed: &Feed, origin: &Origin) {
        let mut state = locked(&self.state);
        match state.tracker.hear(message, now) {
            Ok(()) => feed.heard(),
            Err(why) => feed.unreadable(why),
        }
        self.pass_on(&mut state, feed, origin);
    }

    pub fn finish(&self, feed: &Feed, origin: &Origin) {
        let mut state = locked(&self.state);
        state.tracker.finish();
        self.pass_on(&mut state, feed, origin);
    }

    fn pass_on(&self, State { tracker, calls, ended }: &mut State, feed: &Feed, origin: &Origin) {
        for (serial, signal) in tracker.signals() {
            ended.remove(&serial);
            let command = match (signal, calls.get(&serial).copied()) {
                (Signal::Began(setup), _) => {
                    match self.arrive(setup, origin) {
                        Ok(call) => _ = calls.insert(serial, call),
                        Err(refusal) => {
                            feed.unreadable(&refusal.to_string());
                            feed.set(Condition::Fault(format!("a call was refused: {refusal}")));
                        }
                    }
                    continue;
                }
                (_, None) => continue,
                (Signal::Amended(setup), Some(call)) => {
                    Command::Amend { call, network: self.fallback(&setup), setup }
                }
                (Signal::Ringing, Some(call)) => Command::Line(call, Line::Ringing),
                (Signal::Answered, Some(call)) => Command::Line(call, Line::Answered),
                (Signal::Ended(ending), Some(call)) => {
                    ended.insert(serial);
                    Command::HangUp(call, ending)
                }
            };
            // A call that was closed long ago is no longer known, and needs no news.
            self.engine.submit(command).ok();
        }
        if ended.len() > 2 * ENDED_KEPT {
            let oldest: Vec<Serial> = calls
                .keys()
                .copied()
                .filter(|serial| ended.contains(serial))
                .take(ENDED_KEPT)
                .collect();
            oldest.iter().for_each(|serial| _ = (calls.remove(serial), ended.remove(serial)));
        }
    }

    fn arrive(&self, setup: Setup, origin: &Origin) -> Result<CallId, Refusal> {
        let call = self.engine.arrive(Command::Arrive {
            network: self.fallback(&setup),
            setup,
            origin: origin.clone(),
        })?;
        self.engine.submit(Command::Line(call, Line::Ringing))?;
        Ok(call)
    }

    fn fallback(&self, setup: &Setup) -> Option<String> {
        self.settings.network.clone().filter(|_| setup.a_number.is_some() && setup.gt.is_none())
    }
}
