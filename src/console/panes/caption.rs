//! The rows above the key bar, which say what an exercise or a replay has to say.

use ratatui::text::Line;

use crate::console::{Bindings, Look, Tone};
use crate::text::t;

/// Every part gets a row, and what is left goes to the last ones first.
pub fn lines(
    look: Look,
    keys: &Bindings,
    caption: &[(String, String)],
    width: usize,
    rows: usize,
) -> Vec<Line<'static>> {
    let parts = &caption[caption.len().saturating_sub(rows)..];
    let (mut spare, mut lines) = (rows - parts.len(), Vec::new());
    for (lead, words) in parts.iter().rev() {
        let (lead, words) = (t(lead), &keys.spell_out(t(words)));
        let mut wrapped =
            look.wrap((&format!(" {lead}  "), Tone::Key), words, Tone::Inherit, width);
        if wrapped.len() > spare + 1 && spare == 0 {
            let lead = look.span(&format!(" {lead}  "), Tone::Key);
            wrapped = vec![
                lead.clone()
                    + look.column(words, width.saturating_sub(lead.width()), Tone::Inherit),
            ];
        }
        wrapped.truncate(spare + 1);
        spare -= wrapped.len().saturating_sub(1);
        lines.splice(..0, wrapped);
    }
    lines
}
