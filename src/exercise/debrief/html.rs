//! The debrief as one page that needs nothing else, and prints well. Every text in it is escaped.

use jiff::tz::TimeZone;

use super::marks::Marks;
use super::table::{self, Row};
use super::{Run, svg_map};
use crate::exercise::scenario::minutes;
use crate::map::Atlas;
use crate::pages::SvgMap;
use crate::pages::html::{self, around, element, escaped, legend};
use crate::text::{t, tr};

/// Later calls have their figures and no map.
const MAX_MAPS: usize = 40;

pub fn page(run: &Run, atlas: &Atlas, zone: &TimeZone) -> String {
    let all = run.all_marks();
    let when =
        tr!("{}, {} long", zone.to_datetime(run.began).strftime("%F %R"), minutes(run.length));
    let mistakes = html::list("ul.bad", table::common_mistakes(&all));
    let mut body = [
        html::header(true, t(&run.title), &when),
        grid(table::headings(t("Medians")), table::class_rows(run, &all)),
        if mistakes.is_empty() { element("p", t("No mistakes.")) } else { mistakes },
        element("h2", t("Timeline")),
        legend(&[("wait", "not taken"), ("work", "taken"), ("fix", "fix"), ("over", "hand-over")]),
    ]
    .concat();
    for (trainee, marks) in run.trainees.iter().zip(&all) {
        body +=
            &format!("<section>{}{}</section>", element("h3", &trainee.name), timeline(run, marks));
    }
    body += &element("h2", t("Call by call"));
    body += &legend(&[
        ("truth", "where the caller was"),
        ("area", "handed over"),
        ("unused", "best fix, not handed over"),
    ]);
    for (index, truth) in run.truths.iter().enumerate() {
        let marks: Vec<&Marks> =
            all.iter().flatten().filter(|marks| marks.number == index + 1).collect();
        if let Some(first) = marks.first() {
            let rows =
                marks.iter().map(|marks| table::row(marks.trainee.name.clone(), marks)).collect();
            let map = (index < MAX_MAPS)
                .then(|| svg_map::map(atlas, &marks))
                .flatten()
                .unwrap_or_default();
            body += &format!(
                "<section>{}{}{map}{}</section>",
                element("h3", &table::call_label(first)),
                element("blockquote", t(&truth.says)),
                grid(table::headings(t("Trainee")), rows)
            );
        }
    }
    html::page("debrief", &run.heading(), &(body + &around("footer", [SvgMap::credit()])))
}

fn grid(headings: Row, rows: Vec<Row>) -> String {
    html::table("table.marks", headings, rows.into_iter().map(html::row))
}

/// A bar for each call, from its arrival to its hang-up.
fn timeline(run: &Run, all: &[Marks]) -> String {
    const LEFT: f64 = 130.0;
    const ROW: usize = 18;
    let length = run.length.clamp(1.0, 1e6);
    let (x, height) =
        (|seconds: f64| LEFT + 550.0 * (seconds / length).clamp(0.0, 1.0), ROW * (all.len() + 1));
    let step = [10, 30, 60, 300, 1_800]
        .into_iter()
        .find(|step| length / *step as f64 <= 12.0)
        .unwrap_or(86_400);
    let ticks = (0..=length as usize).step_by(step).map(|second| {
        let x = x(second as f64);
        format!("<path class=\"tick\" d=\"M{x:.0} 14V{height}\"/><text x=\"{x:.0}\" y=\"10\" text-anchor=\"middle\">{}</text>", minutes(second as f64))
    });
    let bars = all.iter().zip((ROW..).step_by(ROW)).map(|(marks, y)| {
        let (start, end) = (
            run.seconds(marks.call.arrived),
            marks.call.hung_up.map_or(length, |at| run.seconds(at)),
        );
        let taken = marks.taken.map_or(end, |after| (start + after).min(end));
        let bar = |class, from, to| {
            format!(
                "<rect class=\"{class}\" x=\"{:.1}\" y=\"{}\" width=\"{:.1}\" height=\"10\"/>",
                x(from),
                y + 3,
                (x(to) - x(from)).max(0.0)
            )
        };
        let fixes: String = marks
            .call
            .fixes
            .iter()
            .map(|it| {
                format!(
                    "<circle class=\"fix\" cx=\"{:.1}\" cy=\"{}\" r=\"2.5\"/>",
                    x(run.seconds(it.received_at)),
                    y + 8
                )
            })
            .collect();
        let over = marks.handed_over.map(|after| {
            format!(
                "<path class=\"over\" d=\"M{:.1} {}l6 7l-6 7l-6-7z\"/>",
                x(start + after),
                y + 1
            )
        });
        format!(
            "<text y=\"{}\">{}</text>{}{}{fixes}{}",
            y + 12,
            escaped(&marks.truth.caller),
            bar("wait", start, taken),
            bar("work", taken, end),
            over.unwrap_or_default()
        )
    });
    format!(
        "<svg class=\"timeline\" viewBox=\"0 0 700 {height}\" role=\"img\">{}</svg>",
        ticks.chain(bars).collect::<String>()
    )
}
