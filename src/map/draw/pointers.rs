//! Words at the edge that point to what is out of sight: "← Vaxholm 1.4 km".

use super::Scene;
use super::canvas::Canvas;
use crate::map::places::Place;
use crate::map::view::Dot;
use crate::map::words::PLACE_STEP_M;
use crate::map::{Foreground, Mark, View};
use crate::position::{LatLon, words};
use crate::text::{t, tr};

/// How many dots further from its true place a pointer goes: to stay on one line, and for each cell
/// of the area or of an outline that it then spares.
const TO_STAY_ON_ONE_LINE: f64 = 4.0;
const TO_SPARE_THE_AREA: f64 = 3.0;
const TO_SPARE_AN_OUTLINE: f64 = 30.0;

#[derive(Clone, Copy)]
struct Leg {
    from: LatLon,
    to: LatLon,
    metres: f64,
}

/// What distances are told from: the caller if in sight, and else the middle.
pub fn origin(scene: &Scene, view: &View) -> LatLon {
    let caller = scene.fix.map(|fix| fix.shape.point());
    caller.filter(|at| view.shows(*at)).unwrap_or(view.centre.into())
}

/// To the caller, if the map has been moved away. Else to what the fix has to be judged by.
pub fn to_marks(scene: &Scene, canvas: &mut Canvas) {
    let (Some(fix), view) = (scene.fix, canvas.view) else { return };
    let caller = fix.shape.point();
    if !view.shows(caller) {
        let middle = LatLon::from(view.centre);
        let leg = Leg { from: middle, to: caller, metres: middle.distance_to(caller) };
        return write(canvas, leg, t("caller"), Foreground::Caller);
    }
    let plain = |at, mark| (at, scene.name_of(mark), mark);
    // The middle of an area that holds the caller says nothing more.
    let apart = scene.counterpart.filter(|other| !other.shape.contains(caller));
    let apart = apart.map(|other| other.shape.point()).filter(|at| Some(*at) != scene.handed_over);
    let came_from = scene.vehicle.and_then(|fix| fix.trail.last());
    let targets = (scene.rivals.iter().map(|(it, name)| (it.point(), name.as_str(), Mark::Rival)))
        .chain(scene.handed_over.map(|at| plain(at, Mark::HandedOver)))
        .chain(fix.shape.masts().take(1).map(|at| plain(at, Mark::Mast)))
        .chain(apart.map(|at| plain(at, Mark::Counterpart)))
        .chain(came_from.map(|at| (*at, t("came from"), Mark::Trail)));
    for (at, name, mark) in targets.filter(|(at, ..)| !view.shows(*at)) {
        write(
            canvas,
            Leg { from: caller, to: at, metres: caller.distance_to(at) },
            name,
            mark.foreground(),
        );
    }
}

/// Its distance is rounded as in the place in words, which stands beside the map.
pub fn to_place(canvas: &mut Canvas, from: LatLon, place: Place) {
    let metres = (from.distance_to(place.at) / PLACE_STEP_M).round().max(1.0) * PLACE_STEP_M;
    write(canvas, Leg { from, to: place.at, metres }, place.name, Foreground::PlaceName);
}

/// As near as there is room to where the way from one point to the other leaves the map.
fn write(canvas: &mut Canvas, leg: Leg, name: &str, foreground: Foreground) {
    let view = canvas.view;
    let [start, end] = [leg.from, leg.to].map(|point| view.dot_of(point));
    let exit = canvas.whole().trim(start, end).map_or(end, |[_, exit]| exit);
    let wordings = wordings(leg, name, canvas.style.ascii).map(|lines| {
        lines.iter().map(|line| canvas.spell(&format!(" {line} "))).collect::<Vec<_>>()
    });
    let candidates = wordings.iter().flat_map(|lines| {
        let width = lines.iter().map(Vec::len).max().unwrap_or(0);
        along_the_edge(&view, width, lines.len()).map(move |corner| (lines, width, corner))
    });
    let costed = candidates.filter_map(|(lines, width, corner)| {
        Some((cost(canvas, corner, (width, lines.len()), exit)?, lines, width, corner))
    });
    if let Some((_, lines, width, (col, top))) = costed.min_by(|a, b| a.0.total_cmp(&b.0)) {
        for (line, row) in lines.iter().zip(top..) {
            let indent = if col == 0 { 0 } else { width - line.len() };
            canvas.write_unpadded(col + indent, row, line, foreground);
        }
    }
}

/// On one line, and on two.
fn wordings(Leg { from, to, metres }: Leg, name: &str, ascii: bool) -> [Vec<String>; 2] {
    let (far, bearing) = (words::distance(metres), from.bearing_to(to));
    let arrow = words::arrow(bearing);
    let (before, after) = match (ascii, words::octant(bearing)) {
        (false, 1..=3) => (String::new(), format!("{far} {arrow}")),
        (false, _) => (format!("{arrow} "), far),
        (true, 2) => (String::new(), format!("{far} ->")),
        (true, 6) => ("<- ".into(), far),
        (true, _) => (String::new(), tr!("{} to the {}", far, words::compass(bearing))),
    };
    [vec![format!("{before}{name} {after}")], vec![name.into(), format!("{before}{after}")]]
}

/// The top left cell of each place where a block of this size touches the edge.
fn along_the_edge(
    view: &View,
    width: usize,
    height: usize,
) -> impl Iterator<Item = (usize, usize)> + use<> {
    let last = view.cols.checked_sub(width).zip(view.rows.checked_sub(height));
    last.into_iter().flat_map(|(right, bottom)| {
        let sides = (0..=bottom).flat_map(move |row| [(0, row), (right, row)]);
        sides.chain((0..=right).flat_map(move |col| [(col, 0), (col, bottom)]))
    })
}

/// `None` where it would cover letters.
fn cost(
    canvas: &Canvas,
    (left, top): (usize, usize),
    (width, height): (usize, usize),
    exit: Dot,
) -> Option<f64> {
    let middle = [(2 * left + width) as f64, (4 * top + 2 * height) as f64];
    let aside = (exit[0] - middle[0]).abs();
    // Of the places that reach the exit, the one that is centred on it.
    let mut cost = (aside - width as f64).max(0.0) + aside / 100.0 + (exit[1] - middle[1]).abs();
    cost += TO_STAY_ON_ONE_LINE * (height - 1) as f64;
    for (col, row) in
        (top..top + height).flat_map(|row| (left..left + width).map(move |col| (col, row)))
    {
        match canvas.letters[row * canvas.view.cols + col] {
            Some(_) => return None,
            None if !canvas.is_free(col, row, 1) => cost += TO_SPARE_AN_OUTLINE,
            None if canvas.is_in_area(col, row) => cost += TO_SPARE_THE_AREA,
            None => {}
        }
    }
    Some(cost)
}
