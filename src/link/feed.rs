//! The health of one source of calls, as the status line shows it (safety rule 10).

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::Engine;
use crate::desk::{Command, Condition, FeedState, LinkNews};
use crate::sync::locked;

pub struct Feed {
    pub name: String,
    engine: Arc<Engine>,
    /// With when it was last heard from.
    state: Mutex<(FeedState, Instant)>,
}

impl Feed {
    pub fn new(engine: &Arc<Engine>, name: &str, state: FeedState) -> Self {
        let feed = Self {
            name: name.into(),
            engine: Arc::clone(engine),
            state: Mutex::new((state, Instant::now())),
        };
        feed.publish(None);
        feed
    }

    /// Something good has come, which disproves any fault.
    pub fn heard(&self) {
        let mut state = locked(&self.state);
        (state.0.condition, state.1) = (Condition::Ok, Instant::now());
    }

    pub fn unreadable(&self, why: &str) {
        let state = &mut locked(&self.state).0;
        state.unread += 1;
        state.last_unread = Some(why.into());
    }

    pub fn set(&self, condition: Condition) {
        locked(&self.state).0.condition = condition;
    }

    /// Tells the desk, which passes on only what has changed.
    pub fn publish(&self, silence: Option<Duration>) {
        // Held throughout, so that an older state never overtakes a newer.
        let (state, heard) = &mut *locked(&self.state);
        if let Some(silence) = silence
            .filter(|silence| state.condition == Condition::Ok && heard.elapsed() >= *silence)
        {
            state.condition = Condition::Silent { seconds: silence.as_secs() };
        }
        self.engine
            .submit(Command::Link(LinkNews::Feed { name: self.name.clone(), state: state.clone() }))
            .ok();
    }
}
