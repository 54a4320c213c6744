//! Chooses the one glyph that shows each cell best.

use super::Style;
use super::canvas::{BRAILLE, Sheet};
use crate::map::{Cell, Ground, Ink, Paper, Picture};

/// Indexed by which quarters are filled: 1 and 2 are the upper ones, 4 and 8 the lower.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

pub fn compose(sheet: &Sheet) -> Picture {
    let (cols, rows) = (sheet.view.cols, sheet.view.rows);
    let mut cells = Vec::with_capacity(cols * rows);
    for row in 0..rows {
        cells.extend((0..cols).map(|col| cell(sheet, col, row)));
    }
    Picture { cols, cells }
}

fn cell(sheet: &Sheet, col: usize, row: usize) -> Cell {
    let (index, width, style) = (row * sheet.view.cols + col, 2 * sheet.view.cols, sheet.style);
    let quarter = |x: usize, y: usize| {
        let dot = (4 * row + y) * width + 2 * col + x;
        Paper { ground: sheet.ground[dot], in_area: sheet.in_area[dot] }
    };
    let quarters = [quarter(0, 1), quarter(1, 1), quarter(0, 3), quarter(1, 3)];
    let is_even = quarters == [quarters[0]; 4];
    let paper = if is_even { quarters[0] } else { commonest(quarters.iter()) };
    let with = |glyph, ink| Cell { glyph, ink, paper };
    if let Some((letter, ink)) = sheet.letters[index] {
        return with(letter, ink);
    }
    let is_plain = style.is_plain();
    // A river's line runs on through the lakes that it passes.
    let stroke =
        sheet.strokes[index].filter(|(_, ink)| (*ink, paper.ground) != (Ink::Shore, Ground::Water));
    let stroke = stroke.or_else(|| shore(sheet, col, row).filter(|_| !paper.in_area));
    match (stroke, paper) {
        (Some((dots, ink)), _) => with(line(dots, ink, style), ink),
        (None, Paper { in_area: true, ground: Ground::Water })
            if is_plain && (col + 2 * row).is_multiple_of(4) =>
        {
            with('~', Ink::Shading)
        }
        (None, Paper { in_area: true, .. }) if is_plain => {
            with(if style.ascii { ':' } else { '░' }, Ink::Shading)
        }
        (None, Paper { ground: Ground::Water, .. }) if is_plain => with('~', Ink::Ripple),
        (None, Paper { ground: Ground::Building, .. }) if style.colourless => {
            with(if style.ascii { '#' } else { '▪' }, Ink::Path)
        }
        // A blank takes a street's ink, which spares a town's map most changes of colour.
        (None, _) if is_even || is_plain => with(' ', Ink::Street),
        (None, _) => {
            let second = commonest(quarters.iter().filter(|quarter| **quarter != paper));
            let filled = quarters
                .iter()
                .rfold(0, |bits, quarter| bits << 1 | usize::from(*quarter == second));
            with(QUADRANTS[filled], Ink::Paper(second))
        }
    }
}

fn commonest<'a>(papers: impl Iterator<Item = &'a Paper> + Clone) -> Paper {
    let rank =
        |paper: &&Paper| (papers.clone().filter(|other| other == paper).count(), paper.in_area);
    papers.clone().max_by_key(rank).copied().unwrap_or_default()
}

/// Without colour, Unicode draws the shore: each dot of land that has water beside it.
fn shore(sheet: &Sheet, col: usize, row: usize) -> Option<(u8, Ink)> {
    if !sheet.style.colourless || sheet.style.ascii {
        return None;
    }
    let [width, height] = sheet.view.dots();
    let is_water = |x: usize, y: usize| {
        x < width && y < height && sheet.ground[y * width + x] == Ground::Water
    };
    let dots = (0..8).map(|n| (2 * col + n % 2, 4 * row + n / 2)).filter(|&(x, y)| {
        let beside = [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))];
        !is_water(x, y) && beside.into_iter().any(|(x, y)| is_water(x, y))
    });
    Some((dots.fold(0, |bits, (x, y)| bits | BRAILLE[y % 4][x % 2]), Ink::Shore))
        .filter(|(dots, _)| *dots != 0)
}

fn line(dots: u8, ink: Ink, style: Style) -> char {
    match ink {
        _ if !style.ascii => char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' '),
        Ink::Shore => '~',
        Ink::Railway => '=',
        Ink::Path | Ink::Street | Ink::Border => '.',
        _ => slope(dots),
    }
}

/// The ASCII character that lies most like a line through these dots.
fn slope(dots: u8) -> char {
    let lean = |row: &[u8; 2]| i32::from(dots & row[1] != 0) - i32::from(dots & row[0] != 0);
    let is_touched = |row: &[u8; 2]| dots & (row[0] | row[1]) != 0;
    let top = BRAILLE.iter().position(is_touched).unwrap_or(0);
    let bottom = BRAILLE.iter().rposition(is_touched).unwrap_or(0);
    match (bottom - top, lean(&BRAILLE[top]) - lean(&BRAILLE[bottom]), top + bottom) {
        (2.., 0, _) => '|',
        (2.., 1.., _) => '/',
        (2.., ..0, _) => '\\',
        (_, _, ..=1) => '\'',
        (_, _, ..=4) => '-',
        _ => '.',
    }
}
