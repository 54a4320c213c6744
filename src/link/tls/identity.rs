//! Our own certificate, with its key and its chain.

use std::sync::Arc;

use rustls::crypto::ring::sign::any_supported_type;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::sign::{CertifiedKey, SingleCertAndKey};

use super::certificate::{Certificate, Certificates};

#[derive(Debug, Clone)]
pub struct Identity(Arc<CertifiedKey>);

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadIdentity {
    #[error("the key belongs to none of the certificates; give the two that were issued together")]
    Mismatch,
    #[error(
        "the key is too short, or of a kind that is not supported; have a certificate issued for \
         RSA of 2048 to 4096 bits, P-256, P-384 or Ed25519"
    )]
    UnusableKey,
}

impl Identity {
    /// The certificates may be in any order. The one that has the key goes first, as TLS demands,
    /// and then its issuers.
    pub fn new(certificates: &Certificates, key: &PrivateKeyDer) -> Result<Self, BadIdentity> {
        let key = any_supported_type(key).or(Err(BadIdentity::UnusableKey))?;
        let public = key.public_key().ok_or(BadIdentity::UnusableKey)?;
        let (own, others): (Vec<_>, Vec<_>) = Certificate::read_all(certificates)
            .into_iter()
            .partition(|it| it.public_key() == public.as_ref());
        // A renewed certificate may have been added beside the old one.
        let own = own.into_iter().max_by_key(Certificate::expires).ok_or(BadIdentity::Mismatch)?;
        let mut chain: Certificates = Vec::new();
        for Certificate { der, .. } in own.path(&others).iter().chain(&others) {
            if !chain.contains(der) {
                chain.push(CertificateDer::from(der.to_vec()));
            }
        }
        Ok(Self(CertifiedKey::new(chain, key).into()))
    }

    pub fn chain(&self) -> &[CertificateDer<'static>] {
        &self.0.cert
    }

    pub(super) fn resolver(self) -> Arc<SingleCertAndKey> {
        Arc::new(self.0.into())
    }
}
