//! From a `[[network]]` to the way to its servers, with the secrets and certificates that takes.

use std::time::Duration;

use toml::Spanned;

use super::certificates::CertificateReader;
use super::files_and_secrets::{BadSettings, SecretKeys, Source};
use super::network::NetworkSection;
use super::values::ServerUrl;
use crate::call::Service;
use crate::link::tls::{self, Expiries, Trust, Watch};
use crate::link::{BasicLogin, Endpoint, Proxy, Server};
use crate::protocol::mlp::{Login, PushAddress};

pub fn endpoint(
    section: &Spanned<NetworkSection>,
    timeout: Duration,
    source: &Source,
    expiries: &Expiries,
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
    let (main, standby) = section.servers(&CertificateReader { source, expiries, owner: &name })?;
    Ok(Endpoint {
        name,
        main,
        standby,
        http_login: section.http_login(source)?,
        proxy: section.proxy(source)?,
        dialect: section.dialect(),
        services: section.network().services,
        push: section.push(source)?,
        login: Login { id: section.id.clone(), password },
        timeout,
    })
}

impl NetworkSection {
    fn push(&self, source: &Source) -> Result<Option<PushAddress>, BadSettings> {
        let push =
            self.push_url.as_ref().zip(self.push_password(source)?).map(|(url, password)| {
                PushAddress { url: url.get_ref().url.to_string(), password }
            });
        let Some(services) = &self.services else { return Ok(push) };
        let offered = self.network().services;
        let has = |service| offered.contains(&service);
        let mistake = if push.is_none() && offered.iter().any(|service| service.needs_push()) {
            "the network must be able to reach POST /mlp for this; add push_url and push_password"
        } else if has(Service::Deferred)
            && !has(Service::Standard)
            && self.dialect().minor_version() < 4
        {
            "an emergency request can be deferred only from MLP 3.4 on; set version = \"3.4\", or add \"standard\""
        } else {
            return Ok(push);
        };
        Err(source.at(services.span(), mistake))
    }

    fn http_login(&self, source: &Source) -> Result<Option<BasicLogin>, BadSettings> {
        let password =
            SecretKeys(&self.http_password, &self.http_password_env, &self.http_password_file);
        self.basic_login("http", &self.http_user, password, source)
    }

    fn proxy(&self, source: &Source) -> Result<Option<Proxy>, BadSettings> {
        let password =
            SecretKeys(&self.proxy_password, &self.proxy_password_env, &self.proxy_password_file);
        let login = self.basic_login("proxy", &self.proxy_user, password, source)?;
        match (&self.proxy, &self.proxy_user) {
            (None, Some(user)) => Err(source.at(user.span(), "this login has no proxy; add proxy")),
            (url, _) => Ok(url.clone().map(|url| Proxy { url: url.0, login })),
        }
    }

    /// From the keys `KIND_user` and `KIND_password`.
    fn basic_login(
        &self,
        kind: &str,
        user: &Option<Spanned<String>>,
        password: SecretKeys,
        source: &Source,
    ) -> Result<Option<BasicLogin>, BadSettings> {
        let key = format!("{kind}_password");
        match (user, source.secret(&key, password)?) {
            (None, None) => Ok(None),
            (None, Some(_)) => {
                Err(source.at(self.name.span(), format!("{key} has no user; add {kind}_user")))
            }
            (Some(user), None) => Err(source.at(
                user.span(),
                format!("{kind}_user has no password; add {key}, {key}_env or {key}_file"),
            )),
            (Some(user), _) if user.get_ref().contains(':') => Err(source.at(
                user.span(),
                format!("a user name cannot hold a colon; put the password in {key}"),
            )),
            (Some(user), Some(password)) => {
                Ok(Some(BasicLogin { user: user.get_ref().clone(), password }))
            }
        }
    }

    /// The main server and the standby, which has the main one's pin unless it has its own.
    fn servers(&self, reader: &CertificateReader) -> Result<(Server, Option<Server>), BadSettings> {
        self.check_pins(reader.source)?;
        let password =
            SecretKeys(&self.key_password, &self.key_password_env, &self.key_password_file);
        let identity = reader.identity(&self.cert_file, &self.key_file, password)?;
        let trust = match reader.authorities("ca_file", &self.ca_file)? {
            Some(authorities) => Trust::Only(authorities),
            None if self.uses("https") => Trust::System,
            None => Trust::Only(Vec::new()),
        };
        let main = reader.pin("pinned_cert_file", &self.pinned_cert_file)?.unwrap_or(trust);
        let standby = reader.pin("standby_pinned_cert_file", &self.standby_pinned_cert_file)?;
        let standby = standby.unwrap_or(main.clone());
        let server = |url: &ServerUrl, trust, which| {
            let watch = match trust {
                Trust::Pinned(_) => Watch::default(),
                _ => reader.expiries.watch_server(reader.owner, which, url.0.as_str()),
            };
            let tls = tls::watching_client(trust, identity.clone(), watch);
            let blamed = self.ca_file.as_ref().map_or(self.name.span(), Spanned::span);
            Ok(Server {
                url: url.0.clone(),
                tls: tls.map_err(|why| reader.source.at(blamed, why))?.into(),
            })
        };
        let standby = self.standby_url.as_ref().map(|url| server(url, standby, "standby server"));
        Ok((server(&self.url, main, "server")?, standby.transpose()?))
    }

    /// A pin that checks nothing must not seem to.
    fn check_pins(&self, source: &Source) -> Result<(), BadSettings> {
        let is_secure = |url: Option<&ServerUrl>| url.is_some_and(|it| it.0.scheme() == "https");
        let (main, standby) =
            (self.pinned_cert_file.as_ref(), self.standby_pinned_cert_file.as_ref());
        let mistakes = [
            (
                main,
                self.ca_file.is_some(),
                "a pin trusts one certificate, and ca_file all of a CA's; keep only one of the two",
            ),
            (main, !is_secure(Some(&self.url)), "a pin needs TLS; write https:// in url"),
            (
                standby,
                !is_secure(self.standby_url.as_ref()),
                "this pin needs a standby_url with https://",
            ),
            (
                main.or(standby),
                is_secure(self.proxy.as_ref()),
                "an https:// proxy would have to show the pinned certificate too; reach the proxy over http://, which still encrypts the way to the server",
            ),
        ];
        let mistake = mistakes
            .into_iter()
            .find_map(|(pin, applies, why)| Some((pin.filter(|_| applies)?, why)));
        mistake.map_or(Ok(()), |(pin, why)| Err(source.at(pin.span(), why)))
    }
}
