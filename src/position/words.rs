//! Sizes, shapes and times as an operator reads them out.
//!
//! Sizes are rounded outwards and confidence down (safety rule 2).

use super::{Fix, FixId, LatLon, Shape};
pub use crate::text::duration;
use crate::text::{Language, plural, t, tr};

/// A length that bounds the caller, rounded up: "48 m", "130 m", "1.1 km", "12 km".
pub fn size(metres: f64) -> String {
    // The slack keeps 1100.0000001 m, an artefact of arithmetic, from reading as 1.2 km.
    length(metres, |steps| (steps - 1e-6).ceil())
}

/// A length that bounds nothing, rounded to the nearest.
pub fn distance(metres: f64) -> String {
    length(metres, f64::round)
}

fn length(metres: f64, round: impl Fn(f64) -> f64) -> String {
    let step = match metres {
        ..100.0 => 1.0,
        ..1_000.0 => 10.0,
        ..10_000.0 => 100.0,
        _ => 1_000.0,
    };
    match round(metres / step).abs() * step {
        metres @ ..1_000.0 => format!("{metres:.0} m"),
        metres @ ..10_000.0 => decimal(format!("{:.1} km", metres / 1_000.0)),
        metres => format!("{:.0} km", metres / 1_000.0),
    }
}

/// With the language's decimal sign. Coordinates keep their point, since other systems read them.
pub fn decimal(figure: String) -> String {
    if Language::current() == Language::Swedish { figure.replace('.', ",") } else { figure }
}

pub fn accuracy(reach_m: Option<f64>) -> String {
    reach_m.map_or(t("accuracy unknown").into(), |reach| format!("±{}", size(reach)))
}

pub fn confidence(percent: Option<u8>) -> String {
    percent.map_or(t("not stated").into(), |percent| format!("{percent} %"))
}

/// What the confidence is the chance of: "68 % likely inside".
pub fn likelihood(percent: Option<u8>) -> String {
    percent.map_or(t("confidence not stated").into(), |percent| tr!("{} % likely inside", percent))
}

/// The nearest of eight compass points: "NE".
pub fn compass(bearing_deg: f64) -> &'static str {
    t("N NE E SE S SW W NW").split(' ').nth(octant(bearing_deg)).unwrap_or_default()
}

/// The same as one character: '↗'.
pub fn arrow(bearing_deg: f64) -> char {
    ['↑', '↗', '→', '↘', '↓', '↙', '←', '↖'][octant(bearing_deg)]
}

/// "45° NE".
pub fn bearing(degrees: f64) -> String {
    format!("{:.0}° {}", degrees.round() % 360.0, compass(degrees))
}

/// "340 m NE".
pub fn way(from: LatLon, to: LatLon) -> String {
    format!("{} {}", distance(from.distance_to(to)), compass(from.bearing_to(to)))
}

/// 0 for north, 1 for north-east and so on to 7.
pub fn octant(bearing_deg: f64) -> usize {
    (bearing_deg.rem_euclid(360.0) / 45.0).round() as usize % 8
}

pub fn kind(shape: &Shape) -> &'static str {
    match shape {
        Shape::Point { .. } => t("point"),
        Shape::Circle { .. } => t("circle"),
        Shape::Ellipse { .. } => t("ellipse"),
        Shape::Arc { .. } => t("arc"),
        Shape::Polygon { .. } => t("polygon"),
        Shape::Line { .. } => t("line"),
        Shape::Multi { .. } => t("several"),
    }
}

/// The shape with its size: "Arc 1.1–1.7 km from the mast, bearing 20° to 80°".
pub fn shape(shape: &Shape) -> String {
    match *shape {
        Shape::Point { .. } => t("A bare point").into(),
        Shape::Circle { radius_m, .. } => tr!("Circle, radius {}", size(radius_m)),
        Shape::Ellipse { semi_major_m, semi_minor_m, angle_deg, .. } => {
            let (long, wide) = (size(2.0 * semi_major_m), size(2.0 * semi_minor_m));
            if long == wide {
                return tr!("Ellipse, {} across", long);
            }
            let (from, to) = (compass(angle_deg), compass(angle_deg + 180.0));
            tr!("Ellipse {} long, {} wide, {}–{}", long, wide, from, to)
        }
        Shape::Arc { inner_m, outer_m, start_deg, sweep_deg, .. } => {
            let band = band(inner_m, outer_m);
            if sweep_deg > 358.0 {
                return tr!("Ring {} from the mast, all round", band);
            }
            let stop = (start_deg + sweep_deg - 1e-6).ceil() % 360.0;
            tr!(
                "Arc {} from the mast, bearing {}° to {}°",
                band,
                start_deg.floor().abs(),
                stop.abs()
            )
        }
        Shape::Polygon { ref outer, ref holes } => {
            let holes = match holes.len() {
                0 => String::new(),
                n => format!(", {}", plural!(n, "{} hole", "{} holes")),
            };
            tr!("Polygon of {}, {} corners{}", area(shape.area_m2()), outer.len(), holes)
        }
        Shape::Line { ref points } => {
            let legs = points.iter().zip(points.iter().skip(1));
            tr!("Line, {} long", size(legs.map(|(a, b)| a.distance_to(*b)).sum()))
        }
        Shape::Multi { ref parts } => {
            tr!("{} parts. Largest: {}", parts.len(), self::shape(shape.largest_part()))
        }
    }
}

/// "500 m–1.0 km", "1.1–1.7 km". The inner radius is rounded down, so the band only widens.
fn band(inner_m: f64, outer_m: f64) -> String {
    let (inner, outer) = (length(inner_m, |steps| (steps + 1e-6).floor()), size(outer_m));
    match inner.split_once(' ') {
        Some((number, unit)) if number == "0" || outer.ends_with(&format!(" {unit}")) => {
            format!("{number}–{outer}")
        }
        _ => format!("{inner}–{outer}"),
    }
}

fn area(m2: f64) -> String {
    match m2 {
        ..10_000.0 => format!("{:.0} m²", (m2 / 10.0).ceil() * 10.0),
        ..1e6 => decimal(format!("{:.2} km²", (m2 / 1e4).ceil() / 100.0)),
        _ => decimal(format!("{:.1} km²", (m2 / 1e5).ceil() / 10.0)),
    }
}

/// "3, 5, 8".
pub fn ids(fixes: &[FixId]) -> String {
    let mut fixes = fixes.to_vec();
    fixes.sort();
    fixes.iter().map(FixId::to_string).collect::<Vec<_>>().join(", ")
}

/// "handset (AML), GPS".
pub fn source(fix: &Fix) -> String {
    let source = fix.source.in_words();
    fix.method.as_ref().map_or(source.into(), |method| format!("{source}, {method}"))
}

/// Speed, heading and altitude, each where given.
pub fn motion(fix: &Fix) -> Vec<String> {
    let speed = fix.speed_m_s.map(|speed| format!("{:.0} km/h", speed * 3.6));
    let heading = fix.heading_deg.map(|heading| tr!("heading {}", bearing(heading)));
    let altitude = fix.altitude.map(|altitude| {
        let margin = altitude.uncertainty_m.map(|m| format!(" ±{}", size(m))).unwrap_or_default();
        tr!("altitude {} m{} (WGS 84)", altitude.metres.round(), margin)
    });
    [speed, heading, altitude].into_iter().flatten().collect()
}
