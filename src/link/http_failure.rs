//! Says why a web server or a proxy has answered with an error page, and what mends that.

use reqwest::StatusCode;

use super::endpoint::Endpoint;
use super::tls::Refusal;
use crate::position::{Cause, Failure};
use crate::text;

impl Endpoint {
    /// `page` has had its secrets hidden, and `challenge` is its `WWW-Authenticate`.
    pub(super) fn http_failure(&self, status: StatusCode, challenge: &str, page: &str) -> Failure {
        let words = text::excerpt(words_of(page), 200);
        let is_basic = challenge.is_empty() || challenge.to_ascii_lowercase().contains("basic");
        let has_proxy_login = self.proxy.as_ref().is_some_and(|proxy| proxy.login.is_some());
        let remedy = match status.as_u16() {
            // nginx ends the handshake whatever it thinks of our certificate, and then says this.
            400 | 496 if words.contains("No required SSL certificate") => {
                return Refusal::OursMissing.into();
            }
            400 | 495 if words.contains("SSL certificate error") => {
                return Refusal::OursRefused.into();
            }
            400 | 497 if words.contains("sent to HTTPS port") => Some("write https:// in url"),
            401 if has_proxy_login && self.main.url.scheme() == "http" => {
                Some("check the logins of both the proxy and the server")
            }
            401 if !is_basic => Some("it wants another kind of login than Basic"),
            401 if self.http_login.is_some() => Some("check http_user and http_password"),
            401 => Some("add http_user and http_password"),
            407 if has_proxy_login => Some("check proxy_user and proxy_password"),
            407 => Some("add proxy_user and proxy_password"),
            _ => None,
        };
        let parts = Some(words.as_str()).filter(|it| !it.is_empty()).into_iter().chain(remedy);
        Failure::saying(Cause::Http(status.as_u16()), Vec::from_iter(parts).join("; "))
    }
}

/// Plain text, or the title of a web page.
fn words_of(page: &str) -> &str {
    if !page.contains('<') {
        return page;
    }
    let title = page.split_once("<title>").or(page.split_once("<TITLE>"));
    title.and_then(|(_, rest)| rest.split('<').next()).unwrap_or_default()
}
