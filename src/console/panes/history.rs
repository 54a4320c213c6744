//! Every attempt to position the selected call, the latest first.

use ratatui::text::Line;

use crate::console::look::Tone;
use crate::console::{Console, Focus};
use crate::desk::{Attempt, Call};
use crate::position::{Wish, words};
use crate::text::{t, tr};

impl Console {
    pub(super) fn history(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let attempts = self.call().map_or(&[][..], |call| &call.attempts);
        let browsed = if let Focus::History(attempt) = self.focus { Some(attempt) } else { None };
        let aside = browsed
            .map(|attempt| tr!("attempt {} of {}", attempt, attempts.len()))
            .unwrap_or_default();
        let mut lines = vec![self.look.rule(t("History"), (&aside, Tone::Dim), width)];
        let newer = browsed.map_or(0, |attempt| attempts.len().saturating_sub(attempt));
        let skipped = newer.saturating_sub(rows / 2).min(attempts.len().saturating_sub(rows));
        if let Some(call) = self.call() {
            let shown = attempts.iter().rev().skip(skipped).take(rows);
            lines.extend(shown.map(|attempt| {
                self.attempt_row(call, attempt, browsed == Some(attempt.number), width)
            }));
        }
        lines
    }

    fn attempt_row(
        &self,
        call: &Call,
        attempt: &Attempt,
        is_selected: bool,
        width: usize,
    ) -> Line<'static> {
        let look = self.look;
        let wish = attempt
            .question
            .as_ref()
            .map(|question| question.wish)
            .filter(|wish| *wish != Wish::Current);
        let why = wish.map_or(attempt.trigger.label(), Wish::label);
        let mut line = Line::from(vec![
            look.span(if is_selected { "▶" } else { " " }, Tone::Strong),
            look.span(
                &format!("{:>3} {} ", attempt.number, self.clock(attempt.asked)),
                Tone::Inherit,
            ),
            look.column(why, 11, Tone::Dim),
        ]);
        let (outcome, tone) = match (call.sighting(attempt.number), attempt.failure()) {
            (Some(sighting), _) => {
                let fix = &sighting.fix;
                line.push_span(look.column(words::kind(&fix.shape), 8, Tone::Inherit));
                line.push_span(
                    look.column(
                        &sighting
                            .reach_m
                            .map_or(t("± unknown").into(), |it| words::accuracy(Some(it))),
                        10,
                        Tone::Inherit,
                    ),
                );
                line.push_span(look.column(&words::confidence(fix.confidence), 11, Tone::Inherit));
                line.push_span(look.column(
                    fix.method.as_deref().unwrap_or_default(),
                    7,
                    Tone::Dim,
                ));
                match call.headline() {
                    _ if call.chosen == Some(attempt.number) => (t("chosen").into(), Tone::Warn),
                    Some(headline) if headline.attempt == attempt.number => {
                        (t("best").into(), Tone::Good)
                    }
                    _ => (String::new(), Tone::Inherit),
                }
            }
            (_, Some(failure)) if attempt.question.is_none() => (failure.label().into(), Tone::Dim),
            (_, Some(failure)) => (tr!("failed: {}", failure.label()), Tone::Bad),
            _ => (
                tr!("asking {}", attempt.question.as_ref().map_or("", |it| &it.network)),
                Tone::Dim,
            ),
        };
        line.push_span(look.column(&outcome, width.saturating_sub(line.width()), tone));
        line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
    }
}
