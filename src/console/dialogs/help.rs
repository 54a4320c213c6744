//! The keys, from the table of commands, and the map's marks.

use ratatui::text::Line;

use crate::console::Bindings;
use crate::console::keymap::{Command, GROUPS};
use crate::console::look::{Look, Tone};
use crate::map::Mark;
use crate::text::t;

/// In two columns.
pub fn lines(look: Look, keys: &Bindings, width: usize) -> Vec<Line<'static>> {
    let half = width / 2;
    let entry = |label: &str, help: &str, label_width: usize| {
        look.column(&format!(" {label}"), label_width, Tone::Key)
            + look.column(t(help), half.saturating_sub(label_width), Tone::Inherit)
    };
    let heading =
        |name: &str| Line::from(look.column(&format!(" {}", t(name)), half, Tone::Strong));
    let group = |(name, commands): &(&str, &[Command])| {
        let label_width = commands
            .iter()
            .map(|command| look.fit(keys.label(command)).chars().count())
            .max()
            .unwrap_or(0)
            + 2;
        let entries =
            commands.iter().map(|command| entry(keys.label(command), command.help, label_width));
        std::iter::once(heading(name)).chain(entries).collect::<Vec<_>>()
    };
    let marks =
        Mark::all().map(|mark| entry(&mark.glyph(look.ascii).to_string(), mark.meaning(), 3));
    let mut blocks: Vec<Vec<Line>> = GROUPS.iter().map(group).collect();
    blocks.push(std::iter::once(heading("On the map")).chain(marks).collect());

    let mut lines = Vec::new();
    for pair in blocks.chunks(2) {
        for row in 0..pair.iter().map(Vec::len).max().unwrap_or(0) {
            let cells =
                pair.iter().map(|block| block.get(row).cloned().unwrap_or_else(|| heading("")));
            lines.push(cells.flat_map(|cell| cell.spans).collect());
        }
        lines.push(Line::default());
    }
    lines.pop();
    lines
}
