//! Exports, in which outside text stays text (safety rule 12).

use serde_json::Value;

use super::super::export::{Export, Format};
use super::*;

const NOTE: &str = "=HYPERLINK(\"x\");+1 <script>&";

/// A call with a fix, and one with none.
fn exported(format: Format) -> String {
    let (mut desk, mut out) = (TestDesk::new(), Vec::new());
    let calls = [work(&mut desk, NUMBER, NOTE), desk.ring("", "")];
    let mut export = Export::begin(format, &mut out).unwrap();
    for call in calls {
        let records: Vec<Record> =
            desk.records.iter().filter(|it| it.event.call() == Some(call)).cloned().collect();
        export.add(&Call::from_records(&records).unwrap(), &records).unwrap();
    }
    export.finish().unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn csv_has_no_live_formula() {
    let csv = exported(Format::Csv(Sheet::Plain));
    let rows: Vec<_> =
        csv::Reader::from_reader(csv.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(
        (rows.len(), &rows[0][9], &rows[0][14]),
        (2, "'=HYPERLINK(\"x\");'+1 <script>&", "80")
    );
}

#[test]
fn csv_for_excel_has_semicolons_decimal_commas_local_times_and_whole_numbers() {
    let zone = jiff::tz::TimeZone::fixed(jiff::tz::offset(1));
    let csv = exported(Format::Csv(Sheet::Excel(zone)));
    assert!(csv.starts_with("\u{feff}id;arrived;") && csv.ends_with("\r\n"), "{csv}");
    let mut rows = csv::ReaderBuilder::new().delimiter(b';').from_reader(csv.as_bytes());
    let row = rows.records().next().unwrap().unwrap();
    assert_eq!(
        [&row[1], &row[2], &row[11][..5]],
        ["2026-12-20 11:57:00", "=\"46701740605\"", "59,41"]
    );
    assert_eq!(&row[9], "'=HYPERLINK(\"x\");'+1 <script>&");
}

#[test]
fn kml_has_the_area_and_no_markup_even_for_a_viewer_that_shows_html() {
    let kml = exported(Format::Kml);
    assert!(kml.contains("&amp;lt;script&amp;gt;") && kml.contains("<outerBoundaryIs>"), "{kml}");
    let mut reader = quick_xml::Reader::from_str(&kml);
    while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
}

#[test]
fn geojson_and_json_lines_keep_the_text_as_it_was() {
    let collection: Value = serde_json::from_str(&exported(Format::Geojson)).unwrap();
    let [with, without] = [0, 1].map(|index| &collection["features"][index]);
    assert_eq!([&with["geometry"]["type"], &with["properties"]["notes"][0]], ["Polygon", NOTE]);
    assert!(without["geometry"].is_null() && without["properties"]["id"].is_string());
    let line: Value =
        serde_json::from_str(exported(Format::Jsonl).lines().next().unwrap()).unwrap();
    assert_eq!([&line["notes"][0]["text"], &line["events"][4]["by"]], [NOTE, "desk 3 (kim)"]);
}

#[test]
fn the_callers_word_is_stored_found_and_exported_as_the_one_headline() {
    let (mut desk, mut out) = (TestDesk::new(), Vec::new());
    let (call, at) = (work(&mut desk, NUMBER, "-"), samples::VAXHOLM.travel(0.0, 30_000.0));
    for _sent_twice in 0..2 {
        desk.act(call, Act::StatePlace { at, name: Some("Rimbo".into()), along: vec![] });
    }
    let (_folder, store) = Folder::holding(&desk.records);
    let near = Query { near: Some((at, 100.0)), ..Query::default() };
    let (call, records) = store.calls(&near, 1).next().unwrap().unwrap();
    let mut export = Export::begin(Format::Csv(Sheet::Plain), &mut out).unwrap();
    export.add(&call, &records).unwrap();
    let rows: Vec<_> =
        csv::Reader::from_reader(&out[..]).into_records().map(Result::unwrap).collect();
    let leads: Vec<_> = rows.iter().map(|row| (&row[15], &row[17])).collect();
    assert_eq!(leads, [("network", "false"), ("caller", "true")]);
    assert!(rows[1][18].contains("not measured: the middle of Rimbo"), "{rows:?}");
}
