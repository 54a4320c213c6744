//! Takes passwords out of what a server sent, ours and its own (safety rule 12).

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use quick_xml::escape::{escape, minimal_escape, partial_escape};

use crate::position::{Address, Cause, Report, Warning};
use crate::protocol::xml;
use crate::text::{self, HIDDEN, Secret};

/// No more of a message than this is kept for the drill-down.
const KEPT_BYTES: usize = 32 << 10;

/// Servers quote a request that they refuse, password and all.
#[derive(Debug, Clone, Default)]
pub struct Hider {
    spellings: Vec<Secret>,
}

impl Hider {
    /// Hides one more secret.
    pub fn and(mut self, secret: Option<&Secret>) -> Self {
        self.spellings.extend(secret.into_iter().flat_map(|secret| Self::of(secret).spellings));
        self
    }

    pub fn of(password: &Secret) -> Self {
        let plain = password.reveal();
        let sent = xml::escape(plain);
        let escaped =
            [escape(plain), partial_escape(plain), minimal_escape(plain)].map(String::from);
        let [full, partial, minimal] = escaped;
        let shown = text::excerpt(plain, usize::MAX);
        let spellings =
            [xml::escape(&sent), sent, full, partial, minimal, plain.into(), shown, in_url(plain)];
        Self { spellings: spellings.map(Secret::new).into() }
    }

    /// A message as text, fit to show and to store.
    pub fn message(&self, bytes: &[u8]) -> String {
        let mut text = match xml::decode(bytes) {
            Ok(text) => self.text(&text),
            Err(why) => format!("({} bytes; {why})", bytes.len()),
        };
        if text.len() > KEPT_BYTES {
            text.truncate((0..=KEPT_BYTES).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0));
            text.push_str("\n(the rest is not kept)");
        }
        text
    }

    /// Hides passwords in a report's free text, and then shortens it. Figures are left alone:
    /// a password of digits may also be part of a coordinate.
    pub(super) fn report(&self, report: &mut Report) {
        let hide = |text: &mut String| *text = text::excerpt(&self.text(text), 300);
        let Address { name, lines, parts } = &mut report.address;
        let parts = parts.iter_mut().flat_map(|(code, text)| [code, text]);
        name.iter_mut().chain(lines).chain(parts).for_each(hide);
        match &mut report.outcome {
            Ok(fix) => {
                fix.method.iter_mut().for_each(hide);
                for warning in &mut fix.warnings {
                    if let Warning::PartUnreadable(text) | Warning::Unclosed(text) = warning {
                        hide(text);
                    }
                }
            }
            Err(failure) => {
                failure.server_text.iter_mut().for_each(hide);
                if let Cause::NoPlace(why) | Cause::Unreadable(why) = &mut failure.cause {
                    hide(why);
                }
            }
        }
    }

    pub fn text(&self, text: &str) -> String {
        let text = ["pwd", "sessionid"].iter().fold(text.to_owned(), |text, name| {
            between(&between(&text, &format!("{name}>"), "</"), &format!("{name}&gt;"), "&lt;/")
        });
        self.spellings.iter().fold(text, |text, secret| text.replace(secret.reveal(), HIDDEN))
    }
}

/// A password as it is written in an address (RFC 3986 clause 3.2.1).
pub(super) fn in_url(password: &str) -> String {
    const RESERVED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'*');
    utf8_percent_encode(password, RESERVED).to_string()
}

/// Hides what follows each start tag that ends in `open`, up to `close` or the end of the text.
fn between(text: &str, open: &str, close: &str) -> String {
    let lower = text.to_ascii_lowercase();
    let mut out = String::with_capacity(text.len());
    let mut done = 0;
    while let Some(found) = lower[done..].find(open) {
        let start = done + found + open.len();
        let tag =
            lower[done..done + found].trim_end_matches(|c: char| c.is_alphanumeric() || c == ':');
        out.push_str(&text[done..start]);
        done = start;
        if !tag.ends_with('/') {
            out.push_str(HIDDEN);
            done += lower[start..].find(close).unwrap_or(text.len() - start);
        }
    }
    out + &text[done..]
}
