//! A map in the making: ground by the dot, and lines and letters by the cell.

use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use super::Style;
use crate::map::raster::{self, Clip, Filler};
use crate::map::view::Dot;
use crate::map::{Foreground, Ground, Mark, View};
use crate::text;

/// The bit of each dot in a braille character, by row and column.
pub const BRAILLE: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

const FAINT_LINES_FROM_COLS: usize = 56;

pub struct Canvas {
    pub view: View,
    pub style: Style,
    /// It shows Sweden from afar, with no area that the ground could drown.
    pub is_country: bool,
    pub ground: Vec<Ground>,
    pub in_area: Vec<bool>,
    pub filler: Filler,
    /// The dots of each cell that lines pass through.
    pub strokes: Vec<Option<(u8, Foreground)>>,
    pub letters: Vec<Option<(char, Foreground)>>,
    /// The points that are in sight, and whether each has its legend's name beside it.
    pub marks: Vec<(Mark, bool)>,
    /// Cells that no name may cover.
    reserved: Vec<bool>,
}

/// Of every so many dots along a line, how many are drawn.
#[derive(Clone, Copy)]
pub struct Dash(pub usize, pub usize);

pub const SOLID: Dash = Dash(1, 1);

impl Canvas {
    pub fn new(view: View, style: Style) -> Self {
        let cells = view.cols * view.rows;
        Self {
            view,
            style,
            is_country: false,
            ground: vec![Ground::Unknown; 8 * cells],
            in_area: vec![false; 8 * cells],
            filler: Filler::new(view.dots()),
            strokes: vec![None; cells],
            letters: vec![None; cells],
            marks: Vec::new(),
            reserved: vec![false; cells],
        }
    }

    pub fn whole(&self) -> Clip {
        let [width, height] = self.view.dots();
        Clip { xs: 0..width, ys: 0..height }
    }

    /// How much detail there is room for. ASCII has one mark where braille has eight dots, and
    /// without colour all lines look alike.
    pub fn metres_a_mark(&self) -> f64 {
        let coarseness = match self.style {
            Style { ascii: true, .. } => 2.5,
            Style { colourless: true, .. } => 1.8,
            _ => 1.0,
        };
        self.view.metres_per_dot() * coarseness
    }

    /// Whether there is colour and room enough for faint dotted lines to be told from specks.
    pub fn suits_faint_lines(&self) -> bool {
        !self.style.is_plain() && self.view.cols >= FAINT_LINES_FROM_COLS
    }

    /// The indexes of the dots in each row of a clip.
    pub fn rows(&self, clip: &Clip) -> impl Iterator<Item = Range<usize>> + use<> {
        let (width, xs) = (self.view.cols * 2, clip.xs.clone());
        clip.ys.clone().map(move |y| y * width + xs.start..y * width + xs.end)
    }

    pub fn line(
        &mut self,
        path: impl IntoIterator<Item = Dot>,
        clip: &Clip,
        foreground: Foreground,
        dash: Dash,
    ) {
        let mut count = 0;
        raster::trace(path, clip, |x, y| {
            if count % dash.1 < dash.0 {
                self.plot(x, y, foreground);
            }
            count += 1;
        });
    }

    /// A cell has one colour. Roads share it; a fix's outline has its cells to itself.
    fn plot(&mut self, x: usize, y: usize, foreground: Foreground) {
        let (cell, bit) = (y / 4 * self.view.cols + x / 2, BRAILLE[y % 4][x % 2]);
        let is_alone = |foreground| foreground >= Foreground::SiteLayer || self.style.ascii;
        self.strokes[cell] = Some(match self.strokes[cell] {
            Some((dots, old)) if old > foreground && is_alone(old) => (dots, old),
            Some((dots, old)) if old >= foreground || !is_alone(foreground) => {
                (dots | bit, old.max(foreground))
            }
            _ => (bit, foreground),
        });
        self.reserved[cell] |= foreground >= Foreground::Rival;
    }

    /// The text in letters that are one cell wide and in the canvas's glyph set.
    pub fn spell(&self, text: &str) -> Vec<char> {
        let text = text::clean(text);
        let is_plain = !self.style.ascii && text.chars().all(|c| c.width() == Some(1));
        if is_plain { text } else { text::ascii(&text) }.chars().collect()
    }

    /// Writes over whatever is there, and keeps names a cell away.
    pub fn write(&mut self, col: usize, row: usize, letters: &[char], foreground: Foreground) {
        let cols = self.view.cols;
        self.write_unpadded(col, row, letters, foreground);
        // Among tildes and slashes, words and the caller's mark need a blank on either side.
        let stands_apart =
            letters.len() > 1 || (self.style.ascii && foreground == Foreground::Caller);
        let is_padded = stands_apart && self.style.is_plain() && row < self.view.rows;
        for edge in [col.wrapping_sub(1), col + letters.len()]
            .into_iter()
            .filter(|edge| is_padded && *edge < cols)
        {
            let is_outline =
                self.strokes[row * cols + edge].is_some_and(|(_, it)| it >= Foreground::Rival);
            if self.style.ascii || !(is_outline || self.is_in_area(edge, row)) {
                self.letters[row * cols + edge].get_or_insert((' ', Foreground::Street));
            }
        }
        self.reserve(col.saturating_sub(1)..col + letters.len() + 1, row..row + 1);
    }

    /// For letters that bring their own blanks.
    pub fn write_unpadded(
        &mut self,
        col: usize,
        row: usize,
        letters: &[char],
        foreground: Foreground,
    ) {
        let cols = self.view.cols;
        for (col, letter) in (col..cols).zip(letters).filter(|_| row < self.view.rows) {
            self.letters[row * cols + col] = Some((*letter, foreground));
        }
        self.reserve(col..col + letters.len(), row..row + 1);
    }

    /// At the right end of the lowest row that has no letters there.
    pub fn write_in_corner(&mut self, letters: &[char], foreground: Foreground) {
        let View { cols, rows, .. } = self.view;
        if let Some(row) =
            (0..rows).rfind(|row| self.letters[row * cols..][..cols].ends_with(&[None]))
        {
            self.write(cols.saturating_sub(letters.len()), row, letters, foreground);
        }
    }

    /// Keeps these cells for something that will be laid over them.
    pub fn cover(&mut self, cols: Range<usize>, rows: Range<usize>) {
        let blanks = vec![' '; cols.len()];
        rows.for_each(|row| self.write_unpadded(cols.start, row, &blanks, Foreground::Street));
    }

    pub fn reserve(&mut self, cols: Range<usize>, rows: Range<usize>) {
        let width = self.view.cols;
        for row in rows.start..rows.end.min(self.view.rows) {
            self.reserved[row * width..][cols.start.min(width)..cols.end.min(width)].fill(true);
        }
    }

    /// The index of the dot in the middle of a cell.
    pub fn middle_dot(&self, col: usize, row: usize) -> usize {
        (4 * row + 2) * 2 * self.view.cols + 2 * col + 1
    }

    pub fn is_in_area(&self, col: usize, row: usize) -> bool {
        self.in_area[self.middle_dot(col, row)]
    }

    pub fn is_free(&self, col: usize, row: usize, length: usize) -> bool {
        let fits = col + length <= self.view.cols && row < self.view.rows;
        fits && !self.reserved[row * self.view.cols + col..][..length].contains(&true)
    }

    /// The first free place for a name beside a mark.
    pub fn room_beside(&self, cell: (usize, usize), length: usize) -> Option<(usize, usize)> {
        self.places_beside(cell, length).find(|(col, row)| self.is_free(*col, *row, length))
    }

    /// Where a name can start: to a mark's right, left, below or above.
    pub fn places_beside(
        &self,
        (col, row): (usize, usize),
        length: usize,
    ) -> impl Iterator<Item = (usize, usize)> + use<> {
        let centred = col.saturating_sub(length / 2).min(self.view.cols.saturating_sub(length));
        let places = [
            Some((col + 2, row)),
            col.checked_sub(length + 1).map(|col| (col, row)),
            Some((centred, row + 1)),
            row.checked_sub(1).map(|row| (centred, row)),
        ];
        places.into_iter().flatten()
    }
}
