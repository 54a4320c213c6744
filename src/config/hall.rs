//! `[hall]`: the NATS servers through which desks share their calls.

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use reqwest::Url;
use serde::Deserialize;
use toml::Spanned;

use super::certificates::CertificateReader;
use super::files_and_secrets::{BadSettings, SecretKeys, Source};
use super::values::Whole;
use crate::hall::{Credentials, Hall};
use crate::link::tls::{self, Expiries, Request, Trust};
use crate::link::tls_refusal;
use crate::text::Secret;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct HallSection {
    servers: Vec<Spanned<String>>,
    name: Option<Spanned<String>>,
    user: Option<String>,
    password: Option<Secret>,
    password_env: Option<Spanned<String>>,
    password_file: Option<Spanned<PathBuf>>,
    ca_file: Option<Spanned<PathBuf>>,
    cert_file: Option<Spanned<PathBuf>>,
    key_file: Option<Spanned<PathBuf>>,
    key_password: Option<Secret>,
    key_password_env: Option<Spanned<String>>,
    key_password_file: Option<Spanned<PathBuf>>,
    #[serde(default)]
    allow_plain: bool,
    standby: Option<bool>,
    replicas: Option<Whole<1, 5>>,
    retention_hours: Option<Whole<24, 8_760>>,
}

pub fn hall(
    section: &Spanned<HallSection>,
    source: &Source,
    expiries: &Expiries,
) -> Result<Hall, BadSettings> {
    let (span, section) = (section.span(), section.get_ref());
    let urls = section.servers.iter().map(|server| {
        let url = Url::parse(server.get_ref()).ok().filter(|url| matches!(url.scheme(), "nats" | "tls") && url.has_host() && url.username().is_empty() && url.password().is_none());
        url.ok_or_else(|| source.at(server.span(), "write a server as \"nats://HOST:4222\" or \"tls://HOST:4222\", and a login as user and password"))
    });
    let urls = urls.collect::<Result<Vec<Url>, _>>()?;
    let is_secure = section.ca_file.is_some()
        || section.cert_file.is_some()
        || urls.iter().any(|url| url.scheme() == "tls");
    if urls.is_empty() {
        return Err(source
            .at(span, "servers is empty; name at least one, such as \"nats://127.0.0.1:4222\""));
    }
    if !is_secure && !section.allow_plain && !urls.iter().all(is_loopback) {
        return Err(source.at(span, "beyond loopback, callers' numbers need TLS; add ca_file, or waive it with allow_plain = true"));
    }
    let is_plain_word = |name: &str| {
        (1..=32).contains(&name.len())
            && name.bytes().all(|b| b.is_ascii_lowercase() || b.is_ascii_digit() || b == b'-')
    };
    if let Some(name) = section.name.as_ref().filter(|name| !is_plain_word(name.get_ref())) {
        return Err(source.at(name.span(), "a hall's name is 1 to 32 of a-z, 0-9 and -"));
    }
    let password = source.secret(
        "password",
        SecretKeys(&section.password, &section.password_env, &section.password_file),
    )?;
    let credentials = match (&section.user, password) {
        (Some(user), Some(password)) => Credentials::User(user.clone(), password),
        (None, Some(token)) => Credentials::Token(token),
        (None, None) => Credentials::None,
        (Some(_), None) => {
            return Err(source
                .at(span, "user has no password; add password, password_env or password_file"));
        }
    };
    let tls = is_secure.then(|| {
        let reader = CertificateReader { source, expiries, owner: "hall" };
        let trust =
            reader.authorities("ca_file", &section.ca_file)?.map_or(Trust::System, Trust::Only);
        let password = SecretKeys(
            &section.key_password,
            &section.key_password_env,
            &section.key_password_file,
        );
        let identity = reader.identity(&section.cert_file, &section.key_file, password)?;
        tls::watching_client(
            trust,
            identity,
            expiries.watch_server("hall", "server", urls[0].as_str()),
        )
        .map_err(|why| source.at(span.clone(), why))
    });
    Ok(Hall {
        name: section.name.clone().map_or("pejl".into(), Spanned::into_inner),
        replicas: section
            .replicas
            .map_or(if urls.len() >= 3 { 3 } else { 1 }, |replicas| replicas.0 as usize),
        servers: urls.iter().map(Url::to_string).collect(),
        has_standby: section.standby.unwrap_or(true),
        credentials,
        tls: tls.transpose()?.map(Into::into),
        explain_tls: |error| {
            tls_refusal(error, Request::None)
                .map(|why| format!("{why}; see ca_file and cert_file in [hall]"))
        },
        retention: Duration::from_hours(section.retention_hours.map_or(48, |hours| hours.0.into())),
    })
}

fn is_loopback(url: &Url) -> bool {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    host == "localhost" || host.parse().is_ok_and(|address: IpAddr| address.is_loopback())
}
