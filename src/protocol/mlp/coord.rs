//! Reads a `coord` in each spelling that servers use, and refuses one that leaves doubt.

use crate::position::{Grid, LatLon, Warning, sexagesimal};
use crate::protocol::xml::Element;

/// What X and Y are measured in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System<'a> {
    Wgs84,
    Grid(Grid),
    Unknown(&'a str),
}

impl<'a> System<'a> {
    /// From an `srsName`, which ends in an EPSG code however the rest is spelt.
    pub fn named(name: &'a str) -> Self {
        let code = name.rsplit(|c: char| !c.is_ascii_digit()).next().and_then(|n| n.parse().ok());
        match code {
            // WGS 84 in 2 and 3 dimensions; ETRS89 and SWEREF 99 are within a metre of it.
            Some(4326 | 4979 | 4258 | 4619) => Self::Wgs84,
            _ if name.is_empty() || name.replace([' ', '-'], "").eq_ignore_ascii_case("WGS84") => {
                Self::Wgs84
            }
            _ => code.and_then(Grid::from_epsg).map_or(Self::Unknown(name), Self::Grid),
        }
    }
}

/// A plain decimal number. "1,200" is refused, since it may be 1.2 or 1200.
pub fn decimal(text: &str) -> Option<f64> {
    let is_ambiguous = text.split_once(',').is_some_and(|(_, rest)| rest.len() == 3);
    let number: f64 = text.replace(',', ".").parse().ok()?;
    (number.is_finite() && !is_ambiguous).then_some(number)
}

/// The text of the one child of that name. Two that differ are a doubt.
pub fn sole<'a>(parent: &'a Element, name: &'a str) -> Result<&'a str, String> {
    let mut found = parent.all(name);
    match found.next() {
        Some(first) if found.any(|other| other.text() != first.text()) => {
            Err(format!("it gives {name} twice"))
        }
        Some(first) if !first.text().is_empty() && first.children.is_empty() => Ok(first.text()),
        _ => Err(format!("its {} has no {name}", parent.name)),
    }
}

/// The point, or why there is none (safety rule 3). Each liberty taken is added to `warnings`.
pub fn read_coord(
    coord: &Element,
    system: System,
    warnings: &mut Vec<Warning>,
) -> Result<LatLon, String> {
    let (x, y) = (sole(coord, "X")?, sole(coord, "Y")?);
    let refuse = |why: &str| format!("X \"{x}\" and Y \"{y}\" {why}");
    if x.contains(',') || y.contains(',') {
        warnings.push(Warning::DecimalComma);
    }
    let point = match system {
        System::Unknown(name) => return Err(refuse(&format!("are in the unknown system {name}"))),
        System::Grid(grid) => on_grid(x, y, grid, warnings)
            .ok_or_else(|| refuse(&format!("are not within {}", grid.name())))?,
        System::Wgs84 => in_degrees(x, y, warnings).ok_or_else(|| refuse("are unreadable"))?,
    };
    if let Some(flaw) = point.flaw() {
        return Err(refuse(flaw));
    }
    warnings.extend((point.lat == 0.0 || point.lon == 0.0).then_some(Warning::ZeroOrdinate));
    Ok(point)
}

fn on_grid(x: &str, y: &str, grid: Grid, warnings: &mut Vec<Warning>) -> Option<LatLon> {
    let metres = |text: &str| text.replace(',', ".").parse::<f64>().ok();
    let (first, second) = (metres(x)?, metres(y)?);
    let (north, east) = if grid.is_north_first() { (first, second) } else { (second, first) };
    warnings.push(Warning::Converted(grid.name().into()));
    grid.unproject(north, east).or_else(|| {
        // No easting is this large, so the other order is certain.
        let swapped = grid.unproject(east, north).filter(|_| east > 2e6)?;
        warnings.push(Warning::AxesSwapped);
        Some(swapped)
    })
}

fn in_degrees(x: &str, y: &str, warnings: &mut Vec<Warning>) -> Option<LatLon> {
    let (x, y) = (Ordinate::read(x)?, Ordinate::read(y)?);
    // A packed ordinate that has lost its leading zeros would pass for decimal degrees.
    if x.packed != y.packed {
        return None;
    }
    warnings.extend(x.packed.then_some(Warning::PackedDegrees));
    match (x.axis, y.axis) {
        (None | Some(Axis::Latitude), None | Some(Axis::Longitude)) => {
            Some(LatLon::new(x.degrees, y.degrees))
        }
        (Some(Axis::Longitude), Some(Axis::Latitude)) => {
            warnings.push(Warning::AxesSwapped);
            Some(LatLon::new(y.degrees, x.degrees))
        }
        _ => None,
    }
}

#[derive(Clone, Copy)]
enum Axis {
    Latitude,
    Longitude,
}

struct Ordinate {
    degrees: f64,
    /// What its letter says that it is.
    axis: Option<Axis>,
    packed: bool,
}

impl Ordinate {
    /// `59 24 09.0N`, `N59.4025`, `-59.4025`, `59 24.15 N` or MLP 2.3's `592409.000`.
    fn read(text: &str) -> Option<Self> {
        let text = text.to_ascii_uppercase().replace(',', ".").replace('−', "-");
        // Java prints a longitude near Greenwich as -5.0E-4.
        if let Some(degrees) =
            text.parse::<f64>().ok().filter(|it| text.contains("E-") && it.abs() < 1.0)
        {
            return Some(Self { degrees, axis: None, packed: false });
        }
        let (marks, figures) = match text.strip_prefix(['N', 'S', 'E', 'W', '+', '-']) {
            Some(rest) => (&text[..1], rest),
            None => match text.strip_suffix(['N', 'S', 'E', 'W']) {
                Some(rest) => (&text[rest.len()..], rest),
                None => ("", text.as_str()),
            },
        };
        let is_gap = |c: char| c.is_whitespace() || "°'\"′″:".contains(c);
        let mut fields: Vec<&str> = figures.split(is_gap).filter(|f| !f.is_empty()).collect();
        let whole_digits = fields.first()?.split('.').next()?.len();
        let packed = fields.len() == 1 && (5..=7).contains(&whole_digits);
        if packed {
            let (degrees, rest) = fields[0].split_at_checked(whole_digits - 4)?;
            let (minutes, seconds) = rest.split_at_checked(2)?;
            fields = vec![degrees, minutes, seconds];
        }
        let size = sexagesimal(&fields)?;
        let (sign, axis) = match marks {
            "N" => (1.0, Some(Axis::Latitude)),
            "S" => (-1.0, Some(Axis::Latitude)),
            "E" => (1.0, Some(Axis::Longitude)),
            "W" => (-1.0, Some(Axis::Longitude)),
            "-" => (-1.0, None),
            _ => (1.0, None),
        };
        Some(Self { degrees: sign * size, axis, packed })
    }
}
