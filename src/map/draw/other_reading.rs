//! The words at the end of an arc's other reading, where a network's angles can be meant in two ways.

use super::canvas::Canvas;
use super::labels;
use crate::map::{Foreground, Mark};
use crate::position::{Fix, Shape};
use crate::text::t;

/// An end that is out of sight is followed back in this many steps.
const STEPS: u8 = 24;

pub fn label(fix: &Fix, canvas: &mut Canvas) {
    let others = fix.other_reading.iter().flat_map(Shape::parts);
    for (own, other) in fix.shape.parts().iter().zip(others) {
        let (
            &Shape::Arc { sweep_deg: own_deg, .. },
            &Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg },
        ) = (own, other)
        else {
            continue;
        };
        let along = |step: u8| {
            let turn = sweep_deg + (own_deg - sweep_deg) * f64::from(step) / f64::from(STEPS);
            mast.travel(start_deg + turn, inner_m.midpoint(outer_m))
        };
        let (words, steps) = match canvas.view.shows(along(0)) {
            _ if sweep_deg == own_deg => continue,
            _ if sweep_deg < own_deg => (t("or only to here"), 1),
            true => (t("or as far as here"), 1),
            false => (t("or on this way"), STEPS),
        };
        let view = canvas.view;
        if let Some(cell) = (0..steps).find_map(|step| view.cell(view.dot_of(along(step)))) {
            let mut wordings = [words, Mark::OtherReading.name()].into_iter();
            wordings.any(|it| labels::nearest_free(canvas, cell, it, Foreground::OtherReading));
        }
    }
}
