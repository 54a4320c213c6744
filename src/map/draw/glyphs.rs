//! Chooses the one glyph that shows each cell best.

use super::Style;
use super::canvas::{BRAILLE, Canvas};
use crate::map::{Background, Cell, Foreground, Ground, Mark, Picture};

/// Indexed by which quarters are filled: 1 and 2 are the upper ones, 4 and 8 the lower.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

pub fn compose(canvas: &Canvas) -> Picture {
    let (cols, rows) = (canvas.view.cols, canvas.view.rows);
    let mut cells = Vec::with_capacity(cols * rows);
    for row in 0..rows {
        cells.extend((0..cols).map(|col| cell(canvas, col, row)));
    }
    Picture { cols, cells }
}

fn cell(canvas: &Canvas, col: usize, row: usize) -> Cell {
    let (index, width, style) = (row * canvas.view.cols + col, 2 * canvas.view.cols, canvas.style);
    let quarter = |x: usize, y: usize| {
        let dot = (4 * row + y) * width + 2 * col + x;
        Background { ground: canvas.ground[dot], in_area: canvas.in_area[dot] }
    };
    let quarters = [quarter(0, 1), quarter(1, 1), quarter(0, 3), quarter(1, 3)];
    let is_even = quarters == [quarters[0]; 4];
    let background = if is_even { quarters[0] } else { commonest(quarters.iter()) };
    let with = |glyph, foreground| Cell { glyph, foreground, background };
    if let Some((letter, foreground)) = canvas.letters[index] {
        return with(letter, foreground);
    }
    let is_plain = style.is_plain();
    // A river's line runs on through the lakes that it passes.
    let stroke = canvas.strokes[index].filter(|(_, foreground)| {
        (*foreground, background.ground) != (Foreground::Shore, Ground::Water)
    });
    // In ASCII or without colour, another fix's outline would break up the area.
    let is_hidden =
        |foreground| is_plain && background.in_area && foreground == Foreground::Counterpart;
    let stroke = stroke.filter(|(_, foreground)| !is_hidden(*foreground));
    let stroke = stroke.or_else(|| shore(canvas, col, row).filter(|_| !background.in_area));
    // Every other cell at most, so that the ground never outweighs the area.
    let is_textured = (col + row).is_multiple_of(2);
    let Background { ground, in_area } = background;
    let is_rippled = || match is_plain {
        true => is_textured && (row.is_multiple_of(2) || !in_area && is_by_land(canvas, col, row)),
        false => in_area,
    };
    match (stroke, ground) {
        (Some((dots, foreground)), _) => with(line(dots, foreground, style), foreground),
        (None, _) if is_plain && canvas.is_country => match ground {
            Ground::Sweden => with(Mark::Sweden.glyph(style.ascii), Mark::Sweden.foreground()),
            Ground::Water | Ground::Unknown => with(' ', Foreground::Street),
            _ => with(if style.ascii { '.' } else { '░' }, Foreground::Path),
        },
        (None, Ground::Water) if is_rippled() => {
            with(Mark::Water.glyph(style.ascii), Foreground::Ripple)
        }
        (None, Ground::Building)
            if Mark::Building.is_drawn(style.ascii) && is_textured && (in_area || is_plain) =>
        {
            with(
                Mark::Building.glyph(false),
                if in_area { Foreground::Shading } else { Foreground::Path },
            )
        }
        (None, _) if in_area && is_plain => {
            with(if style.ascii { ':' } else { Mark::Area.glyph(false) }, Foreground::Shading)
        }
        // A blank takes a street's colour, which spares a town's map most changes of colour.
        (None, _) if is_even || is_plain => with(' ', Foreground::Street),
        (None, _) => {
            let second = commonest(quarters.iter().filter(|quarter| **quarter != background));
            let filled = quarters
                .iter()
                .rfold(0, |bits, quarter| bits << 1 | usize::from(*quarter == second));
            with(QUADRANTS[filled], Foreground::Background(second))
        }
    }
}

fn is_by_land(canvas: &Canvas, col: usize, row: usize) -> bool {
    let beside =
        [(col + 1, row), (col.wrapping_sub(1), row), (col, row + 1), (col, row.wrapping_sub(1))];
    let in_sight =
        beside.into_iter().filter(|(col, row)| *col < canvas.view.cols && *row < canvas.view.rows);
    in_sight
        .map(|(col, row)| canvas.ground[canvas.middle_dot(col, row)])
        .any(|it| it != Ground::Water)
}

fn commonest<'a>(backgrounds: impl Iterator<Item = &'a Background> + Clone) -> Background {
    let rank = |background: &&Background| {
        (backgrounds.clone().filter(|other| other == background).count(), background.in_area)
    };
    backgrounds.clone().max_by_key(rank).copied().unwrap_or_default()
}

/// Without colour, Unicode draws the shore: each dot of land that has water beside it.
fn shore(canvas: &Canvas, col: usize, row: usize) -> Option<(u8, Foreground)> {
    if !canvas.style.colourless || canvas.style.ascii || canvas.is_country {
        return None;
    }
    let [width, height] = canvas.view.dots();
    let is_water = |x: usize, y: usize| {
        x < width && y < height && canvas.ground[y * width + x] == Ground::Water
    };
    let dots = (0..8).map(|n| (2 * col + n % 2, 4 * row + n / 2)).filter(|&(x, y)| {
        let beside = [(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))];
        !is_water(x, y) && beside.into_iter().any(|(x, y)| is_water(x, y))
    });
    Some((dots.fold(0, |bits, (x, y)| bits | BRAILLE[y % 4][x % 2]), Foreground::Shore))
        .filter(|(dots, _)| *dots != 0)
}

fn line(dots: u8, foreground: Foreground, style: Style) -> char {
    match foreground {
        // Without colour, its dots would be taken for a shore.
        Foreground::OtherReading if style.is_plain() => Mark::OtherReading.glyph(true),
        _ if !style.ascii => char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' '),
        Foreground::Outline => Mark::Area.glyph(true),
        Foreground::Stretch => Mark::Stretch.glyph(true),
        Foreground::Shore => '~',
        Foreground::Railway | Foreground::Metro => '=',
        Foreground::Path | Foreground::Street => '.',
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
