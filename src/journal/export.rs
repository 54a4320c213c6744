//! Calls in formats that other programs open. Text from outside stays text in each (safety rule 12).

use std::io::{self, Write};

use quick_xml::escape::escape;
use serde_json::{Value, json};

use super::full_record;
use super::sheet::{Sheet, plain};
use crate::desk::json::position;
use crate::desk::{Call, ReceivedFix, Record};
use crate::position::json;
use crate::position::{LatLon, Outline};

#[derive(Debug, Clone)]
pub enum Format {
    Geojson,
    Kml,
    Csv(Sheet),
    Jsonl,
}

const COLUMNS: [&str; 19] = [
    "id",
    "arrived",
    "a_number",
    "imei",
    "gt",
    "network",
    "by",
    "taken_by",
    "reason",
    "notes",
    "time",
    "lat",
    "lon",
    "uncertainty_m",
    "confidence",
    "source",
    "method",
    "headline",
    "warnings",
];

pub struct Export<W> {
    format: Format,
    out: W,
    features: usize,
}

impl<W: Write> Export<W> {
    pub fn begin(format: Format, mut out: W) -> io::Result<Self> {
        match &format {
            Format::Geojson => write!(out, r#"{{"type":"FeatureCollection","features":["#)?,
            Format::Kml => writeln!(
                out,
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>"
            )?,
            Format::Csv(sheet) => sheet.write_headings(&mut out, COLUMNS)?,
            Format::Jsonl => {}
        }
        Ok(Self { format, out, features: 0 })
    }

    pub fn add(&mut self, call: &Call, records: &[Record]) -> io::Result<()> {
        let whole = full_record(call, records);
        // A call with no fix is exported too, without a place.
        let fixes = call.fixes.iter().map(Some).chain(call.fixes.is_empty().then_some(None));
        let mut rows = fixes.map(|received| (received, row(&whole, call, received)));
        let outlines = |received: Option<&ReceivedFix>| {
            received.map(|it| it.fix.shape.exact_outlines()).unwrap_or_default()
        };
        match &self.format {
            Format::Jsonl => writeln!(self.out, "{whole}"),
            Format::Csv(sheet) => rows.try_for_each(|(_, row)| {
                sheet.write_row(&mut self.out, COLUMNS.map(|column| &row[column]))
            }),
            Format::Geojson => rows.try_for_each(|(received, row)| {
                self.features += 1;
                write!(
                    self.out,
                    "{}\n{}",
                    if self.features > 1 { "," } else { "" },
                    json::feature(&outlines(received), row)
                )
            }),
            Format::Kml => {
                let marks: String = rows
                    .map(|(received, row)| placemark(received, &outlines(received), &row))
                    .collect();
                writeln!(
                    self.out,
                    "<Folder><name>{} {}</name>\n{marks}</Folder>",
                    json::time(call.arrived),
                    escape(call.caller())
                )
            }
        }
    }

    pub fn finish(mut self) -> io::Result<()> {
        match self.format {
            Format::Geojson => writeln!(self.out, "\n]}}")?,
            Format::Kml => writeln!(self.out, "</Document></kml>")?,
            Format::Csv(_) | Format::Jsonl => {}
        }
        self.out.flush()
    }
}

/// A fix's own fields, with those of its call. Its warnings are as of when it came.
fn row(whole: &Value, call: &Call, received: Option<&ReceivedFix>) -> Value {
    let mut row =
        received.map_or(json!({"type": "no_position"}), |it| position(call, it, it.received_at));
    COLUMNS[..9].iter().for_each(|column| row[column] = whole[column].clone());
    row["notes"] = call.notes.iter().map(|note| note.text.as_str()).collect();
    row
}

/// A viewer shows a description as HTML, so its text is escaped for that, and again for XML.
fn placemark(received: Option<&ReceivedFix>, outlines: &[Outline], row: &Value) -> String {
    let lines = COLUMNS
        .iter()
        .map(|column| (column, plain(&row[column]).replace(['\u{fffe}', '\u{ffff}'], "")))
        .filter(|(_, words)| !words.is_empty());
    let description = lines
        .map(|(column, words)| format!("{column}: {}", escape(words)))
        .collect::<Vec<_>>()
        .join("\n");
    let description = format!("<description>{}</description>", escape(description));
    let Some(received) = received else {
        return format!("<Placemark><name>no position</name>{description}</Placemark>\n");
    };
    let shapes: String =
        [Outline::Point(received.point)].iter().chain(outlines).map(geometry).collect();
    format!(
        "<Placemark><name>fix {}</name>{description}<Style><PolyStyle><color>5500a5ff</color></PolyStyle></Style><MultiGeometry>{shapes}</MultiGeometry></Placemark>\n",
        received.id
    )
}

fn geometry(outline: &Outline) -> String {
    let coordinates = |points: &[LatLon]| {
        let pairs: Vec<String> =
            points.iter().map(|point| format!("{:.7},{:.7}", point.lon, point.lat)).collect();
        format!("<coordinates>{}</coordinates>", pairs.join(" "))
    };
    match outline {
        Outline::Point(point) => format!("<Point>{}</Point>", coordinates(&[*point])),
        Outline::Line(points) => format!("<LineString>{}</LineString>", coordinates(points)),
        Outline::Area(rings) => {
            let sides =
                std::iter::once("outerBoundaryIs").chain(std::iter::repeat("innerBoundaryIs"));
            let rings: String = sides
                .zip(rings)
                .map(|(side, ring)| {
                    format!("<{side}><LinearRing>{}</LinearRing></{side}>", coordinates(ring))
                })
                .collect();
            format!("<Polygon>{rings}</Polygon>")
        }
    }
}
