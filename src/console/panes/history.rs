//! Every attempt to position the selected call and every other fix, the latest first.

use ratatui::text::{Line, Span};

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
        let ids = self.call.map(Call::history).unwrap_or_default();
        let browsed = ids.iter().position(|id| self.focus == Focus::History(*id));
        let aside = browsed.map(|row| tr!("{} of {}", row + 1, ids.len())).unwrap_or_default();
        let mut lines = vec![self.look.rule(t("History"), (&aside, Tone::Dim), width)];
        let newer = browsed.map_or(0, |row| ids.len() - 1 - row);
        let skipped = newer.saturating_sub(rows / 2).min(ids.len().saturating_sub(rows));
        if let Some(call) = self.call {
            let shown = ids.iter().rev().skip(skipped).take(rows);
            lines.extend(shown.map(|id| self.row(call, *id, width)));
        }
        lines
    }

    fn row(&self, call: &Call, id: FixId, width: usize) -> Line<'static> {
        let (look, is_selected) = (self.look, self.focus == Focus::History(id));
        let (attempt, received) = (id.attempt().and_then(|it| call.attempt(it)), call.fix(id));
        let (time, why) = attempt
            .map(|it| (it.asked, why_asked(it)))
            .or(received.map(|it| (it.received_at, it.fix.source.side())))
            .unwrap_or_default();
        let mut line = Line::from(vec![
            look.span(if is_selected { "▶" } else { " " }, Tone::Strong),
            look.span(&format!("{id:>3} {} ", self.time.format(time)), Tone::Inherit),
            look.column(why, 11, Tone::Dim),
        ]);
        line.extend(received.into_iter().flat_map(|it| self.figures(it)));
        let question = attempt.and_then(|it| it.question.as_ref());
        let (outcome, tone) = match (received, attempt.and_then(Attempt::failure)) {
            (Some(received), _) => standing(call, received),
            (_, Some(failure)) if question.is_none() => (failure.label().into(), Tone::Dim),
            (_, Some(failure)) => (tr!("failed: {}", failure.label()), Tone::Bad),
            _ => (tr!("asking {}", question.map_or("", |it| &it.network)), Tone::Dim),
        };
        line.push_span(look.column(&outcome, width.saturating_sub(line.width()), tone));
        line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
    }

    fn figures(&self, ReceivedFix { fix, reach_m, .. }: &ReceivedFix) -> Vec<Span<'static>> {
        let (kind, accuracy) = (
            self.look.column(words::kind(&fix.shape), 8, Tone::Inherit),
            words::accuracy(*reach_m),
        );
        // With no area there is nothing to be confident of, so the words take the figures' room.
        if reach_m.is_none() {
            return vec![kind, self.look.column(&accuracy, 22, Tone::Inherit)];
        }
        // Where the confidence is not stated, saying so takes the method's room.
        let (confidence_width, method_width) =
            if fix.confidence.is_some() { (5, 7) } else { (12, 0) };
        vec![
            kind,
            self.look.column(&accuracy, 10, Tone::Inherit),
            self.look.column(&words::confidence(fix.confidence), confidence_width, Tone::Inherit),
            self.look.column(fix.method.as_deref().unwrap_or_default(), method_width, Tone::Dim),
        ]
    }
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

fn standing(call: &Call, received: &ReceivedFix) -> (String, Tone) {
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
