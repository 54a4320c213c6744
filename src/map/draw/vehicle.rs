//! A vehicle's direction of travel, which tells the carriageway, and the way that it came.

use super::canvas::{Canvas, Dash, SOLID};
use crate::map::{Foreground, View};
use crate::position::{Fix, LatLon, words};
use crate::text::tr;

/// On the screen, whatever the scale: it says which way, and not how far.
const POINTER_DOTS: f64 = 14.0;

pub fn outline(fix: &Fix, canvas: &mut Canvas) {
    let (view, whole, point) = (canvas.view, canvas.whole(), fix.shape.point());
    let trail = view.path([point].into_iter().chain(fix.trail.iter().copied()));
    canvas.line(trail, &whole, Foreground::Trail(2), Dash(1, 2));
    if let Some(tip) = tip(fix, &view) {
        canvas.line(view.path([point, tip]), &whole, Foreground::Heading, SOLID);
    }
}

/// Draws the tip of the direction's line. Gives its cell, and the name that belongs beside it.
pub fn arrowhead(fix: &Fix, canvas: &mut Canvas) -> Option<((usize, usize), String)> {
    let (view, degrees) = (canvas.view, fix.heading_deg?);
    let cell = view.cell(view.dot_of(tip(fix, &view)?))?;
    // ASCII has neither arrows nor a degree sign.
    let (glyph, way) = match canvas.style.ascii {
        true => ('*', words::compass(degrees).into()),
        false => (words::arrow(degrees), format!("{degrees:03.0}°")),
    };
    canvas.write(cell.0, cell.1, &[glyph], Foreground::Heading);
    Some((cell, tr!("heading {}", way)))
}

fn tip(fix: &Fix, view: &View) -> Option<LatLon> {
    Some(fix.shape.point().travel(fix.heading_deg?, POINTER_DOTS * view.metres_per_dot()))
}
