//! AML as an SMS. The two versions share keys with other meanings: in the second, `lt` is a
//! time and `lg` a language.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::data_sms;
use super::fields::{Figures, languages, number, value};
use crate::position::{Altitude, Cause, Failure, Fix, Labels, Report, Warning};
use crate::protocol::hex;

type Pairs<'a> = [(&'a str, &'a str)];

fn read(text: &str) -> Option<Report> {
    let text = text.trim();
    let (version, rest) = text.strip_prefix("A\"ML=")?.split_once(';')?;
    let mut pairs: Vec<_> = rest.split(';').filter_map(|pair| pair.split_once('=')).collect();
    // Nothing marks the end, so a figure that comes last may have lost digits (safety rule 3).
    pairs.pop_if(|(key, _)| {
        !text.ends_with(';')
            && matches!(
                (version, *key),
                ("1", "lt" | "lg" | "rd" | "lc") | ("2", "lo" | "lt" | "et" | "lc" | "lz")
            )
    });
    let outcome = match version {
        "1" => first(&pairs, text.chars().count()),
        "2" => second(&pairs),
        _ => Err(Cause::Unreadable("its AML version is neither 1 nor 2".into())),
    };
    let labels = Labels {
        imei: value(&pairs, "ei").and_then(Labels::read_imei),
        imsi: value(&pairs, "si").and_then(Labels::read_imsi),
        ..Labels::default()
    };
    let mut report = Report { labels, ..outcome.map_err(Failure::from).into() };
    report.circumstances.languages = languages(value(&pairs, "lg").filter(|_| version == "2"));
    Some(report)
}

fn first(pairs: &Pairs, length: usize) -> Result<Fix, Cause> {
    let get = |key| value(pairs, key);
    let time = get("top").filter(|top| top.len() == 14).and_then(|top| {
        Offset::UTC.to_timestamp(DateTime::strptime("%Y%m%d%H%M%S", top).ok()?).ok()
    });
    let mut fix = Figures {
        lat: get("lt"),
        lon: get("lg"),
        radius: get("rd"),
        time,
        percent: get("lc").and_then(number),
        method: get("pm"),
    }
    .fix()?;
    fix.warnings.extend(
        get("ml").is_some_and(|said| said.parse() != Ok(length)).then_some(Warning::WrongLength),
    );
    Ok(fix)
}

fn second(pairs: &Pairs) -> Result<Fix, Cause> {
    let get = |key| value(pairs, key);
    let list = |key| get(key).into_iter().flat_map(|values| values.split(','));
    let seconds = |key| get(key).and_then(|text| text.parse::<i64>().ok());
    let time = seconds("et")
        .zip(seconds("lt"))
        .and_then(|(call, since)| Timestamp::from_second(call.checked_add(since)?).ok());
    let [lat, lon, radius] = [0, 1, 2].map(|index| list("lo").nth(index));
    if list("lo").count() > 3 {
        return Err(Cause::NoPlace("its commas leave the coordinates in doubt".into()));
    }
    let fix =
        Figures { lat, lon, radius, time, percent: get("lc").and_then(number), method: get("ls") }
            .fix()?;
    let [metres, margin] = [0, 1].map(|index| list("lz").nth(index).and_then(number));
    Ok(Fix {
        altitude: metres.map(|metres| Altitude {
            metres,
            uncertainty_m: margin.filter(|margin| *margin > 0.0),
        }),
        ..fix
    })
}

/// The text of an SMS, or its octets as hex.
pub fn read_text_or_hex(text: &str) -> Option<Report> {
    read(text).or_else(|| read_octets(&hex::decode(text).ok()?))
}

pub fn read_octets(octets: &[u8]) -> Option<Report> {
    data_sms::readings(octets).find_map(|text| read(&text))
}
