//! Whether a server is believed: by its CA, or by being the one that is pinned.

use std::sync::Arc;

use jiff::Timestamp;
use rustls::client::WebPkiServerVerifier;
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::crypto::{
    CryptoProvider, WebPkiSupportedAlgorithms, verify_tls13_signature_with_raw_key,
};
use rustls::pki_types::{CertificateDer, ServerName, SubjectPublicKeyInfoDer, UnixTime};
use rustls::server::VerifierBuilderError;
use rustls::{CertificateError, DigitallySignedStruct, Error, RootCertStore, SignatureScheme};
use webpki::RawPublicKeyEntity;

use super::certificate::{Certificate, Certificates};
use super::expiry::Watch;
use super::refusal::Refusal;

/// Whom to believe about a server's name.
#[derive(Clone)]
pub enum Trust {
    /// These CAs and no others.
    Only(Certificates),
    System,
    /// This very certificate within its dates, whatever its name and whoever has signed it.
    Pinned(CertificateDer<'static>),
}

#[derive(Debug, thiserror::Error)]
pub enum BadTrust {
    #[error("this machine has no CAs of its own; name the server's CA in ca_file")]
    NoSystemRoots,
    #[error("a CA's certificate cannot be used ({0}); get the file again")]
    Unusable(#[from] Error),
    #[error("a CA's certificate cannot be used ({0}); get the file again")]
    NoVerifier(#[from] VerifierBuilderError),
}

#[derive(Debug)]
pub struct Verifier {
    basis: Basis,
    algorithms: WebPkiSupportedAlgorithms,
    watch: Watch,
}

#[derive(Debug)]
enum Basis {
    Authorities(Arc<dyn ServerCertVerifier>),
    Pin(CertificateDer<'static>),
    Nothing,
}

pub fn roots(authorities: Certificates) -> Result<Arc<RootCertStore>, Error> {
    let mut roots = RootCertStore::empty();
    authorities.into_iter().try_for_each(|authority| roots.add(authority))?;
    Ok(roots.into())
}

impl Verifier {
    pub fn new(
        trust: Trust,
        provider: Arc<CryptoProvider>,
        watch: Watch,
    ) -> Result<Self, BadTrust> {
        let algorithms = provider.signature_verification_algorithms;
        let basis = match trust {
            Trust::Only(authorities) if authorities.is_empty() => Basis::Nothing,
            Trust::Only(authorities) => Basis::Authorities(
                WebPkiServerVerifier::builder_with_provider(roots(authorities)?, provider)
                    .build()?,
            ),
            Trust::System => Basis::Authorities(Arc::new(
                rustls_platform_verifier::Verifier::new(provider)
                    .or(Err(BadTrust::NoSystemRoots))?,
            )),
            Trust::Pinned(pin) => Basis::Pin(pin),
        };
        Ok(Self { basis, algorithms, watch })
    }
}

impl ServerCertVerifier for Verifier {
    fn verify_server_cert(
        &self,
        own: &CertificateDer,
        others: &[CertificateDer],
        host: &ServerName,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        let time = Timestamp::from_second(now.as_secs().cast_signed()).unwrap_or(Timestamp::MAX);
        let path =
            Certificate::read(own).ok_or(Refusal::Unreadable)?.path(&Certificate::read_all(others));
        let by_authorities = match &self.basis {
            _ if let Some(refusal) = Refusal::whoever_vouches(&path[0], time) => {
                return Err(refusal.into());
            }
            Basis::Pin(pin) if pin == own => return Ok(ServerCertVerified::assertion()),
            Basis::Pin(pin) => return Err(Refusal::by_pin(&path, Certificate::read(pin)).into()),
            Basis::Authorities(inner) => inner.verify_server_cert(own, others, host, ocsp, now),
            Basis::Nothing => Err(CertificateError::UnknownIssuer.into()),
        };
        by_authorities
            .inspect(|_| self.watch.note(&path, time))
            .map_err(|why| Refusal::by_authorities(&why, &path, &host.to_str(), time).into())
    }

    /// rustls's own check would parse the certificate, and refuse one of version 1.
    fn verify_tls12_signature(
        &self,
        message: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        let key = public_key(own)?;
        let key = RawPublicKeyEntity::try_from(&key).or(Err(Refusal::Unreadable))?;
        let schemes = self.algorithms.mapping.iter().filter(|(scheme, _)| *scheme == signed.scheme);
        let mut algorithms = schemes.flat_map(|(_, algorithms)| *algorithms);
        algorithms
            .any(|algorithm| key.verify_signature(*algorithm, message, signed.signature()).is_ok())
            .then(HandshakeSignatureValid::assertion)
            .ok_or(Refusal::KeyNotProved.into())
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        own: &CertificateDer,
        signed: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, Error> {
        verify_tls13_signature_with_raw_key(message, &public_key(own)?, signed, &self.algorithms)
            .or(Err(Refusal::KeyNotProved.into()))
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

fn public_key<'a>(own: &'a CertificateDer) -> Result<SubjectPublicKeyInfoDer<'a>, Refusal> {
    Ok(Certificate::read(own).ok_or(Refusal::Unreadable)?.public_key().into())
}
