//! What is drawn over the map: the caller's area and everything that goes with it.

use super::canvas::{Canvas, Dash, SOLID};
use super::{named_road, vehicle};
use crate::map::{Foreground, View, Way};
use crate::position::{Fix, LatLon, Motion, Outline, Shape, Source, words};
use crate::text::t;

#[derive(Debug, Clone, Default)]
pub struct Scene<'a> {
    pub fix: Option<&'a Fix>,
    /// The arcs that the fix is the crossing of.
    pub arcs: Vec<&'a Shape>,
    /// How the caller moves. It is written beside the fix, and no position is drawn from it.
    pub motion: Option<Motion>,
    /// A vehicle's own fix, for its direction and its earlier points.
    pub vehicle: Option<&'a Fix>,
    /// The handset's fix beside the network's, or the other way round.
    pub counterpart: Option<&'a Fix>,
    /// Where the same number called from before, each with its name.
    pub earlier: Vec<(&'a Shape, String)>,
    /// Fixes to be seen beside it, each with its name.
    pub rivals: Vec<(&'a Shape, String)>,
    /// Earlier fixes with their points, the latest first.
    pub trail: Vec<(&'a Shape, LatLon)>,
    /// The point that was passed on, once there is a better.
    pub handed_over: Option<LatLon>,
    pub other_calls: Vec<(LatLon, String)>,
    /// A place that the operator has gone to.
    pub pin: Option<(LatLon, String)>,
    /// The road or street that the pin is on.
    pub way: Option<Way>,
    pub cursor: Option<LatLon>,
}

impl Scene<'_> {
    pub(super) fn outline(&self, canvas: &mut Canvas) {
        self.way.iter().for_each(|way| named_road::outline(way, canvas));
        // Without colour, an old outline could not be told from the present one.
        if let Some((previous, _)) = self.trail.first().filter(|_| !canvas.style.is_plain()) {
            stroke(canvas, previous, Foreground::Trail(1), Dash(1, 3));
        }
        self.rivals
            .iter()
            .for_each(|(shape, _)| stroke(canvas, shape, Foreground::Rival, Dash(3, 5)));
        self.earlier
            .iter()
            .for_each(|(shape, _)| stroke(canvas, shape, Foreground::Trail(1), Dash(1, 4)));
        self.counterpart
            .iter()
            .for_each(|other| stroke(canvas, &other.shape, Foreground::Counterpart, Dash(5, 7)));
        self.arcs.iter().for_each(|arc| stroke(canvas, arc, Foreground::Counterpart, Dash(3, 5)));
        self.vehicle.iter().for_each(|fix| vehicle::outline(fix, canvas));
        let Some(fix) = self.fix else { return };
        fix.other_reading
            .iter()
            .for_each(|shape| stroke(canvas, shape, Foreground::Rival, Dash(1, 3)));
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

    /// The marks go down in rising importance, so that none hides the caller's; then their names.
    pub(super) fn mark(&self, canvas: &mut Canvas) {
        let ascii = canvas.style.ascii;
        let glyph = |unicode, plain| if ascii { plain } else { unicode };
        let of_vehicle =
            self.vehicle.map(|fix| vehicle::marks(fix, &canvas.view, ascii)).unwrap_or_default();
        let mut marks: Vec<(LatLon, char, Foreground, &str)> = Vec::new();
        let fading = |age: usize| Foreground::Trail(2 - (age / 2).min(2) as u8);
        marks.extend(
            self.trail.iter().enumerate().rev().map(|(age, (_, at))| (*at, 'o', fading(age), "")),
        );
        marks.extend(
            self.other_calls
                .iter()
                .map(|(at, name)| (*at, glyph('◆', '&'), Foreground::OtherCall, name.as_str())),
        );
        marks.extend(
            self.rivals
                .iter()
                .map(|(shape, name)| (shape.point(), 'x', Foreground::Rival, name.as_str())),
        );
        marks.extend(
            self.earlier
                .iter()
                .map(|(shape, name)| (shape.point(), 'e', Foreground::Trail(2), name.as_str())),
        );
        marks.extend(
            of_vehicle
                .iter()
                .map(|(at, glyph, foreground, name)| (*at, *glyph, *foreground, name.as_str())),
        );
        marks.extend(self.counterpart.map(|other| {
            (
                other.shape.point(),
                match other.source {
                    Source::Ecall => 'V',
                    source if source.is_handset() => 'H',
                    _ => 'N',
                },
                Foreground::Counterpart,
                whose(other),
            )
        }));
        marks.extend(self.handed_over.map(|at| (at, '!', Foreground::Rival, t("handed over"))));
        let masts = self.fix.iter().chain(&self.counterpart).flat_map(|fix| fix.shape.masts());
        let masts = masts.chain(self.arcs.iter().flat_map(|arc| arc.masts()));
        marks.extend(masts.map(|mast| (mast, glyph('▲', '^'), Foreground::Mast, t("mast"))));
        // A road's name would hide the very stretch that it names.
        let pins =
            self.pin.iter().map(|(at, name)| (*at, if self.way.is_some() { "" } else { name }));
        marks.extend(pins.map(|(at, name)| (at, '@', Foreground::Pin, name)));
        marks.extend(self.cursor.map(|at| (at, '+', Foreground::Cursor, "")));
        let caller = self.fix.map(|fix| fix.shape.point());
        let source = self
            .fix
            .filter(|fix| fix.source != Source::Network || self.counterpart.is_some())
            .map_or("", |fix| fix.source.side());
        let motion = self.motion.map(|motion| motion_label(motion, ascii));
        marks
            .extend(caller.map(|point| {
                (point, 'X', Foreground::Caller, motion.as_deref().unwrap_or(source))
            }));

        let view = canvas.view;
        let mut shown: Vec<((usize, usize), Foreground, &str)> = Vec::new();
        for (at, glyph, foreground, name) in marks {
            let Some(cell) = view.cell(view.dot_of(at)) else { continue };
            if matches!(foreground, Foreground::Trail(_) | Foreground::OtherCall)
                && canvas.is_caption(cell)
            {
                continue;
            }
            canvas.write(cell.0, cell.1, &[glyph], foreground);
            // The name of a hidden mark would seem to be that of the mark on top: "X mast".
            shown.retain(|(other, ..)| *other != cell);
            shown.push((cell, foreground, name));
        }
        for (cell, foreground, name) in
            shown.into_iter().rev().filter(|(.., name)| !name.is_empty())
        {
            let letters = canvas.spell(name);
            let foreground =
                if foreground == Foreground::Caller { Foreground::PlaceName } else { foreground };
            // A mast without its name could be taken for the caller (safety rule 1).
            let room = canvas.room_beside(cell, letters.len());
            let room = room.or_else(|| {
                over_lines(canvas, cell, letters.len())
                    .filter(|_| foreground != Foreground::OtherCall)
            });
            room.into_iter().for_each(|(col, row)| canvas.write(col, row, &letters, foreground));
        }
        caller.into_iter().for_each(|point| point_the_way(canvas, point));
    }
}

/// What a fix is called beside another.
pub fn whose(fix: &Fix) -> &'static str {
    match fix.source {
        Source::Ecall => t("vehicle's fix"),
        source if source.is_handset() => t("phone's fix"),
        _ => t("network's fix"),
    }
}

/// "↗ 80 km/h", or "NE 80 km/h" in ASCII.
fn motion_label(motion: Motion, ascii: bool) -> String {
    let way = |degrees| {
        if ascii { words::compass(degrees).into() } else { words::arrow(degrees).to_string() }
    };
    let speed = motion.speed_in_words();
    motion.heading_deg.map_or(speed.clone(), |degrees| format!("{} {speed}", way(degrees)))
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

/// A place beside a mark that covers lines at worst, and no letters.
fn over_lines(
    canvas: &Canvas,
    (col, row): (usize, usize),
    length: usize,
) -> Option<(usize, usize)> {
    let cols = canvas.view.cols;
    let is_blank = |start: &usize| {
        start + length <= cols
            && canvas.letters[row * cols + start..][..length].iter().all(Option::is_none)
    };
    [Some(col + 2), col.checked_sub(length + 1), Some(col + 1), col.checked_sub(length)]
        .into_iter()
        .flatten()
        .find(is_blank)
        .map(|col| (col, row))
}

/// Says at the edge which way the caller lies, when the map has been moved away.
fn point_the_way(canvas: &mut Canvas, caller: LatLon) {
    let view = canvas.view;
    let (middle, dot) = (view.dot(view.centre), view.dot_of(caller));
    let edge = canvas
        .whole()
        .trim(middle, dot)
        .and_then(|[_, edge]| view.cell(edge.map(|dots| dots.max(0.0))));
    let Some((col, row)) = edge.filter(|_| view.cell(dot).is_none()) else { return };
    let way = words::way(view.centre.into(), caller);
    let letters = canvas.spell(&format!(" {} {way} ", t("caller")));
    let col = col.saturating_sub(letters.len() / 2).min(view.cols.saturating_sub(letters.len()));
    canvas.write(col, row.max(1).min(view.rows.saturating_sub(2)), &letters, Foreground::Caller);
}
