//! Certificates and keys as sites are given them, and TLS configurations made of them.

use std::sync::Arc;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use rustls::server::WebPkiClientVerifier;
use rustls::{ClientConfig, RootCertStore, ServerConfig};
use rustls_platform_verifier::BuilderVerifierExt;

use crate::text;

pub type Certificates = Vec<CertificateDer<'static>>;

/// Whom to believe about a server's name.
pub enum Trust {
    /// These CAs and no others.
    Only(Certificates),
    System,
}

pub struct Identity {
    pub chain: Certificates,
    pub key: PrivateKeyDer<'static>,
}

#[derive(Debug, thiserror::Error)]
pub enum BadTls {
    #[error("it holds no certificate; give a PEM file, which has -----BEGIN CERTIFICATE-----")]
    NoCertificate,
    #[error("it holds no private key; give a PEM file, which has -----BEGIN PRIVATE KEY-----")]
    NoKey,
    #[error("the key is encrypted; decrypt it with: openssl pkey -in OLD -out NEW")]
    EncryptedKey,
    #[error("the key does not belong to the certificate; give the two that were issued together")]
    Mismatch,
    #[error("this machine has no CAs of its own; name the network's CA in ca_file")]
    NoSystemRoots,
    #[error("it cannot be used for TLS ({0}); ask its issuer for a new one")]
    Unusable(String),
}

impl From<rustls::Error> for BadTls {
    fn from(error: rustls::Error) -> Self {
        match error {
            rustls::Error::InconsistentKeys(_) => Self::Mismatch,
            other => Self::Unusable(other.to_string()),
        }
    }
}

/// Reads PEM in any text encoding, or the one DER certificate that Windows exports.
pub fn certificates(file: &[u8]) -> Result<Certificates, BadTls> {
    if file.starts_with(&[0x30, 0x82]) {
        return Ok(vec![file.to_vec().into()]);
    }
    let pem = text::decode(file).map_err(|_| BadTls::NoCertificate)?;
    let found: Result<Certificates, _> = CertificateDer::pem_slice_iter(pem.as_bytes()).collect();
    found.ok().filter(|found| !found.is_empty()).ok_or(BadTls::NoCertificate)
}

pub fn key(file: &[u8]) -> Result<PrivateKeyDer<'static>, BadTls> {
    let pem = text::decode(file).map_err(|_| BadTls::NoKey)?;
    if pem.contains("BEGIN ENCRYPTED") || pem.contains("4,ENCRYPTED") {
        return Err(BadTls::EncryptedKey);
    }
    PrivateKeyDer::from_pem_slice(pem.as_bytes()).map_err(|_| BadTls::NoKey)
}

pub fn client(trust: Trust, identity: Option<Identity>) -> Result<ClientConfig, BadTls> {
    let builder =
        ClientConfig::builder_with_provider(provider()).with_safe_default_protocol_versions()?;
    let builder = match trust {
        Trust::Only(authorities) => builder.with_root_certificates(roots(authorities)?),
        Trust::System => builder.with_platform_verifier().map_err(|_| BadTls::NoSystemRoots)?,
    };
    Ok(match identity {
        Some(Identity { chain, key }) => builder.with_client_auth_cert(chain, key)?,
        None => builder.with_no_client_auth(),
    })
}

/// With `clients`, only holders of a certificate from one of those CAs get in.
pub fn server(identity: Identity, clients: Option<Certificates>) -> Result<ServerConfig, BadTls> {
    let builder =
        ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions()?;
    let verifier = match clients {
        Some(clients) => {
            WebPkiClientVerifier::builder_with_provider(roots(clients)?.into(), provider())
                .build()
                .map_err(|why| BadTls::Unusable(why.to_string()))?
        }
        None => WebPkiClientVerifier::no_client_auth(),
    };
    Ok(builder
        .with_client_cert_verifier(verifier)
        .with_single_cert(identity.chain, identity.key)?)
}

/// Random text that cannot be guessed, of letters and digits that are not mistaken for each other.
pub fn random_code(length: usize) -> Result<String, BadTls> {
    const ALPHABET: &[u8; 32] = b"ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
    let mut bytes = vec![0; length];
    provider().secure_random.fill(&mut bytes).map_err(rustls::Error::from)?;
    Ok(bytes
        .into_iter()
        .map(|byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()]))
        .collect())
}

fn roots(authorities: Certificates) -> Result<RootCertStore, BadTls> {
    let mut roots = RootCertStore::empty();
    authorities.into_iter().try_for_each(|authority| roots.add(authority))?;
    Ok(roots)
}

#[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far sooner")]
fn provider() -> Arc<CryptoProvider> {
    rustls::crypto::ring::default_provider().into()
}
