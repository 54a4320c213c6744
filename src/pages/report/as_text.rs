//! A report for a terminal. With names of a usual length it fits 80 columns.

use unicode_width::UnicodeWidthStr;

use super::tables::{Cell, Layout, Table};
use crate::console::Look;

const WIDTH: usize = 79;
const BAR: usize = 8;

pub fn text(layout: &Layout, look: Look) -> String {
    let wrapped = |words: &str| textwrap::fill(&look.fit(words), WIDTH);
    let tables =
        layout.tables.iter().map(|it| format!("\n{}\n{}\n", table(it, look), wrapped(&it.note)));
    [wrapped(&format!("{}: {}", layout.title, layout.about)) + "\n"]
        .into_iter()
        .chain(tables)
        .collect()
}

fn table(Table { title, headings, rows, .. }: &Table, look: Look) -> String {
    let headings = Vec::from_iter(headings.iter().map(|it| in_two_lines(&look.fit(it))));
    let heading = |line: usize| {
        Vec::from_iter(
            [String::new()].into_iter().chain(headings.iter().map(|it| it[line].clone())),
        )
    };
    let rows = rows.iter().map(|row| {
        let label = look.fit(&format!("{}{}", if row.is_part { "  " } else { "" }, row.label));
        Vec::from_iter([label].into_iter().chain(row.cells.iter().map(|it| cell(it, look))))
    });
    let lines = Vec::from_iter([heading(0), heading(1)].into_iter().chain(rows));
    let widest =
        |column| lines.iter().map(|line: &Vec<String>| String::as_str(&line[column]).width()).max();
    let widths = Vec::from_iter((0..=headings.len()).filter_map(widest));
    let padded = |line: &Vec<String>| {
        let cells = line.iter().zip(&widths).enumerate().map(|(column, (words, width))| {
            let gap = " ".repeat(width - words.width());
            if column == 0 { format!("{words}{gap}") } else { format!("  {gap}{words}") }
        });
        cells.collect::<String>().trim_end().to_owned()
    };
    let rule =
        look.fit(&format!("── {title} {}", "─".repeat(WIDTH.saturating_sub(title.width() + 4))));
    Vec::from_iter([rule].into_iter().chain(lines.iter().map(padded))).join("\n")
}

/// As narrow as it can be.
fn in_two_lines(heading: &str) -> [String; 2] {
    let spaces = heading.match_indices(' ').filter(|(at, _)| &heading[*at..] != " %");
    let splits = spaces.map(|(at, _)| [&heading[..at], &heading[at + 1..]]);
    let narrowest = splits.min_by_key(|lines| lines.map(str::width).into_iter().max());
    narrowest.unwrap_or(["", heading]).map(String::from)
}

/// No glyph has the full height, or the rows would run together.
fn cell(cell: &Cell, look: Look) -> String {
    let glyphs = |unicode: &str, ascii: &str| {
        Vec::from_iter(if look.ascii { ascii } else { unicode }.chars())
    };
    match cell {
        Cell::Figure(words) => look.fit(words),
        Cell::Bar(share, words) => {
            let parts = glyphs("·▖▄", ".#");
            let bar = (0..BAR).map(|at| step(&parts, share * BAR as f64 - at as f64, f64::floor));
            format!("{} {:>7}", String::from_iter(bar), look.fit(words))
        }
        Cell::Columns(shares) => {
            let (heights, tallest) =
                (glyphs(" ▁▂▃▄▅▆", " .:|"), shares.iter().copied().fold(f64::EPSILON, f64::max));
            shares.iter().map(|share| step(&heights, share / tallest, f64::ceil)).collect()
        }
    }
}

/// The glyph that is as full as `share`. A bar is full only at all, and a column empty only at none.
fn step(glyphs: &[char], share: f64, round: fn(f64) -> f64) -> char {
    glyphs[round(share.clamp(0.0, 1.0) * (glyphs.len() - 1) as f64) as usize]
}
