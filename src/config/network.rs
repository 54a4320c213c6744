//! `[[network]]`: one mobile network and its location server.

use std::collections::HashMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::Spanned;

use super::files_and_secrets::{BadSettings, SecretKeys, Source};
use super::values::{MinorVersion, Name, PushUrl, ServerUrl};
use crate::call::{Gt, Network, Plmn, Service};
use crate::protocol::mlp::{Dialect, Profile, StopAngle};
use crate::text::Secret;
use crate::text::any_case::{self, AnyCase};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetworkSection {
    pub(super) name: Spanned<Name>,
    gt_prefixes: Option<Vec<Spanned<Gt>>>,
    #[serde(default)]
    plmn: Vec<Plmn>,
    pub(super) url: ServerUrl,
    pub(super) standby_url: Option<ServerUrl>,
    pub(super) http_user: Option<Spanned<String>>,
    pub(super) http_password: Option<Secret>,
    pub(super) http_password_env: Option<Spanned<String>>,
    pub(super) http_password_file: Option<Spanned<PathBuf>>,
    pub(super) proxy: Option<ServerUrl>,
    pub(super) proxy_user: Option<Spanned<String>>,
    pub(super) proxy_password: Option<Secret>,
    pub(super) proxy_password_env: Option<Spanned<String>>,
    pub(super) proxy_password_file: Option<Spanned<PathBuf>>,
    #[serde(default, deserialize_with = "any_case::one")]
    profile: Profile,
    version: Option<MinorVersion>,
    pub(super) id: String,
    pub(super) password: Option<Secret>,
    pub(super) password_env: Option<Spanned<String>>,
    pub(super) password_file: Option<Spanned<PathBuf>>,
    pub(super) ca_file: Option<Spanned<PathBuf>>,
    pub(super) pinned_cert_file: Option<Spanned<PathBuf>>,
    pub(super) standby_pinned_cert_file: Option<Spanned<PathBuf>>,
    pub(super) cert_file: Option<Spanned<PathBuf>>,
    pub(super) key_file: Option<Spanned<PathBuf>>,
    pub(super) key_password: Option<Secret>,
    pub(super) key_password_env: Option<Spanned<String>>,
    pub(super) key_password_file: Option<Spanned<PathBuf>>,
    no_number_msid: Option<Name>,
    #[serde(default, deserialize_with = "any_case::optional")]
    stop_angle: Option<StopAngle>,
    #[serde(default)]
    cell_based: bool,
    pub(super) services: Option<Spanned<Vec<AnyCase<Service>>>>,
    pub(super) push_url: Option<Spanned<PushUrl>>,
    push_password: Option<Secret>,
    push_password_env: Option<Spanned<String>>,
    push_password_file: Option<Spanned<PathBuf>>,
}

impl NetworkSection {
    pub fn network(&self) -> Network {
        Network {
            name: self.name.get_ref().0.clone(),
            gt_prefixes: self
                .gt_prefixes
                .iter()
                .flatten()
                .map(|prefix| prefix.get_ref().clone())
                .collect(),
            plmn: self.plmn.clone(),
            stand_in: self.no_number_msid.clone().map(|stand_in| stand_in.0),
            cell_based: self.cell_based,
            is_sent_no_gt: self.profile != Profile::Ss636394,
            unencrypted: self.uses("http"),
            services: self.services.iter().flat_map(Spanned::get_ref).map(|it| it.0).collect(),
        }
    }

    pub fn push_password(&self, source: &Source) -> Result<Option<Secret>, BadSettings> {
        let keys =
            SecretKeys(&self.push_password, &self.push_password_env, &self.push_password_file);
        let in_url = self
            .push_url
            .as_ref()
            .and_then(|url| Some((url.span(), url.get_ref().password.clone()?)));
        match (source.secret("push_password", keys)?, in_url) {
            (Some(own), Some((span, other))) if !own.matches(other.reveal().as_bytes()) => {
                Err(source.at(span, "the password here differs from push_password; keep only one"))
            }
            (own, in_url) => Ok(own.or(in_url.map(|(_, password)| password))),
        }
    }

    pub(super) fn dialect(&self) -> Dialect {
        Dialect {
            profile: self.profile,
            stop_angle: self.stop_angle,
            minor_version: self.version.map(|version| version.0),
        }
    }

    pub(super) fn uses(&self, scheme: &str) -> bool {
        self.standby_url.iter().chain([&self.url]).any(|url| url.0.scheme() == scheme)
    }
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
        if section.gt_prefixes.is_none() && section.plmn.is_empty() {
            let why = format!("no call can name {name}; add gt_prefixes, plmn or both");
            return Err(source.at(section.name.span(), why));
        }
        for prefix in section.gt_prefixes.iter().flatten() {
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
