//! The road that the caller names: all of it, and thickly its stretch through the area.

use super::canvas::{Canvas, SOLID};
use crate::map::{Foreground, Way};
use crate::position::LatLon;

pub fn outline(way: &Way, canvas: &mut Canvas) {
    let (view, whole) = (canvas.view, canvas.whole());
    for line in way.lines.iter() {
        canvas.line(line.iter().map(|at| view.dot(*at)), &whole, Foreground::NamedRoad, SOLID);
    }
    way.stretches.iter().for_each(|points| stretch(points, canvas));
}

/// It is thick, so that it stands out without colour too (safety rule 12).
pub fn stretch(points: &[LatLon], canvas: &mut Canvas) {
    let (path, whole) = (canvas.view.path(points.iter().copied()), canvas.whole());
    let nudges: &[[f64; 2]] = if canvas.style.ascii {
        &[[0.0; 2]]
    } else {
        &[[0.0; 2], [-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]]
    };
    for [right, down] in nudges {
        canvas.line(
            path.iter().map(|[x, y]| [x + right, y + down]),
            &whole,
            Foreground::Stretch,
            SOLID,
        );
    }
}
