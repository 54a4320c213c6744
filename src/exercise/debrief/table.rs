//! The debrief's figures as rows, for the screen, the page and the shell.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::hand_over::{HandOver, Point};
use super::marks::Marks;
use super::{Run, Verdict};
use crate::exercise::scenario::minutes;
use crate::position::words;
use crate::text::{self, t};

/// A label, six figures, and words.
pub type Row = [String; 8];

const NONE: &str = "–";

impl Marks<'_> {
    /// Seconds until it was taken, positioned and first handed over. Then the metres from the truth
    /// of the last point that was handed over, and of the best that was known then.
    fn figures(&self) -> [Option<f64>; 5] {
        let (work, last) = (&self.work, self.work.hand_overs.last());
        let [passed, best] =
            [work.passed_on(), last.and_then(|it| it.best.as_ref())].map(|it| Some(it?.error_m));
        [work.taken, work.positioned, work.hand_overs.first().map(|it| it.after), passed, best]
    }

    pub(super) fn label(&self) -> String {
        format!("{} {}", minutes(self.work.truth.at), self.work.truth.caller)
    }
}

pub fn headings(first: &str, last: &str) -> Row {
    [
        first,
        t("Taken"),
        t("Position"),
        t("Hand-over"),
        t("Off by"),
        t("Best known"),
        t("Mark"),
        last,
    ]
    .map(String::from)
}

pub fn row(label: String, marks: &Marks) -> Row {
    let mistakes = Vec::from_iter(marks.mistakes.iter().map(|mistake| mistake.words()));
    in_words(
        label,
        marks.figures(),
        marks.mark().map_or(NONE.into(), |mark| mark.to_string()),
        mistakes.join("; "),
    )
}

/// Each trainee's medians and mark, and the class's medians where there are several.
pub fn class_rows(run: &Run, all: &[Vec<Marks>]) -> Vec<Row> {
    let each = run.trainees.iter().zip(all).map(|(trainee, marks)| {
        let Verdict { mark, outcome, .. } = Verdict::of(run, marks);
        in_words(
            trainee.name.clone(),
            medians(marks.iter()),
            mark.to_string(),
            outcome.words().into(),
        )
    });
    let class = || {
        in_words(t("The class").into(), medians(all.iter().flatten()), String::new(), String::new())
    };
    each.chain((all.len() > 1).then(class)).collect()
}

fn medians<'a>(all: impl Iterator<Item = &'a Marks<'a>> + Clone) -> [Option<f64>; 5] {
    std::array::from_fn(|column| {
        let mut values = Vec::from_iter(all.clone().filter_map(|marks| marks.figures()[column]));
        values.sort_by(f64::total_cmp);
        Some(values.get(values.len() / 2)?.midpoint(values[(values.len() - 1) / 2]))
    })
}

fn in_words(label: String, figures: [Option<f64>; 5], mark: String, remark: String) -> Row {
    let [taken, positioned, handed_over, passed, best] = figures;
    let time = |seconds: Option<f64>| {
        seconds.map_or(NONE.into(), |seconds| format!("{} s", seconds.floor()))
    };
    let way = |metres: Option<f64>| metres.map_or(NONE.into(), words::distance);
    [label, time(taken), time(positioned), time(handed_over), way(passed), way(best), mark, remark]
}

/// "3 × missed a hang-up", the commonest first.
pub fn common_mistakes(all: &[Vec<Marks>]) -> Vec<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    all.iter()
        .flatten()
        .flat_map(|marks| &marks.mistakes)
        .for_each(|it| *counts.entry(*it).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    counts.into_iter().map(|(mistake, count)| format!("{count} × {}", mistake.words())).collect()
}

pub fn as_text(run: &Run) -> String {
    let all = run.all_marks();
    let line = |[label, a, b, c, d, e, mark, remark]: Row| {
        format!("{label:<22} {a:>8} {b:>9} {c:>10} {d:>7} {e:>11} {mark:>5}  {remark}")
    };
    let mut lines = vec![format!("{}: {}", t("EXERCISE"), t(&run.title)), String::new()];
    lines.extend([headings(t("Medians"), "")].into_iter().chain(class_rows(run, &all)).map(line));
    let faults = Vec::from_iter(
        run.faults(None).into_iter().map(|it| format!("{} {}", minutes(it.at), it.words)),
    );
    lines.extend((!faults.is_empty()).then(String::new).into_iter().chain(faults));
    for (trainee, marks) in run.trainees.iter().zip(&all) {
        let verdict = format!("{}: {}", trainee.name, Verdict::of(run, marks).in_words());
        lines.extend([String::new(), verdict, line(headings(t("Calls"), t("Mistakes")))]);
        for marks in marks {
            lines.push(line(row(marks.label(), marks)));
            lines.extend(marks.remarks().into_iter().map(|remark| format!("     {remark}")));
        }
    }
    Vec::from_iter(lines.iter().map(|line| text::clean(line.trim_end()))).join("\n")
}

/// One object for each trainee and call.
pub fn as_json(run: &Run) -> Vec<Value> {
    let tenths = |figure: f64| (figure * 10.0).round() / 10.0;
    let off = |point: &Option<Point>| point.as_ref().map(|it| tenths(it.error_m));
    let source = |point: &Option<Point>| point.as_ref().map(|it| it.fix.source);
    let hand_over = |HandOver { after, passed, best, .. }: &HandOver| {
        json!({
            "after_s": tenths(*after),
            "error_m": off(passed),
            "source": source(passed),
            "best_error_m": off(best),
            "best_source": source(best),
        })
    };
    let record = |marks: Marks| {
        let [taken, positioned, handed_over, passed, best] =
            marks.figures().map(|it| it.map(tenths));
        json!({
            "type": "debrief",
            "scenario": run.name,
            "trainee": marks.trainee.name,
            "call": marks.index + 1,
            "taken_s": taken,
            "positioned_s": positioned,
            "handed_over_s": handed_over,
            "error_m": passed,
            "mistakes": marks.mistakes,
            "best_error_m": best,
            "hand_overs": Vec::from_iter(marks.work.hand_overs.iter().map(hand_over)),
            "questions": Vec::from_iter(marks.work.told.iter().map(|it| it.topic)),
            "excused": marks.excused,
            "mark": marks.mark(),
        })
    };
    run.all_marks().into_iter().flatten().map(record).collect()
}
