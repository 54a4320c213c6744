//! Why a sender's handshake with our listener failed, for the log.

use std::io;

use rustls::{AlertDescription as Alert, CertificateError, Error, InvalidMessage};

pub fn senders_fault(error: &io::Error) -> String {
    use CertificateError::{BadSignature, Expired, ExpiredContext, UnknownIssuer};
    let words = match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(Error::InvalidMessage(InvalidMessage::InvalidContentType)) => {
            "it sends plain HTTP; have it use https://"
        }
        Some(Error::NoCertificatesPresented) => {
            "it has no client certificate, which client_ca_file demands"
        }
        Some(Error::InvalidCertificate(UnknownIssuer | BadSignature)) => {
            "its certificate is from no CA in client_ca_file"
        }
        Some(Error::InvalidCertificate(Expired | ExpiredContext { .. })) => {
            "its certificate has expired; have it renewed"
        }
        Some(Error::AlertReceived(Alert::UnknownCA)) => {
            "it does not trust our CA; give it that, and put the issuing CAs in cert_file"
        }
        Some(Error::AlertReceived(Alert::CertificateExpired)) => {
            "it says that ours has expired; renew cert_file"
        }
        Some(Error::PeerIncompatible(_)) => {
            "it has only older TLS or cipher suites; put a TLS proxy such as stunnel between"
        }
        _ => return error.to_string(),
    };
    words.into()
}
