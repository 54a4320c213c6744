//! Positions and places as `--json`, `--geojson` and the HTTP routes give them. The names are fixed.

use jiff::Timestamp;
use serde_json::{Map, Value, json};

use super::{Address, Circumstances, Failure, Fix, Format, Grid, Labels, LatLon, Outline, Report};

pub fn time(time: Timestamp) -> String {
    format!("{time:.0}")
}

pub fn report(report: &Report, warnings: Vec<String>) -> Value {
    let subscriber = report.subscriber.as_ref().map(|subscriber| subscriber.id.as_str());
    let mut record = match &report.outcome {
        Ok(fix) => position(subscriber, fix, &report.address, warnings),
        Err(failure) => no_position(subscriber, failure, &report.address),
    };
    label(&mut record, &report.labels);
    add_circumstances(&mut record, &report.circumstances);
    record["occasion"] = json!(report.occasion);
    record
}

pub fn label(record: &mut Value, Labels { imei, imsi, esrd, esrk }: &Labels) {
    for (key, value) in [("imei", imei), ("imsi", imsi), ("esrd", esrd), ("esrk", esrk)] {
        record[key] = json!(value);
    }
}

pub fn add_circumstances(record: &mut Value, circumstances: &Circumstances) {
    let Circumstances { vehicle, crashed, fell, languages, .. } = circumstances;
    record["vehicle"] = json!(vehicle);
    if let Some(vehicle) = vehicle {
        record["vehicle"]["kind"] = vehicle.kind().into();
    }
    record["crash_time"] = crashed.map(time).into();
    record["fall_time"] = fell.map(time).into();
    record["languages"] = json!(Some(languages).filter(|languages| !languages.is_empty()));
}

pub fn position(
    subscriber: Option<&str>,
    fix: &Fix,
    address: &Address,
    warnings: Vec<String>,
) -> Value {
    let point = fix.shape.point();
    json!({
        "type": "position",
        "subscriber": subscriber,
        "time": fix.time.map(time),
        "lat": point.lat,
        "lon": point.lon,
        "uncertainty_m": fix.shape.reach_m().map(|metres| (metres - 1e-6).ceil().abs()),
        "confidence": fix.confidence,
        "shape": fix.shape,
        "source": fix.source,
        "method": fix.method,
        "altitude_m": fix.altitude.map(|altitude| altitude.metres),
        "speed_m_s": fix.speed_m_s,
        "heading_deg": fix.heading_deg,
        "trail": Some(&fix.trail).filter(|trail| !trail.is_empty()),
        "name": address.name,
        "address": lines(address),
        "address_parts": parts(address),
        "warnings": warnings,
    })
}

fn no_position(subscriber: Option<&str>, failure: &Failure, address: &Address) -> Value {
    json!({
        "type": "no_position",
        "subscriber": subscriber,
        "code": failure.code(),
        "reason": failure.sentence(),
        "server_text": failure.server_text,
        "name": address.name,
        "address": lines(address),
        "address_parts": parts(address),
    })
}

/// What `pejl where` gives. A grid that does not cover the point is null.
pub fn place(at: LatLon, name: Option<&str>, reading: &str, near: Option<&str>) -> Value {
    let centimetres = |metres: f64| (metres * 100.0).round() / 100.0;
    let grid = |grid: Grid| {
        grid.project(at).map(|it| json!({"n": centimetres(it.north), "e": centimetres(it.east)}))
    };
    let formats =
        Format::write_all(at).map(|written| (written.name.to_owned(), written.figures.into()));
    json!({
        "type": "place",
        "lat": at.lat,
        "lon": at.lon,
        "sweref99tm": grid(Grid::Sweref99Tm),
        "rt90": grid(Grid::Rt90),
        "british": grid(Grid::British),
        "polish": grid(Grid::Polish),
        "mgrs": Format::Mgrs.write(at).map(|written| written.figures.replace(' ', "")),
        "near": near,
        "name": name,
        "reading": reading,
        "formats": Value::Object(formats.collect()),
    })
}

fn lines(address: &Address) -> Option<&[String]> {
    Some(address.lines.as_slice()).filter(|lines| !lines.is_empty())
}

/// A label that comes twice has both its texts.
fn parts(address: &Address) -> Option<Map<String, Value>> {
    let mut parts = Map::new();
    for (label, text) in address.labelled() {
        let part = parts.entry(label.to_lowercase().replace(' ', "_")).or_insert(Value::Null);
        *part = part.as_str().map_or(text.into(), |first| format!("{first}, {text}")).into();
    }
    Some(parts).filter(|parts| !parts.is_empty())
}

/// A GeoJSON feature whose geometry is these outlines, or null for none.
pub fn feature(outlines: &[Outline], properties: Value) -> Value {
    let geometry = match outlines {
        [] => Value::Null,
        [outline] => geometry(outline),
        _ => {
            let parts: Vec<Value> = outlines.iter().map(geometry).collect();
            if parts.iter().all(|part| part["type"] == "Polygon") {
                let polygons: Vec<_> = parts.iter().map(|part| &part["coordinates"]).collect();
                json!({"type": "MultiPolygon", "coordinates": polygons})
            } else {
                json!({"type": "GeometryCollection", "geometries": parts})
            }
        }
    };
    json!({"type": "Feature", "geometry": geometry, "properties": properties})
}

fn geometry(outline: &Outline) -> Value {
    match outline {
        Outline::Point(point) => json!({"type": "Point", "coordinates": path(&[*point])[0]}),
        Outline::Line(points) => json!({"type": "LineString", "coordinates": path(points)}),
        Outline::Area(rings) => {
            let rings = rings.iter().enumerate().map(|(index, ring)| wound(path(ring), index == 0));
            json!({"type": "Polygon", "coordinates": rings.collect::<Vec<_>>()})
        }
    }
}

/// Longitudes run on past the date line, so that no edge goes round the world.
fn path(points: &[LatLon]) -> Vec<[f64; 2]> {
    let first = points.first().map_or(0.0, |point| point.lon);
    let centimetres = |degrees: f64| (degrees * 1e7).round() / 1e7;
    let near_first = |lon: f64| lon - ((lon - first) / 360.0).round() * 360.0;
    points
        .iter()
        .map(|point| [centimetres(near_first(point.lon)), centimetres(point.lat)])
        .collect()
}

/// RFC 7946 clause 3.1.6: an outer ring runs anticlockwise, and a hole clockwise.
fn wound(mut ring: Vec<[f64; 2]>, is_outer: bool) -> Vec<[f64; 2]> {
    if geo::Winding::is_ccw(&geo::LineString::from(ring.clone())) != is_outer {
        ring.reverse();
    }
    ring
}

#[cfg(test)]
mod tests {
    use geo::{LineString, Winding};

    use super::*;
    use crate::position::samples;

    #[test]
    fn geojson_rings_are_closed_and_wound_as_rfc_7946_asks() {
        let feature = feature(&samples::frame().exact_outlines(), Value::Null);
        let rings: Vec<Vec<[f64; 2]>> =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        let [outer, hole] = <[_; 2]>::try_from(rings).unwrap().map(LineString::from);
        assert!(outer.is_closed() && outer.is_ccw());
        assert!(hole.is_closed() && hole.is_cw());
        assert!(outer.0[0].x < 19.0 && outer.0[0].y > 59.0, "longitude comes first");
    }

    #[test]
    fn rule_1_an_arc_gives_its_point_at_the_top_and_its_mast_in_the_shape() {
        let record = position(None, &samples::arc().into(), &Address::default(), vec![]);
        assert_eq!(record["shape"]["lat"], samples::VAXHOLM.lat);
        assert_eq!(record["lat"], samples::arc().point().lat);
        assert!(record["confidence"].is_null() && record["time"].is_null());
    }
}
