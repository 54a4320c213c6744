//! The caller's area, and the outlines of the fixes around it.

use super::canvas::{Canvas, Dash, SOLID};
use super::{Scene, named_road, vehicle};
use crate::map::{Foreground, View};
use crate::position::{LatLon, Outline, Shape, Source};

pub fn draw(scene: &Scene, canvas: &mut Canvas) {
    scene.way.iter().for_each(|way| named_road::outline(way, canvas));
    // A piece of an earlier outline would be stray dots that nobody could explain.
    let is_whole = |(shape, at): &&(&Shape, LatLon)| {
        let reach_m = shape.reach_m().unwrap_or(0.0);
        [0.0, 90.0, 180.0, 270.0].iter().all(|way| canvas.view.shows(at.travel(*way, reach_m)))
    };
    if let Some((previous, _)) =
        scene.trail.first().filter(|_| canvas.suits_faint_lines()).filter(is_whole)
    {
        stroke(canvas, previous, Foreground::Trail(1), Dash(1, 3));
    }
    scene.rivals.iter().for_each(|(shape, _)| stroke(canvas, shape, Foreground::Rival, Dash(3, 5)));
    scene
        .earlier
        .iter()
        .for_each(|(shape, _)| stroke(canvas, shape, Foreground::Trail(1), Dash(1, 4)));
    scene
        .counterpart
        .iter()
        .for_each(|other| stroke(canvas, &other.shape, Foreground::Counterpart, Dash(5, 7)));
    scene.arcs.iter().for_each(|arc| stroke(canvas, arc, Foreground::Counterpart, Dash(3, 5)));
    scene.vehicle.iter().for_each(|fix| vehicle::outline(fix, canvas));
    let Some(fix) = scene.fix else { return };
    fix.other_reading
        .iter()
        .for_each(|shape| stroke(canvas, shape, Foreground::OtherReading, SOLID));
    for part in fix.shape.parts().iter().filter(|_| fix.source == Source::Caller) {
        if let Shape::Line { points } = part {
            named_road::stretch(points, canvas);
        }
    }
    let whole = canvas.whole();
    for outline in
        outlines(&canvas.view, &fix.shape).iter().filter(|it| matches!(it, Outline::Area(_)))
    {
        for ring in outline.paths() {
            canvas.filler.add(canvas.view.path(ring.iter().copied()).into_iter(), &whole);
        }
        canvas.filler.fill(&whole, &mut canvas.in_area, true, |winding| winding % 2 != 0);
    }
    stroke(canvas, &fix.shape, Foreground::Outline, SOLID);
}

fn outlines(view: &View, shape: &Shape) -> Vec<Outline> {
    shape.outlines(view.metres_per_dot() / 4.0)
}

fn stroke(canvas: &mut Canvas, shape: &Shape, foreground: Foreground, dash: Dash) {
    let (view, whole) = (canvas.view, canvas.whole());
    // ASCII has no dots within a cell, so its gaps have to be whole cells.
    let dash =
        if canvas.style.ascii && dash.0 < dash.1 { Dash(2 * dash.0, 3 * dash.1) } else { dash };
    for outline in outlines(&view, shape) {
        outline.paths().into_iter().for_each(|path| {
            canvas.line(view.path(path.iter().copied()), &whole, foreground, dash)
        });
    }
}
