//! The table of a call's fixes.

use super::on_screen::OnScreen;
use super::times::Times;
use crate::desk::{Call, ReceivedFix};
use crate::pages::html::{self, around, element};
use crate::position::{Format, Warning, words};
use crate::text::{t, tr};

/// In the order that they came.
pub fn write(call: &Call, screen: &OnScreen, formats: &[Format], times: &Times) -> String {
    let fixes = call.history().into_iter().filter_map(|id| call.fix(id));
    let rows = Vec::from_iter(fixes.map(|fix| row(fix, call, screen, formats, times)));
    if rows.is_empty() {
        let why = call.failure().map(|failure| format!(" {}", failure.happened()));
        return element("p", &(t("There was no fix.").to_owned() + &why.unwrap_or_default()));
    }
    let headings = [t("No."), t("Received"), t("Point and area"), t("Source"), t("On the screen")];
    html::table("table.fixes", headings, rows)
}

fn row(
    received: &ReceivedFix,
    call: &Call,
    screen: &OnScreen,
    formats: &[Format],
    times: &Times,
) -> String {
    let ReceivedFix { id, fix, received_at, point, reach_m, .. } = received;
    let lines = |tag, texts: Vec<String>| texts.into_iter().map(move |text| element(tag, &text));
    let points = Format::write_each(formats, *point).iter().map(ToString::to_string).collect();
    let size = format!("{}, {}", words::accuracy(*reach_m), words::likelihood(fix.confidence));
    let warnings =
        fix.warnings.iter().map(Warning::in_plain_words).chain(call.clock_warning(received));
    let place = lines("div", points)
        .chain([element("b", &size), element("div", &words::shape(&fix.shape))])
        .chain(lines("div.bad", warnings.collect()));
    let turns = screen.turns_of(*id).map(|(from, until)| match until {
        Some(until) => tr!("{} to {}", times.clock(from), times.clock(until)),
        None => tr!("from {} on", times.clock(from)),
    });
    let handed = screen.was_handed_over(*id).then(|| element("b", t("handed over")));
    let age = element("div.dim", &received.age_in_words(*received_at));
    around(
        "tr",
        [
            element("td", &id.to_string()),
            around("td", [element("div", &times.clock(*received_at)), age]),
            around("td", place),
            element("td", &received.source_in_words()),
            around("td", lines("div", turns.collect()).chain(handed)),
        ],
    )
}
