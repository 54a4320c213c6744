//! `/events`: each call as it changes, as server-sent events.
//!
//! A reader is sent a call as it stands when the reader can take it. So a slow one skips steps,
//! always gets the latest, and has nothing queued for it.

use std::collections::{BTreeSet, HashMap};
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Response};
use jiff::Timestamp;
use serde_json::json;
use tokio::sync::broadcast::Receiver;
use tokio::time::{Instant, timeout_at};

use super::access::{Right, offered};
use super::refusal::Refused;
use super::state::RouteState;
use crate::call::Digest;
use crate::desk::json::call_record;
use crate::desk::{Call, CallId};
use crate::engine::Changed;
use crate::position::json::time;

/// Between two looks for a headline that has grown old, and for a token that has been withdrawn.
const POLL: Duration = Duration::from_secs(1);

pub async fn follow(
    State(state): State<Arc<RouteState>>,
    headers: HeaderMap,
) -> Result<Response, Refused> {
    state.admit(&headers, Right::Read)?;
    let mut reader = Reader {
        changes: state.engine.changes(),
        token: offered(&headers),
        due: BTreeSet::new(),
        sent: HashMap::new(),
        next_look: Instant::now() + POLL,
        state,
    };
    reader.note(Changed::Everything);
    let events = futures_util::stream::unfold(reader, async |mut reader| {
        Some((Ok::<_, Infallible>(reader.next().await?), reader))
    });
    // nginx would otherwise hold events back until it had a buffer of them.
    Ok(([("X-Accel-Buffering", "no")], Sse::new(events).keep_alive(KeepAlive::new()))
        .into_response())
}

struct Reader {
    state: Arc<RouteState>,
    token: Option<Vec<u8>>,
    changes: Receiver<Changed>,
    /// All of these are sent before any further change is looked at, so that none is passed over.
    due: BTreeSet<CallId>,
    /// The calls that the reader takes to be open.
    sent: HashMap<CallId, Sent>,
    next_look: Instant,
}

#[derive(PartialEq)]
struct Sent {
    digest: Digest,
    is_old: bool,
}

impl Reader {
    /// `None` once its token no longer opens the route.
    async fn next(&mut self) -> Option<Event> {
        loop {
            self.state.admit_with(self.token.as_deref(), Right::Read).ok()?;
            match self.due.pop_first().map(|call| self.event(call)) {
                Some(Some(event)) => return Some(event),
                Some(None) => tokio::task::consume_budget().await,
                None => self.wait().await,
            }
        }
    }

    async fn wait(&mut self) {
        if let Ok(first) = timeout_at(self.next_look, self.changes.recv()).await {
            self.note(first.unwrap_or(Changed::Everything));
            for _ in 0..self.changes.len() {
                let next = self.changes.try_recv();
                self.note(next.unwrap_or(Changed::Everything));
            }
        }
        if Instant::now() >= self.next_look {
            self.next_look = Instant::now() + POLL;
            let (desk, now) = (self.state.engine.desk(), Timestamp::now());
            let has_aged = |call: &&Call| {
                self.sent.get(&call.id).is_some_and(|it| it.is_old != is_old(call, now))
            };
            self.due.extend(desk.open_calls().filter(has_aged).map(|call| call.id));
        }
    }

    fn note(&mut self, changed: Changed) {
        match changed {
            Changed::Call(call) => _ = self.due.insert(call),
            Changed::Everything => {
                self.due.extend(self.sent.keys());
                self.due.extend(self.state.engine.desk().open_calls().map(|call| call.id));
            }
        }
    }

    /// `None` where there is nothing new to say.
    fn event(&mut self, id: CallId) -> Option<Event> {
        // Copied out, so that the desk is not held while it is written.
        let (call, before) = (self.state.engine.desk().call(id).cloned(), self.sent.remove(&id));
        let Some(call) = call else {
            let data = json!({"id": id.to_string()}).to_string();
            return before.map(|_| Event::default().event("removed").data(data));
        };
        let now = Timestamp::now();
        let mut record = call_record(&call, now);
        if let Some(closed) = call.closed {
            record["closed"] = time(closed).into();
            return Some(Event::default().event("closed").data(record.to_string()));
        }
        let data = record.to_string();
        let sent = Sent { digest: Digest::of(&[data.as_bytes()]), is_old: is_old(&call, now) };
        let is_news = before.as_ref() != Some(&sent);
        self.sent.insert(id, sent);
        is_news.then(|| Event::default().data(data))
    }
}

/// The warning for that comes with time alone, and must reach the reader too (safety rule 2).
fn is_old(call: &Call, now: Timestamp) -> bool {
    call.headline().is_some_and(|headline| call.is_stale(headline, now))
}
