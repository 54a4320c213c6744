//! A small, wider map in a corner, which shows where the view lies.

use super::canvas::Canvas;
use super::picture_data::PictureData;
use super::{Style, base, glyphs, towns};
use crate::map::background::Answers;
use crate::map::data::MapData;
use crate::map::tiles::Wait;
use crate::map::{Cell, Foreground, Ground, Mark, Picture, View, World};
use crate::position::{LatLon, words};
use crate::text::tr;

/// A smaller map has no room for one, and a wider one no need.
const FROM_SIZE: (usize, usize) = (56, 16);
const UP_TO_ACROSS_M: f64 = 100_000.0;
/// With its frame, in cells.
const SIZES: [(usize, usize); 4] = [(30, 12), (24, 9), (18, 7), (18, 6)];
/// It is at least this wide, so many times the view's width, and so many times the way to a town.
const LEAST_ACROSS_M: f64 = 15_000.0;
const TIMES_THE_VIEW: f64 = 5.0;
const TIMES_THE_WAY: f64 = 4.0;
/// Its middle moves in steps of this many dots, so that most pans can reuse its ground.
const STEP_DOTS: f64 = 8.0;

/// The land and water of the latest insets, dot by dot.
pub type Grounds = Answers<View, Vec<Ground>>;

pub fn ground(data: &MapData, view: &View) -> Vec<Ground> {
    let mut canvas = Canvas::new(*view, Style::default());
    base::paint_overview(&mut canvas, &mut PictureData::new(data, Wait::Yes));
    canvas.ground
}

pub struct Inset {
    corner: (usize, usize),
    picture: Picture,
}

impl Inset {
    /// In the first corner that has none of the area and no mark. Nothing is written there afterwards.
    pub fn place(canvas: &mut Canvas, origin: LatLon, grounds: &Grounds) -> Option<Self> {
        let ((left, top), size) = room(canvas)?;
        canvas.reserve(left.saturating_sub(1)..left + size.0 + 1, top..top + size.1);
        canvas.cover(left..left + size.0, top..top + size.1);
        canvas.marks.push((Mark::InInset, false));

        let nearest = towns::nearest(origin);
        let way_m = nearest.map_or(0.0, |place| place.at.distance_to(origin));
        let across_m = (TIMES_THE_VIEW * canvas.view.across_m()).max(TIMES_THE_WAY * way_m);
        let view = stepped(origin, across_m.max(LEAST_ACROSS_M), (size.0 - 2, size.1 - 2));
        let mut inset = Canvas::new(view, canvas.style);
        if let Some(ground) = grounds.get(&view) {
            inset.ground = ground;
        }
        if let Some((col, row)) = view.cell(view.dot_of(origin)) {
            let glyph = Mark::InInset.glyph(canvas.style.ascii);
            inset.write(col, row, &[glyph], Mark::InInset.foreground());
        }
        towns::write_largest(&mut inset);
        // Shores in braille would fill so small a map, so it has only ASCII's ripples.
        inset.style.ascii |= inset.style.colourless;
        let ground = glyphs::compose(&inset);
        Some(Self { corner: (left, top), picture: framed(&ground, view.across_m(), canvas) })
    }

    pub fn lay_on(&self, picture: &mut Picture) {
        for (cells, row) in self.picture.rows().zip(self.corner.1..) {
            let start = row * picture.cols + self.corner.0;
            picture.cells[start..][..cells.len()].copy_from_slice(cells);
        }
    }
}

/// Its top left cell and its size.
fn room(canvas: &Canvas) -> Option<((usize, usize), (usize, usize))> {
    let View { cols, rows, .. } = canvas.view;
    if cols < FROM_SIZE.0 || rows < FROM_SIZE.1 || canvas.view.across_m() > UP_TO_ACROSS_M {
        return None;
    }
    let sizes =
        SIZES.into_iter().filter(|(width, height)| 3 * width <= cols && 5 * height <= 2 * rows);
    let mut places = sizes.flat_map(|size| {
        let (right, bottom) = (cols - size.0, rows - size.1);
        [(right, 0), (0, 0), (right, bottom), (0, bottom)].map(|corner| (corner, size))
    });
    places.find(|&((left, top), (width, height))| {
        (top..top + height).all(|row| {
            canvas.is_free(left, row, width)
                && !(left..left + width).any(|col| canvas.is_in_area(col, row))
        })
    })
}

/// At least so wide, with a scale and a middle that change only in steps.
fn stepped(centre: LatLon, across_m: f64, (cols, rows): (usize, usize)) -> View {
    let exact = View::across(centre, across_m, (cols, rows));
    let scale = exact.scale.log2().floor().exp2();
    let [x, y] = [exact.centre.x, exact.centre.y]
        .map(|share| (share * scale / STEP_DOTS).round() * STEP_DOTS / scale);
    View { centre: World { x, y }, scale, cols, rows, foot_rows: 0 }
}

/// With its width in the frame's lower side.
fn framed(ground: &Picture, across_m: f64, canvas: &Canvas) -> Picture {
    let cols = ground.cols;
    let line = |text: &str| Cell::text(&canvas.spell(text), Foreground::Grid);
    let [a, b, c, d] = if canvas.style.ascii { ['+'; 4] } else { ['┌', '┐', '└', '┘'] };
    let width = format!(" {} ", tr!("{} across", words::distance(across_m)));
    let mut picture = Picture { cols: cols + 2, cells: Vec::new() };
    picture.push_row(line(&format!("{a}{:─^cols$}{b}", "")));
    for row in ground.rows() {
        picture.push_row([&line("│"), row, &line("│")].concat());
    }
    picture.push_row(line(&format!("{c}{width:─^cols$}{d}")));
    picture
}
