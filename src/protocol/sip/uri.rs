//! The URIs in a header or a request line, as strictly or loosely as senders write them.

use std::borrow::Cow;

use crate::call::{ANumber, looks_like_imsi};
use crate::text;

pub struct Uri<'a> {
    /// "+46701740605" of `"Åsa" <sip:+46701740605;cpc=x@host>`. A URN is its own user.
    pub user: String,
    text: &'a str,
}

/// Each that has a user.
pub fn uris(value: &str) -> impl Iterator<Item = Uri<'_>> {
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
    let first_unquoted = 1 - parts.len() % 2;
    let entries = parts.into_iter().skip(first_unquoted).step_by(2).flat_map(|it| it.split(','));
    entries.filter_map(|entry| match entry.split_once('<') {
        Some((_, bracketed)) => Uri::read(bracketed.split('>').next()?.trim_ascii()),
        None => Uri::read(
            entry
                .split_ascii_whitespace()
                .find(|it| it.contains(':'))
                .unwrap_or(entry.trim_ascii()),
        ),
    })
}

impl<'a> Uri<'a> {
    fn read(text: &'a str) -> Option<Self> {
        let (scheme, rest) = text.split_once(':').unwrap_or_default();
        let is = |name: &str| scheme.eq_ignore_ascii_case(name);
        let rest = if is("sip") || is("sips") || is("tel") { rest } else { text };
        let (user, host) = rest.split_once('@').map_or((rest, None), |it| (it.0, Some(it.1)));
        let user = unescaped(user.split(';').next()?);
        let is_urn = user.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("urn:"));
        // After a colon comes a password, or with no user, a port.
        let user = if is_urn { &user } else { user.split(':').next()? };
        // With nothing after it, a name or an address with dots is a host.
        let is_user = is_urn
            || is("tel")
            || host.is_some()
            || is_number(user) && (user.starts_with('+') || !user.contains('.'));
        is_user.then(|| Self { user: text::excerpt(user, 40), text })
    }

    /// The user as a phone number. A local one is completed from its context (RFC 3966 clause 5.1.5).
    pub fn number(&self) -> Option<String> {
        let user = Some(&self.user).filter(|user| is_number(user) && !self.is_imsi())?;
        let context = self.text.split([';', '@']).find_map(|it| it.strip_prefix("phone-context=+"));
        let is_local = !user.starts_with('+') && !user.starts_with("00");
        Some(match context.filter(|code| is_number(code) && is_local) {
            // Some give the whole number, and its context as well.
            Some(code)
                if user.starts_with(code)
                    && ANumber::international(user).is_ok_and(|it| it.is_valid()) =>
            {
                format!("+{user}")
            }
            Some(code) => {
                format!("+{}{}", text::excerpt(code, 15), user.strip_prefix('0').unwrap_or(user))
            }
            None => user.clone(),
        })
    }

    /// The digits of a number, and any other user as it is.
    pub fn called(self) -> String {
        if is_number(&self.user) {
            self.user.replace(|c: char| !c.is_ascii_digit(), "")
        } else {
            self.user
        }
    }

    /// 3GPP TS 23.003 clause 13.4B: it opens with the MCC and MNC of its host, which pads the MNC.
    pub fn is_imsi(&self) -> bool {
        let code = |name: &str| {
            let mut labels = self.text.split(['@', '.']).filter_map(|it| it.split_at_checked(3));
            labels
                .find(|(start, code)| start.eq_ignore_ascii_case(name) && code.len() == 3)
                .map(|it| it.1)
        };
        let opens_with_codes = || {
            let (rest, mnc) =
                (self.user.trim_start_matches('+').strip_prefix(code("mcc")?)?, code("mnc")?);
            rest.strip_prefix(mnc).or_else(|| rest.strip_prefix(mnc.strip_prefix('0')?))
        };
        self.user.trim_start_matches('+').len() >= 14 && opens_with_codes().is_some()
            || looks_like_imsi(&self.user)
    }
}

fn is_number(user: &str) -> bool {
    user.bytes().any(|b| b.is_ascii_digit())
        && user.bytes().all(|b| b.is_ascii_digit() || b"+-.()".contains(&b))
}

fn unescaped(user: &str) -> Cow<'_, str> {
    if !user.contains(['%', ' ']) {
        return user.into();
    }
    let escapes = [("%2B", "+"), ("%2b", "+"), ("%3A", ":"), ("%3a", ":"), ("%20", ""), (" ", "")];
    escapes.iter().fold(user.to_owned(), |user, (escape, plain)| user.replace(escape, plain)).into()
}

/// A URI may be `sip:user:password@host`.
pub fn without_passwords(value: &str) -> String {
    let hide =
        |part: &str| match part.rsplit_once("sip").and_then(|(_, uri)| uri.splitn(3, ':').nth(2)) {
            Some(password) if part.ends_with('@') && !password.starts_with("service:") => {
                format!("{}{}@", &part[..part.len() - password.len()], text::HIDDEN)
            }
            _ => part.into(),
        };
    value.split_inclusive('@').map(hide).collect()
}
