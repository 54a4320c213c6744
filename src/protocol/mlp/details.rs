//! What comes beside a shape: time, confidence, method, motion and address.
//!
//! An unreadable detail costs that detail and never the position.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::coord::decimal;
use crate::position::{Address, Altitude, Fix, Warning};
use crate::protocol::xml::Element;

const MAX_ADDRESS_LINES: usize = 32;

pub fn add_to(fix: &mut Fix, position: &Element, pd: &Element) {
    let number = |name| pd.text_of(name).and_then(decimal);

    fix.time = pd.child("time").and_then(time);
    let confidence = number("lev_conf").filter(|percent| (0.0..=100.0).contains(percent));
    // 0 is how servers say "not stated".
    fix.confidence = confidence.map(|percent| percent as u8).filter(|percent| *percent > 0);
    let method = position.attribute("pos_method");
    fix.method = method.filter(|name| !["", "UNKNOWN"].contains(name)).map(str::to_owned);
    fix.altitude = number("alt").map(|metres| Altitude {
        metres,
        uncertainty_m: number("alt_unc").or(number("alt_acc")).filter(|metres| *metres >= 0.0),
    });
    fix.speed_m_s = number("speed").filter(|speed| *speed >= 0.0);
    fix.heading_deg = number("direction").filter(|degrees| (0.0..=360.0).contains(degrees));

    let warnings = [
        (fix.time.is_none(), Warning::TimeUnreadable),
        (confidence.is_none() && pd.text_of("lev_conf").is_some(), Warning::ConfidenceUnreadable),
        (position.attribute("result_type") == Some("INTERMEDIATE"), Warning::Intermediate),
        (pd.child("qos_not_met").is_some(), Warning::QualityNotMet),
    ];
    fix.warnings.extend(warnings.into_iter().filter(|(is, _)| *is).map(|(_, warning)| warning));
}

/// `yyyyMMddhhmmss` in the zone that `utc_off` gives, or in UTC without one.
pub fn time(element: &Element) -> Option<Timestamp> {
    let is_digits = |text: &str, n| text.len() == n && text.bytes().all(|b| b.is_ascii_digit());
    let local = Some(element.text()).filter(|text| is_digits(text, 14))?;
    let local = DateTime::strptime("%Y%m%d%H%M%S", local).ok()?;
    let offset = element.attribute("utc_off").unwrap_or("0000").replace(':', "");
    let sign = if offset.starts_with('-') { -1 } else { 1 };
    let hhmm = offset.strip_prefix(['+', '-']).unwrap_or(&offset);
    let hhmm: i32 = Some(hhmm).filter(|text| is_digits(text, 4))?.parse().ok()?;
    (hhmm <= 1400 && hhmm % 100 < 60).then_some(())?;
    let offset = Offset::from_seconds(sign * (hhmm / 100 * 3600 + hhmm % 100 * 60)).ok()?;
    offset.to_timestamp(local).ok()
}

/// ETSI TS 102 164 clause 5.1.3.1. It spells its own lines in two ways, so any child will do.
pub fn caller_location(location: &Element) -> Address {
    address(location, |child| child.is("customer_name"))
}

pub fn civic_location(civic: &Element) -> Address {
    address(civic, |child| child.attribute("element_type") == Some("NAM"))
}

fn address(parent: &Element, is_name: impl Fn(&Element) -> bool) -> Address {
    let filled = parent.children.iter().filter(|child| !child.text().is_empty());
    let (names, lines): (Vec<_>, Vec<_>) = filled.partition(|child| is_name(child));
    let part = |line: &Element| {
        (line.attribute("element_type").unwrap_or(&line.name).into(), line.text().into())
    };
    let parts: Vec<(String, String)> =
        lines.into_iter().take(MAX_ADDRESS_LINES).map(part).collect();
    Address {
        name: names.first().map(|name| name.text().into()),
        lines: parts.iter().map(|(_, text)| text.clone()).collect(),
        parts,
    }
}
