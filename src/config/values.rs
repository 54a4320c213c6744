//! Values that check themselves as they are read, so that a mistake is named with its line.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use ipnet::IpNet;
use jiff::SignedDuration;
use percent_encoding::percent_decode_str;
use reqwest::Url;
use serde::Deserialize;

use crate::position::{Format, LatLon, parse};
use crate::text::any_case::AnyCase;
use crate::text::{self, Secret};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "i64")]
pub struct Seconds<const LEAST: u32, const MOST: u32>(pub u32);

impl<const LEAST: u32, const MOST: u32> TryFrom<i64> for Seconds<LEAST, MOST> {
    type Error = String;

    fn try_from(seconds: i64) -> Result<Self, String> {
        Whole::<LEAST, MOST>::try_from(seconds)
            .map(|whole| Self(whole.0))
            .map_err(|why| why + " seconds")
    }
}

impl<const LEAST: u32, const MOST: u32> From<Seconds<LEAST, MOST>> for SignedDuration {
    fn from(seconds: Seconds<LEAST, MOST>) -> Self {
        Self::from_secs(seconds.0.into())
    }
}

impl<const MOST: u32> Seconds<0, MOST> {
    pub fn unless_zero(self) -> Option<Duration> {
        (self.0 > 0).then(|| Duration::from_secs(self.0.into()))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "i64")]
pub struct Whole<const LEAST: u32, const MOST: u32>(pub u32);

impl<const LEAST: u32, const MOST: u32> TryFrom<i64> for Whole<LEAST, MOST> {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        let fitting = u32::try_from(number).ok().filter(|n| (LEAST..=MOST).contains(n));
        fitting.map(Self).ok_or(format!("{number} is out of range; give {LEAST} to {MOST}"))
    }
}

/// An address, or a range of them.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Senders(pub IpNet);

impl TryFrom<String> for Senders {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let range = text.parse().or(text.parse::<IpAddr>().map(IpNet::from));
        range
            .map(Self)
            .or(Err("give an IP address or a range, such as \"192.0.2.7\" or \"192.0.2.0/24\""))
    }
}

/// A desk's or a network's name, which has to fit on the status line.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Name(pub String);

impl TryFrom<String> for Name {
    type Error = &'static str;

    fn try_from(name: String) -> Result<Self, Self::Error> {
        let name = text::clean(name.trim());
        let fits = (1..=32).contains(&name.chars().count());
        fits.then_some(Self(name)).ok_or("this name is empty or too long; give 1 to 32 characters")
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "Vec<AnyCase<Format>>")]
pub struct Formats(pub Vec<Format>);

impl TryFrom<Vec<AnyCase<Format>>> for Formats {
    type Error = &'static str;

    fn try_from(formats: Vec<AnyCase<Format>>) -> Result<Self, Self::Error> {
        let fits = (1..=2).contains(&formats.len());
        fits.then(|| Self(formats.iter().map(|it| it.0).collect()))
            .ok_or(r#"give one or two formats, such as ["minutes", "mgrs"]"#)
    }
}

#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "String")]
pub struct ServerUrl(pub Url);

impl TryFrom<String> for ServerUrl {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let url = web_address(&text)?;
        if !url.username().is_empty() || url.password().is_some() {
            return Err(
                "an address is shown on screen, so it may hold no login; use http_user and http_password, or proxy_user and proxy_password",
            );
        }
        Ok(Self(url))
    }
}

/// Where a network is told to push. A password in it is taken out, and kept as a secret.
#[derive(Debug, Clone, Deserialize)]
#[serde(try_from = "String")]
pub struct PushUrl {
    pub url: Url,
    pub password: Option<Secret>,
}

impl TryFrom<String> for PushUrl {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let mut url = web_address(&text)?;
        let password =
            url.password().map(|it| Secret::new(percent_decode_str(it).decode_utf8_lossy()));
        if password.is_some() && url.username().is_empty() {
            return Err(
                "a login needs a user name; write it as \"https://USER:PASSWORD@HOST:PORT/mlp\"",
            );
        }
        url.set_password(None).ok();
        Ok(Self { url, password })
    }
}

fn web_address(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    url.ok_or("this is no server address; write it as \"https://HOST:PORT/PATH\", or a proxy as \"http://HOST:PORT\"")
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct ListenAddress(pub SocketAddr);

impl TryFrom<String> for ListenAddress {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let address = text.replace("localhost", &Ipv4Addr::LOCALHOST.to_string()).parse();
        address.map(Self).or(Err("give an IP address and a port, such as \"127.0.0.1:9112\""))
    }
}

/// The 4 of MLP 3.4.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct MinorVersion(pub u8);

impl TryFrom<String> for MinorVersion {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        match text.as_bytes() {
            [b'3', b'.', minor @ b'0'..=b'5'] | [b'3', b'.', minor @ b'0'..=b'5', b'.', b'0'] => {
                Ok(Self(minor - b'0'))
            }
            _ => Err("this is no MLP version that Pejl speaks; give \"3.0\" to \"3.5\""),
        }
    }
}

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Centre(pub LatLon);

impl TryFrom<String> for Centre {
    type Error = parse::Unreadable;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let readings = parse::read(&text)?;
        readings.first().map(|reading| Self(reading.at)).ok_or(parse::Unreadable::NoCoordinate)
    }
}
