//! Certificates for tests, of the kinds that operators hand over.

use jiff::{SignedDuration, Timestamp};
use rcgen::{BasicConstraints, CertificateParams, DnType, IsCa, Issuer, KeyPair};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer};

use super::Identity;

pub const HOST: &str = "127.0.0.1";

pub struct Sample {
    pub der: CertificateDer<'static>,
    pub pem: String,
    pub pair: KeyPair,
    params: CertificateParams,
}

/// What is yet to be signed.
pub struct Draft(pub CertificateParams);

pub fn named(name: &str, hosts: &[&str]) -> Draft {
    let mut params =
        CertificateParams::new(Vec::from_iter(hosts.iter().map(|it| it.to_string()))).unwrap();
    params.distinguished_name.push(DnType::CommonName, name);
    Draft(params)
}

pub fn server() -> Draft {
    named("gmlc", &[HOST])
}

pub fn authority(name: &str) -> Draft {
    let mut draft = named(name, &[]);
    draft.0.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    draft
}

impl Draft {
    /// From the last midnight.
    pub fn expiring_in(mut self, days: i64) -> Self {
        let time = Timestamp::now() + SignedDuration::from_hours(24 * days);
        let date = jiff::tz::TimeZone::UTC.to_datetime(time);
        self.0.not_after =
            rcgen::date_time_ymd(date.year().into(), date.month() as u8, date.day() as u8);
        self
    }

    pub fn self_signed(self) -> Sample {
        let pair = KeyPair::generate().unwrap();
        let signed = self.0.self_signed(&pair).unwrap();
        Sample { der: signed.der().clone(), pem: signed.pem(), pair, params: self.0 }
    }

    pub fn signed_by(self, issuer: &Sample) -> Sample {
        let pair = KeyPair::generate().unwrap();
        let signed =
            self.0.signed_by(&pair, &Issuer::from_params(&issuer.params, &issuer.pair)).unwrap();
        Sample { der: signed.der().clone(), pem: signed.pem(), pair, params: self.0 }
    }
}

impl Sample {
    pub fn key(&self) -> PrivateKeyDer<'static> {
        PrivatePkcs8KeyDer::from(self.pair.serialize_der()).into()
    }

    pub fn with_chain(&self, chain: &[&Self]) -> Identity {
        let all = chain.iter().chain([&self]).map(|it| it.der.clone()).collect();
        Identity::new(&all, &self.key()).unwrap()
    }

    /// rcgen writes only version 3. This spoils the signature, which a pin does not look at.
    pub fn into_version_1(self) -> Self {
        let mut der = self.der.to_vec();
        let version = memchr::memmem::find(&der, &[0xa0, 3, 2, 1, 2]).unwrap();
        der[version + 4] = 0;
        Self { der: der.into(), ..self }
    }
}
