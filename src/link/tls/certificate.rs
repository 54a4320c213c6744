//! What a certificate says of itself. Nothing here decides whether to believe it.

use jiff::Timestamp;
use rustls::pki_types::CertificateDer;
use x509_parser::oid_registry as oid;
use x509_parser::prelude::{FromDer, GeneralName, X509Certificate, X509Name, X509Version};
use x509_parser::public_key::PublicKey;
use x509_parser::time::ASN1Time;

use crate::text;

pub type Certificates = Vec<CertificateDer<'static>>;

const MAX_NAME_CHARS: usize = 64;
/// ring verifies no shorter RSA key.
const LEAST_RSA_BYTES: usize = 256;

#[derive(Clone)]
pub struct Certificate<'a> {
    pub der: &'a CertificateDer<'a>,
    parsed: X509Certificate<'a>,
}

impl<'a> Certificate<'a> {
    pub fn read(der: &'a CertificateDer<'a>) -> Option<Self> {
        Some(Self { der, parsed: X509Certificate::from_der(der).ok()?.1 })
    }

    /// Those that can be read.
    pub fn read_all(all: &'a [CertificateDer<'a>]) -> Vec<Self> {
        all.iter().filter_map(Self::read).collect()
    }

    pub fn subject(&self) -> String {
        in_short(self.parsed.subject())
    }

    pub fn issuer(&self) -> String {
        in_short(self.parsed.issuer())
    }

    /// By the names alone.
    pub fn is_issued_by(&self, other: &Self) -> bool {
        self.parsed.issuer().as_raw() == other.parsed.subject().as_raw()
    }

    pub fn is_self_signed(&self) -> bool {
        self.is_issued_by(self)
    }

    pub fn begins(&self) -> Timestamp {
        timestamp(self.parsed.validity().not_before)
    }

    pub fn expires(&self) -> Timestamp {
        timestamp(self.parsed.validity().not_after)
    }

    /// Its SubjectPublicKeyInfo.
    pub fn public_key(&self) -> &'a [u8] {
        self.parsed.tbs_certificate.subject_pki.raw
    }

    pub fn is_version_1(&self) -> bool {
        self.parsed.version() != X509Version::V3
    }

    pub fn has_short_key(&self) -> bool {
        let length = |modulus: &[u8]| modulus.iter().skip_while(|byte| **byte == 0).count();
        matches!(self.parsed.public_key().parsed(), Ok(PublicKey::RSA(key)) if length(key.modulus) < LEAST_RSA_BYTES)
    }

    pub fn has_old_signature(&self) -> bool {
        let old =
            [oid::OID_PKCS1_SHA1WITHRSA, oid::OID_PKCS1_MD5WITHRSAENC, oid::OID_SHA1_WITH_RSA];
        old.contains(&self.parsed.signature_algorithm.algorithm)
    }

    pub fn is_for_servers(&self) -> bool {
        self.parsed.extended_key_usage().ok().flatten().is_none_or(|it| it.value.server_auth)
    }

    /// The hosts in its subjectAltName.
    pub fn hosts(&self) -> Vec<String> {
        let names = self.parsed.subject_alternative_name().ok().flatten();
        let hosts =
            names.iter().flat_map(|it| &it.value.general_names).filter_map(|name| match name {
                GeneralName::DNSName(host) => Some(text::excerpt(host, MAX_NAME_CHARS)),
                GeneralName::IPAddress(octets) => {
                    let v4 = <[u8; 4]>::try_from(*octets).map(std::net::IpAddr::from);
                    v4.or(<[u8; 16]>::try_from(*octets).map(Into::into))
                        .ok()
                        .map(|it| it.to_string())
                }
                _ => None,
            });
        hosts.collect()
    }

    /// This one, its issuer, and so on, as far as `others` has them.
    pub fn path(self, others: &[Self]) -> Vec<Self> {
        let mut path = vec![self];
        while let Some(last) = path.last().filter(|last| !last.is_self_signed()) {
            let issuers = others.iter().filter(|it| last.is_issued_by(it));
            let unused = issuers.filter(|it| path.iter().all(|known| known.der != it.der));
            let Some(issuer) = unused.max_by_key(|it| it.expires()) else { break };
            path.push(issuer.clone());
        }
        path
    }
}

/// The common name, or else the whole name.
fn in_short(name: &X509Name) -> String {
    let common = name.iter_common_name().find_map(|it| it.as_str().ok());
    text::excerpt(&common.map_or_else(|| name.to_string(), String::from), MAX_NAME_CHARS)
}

/// A certificate that never expires names the last second of 9999, which is beyond a `Timestamp`.
fn timestamp(time: ASN1Time) -> Timestamp {
    Timestamp::from_second(time.timestamp()).unwrap_or(Timestamp::MAX)
}
