//! The debrief's figures as rows, for the screen, the page and the shell.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::Run;
use super::marks::Marks;
use crate::exercise::scenario::minutes;
use crate::position::words;
use crate::text::{self, t};

pub type Row = [String; 6];

const NONE: &str = "–";

pub fn headings(first: &str) -> Row {
    [first, t("Taken"), t("Position"), t("Hand-over"), t("From truth"), t("Mistakes")]
        .map(String::from)
}

pub fn row(label: String, marks: &Marks) -> Row {
    let mistakes: Vec<&str> = marks.mistakes.iter().map(|mistake| mistake.words()).collect();
    figures(
        label,
        [marks.taken, marks.positioned, marks.handed_over, marks.error_m()],
        mistakes.join("; "),
    )
}

/// The medians, and how many mistakes there were.
pub fn summary<'a>(label: String, all: impl Iterator<Item = &'a Marks<'a>> + Clone) -> Row {
    let median = |figure: fn(&Marks) -> Option<f64>| {
        let mut values: Vec<f64> = all.clone().filter_map(figure).collect();
        values.sort_by(f64::total_cmp);
        Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
    };
    let medians = [
        median(|it| it.taken),
        median(|it| it.positioned),
        median(|it| it.handed_over),
        median(|it| it.error_m()),
    ];
    figures(label, medians, all.map(|marks| marks.mistakes.len()).sum::<usize>().to_string())
}

fn figures(
    label: String,
    [taken, positioned, handed_over, error_m]: [Option<f64>; 4],
    mistakes: String,
) -> Row {
    let time =
        |seconds: Option<f64>| seconds.map_or(NONE.into(), |seconds| format!("{seconds:.0} s"));
    [
        label,
        time(taken),
        time(positioned),
        time(handed_over),
        error_m.map_or(NONE.into(), words::distance),
        mistakes,
    ]
}

pub fn call_label(marks: &Marks) -> String {
    format!("{} {}", minutes(marks.truth.at), marks.truth.caller)
}

/// Each trainee's medians, and the class's where there are several.
pub fn class_rows(run: &Run, marks: &[Vec<Marks>]) -> Vec<Row> {
    let each = run
        .trainees
        .iter()
        .zip(marks)
        .map(|(trainee, marks)| summary(trainee.name.clone(), marks.iter()));
    each.chain((marks.len() > 1).then(|| summary(t("The class").into(), marks.iter().flatten())))
        .collect()
}

/// "3 × missed a hang-up", the commonest first.
pub fn common_mistakes(marks: &[Vec<Marks>]) -> Vec<String> {
    let mut counts = BTreeMap::new();
    marks
        .iter()
        .flatten()
        .flat_map(|marks| &marks.mistakes)
        .for_each(|mistake| *counts.entry(*mistake).or_insert(0) += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts
        .into_iter()
        .map(|(mistake, count): (_, usize)| format!("{count} × {}", mistake.words()))
        .collect()
}

impl Run {
    /// For each trainee.
    pub(super) fn all_marks(&self) -> Vec<Vec<Marks<'_>>> {
        self.trainees.iter().map(|trainee| self.marks(trainee)).collect()
    }
}

pub fn as_text(run: &Run) -> String {
    let all = run.all_marks();
    let line = |[label, a, b, c, d, mistakes]: Row| {
        text::clean(format!("{label:<24} {a:>6} {b:>9} {c:>10} {d:>11}  {mistakes}").trim_end())
    };
    let mut lines = vec![
        text::clean(&format!("{}: {}", t("EXERCISE"), t(&run.title))),
        String::new(),
        line(headings(t("Medians"))),
    ];
    lines.extend(class_rows(run, &all).into_iter().map(line));
    for (trainee, marks) in run.trainees.iter().zip(&all) {
        lines.extend([String::new(), line(headings(&trainee.name))]);
        lines.extend(marks.iter().map(|marks| line(row(call_label(marks), marks))));
    }
    lines.join("\n")
}

/// One object for each trainee and call.
pub fn as_json(run: &Run) -> Vec<Value> {
    let tenths = |figure: Option<f64>| figure.map(|it| (it * 10.0).round() / 10.0);
    let record = |marks: Marks| {
        json!({
            "type": "debrief",
            "scenario": run.name,
            "trainee": marks.trainee.name,
            "call": marks.number,
            "taken_s": tenths(marks.taken),
            "positioned_s": tenths(marks.positioned),
            "handed_over_s": tenths(marks.handed_over),
            "error_m": tenths(marks.error_m()),
            "mistakes": marks.mistakes,
        })
    };
    run.all_marks().into_iter().flatten().map(record).collect()
}
