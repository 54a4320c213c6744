//! The keys, from the table of commands, and the map's marks.

use ratatui::text::Line;

use crate::console::Bindings;
use crate::console::keymap::{Command, GROUPS, spelled};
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
        let label = |command| spelled(keys.label(command), look.ascii);
        let label_width = commands
            .iter()
            .map(|command| look.fit(&label(command)).chars().count())
            .max()
            .unwrap_or(0)
            + 2;
        let entries = commands
            .iter()
            .filter(|it| keys.has(it))
            .map(|command| entry(&label(command), command.help, label_width));
        std::iter::once(heading(name)).chain(entries).collect::<Vec<_>>()
    };
    let marks: Vec<Line> = Mark::all()
        .filter(|mark| mark.is_drawn(look.ascii))
        .map(|mark| entry(&mark.glyph(look.ascii).to_string(), mark.meaning(), 3))
        .collect();
    let (left, right) = marks.split_at(marks.len().div_ceil(2));
    let mut blocks: Vec<Vec<Line>> = GROUPS.iter().map(group).collect();
    blocks.resize(blocks.len().next_multiple_of(2), Vec::new());
    blocks.extend([[&[heading("On the map")], left].concat(), [&[heading("")], right].concat()]);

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
