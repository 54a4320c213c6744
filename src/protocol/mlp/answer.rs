//! Reads an answer or a report into one [`Report`] for each phone that it names.
//!
//! Elements are matched by path, in any order and whatever their `ver`.

use super::shape::read_shape;
use super::{Dialect, EXERCISE_MARK, Hider, details};
use crate::position::{Address, Cause, Failure, Fix, Report, Subscriber, Warning};
use crate::protocol::xml::{self, Document, Element};
use crate::text;

const SERVICES: [&str; 10] =
    ["eme_lia", "emerep", "gem", "eme_lirep", "slia", "slirep", "slrep", "tlra", "tlrep", "tlrsa"];
const POSITIONS: [&str; 3] = ["eme_pos", "pos", "trl_pos"];
const MAX_PHONES: usize = 100;

#[derive(Debug, Clone, PartialEq)]
pub struct Answer {
    pub reports: Vec<Report>,
    /// It came from a simulated network (safety rule 11).
    pub simulated: bool,
}

/// Fails, with the reason, where the bytes are no MLP message or too little of one.
pub fn read_answer(bytes: &[u8], dialect: Dialect, hider: &Hider) -> Result<Answer, String> {
    let document = xml::parse(bytes).map_err(|why| match why {
        xml::BadXml::Syntax(_) if is_web_page(bytes) => WEB_PAGE.into(),
        why => why.to_string(),
    })?;
    let mut answer = read_document(&document, dialect).map_err(|why| hider.text(&why))?;
    answer.reports.iter_mut().for_each(|report| hider.report(report));
    Ok(answer)
}

const WEB_PAGE: &str = "it is a web page and not MLP, so check url and any proxy";

fn is_web_page(bytes: &[u8]) -> bool {
    bytes.windows(5).any(|window| window.eq_ignore_ascii_case(b"<html"))
}

fn read_document(document: &Document, dialect: Dialect) -> Result<Answer, String> {
    let root = &document.root;
    let service = find_service(root)?;
    let events = service.all("eme_event").flat_map(|event| &event.children);
    let positions: Vec<&Element> = (service.children.iter().chain(events))
        .filter(|element| POSITIONS.iter().any(|name| element.is(name)))
        .collect();
    if positions.len() > MAX_PHONES {
        return Err(format!("it holds more than {MAX_PHONES} positions"));
    }
    let overall = read_result(service);
    let mut reports: Vec<Report> = (positions.iter().filter(|position| position.whole))
        .map(|position| read_position(position, overall.as_ref(), dialect))
        .collect();
    if reports.is_empty() && !root.whole && !service.whole {
        return Err("it is cut off".into());
    }

    // The extension names no phone, so among several phones it belongs to none.
    let address = [service, root].iter().find_map(|parent| parent.child("caller_location"));
    let address = address.filter(|address| address.whole).map(details::caller_location);
    if reports.is_empty() && (overall.is_some() || address.is_some()) {
        reports.push(overall.unwrap_or(Cause::Empty.into()).into());
    }
    let one_phone = reports.windows(2).all(|pair| pair[0].subscriber == pair[1].subscriber);

    let simulated = document.instructions.iter().any(|target| target == EXERCISE_MARK);
    for report in &mut reports {
        if let Some(address) = address.as_ref().filter(|_| one_phone) {
            report.address = address.clone();
        }
        match &mut report.outcome {
            Ok(fix) => {
                fix.warnings.extend(document.unclosed.first().cloned().map(Warning::Unclosed));
                fix.warnings.extend((!root.whole).then_some(Warning::CutOff));
                fix.warnings.extend(simulated.then_some(Warning::Simulated));
            }
            Err(failure)
                if failure.cause == Cause::Empty && report.address != Address::default() =>
            {
                failure.cause = Cause::AddressOnly;
            }
            Err(_) => {}
        }
    }
    Ok(Answer { reports, simulated })
}

fn find_service(root: &Element) -> Result<&Element, String> {
    let is_service = |element: &&Element| SERVICES.iter().any(|name| element.is(name));
    let wrapped = root.children.iter().filter(|_| root.is("svc_result"));
    std::iter::once(root).chain(wrapped).find(is_service).ok_or_else(|| match root {
        _ if root.is("html") => WEB_PAGE.into(),
        _ if root.is("svc_init") => "it is an MLP request, not an answer".into(),
        _ if root.is("svc_result") && !root.whole => "it is cut off".into(),
        _ if root.is("svc_result") => "its svc_result holds no answer that Pejl knows".into(),
        _ => format!("it is XML but not MLP: its root is <{}>", text::excerpt(&root.name, 300)),
    })
}

fn read_position(position: &Element, overall: Option<&Failure>, dialect: Dialect) -> Report {
    let pd = position.child("pd");
    let error =
        position.child("poserr").map(|poserr| read_result(poserr).unwrap_or(Cause::Empty.into()));
    let error = error.or(overall.cloned());
    let outcome = match (pd.and_then(|pd| read_fix(position, pd, dialect)), error) {
        (Some(Ok(mut fix)), error) => {
            fix.warnings.extend(error.and_then(|error| error.code()).map(Warning::WithError));
            Ok(fix)
        }
        (_, Some(error)) => Err(error),
        (Some(Err(why)), None) => Err(Cause::NoPlace(why).into()),
        (None, None) => Err(Cause::Empty.into()),
    };
    let address = match (position.child("caller_location"), pd.and_then(|pd| pd.child("civicloc")))
    {
        (Some(location), _) => details::caller_location(location),
        (None, Some(civic)) => details::civic_location(civic),
        (None, None) => Address::default(),
    };
    Report { subscriber: read_subscriber(position), outcome, address }
}

/// `None` where the position description has no shape.
fn read_fix(position: &Element, pd: &Element, dialect: Dialect) -> Option<Result<Fix, String>> {
    let shape = pd.child("shape").or(pd.at(&["geo_info", "shape"]))?;
    let system = pd.at(&["geo_info", "CoordinateReferenceSystem", "Identifier", "code"]);
    Some(read_shape(shape, system.map(Element::text), dialect).map(|mut fix| {
        details::add_to(&mut fix, position, pd);
        fix
    }))
}

/// Of several identities, the phone number.
fn read_subscriber(position: &Element) -> Option<Subscriber> {
    let is = |msid: &Element, attribute, default: &str| {
        msid.attribute(attribute).is_none_or(|value| value.eq_ignore_ascii_case(default))
    };
    let named = position.all("msid").filter(|msid| !msid.text().is_empty());
    let subscribers = named.map(|msid| Subscriber {
        id: text::excerpt(msid.text(), 64),
        is_number: ["MSISDN", "MDN", "TEL_URL"].iter().any(|kind| is(msid, "type", kind))
            && is(msid, "enc", "ASC"),
    });
    subscribers.min_by_key(|subscriber| !subscriber.is_number)
}

/// The `result` of an element, unless there is none or it says OK.
fn read_result(parent: &Element) -> Option<Failure> {
    let result = parent.child("result").filter(|result| result.whole)?;
    let cause = match result.attribute("resid").and_then(|code| code.parse().ok()) {
        Some(0) => return None,
        Some(code) => Cause::Result(code),
        None if result.text().eq_ignore_ascii_case("OK") => return None,
        None => Cause::Empty,
    };
    let words = [parent.text_of("result"), parent.text_of("add_info")];
    Some(Failure::saying(cause, words.into_iter().flatten().collect::<Vec<_>>().join(", ")))
}
