//! What a fix's area means as a probability, so that fixes of any confidence can be compared.

use geo::{Coord, Distance, Euclidean, Geometry, GeometryCollection, Line, Point, Translate};

use super::point::polar;
use super::{Fix, LatLon, Shape};

/// What a fix that states no confidence is taken to have: the least that senders commonly use.
const USUAL_CONFIDENCE: u8 = 67;
/// The share of the time that an almost sure area holds the phone.
const ALMOST_SURE: f64 = 0.999;
/// No phone is placed better than this, whatever it claims.
const LEAST_SIGMA_M: f64 = 3.0;
/// A fix with no size may be a mast's position, and so is taken to be as vague as a large cell.
const BARE_SIGMA_M: f64 = 5_000.0;
/// A mast's range comes in steps, reflections lengthen it, and an antenna hears beyond its sector.
const ARC_SLACK_M: f64 = 300.0;
const ARC_SLACK_DEG: f64 = 15.0;

/// How widely a fix spreads the chance of finding the phone.
#[derive(Debug, Clone)]
pub struct Spread {
    /// The point to pass on.
    pub point: LatLon,
    /// The standard deviation, along one axis, of the round normal error that is as wide. This is
    /// the size at one confidence for all (RFC 7459, 5.4).
    pub sigma_m: f64,
    /// The phone is almost surely within `margin_m` of `core`, which lies round `origin`.
    origin: LatLon,
    core: Geometry,
    margin_m: f64,
}

impl Spread {
    pub fn of(fix: &Fix) -> Self {
        let (shape, sigmas) = (&fix.shape, sigmas_within(fix.chance()));
        let size_m = match *shape {
            Shape::Ellipse { semi_major_m, semi_minor_m, .. } => {
                Some(semi_major_m.hypot(semi_minor_m) / std::f64::consts::SQRT_2)
            }
            _ => shape.reach_m(),
        };
        let sigma_m = size_m.map_or(BARE_SIGMA_M, |size| size / sigmas).max(LEAST_SIGMA_M);
        let (origin, growth) = (shape.plane().0, sigmas_within(ALMOST_SURE) / sigmas);
        // While the width of an arc is in doubt, the phone may be in either reading of it.
        let parts = shape.parts().iter().chain(fix.other_reading.iter().flat_map(Shape::parts));
        let (cores, margins): (Vec<Geometry>, Vec<f64>) = parts
            .map(|part| {
                let (core, margin_m) = almost_sure_area(part, growth);
                let offset = origin.offset_to(part.plane().0);
                (core.translate(offset.x, offset.y), margin_m)
            })
            .unzip();
        let margin_m =
            margins.into_iter().fold(LEAST_SIGMA_M * sigmas_within(ALMOST_SURE), f64::max);
        let core = Geometry::GeometryCollection(GeometryCollection(cores));
        Self { point: shape.point(), sigma_m, origin, core, margin_m }
    }

    /// Metres east and north from this point to the other's.
    pub fn offset_to(&self, other: &Self) -> Coord {
        self.point.offset_to(other.point)
    }

    pub fn distance_to(&self, other: &Self) -> f64 {
        let offset = self.offset_to(other);
        offset.x.hypot(offset.y)
    }

    /// Whether the two areas that almost surely hold the phone lie more than `metres` apart.
    pub fn is_apart(&self, other: &Self, metres: f64) -> bool {
        self.cores_are_apart(other, self.margin_m + other.margin_m + metres)
    }

    /// Whether the two are almost surely not of one place. Two errors seldom both go their whole
    /// length in opposite directions, so this shows a little sooner than [`Self::is_apart`].
    pub fn is_elsewhere(&self, other: &Self) -> bool {
        self.cores_are_apart(other, self.margin_m.hypot(other.margin_m))
    }

    /// Whether this could show a move about as well as the other. A long, thin arc can.
    pub fn is_about_as_sharp(&self, other: &Self) -> bool {
        self.margin_m <= 2.0 * other.margin_m
    }

    /// Whether the phone is almost surely not at `point`.
    pub fn rules_out(&self, point: LatLon) -> bool {
        Euclidean.distance(&self.core, &Point(self.origin.offset_to(point))) > self.margin_m
    }

    fn cores_are_apart(&self, other: &Self, metres: f64) -> bool {
        // Each point lies in its core, which settles most cases without any geometry.
        self.distance_to(other) > metres && {
            let offset = self.origin.offset_to(other.origin);
            Euclidean.distance(&self.core, &other.core.translate(offset.x, offset.y)) > metres
        }
    }
}

impl Fix {
    /// The confidence as a share. Nobody can know 0 % or 100 %.
    pub(super) fn chance(&self) -> f64 {
        f64::from(self.confidence.unwrap_or(USUAL_CONFIDENCE).clamp(1, 99)) / 100.0
    }
}

/// The radius, in standard deviations, that holds this share of a round normal error.
fn sigmas_within(share: f64) -> f64 {
    (-2.0 * (1.0 - share).ln()).sqrt()
}

/// How far beyond its edges an arc may miss: in metres along the radius, and in degrees.
pub(super) fn arc_slack(width_m: f64) -> (f64, f64) {
    (width_m.max(ARC_SLACK_M), ARC_SLACK_DEG)
}

/// A core in the part's own plane and a margin round it, for a part grown `growth` times.
fn almost_sure_area(part: &Shape, growth: f64) -> (Geometry, f64) {
    let centre = Point::new(0.0, 0.0).into();
    match *part {
        Shape::Circle { radius_m, .. } => (centre, radius_m * growth),
        Shape::Ellipse { semi_major_m, semi_minor_m, angle_deg, .. } => {
            let end = polar(angle_deg, (semi_major_m - semi_minor_m) * growth);
            (Line::new(-end, end).into(), semi_minor_m * growth)
        }
        Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg } => {
            let (slack_m, slack_deg) = arc_slack(outer_m - inner_m);
            let (start_deg, sweep_deg) = (start_deg - slack_deg, sweep_deg + 2.0 * slack_deg);
            let wider = Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg };
            (wider.flat(slack_m / 10.0), slack_m * (growth - 1.0).max(1.0))
        }
        _ => {
            let bare_m = BARE_SIGMA_M * sigmas_within(f64::from(USUAL_CONFIDENCE) / 100.0);
            let margin_m = part.reach_m().map_or(bare_m, |reach| reach * (growth - 1.0));
            (part.flat(margin_m / 10.0), margin_m)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::position::samples::{VAXHOLM, arc, circle};

    fn spread(shape: Shape, confidence: u8) -> Spread {
        Spread::of(&Fix { confidence: Some(confidence), ..shape.into() })
    }

    #[test]
    fn sizes_are_compared_at_one_confidence() {
        let sigma = |radius_m, confidence| spread(circle(VAXHOLM, radius_m), confidence).sigma_m;
        assert_eq!([sigma(100.0, 5), sigma(120.0, 95)].map(f64::round), [312.0, 49.0]);
        assert!(sigma(100.0, 0).is_finite() && sigma(100.0, 100) > LEAST_SIGMA_M);
    }

    #[test]
    fn areas_that_merely_fail_to_overlap_are_not_apart() {
        let at = |metres| spread(circle(VAXHOLM.travel(70.0, metres), 100.0), 67);
        let verdict =
            |metres| (at(0.0).is_elsewhere(&at(metres)), at(0.0).is_apart(&at(metres), 0.0));
        assert_eq!(
            [250.0, 400.0, 520.0].map(verdict),
            [(false, false), (true, false), (true, true)]
        );
    }

    #[test]
    fn an_ellipse_reaches_further_along_than_across() {
        let long = spread(Shape::ellipse(VAXHOLM, 400.0, 50.0, 30.0), 67);
        assert_eq!(
            [30.0, 120.0].map(|way| long.rules_out(VAXHOLM.travel(way, 600.0))),
            [false, true]
        );
    }

    #[test]
    fn an_arc_may_be_a_step_out_but_does_not_hold_its_mast() {
        let is_ruled_out = |(way, metres)| spread(arc(), 90).rules_out(VAXHOLM.travel(way, metres));
        let places = [(50.0, 600.0), (90.0, 1_400.0), (50.0, 0.0), (230.0, 1_400.0)];
        assert_eq!(places.map(is_ruled_out), [false, false, true, true]);
    }

    #[test]
    fn the_quick_offset_is_as_long_as_the_geodesic() {
        for from in [VAXHOLM, LatLon::new(69.0, 20.5), LatLon::new(-17.0, 179.9)] {
            for way in [0.0, 50.0, 90.0, 200.0] {
                let offset = from.offset_to(from.travel(way, 100_000.0));
                assert!((offset.x.hypot(offset.y) - 100_000.0).abs() < 100.0, "{from:?} {way}");
            }
        }
    }
}
