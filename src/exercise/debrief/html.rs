//! The debrief as a page.

use jiff::tz::TimeZone;

use super::marks::Marks;
use super::{Run, Verdict, svg_map, table, timeline};
use crate::exercise::scenario::minutes;
use crate::map::Atlas;
use crate::pages::SvgMap;
use crate::pages::html::{self, around, element, legend};
use crate::text::{t, tr};

/// Later calls have their figures and no map.
const MAX_MAPS: usize = 40;

pub fn page(run: &Run, atlas: &Atlas, zone: &TimeZone) -> String {
    let all = run.all_marks();
    let when =
        tr!("{}, {} long", zone.to_datetime(run.began).strftime("%F %R"), minutes(run.length));
    let mistakes =
        Some(html::list("ul.bad", table::common_mistakes(&all))).filter(|it| !it.is_empty());
    let faults = html::list(
        "ul",
        run.faults(None).iter().map(|it| format!("{} {}", minutes(it.at), it.words)),
    );
    let timelines = run.trainees.iter().zip(&all).map(|(trainee, marks)| {
        let heading = format!("{}: {}", trainee.name, Verdict::of(run, marks).in_words());
        around("section", [element("h3", &heading), timeline::svg(run, marks)])
    });
    let calls = (0..run.truths.len()).filter_map(|index| {
        call(&Vec::from_iter(all.iter().flatten().filter(|marks| marks.index == index)), atlas)
    });
    let body = [
        html::header(true, t(&run.title), &when),
        grid(t("Medians"), "", table::class_rows(run, &all)),
        mistakes.unwrap_or_else(|| element("p", t("No mistakes."))),
        if faults.is_empty() { faults } else { element("h2", t("Faults")) + &faults },
        element("h2", t("Timeline")),
        legend(&[
            ("wait", "not taken"),
            ("work", "taken"),
            ("fix", "fix"),
            ("over", "hand-over"),
            ("fault", "network fault"),
        ]),
        timelines.collect(),
        element("h2", t("Call by call")),
        legend(&[
            ("truth", "where the caller was"),
            ("area", "handed over"),
            ("unused", "best known, if it was better"),
        ]),
        calls.collect(),
        around("footer", [SvgMap::credit()]),
    ];
    html::page("debrief", &run.heading(), &body.concat())
}

/// `all` are the trainees who had it.
fn call(all: &[&Marks], atlas: &Atlas) -> Option<String> {
    let first = all.first()?;
    let map = (first.index < MAX_MAPS).then(|| svg_map::map(atlas, all)).flatten();
    let rows = all.iter().map(|marks| table::row(marks.trainee.name.clone(), marks)).collect();
    let stories = all.iter().map(|marks| {
        let interview =
            marks.interview().map(|(after, words)| format!("{} {words}", minutes(after)));
        let name = (all.len() > 1).then(|| element("h4", &marks.trainee.name));
        name.unwrap_or_default() + &html::list("ul", interview.chain(marks.remarks()))
    });
    let top = [
        element("h3", &first.label()),
        element("blockquote", t(&first.work.truth.says)),
        map.unwrap_or_default(),
        grid(t("Trainee"), t("Mistakes"), rows),
    ];
    Some(around("section", top) + &stories.collect::<String>())
}

fn grid(first: &str, last: &str, rows: Vec<table::Row>) -> String {
    html::table("table.marks", table::headings(first, last), rows.into_iter().map(html::row))
}
