//! PIDF-LO (RFC 4119, 5491 and 7459): the position that a SIP call carries with it.
//!
//! Prefixes vary and may be undeclared, so elements are known by their local names.

mod local_names;
mod locations;
mod shape;

use local_names::{local, local_name, locals};
use locations::{Holder, Location, locations};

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

/// One report for each location, and always at least one. The first counts most.
pub fn read(bytes: &[u8]) -> Result<Vec<Report>, String> {
    let root = xml::parse(bytes).map_err(|why| why.to_string())?.root;
    let locations = locations(&root);
    let (mut reports, mut first_rank) = (Vec::new(), None);
    for location in &locations {
        for mut outcome in read_info(location) {
            if let Ok(fix) = &mut outcome {
                let warnings = [
                    (location.rank.is_manual, Warning::EnteredByHand),
                    (*first_rank.get_or_insert(location.rank) < location.rank, Warning::Secondary),
                    (!root.whole, Warning::CutOff),
                ];
                fix.warnings.extend(warnings.into_iter().filter(|it| it.0).map(|it| it.1));
            }
            reports.push(Report {
                address: address_in(location).unwrap_or_default(),
                ..outcome.into()
            });
        }
    }
    if reports.len() > MAX_LOCATIONS {
        return Err(format!("it holds more than {MAX_LOCATIONS} positions"));
    }
    // An address by itself goes with the positions, unless it was entered and they were measured.
    let is_measured = first_rank.is_some_and(|rank| !rank.is_manual);
    let by_itself =
        |it: &&Location| shapes(it.info).next().is_none() && !(it.rank.is_manual && is_measured);
    let address = locations.iter().filter(by_itself).find_map(address_in);
    if reports.is_empty() {
        let is_persons = |it: &Location| local(it.info, "civicAddress").is_some();
        let cause = match (&address, root.whole) {
            (Some(_), _) => Cause::AddressOnly,
            (None, false) => return Err("it is cut off".into()),
            _ if locations.iter().any(is_persons) => {
                Cause::NoPlace("it has only a person's own address, which may be their home".into())
            }
            _ => Cause::NoPlace("it has no shape".into()),
        };
        reports.push(Failure::from(cause).into());
    }
    for report in &mut reports {
        report.occasion = Some(Occasion::Handset);
        if let Some(address) = address.as_ref().filter(|_| report.address.lines.is_empty()) {
            report.address = address.clone();
        }
    }
    Ok(reports)
}

/// A person's address is often their home, and is never the caller's place.
fn address_in(location: &Location) -> Option<Address> {
    let civic =
        local(location.info, "civicAddress").filter(|_| location.rank.holder != Holder::Person);
    civic.map(civic_address).filter(|address| !address.lines.is_empty())
}

/// RFC 4119 wraps a shape in `gml:location`.
fn shapes(info: &Element) -> impl Iterator<Item = (&Element, Result<Fix, String>)> {
    let wrapped = locals(info, "location").flat_map(|location| &location.children);
    info.children.iter().chain(wrapped).filter_map(|it| Some((it, shape::read(it)?)))
}

fn read_info(&Location { info, geopriv, time, .. }: &Location) -> Vec<Result<Fix, Failure>> {
    let figure = |name| {
        shape::number(local(local(info, "Dynamic")?, name)?.text().split_whitespace().next()?)
    };
    // It belongs beside the shape, and is also found within it and one level up.
    let confidence =
        |shape| match [shape, info, geopriv].into_iter().find_map(|it| local(it, "confidence")) {
            Some(stated) => shape::number(stated.text().trim_end_matches(['%', ' ']))
                .filter(|percent| (1.0..=100.0).contains(percent))
                .map(|percent| percent as u8),
            None => Some(USUAL_CONFIDENCE),
        };
    let finish = |element, mut fix: Fix| {
        fix.warnings.extend(time.is_none().then_some(Warning::TimeUnreadable));
        Fix {
            source: Source::Sip,
            time,
            confidence: confidence(element).filter(|_| fix.shape.reach_m().is_some()),
            method: local(geopriv, "method")
                .map(|method| text::excerpt(method.text(), 20))
                .filter(|name| !name.is_empty()),
            speed_m_s: figure("speed").filter(|speed| *speed >= 0.0),
            heading_deg: figure("heading").filter(|degrees| (0.0..=360.0).contains(degrees)),
            ..fix
        }
    };
    let outcomes = shapes(info).take(MAX_LOCATIONS + 1).map(|(element, read)| match read {
        Ok(fix) => Ok(finish(element, fix)),
        Err(why) => Err(Cause::NoPlace(text::excerpt(&why, 200)).into()),
    });
    outcomes.collect()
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
