//! Names what went wrong with a connection.

use std::error::Error;
use std::io;

use super::tls::{Refusal, Request};
use crate::position::{Cause, Failure};
use crate::text;

/// The TLS fault within `error` and its remedy, or else `otherwise` with the innermost error's own words.
pub fn diagnose(error: &(dyn Error + 'static), otherwise: Cause) -> Failure {
    match tls_refusal(error, Request::None) {
        Some(refusal) => refusal.into(),
        None => {
            let words = chain(error).last().map(ToString::to_string).unwrap_or_default();
            Failure::saying(otherwise, text::excerpt(&words, 200))
        }
    }
}

pub fn tls_refusal(error: &(dyn Error + 'static), request: Request) -> Option<Refusal> {
    chain(error).find_map(|error| error.downcast_ref()).map(|error| Refusal::of(error, request))
}

/// `io::Error::source` skips the error that it wraps.
fn chain<'a>(error: &'a (dyn Error + 'static)) -> impl Iterator<Item = &'a (dyn Error + 'static)> {
    std::iter::successors(Some(error), |&error| match error.downcast_ref::<io::Error>() {
        Some(error) => error.get_ref().map(|inner| inner as _),
        None => error.source(),
    })
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::saying(Cause::Tls(refusal.fault()), format!("{refusal}; {}", refusal.remedy()))
    }
}
