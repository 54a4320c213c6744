//! Where arcs from different masts cross.
//!
//! The plain overlap of the arcs will not do: when one of them is a step out, as its confidence
//! says that it will be at times, the overlap is a sliver that looks precise and is wrong. So each
//! spot is given its chance by every mast, and the likeliest spots are outlined.

use geo::{ConvexHull, Coord, MultiPoint, Point, Simplify};

use super::Evidence;
use crate::position::point::{Plane, polar};
use crate::position::spread::arc_slack;
use crate::position::{Fix, FixId, LatLon, Shape, Source, Warning};

/// The share of the chance that is outlined, in percent.
const CONFIDENCE: u8 = 90;
/// Antennas nearer each other than this are one mast, whose errors are one.
const SAME_MAST_M: f64 = 100.0;
/// Spots lie this many to an arc's width, and at most this many along it.
const ACROSS: f64 = 6.0;
const MOST_ALONG: f64 = 720.0;
/// A crossing is offered when its area or its reach is at most this share of the smallest arc's.
const WORTHWHILE: f64 = 0.7;

#[derive(Debug, Clone, PartialEq)]
pub struct Crossing {
    /// It has no time, and the warnings of all its arcs.
    pub fix: Fix,
    /// The newest fix of each arc that it came from, newest first.
    pub arcs: Vec<FixId>,
    /// It is as old as this fix: the last word of the mast that has been silent the longest.
    pub as_of: FixId,
}

/// One arc in the common plane, however many times it has been given.
struct Band<'a> {
    newest: &'a Evidence<'a>,
    times: f64,
    mast: Coord,
    inner_m: f64,
    outer_m: f64,
    start_deg: f64,
    sweep_deg: f64,
}

#[derive(Clone, Copy)]
struct Spot {
    at: Coord,
    /// Its place along the arc that was searched.
    step: usize,
    /// For each square metre, and in all.
    density: f64,
    chance: f64,
}

/// From arcs of one place, newest first.
pub fn cross(arcs: &[Evidence]) -> Option<Crossing> {
    let plane = Plane(arcs.first()?.spread.point);
    let masts = by_mast(plane, arcs);
    let bands = || masts.iter().flatten();
    let area_m2 = |band: &Band| band.area_m2(0.0, 0.0);
    let smallest =
        bands().min_by(|a, b| area_m2(a).total_cmp(&area_m2(b))).filter(|_| masts.len() > 1)?;
    let (spots, spacing_m) = spots(smallest, &masts);
    let shape = outline(plane, likeliest(spots), spacing_m)?;
    let is_used = |id: &FixId| bands().any(|band| band.newest.id == *id);
    let is_worthwhile = shape.area_m2() <= WORTHWHILE * area_m2(smallest)
        || shape.reach_m()? <= WORTHWHILE * smallest.newest.fix.shape.reach_m()?;
    let mut warnings = vec![Warning::Crossed { masts: masts.len() }];
    warnings
        .extend(Some(shape.parts().len()).filter(|parts| *parts > 1).map(Warning::SeveralParts));
    for warning in bands().flat_map(|band| &band.newest.fix.warnings) {
        warnings.extend((!warnings.contains(warning)).then(|| warning.clone()));
    }
    let fix =
        Fix { source: Source::Crossing, confidence: Some(CONFIDENCE), warnings, ..shape.into() };
    let (arcs, as_of) =
        (arcs.iter().map(|it| it.id).filter(is_used).collect(), masts.last()?[0].newest.id);
    is_worthwhile.then_some(Crossing { fix, arcs, as_of })
}

/// The masts, and each one's arcs, in the order of `arcs`.
fn by_mast<'a>(plane: Plane, arcs: &'a [Evidence<'a>]) -> Vec<Vec<Band<'a>>> {
    let mut masts: Vec<Vec<Band>> = Vec::new();
    for newest in arcs {
        let shape = &newest.fix.shape;
        let Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg } = *shape else { continue };
        if let Some(known) = masts.iter_mut().flatten().find(|it| it.newest.fix.shape == *shape) {
            known.times += 1.0;
            continue;
        }
        // While the width of an arc is in doubt, the wider reading counts.
        let sweep_deg = match newest.fix.other_reading {
            Some(Shape::Arc { sweep_deg: other_deg, .. }) => sweep_deg.max(other_deg),
            _ => sweep_deg,
        };
        let mast = plane.flatten(mast);
        let band = Band { newest, times: 1.0, mast, inner_m, outer_m, start_deg, sweep_deg };
        match masts.iter_mut().find(|it| length(it[0].mast - mast) < SAME_MAST_M) {
            Some(bands) => bands.push(band),
            None => masts.push(vec![band]),
        }
    }
    masts
}

/// Spots all over one arc and its slack, and the metres between them.
fn spots(searched: &Band, masts: &[Vec<Band>]) -> (Vec<Spot>, f64) {
    let (slack_m, slack_deg) = searched.slack();
    let (near_m, far_m) = ((searched.inner_m - slack_m).max(0.0), searched.outer_m + slack_m);
    let sweep_deg = (searched.sweep_deg + 2.0 * slack_deg).min(360.0);
    let finest_m = masts.iter().flatten().map(|band| band.slack().0).fold(slack_m, f64::min);
    let along_m = far_m * sweep_deg.to_radians();
    let spacing_m = (finest_m / ACROSS).max(along_m / MOST_ALONG).max((far_m - near_m) / 60.0);
    let (along, across) = ((along_m / spacing_m).ceil(), ((far_m - near_m) / spacing_m).ceil());
    let mut spots = Vec::new();
    for step in 0..along as usize {
        let bearing = searched.start_deg - slack_deg + sweep_deg * (step as f64 + 0.5) / along;
        let way = polar(bearing, 1.0);
        for row in 0..across as usize {
            let radius = near_m + (far_m - near_m) * (row as f64 + 0.5) / across;
            let at = searched.mast + way * radius;
            // Masts err each by itself, so their chances multiply. One mast's answers share their
            // error, so they only vote: a repeat never makes the area smaller.
            let votes =
                |bands: &Vec<Band>| bands.iter().map(|it| it.times * it.density(at)).sum::<f64>();
            let density: f64 = masts.iter().map(votes).product();
            spots.extend((density > 0.0).then_some(Spot {
                at,
                step,
                density,
                chance: density * radius,
            }));
        }
    }
    (spots, spacing_m)
}

fn likeliest(mut spots: Vec<Spot>) -> Vec<Spot> {
    spots.sort_by(|a, b| b.density.total_cmp(&a.density));
    let mut left =
        f64::from(CONFIDENCE) / 100.0 * spots.iter().map(|spot| spot.chance).sum::<f64>();
    let last = spots.iter().find(|spot| {
        left -= spot.chance;
        left <= 0.0
    });
    let least = last.map_or(0.0, |spot| spot.density);
    spots.retain(|spot| spot.density >= least);
    spots
}

/// One polygon for each place: two rings may cross twice.
fn outline(plane: Plane, mut spots: Vec<Spot>, spacing_m: f64) -> Option<Shape> {
    spots.sort_by_key(|spot| spot.step);
    let polygon = |place: &[Spot]| {
        let corners = [45.0, 135.0, 225.0, 315.0].map(|way| polar(way, spacing_m / 2.0));
        let points = place.iter().flat_map(|spot| corners.map(|corner| Point(spot.at + corner)));
        let hull = points.collect::<MultiPoint>().convex_hull().simplify(spacing_m / 4.0);
        let outer: Vec<LatLon> =
            hull.exterior().coords().skip(1).map(|at| plane.lift(*at)).collect();
        Shape::Polygon { outer, holes: Vec::new() }
    };
    let mut places: Vec<Vec<Spot>> =
        spots.chunk_by(|a, b| b.step - a.step <= 2).map(Vec::from).collect();
    // The search round a whole ring ends where it began, perhaps in the middle of a place.
    if let [first, .., last] = &mut places[..]
        && last.iter().any(|end| first.iter().any(|it| length(it.at - end.at) < 2.0 * spacing_m))
    {
        first.append(last);
        places.pop();
    }
    let mut parts: Vec<Shape> = places.iter().map(|place| polygon(place)).collect();
    if parts.len() > 1 { Some(Shape::Multi { parts }) } else { parts.pop() }
}

impl Band<'_> {
    fn slack(&self) -> (f64, f64) {
        arc_slack(self.outer_m - self.inner_m)
    }

    /// The stated confidence lies evenly in the arc. The rest lies in its slack, thinning outwards.
    fn density(&self, at: Coord) -> f64 {
        let (slack_m, slack_deg) = self.slack();
        let (offset, chance) = (at - self.mast, self.newest.fix.chance());
        let beyond_m = (self.inner_m - length(offset)).max(length(offset) - self.outer_m);
        if beyond_m >= slack_m {
            return 0.0;
        }
        let turn = (offset.x.atan2(offset.y).to_degrees() - self.start_deg).rem_euclid(360.0);
        let beyond_deg = (turn - self.sweep_deg).min(360.0 - turn);
        let beyond = (beyond_m / slack_m).max(beyond_deg / slack_deg);
        let (inside_m2, all_m2) = (self.area_m2(0.0, 0.0), self.area_m2(slack_m, slack_deg));
        let inside = chance / inside_m2;
        match beyond {
            ..=0.0 => inside,
            ..1.0 => ((1.5 - beyond) * (1.0 - chance) / (all_m2 - inside_m2)).min(inside),
            _ => 0.0,
        }
    }

    fn area_m2(&self, slack_m: f64, slack_deg: f64) -> f64 {
        let (inner, outer) = ((self.inner_m - slack_m).max(0.0), self.outer_m + slack_m);
        let sweep = (self.sweep_deg + 2.0 * slack_deg).min(360.0).to_radians();
        (sweep / 2.0 * (outer * outer - inner * inner)).max(1.0)
    }
}

fn length(offset: Coord) -> f64 {
    offset.x.hypot(offset.y)
}
