//! The messages behind a call, as they were on the wire.

use ratatui::text::Line;

use crate::console::look::{Look, Tone};
use crate::desk::{Call, Exchange};
use crate::text::{t, tr, translate_message};

pub fn lines(look: Look, call: &Call, number: usize, width: usize) -> Vec<Line<'static>> {
    let heading = |title: &str| look.rule(title, ("", Tone::Dim), width);
    let remark = |text: &str| look.wrap((" ", Tone::Dim), text, Tone::Dim, width);
    let mut lines = vec![heading(t("Signalling"))];
    if call.setup.signalling.is_empty() {
        lines.extend(remark(t("This call did not come as a signalling message.")));
    }
    for field in &call.setup.signalling {
        let said = field.to_string();
        lines.extend(look.wrap(
            (&format!(" {:<26}", field.name), Tone::Dim),
            &said,
            Tone::Inherit,
            width,
        ));
    }
    let attempt = call.attempt(number);
    let of = tr!("attempt {} of {}", number, call.attempts.len());
    let receipt = attempt
        .iter()
        .flat_map(|attempt| &attempt.deferred)
        .flat_map(|deferral| &deferral.exchanges);
    let answered = attempt.and_then(|attempt| attempt.answer()).map(|answer| &*answer.exchanges);
    for exchange in receipt.chain(answered.unwrap_or_default()) {
        lines.extend(exchange_lines(look, exchange, &of, width));
    }
    if attempt.is_some() && answered.is_none_or(<[_]>::is_empty) {
        lines.extend([Line::default(), heading(&format!("MLP, {of}"))]);
        lines.extend(remark(if answered.is_none() {
            t("No answer yet.")
        } else {
            t("Only the latest exchanges are kept here.")
        }));
    }
    lines.extend(
        call.watching
            .exchanges
            .iter()
            .flat_map(|exchange| exchange_lines(look, exchange, t("triggered reporting"), width)),
    );
    lines
}

fn exchange_lines(look: Look, exchange: &Exchange, of: &str, width: usize) -> Vec<Line<'static>> {
    let Exchange { url, request, status, response } = exchange;
    let messages = if request.is_empty() {
        vec![(tr!("Report, {}", of), url.clone(), response)]
    } else {
        vec![
            (tr!("Request, {}", of), format!("POST {url}"), request),
            (tr!("Answer, {}", of), status.clone(), response),
        ]
    };
    let mut lines = Vec::new();
    for (title, first, body) in messages {
        lines.extend([Line::default(), look.rule(&title, ("", Tone::Dim), width)]);
        lines.extend(look.wrap((" ", Tone::Dim), &translate_message(&first), Tone::Dim, width));
        for line in body.lines() {
            let indent = " ".repeat(1 + (line.len() - line.trim_start().len()).min(20));
            lines.extend(look.wrap((&indent, Tone::Dim), line.trim(), Tone::Inherit, width));
        }
    }
    lines
}
