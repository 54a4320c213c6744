//! TLS configurations for clients and servers.

use std::sync::Arc;

use rustls::crypto::CryptoProvider;
use rustls::server::WebPkiClientVerifier;
use rustls::{ClientConfig, ServerConfig};

use super::certificate::Certificates;
use super::expiry::Watch;
use super::identity::Identity;
use super::verifier::{BadTrust, Trust, Verifier, roots};

pub fn client(trust: Trust, identity: Option<Identity>) -> Result<ClientConfig, BadTrust> {
    watching_client(trust, identity, Watch::default())
}

/// `watch` is told of each certificate that a server is believed by.
pub fn watching_client(
    trust: Trust,
    identity: Option<Identity>,
    watch: Watch,
) -> Result<ClientConfig, BadTrust> {
    let builder = ClientConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(Verifier::new(trust, provider(), watch)?));
    Ok(match identity {
        Some(identity) => builder.with_client_cert_resolver(identity.resolver()),
        None => builder.with_no_client_auth(),
    })
}

/// With `clients`, only holders of a certificate from one of those CAs get in.
pub fn server(identity: Identity, clients: Option<Certificates>) -> Result<ServerConfig, BadTrust> {
    let builder =
        ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions()?;
    let verifier = match clients {
        Some(clients) => {
            WebPkiClientVerifier::builder_with_provider(roots(clients)?, provider()).build()?
        }
        None => WebPkiClientVerifier::no_client_auth(),
    };
    Ok(builder.with_client_cert_verifier(verifier).with_cert_resolver(identity.resolver()))
}

/// Random text that cannot be guessed, of letters and digits that are not mistaken for each other.
pub fn random_code(length: usize) -> Result<String, rustls::Error> {
    const ALPHABET: &[u8; 32] = b"ABCDEFGHJKLMNPQRSTUVWXYZ23456789";
    let mut bytes = vec![0; length];
    provider().secure_random.fill(&mut bytes)?;
    Ok(bytes
        .into_iter()
        .map(|byte| char::from(ALPHABET[usize::from(byte) % ALPHABET.len()]))
        .collect())
}

#[allow(deprecated, reason = "ring has no post-quantum key exchange, but builds far sooner")]
fn provider() -> Arc<CryptoProvider> {
    rustls::crypto::ring::default_provider().into()
}
