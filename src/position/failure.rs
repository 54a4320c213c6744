//! Why an attempt gave no position, what to do about it, and whether asking again can help.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::failure_meaning::{ASK, Meaning, REPORT};
use super::result_code;
use crate::text::{t, tr, translate_message};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    pub cause: Cause,
    /// The other side's own words. Codes and slogans disagree in practice, so both are shown.
    pub server_text: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Cause {
    /// An MLP result code other than 0.
    Result(u16),
    Timeout {
        seconds: u64,
    },
    Unreachable,
    /// The connection broke before the whole answer had come.
    Broken,
    Tls(TlsFault),
    /// An HTTP error or redirect without an MLP message in it.
    Http(u16),
    Unreadable(String),
    /// The answer was read, but showing it would be inventing a place (safety rule 3).
    NoPlace(String),
    /// The answer held no position and no error.
    Empty,
    AddressOnly,
    /// The answer was for another number (safety rule 4).
    WrongCaller,
    /// It is about the number that the phone claimed, and the network has asserted another.
    NumberReplaced,
    /// Pejl was stopped, or cut off, while the request was out.
    Interrupted,
    /// This desk is cut off, and its own settings lack the network.
    NoHall,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TlsFault {
    Untrusted,
    Expired,
    WrongName,
    OursRefused,
    Handshake,
}

impl Cause {
    fn meaning(&self) -> Meaning {
        let (passing, lasting) = (Meaning::passing, Meaning::lasting);
        match self {
            Self::Result(code) => result_code::meaning(*code),
            Self::Timeout { seconds } => {
                passing(t("timeout"), &tr!("The network did not answer in {} s.", seconds), ASK)
            }
            Self::Unreachable => {
                passing(t("unreachable"), t("The network's server cannot be reached."), REPORT)
            }
            Self::Broken => {
                passing(t("cut off"), t("The connection broke before the answer."), ASK)
            }
            Self::NoHall => passing(
                t("no hall"),
                t("This desk is cut off from the hall, and cannot ask by itself."),
                ASK,
            ),
            Self::Interrupted => {
                passing(t("interrupted"), t("Pejl was stopped before the answer came."), ASK)
            }
            Self::Tls(fault) => lasting(t("TLS fault"), fault.happened(), REPORT),
            Self::Http(status) => http_meaning(*status),
            Self::Unreadable(why) => passing(
                t("unreadable"),
                &tr!("The answer could not be read: {}.", translate_message(why)),
                REPORT,
            ),
            Self::NoPlace(why) => passing(
                t("no position"),
                &tr!("The answer holds no usable place: {}.", translate_message(why)),
                ASK,
            ),
            Self::Empty => {
                passing(t("no position"), t("The network answered without a position."), ASK)
            }
            Self::AddressOnly => passing(
                t("address only"),
                t("An address came, but no position."),
                t("Check the address with the caller."),
            ),
            Self::NumberReplaced => passing(
                t("other number"),
                t("This was about a number that the network has since replaced."),
                ASK,
            ),
            Self::WrongCaller => passing(
                t("wrong number"),
                t("The answer was for another phone, and is refused."),
                REPORT,
            ),
        }
    }
}

fn http_meaning(status: u16) -> Meaning {
    let happened = |what: &str| format!("{what} (HTTP {status}).");
    match status {
        300..=399 => Meaning::lasting(
            t("redirected"),
            &happened(t("The server points to another address, which is never followed")),
            REPORT,
        ),
        407 => {
            Meaning::lasting(t("login failed"), &happened(t("The proxy refused our login")), REPORT)
        }
        401 | 403 => Meaning::lasting(
            t("login failed"),
            &happened(t("The server refused our login")),
            REPORT,
        ),
        408 | 429 | 500.. => {
            Meaning::passing(t("server fault"), &happened(t("The server is busy or failing")), ASK)
        }
        _ => Meaning::lasting(
            t("bad request"),
            &happened(t("The server refused the request")),
            REPORT,
        ),
    }
}

impl TlsFault {
    fn happened(self) -> &'static str {
        match self {
            Self::Untrusted => t("The server's certificate is not trusted."),
            Self::Expired => t("The server's certificate is not valid today."),
            Self::WrongName => t("The server's certificate does not hold the name in url."),
            Self::OursRefused => t("The server wants a client certificate that it accepts."),
            Self::Handshake => t("No secure connection could be agreed."),
        }
    }
}

impl Failure {
    pub fn saying(cause: Cause, server_text: impl Into<String>) -> Self {
        Self { cause, server_text: Some(server_text.into()).filter(|text| !text.is_empty()) }
    }

    /// The MLP result code, where there was one.
    pub fn code(&self) -> Option<u16> {
        match self.cause {
            Cause::Result(code) => Some(code),
            _ => None,
        }
    }

    pub fn label(&self) -> &'static str {
        self.cause.meaning().label
    }

    pub fn happened(&self) -> String {
        self.cause.meaning().happened
    }

    /// What happened, and what the operator should do.
    pub fn sentence(&self) -> String {
        let Meaning { happened, advice, .. } = self.cause.meaning();
        format!("{happened} {}", t(advice))
    }

    /// The result code and the other side's own words, if there are any.
    pub fn evidence(&self) -> Option<String> {
        match (self.code(), &self.server_text) {
            (Some(code), Some(text)) => Some(tr!("Result {}: {}", code, text)),
            (Some(code), None) => Some(tr!("Result {}", code)),
            (None, Some(text)) => Some(tr!("Detail: {}", translate_message(text))),
            (None, None) => None,
        }
    }

    pub fn is_passing(&self) -> bool {
        self.cause.meaning().passing
    }
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Self {
        Self { cause, server_text: None }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentence())?;
        self.evidence().map_or(Ok(()), |evidence| write!(f, " {evidence}"))
    }
}
