//! National grids and UTM: where each applies, and converting to and from it.

use geo::{Intersects, Point, Polygon};
use proj4rs::{Proj, transform::transform};

use super::LatLon;
use crate::text::t;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Grid {
    Sweref99Tm,
    /// One of the zones that Swedish municipalities map in.
    Sweref99Local(&'static LocalZone),
    Rt90,
    British,
    Polish,
    Utm {
        zone: u8,
        north: bool,
    },
}

/// A local zone of SWEREF 99, with the bounds of its area of use in the EPSG register.
#[derive(Debug)]
pub struct LocalZone {
    epsg: u32,
    name: &'static str,
    meridian: f64,
    lat: [f64; 2],
    lon: [f64; 2],
}

#[rustfmt::skip]
static LOCAL_ZONES: [LocalZone; 12] = [
    LocalZone { epsg: 3007, name: "SWEREF 99 12 00", meridian: 12.00, lat: [56.74, 60.13], lon: [10.93, 13.11] },
    LocalZone { epsg: 3008, name: "SWEREF 99 13 30", meridian: 13.50, lat: [55.28, 62.28], lon: [12.12, 14.79] },
    LocalZone { epsg: 3009, name: "SWEREF 99 15 00", meridian: 15.00, lat: [55.95, 61.62], lon: [13.54, 16.15] },
    LocalZone { epsg: 3010, name: "SWEREF 99 16 30", meridian: 16.50, lat: [56.15, 62.26], lon: [15.41, 17.63] },
    LocalZone { epsg: 3011, name: "SWEREF 99 18 00", meridian: 18.00, lat: [58.66, 60.70], lon: [17.08, 19.61] },
    LocalZone { epsg: 3012, name: "SWEREF 99 14 15", meridian: 14.25, lat: [61.55, 64.39], lon: [11.93, 15.55] },
    LocalZone { epsg: 3013, name: "SWEREF 99 15 45", meridian: 15.75, lat: [60.44, 65.13], lon: [13.66, 17.01] },
    LocalZone { epsg: 3014, name: "SWEREF 99 17 15", meridian: 17.25, lat: [62.12, 67.19], lon: [14.31, 19.04] },
    LocalZone { epsg: 3015, name: "SWEREF 99 18 45", meridian: 18.75, lat: [56.86, 66.17], lon: [17.18, 20.22] },
    LocalZone { epsg: 3016, name: "SWEREF 99 20 15", meridian: 20.25, lat: [63.45, 69.07], lon: [16.08, 23.28] },
    LocalZone { epsg: 3017, name: "SWEREF 99 21 45", meridian: 21.75, lat: [65.01, 66.43], lon: [19.63, 22.91] },
    LocalZone { epsg: 3018, name: "SWEREF 99 23 15", meridian: 23.25, lat: [65.49, 68.14], lon: [21.85, 24.17] },
];

impl LocalZone {
    /// The register's bounds stop at the shore, and a municipality's waters do not.
    const MARGIN_DEG: f64 = 0.3;

    fn covers(&self, point: LatLon) -> bool {
        [(self.lat, point.lat), (self.lon, point.lon)].iter().all(|([least, most], degrees)| {
            (least - Self::MARGIN_DEG..=most + Self::MARGIN_DEG).contains(degrees)
        })
    }
}

impl PartialEq for LocalZone {
    fn eq(&self, other: &Self) -> bool {
        self.epsg == other.epsg
    }
}

impl Eq for LocalZone {}

/// Metres in a [`Grid`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GridPoint {
    pub north: f64,
    pub east: f64,
}

/// Each country with its waters and a margin along land borders, as (longitude, latitude).
#[rustfmt::skip]
const SWEDEN: &[(f64, f64)] = &[
    (12.6, 54.95), (14.6, 54.95), (14.6, 55.4), (17.5, 55.3), (19.2, 56.0), (20.3, 57.3),
    (20.6, 58.9), (19.4, 59.8), (19.2, 60.3), (19.4, 61.5), (20.4, 63.2), (22.8, 64.6),
    (24.35, 65.2), (24.35, 66.0), (24.1, 66.9), (23.8, 68.1), (22.6, 68.6), (20.6, 69.15),
    (19.8, 69.15), (19.7, 68.6), (17.9, 68.65), (15.9, 67.6), (14.2, 66.2), (13.4, 64.6),
    (11.7, 63.4), (11.9, 61.7), (12.1, 60.5), (11.5, 59.8), (11.2, 59.25), (10.4, 58.95),
    (10.0, 58.25), (11.1, 57.6), (11.9, 56.6), (12.55, 56.05), (12.66, 55.85), (12.7, 55.6),
];
#[rustfmt::skip]
const GREAT_BRITAIN: &[(f64, f64)] = &[
    (-7.0, 49.7), (-2.0, 50.0), (1.0, 50.6), (2.1, 51.4), (2.1, 53.2), (0.0, 56.0), (0.0, 61.0),
    (-3.0, 61.0), (-9.0, 58.2), (-8.0, 56.0), (-6.0, 55.42), (-5.3, 54.6), (-5.2, 53.2),
    (-5.9, 51.8),
];
#[rustfmt::skip]
const POLAND: &[(f64, f64)] = &[
    (14.0, 54.6), (14.0, 52.7), (14.7, 50.8), (16.5, 50.0), (18.8, 49.3), (20.0, 49.1),
    (23.0, 48.9), (22.9, 49.5), (24.25, 50.4), (24.25, 51.0), (23.8, 52.0), (24.05, 52.9),
    (23.6, 54.3), (22.8, 54.5), (19.7, 54.55), (18.9, 55.9), (16.5, 55.4), (15.3, 54.7),
];

impl Grid {
    pub fn from_epsg(code: u32) -> Option<Self> {
        let zone = (code % 100) as u8;
        match code {
            3006 => Some(Self::Sweref99Tm),
            3021 | 2400 => Some(Self::Rt90),
            27700 => Some(Self::British),
            2180 => Some(Self::Polish),
            32601..=32660 | 25828..=25838 => Some(Self::Utm { zone, north: true }),
            32701..=32760 => Some(Self::Utm { zone, north: false }),
            _ => LOCAL_ZONES.iter().find(|zone| zone.epsg == code).map(Self::Sweref99Local),
        }
    }

    pub fn local_zones() -> impl Iterator<Item = Self> {
        LOCAL_ZONES.iter().map(Self::Sweref99Local)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Sweref99Tm => "SWEREF 99 TM",
            Self::Sweref99Local(zone) => zone.name,
            Self::Rt90 => "RT 90 2.5 gon V",
            Self::British => t("British grid"),
            Self::Polish => t("Polish PL-1992"),
            Self::Utm { .. } => "UTM WGS 84",
        }
    }

    /// Whether the grid's own order of axes has the northing first.
    pub fn is_north_first(self) -> bool {
        !matches!(self, Self::British | Self::Utm { .. })
    }

    /// The point in this grid, unless it lies outside the grid's area.
    pub fn project(self, point: LatLon) -> Option<GridPoint> {
        let mut xyz = (point.lon.to_radians(), point.lat.to_radians(), 0.0);
        self.covers(point).then_some(())?;
        transform(&wgs84()?, &self.projection()?, &mut xyz).ok()?;
        Some(GridPoint { north: xyz.1, east: xyz.0 })
    }

    /// The place that these numbers mean, unless it lies outside the grid's area.
    pub fn unproject(self, north: f64, east: f64) -> Option<LatLon> {
        // Far outside, the projection wraps round and could land inside again.
        ((0.0..1e7).contains(&north) && (0.0..2e6).contains(&east)).then_some(())?;
        let mut xyz = (east, north, 0.0);
        transform(&self.projection()?, &wgs84()?, &mut xyz).ok()?;
        Some(LatLon::new(xyz.1.to_degrees(), xyz.0.to_degrees())).filter(|at| self.covers(*at))
    }

    pub fn covers(self, point: LatLon) -> bool {
        let border = match self {
            Self::Sweref99Local(zone) if !zone.covers(point) => return false,
            Self::Sweref99Tm | Self::Sweref99Local(_) | Self::Rt90 => SWEDEN,
            Self::British => GREAT_BRITAIN,
            Self::Polish => POLAND,
            Self::Utm { zone, .. } => {
                let off_centre = (point.lon - (f64::from(zone) * 6.0 - 183.0) + 540.0) % 360.0;
                return (-80.0..=84.0).contains(&point.lat) && (off_centre - 180.0).abs() <= 9.0;
            }
        };
        Polygon::new(border.to_vec().into(), vec![]).intersects(&Point::from(point))
    }

    fn projection(self) -> Option<Proj> {
        let definition = match self {
            Self::Sweref99Tm => "+proj=utm +zone=33 +ellps=GRS80 +towgs84=0,0,0",
            Self::Sweref99Local(LocalZone { meridian, .. }) => &format!(
                "+proj=tmerc +lon_0={meridian} +k=1 +x_0=150000 +ellps=GRS80 +towgs84=0,0,0"
            ),
            Self::Rt90 => {
                "+proj=tmerc +lon_0=15.8082777777778 +k=1 +x_0=1500000 +ellps=bessel \
                 +towgs84=414.1,41.3,603.1,-0.855,2.141,-7.023,0"
            }
            Self::British => {
                "+proj=tmerc +lat_0=49 +lon_0=-2 +k=0.9996012717 +x_0=400000 +y_0=-100000 \
                 +ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489"
            }
            Self::Polish => {
                "+proj=tmerc +lon_0=19 +k=0.9993 +x_0=500000 +y_0=-5300000 +ellps=GRS80 \
                 +towgs84=0,0,0"
            }
            Self::Utm { zone, north } => {
                let south = if north { "" } else { " +south" };
                &format!("+proj=utm +zone={zone}{south} +datum=WGS84")
            }
        };
        Proj::from_proj_string(definition).ok()
    }
}

fn wgs84() -> Option<Proj> {
    Proj::from_proj_string("+proj=longlat +datum=WGS84").ok()
}
