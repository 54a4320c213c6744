//! Coordinates in writing. Each carries its format's name and unit marks (safety rule 8).

use std::fmt;

use serde::Deserialize;

use super::{Grid, LatLon};
use crate::text::t;

/// The names are those of the settings.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    Degrees,
    Minutes,
    Seconds,
    Sweref99tm,
    Rt90,
    Utm,
    Mgrs,
    British,
    Polish,
}

/// A coordinate that cannot be had without its format's name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Written {
    pub figures: String,
    pub name: &'static str,
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ({})", self.figures, self.name)
    }
}

impl Format {
    pub const ALL: [Self; 9] = [
        Self::Degrees,
        Self::Minutes,
        Self::Seconds,
        Self::Sweref99tm,
        Self::Rt90,
        Self::Utm,
        Self::Mgrs,
        Self::British,
        Self::Polish,
    ];

    /// The point in this format, unless that is a grid which does not cover it.
    pub fn write(self, point: LatLon) -> Option<Written> {
        let angles = |name, angle: fn(f64) -> String| {
            let north = if point.lat < 0.0 { 'S' } else { 'N' };
            let east = if point.lon < 0.0 { 'W' } else { 'E' };
            let figures = format!("{}{north} {}{east}", angle(point.lat), angle(point.lon));
            Some(Written { figures, name })
        };
        let metres = |grid: Grid, [north, east]: [char; 2]| {
            let at = grid.project(point)?;
            let figures = format!("{north} {:.0} m {east} {:.0} m", at.north, at.east);
            Some(Written { figures, name: grid.name() })
        };
        match self {
            Self::Degrees => angles(t("WGS 84 degrees"), |angle| format!("{:.5}°", angle.abs())),
            Self::Minutes => angles(t("WGS 84 deg min"), minutes),
            Self::Seconds => angles(t("WGS 84 DMS"), seconds),
            Self::Sweref99tm => metres(Grid::Sweref99Tm, ['N', 'E']),
            Self::Rt90 => metres(Grid::Rt90, ['X', 'Y']),
            Self::Polish => metres(Grid::Polish, ['X', 'Y']),
            Self::British => british(point),
            Self::Utm => utm(point),
            Self::Mgrs => Some(Written { figures: mgrs(point)?, name: "MGRS" }),
        }
    }

    /// The point in every format that covers it.
    pub fn write_all(point: LatLon) -> impl Iterator<Item = Written> {
        Self::ALL.into_iter().filter_map(move |format| format.write(point))
    }

    /// The point in each of `wanted`. Decimal degrees stand in for a grid that does not apply.
    pub fn write_each(wanted: &[Self], point: LatLon) -> Vec<Written> {
        let mut written = Vec::new();
        for format in wanted {
            let one = format.write(point).or_else(|| Self::Degrees.write(point));
            written.extend(one.filter(|one| !written.contains(one)));
        }
        written
    }
}

/// Rounds before splitting, so that 59.9999999° never reads 59°60.000′.
fn minutes(angle: f64) -> String {
    let n = (angle.abs() * 60_000.0).round() as u32;
    format!("{}°{:02}.{:03}′", n / 60_000, n / 1_000 % 60, n % 1_000)
}

fn seconds(angle: f64) -> String {
    let n = (angle.abs() * 360_000.0).round() as u32;
    format!("{}°{:02}′{:02}.{:02}″", n / 360_000, n / 6_000 % 60, n / 100 % 60, n % 100)
}

/// "33V XF 74571 80743". MGRS names the square that a point is in, so it truncates.
fn mgrs(point: LatLon) -> Option<String> {
    // On the equator itself geoconvert panics, and a hair south of it is a kilometre off.
    const HAIR_DEG: f64 = 1e-9;
    let lat = if point.lat.abs() < HAIR_DEG { HAIR_DEG } else { point.lat };
    let packed = geoconvert::LatLon::create(lat, point.lon).ok()?.to_mgrs(5).to_string();
    let (head, digits) = packed.split_at_checked(packed.len().checked_sub(10)?)?;
    let (zone, square) = head.split_at_checked(head.len().checked_sub(2)?)?;
    Some(format!("{zone} {square} {} {}", digits.get(..5)?, digits.get(5..)?))
}

/// The zone and band are those of MGRS, which knows the exceptions for Norway and Svalbard.
fn utm(point: LatLon) -> Option<Written> {
    let reference = mgrs(point)?;
    let zone_and_band = reference.split(' ').next()?;
    let (zone, band) = zone_and_band.split_at_checked(2)?;
    let grid = Grid::Utm { zone: zone.parse().ok()?, north: band >= "N" };
    let at = grid.project(point)?;
    let figures = format!("{zone_and_band} E {:.0} m N {:.0} m", at.east, at.north);
    Some(Written { figures, name: grid.name() })
}

/// The letters of the British grid's squares, row by row from the north-west.
pub(super) const SQUARES: &[u8; 25] = b"ABCDEFGHJKLMNOPQRSTUVWXYZ";

/// "TQ 31820 81130".
fn british(point: LatLon) -> Option<Written> {
    let at = Grid::British.project(point)?;
    let (east, north) = (at.east.round(), at.north.round());
    (east >= 0.0 && north >= 0.0).then_some(())?;
    let (east, north) = (east as usize, north as usize);
    let letter = |column: usize, row: usize| {
        SQUARES.get(4usize.checked_sub(row)? * 5 + column).copied().map(char::from)
    };
    // The grid's origin is the corner of S, two squares east and one north of V.
    let large = letter(east / 500_000 + 2, north / 500_000 + 1)?;
    let small = letter(east / 100_000 % 5, north / 100_000 % 5)?;
    let figures = format!("{large}{small} {:05} {:05}", east % 100_000, north % 100_000);
    Some(Written { figures, name: Grid::British.name() })
}
