//! AML as an HTTPS form, and an SMS as a gateway's form or JSON wraps it.

use std::borrow::Cow;

use jiff::Timestamp;

use super::fields::{Figures, languages, number, subscriber, value};
use super::sms;
use crate::position::{Altitude, Failure, Fix, Labels, Report, Warning};
use crate::text;

/// The field with which a simulated handset marks its message (safety rule 11).
const EXERCISE_MARK: &str = "pejl_exercise";
const SMS_KEYS: [&str; 4] = ["text", "message", "body", "data"];
const SENDER_KEYS: [&str; 3] = ["device_number", "from", "sender"];

pub fn read(text: &str) -> Option<Report> {
    let pairs = pairs(text);
    let get = |key: &str| value(&pairs, key);
    let report =
        SMS_KEYS.into_iter().find_map(|key| sms::read_text_or_hex(get(key)?)).or_else(|| {
            let is_aml = |key: &str| {
                ["location_", "device_", "emergency_number"]
                    .iter()
                    .any(|start| key.starts_with(start))
            };
            pairs.iter().any(|(key, _)| is_aml(key)).then(|| read_fields(get))
        })?;
    Some(Report {
        subscriber: SENDER_KEYS.into_iter().find_map(get).and_then(subscriber),
        ..report
    })
}

/// With the keys in lower case.
fn pairs(text: &str) -> Vec<(Cow<'_, str>, Cow<'_, str>)> {
    let plain =
        |value: serde_json::Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
    match serde_json::from_str::<serde_json::Map<_, _>>(text) {
        Ok(object) => object
            .into_iter()
            .filter(|(_, it)| !it.is_null())
            .map(|(key, it)| (key.to_lowercase().into(), plain(it).into()))
            .collect(),
        Err(_) => form_urlencoded::parse(text.as_bytes())
            .map(|(key, it)| (key.to_lowercase().into(), it))
            .collect(),
    }
}

fn read_fields<'a>(get: impl Fn(&str) -> Option<&'a str>) -> Report {
    let figure = |key| get(key).and_then(number);
    let time = |key| {
        let millisecond = get(key)?.parse().ok().filter(|time| *time > 0)?;
        Timestamp::from_millisecond(millisecond).ok()
    };
    let fraction = figure("location_confidence").map(|it| if it <= 1.0 { it * 100.0 } else { it });
    let figures = Figures {
        lat: get("location_latitude"),
        lon: get("location_longitude"),
        radius: get("location_accuracy"),
        time: time("location_time"),
        percent: fraction.or(figure("location_certainty")),
        method: get("location_source"),
    };
    let outcome = figures.fix().map(|mut fix| {
        let uncertainty_m = figure("location_vertical_accuracy").filter(|metres| *metres > 0.0);
        fix.altitude = figure("location_altitude").map(|metres| Altitude { metres, uncertainty_m });
        fix.speed_m_s = figure("location_speed").filter(|speed| *speed >= 0.0);
        fix.heading_deg =
            figure("location_bearing").filter(|degrees| (0.0..=360.0).contains(degrees));
        fix.warnings.extend(get(EXERCISE_MARK).map(|_| Warning::Simulated));
        fix
    });
    let mut report = Report::from(outcome.map_err(Failure::from));
    report.labels.imei = get("device_imei").and_then(Labels::read_imei);
    report.labels.imsi = get("device_imsi").and_then(Labels::read_imsi);
    report.circumstances.crashed = time("adr_carcrash_time");
    report.circumstances.fell = time("fall_detection_time");
    report.circumstances.languages = languages(get("device_languages"));
    if let Some(floor) = get("location_floor").map(|floor| text::excerpt(floor, 20)) {
        report.address.lines.push(format!("floor {floor}"));
        report.address.parts.push(("FLR".into(), floor));
    }
    report
}

/// As a simulated handset posts it.
pub fn write_form(number: Option<&str>, imei: &str, fix: &Fix) -> String {
    let point = fix.shape.point();
    let fields = [
        ("v", Some("1".into())),
        (EXERCISE_MARK, Some("1".into())),
        ("emergency_number", Some("112".into())),
        ("device_number", number.map(|digits| format!("+{digits}"))),
        ("device_imei", Some(imei.into())),
        ("location_latitude", Some(format!("{:.6}", point.lat))),
        ("location_longitude", Some(format!("{:.6}", point.lon))),
        ("location_accuracy", fix.shape.reach_m().map(|metres| format!("{metres:.1}"))),
        ("location_certainty", fix.confidence.map(|percent| percent.to_string())),
        ("location_time", fix.time.map(|time| time.as_millisecond().to_string())),
        ("location_source", fix.method.clone()),
    ];
    let given = fields.into_iter().filter_map(|(key, value)| Some((key, value?)));
    form_urlencoded::Serializer::new(String::new()).extend_pairs(given).finish()
}
