//! The shapes of RFC 5491. A solid is drawn by its footprint.

use super::local_names::{local, local_name, locals};
use crate::position::{Altitude, Fix, LatLon, Shape, Warning, sexagesimal};
use crate::protocol::angles;
use crate::protocol::mlp::shape::{MAX_POINTS, MAX_SIZE_M};
use crate::protocol::xml::Element;

const RADIANS: &str = "9101";
const MAX_OPEN_RING_M: f64 = 100_000.0;

/// `None` for an element that is no shape.
pub fn read(element: &Element) -> Option<Result<Fix, String>> {
    let has = |name| local(element, name).is_some();
    let named = local_name(element).to_ascii_lowercase();
    let (read, is_misnamed): (fn(&Element) -> _, _) = match named.as_str() {
        "point" => (|element| centred(element, |at| Some(Shape::Point { at })), false),
        "circle" | "sphere" if !has("radius") && has("outerRadius") => (arc, true),
        "circle" | "sphere" if !has("radius") && has("semiMajorAxis") => (ellipse, true),
        "circle" | "sphere" => (circle, false),
        "ellipse" | "ellipsoid" if !has("semiMajorAxis") && has("radius") => (circle, true),
        "ellipse" | "ellipsoid" => (ellipse, false),
        "arcband" => (arc, false),
        "polygon" | "prism" => (polygon, false),
        _ => return None,
    };
    let warnings = [
        (is_misnamed, Warning::Misnamed),
        (has_degrees_as_radians(element), Warning::DegreesAsRadians),
        (!element.text().is_empty() && pos(element).is_none(), Warning::BareCoordinates),
    ];
    let warned = |mut fix: Fix| {
        fix.warnings.extend(warnings.into_iter().filter(|(is, _)| *is).map(|(_, warning)| warning));
        fix
    };
    let system = element.attribute("srsName").unwrap_or("4326");
    let is_wgs84 = ["4326", "4979"].iter().any(|code| system.ends_with(code));
    Some(if is_wgs84 {
        read(element).map(warned)
    } else {
        Err(format!("it is in the unknown system {system}"))
    })
}

pub fn number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

fn circle(element: &Element) -> Result<Fix, String> {
    centred(element, |centre| {
        Some(Shape::Circle { centre, radius_m: length(element, "radius").filter(|m| *m > 0.0)? })
    })
}

fn ellipse(element: &Element) -> Result<Fix, String> {
    let axis = |name| length(element, name).filter(|metres| *metres > 0.0);
    let (axes, turn) =
        (axis("semiMajorAxis").zip(axis("semiMinorAxis")), angle(element, "orientation"));
    let mut fix = centred(element, |centre| {
        let (a, b) = axes?;
        Some(turn.map_or(Shape::Circle { centre, radius_m: a.max(b) }, |turn| {
            Shape::ellipse(centre, a, b, turn)
        }))
    })?;
    fix.warnings.extend((axes.is_some() && turn.is_none()).then_some(Warning::NoOrientation));
    Ok(fix)
}

/// An arc with a figure missing is no position at all: its origin is only the mast.
fn arc(element: &Element) -> Result<Fix, String> {
    let (mast, _) = centre(element)?;
    let radii = length(element, "innerRadius")
        .zip(length(element, "outerRadius"))
        .filter(|(inner, outer)| inner <= outer && *outer > 0.0);
    let angles = angle(element, "startAngle")
        .zip(angle(element, "openingAngle").filter(|sweep| *sweep > 0.0));
    let ((inner_m, outer_m), (start, sweep)) =
        radii.zip(angles).ok_or("its arc lacks a usable radius or angle")?;
    Ok(Shape::Arc {
        mast,
        inner_m,
        outer_m,
        start_deg: start.rem_euclid(360.0),
        sweep_deg: sweep.min(360.0),
    }
    .into())
}

fn polygon(element: &Element) -> Result<Fix, String> {
    let flat = local(element, "base").and_then(|base| local(base, "Polygon")).unwrap_or(element);
    let ring = local(flat, "exterior")
        .and_then(|it| local(it, "LinearRing"))
        .ok_or("its polygon has no outline")?;
    let mut outer = match local(ring, "posList") {
        Some(list) => {
            let is_solid = element.attribute("srsName").is_some_and(|it| it.ends_with("4979"))
                || list.attribute("srsDimension") == Some("3");
            let figures: Vec<&str> = list.text().split_whitespace().collect();
            let corners = figures.chunks(2 + usize::from(is_solid));
            corners
                .map(|figures| point(figures).map(|(point, _)| point))
                .collect::<Result<Vec<_>, _>>()?
        }
        None => locals(ring, "pos")
            .map(|pos| position(pos).map(|(point, _)| point))
            .collect::<Result<_, _>>()?,
    };
    let is_open = outer.first() != outer.last();
    outer.pop_if(|_| !is_open);
    // A wide ring that does not close may have been read with the wrong number of dimensions.
    if outer.len() < 3
        || is_open && outer.iter().any(|it| it.distance_to(outer[0]) > MAX_OPEN_RING_M)
    {
        return Err("its polygon is not a closed ring".into());
    }
    if outer.len() > MAX_POINTS
        || outer.iter().any(|point| point.distance_to(outer[0]) > MAX_SIZE_M)
    {
        return Err("its polygon is too large".into());
    }
    outer.dedup();
    let mut fix = Fix::from(Shape::Polygon { outer, holes: Vec::new() });
    if !fix.shape.contains(fix.shape.point()) || fix.shape.area_m2() == 0.0 {
        return Err("its polygon has no inside".into());
    }
    fix.warnings.extend(is_open.then_some(Warning::OpenRing));
    fix.warnings.extend((!fix.shape.is_well_formed()).then_some(Warning::TangledPolygon));
    Ok(fix)
}

/// The centre of a circle or an ellipse is the caller's estimate even without a size.
fn centred(element: &Element, shape: impl FnOnce(LatLon) -> Option<Shape>) -> Result<Fix, String> {
    let (at, height) = centre(element)?;
    let fix = shape(at).map_or_else(
        || Fix { warnings: vec![Warning::SizeUnusable], ..Shape::Point { at }.into() },
        Fix::from,
    );
    Ok(Fix {
        altitude: height
            .map(|metres| Altitude { metres, uncertainty_m: length(element, "verticalAxis") }),
        ..fix
    })
}

fn pos(shape: &Element) -> Option<&Element> {
    ["pos", "coordinates", "posList"].into_iter().find_map(|name| local(shape, name))
}

fn centre(element: &Element) -> Result<(LatLon, Option<f64>), String> {
    let pos = pos(element).or(Some(element).filter(|it| !it.text().is_empty()));
    position(pos.ok_or_else(|| format!("its {} has no coordinates", local_name(element)))?)
}

fn position(pos: &Element) -> Result<(LatLon, Option<f64>), String> {
    // gml:coordinates has commas. Without decimal points beside them, they may be decimal commas.
    let parted: Vec<&str> = pos.text().split(',').map(str::trim).collect();
    if parted.len() > 1 && parted[..2].iter().all(|figure| figure.contains('.')) {
        return point(&parted);
    }
    point(&pos.text().split_whitespace().collect::<Vec<_>>())
}

/// Latitude, longitude and perhaps height.
fn point(figures: &[&str]) -> Result<(LatLon, Option<f64>), String> {
    let refuse = |why: &str| format!("the coordinates \"{}\" {why}", figures.join(" "));
    let point = match figures {
        [lat, lon] | [lat, lon, _] => degrees(lat, ['N', 'S']).zip(degrees(lon, ['E', 'W'])),
        _ => None,
    };
    let point =
        point.map(|(lat, lon)| LatLon::new(lat, lon)).ok_or_else(|| refuse("are unreadable"))?;
    point
        .flaw()
        .map_or(Ok((point, figures.get(2).copied().and_then(number))), |flaw| Err(refuse(flaw)))
}

/// A decimal number, or `37:46:30N` as in RFC 4119.
fn degrees(text: &str, [positive, negative]: [char; 2]) -> Option<f64> {
    let lettered = |letter| sexagesimal(&text.strip_suffix(letter)?.split(':').collect::<Vec<_>>());
    number(text).or_else(|| lettered(positive)).or_else(|| Some(-lettered(negative)?))
}

fn length(element: &Element, name: &str) -> Option<f64> {
    measure(element, name, &[("9001", 1.0), ("9002", 0.3048), ("9036", 1_000.0)])
        .filter(|metres| (0.0..=MAX_SIZE_M).contains(metres))
}

fn angle(element: &Element, name: &str) -> Option<f64> {
    let radian = if has_degrees_as_radians(element) { 1.0 } else { 1f64.to_degrees() };
    measure(element, name, &[("9102", 1.0), (RADIANS, radian)])
        .filter(|degrees| degrees.abs() <= 720.0)
}

fn has_degrees_as_radians(shape: &Element) -> bool {
    let is_radians =
        |it: &&Element| it.attribute("uom").is_some_and(|unit| unit.ends_with(RADIANS));
    angles::are_degrees(shape.children.iter().filter(is_radians).filter_map(|it| number(it.text())))
}

/// `units` are EPSG codes, the usual one first.
fn measure(element: &Element, name: &str, units: &[(&str, f64)]) -> Option<f64> {
    let figure = local(element, name)?;
    let (_, factor) = units
        .iter()
        .find(|(code, _)| figure.attribute("uom").is_none_or(|unit| unit.ends_with(code)))?;
    Some(number(figure.text())? * factor)
}
