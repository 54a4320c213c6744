//! The health of one source of calls or reports, as the status line shows it (safety rule 10).

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::desk::{Actor, Command, Condition, FeedState, LinkNews};
use crate::engine::Engine;
use crate::sync::locked;

/// A feed that has had nothing readable for this long, and gets what is not, is at fault.
const LATELY: Duration = Duration::from_secs(60);

/// Every feed of one process.
#[derive(Clone)]
pub struct Feeds {
    pub engine: Arc<Engine>,
    all: Arc<Mutex<Vec<Arc<Feed>>>>,
}

pub struct Feed {
    pub name: String,
    engine: Arc<Engine>,
    started: Instant,
    /// After this long without a message, it is said to be silent.
    silence: Mutex<Option<Duration>>,
    /// With when it was last heard from. There is none until it has something to say.
    state: Mutex<Option<(FeedState, Option<Instant>)>>,
}

impl Feeds {
    pub fn new(engine: &Arc<Engine>) -> Self {
        Self { engine: Arc::clone(engine), all: Arc::default() }
    }

    /// Its state goes to the desk once a second, however fast it changes. Without a first `state`,
    /// it stays off the status line until it is used. Must be called within a Tokio runtime.
    pub fn start(&self, name: &str, state: Option<FeedState>) -> Arc<Feed> {
        let feed = Arc::new(Feed {
            name: name.into(),
            engine: Arc::clone(&self.engine),
            started: Instant::now(),
            silence: Mutex::default(),
            state: Mutex::new(state.map(|state| (state, None))),
        });
        feed.publish();
        let watched = Arc::clone(&feed);
        tokio::spawn(async move {
            loop {
                tokio::time::sleep(Duration::from_secs(1)).await;
                watched.publish();
            }
        });
        locked(&self.all).push(Arc::clone(&feed));
        feed
    }

    pub fn all(&self) -> Vec<Arc<Feed>> {
        locked(&self.all).clone()
    }
}

impl Feed {
    /// With how long it is since anything good came, or since the start.
    pub fn state(&self) -> Option<(FeedState, Duration)> {
        locked(&self.state)
            .clone()
            .map(|(state, heard)| (state, heard.unwrap_or(self.started).elapsed()))
    }

    /// For a live feed of signalling.
    pub fn configure(&self, silence: Option<Duration>, is_unfiltered: bool) {
        *locked(&self.silence) = silence;
        self.change(|(state, _)| {
            state.unfiltered = is_unfiltered;
            if matches!(state.condition, Condition::Silent { .. }) {
                state.condition = Condition::Ok;
            }
        });
        self.publish();
    }

    /// Something good has come, which disproves any fault.
    pub fn heard(&self) {
        self.change(|(state, heard)| {
            (state.condition, *heard) = (Condition::Ok, Some(Instant::now()))
        });
    }

    pub fn unreadable(&self, why: &str) {
        self.change(|(state, _)| {
            (state.unread, state.last_unread) = (state.unread + 1, Some(why.into()))
        });
    }

    /// Beside readable traffic it is counted and named. By itself, it is a fault.
    pub fn unreadable_carrier(&self, name: &str, why: &str) {
        self.unreadable(why);
        self.change(|(state, heard)| {
            state.unread_carrier = Some(name.into());
            if heard.is_none_or(|heard| heard.elapsed() > LATELY) {
                state.condition = Condition::Fault("what comes cannot be read".into());
            }
        });
    }

    /// What is refused may have been a real call.
    pub fn refused(&self, what: &str, why: &str) {
        self.unreadable(why);
        self.set(Condition::Fault(format!("{what} was refused: {why}")));
    }

    pub fn set(&self, condition: Condition) {
        self.change(|(state, _)| state.condition = condition);
    }

    /// For a state that seldom changes, and must not wait.
    pub fn announce(&self, condition: Condition) {
        self.set(condition);
        self.publish();
    }

    /// For what has no traffic, and is known whole.
    pub fn replace(&self, new: FeedState) {
        self.change(|(state, _)| *state = new);
        self.publish();
    }

    fn change(&self, change: impl FnOnce(&mut (FeedState, Option<Instant>))) {
        change(locked(&self.state).get_or_insert_default());
    }

    /// The desk passes on only what has changed.
    fn publish(&self) {
        let silence = *locked(&self.silence);
        let state = locked(&self.state).as_mut().map(|(state, heard)| {
            let quiet = heard.unwrap_or(self.started).elapsed();
            if let Some(silence) =
                silence.filter(|it| state.condition == Condition::Ok && quiet >= *it)
            {
                state.condition = Condition::Silent { seconds: silence.as_secs() };
            }
            state.clone()
        });
        if let Some(state) = state {
            self.engine
                .submit(
                    &Actor::Pejl,
                    Command::Link(LinkNews::Feed { name: self.name.clone(), state }),
                )
                .ok();
        }
    }
}
