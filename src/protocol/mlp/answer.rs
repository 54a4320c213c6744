//! Reads an answer or a report into one [`Report`] for each phone that it names.
//!
//! Elements are matched by path, in any order and whatever their `ver`.

use super::shape::read_shape;
use super::{Dialect, EXERCISE_MARK, Hider, details};
use crate::call::looks_like_imsi;
use crate::position::{
    Address, Cause, Failure, Fix, Labels, Occasion, Report, Subscriber, Warning,
};
use crate::protocol::xml::{self, Document, Element};
use crate::text::{self, Secret};

const SERVICES: [&str; 10] =
    ["eme_lia", "emerep", "gem", "eme_lirep", "slia", "slirep", "slrep", "tlra", "tlrep", "tlrsa"];
const POSITIONS: [&str; 3] = ["eme_pos", "pos", "trl_pos"];
const MAX_PHONES: usize = 100;
const MAX_ID_CHARS: usize = 128;

#[derive(Debug, Clone)]
pub struct Answer {
    pub kind: Kind,
    pub reports: Vec<Report>,
    /// It came from a simulated network (safety rule 11).
    pub simulated: bool,
    /// The `req_id` of a deferred or triggered request.
    pub ticket: Option<String>,
    pub session: Option<Secret>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It comes only in reply to a request.
    Answer,
    /// It is pushed, and wants an empty reply.
    Report,
    /// `slrep`, which is pushed and wants `slra`.
    StandardReport,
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

/// Whether the bytes hold the end of a document, so that there is no more to wait for.
pub fn has_ended(bytes: &[u8]) -> bool {
    xml::parse(bytes).is_ok_and(|document| document.root.whole)
        || is_web_page(bytes) && bytes.windows(7).any(|it| it.eq_ignore_ascii_case(b"</html>"))
}

/// The password with which a server that pushes logs in, even if the rest cannot be read.
pub fn read_password(bytes: &[u8]) -> Option<Secret> {
    let text = xml::decode(bytes).ok()?;
    let header = text.split_inclusive("pwd>").take(2).collect::<String>();
    secret(&xml::parse(header.as_bytes()).ok()?.root, &["hdr", "client", "pwd"])
}

fn secret(root: &Element, path: &[&str]) -> Option<Secret> {
    root.at(path).filter(|it| it.whole && !it.text().is_empty()).map(|it| Secret::new(it.text()))
}

const WEB_PAGE: &str = "it is a web page and not MLP, so check url and any proxy";

fn is_web_page(bytes: &[u8]) -> bool {
    bytes.windows(5).any(|window| window.eq_ignore_ascii_case(b"<html"))
}

fn read_document(document: &Document, dialect: Dialect) -> Result<Answer, String> {
    let root = &document.root;
    let service = find_service(root)?;
    let events = service
        .all("eme_event")
        .flat_map(|event| event.children.iter().map(move |child| (event, child)));
    let positions: Vec<(&Element, &Element)> =
        (service.children.iter().map(|child| (service, child)).chain(events))
            .filter(|(_, element)| is_position(element))
            .collect();
    if positions.len() > MAX_PHONES {
        return Err(format!("it holds more than {MAX_PHONES} positions"));
    }
    let overall = read_result(service);
    let mut reports: Vec<Report> = (positions.iter().filter(|(_, position)| position.whole))
        .map(|(parent, position)| {
            let report = read_position(position, overall.as_ref(), dialect);
            let siblings = parent.children.iter().filter(|it| is_position(it));
            let is_about_one = siblings.map(read_subscriber).all(|it| it == report.subscriber);
            Report {
                occasion: read_occasion(service, parent, position),
                address: read_address(parent).filter(|_| is_about_one).unwrap_or(report.address),
                ..report
            }
        })
        .collect();
    if reports.is_empty() && !root.whole && !service.whole {
        return Err("it is cut off".into());
    }

    // The extension names no phone, so among several phones it belongs to none.
    let address = [service, root].into_iter().find_map(read_address);
    if reports.is_empty() && (overall.is_some() || address.is_some()) {
        let occasion = read_occasion(service, service, service);
        reports.push(Report { occasion, ..overall.unwrap_or(Cause::Empty.into()).into() });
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
    Ok(Answer {
        kind: match read_occasion(service, service, service) {
            None => Kind::Answer,
            Some(_) if service.is("slrep") => Kind::StandardReport,
            Some(_) => Kind::Report,
        },
        reports,
        simulated,
        ticket: service
            .child("req_id")
            .filter(|id| id.whole && !id.text().is_empty())
            .map(|id| text::excerpt(id.text(), MAX_ID_CHARS)),
        session: secret(root, &["hdr", "sessionid"]),
    })
}

fn is_position(element: &Element) -> bool {
    POSITIONS.iter().any(|name| element.is(name))
}

fn read_address(parent: &Element) -> Option<Address> {
    parent.child("caller_location").filter(|address| address.whole).map(details::caller_location)
}

/// A trigger that is missing or unknown neither starts a call anew nor ends one.
fn read_occasion(service: &Element, event: &Element, position: &Element) -> Option<Occasion> {
    let trigger =
        event.attribute("eme_trigger").or(position.attribute("trl_trigger")).unwrap_or_default();
    Some(
        match (service.name.to_ascii_lowercase().as_str(), trigger.to_ascii_uppercase().as_str()) {
            ("emerep", "EME_ORG") => Occasion::Origination,
            ("emerep", "EME_REL") => Occasion::Release,
            ("emerep", _) => Occasion::Handover,
            ("tlrep", "MS_AVAIL") => Occasion::Return,
            ("tlrep", _) => Occasion::Interval,
            ("eme_lirep" | "slirep", _) => Occasion::Deferred,
            ("slrep", _) => Occasion::Unstated,
            _ => return None,
        },
    )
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
    let civic = || pd?.child("civicloc").map(details::civic_location);
    let address =
        [position].into_iter().chain(pd).find_map(read_address).or_else(civic).unwrap_or_default();
    Report {
        subscriber: read_subscriber(position),
        address,
        labels: read_labels(position),
        ..outcome.into()
    }
}

fn is_of_kind(msid: &Element, kind: &str) -> bool {
    msid.attribute("type").is_some_and(|stated| stated.eq_ignore_ascii_case(kind))
}

fn read_labels(position: &Element) -> Labels {
    let sent = |kind: &'static str| {
        let as_msid = position.all("msid").filter(move |msid| is_of_kind(msid, kind));
        let as_extra = [position.child(kind), position.at(&["gsm_net_param", kind])];
        as_msid.chain(as_extra.into_iter().flatten()).map(Element::text)
    };
    // One with no type is a phone number by the DTD, whatever it holds.
    let mistaken = position
        .all("msid")
        .filter(|msid| !is_of_kind(msid, "imei"))
        .map(Element::text)
        .filter(|id| looks_like_imsi(id));
    let digits = |name| position.text_of(name).map(|digits| text::excerpt(digits, 32));
    Labels {
        imei: sent("imei").find_map(Labels::read_imei),
        imsi: sent("imsi").chain(mistaken).find_map(Labels::read_imsi),
        esrd: digits("esrd"),
        esrk: digits("esrk"),
    }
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
    let subscribers = named.map(|msid| {
        let in_uri =
            msid.text().strip_prefix("sip:+").and_then(|rest| rest.split(['@', ';']).next());
        let is_number = in_uri.is_some()
            || ["MSISDN", "MDN", "TEL_URL"].iter().any(|kind| is(msid, "type", kind))
                && !looks_like_imsi(msid.text());
        Subscriber {
            id: text::excerpt(
                &in_uri.map_or(msid.text().into(), |digits| format!("+{digits}")),
                64,
            ),
            is_number: is_number && is(msid, "enc", "ASC"),
        }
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
