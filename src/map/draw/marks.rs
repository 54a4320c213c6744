//! The scene's points, each with its name beside it.

use std::cmp::Reverse;

use super::canvas::Canvas;
use super::{Scene, vehicle};
use crate::map::{Foreground, Mark};
use crate::position::{LatLon, Motion, Source, words};
use crate::text::t;

struct Point {
    at: LatLon,
    mark: Mark,
    foreground: Foreground,
    name: String,
}

impl Point {
    fn new(at: LatLon, mark: Mark, name: &str) -> Self {
        Self { at, mark, foreground: mark.foreground(), name: name.into() }
    }
}

/// The marks go down in rising importance, so that none hides the caller's; then their names.
pub fn draw(scene: &Scene, canvas: &mut Canvas) {
    let (view, ascii) = (canvas.view, canvas.style.ascii);
    let mut points = points(scene, ascii);
    points.sort_by_key(|point| Reverse(point.mark));
    let heading = scene.vehicle.and_then(|fix| vehicle::arrowhead(fix, canvas));
    let caller = scene.fix.and_then(|fix| view.cell(view.dot_of(fix.shape.point())));
    let mut shown: Vec<((usize, usize), Point)> = Vec::new();
    for point in points {
        let Some(cell) = view.cell(view.dot_of(point.at)) else { continue };
        let is_by_caller =
            caller.is_some_and(|(col, row)| row == cell.1 && col.abs_diff(cell.0) <= 1);
        if point.mark == Mark::Trail && is_by_caller {
            continue;
        }
        // The name of a hidden mark would seem to be that of the mark on top: "X mast".
        shown.retain(|(other, _)| *other != cell);
        canvas.write(cell.0, cell.1, &[point.mark.glyph(ascii)], point.foreground);
        shown.push((cell, point));
    }
    for (cell, Point { mark, foreground, name, .. }) in shown.into_iter().rev() {
        let foreground = if mark == Mark::Caller { Foreground::PlaceName } else { foreground };
        let is_named = !name.is_empty() && write_name(canvas, cell, &name, foreground);
        canvas.marks.push((mark, is_named && name == scene.name_of(mark)));
    }
    if let Some((cell, name)) = heading {
        write_name(canvas, cell, &name, Foreground::Heading);
    }
}

fn points(scene: &Scene, ascii: bool) -> Vec<Point> {
    let plain = |at, mark| Point::new(at, mark, scene.name_of(mark));
    let mut points = Vec::new();
    points.extend(scene.trail.iter().enumerate().rev().map(|(age, (_, at))| Point {
        foreground: Foreground::Trail(2 - (age / 2).min(2) as u8),
        ..Point::new(*at, Mark::Trail, "")
    }));
    let came_from = scene.vehicle.iter().flat_map(|fix| fix.trail.iter().rev().enumerate());
    points.extend(came_from.map(|(index, at)| {
        Point::new(*at, Mark::Trail, if index == 0 { t("came from") } else { "" })
    }));
    points.extend(scene.other_calls.iter().map(|(at, it)| Point::new(*at, Mark::OtherCall, it)));
    for (fixes, mark) in [(&scene.rivals, Mark::Rival), (&scene.earlier, Mark::EarlierCall)] {
        points.extend(fixes.iter().map(|(shape, name)| Point::new(shape.point(), mark, name)));
    }
    points.extend(scene.counterpart.map(|other| plain(other.shape.point(), Mark::Counterpart)));
    points.extend(scene.handed_over.map(|at| plain(at, Mark::HandedOver)));
    let shapes = scene.fix.iter().chain(&scene.counterpart).map(|fix| &fix.shape);
    let shapes = shapes.chain(scene.rivals.iter().map(|(shape, _)| *shape));
    let masts = shapes.chain(scene.arcs.iter().copied()).flat_map(|shape| shape.masts());
    points.extend(masts.map(|mast| plain(mast, Mark::Mast)));
    // A road's name would hide the very stretch that it names.
    let pin =
        scene.pin.as_ref().map(|(at, name)| (at, if scene.way.is_some() { "" } else { name }));
    points.extend(pin.map(|(at, name)| Point::new(*at, Mark::Pin, name)));
    points.extend(scene.cursor.map(|at| Point::new(at, Mark::Cursor, "")));
    points.extend(scene.fix.map(|fix| {
        let is_alone = scene.counterpart.is_none() && scene.rivals.is_empty();
        let source = match fix.source {
            // "crossing" would be read as one of two roads.
            Source::Crossing => "",
            Source::Network if is_alone => "",
            source => source.side(),
        };
        let motion = scene.motion.map(|motion| motion_label(motion, ascii));
        Point::new(fix.shape.point(), Mark::Caller, motion.as_deref().unwrap_or(source))
    }));
    points
}

fn write_name(
    canvas: &mut Canvas,
    cell: (usize, usize),
    name: &str,
    foreground: Foreground,
) -> bool {
    let letters = canvas.spell(name);
    // A mast without its name could be taken for the caller (safety rule 1).
    let room = canvas.room_beside(cell, letters.len()).or_else(|| {
        over_lines(canvas, cell, letters.len()).filter(|_| foreground != Foreground::OtherCall)
    });
    room.inspect(|(col, row)| canvas.write(*col, *row, &letters, foreground)).is_some()
}

/// A place beside a mark that covers lines at worst, and no letters.
fn over_lines(canvas: &Canvas, cell: (usize, usize), length: usize) -> Option<(usize, usize)> {
    let cols = canvas.view.cols;
    let is_blank = |(start, row): &(usize, usize)| {
        start + length <= cols
            && *row < canvas.view.rows
            && canvas.letters[row * cols + start..][..length].iter().all(Option::is_none)
    };
    canvas.places_beside(cell, length).find(is_blank)
}

/// "↗ 80 km/h", or "NE 80 km/h" in ASCII.
fn motion_label(motion: Motion, ascii: bool) -> String {
    let way = |degrees| {
        if ascii { words::compass(degrees).into() } else { words::arrow(degrees).to_string() }
    };
    let speed = motion.speed_in_words();
    motion.heading_deg.map_or(speed.clone(), |degrees| format!("{} {speed}", way(degrees)))
}
