//! The open calls, oldest first.

use jiff::SignedDuration;
use jiff::Timestamp;
use ratatui::text::Line;

use super::caller::gt_in_parts;
use super::desk_name;
use super::table::{Cell, Column, Table};
use crate::call::Ending;
use crate::console::keymap::Action;
use crate::console::state::Calls;
use crate::console::{Bindings, Look, Mode, Tone};
use crate::desk::{self, Attention, Call, CallId, Doubt, Obstacle, Plan};
use crate::map::Atlas;
use crate::position::words;
use crate::text::{t, tr};

/// From this width there is room for the place.
const WITH_PLACE: usize = 84;
/// The marks for the selected call and for one that is waiting.
const MARGIN: usize = 2;

pub struct CallList<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub calls: &'a Calls,
    pub atlas: &'a Atlas,
    pub now: Timestamp,
    pub listed: Vec<&'a Call>,
    pub selected: Option<CallId>,
    /// The first of `listed` that is in sight.
    pub top: usize,
    pub only_mine: bool,
}

impl CallList<'_> {
    /// The first line has the headings.
    pub fn lines(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let look = self.look;
        let in_sight = || self.listed.iter().skip(self.top).take(rows);
        let has_place = width >= WITH_PLACE;
        let cells: Vec<_> = in_sight().map(|call| self.cells(call, has_place)).collect();
        let table = Table::fitting(look, columns(has_place), &cells, width - MARGIN);

        let mut headings = table.headings();
        headings.spans.insert(0, " ".repeat(MARGIN).into());
        let mut lines =
            vec![look.with_aside(headings, (&self.out_of_sight(rows), Tone::Warn), width)];
        lines.extend(in_sight().zip(&cells).map(|(call, cells)| {
            let (is_selected, waits) =
                (Some(call.id) == self.selected, self.calls.attention(call).is_some());
            let mut line = look.line(&[
                (if is_selected { "▶" } else { " " }, Tone::Strong),
                (if waits { "!" } else { " " }, Tone::Bad),
            ]);
            line.extend(table.row(cells));
            line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
        }));
        if self.listed.is_empty() && self.calls.mode != Mode::Replay {
            let said = tr!("No calls. {} enters one by hand.", self.keys.key(Action::NewCall));
            lines.push(look.line(&[("   ", Tone::Dim), (&said, Tone::Dim)]));
        }
        lines
    }

    /// How many calls are above the rows, below them, and left out as other desks'.
    fn out_of_sight(&self, rows: usize) -> String {
        let below = self.listed.len().saturating_sub(self.top + rows);
        let others = self.calls.desk.open_calls().len().saturating_sub(self.listed.len());
        let parts = [
            (self.top > 0).then(|| tr!("{} above", self.top)),
            (below > 0).then(|| tr!("{} below", below)),
            self.only_mine.then(|| t("mine and untaken").into()),
            (others > 0).then(|| tr!("{} shows {} more", self.keys.key(Action::Mine), others)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    fn cells(&self, call: &Call, has_place: bool) -> [Cell; 7] {
        let (state, state_tone) = state(self.calls, call);
        let headline = call.headline().filter(|_| has_place);
        let place = headline.and_then(|headline| self.atlas.nearest_place(headline.point));
        let number_tone = if call.setup.a_number.is_some() { Tone::Strong } else { Tone::Warn };
        [
            (format!("{:>5}", age(self.now.duration_since(call.began))), Tone::Inherit),
            (call.caller().into(), number_tone),
            self.came_by(call),
            (call.network.as_deref().unwrap_or("?").into(), Tone::Inherit),
            (state.into(), state_tone),
            self.position_in_brief(call),
            (place.unwrap_or_default().into(), Tone::Inherit),
        ]
    }

    /// The GT or the cell's code, unless it is a vehicle's call.
    fn came_by(&self, call: &Call) -> Cell {
        match (call.ecall(), &call.setup.gt, call.setup.plmn()) {
            (Some(ecall), ..) => (ecall.label().into(), Tone::Key),
            (None, Some(gt), _) => (gt_in_parts(self.calls, gt), Tone::Inherit),
            (None, None, Some(plmn)) => (tr!("cell {}", plmn), Tone::Inherit),
            (None, None, None) => (t("no GT").into(), Tone::Inherit),
        }
    }

    fn position_in_brief(&self, call: &Call) -> Cell {
        if self.calls.mode == Mode::Live && call.is_simulated() {
            return (t("EXERCISE").into(), Tone::Exercise);
        }
        let Some(headline) = call.headline() else {
            return match (call.failure(), self.calls.desk.site().plan(call, self.now)) {
                (Some(failure), _) => (tr!("no fix: {}", failure.label()), Tone::Bad),
                (_, Plan::Asking { .. } | Plan::Due { .. }) => (t("asking").into(), Tone::Dim),
                (_, Plan::Blocked(Obstacle::UnknownNetwork)) => {
                    (t("pick network").into(), Tone::Warn)
                }
                (_, Plan::Blocked(_)) => (t("cannot ask").into(), Tone::Bad),
                _ if call.setup.is_replayed() => (t("old call").into(), Tone::Warn),
                _ => (t("not asked").into(), Tone::Warn),
            };
        };
        let accuracy =
            headline.reach_m.map_or(t("± unknown").into(), |reach| words::accuracy(Some(reach)));
        match call.doubt(headline, self.now) {
            _ if headline.is_stated() => (t("caller's word").into(), Tone::Key),
            Some(Doubt::Disputed(_)) => (format!("{accuracy} {}", t("DISAGREE")), Tone::Bad),
            Some(Doubt::Stale) => (tr!("{} OLD", accuracy), Tone::Warn),
            None if call.failure().is_some() => (format!("{accuracy} !"), Tone::Warn),
            None if self.calls.desk.nearby(call).next().is_some() => {
                (format!("{accuracy} ≈"), Tone::Key)
            }
            None => (accuracy, Tone::Inherit),
        }
    }
}

fn columns(has_place: bool) -> [Column; 7] {
    let column = |heading, width, gives_way| Column { heading, width, gives_way };
    [
        column(t(" call"), (5, 6), 0),
        column(t("A-number"), (16, 22), 0),
        column("GT", (12, 17), 0),
        column(t("network"), (7, 12), 1),
        column(t("state"), (7, 10), 0),
        column(t("accuracy"), (11, 22), 0),
        column(t("nearest place"), if has_place { (14, 14) } else { (0, 0) }, 0),
    ]
}

/// "0:42", "59:59", "3h05".
fn age(age: SignedDuration) -> String {
    match age.as_secs().max(0) {
        s @ ..3_600 => format!("{}:{:02}", s / 60, s % 60),
        s @ ..360_000 => format!("{}h{:02}", s / 3_600, s / 60 % 60),
        s => format!("{}d", s / 86_400),
    }
}

/// A word in capitals is waiting to be seen. In a hall, a taken call names its desk.
pub fn state<'a>(calls: &Calls, call: &'a Call) -> (&'a str, Tone) {
    let (is_unseen, was_missed) = (call.ending == Some(Ending::Unseen), call.was_missed());
    match (calls.attention(call), calls.desk.holder(call)) {
        _ if call.closed.is_some() => (t("closed"), Tone::Dim),
        (Some(Attention::New), _) if call.is_unclaimed() => (t("REPORT"), Tone::Bad),
        (Some(Attention::New), _) => (t("NEW"), Tone::Bad),
        (Some(Attention::HungUp), _) if is_unseen => (t("OVER?"), Tone::Bad),
        (Some(Attention::HungUp), _) if was_missed => (t("MISSED"), Tone::Bad),
        (Some(Attention::HungUp), _) => (t("HUNG UP"), Tone::Bad),
        (Some(Attention::Back), _) => (t("BACK"), Tone::Bad),
        (Some(Attention::BetterFix), _) => (t("BETTER"), Tone::Bad),
        (Some(Attention::Given), _) => (t("FOR YOU"), Tone::Bad),
        (Some(Attention::Orphaned), _) => (t("NO DESK"), Tone::Bad),
        (None, Some(desk)) if desk != calls.name => (desk_name(desk), Tone::Dim),
        _ if is_unseen => (t("over?"), Tone::Dim),
        _ if was_missed => (t("missed"), Tone::Warn),
        _ if call.hung_up.is_some() => (t("hung up"), Tone::Dim),
        _ if matches!(call.line, Some((desk::Line::Ringing, _))) => (t("ringing"), Tone::Warn),
        (None, Some(_)) => (t("mine"), Tone::Strong),
        (None, None) => (t("taken"), Tone::Inherit),
    }
}
