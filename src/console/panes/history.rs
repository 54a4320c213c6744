//! Every attempt to position the selected call and every other fix, the latest first.

use ratatui::text::Line;

use super::table::{Cell, Column, Table};
use crate::console::state::{Focus, Time};
use crate::console::{Look, Tone};
use crate::desk::{Attempt, Call, ReceivedFix};
use crate::position::{FixId, RequestKind, words};
use crate::text::{t, tr};

pub struct History<'a> {
    pub look: Look,
    pub time: &'a Time,
    pub call: Option<&'a Call>,
    pub focus: Focus,
}

impl History<'_> {
    pub fn lines(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let (look, ids) = (self.look, self.call.map(Call::history).unwrap_or_default());
        let browsed = ids.iter().position(|id| self.focus == Focus::History(*id));
        let title = match browsed {
            Some(row) => format!("{}, {}", t("History"), tr!("{} of {}", row + 1, ids.len())),
            None => t("History").into(),
        };
        let aside = if ids.is_empty() { "" } else { t("% = likely inside the area") };
        let mut lines = vec![look.rule(&title, (aside, Tone::Dim), width)];
        let Some(call) = self.call else { return lines };

        let newer = browsed.map_or(0, |row| ids.len() - 1 - row);
        let skipped = newer.saturating_sub(rows / 2).min(ids.len().saturating_sub(rows));
        let in_sight = || ids.iter().rev().skip(skipped).take(rows);
        let cells: Vec<_> = in_sight().map(|id| self.cells(call, *id)).collect();
        let table = Table::fitting(look, columns(), &cells, width - 1);
        lines.extend(in_sight().zip(&cells).map(|(id, cells)| {
            let is_selected = self.focus == Focus::History(*id);
            let mut line = look.line(&[(if is_selected { "▶" } else { " " }, Tone::Strong)]);
            line.extend(table.row(cells));
            line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
        }));
        lines
    }

    fn cells(&self, call: &Call, id: FixId) -> [Cell; 7] {
        let (attempt, received) = (id.attempt().and_then(|it| call.attempt(it)), call.fix(id));
        let time = attempt.map(|it| it.asked).or(received.map(|it| it.received_at));
        let question = attempt.and_then(|it| it.question.as_ref());
        let outcome = match (received, attempt.and_then(Attempt::failure)) {
            (Some(received), _) => standing(call, received),
            (_, Some(failure)) if question.is_none() => (failure.label().into(), Tone::Dim),
            (_, Some(failure)) => (failure.label().into(), Tone::Bad),
            _ => (t("asking").into(), Tone::Dim),
        };
        let plain = |text: &str| (text.to_owned(), Tone::Inherit);
        let origin = received.map(|it| it.fix.origin_label()).or(question.map(|it| &*it.network));
        let accuracy = received.map(|it| words::accuracy(it.reach_m)).unwrap_or_default();
        // With no area there is nothing to be confident of.
        let with_area = received.filter(|it| it.reach_m.is_some());
        let confidence =
            with_area.map(|it| words::confidence(it.fix.confidence)).unwrap_or_default();
        [
            plain(&format!("{id:>2} {}", self.time.format(time.unwrap_or_default()))),
            (attempt.map(why_asked).unwrap_or_default().into(), Tone::Dim),
            plain(origin.unwrap_or_default()),
            plain(received.map(|it| words::kind(&it.fix.shape)).unwrap_or_default()),
            plain(&accuracy),
            plain(&confidence),
            outcome,
        ]
    }
}

/// Number and time, why it was asked, origin, shape, accuracy, confidence, and what came of it.
fn columns() -> [Column; 7] {
    [
        ((11, 21), 0),
        ((8, 11), 3),
        ((11, 12), 1),
        ((7, 7), 2),
        ((7, 17), 0),
        ((4, 10), 0),
        ((11, 12), 0),
    ]
    .map(|(width, gives_way)| Column { heading: "", width, gives_way })
}

fn why_asked(attempt: &Attempt) -> &'static str {
    let told = attempt.answer().and_then(|answer| answer.circumstances.as_ref());
    if told.is_some_and(|it| it.vehicle.is_some() || it.unread_msd.is_some()) {
        return t("vehicle");
    }
    let request_kind = attempt.question.as_ref().map(|question| question.request_kind);
    request_kind
        .filter(|request_kind| *request_kind != RequestKind::Current)
        .map_or(attempt.trigger.label(), RequestKind::label)
}

fn standing(call: &Call, received: &ReceivedFix) -> Cell {
    let (word, tone) = match call.passed_over(received) {
        _ if call.chosen == Some(received.id) => (t("chosen"), Tone::Warn),
        _ if call.rival().is_some_and(|it| it.id == received.id) => (t("DISAGREES"), Tone::Bad),
        Some(_) if call.handed_fix().is_some_and(|it| it.id == received.id) => {
            (t("handed over"), Tone::Key)
        }
        Some(why) => (why.label(), Tone::Dim),
        None if call.reason_for(received).is_some() => (t("best"), Tone::Good),
        None => ("", Tone::Inherit),
    };
    (word.into(), tone)
}
