//! Names what went wrong with a connection.

use std::error::Error;
use std::io;

use rustls::{AlertDescription as Alert, CertificateError as Certificate};

use crate::position::{Cause, Failure, TlsFault};
use crate::text;

/// The TLS fault within `error`, or else `otherwise`, with the innermost error's own words.
pub fn diagnose(error: &(dyn Error + 'static), otherwise: Cause) -> Failure {
    let chain = || std::iter::successors(Some(error), |error| inner(*error));
    let tls = chain().find_map(|error| error.downcast_ref()).map(tls_fault);
    let words = chain().last().map(ToString::to_string).unwrap_or_default();
    Failure::saying(tls.map_or(otherwise, Cause::Tls), text::excerpt(&words, 200))
}

/// `io::Error::source` skips the error that it wraps.
fn inner<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a (dyn Error + 'static)> {
    match error.downcast_ref::<io::Error>() {
        Some(error) => error.get_ref().map(|inner| inner as _),
        None => error.source(),
    }
}

fn tls_fault(error: &rustls::Error) -> TlsFault {
    match error {
        rustls::Error::InvalidCertificate(why) => match why {
            Certificate::Expired
            | Certificate::ExpiredContext { .. }
            | Certificate::NotValidYet
            | Certificate::NotValidYetContext { .. } => TlsFault::Expired,
            Certificate::NotValidForName | Certificate::NotValidForNameContext { .. } => {
                TlsFault::WrongName
            }
            _ => TlsFault::Untrusted,
        },
        rustls::Error::AlertReceived(
            Alert::CertificateRequired
            | Alert::BadCertificate
            | Alert::UnknownCA
            | Alert::CertificateExpired
            | Alert::CertificateRevoked
            | Alert::CertificateUnknown
            | Alert::UnsupportedCertificate
            | Alert::DecryptError
            | Alert::AccessDenied,
        ) => TlsFault::OursRefused,
        _ => TlsFault::Handshake,
    }
}
