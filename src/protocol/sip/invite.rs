//! The call that an INVITE sets up, and why a BYE ends it.

use std::borrow::Cow;

use super::{Sip, Start};
use crate::call::{ANumber, CountryCode, Field, Flaw, Setup};
use crate::protocol::isup;
use crate::text;

const ISUP: &str = "application/isup";
const PIDF: &str = "application/pidf+xml";
/// No other header is kept, since others may hold credentials (safety rule 12).
const SHOWN: [&str; 7] = [
    "From",
    "To",
    "P-Asserted-Identity",
    "Remote-Party-ID",
    "Privacy",
    "Call-ID",
    "P-Access-Network-Info",
];

impl Sip<'_> {
    /// An IAM in the body has the first word. Then comes the identity that the network asserts.
    /// `From` is whatever the caller likes, so it is shown and never positioned.
    pub fn setup(&self, home: CountryCode) -> Setup {
        let iam = self.part(ISUP);
        let read = iam.as_ref().and_then(|iam| isup::read_iam(iam, home).ok());
        let is_iam_lost = iam.is_some() && read.is_none();
        let mut setup = read.unwrap_or_default();
        let screened = self
            .headers
            .get("Remote-Party-ID")
            .filter(|_| self.headers.parameter("Remote-Party-ID", "screen") == Some("yes"));
        let identities = self.headers.all("P-Asserted-Identity").chain(screened).flat_map(numbers);
        // Beside the phone's number there may be an IMSI, or an extension.
        let asserted = identities
            .min_by_key(|user| (!user.starts_with('+'), ANumber::typed(user, home).is_err()));
        match (asserted.map(|sent| (ANumber::typed(&sent, home), sent)), &setup.a_number) {
            (Some((Ok(number), sent)), Some(theirs)) if number != *theirs => {
                setup.flaws.push(Flaw::OtherNumber(sent))
            }
            (_, Some(_)) => {}
            (Some((number, sent)), None) => {
                setup.calling = Some(sent.chars().filter(char::is_ascii_digit).collect());
                setup.a_number = number
                    .map_err(|why| setup.flaws.push(Flaw::BadNumber { sent, why: why.to_string() }))
                    .ok();
            }
            (None, None) => {
                let claimed = self.headers.all("From").flat_map(numbers).next();
                setup.flaws.extend(claimed.map(Flaw::OtherNumber));
            }
        }
        setup.restricted |= self
            .headers
            .all("Privacy")
            .flat_map(|it| it.split([';', ',']))
            .any(|it| matches!(it.trim(), "id" | "user" | "header"));
        if let (None, Start::Request { uri, .. }) = (&setup.called, self.start) {
            setup.called = called(uri);
        }
        if self.headers.get("Geolocation").is_some() && self.location().is_none() {
            setup.flaws.push(Flaw::UnreadPosition);
        }
        if is_iam_lost
            || (!self.is_whole && !setup.flaws.iter().any(|flaw| matches!(flaw, Flaw::CutOff(_))))
        {
            setup.flaws.push(Flaw::CutOff("INVITE".into()));
        }
        setup
    }

    pub fn dialled(&self) -> Option<String> {
        called(self.headers.get("To")?)
    }

    /// The PIDF-LO that `Geolocation` names (RFC 6442), or else the first. None is ever fetched.
    pub fn location(&self) -> Option<Cow<'_, [u8]>> {
        let named = || self.headers.get("Geolocation")?.split_once("cid:")?.1.split('>').next();
        // Few bodies have one, and this tells so sooner than taking them apart.
        let names_xml = |bytes: &[u8]| {
            memchr::memchr_iter(b'+', bytes)
                .any(|at| bytes[at..].get(..4).is_some_and(|it| it.eq_ignore_ascii_case(b"+xml")))
        };
        let may_have_one =
            names_xml(self.headers.get("Content-Type")?.as_bytes()) || names_xml(self.body);
        let first = may_have_one.then(|| self.part(PIDF))??;
        named().and_then(|id| self.part_named(PIDF, id)).or(Some(first))
    }

    pub fn explain(&self) -> Vec<Field> {
        let field = |name: &str, value: &str| Field {
            name: name.into(),
            hex: String::new(),
            meaning: text::excerpt(&without_passwords(value), 200),
        };
        let line = if let Start::Request { method, uri } = self.start {
            Some(field(method, uri))
        } else {
            None
        };
        let headers = SHOWN
            .into_iter()
            .flat_map(|name| self.headers.all(name).take(2).map(move |value| field(name, value)));
        line.into_iter()
            .chain(headers)
            .chain(self.part(ISUP).iter().flat_map(|iam| isup::explain(iam)))
            .collect()
    }

    /// The Q.850 cause, from a REL in the body or from the `Reason` header.
    pub fn cause(&self) -> Option<u8> {
        let released = self.part(ISUP).and_then(|body| match isup::Message::read(&body) {
            isup::Message::Release(cause) => cause,
            _ => None,
        });
        let is_q850 =
            || self.headers.get("Reason").is_some_and(|reason| reason.starts_with("Q.850"));
        released.or_else(|| {
            self.headers.parameter("Reason", "cause").filter(|_| is_q850())?.parse().ok()
        })
    }
}

/// Each URI in a header, after its user part: "+46701740605" of `"Åsa" <sip:+46701740605;cpc=x@host>`.
fn users(value: &str) -> impl Iterator<Item = (String, &str)> {
    // A display name is the caller's to choose, and may look like a URI. One that is not UTF-8 has
    // lost its start, and with it a quote.
    let mut is_escaped = false;
    let is_quote = move |c| {
        !std::mem::replace(&mut is_escaped, false) && {
            is_escaped = c == '\\';
            c == '"'
        }
    };
    let parts: Vec<&str> = value.split(is_quote).collect();
    let unquoted = parts.iter().skip(1 - parts.len() % 2).step_by(2);
    let uris: Vec<&str> = unquoted.flat_map(|part| part.split(['<', '>', ',', ' '])).collect();
    uris.into_iter().filter_map(|uri| {
        let (scheme, rest) = uri.split_once(':')?;
        let user = match scheme.to_ascii_lowercase().as_str() {
            "urn" => uri,
            "tel" => rest.split(';').next()?,
            "sip" | "sips" => rest.split_once('@')?.0.split([';', ':']).next()?,
            _ => return None,
        };
        let user = text::excerpt(&user.replace("%2B", "+").replace("%2b", "+"), 40);
        Some((user, uri))
    })
}

/// Each number in a header. A local one is completed from its context (RFC 3966 clause 5.1.5).
fn numbers(value: &str) -> impl Iterator<Item = String> {
    users(value).filter(|(user, _)| is_number(user)).map(|(user, uri)| {
        let context = uri.split([';', '@']).find_map(|it| it.strip_prefix("phone-context=+"));
        match context
            .filter(|code| is_number(code) && !user.starts_with('+') && !user.starts_with("00"))
        {
            Some(code) => {
                format!("+{}{}", text::excerpt(code, 15), user.strip_prefix('0').unwrap_or(&user))
            }
            None => user,
        }
    })
}

fn called(value: &str) -> Option<String> {
    let (user, _) = users(value).next()?;
    Some(if is_number(&user) { user.chars().filter(char::is_ascii_digit).collect() } else { user })
}

fn is_number(user: &str) -> bool {
    user.bytes().any(|b| b.is_ascii_digit())
        && user.bytes().all(|b| b.is_ascii_digit() || b"+-.()".contains(&b))
}

/// A URI may be `sip:user:password@host`.
fn without_passwords(value: &str) -> String {
    let hide =
        |part: &str| match part.rsplit_once("sip").and_then(|(_, uri)| uri.splitn(3, ':').nth(2)) {
            Some(password) if part.ends_with('@') => {
                format!("{}{}@", &part[..part.len() - password.len()], text::HIDDEN)
            }
            _ => part.into(),
        };
    value.split_inclusive('@').map(hide).collect()
}
