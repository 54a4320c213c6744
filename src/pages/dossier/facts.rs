//! The call in brief, at the top of its dossier.

use super::on_screen::OnScreen;
use super::times::Times;
use crate::call::Ending;
use crate::desk::Call;
use crate::map::Atlas;
use crate::pages::html::{self, around, element};
use crate::position::words;
use crate::text::{t, tr};

pub fn write(call: &Call, screen: &OnScreen, atlas: &Atlas, times: &Times) -> String {
    let with_desk = |at, desk: &Option<String>| {
        [times.with_offset(at)].into_iter().chain(desk.clone()).collect::<Vec<_>>().join(", ")
    };
    let no_reason = call.lacks_reason().then(|| t("NO REASON GIVEN").into());
    let hand_overs = screen.hand_overs.iter().map(|it| {
        let fix = it.fix.and_then(|id| call.fix(id));
        let what = fix.map_or(t("no position").into(), |it| {
            format!("{}, {}", tr!("fix {}", it.id), words::accuracy(it.reach_m))
        });
        (t("Hand-over"), Some(format!("{}, {}: {what}", times.with_offset(it.at), it.by)))
    });
    let place = call.headline().and_then(|it| atlas.whereabouts(&it.fix.shape).into_iter().next());
    let before = [
        (t("Network"), call.network.clone()),
        ("GT", call.setup.gt.as_ref().map(ToString::to_string)),
        (t("Came from"), Some(call.by.to_string())),
        (t("Reason"), call.reason.clone().or(no_reason)),
        (t("Taken by"), call.taken_by.clone()),
        (
            t("First fix"),
            call.fixes.iter().map(|it| it.received_at).min().map(|at| times.with_offset(at)),
        ),
    ];
    let after = [
        (t("Hung up"), call.hung_up.map(|at| times.with_offset(at))),
        (t("Ending"), call.ending.as_ref().and_then(Ending::in_words)),
        (t("Closed"), call.closed.map(|at| with_desk(at, &call.closed_by))),
        (t("Last place"), place.map(|(_, words)| words)),
        (t("Address"), call.address().and_then(|address| address.in_words())),
    ];
    let labels = call.labels.named().map(|(name, value)| (name, Some(value.to_string())));
    let told = call.circumstances().in_words(|time| times.clock(time));
    let rows = (labels.chain(before).chain(hand_overs).chain(after))
        .chain(told.into_iter().map(|(label, words)| (label, Some(words))))
        .chain(
            call.notes.iter().map(|note| (t("Note"), Some(format!("{}: {}", note.by, note.text)))),
        )
        .filter_map(|(label, words)| {
            Some(around("tr", [element("th", label), element("td", &words?)]))
        });
    around("table.facts", rows) + &html::list("ul.bad", cautions(call, screen))
}

/// What an inquiry must not overlook.
fn cautions(call: &Call, screen: &OnScreen) -> Vec<String> {
    let own = [
        (call.closed.is_none(), t("The call is still open, so more may follow.")),
        (screen.hand_overs.is_empty(), t("Nothing was handed over.")),
        (call.is_recorded(), t("This call is from a recording.")),
        (
            call.is_weighed_anew(),
            t(
                "What was on the screen was not recorded, and is worked out anew. Hand-overs are exact.",
            ),
        ),
    ];
    let own = own.into_iter().filter(|(holds, _)| *holds).map(|(_, words)| words.into());
    let better = call.better_fix_in_words();
    let better = better.map(|words| tr!("A better fix came after the last hand-over: {}.", words));
    own.chain(better).chain(call.setup.warnings()).collect()
}
