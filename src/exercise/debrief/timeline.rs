//! A trainee's calls along the exercise's clock, as SVG.

use super::Run;
use super::marks::Marks;
use crate::exercise::scenario::minutes;
use crate::pages::html::escaped;

const LEFT: f64 = 130.0;
const WIDTH: f64 = 550.0;
const ROW: usize = 18;

pub fn svg(run: &Run, all: &[Marks]) -> String {
    let (length, height) = (run.length.clamp(1.0, 1e6), ROW * (all.len() + 1));
    let x = |seconds: f64| LEFT + WIDTH * (seconds / length).clamp(0.0, 1.0);
    let step = [10, 30, 60, 300, 1_800].into_iter().find(|step| length / *step as f64 <= 12.0);
    let ticks = (0..=length as usize).step_by(step.unwrap_or(86_400)).map(|second| {
        let (x, time) = (x(second as f64), minutes(second as f64));
        format!("<path class=\"tick\" d=\"M{x:.0} 14V{height}\"/><text x=\"{x:.0}\" y=\"10\" text-anchor=\"middle\">{time}</text>")
    });
    let rows = all.iter().zip((ROW..).step_by(ROW)).map(|(marks, y)| row(marks, y, x));
    format!(
        "<svg class=\"timeline\" viewBox=\"0 0 700 {height}\" role=\"img\">{}</svg>",
        ticks.chain(rows).collect::<String>()
    )
}

/// A bar from the call's arrival to its hang-up, over its network's faults.
fn row(Marks { work, .. }: &Marks, y: usize, x: impl Fn(f64) -> f64) -> String {
    let (run, call) = (work.run, &work.call);
    let (start, end) = (
        run.seconds(call.arrived),
        call.hung_up.or(call.closed).map_or(run.length, |at| run.seconds(at)),
    );
    let taken = work.taken.map_or(end, |after| (start + after).min(end));
    let bar = |class, from, to, margin: usize| {
        let (left, width, top, height) =
            (x(from), (x(to) - x(from)).max(0.0), y + margin, ROW - 2 - 2 * margin);
        format!(
            "<rect class=\"{class}\" x=\"{left:.1}\" y=\"{top}\" width=\"{width:.1}\" height=\"{height}\"/>"
        )
    };
    let outages = run.outages.iter().filter(|it| it.network == work.truth.network);
    let faults = outages.map(|it| bar("fault", it.at, it.at + it.lasts, 0));
    let fixes = call.fixes.iter().map(|it| {
        format!(
            "<circle class=\"fix\" cx=\"{:.1}\" cy=\"{}\" r=\"2.5\"/>",
            x(run.seconds(it.received_at)),
            y + 8
        )
    });
    let hand_overs = work.hand_overs.iter().map(|it| {
        format!("<path class=\"over\" d=\"M{:.1} {}l6 7l-6 7l-6-7z\"/>", x(start + it.after), y + 1)
    });
    let name = format!("<text y=\"{}\">{}</text>", y + 12, escaped(&work.truth.caller));
    faults
        .chain([name, bar("wait", start, taken, 3), bar("work", taken, end, 3)])
        .chain(fixes)
        .chain(hand_overs)
        .collect()
}
