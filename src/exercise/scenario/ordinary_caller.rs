//! A caller of whom nothing is said but when and where.

use fastrand::Rng;

use super::{Answers, Caller, Expect, Kind, Method, Route, Scenario};
use crate::call::ANumber;

const USUAL_LENGTH: f64 = 90.0;

impl Scenario {
    /// The number is from the range that is set aside for fiction.
    pub fn ordinary_caller(&self, at: f64, route: Route, network: usize) -> Caller {
        let index = self.callers.len();
        let mut rng = Rng::with_seed(self.seed ^ (index as u64) << 32);
        let operator = &self.networks[network];
        let prefix = &operator.network.gt_prefixes[0];
        let rest = if operator.kind == Kind::Cell {
            format!("62{:05}", 17_328 + index)
        } else {
            "00111".into()
        };
        let mut around = |least: f64, most: f64| {
            route.start.travel(rng.f64() * 360.0, least + rng.f64() * (most - least))
        };
        Caller {
            at,
            lasts: USUAL_LENGTH,
            number: ANumber::international(&format!("467017406{:02}", 99 - index % 90)).ok(),
            imei: format!("004999010{:05}", index + 1),
            is_restricted: false,
            network,
            gt: format!("{prefix}{rest}").parse().unwrap_or(prefix.clone()),
            sends_gt: true,
            methods: vec![Method::Arc, Method::EOtd, Method::AGps],
            masts: vec![around(900.0, 3_000.0)],
            last_seen: around(3_000.0, 8_000.0),
            route,
            handset: None,
            handset_after: None,
            vehicle: Vec::new(),
            absent_for: 0.0,
            says: Vec::new(),
            answers: Answers::default(),
            leaves_after: None,
            colleague_after: None,
            expect: Expect::default(),
            line: 0,
        }
    }
}
