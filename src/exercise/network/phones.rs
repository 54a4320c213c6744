//! Which phone a request is about, and what the network finds out about it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use jiff::SignedDuration;

use super::measure::{self, UNKNOWN};
use crate::call::{ANumber, CountryCode};
use crate::exercise::Simulation;
use crate::exercise::scenario::{Caller, Kind, Method, Route};
use crate::position::{Labels, RequestKind};
use crate::protocol::mlp::server::{Found, Question, Refusal, Task};
use crate::sync::locked;

/// How long before its call a phone was last seen.
const LAST_SEEN: SignedDuration = SignedDuration::from_mins(47);

/// A caller, and which one of the scenario's.
pub struct Phone {
    pub index: usize,
    pub caller: Caller,
}

/// The phones of a simulation, as one desk's networks see them.
pub struct Phones {
    simulation: Arc<Simulation>,
    /// How many times each caller has been measured.
    turns: Mutex<HashMap<usize, usize>>,
}

impl Phones {
    pub fn new(simulation: Arc<Simulation>) -> Self {
        Self { simulation, turns: Mutex::default() }
    }

    pub fn find(&self, network: usize, question: &Question) -> Result<Phone, Refusal> {
        let (scenario, now) = (self.simulation.scenario(), self.simulation.elapsed());
        let kind = scenario.networks[network].kind;
        let has_number = |caller: &Caller| {
            caller.number.as_ref().is_some_and(|number| number.digits() == question.msid)
        };
        let is_named = |caller: &Caller| match kind {
            Kind::Cell => question.gt.as_deref() == Some(caller.gt.digits()),
            Kind::Ordinary | Kind::Exclusive => has_number(caller) || caller.imei == question.msid,
        };
        let named = || scenario.callers.iter().enumerate().filter(|(_, caller)| is_named(caller));
        let Some((index, caller)) =
            named().rfind(|(_, caller)| caller.at <= now).or(named().next())
        else {
            // A number that is typed in belongs to somebody near the first caller.
            let number = ANumber::international(&question.msid)
                .ok()
                .filter(|number| kind != Kind::Cell && !number.is_foreign(CountryCode::default()))
                .ok_or(UNKNOWN)?;
            let mut rng = Rng::with_seed(number.digits().parse().unwrap_or_default());
            let place =
                scenario.callers[0].route.start.travel(rng.f64() * 360.0, rng.f64() * 5_000.0);
            return Ok(Phone {
                index: usize::MAX,
                caller: Caller {
                    number: Some(number),
                    methods: vec![Method::Arc],
                    ..scenario.ordinary_caller(0.0, Route::at(place), network)
                },
            });
        };
        let is_subscriber =
            caller.number.as_ref().is_some_and(|number| !number.is_foreign(CountryCode::default()));
        // The switch is known from the GT, or from the network's own report of the call.
        let is_at_switch = match (&question.gt, &question.task) {
            (Some(gt), _) => gt == caller.gt.digits(),
            (None, Task::Watch { .. }) => true,
            (None, _) => is_subscriber || scenario.networks[network].reports,
        };
        let is_found = caller.network == network
            && if kind == Kind::Ordinary { is_subscriber } else { is_at_switch };
        is_found.then(|| Phone { index, caller: caller.clone() }).ok_or(UNKNOWN)
    }

    /// Takes as long as the method does. Chance depends only on the seed and on whose turn it is.
    pub async fn measure(&self, phone: &Phone, request_kind: RequestKind) -> Found {
        let Phone { index, caller } = phone;
        let (seed, is_cell) = {
            let scenario = self.simulation.scenario();
            (scenario.seed, scenario.networks[caller.network].kind == Kind::Cell)
        };
        let is_absent = !is_cell
            && (caller.at..caller.at + caller.absent_for).contains(&self.simulation.elapsed());
        let turn = if is_absent || is_cell { 0 } else { self.next_turn(*index) };
        let scripted =
            caller.methods.get(turn).or(caller.methods.last()).copied().unwrap_or(Method::Arc);
        let works = scripted.works();
        let method = match request_kind {
            _ if is_cell && works => scripted.by_cell(),
            RequestKind::LastKnown => Method::Stale,
            RequestKind::Initial => Method::Arc,
            _ if is_absent => Method::Absent,
            RequestKind::Quick if works => Method::Arc,
            RequestKind::Precise if works && caller.methods.contains(&Method::AGps) => Method::AGps,
            _ => scripted,
        };
        self.simulation.delay(method.delay()).await;
        let time = if is_cell || request_kind == RequestKind::Initial {
            caller.at
        } else {
            self.simulation.elapsed()
        };
        let mut rng =
            Rng::with_seed(Rng::with_seed(seed).u64(..) ^ ((*index as u64) << 20) ^ turn as u64);
        let mut outcome = measure::by_network(caller, method, (time, turn), &mut rng);
        if let Ok(fix) = &mut outcome {
            fix.time = match method {
                Method::Stale => self.simulation.time_at(caller.at).checked_sub(LAST_SEEN).ok(),
                _ if is_cell => Some(self.simulation.now()),
                _ => Some(self.simulation.time_at(time)),
            };
        }
        Found {
            msid: caller
                .number
                .as_ref()
                .map_or(caller.imei.clone(), |number| number.digits().into()),
            labels: Labels::default(),
            outcome,
        }
    }

    fn next_turn(&self, caller: usize) -> usize {
        *locked(&self.turns).entry(caller).and_modify(|turn| *turn += 1).or_insert(0)
    }
}
