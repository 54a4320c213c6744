//! `[listen]`: where calls come in, and who is let in.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use rustls::ServerConfig;
use serde::Deserialize;
use toml::Spanned;

use super::certificates::CertificateReader;
use super::files_and_secrets::{BadSettings, SecretKeys, Source};
use super::values::{ListenAddress, Senders};
use crate::link::HepListener;
use crate::link::http::{Holder, Tokens};
use crate::link::tls::{self, Expiries};
use crate::text::Secret;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ListenSection {
    http: Option<Spanned<ListenAddress>>,
    token: Option<Secret>,
    token_env: Option<Spanned<String>>,
    token_file: Option<Spanned<PathBuf>>,
    feed_token: Option<Secret>,
    feed_token_env: Option<Spanned<String>>,
    feed_token_file: Option<Spanned<PathBuf>>,
    read_token: Option<Secret>,
    read_token_env: Option<Spanned<String>>,
    read_token_file: Option<Spanned<PathBuf>>,
    aml_token: Option<Secret>,
    aml_token_env: Option<Spanned<String>>,
    aml_token_file: Option<Spanned<PathBuf>>,
    client_ca_file: Option<Spanned<PathBuf>>,
    cert_file: Option<Spanned<PathBuf>>,
    key_file: Option<Spanned<PathBuf>>,
    key_password: Option<Secret>,
    key_password_env: Option<Spanned<String>>,
    key_password_file: Option<Spanned<PathBuf>>,
    allow_plain_http: bool,
    hep: Option<Spanned<ListenAddress>>,
    hep_key: Option<Secret>,
    hep_key_env: Option<Spanned<String>>,
    hep_key_file: Option<Spanned<PathBuf>>,
    hep_senders: Vec<Senders>,
}

pub struct Listener {
    pub address: SocketAddr,
    pub tokens: Tokens,
    pub tls: Option<Arc<ServerConfig>>,
}

impl ListenSection {
    pub fn hep(&self, source: &Source) -> Result<Option<HepListener>, BadSettings> {
        let Some(hep) = &self.hep else { return Ok(None) };
        let key = source
            .secret("hep_key", SecretKeys(&self.hep_key, &self.hep_key_env, &self.hep_key_file))?;
        let (address, senders) =
            (hep.get_ref().0, self.hep_senders.iter().map(|it| it.0).collect::<Vec<_>>());
        if !address.ip().is_loopback() && key.is_none() && senders.is_empty() {
            return Err(source.at(
                hep.span(),
                "beyond loopback, anyone could have a phone positioned; add hep_key or hep_senders",
            ));
        }
        Ok(Some(HepListener { address, key, senders }))
    }

    /// `networks` are the passwords with which they push.
    pub fn listener(
        &self,
        networks: Vec<(Holder, Secret)>,
        source: &Source,
        expiries: &Expiries,
    ) -> Result<Option<Listener>, BadSettings> {
        let Some(http) = &self.http else { return Ok(None) };
        let address = http.get_ref().0;
        let refuse = |why| Err(source.at(http.span(), why));

        let own = [
            (
                Holder::Everything,
                "token",
                SecretKeys(&self.token, &self.token_env, &self.token_file),
            ),
            (
                Holder::Feed,
                "feed_token",
                SecretKeys(&self.feed_token, &self.feed_token_env, &self.feed_token_file),
            ),
            (
                Holder::Reader,
                "read_token",
                SecretKeys(&self.read_token, &self.read_token_env, &self.read_token_file),
            ),
            (
                Holder::AmlGateway,
                "aml_token",
                SecretKeys(&self.aml_token, &self.aml_token_env, &self.aml_token_file),
            ),
        ];
        let mut tokens = networks;
        for (holder, key, keys) in own {
            match source.secret(key, keys)? {
                Some(secret) => tokens.push((holder, secret)),
                None if holder == Holder::Everything => {
                    return refuse("http needs a token; add token, token_env or token_file");
                }
                None => {}
            }
        }
        let mut given: Vec<&str> = tokens.iter().map(|(_, secret)| secret.reveal()).collect();
        given.sort_unstable();
        if given.windows(2).any(|pair| pair[0] == pair[1]) {
            return refuse("two tokens are the same, so one opens more than it should; change it");
        }

        let reader = CertificateReader { source, expiries, owner: "listener" };
        let password =
            SecretKeys(&self.key_password, &self.key_password_env, &self.key_password_file);
        let identity = reader.identity(&self.cert_file, &self.key_file, password)?;
        let clients = reader.authorities("client_ca_file", &self.client_ca_file)?;
        let blamed = self.client_ca_file.as_ref().map(Spanned::span).unwrap_or_default();
        if clients.is_some() && identity.is_none() {
            return refuse("client certificates need TLS; add cert_file and key_file");
        }
        let tls = identity.map(|identity| tls::server(identity, clients)).transpose();
        let tls = tls.map_err(|why| source.at(blamed, why))?.map(Arc::new);
        if tls.is_none() && !address.ip().is_loopback() && !self.allow_plain_http {
            return refuse(
                "beyond loopback, callers' numbers need TLS; add cert_file and key_file, \
                 or waive it with allow_plain_http = true",
            );
        }
        Ok(Some(Listener { address, tokens: Tokens(tokens), tls }))
    }
}
