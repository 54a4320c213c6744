//! A simulated network's location server.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::post;
use fastrand::Rng;
use jiff::Timestamp;

use super::caller::{Caller, Method};
use super::cast;
use crate::call::Network;
use crate::position::Fix;
use crate::protocol::mlp::server::{self, Question, Refusal};
use crate::protocol::mlp::{Dialect, Login};
use crate::sync::locked;

/// This many of the latest callers can still be positioned.
const PHONES_KEPT: usize = 200;

/// The phones that have called, newest last.
#[derive(Default)]
pub struct Phones(Mutex<Vec<Phone>>);

struct Phone {
    caller: Caller,
    called: Instant,
    requests: usize,
}

impl Phones {
    pub fn ring(&self, caller: Caller) {
        let mut phones = locked(&self.0);
        phones.push(Phone { caller, called: Instant::now(), requests: 0 });
        if phones.len() > PHONES_KEPT {
            phones.remove(0);
        }
    }

    /// The phone that a request is about, and the method whose turn it is.
    fn find(&self, is_wanted: impl Fn(&Caller) -> bool) -> Option<(Caller, Instant, Method)> {
        let mut phones = locked(&self.0);
        let phone = phones.iter_mut().rfind(|phone| is_wanted(&phone.caller))?;
        phone.requests += 1;
        Some((phone.caller.clone(), phone.called, phone.caller.method(phone.requests - 1)))
    }
}

pub struct Server {
    pub network: Network,
    pub dialect: Dialect,
    pub login: Login,
    pub phones: Arc<Phones>,
}

impl Server {
    pub fn routes(self) -> Router {
        Router::new().fallback(post(answer)).with_state(Arc::new(self))
    }

    async fn position(&self, question: &Question) -> Result<Fix, Refusal> {
        if question.id != self.login.id
            || !self.login.password.matches(question.password.as_bytes())
        {
            return Err((3, "UNAUTHORIZED APPLICATION"));
        }
        // A cell database knows only the GT (ITS 19 clause 6.8); other servers find the phone.
        let is_wanted = |caller: &Caller| match self.network.cell_based {
            true => caller
                .setup
                .gt
                .as_ref()
                .is_some_and(|gt| Some(gt.digits()) == question.gt.as_deref()),
            false => caller
                .setup
                .a_number
                .as_ref()
                .is_some_and(|number| number.digits() == question.msid),
        };
        let found = self.phones.find(is_wanted).or_else(|| {
            let stranger =
                Some(cast::stranger(&question.msid)).filter(|_| !self.network.cell_based)?;
            let method = stranger.method(0);
            Some((stranger, Instant::now(), method))
        });
        let (caller, called, method) = found.ok_or((4, "UNKNOWN SUBSCRIBER"))?;
        tokio::time::sleep(method.delay()).await;
        caller.measure(method, called.elapsed(), &mut Rng::new())
    }
}

async fn answer(State(server): State<Arc<Server>>, body: Bytes) -> impl IntoResponse {
    let (msid, outcome) = match server::read_request(&body) {
        Ok(question) => (question.msid.clone(), server.position(&question).await),
        Err(refusal) => (String::new(), Err(refusal)),
    };
    (
        [(CONTENT_TYPE, "text/xml")],
        server::write_answer(server.dialect, &msid, &outcome, Timestamp::now()),
    )
}
