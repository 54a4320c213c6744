//! One line that names the marks in sight.

use super::Scene;
use super::canvas::Canvas;
use crate::map::{Background, Cell, Foreground, Ground, Mark, Picture};
use crate::text::t;

/// A narrower legend has no room for a note on the map's data.
const NOTE_FROM_COLS: usize = 50;

/// `roughness` is the wordings of a note, if the ground is too rough for so close a view.
pub fn row(canvas: &Canvas, ground: &Picture, scene: &Scene, roughness: &[String]) -> Vec<Cell> {
    let cols = canvas.view.cols;
    let mut marks = in_sight(canvas, ground);
    // Where there is not room for all, those that are named on the map itself are left out first.
    marks.sort_by_key(|(mark, is_named)| (*is_named, *mark));
    let mut entries: Vec<(Mark, Vec<Cell>)> = Vec::new();
    let mut room = cols + 1;
    for (mark, _) in marks {
        let is_rough = mark == Mark::Water && !roughness.is_empty();
        let name = if is_rough { t("water?") } else { scene.name_of(mark) };
        let entry = entry(canvas, mark, name);
        if entry.len() <= room && entries.iter().all(|(other, _)| *other != mark) {
            room -= entry.len();
            entries.push((mark, entry));
        }
    }
    entries.sort_by_key(|(mark, _)| *mark);
    let mut row: Vec<Cell> = entries.into_iter().flat_map(|(_, entry)| entry).collect();
    let mut notes = roughness.iter().map(|note| canvas.spell(note));
    if let Some(note) = notes.find(|note| cols >= NOTE_FROM_COLS && row.len() + note.len() < cols) {
        row.resize(cols - note.len(), Cell::BLANK);
        row.extend(Cell::text(&note, Foreground::Grid));
    }
    row
}

/// Each with whether its name stands beside it.
fn in_sight(canvas: &Canvas, ground: &Picture) -> Vec<(Mark, bool)> {
    let shown_by = |cell: &Cell| match (cell.foreground, cell.background) {
        (Foreground::Stretch, _) => Some(Mark::Stretch),
        (Foreground::OtherReading, _) => Some(Mark::OtherReading),
        (Foreground::Ripple, _) => Some(Mark::Water),
        (Foreground::Shading | Foreground::Path, _)
            if cell.glyph == Mark::Building.glyph(false) =>
        {
            Some(Mark::Building)
        }
        (_, Background { in_area: true, .. }) => Some(Mark::Area),
        (_, Background { ground: Ground::Water, .. }) if !canvas.style.is_plain() => {
            Some(Mark::Water)
        }
        (_, Background { ground: Ground::Sweden, .. }) => Some(Mark::Sweden),
        _ => None,
    };
    let mut marks = canvas.marks.clone();
    let runs = ground.cells.chunk_by(|a, b| a == b);
    for mark in runs.filter_map(|run| shown_by(&run[0])) {
        if !marks.contains(&(mark, false)) {
            marks.push((mark, false));
        }
    }
    // An outline needs no entry of its own beside its point's.
    let mut strokes = canvas.strokes.iter().flatten();
    if strokes.any(|(_, foreground)| *foreground == Mark::OtherArea.foreground())
        && marks.iter().all(|(mark, _)| *mark != Mark::Counterpart)
    {
        marks.push((Mark::OtherArea, false));
    }
    marks
}

/// The mark as it looks on the map, and its name, with a blank on either side.
fn entry(canvas: &Canvas, mark: Mark, name: &str) -> Vec<Cell> {
    let ground = match mark {
        Mark::Water => Ground::Water,
        Mark::Sweden => Ground::Sweden,
        Mark::Building => Ground::Building,
        _ => Ground::Unknown,
    };
    let is_tint = matches!(mark, Mark::Area | Mark::Sweden) && !canvas.style.is_plain();
    let is_ascii = canvas.style.ascii || (mark == Mark::OtherReading && canvas.style.is_plain());
    let sample = Cell {
        glyph: if is_tint { ' ' } else { mark.glyph(is_ascii) },
        foreground: mark.foreground(),
        background: Background { ground, in_area: mark == Mark::Area },
    };
    let name = Cell::text(&canvas.spell(&format!(" {name} ")), Foreground::StreetName);
    [vec![Cell::BLANK, sample], name].concat()
}
