//! A point on the WGS 84 ellipsoid, and a flat plane around it to do geometry in.

use geo::{Bearing, Coord, Destination, Distance, Geodesic, Point};
use serde::{Deserialize, Serialize};

/// Degrees north and east.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct LatLon {
    pub lat: f64,
    pub lon: f64,
}

impl LatLon {
    pub const fn new(lat: f64, lon: f64) -> Self {
        Self { lat, lon }
    }

    pub fn is_on_earth(self) -> bool {
        self.lat.abs() <= 90.0 && self.lon.abs() <= 180.0
    }

    /// Why showing this point would be inventing a place, if it would (safety rule 3).
    pub fn flaw(self) -> Option<&'static str> {
        if !self.is_on_earth() {
            Some("are out of range")
        } else {
            (self.lat == self.lon && [0.0, -1.0].contains(&self.lat)).then_some("are a placeholder")
        }
    }

    /// Metres along the geodesic.
    pub fn distance_to(self, other: Self) -> f64 {
        Geodesic.distance(self.into(), other.into())
    }

    /// Degrees clockwise from north, at this end of the geodesic.
    pub fn bearing_to(self, other: Self) -> f64 {
        Geodesic.bearing(self.into(), other.into())
    }

    /// Metres east and north, far quicker than a geodesic. Within 100 km, and away from the poles,
    /// the length is right to a thousandth.
    pub fn offset_to(self, other: Self) -> Coord {
        const EQUATOR_M: f64 = 6_378_137.0;
        const ECCENTRICITY_2: f64 = 0.006_694_38;
        let (sin, cos) = self.lat.midpoint(other.lat).to_radians().sin_cos();
        let flattened = 1.0 - ECCENTRICITY_2 * sin * sin;
        let across_m = EQUATOR_M / flattened.sqrt();
        let east_deg = (other.lon - self.lon + 180.0).rem_euclid(360.0) - 180.0;
        Coord {
            x: east_deg.to_radians() * across_m * cos,
            y: (other.lat - self.lat).to_radians() * across_m * (1.0 - ECCENTRICITY_2) / flattened,
        }
    }

    pub fn travel(self, bearing_deg: f64, metres: f64) -> Self {
        let end = Geodesic.destination(self.into(), bearing_deg, metres);
        Self::new(end.y(), end.x())
    }
}

impl From<LatLon> for Point {
    fn from(point: LatLon) -> Self {
        Point::new(point.lon, point.lat)
    }
}

/// Metres east and north of an origin, azimuthal equidistant.
///
/// Distances and bearings from the origin are exact, so a circle or an arc built here is
/// geodesic at any latitude, over a pole and across the date line.
#[derive(Debug, Clone, Copy)]
pub struct Plane(pub LatLon);

impl Plane {
    pub fn flatten(self, point: LatLon) -> Coord {
        polar(self.0.bearing_to(point), self.0.distance_to(point))
    }

    pub fn lift(self, at: Coord) -> LatLon {
        self.0.travel(at.x.atan2(at.y).to_degrees(), at.x.hypot(at.y))
    }
}

/// The place in a [`Plane`] at a bearing and distance from its origin.
pub fn polar(bearing_deg: f64, metres: f64) -> Coord {
    let (sin, cos) = bearing_deg.to_radians().sin_cos();
    Coord { x: metres * sin, y: metres * cos }
}

/// Degrees from one to three unsigned fields: degrees, minutes and seconds. Only the last may
/// have decimals.
pub fn sexagesimal(fields: &[&str]) -> Option<f64> {
    let mut degrees = None;
    for (index, field) in fields.iter().enumerate() {
        let is_last = index + 1 == fields.len();
        let is_plain = field.bytes().all(|b| b.is_ascii_digit() || (b == b'.' && is_last));
        let value: f64 = field.parse().ok().filter(|_| is_plain)?;
        // Servers round 59.9996 seconds up to 60.000 without carrying.
        let is_in_range = index == 0 || value < 60.0 || (index == 2 && value == 60.0);
        let unit = [1.0, 60.0, 3600.0].get(index).filter(|_| is_in_range)?;
        *degrees.get_or_insert(0.0) += value / unit;
    }
    degrees
}
