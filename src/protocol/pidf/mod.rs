//! PIDF-LO (RFC 4119, 5491 and 7459): the position that a SIP call carries with it.
//!
//! Prefixes vary and may be undeclared, so elements are known by their local names.

mod local_names;
mod shape;

use jiff::Timestamp;
use local_names::{local, local_name, locals};

use super::xml::{self, Element};
use crate::position::{Address, Cause, Failure, Fix, Occasion, Report, Source, Warning};
use crate::text;

const MAX_LOCATIONS: usize = 16;
const MAX_ADDRESS_LINES: usize = 32;
/// What RFC 5491 clause 5 takes an area to mean when nothing else is said.
const USUAL_CONFIDENCE: u8 = 95;

/// Whether XML is a presence document, and not MLP.
pub fn is_pidf(bytes: &[u8]) -> bool {
    xml::parse(bytes).is_ok_and(|document| document.root.is("presence"))
}

/// One report for each location, and always at least one. The first counts most (RFC 5491).
pub fn read(bytes: &[u8]) -> Result<Vec<Report>, String> {
    let root = xml::parse(bytes).map_err(|why| why.to_string())?.root;
    let (mut outcomes, mut address) = (Vec::new(), Address::default());
    let mut holders: Vec<&Element> = root.children.iter().collect();
    holders.sort_by_key(|holder| local_name(holder) == "person");
    for holder in holders {
        let (mut found, mut own) = (Vec::new(), None);
        let time = local(holder, "timestamp")
            .filter(|time| time.whole)
            .and_then(|time| time.text().parse().ok());
        let parents = [Some(holder), local(holder, "status")].into_iter().flatten();
        for geopriv in parents.flat_map(|parent| locals(parent, "geopriv")) {
            for info in locals(geopriv, "location-info").filter(|info| info.whole) {
                found.extend(read_info(info, geopriv, time));
                own = own.or(local(info, "civicAddress").map(civic_address));
            }
        }
        outcomes.extend(found.into_iter().map(|outcome| (outcome, own.clone())));
        address = own.filter(|_| address.lines.is_empty()).unwrap_or(address);
    }
    if outcomes.len() > MAX_LOCATIONS {
        return Err(format!("it holds more than {MAX_LOCATIONS} positions"));
    }
    if outcomes.is_empty() {
        let cause = match (address.lines.is_empty(), root.whole) {
            (false, _) => Cause::AddressOnly,
            (true, true) => Cause::NoPlace("it has no shape".into()),
            (true, false) => return Err("it is cut off".into()),
        };
        outcomes.push((Err(cause.into()), None));
    }
    let report = |(mut outcome, own): (Result<Fix, Failure>, Option<Address>)| {
        outcome
            .iter_mut()
            .for_each(|fix| fix.warnings.extend((!root.whole).then_some(Warning::CutOff)));
        Report {
            address: own.unwrap_or(address.clone()),
            occasion: Some(Occasion::Handset),
            ..outcome.into()
        }
    };
    Ok(outcomes.into_iter().map(report).collect())
}

fn read_info(
    info: &Element,
    geopriv: &Element,
    time: Option<Timestamp>,
) -> Vec<Result<Fix, Failure>> {
    let figure = |name| {
        shape::number(local(local(info, "Dynamic")?, name)?.text().split_whitespace().next()?)
    };
    let confidence = match local(info, "confidence") {
        Some(stated) => shape::number(stated.text())
            .filter(|percent| (1.0..=100.0).contains(percent))
            .map(|percent| percent as u8),
        None => Some(USUAL_CONFIDENCE),
    };
    let finish = |mut fix: Fix| {
        fix.warnings.extend(time.is_none().then_some(Warning::TimeUnreadable));
        Fix {
            source: Source::Sip,
            time,
            confidence: confidence.filter(|_| fix.shape.reach_m().is_some()),
            method: local(geopriv, "method")
                .map(|method| text::excerpt(method.text(), 20))
                .filter(|name| !name.is_empty()),
            speed_m_s: figure("speed").filter(|speed| *speed >= 0.0),
            heading_deg: figure("heading").filter(|degrees| (0.0..=360.0).contains(degrees)),
            ..fix
        }
    };
    // RFC 4119 wraps the shape in gml:location.
    let elements = info
        .children
        .iter()
        .chain(locals(info, "location").flat_map(|location| &location.children));
    let shapes = elements.filter_map(shape::read).take(MAX_LOCATIONS + 1);
    shapes
        .map(|read| read.map(finish).map_err(|why| Cause::NoPlace(text::excerpt(&why, 200)).into()))
        .collect()
}

fn civic_address(civic: &Element) -> Address {
    let filled =
        civic.children.iter().filter(|child| !child.text().is_empty()).take(MAX_ADDRESS_LINES);
    let parts: Vec<(String, String)> = filled
        .map(|child| (text::excerpt(local_name(child), 20), text::excerpt(child.text(), 100)))
        .collect();
    let line = |(code, text): &(String, String)| match code.as_str() {
        "FLR" => format!("floor {text}"),
        "ROOM" => format!("room {text}"),
        "UNIT" => format!("unit {text}"),
        _ => text.clone(),
    };
    Address { name: None, lines: parts.iter().map(line).collect(), parts }
}

#[cfg(test)]
mod tests;
