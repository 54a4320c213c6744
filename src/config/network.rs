//! `[[network]]`: one mobile network and its location server.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use toml::Spanned;

use super::source::{BadSettings, SecretKeys, Source};
use super::values::{MinorVersion, Name, ServerUrl};
use crate::call::{Gt, Network};
use crate::link::Endpoint;
use crate::link::tls::{self, Trust};
use crate::protocol::mlp::{Dialect, Login, Profile, StopAngle};
use crate::text::Secret;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetworkSection {
    name: Spanned<Name>,
    gt_prefixes: Vec<Spanned<Gt>>,
    url: ServerUrl,
    standby_url: Option<ServerUrl>,
    proxy: Option<ServerUrl>,
    #[serde(default)]
    profile: Profile,
    version: Option<MinorVersion>,
    id: String,
    password: Option<Secret>,
    password_env: Option<Spanned<String>>,
    password_file: Option<Spanned<PathBuf>>,
    ca_file: Option<Spanned<PathBuf>>,
    cert_file: Option<Spanned<PathBuf>>,
    key_file: Option<Spanned<PathBuf>>,
    no_number_msid: Option<Name>,
    stop_angle: Option<StopAngle>,
    #[serde(default)]
    cell_based: bool,
}

impl NetworkSection {
    pub fn network(&self) -> Network {
        Network {
            name: self.name.get_ref().0.clone(),
            gt_prefixes: self.gt_prefixes.iter().map(|prefix| prefix.get_ref().clone()).collect(),
            stand_in: self.no_number_msid.clone().map(|stand_in| stand_in.0),
            cell_based: self.cell_based,
            unencrypted: self.uses("http"),
        }
    }

    fn uses(&self, scheme: &str) -> bool {
        self.standby_url.iter().chain([&self.url]).any(|url| url.0.scheme() == scheme)
    }
}

pub fn endpoint(
    section: &Spanned<NetworkSection>,
    timeout: Duration,
    source: &Source,
) -> Result<Endpoint, BadSettings> {
    let (span, section) = (section.span(), section.get_ref());
    let name = section.name.get_ref().0.clone();
    let keys = SecretKeys(&section.password, &section.password_env, &section.password_file);
    let Some(password) = source.secret("password", keys)? else {
        return Err(source.at(
            span,
            format!("{name} has no password; add password, password_env or password_file"),
        ));
    };
    let trust = match &section.ca_file {
        Some(path) => Trust::Only(source.file(path, tls::certificates)?),
        None if section.uses("https") => Trust::System,
        None => Trust::Only(Vec::new()),
    };
    let tls = tls::client(trust, source.identity(&section.cert_file, &section.key_file)?);
    let tls = tls.map_err(|why| {
        let blamed = section.cert_file.as_ref().or(section.ca_file.as_ref());
        source.at(blamed.map_or(span, Spanned::span), why)
    })?;
    Ok(Endpoint {
        name,
        url: section.url.0.clone(),
        standby: section.standby_url.clone().map(|url| url.0),
        proxy: section.proxy.clone().map(|url| url.0),
        dialect: Dialect {
            profile: section.profile,
            stop_angle: section.stop_angle,
            minor_version: section.version.map(|version| version.0),
        },
        login: Login { id: section.id.clone(), password },
        tls: tls.into(),
        timeout,
    })
}

/// A name or a prefix that two networks share would send calls to either.
pub fn check_together(
    sections: &[Spanned<NetworkSection>],
    source: &Source,
) -> Result<(), BadSettings> {
    let (mut names, mut owners) = (Vec::new(), HashMap::new());
    for section in sections.iter().map(Spanned::get_ref) {
        let name = &section.name.get_ref().0;
        if names.contains(&name.to_lowercase()) {
            return Err(source
                .at(section.name.span(), format!("two networks are named {name}; rename one")));
        }
        names.push(name.to_lowercase());
        for prefix in &section.gt_prefixes {
            let digits = prefix.get_ref().digits();
            if let Some(owner) = owners.insert(digits, name).filter(|owner| *owner != name) {
                let why =
                    format!("the prefix {digits} is {owner}'s too; remove it from one of them");
                return Err(source.at(prefix.span(), why));
            }
        }
    }
    Ok(())
}
