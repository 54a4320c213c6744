//! Each trainee's way through the course, from the runs that have been saved.

use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use serde_json::{Value, json};

use super::debrief::{Mistake, Outcome, Run, Verdict};
use super::scenario::course;
use crate::position::json::time;

/// The fields of [`Progress::records`] that a spreadsheet gets.
pub const COLUMNS: [&str; 9] = [
    "trainee",
    "time",
    "scenario",
    "calls",
    "mark",
    "pass_mark",
    "outcome",
    "mistakes",
    "repeated",
];

/// By the trainee's name in small letters, since it is typed anew for each class.
#[derive(Default)]
pub struct Results(pub BTreeMap<String, Progress>);

#[derive(Default)]
pub struct Progress {
    pub name: String,
    /// By when each began and its scenario's name, so that a trainer's and a trainee's copy are one.
    pub runs: BTreeMap<(Timestamp, String), Verdict>,
}

impl Results {
    pub fn add(&mut self, run: &Run) {
        for (name, verdict) in run.verdicts().filter(|(_, verdict)| verdict.calls > 0) {
            let progress = self.0.entry(name.to_lowercase()).or_default();
            progress.name = name.into();
            progress.runs.insert((run.began, run.name.clone()), verdict);
        }
    }
}

impl Progress {
    pub fn has_passed(&self, scenario: &str) -> bool {
        self.runs.iter().any(|((_, name), it)| name == scenario && it.outcome == Outcome::Passed)
    }

    /// The first step of the course that is not passed.
    pub fn next(&self) -> Option<&'static str> {
        course().find(|step| !self.has_passed(step))
    }

    /// Those made in more than one run, with in how many. The commonest comes first.
    pub fn repeated_mistakes(&self) -> Vec<(Mistake, usize)> {
        let mut runs = BTreeMap::<_, usize>::new();
        self.runs
            .values()
            .flat_map(kinds)
            .for_each(|mistake| *runs.entry(mistake).or_default() += 1);
        let mut repeated = Vec::from_iter(runs.into_iter().filter(|(_, runs)| *runs > 1));
        repeated.sort_by_key(|(_, runs)| std::cmp::Reverse(*runs));
        repeated
    }

    /// One for each run, the oldest first. A mistake is `repeated` if an earlier run had it too.
    pub fn records(&self) -> impl Iterator<Item = Value> {
        self.runs.iter().scan(BTreeSet::new(), |earlier, ((began, scenario), verdict)| {
            let mistakes = kinds(verdict);
            let record = json!({
                "type": "result",
                "trainee": self.name,
                "time": time(*began),
                "scenario": scenario,
                "calls": verdict.calls,
                "mark": verdict.mark,
                "pass_mark": verdict.pass_mark,
                "outcome": verdict.outcome,
                "mistakes": mistakes,
                "repeated": &mistakes & earlier,
            });
            earlier.extend(mistakes);
            Some(record)
        })
    }
}

fn kinds(verdict: &Verdict) -> BTreeSet<Mistake> {
    verdict.mistakes.iter().copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_trainee_has_each_run_once_the_next_step_and_the_mistakes_that_came_back() {
        let mut results = Results::default();
        let runs =
            [("first-steps", 30), ("first-steps", 3), ("wrong-town", 3), ("callers-word", 30)];
        for (turn, (scenario, taken_after)) in (1..).zip(runs) {
            let mut run = Run::taken_after(scenario, taken_after, turn);
            results.add(&run);
            run.trainees[0].name = "KIM".into();
            results.add(&run);
        }
        let [kim] = Vec::from_iter(results.0.values())[..] else { panic!("one trainee") };
        assert_eq!(
            (kim.next(), kim.repeated_mistakes()),
            (Some("callers-word"), vec![(Mistake::SlowToTake, 2)])
        );
        let rows =
            kim.records().map(|it| format!("{} {} {}", it["mark"], it["outcome"], it["repeated"]));
        assert_eq!(
            Vec::from_iter(rows),
            [
                r#"85 "not_passed" []"#,
                r#"100 "passed" []"#,
                r#"100 "passed" []"#,
                r#"85 "not_passed" ["slow_to_take"]"#
            ]
        );
    }
}
