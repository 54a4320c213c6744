//! The open calls, oldest first.

use jiff::SignedDuration;
use jiff::Timestamp;
use ratatui::text::Line;

use crate::call::Ending;
use crate::console::keymap::Action;
use crate::console::state::Calls;
use crate::console::{Bindings, Look, Mode, Tone};
use crate::desk::{self, Attention, Call, CallId, Obstacle, Plan};
use crate::position::words;
use crate::text::{t, tr};

/// From this width there is room for the network's name.
const WITH_NETWORK: usize = 74;

pub struct CallList<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub calls: &'a Calls,
    pub now: Timestamp,
    pub listed: Vec<&'a Call>,
    pub selected: Option<CallId>,
    /// The first of `listed` that is in sight.
    pub top: usize,
    pub only_mine: bool,
}

impl CallList<'_> {
    pub fn lines(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let count = self.listed.len();
        let hidden = self.calls.desk.open_calls().len() - count;
        let aside = if self.only_mine {
            tr!("mine and untaken; {} shows {} more", self.keys.key(Action::Mine), hidden)
        } else {
            String::new()
        };
        let mut lines = vec![self.look.rule(&tr!("Calls {}", count), (&aside, Tone::Warn), width)];
        let (above, below) = (self.top, count.saturating_sub(self.top + rows));
        for (row, call) in self.listed.iter().skip(above).take(rows).enumerate() {
            // In the rows, since the alert band may cover the title.
            let more = match row {
                0 if above > 0 => format!("↑{above}"),
                _ if row + 1 == rows && below > 0 => format!("↓{below}"),
                _ => String::new(),
            };
            let more = self.look.span(&more, Tone::Key);
            lines.push(self.row(call, Some(call.id) == self.selected, width - more.width()) + more);
        }
        lines.extend((count == 0 && self.calls.mode != Mode::Replay).then(|| {
            self.look.line(&[
                (" ", Tone::Dim),
                (
                    &tr!("No calls. {} enters one by hand.", self.keys.key(Action::NewCall)),
                    Tone::Dim,
                ),
            ])
        }));
        lines
    }

    fn row(&self, call: &Call, is_selected: bool, width: usize) -> Line<'static> {
        let (look, (state, state_tone)) = (self.look, state(self.calls, call));
        let (came_by, came_by_tone) = came_by(call);
        let mut line = Line::from(vec![
            look.span(if is_selected { "▶" } else { " " }, Tone::Strong),
            look.span(if self.calls.attention(call).is_some() { "!" } else { " " }, Tone::Bad),
            look.span(&format!("{:>5} ", age(self.now.duration_since(call.began))), Tone::Inherit),
            look.column(
                call.caller(),
                19,
                if call.setup.a_number.is_some() { Tone::Strong } else { Tone::Warn },
            ),
            look.span(" ", Tone::Inherit),
            look.column(&came_by, 17, came_by_tone),
        ]);
        if width >= WITH_NETWORK {
            line.extend([
                look.column(call.network.as_deref().unwrap_or("?"), 9, Tone::Inherit),
                " ".into(),
            ]);
        }
        line.extend([look.column(state, 7, state_tone), " ".into()]);
        let (position, tone) = self.position_in_brief(call);
        line.push_span(look.column(&position, width.saturating_sub(line.width()), tone));
        line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
    }

    fn position_in_brief(&self, call: &Call) -> (String, Tone) {
        if self.calls.mode == Mode::Live && call.is_simulated() {
            return (t("EXERCISE").into(), Tone::Exercise);
        }
        let Some(headline) = call.headline() else {
            return match (call.failure(), self.calls.desk.site().plan(call, self.now)) {
                (Some(failure), _) => (failure.label().into(), Tone::Bad),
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
        match call.failure() {
            _ if headline.is_stated() => (t("caller's word").into(), Tone::Key),
            _ if call.is_stale(headline, self.now) => (tr!("{} stale", accuracy), Tone::Warn),
            Some(_) => (format!("{accuracy} !"), Tone::Warn),
            None if self.calls.desk.nearby(call).next().is_some() => {
                (format!("{accuracy} ≈"), Tone::Key)
            }
            None => (accuracy, Tone::Good),
        }
    }
}

/// The GT or the cell's code, unless it is a vehicle's call.
fn came_by(call: &Call) -> (String, Tone) {
    match (call.ecall(), &call.setup.gt, call.setup.plmn()) {
        (Some(ecall), ..) => (ecall.label().into(), Tone::Key),
        (None, Some(gt), _) => (gt.to_string(), Tone::Inherit),
        (None, None, Some(plmn)) => (tr!("cell {}", plmn), Tone::Inherit),
        (None, None, None) => (t("no GT").into(), Tone::Inherit),
    }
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
        (None, Some(desk)) if desk != calls.name => (desk, Tone::Dim),
        _ if is_unseen => (t("over?"), Tone::Dim),
        _ if was_missed => (t("missed"), Tone::Warn),
        _ if call.hung_up.is_some() => (t("hung up"), Tone::Dim),
        _ if matches!(call.line, Some((desk::Line::Ringing, _))) => (t("ringing"), Tone::Warn),
        (None, Some(_)) => (t("mine"), Tone::Strong),
        (None, None) => (t("taken"), Tone::Inherit),
    }
}
