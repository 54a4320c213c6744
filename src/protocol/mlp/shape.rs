//! Reads MLP's shapes into metres and degrees.

use super::coord::{System, decimal, read_coord, sole};
use super::{Dialect, StopAngle};
use crate::position::{Fix, LatLon, Shape, Warning};
use crate::protocol::angles;
use crate::protocol::xml::Element;

pub const MAX_POINTS: usize = 1_000;
const MAX_PARTS: usize = 32;
/// The largest uncertainty that 3GPP TS 23.032 can express is about 1,800 km.
pub const MAX_SIZE_M: f64 = 2_000_000.0;
const COLLECTIONS: [&str; 5] =
    ["shape", "MultiPolygon", "MultiPoint", "MultiLineString", "GeometryCollection"];

/// A fix that has its shape and the warnings about it, or why there is no place to show.
pub fn read_shape(shape: &Element, system: Option<&str>, dialect: Dialect) -> Result<Fix, String> {
    let system = system.map_or(System::Wgs84, System::named);
    let read =
        |stop_angle| Reader { stop_angle, warnings: Vec::new(), points: 0 }.read(shape, system);
    let mut fix = read(dialect.stop_angle())?;
    if dialect.is_stop_angle_in_doubt() && fix.shape.masts().next().is_some() {
        let other = read(StopAngle::Sweep).ok().map(|other| other.shape);
        fix.other_reading = other.filter(|other| *other != fix.shape);
        fix.warnings.extend(fix.other_reading.as_ref().map(|_| Warning::StopAngleUnconfirmed));
    }
    Ok(fix)
}

struct Reader {
    stop_angle: StopAngle,
    warnings: Vec<Warning>,
    points: usize,
}

impl Reader {
    fn read(mut self, shape: &Element, system: System) -> Result<Fix, String> {
        let mut found = Vec::new();
        collect(shape, system, &mut found);
        if found.len() > MAX_PARTS {
            return Err(format!("it has more than {MAX_PARTS} parts"));
        }
        let (mut parts, mut refusal) = (Vec::new(), None);
        for (element, system) in found {
            match self.part(element, system) {
                Ok(part) => parts.push(part),
                Err(why) => refusal = refusal.or(Some(why)),
            }
        }
        let shape = match parts.len() {
            0 => return Err(refusal.unwrap_or("its shape is empty".into())),
            1 => parts.remove(0),
            n => {
                self.warnings.push(Warning::SeveralParts(n));
                Shape::Multi { parts }
            }
        };
        let mut fix = Fix::from(shape);
        for warning in self.warnings.into_iter().chain(refusal.map(Warning::PartUnreadable)) {
            if !fix.warnings.contains(&warning) {
                fix.warnings.push(warning);
            }
        }
        Ok(fix)
    }

    fn part(&mut self, element: &Element, system: System) -> Result<Shape, String> {
        let size = |name| length(element, name).ok().filter(|metres| *metres > 0.0);
        let named = element.name.to_ascii_lowercase();
        let kind = kind_by_figures(element, &named);
        self.warnings.extend((kind != named).then_some(Warning::Misnamed));
        let (centre, sized) = match kind {
            "point" => return Ok(Shape::Point { at: self.centre(element, system)? }),
            "circulararcarea" => return self.arc(element, system),
            "polygon" | "linearring" | "box" => return self.polygon(element, system),
            "linestring" => return self.line(element, system),
            "circulararea" => {
                let centre = self.centre(element, system)?;
                (centre, size("radius").map(|radius_m| Shape::Circle { centre, radius_m }))
            }
            "ellipticalarea" => {
                let centre = self.centre(element, system)?;
                let ellipse = size("semiMajor").map(|a| {
                    let (warning, radius_m) =
                        match (size("semiMinor"), self.angles(element, ["angle"])) {
                            (Some(b), Ok([angle])) => return Shape::ellipse(centre, a, b, angle),
                            (Some(b), Err(_)) => (Warning::NoOrientation, a.max(b)),
                            (None, _) => (Warning::NoWidth, a),
                        };
                    self.warnings.push(warning);
                    Shape::Circle { centre, radius_m }
                });
                (centre, ellipse)
            }
            _ => return Err(format!("the shape {} is unknown", element.name)),
        };
        // The centre of a circle or an ellipse is the caller's estimate even without a size.
        Ok(sized.unwrap_or_else(|| {
            self.warnings.push(Warning::SizeUnusable);
            Shape::Point { at: centre }
        }))
    }

    /// An arc with a figure missing is no position at all: its origin is only the mast.
    fn arc(&mut self, element: &Element, system: System) -> Result<Shape, String> {
        let mast = self.centre(element, system)?;
        let (inner_m, outer_m) = (length(element, "inRadius")?, length(element, "outRadius")?);
        if outer_m < inner_m || outer_m == 0.0 {
            return Err(format!("its arc runs from {inner_m} m out to {outer_m} m"));
        }
        let [start, stop] = self.angles(element, ["startAngle", "stopAngle"])?;
        let swept = match self.stop_angle {
            StopAngle::Bearing => stop - start,
            StopAngle::Sweep => stop,
        };
        let sweep_deg = match swept.rem_euclid(360.0) {
            // 6.2832 radians is a hair over a full turn, not a hair's breadth.
            _ if swept.abs() >= 360.0 => 360.0,
            0.0 => {
                self.warnings.push(Warning::NoDirection);
                360.0
            }
            sweep => sweep,
        };
        Ok(Shape::Arc { mast, inner_m, outer_m, start_deg: start.rem_euclid(360.0), sweep_deg })
    }

    fn angles<const N: usize>(
        &mut self,
        element: &Element,
        names: [&str; N],
    ) -> Result<[f64; N], String> {
        let is_radians =
            element.text_of("angularUnit").is_some_and(|it| it.starts_with(['r', 'R']));
        let figures = names.iter().filter_map(|name| decimal(element.text_of(name)?));
        let is_mistaken = is_radians && angles::are_degrees(figures);
        self.warnings.extend(is_mistaken.then_some(Warning::DegreesAsRadians));
        let units =
            [("degree", 1.0), ("radian", if is_mistaken { 1.0 } else { 1f64.to_degrees() })];
        let mut degrees = [0.0; N];
        for (degrees, name) in degrees.iter_mut().zip(names) {
            *degrees = measure(element, name, "angularUnit", &units, -360.1..=720.0)?;
        }
        Ok(degrees)
    }

    fn line(&mut self, element: &Element, system: System) -> Result<Shape, String> {
        match self.path(element, system)? {
            points if points.len() < 2 => Err("its line has fewer than 2 points".into()),
            points => Ok(Shape::Line { points }),
        }
    }

    fn polygon(&mut self, element: &Element, system: System) -> Result<Shape, String> {
        let mut rings = |side| -> Vec<Result<_, String>> {
            let rings = element.all(side).flat_map(|boundary| boundary.all("LinearRing"));
            rings.map(|ring| self.ring(ring, system_of(ring, system))).collect()
        };
        let (outers, mut holes) = (rings("outerBoundaryIs"), rings("innerBoundaryIs"));
        // Without a hole the area is only larger.
        if !outers.is_empty() && holes.iter().any(Result::is_err) {
            self.warnings.push(Warning::HoleUnreadable);
            holes.retain(Result::is_ok);
        }
        let all = |rings: Vec<_>| rings.into_iter().collect::<Result<Vec<_>, String>>();
        let (mut outers, mut holes) = (all(outers)?, all(holes)?);
        let outer = match (outers.len(), holes.len()) {
            (1, _) => outers.remove(0),
            (0, 0) if element.is("Box") => match self.path(element, system)?[..] {
                [a, b] => vec![a, LatLon::new(b.lat, a.lon), b, LatLon::new(a.lat, b.lon)],
                _ => return Err("its box does not have 2 corners".into()),
            },
            (0, 0) => self.ring(element, system)?,
            (0, 1) => {
                self.warnings.push(Warning::InnerRingOnly);
                holes.remove(0)
            }
            _ => return Err("its polygon has no single outline".into()),
        };
        let polygon = Shape::Polygon { outer, holes };
        if !polygon.contains(polygon.point()) {
            return Err("its polygon has no inside".into());
        }
        self.warnings.extend((!polygon.is_well_formed()).then_some(Warning::TangledPolygon));
        Ok(polygon)
    }

    fn ring(&mut self, element: &Element, system: System) -> Result<Vec<LatLon>, String> {
        let mut points = self.path(element, system)?;
        if points.first() == points.last() {
            points.pop();
        }
        if points.len() < 3 {
            Err("its polygon has fewer than 3 corners".into())
        } else {
            Ok(points)
        }
    }

    fn centre(&mut self, element: &Element, system: System) -> Result<LatLon, String> {
        match self.path(element, system)?[..] {
            [centre] => Ok(centre),
            _ => Err(format!("its {} has no single coord", element.name)),
        }
    }

    fn path(&mut self, element: &Element, system: System) -> Result<Vec<LatLon>, String> {
        self.points += element.all("coord").count();
        if self.points > MAX_POINTS {
            return Err(format!("it has more than {MAX_POINTS} points"));
        }
        let coords =
            element.all("coord").map(|coord| read_coord(coord, system, &mut self.warnings));
        let mut points = coords.collect::<Result<Vec<_>, _>>()?;
        points.dedup();
        if points.iter().any(|point| point.distance_to(points[0]) > MAX_SIZE_M) {
            return Err("it is more than 2,000 km across".into());
        }
        Ok(points)
    }
}

/// A shape round one point that lacks its own size and has another kind's is of that kind.
fn kind_by_figures<'a>(element: &Element, named: &'a str) -> &'a str {
    let sizes = [
        ("circulararcarea", "outRadius"),
        ("ellipticalarea", "semiMajor"),
        ("circulararea", "radius"),
    ];
    let mut given = sizes.into_iter().filter(|(_, size)| element.text_of(size).is_some());
    // An arc's point is a mast, whatever sizes come with it (safety rule 1).
    let may_differ = matches!(named, "point" | "circulararea" | "ellipticalarea");
    if may_differ && given.clone().all(|(kind, _)| kind != named) {
        given.next().map_or(named, |(kind, _)| kind)
    } else {
        named
    }
}

/// Every single shape under an element, with the coordinate system that it inherits.
fn collect<'a>(
    element: &'a Element,
    system: System<'a>,
    found: &mut Vec<(&'a Element, System<'a>)>,
) {
    let system = system_of(element, system);
    if COLLECTIONS.iter().any(|name| element.is(name)) {
        element.children.iter().for_each(|child| collect(child, system, found));
    } else {
        found.push((element, system));
    }
}

fn system_of<'a>(element: &'a Element, inherited: System<'a>) -> System<'a> {
    element.attribute("srsName").map_or(inherited, System::named)
}

fn length(element: &Element, name: &str) -> Result<f64, String> {
    let units = [
        ("meter", 1.0),
        ("metre", 1.0),
        ("kilometer", 1_000.0),
        ("kilometre", 1_000.0),
        ("foot", 0.3048),
        ("surveyfoot", 1_200.0 / 3_937.0),
    ];
    measure(element, name, "distanceUnit", &units, 0.0..=MAX_SIZE_M)
}

fn measure(
    element: &Element,
    name: &str,
    unit_name: &str,
    units: &[(&str, f64)],
    sane: std::ops::RangeInclusive<f64>,
) -> Result<f64, String> {
    let factor = match element.text_of(unit_name) {
        // ETSI's examples send 00 for the default.
        None | Some("00" | "0") => 1.0,
        Some(unit) => {
            let singular = unit.trim_end_matches(['s', 'S']);
            let known = units.iter().find(|(known, _)| known.eq_ignore_ascii_case(singular));
            known.ok_or_else(|| format!("the unit \"{unit}\" is unknown"))?.1
        }
    };
    let text = sole(element, name)?;
    let value = decimal(text).map(|value| value * factor).filter(|value| sane.contains(value));
    value.ok_or_else(|| format!("its {name} \"{text}\" is unusable"))
}
