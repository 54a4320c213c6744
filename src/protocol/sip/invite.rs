//! The call that an INVITE sets up, and why a BYE ends it.

use super::{Sip, Start};
use crate::call::{ANumber, CountryCode, Field, Flaw, Setup};
use crate::protocol::isup;
use crate::text;

const ISUP: &str = "application/isup";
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
        let asserted = self
            .headers
            .all("P-Asserted-Identity")
            .chain(screened)
            .flat_map(users)
            .find(|user| is_number(user));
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
                let claimed = self.headers.all("From").flat_map(users).find(|user| is_number(user));
                setup.flaws.extend(claimed.map(Flaw::OtherNumber));
            }
        }
        setup.restricted |= self
            .headers
            .all("Privacy")
            .flat_map(|it| it.split([';', ',']))
            .any(|it| matches!(it.trim(), "id" | "user" | "header"));
        if let (None, Start::Request { uri, .. }) = (&setup.called, self.start) {
            setup.called = users(uri).next().map(|user| user.trim_start_matches('+').into());
        }
        if is_iam_lost
            || (!self.is_whole && !setup.flaws.iter().any(|flaw| matches!(flaw, Flaw::CutOff(_))))
        {
            setup.flaws.push(Flaw::CutOff("INVITE".into()));
        }
        setup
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

/// The user part of each URI in a header: "+46701740605" of `"Åsa" <sip:+46701740605;cpc=x@host>`.
fn users(value: &str) -> impl Iterator<Item = String> {
    // A display name is the caller's to choose, and may look like a URI.
    let unquoted = value.split('"').step_by(2);
    unquoted.flat_map(|part| part.split(['<', '>', ',', ' '])).filter_map(|uri| {
        let (scheme, rest) = uri.split_once(':')?;
        let user = match scheme.to_ascii_lowercase().as_str() {
            "urn" => uri,
            "tel" => rest.split(';').next()?,
            "sip" | "sips" => rest.split_once('@')?.0.split([';', ':']).next()?,
            _ => return None,
        };
        Some(text::excerpt(&user.replace("%2B", "+").replace("%2b", "+"), 40))
    })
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
