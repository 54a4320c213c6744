//! A vehicle's direction of travel, which tells the carriageway, and the way that it came.

use super::canvas::{Canvas, Dash, SOLID};
use crate::map::{Foreground, View};
use crate::position::{Fix, LatLon, words};
use crate::text::{t, tr};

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

/// Each with its glyph and its name.
pub fn marks(fix: &Fix, view: &View, ascii: bool) -> Vec<(LatLon, char, Foreground, String)> {
    let earlier = fix.trail.iter().enumerate().map(|(index, at)| {
        let name = if index + 1 == fix.trail.len() { t("came from") } else { "" };
        (*at, '*', Foreground::Trail(2), name.into())
    });
    let pointer = tip(fix, view).zip(fix.heading_deg).map(|(tip, degrees)| {
        // ASCII has neither arrows nor a degree sign.
        let (glyph, way) = match ascii {
            true => ('*', words::compass(degrees).into()),
            false => (words::arrow(degrees), format!("{degrees:03.0}°")),
        };
        (tip, glyph, Foreground::Heading, tr!("heading {}", way))
    });
    earlier.chain(pointer).collect()
}

fn tip(fix: &Fix, view: &View) -> Option<LatLon> {
    Some(fix.shape.point().travel(fix.heading_deg?, POINTER_DOTS * view.metres_per_dot()))
}
