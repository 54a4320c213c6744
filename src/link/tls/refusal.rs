//! Why a secure connection was refused, by us or by the server, and what mends that.

use std::sync::Arc;

use jiff::Timestamp;
use rustls::{AlertDescription as Alert, CertificateError, Error, OtherError, PeerIncompatible};

use super::certificate::Certificate;
use crate::position::TlsFault;

/// Of a certificate's hosts, this many are named.
const HOSTS_NAMED: usize = 3;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the certificate for {0} expired on {1}")]
    Expired(String, String),
    #[error("the certificate for {0} is valid only from {1}")]
    NotYetValid(String, String),
    #[error("its certificate is self-signed")]
    SelfSigned,
    #[error("its certificate is X.509 version 1")]
    Version1,
    #[error("its certificate has a name only in CN, and no subjectAltName")]
    NameOnlyInCn,
    #[error("its certificate is signed with SHA-1 or MD5")]
    OldSignature,
    #[error("its certificate is not issued for servers")]
    NotForServers,
    #[error("its certificate is for {0}, and not for {1}")]
    WrongName(String, String),
    #[error("its certificate is issued by {0}, which is not trusted")]
    UnknownIssuer(String),
    #[error("its certificate is signed by another key than the trusted one of {0}")]
    OtherIssuerKey(String),
    #[error("its certificate breaks a rule of X.509 ({0})")]
    Nonconforming(String),
    #[error("its certificate cannot be read")]
    Unreadable,
    #[error("its RSA key is shorter than 2048 bits")]
    ShortKey,
    #[error("it has not proved that it holds its certificate's key")]
    KeyNotProved,
    #[error("its certificate, for {0}, is not the pinned one")]
    NotPinned(String),
    #[error("the pinned certificate is that of its CA, which is no pin")]
    PinIsAuthority,

    #[error("it asks for a client certificate, and none is set")]
    OursMissing,
    #[error("it does not know the CA of our certificate")]
    OursUnknown,
    #[error("it says that our certificate has expired")]
    OursExpired,
    #[error("it refuses our certificate")]
    OursRefused,

    #[error("it does not speak TLS")]
    NotTls,
    #[error("it speaks only TLS before 1.2")]
    OldVersion,
    #[error("it takes none of our cipher suites or key types, as a server with only CBC does")]
    NoCipherSuite,
    #[error("it serves no host of this name")]
    UnknownHost,
    #[error("the handshake failed ({0})")]
    Other(String),
}

/// What came of a server's request for our certificate, as far as that is known.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Request {
    #[default]
    None,
    Unmet,
    Met,
}

impl Refusal {
    /// What neither a CA nor a pin mends.
    pub(super) fn whoever_vouches(own: &Certificate, now: Timestamp) -> Option<Self> {
        Self::by_dates(own, now).or(own.has_short_key().then_some(Self::ShortKey))
    }

    fn by_dates(certificate: &Certificate, now: Timestamp) -> Option<Self> {
        let shown = |time: Timestamp| time.strftime("%F %R UTC").to_string();
        if now > certificate.expires() {
            return Some(Self::Expired(certificate.subject(), shown(certificate.expires())));
        }
        (now < certificate.begins())
            .then(|| Self::NotYetValid(certificate.subject(), shown(certificate.begins())))
    }

    /// `path` begins with the server's own certificate.
    pub(super) fn by_pin(path: &[Certificate], pin: Option<Certificate>) -> Self {
        let is_authority = |pin: Certificate| {
            !path[0].is_self_signed() && path.iter().any(|it| it.is_issued_by(&pin))
        };
        if pin.is_some_and(is_authority) {
            Self::PinIsAuthority
        } else {
            Self::NotPinned(path[0].subject())
        }
    }

    /// The verifier stops at its first objection, which is often not the one to mend.
    pub(super) fn by_authorities(
        why: &Error,
        path: &[Certificate],
        host: &str,
        now: Timestamp,
    ) -> Self {
        use CertificateError::*;
        let (own, last) = (&path[0], &path[path.len() - 1]);
        let Error::InvalidCertificate(why) = why else { return Self::Other(why.to_string()) };
        let mut hosts = own.hosts();
        hosts.truncate(HOSTS_NAMED);
        match why {
            NotValidForName | NotValidForNameContext { .. } if !hosts.is_empty() => {
                Self::WrongName(hosts.join(", "), host.into())
            }
            _ if own.is_self_signed() => Self::SelfSigned,
            _ if own.is_version_1() => Self::Version1,
            _ if hosts.is_empty() => Self::NameOnlyInCn,
            _ if path.iter().any(|it| it.has_old_signature() && !it.is_self_signed()) => {
                Self::OldSignature
            }
            _ if !own.is_for_servers() => Self::NotForServers,
            UnknownIssuer => Self::UnknownIssuer(last.issuer()),
            BadSignature => Self::OtherIssuerKey(last.issuer()),
            why => path
                .iter()
                .find_map(|it| Self::by_dates(it, now))
                .unwrap_or_else(|| Self::Nonconforming(why.to_string())),
        }
    }

    /// In TLS 1.2, one alert means both that our certificate is missing and that no cipher suite fits.
    pub fn of(error: &Error, request: Request) -> Self {
        match error {
            Error::Other(OtherError(inner)) if let Some(ours) = inner.downcast_ref::<Self>() => {
                ours.clone()
            }
            Error::AlertReceived(Alert::CertificateRequired) => Self::OursMissing,
            Error::AlertReceived(_) if request == Request::Unmet => Self::OursMissing,
            Error::AlertReceived(Alert::UnknownCA) => Self::OursUnknown,
            Error::AlertReceived(Alert::CertificateExpired) => Self::OursExpired,
            Error::AlertReceived(_) if request == Request::Met => Self::OursRefused,
            Error::AlertReceived(
                Alert::BadCertificate
                | Alert::CertificateRevoked
                | Alert::CertificateUnknown
                | Alert::UnsupportedCertificate
                | Alert::DecryptError
                | Alert::AccessDenied,
            ) => Self::OursRefused,
            Error::AlertReceived(Alert::ProtocolVersion)
            | Error::PeerIncompatible(PeerIncompatible::ServerDoesNotSupportTls12Or13) => {
                Self::OldVersion
            }
            Error::AlertReceived(Alert::HandshakeFailure | Alert::InsufficientSecurity) => {
                Self::NoCipherSuite
            }
            Error::AlertReceived(Alert::UnrecognisedName) => Self::UnknownHost,
            Error::InvalidMessage(rustls::InvalidMessage::InvalidContentType) => Self::NotTls,
            other => Self::Other(other.to_string()),
        }
    }

    pub fn fault(&self) -> TlsFault {
        use Refusal::*;
        match self {
            Expired(..) | NotYetValid(..) => TlsFault::Expired,
            WrongName(..) | NameOnlyInCn => TlsFault::WrongName,
            OursMissing | OursUnknown | OursExpired | OursRefused => TlsFault::OursRefused,
            NotTls | OldVersion | NoCipherSuite | UnknownHost | ShortKey | Other(_) => {
                TlsFault::Handshake
            }
            SelfSigned | Version1 | OldSignature | NotForServers | UnknownIssuer(_)
            | OtherIssuerKey(_) | Nonconforming(_) | Unreadable | KeyNotProved | NotPinned(_)
            | PinIsAuthority => TlsFault::Untrusted,
        }
    }

    /// In the keys of a `[[network]]`.
    pub fn remedy(&self) -> &'static str {
        use Refusal::*;
        match self {
            Expired(..) => "have it renewed, unless this machine's clock is wrong",
            NotYetValid(..) => "check this machine's clock",
            SelfSigned | Version1 | NameOnlyInCn | OldSignature | NotForServers
            | Nonconforming(_) => {
                "get that certificate from the server's operator, and name it in pinned_cert_file"
            }
            WrongName(..) => "write its name in url, or name that certificate in pinned_cert_file",
            UnknownIssuer(_) | OtherIssuerKey(_) => {
                "get that CA's present certificate, and name it in ca_file"
            }
            NotPinned(_) => "if its operator confirms a new one, name that in pinned_cert_file",
            PinIsAuthority => "name it in ca_file instead, or pin the server's own",
            OursMissing => "add cert_file and key_file",
            OursUnknown => {
                "add the issuing CAs to cert_file, or have the server's operator trust them"
            }
            OursExpired => "name a renewed one in cert_file",
            OursRefused => {
                "check the dates and the issuing CAs in cert_file, or ask the server's operator"
            }
            NotTls => "check the port in url, or write http:// there",
            UnknownHost => "check the name in url",
            ShortKey | OldVersion | NoCipherSuite => "reach it through a TLS proxy such as stunnel",
            Unreadable | KeyNotProved | Other(_) => "tell the server's operator",
        }
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        Self::Other(OtherError(Arc::new(refusal)))
    }
}
