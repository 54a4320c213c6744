//! Fitting one name on the map, where it covers nothing and crowds no other.

use super::canvas::Canvas;
use crate::map::Foreground;
use crate::map::view::Dot;

/// How far a name may stray from what it names.
const NEAR_ROWS: usize = 3;

/// A mark with a name beside it. Neither is drawn without room for both.
pub fn beside(
    canvas: &mut Canvas,
    dot: Dot,
    marks: [char; 2],
    name: &str,
    foreground: Foreground,
) -> bool {
    let Some(cell) = canvas.view.cell(dot).filter(|(col, row)| canvas.is_free(*col, *row, 1))
    else {
        return false;
    };
    let letters = canvas.spell(name);
    let Some((col, row)) = canvas.room_beside(cell, letters.len()) else { return false };
    let is_placed = spaced(canvas, Some(col), row, &letters, foreground);
    canvas.write(cell.0, cell.1, &[marks[usize::from(canvas.style.ascii)]], foreground);
    is_placed
}

/// A town's mark, with its name on one given side. Other names may stand in the next row.
pub fn to_one_side(
    canvas: &mut Canvas,
    dot: Dot,
    marks: [char; 2],
    name: &str,
    is_left: bool,
) -> bool {
    let Some((col, row)) = canvas.view.cell(dot) else { return false };
    let mark = marks[usize::from(canvas.style.ascii)];
    let letters =
        canvas.spell(&if is_left { format!("{name} {mark}") } else { format!("{mark} {name}") });
    let start = if is_left { (col + 1).checked_sub(letters.len()) } else { Some(col) };
    let start = start.filter(|start| canvas.is_free(*start, row, letters.len()));
    start.inspect(|start| canvas.write(*start, row, &letters, Foreground::PlaceName)).is_some()
}

/// A name centred on a dot.
pub fn over(canvas: &mut Canvas, dot: Dot, name: &str, foreground: Foreground) -> bool {
    let Some((col, row)) = canvas.view.cell(dot) else { return false };
    let letters = canvas.spell(name);
    spaced(canvas, col.checked_sub(letters.len() / 2), row, &letters, foreground)
}

/// A name as near to a cell as there is room, for one that must not be left out.
pub fn nearest_free(
    canvas: &mut Canvas,
    (col, row): (usize, usize),
    name: &str,
    foreground: Foreground,
) -> bool {
    let letters = canvas.spell(name);
    let length = letters.len();
    let rows = row.saturating_sub(NEAR_ROWS)..=row + NEAR_ROWS;
    let cols = col.saturating_sub(length + 2 * NEAR_ROWS)..=col + 2 * NEAR_ROWS;
    let places = rows.flat_map(|row| cols.clone().map(move |col| (col, row)));
    // With a cell to spare on either side, so that it does not run into an outline.
    let nearest = places.filter(|(left, top)| canvas.is_free(*left, *top, length + 2)).min_by_key(
        |(left, top)| {
            let aside = col.abs_diff(col.clamp(*left, left + length + 1));
            (aside + 2 * row.abs_diff(*top), col.abs_diff(left + length / 2))
        },
    );
    nearest.is_some_and(|(left, top)| spaced(canvas, Some(left + 1), top, &letters, foreground))
}

/// Letters lie level. Across a steep street they would seem to name a level one, so they point.
pub fn pointing(canvas: &mut Canvas, dot: Dot, name: &str, foreground: Foreground) -> bool {
    let Some((col, row)) = canvas.view.cell(dot) else { return false };
    let (right, left) = (canvas.spell(&format!("←{name}")), canvas.spell(&format!("{name}→")));
    spaced(canvas, Some(col + 1), row, &right, foreground)
        || spaced(canvas, col.checked_sub(left.len()), row, &left, foreground)
}

/// Writes a name where there is room, and keeps others a row away from it.
fn spaced(
    canvas: &mut Canvas,
    col: Option<usize>,
    row: usize,
    letters: &[char],
    foreground: Foreground,
) -> bool {
    let Some(col) = col.filter(|col| canvas.is_free(*col, row, letters.len())) else {
        return false;
    };
    canvas.write(col, row, letters, foreground);
    canvas.reserve(col.saturating_sub(3)..col + letters.len() + 3, row.saturating_sub(1)..row + 2);
    true
}
