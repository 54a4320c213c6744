//! The call that an INVITE sets up, and why a BYE ends it.

use super::uri::{Uri, uris, without_passwords};
use super::{Sip, Start};
use crate::call::{ANumber, CountryCode, Field, Flaw, Setup};
use crate::position::Labels;
use crate::protocol::isup;
use crate::text;

const ISUP: &str = "application/isup";
/// No other header is kept, since others may hold credentials (safety rule 12).
const SHOWN: [&str; 8] = [
    "From",
    "To",
    "P-Asserted-Identity",
    "P-Preferred-Identity",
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
        (setup.imei, setup.imsi, setup.cell) =
            (self.imei(), self.imsi(), self.cell().map(Box::new));
        let screened = self.headers.get("Remote-Party-ID").filter(|_| {
            self.headers
                .parameter("Remote-Party-ID", "screen")
                .is_some_and(|it| it.eq_ignore_ascii_case("yes"))
        });
        let identities = self.headers.all("P-Asserted-Identity").chain(screened).flat_map(numbers);
        let is_label = |user: &String| {
            [&setup.imei, &setup.imsi]
                .into_iter()
                .flatten()
                .any(|it| user.trim_start_matches('+').starts_with(it))
        };
        // Beside the phone's number there may be an extension.
        let asserted = identities
            .filter(|user| !is_label(user))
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
                let own_word = ["P-Preferred-Identity", "From"].map(|name| self.headers.get(name));
                let claimed = own_word.into_iter().flatten().flat_map(numbers).next();
                setup.flaws.extend(claimed.map(Flaw::OtherNumber));
            }
        }
        setup.restricted |=
            self.headers.all("Privacy").flat_map(|it| it.split([';', ','])).any(|it| {
                ["id", "user", "header"].iter().any(|word| word.eq_ignore_ascii_case(it.trim()))
            });
        if let (None, Start::Request { uri, .. }) = (&setup.called, self.start) {
            setup.called = called(uri).or_else(|| self.dialled());
        }
        let has_location = self.headers.get("Geolocation").is_some() || self.is_sealed();
        if has_location && self.locations().is_empty() {
            setup.flaws.push(Flaw::UnreadPosition);
        }
        if is_iam_lost || !self.is_whole && !setup.is_cut_off() {
            setup.flaws.push(Flaw::CutOff("INVITE".into()));
        }
        setup
    }

    /// RFC 7254: `+sip.instance="<urn:gsma:imei:35345678-123456-0>"`, or the same as `gr` in the URI.
    fn imei(&self) -> Option<String> {
        self.headers.all("Contact").find_map(|contact| {
            let mut fields = contact.split(':').skip_while(|it| !it.eq_ignore_ascii_case("imei"));
            Labels::read_imei(fields.nth(1)?.split(['>', ';', '"']).next()?)
        })
    }

    /// A handset's own word for it counts too, since nothing is positioned by it.
    fn imsi(&self) -> Option<String> {
        let headers = ["P-Asserted-Identity", "P-Preferred-Identity", "From"]
            .into_iter()
            .flat_map(|it| self.headers.all(it));
        let has_digits = |value: &&str| value.bytes().filter(u8::is_ascii_digit).count() >= 14;
        headers
            .filter(has_digits)
            .flat_map(uris)
            .filter(Uri::is_imsi)
            .find_map(|uri| Labels::read_imsi(uri.user.trim_start_matches('+')))
    }

    /// One for each node that has sent it on, the latest first.
    pub fn branches(&self) -> impl Iterator<Item = &str> {
        let vias = self.headers.all("Via").flat_map(|value| value.split(','));
        vias.filter_map(|via| via.split(';').find_map(|it| it.trim_ascii().strip_prefix("branch=")))
    }

    /// The user, the session's id and the address of the SDP's `o=` line. A proxy may raise the
    /// version between them (RFC 8866 clause 5.2).
    pub fn session(&self) -> Option<[&str; 3]> {
        let mut lines = memchr::memchr_iter(b'\n', self.body).map(|end| &self.body[end + 1..]);
        let origin = lines.find_map(|line| line.strip_prefix(b"o="))?;
        let origin = &origin[..memchr::memchr(b'\n', origin)?];
        let mut fields = str::from_utf8(origin).ok()?.split_ascii_whitespace();
        Some([fields.next()?, fields.next()?, fields.next_back()?])
    }

    pub fn dialled(&self) -> Option<String> {
        called(self.headers.get("To")?)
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

fn numbers(value: &str) -> impl Iterator<Item = String> {
    uris(value).filter_map(|uri| uri.number())
}

fn called(value: &str) -> Option<String> {
    uris(value).next().map(Uri::called)
}
