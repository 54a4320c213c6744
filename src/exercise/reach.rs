//! How near to a scenario's caller a trainee can come, and a warning where it asks for more.

use fastrand::Rng;

use super::Scenario;
use super::network::{by_handset, by_network, by_vehicle};
use super::scenario::{Caller, Findings, Gravity, Kind, Method};
use crate::position::headline::{Evidence, Weighing};
use crate::position::{Fix, FixId, Spread, words};

/// Each means of positioning is tried this many times.
const TRIES: usize = 15;
const MAX_CROSSED: usize = 6;

pub fn warn_of_limits_out_of_reach(scenario: &Scenario, findings: &mut Findings) {
    let mut callers = Vec::from_iter(&scenario.callers);
    // One stands for a whole crowd.
    callers.sort_by_key(|caller| caller.line);
    callers.dedup_by_key(|caller| caller.line);
    for caller in callers {
        let Some(limit) = caller.expect.within_m else { continue };
        let is_cell = scenario.networks[caller.network].kind == Kind::Cell;
        let why = match usual_miss_m(caller, is_cell) {
            Some(miss) if miss <= f64::from(limit) => continue,
            Some(miss) => {
                format!("the best that this call gives is usually {} off", words::distance(miss))
            }
            None => "this call gives no position".into(),
        };
        let words = format!(
            "within_m = {limit} is out of reach, since {why}; raise it, or add a better method, a handset or answers with point_to"
        );
        findings.add(caller.line, Gravity::Warning, words);
    }
}

/// The median miss of the best means that there is.
fn usual_miss_m(caller: &Caller, is_cell: bool) -> Option<f64> {
    let (truth, mut rng) = (caller.route.start, Rng::with_seed(112));
    let mut median = |measure: &dyn Fn(&mut Rng) -> Option<Fix>| {
        let fixes = (0..TRIES).filter_map(|_| measure(&mut rng));
        let mut misses = Vec::from_iter(fixes.map(|fix| fix.shape.point().distance_to(truth)));
        misses.sort_by(f64::total_cmp);
        misses.get(TRIES / 2).copied()
    };
    let mut methods =
        Vec::from_iter(caller.methods.iter().map(|it| if is_cell { it.by_cell() } else { *it }));
    methods.sort();
    methods.dedup();
    let mut misses = vec![
        caller
            .answers
            .point_to
            .map(|place| place.distance_to(caller.route.after(caller.answers.complete_from()))),
        median(&|rng| by_handset(caller, caller.at, rng)),
        median(&|rng| caller.vehicle.first().map(|_| by_vehicle(caller, None, caller.at, rng))),
    ];
    for method in methods {
        misses.push(median(&|rng| by_network(caller, method, (caller.at, 0), rng).ok()));
        misses.push(median(&|rng| crossing(caller, method, rng)));
    }
    misses.into_iter().flatten().min_by(f64::total_cmp)
}

fn crossing(caller: &Caller, method: Method, rng: &mut Rng) -> Option<Fix> {
    let turns = 0..caller.masts.len().min(MAX_CROSSED);
    let fixes = turns.filter_map(|turn| by_network(caller, method, (caller.at, turn), rng).ok());
    let fixes = Vec::from_iter(fixes.map(|fix| (Spread::of(&fix), fix)));
    let evidence = (1..)
        .zip(&fixes)
        .map(|(turn, (spread, fix))| Evidence::new(FixId::Attempt(turn), fix, spread, turn as f64));
    Some(Weighing::new(evidence.collect()).crossing()?.fix)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exercise::scenario::BUILT_IN;

    fn warnings(scenario: &Scenario) -> String {
        let mut findings = Findings::default();
        warn_of_limits_out_of_reach(scenario, &mut findings);
        findings.to_string()
    }

    #[test]
    fn a_limit_is_warned_of_unless_some_means_usually_reaches_it() {
        const MASTS: &str =
            "masts = ['4 km N of Vetlanda', '4 km SE of Vetlanda', '4 km SW of Vetlanda']";
        for (call, within_m, is_reached) in [
            ("methods = ['arc', 'a-gps']", 50, true),
            ("methods = ['arc', 'a-gps']", 5, false),
            (
                "methods = ['arc', 'a-gps']\nnetwork = 'cell'\nmast = '4 km N of Vetlanda'",
                50,
                false,
            ),
            ("methods = ['e-otd']", 50, false),
            ("methods = ['e-otd']\nhandset = true", 50, true),
            ("methods = ['e-otd']\nhandset_place = 'Eksjö'", 50, false),
            ("methods = ['absent']", 5_000, false),
            (
                "methods = ['absent']\nanswers = { where = 'Vetlanda', point_to = 'Vetlanda' }",
                50,
                true,
            ),
            ("methods = ['absent']\nvehicle = {}", 300, true),
            (&format!("methods = ['arc']\n{MASTS}"), 400, true),
        ] {
            let scenario = Scenario::of(&format!(
                "network = [{{ name = 'a' }}, {{ name = 'cell', kind = 'cell' }}]\n\
                 [[call]]\nexpect = {{ within_m = {within_m} }}\nplace = 'Vetlanda'\n{call}"
            ));
            let said = warnings(&scenario);
            assert_eq!(said.contains("line 3: warning: within_m"), !is_reached, "{call}: {said}");
        }
    }

    #[test]
    fn no_built_in_scenario_asks_for_more_than_it_gives() {
        BUILT_IN
            .iter()
            .for_each(|(name, _)| assert_eq!(warnings(&Scenario::built_in(name)), "", "{name}"));
    }
}
