//! Writes requests: `eme_lir`, `slir`, `tlrr` and `tlrsr`. Children come in the DTD's order.

use jiff::Timestamp;

use super::hide::in_url;
use super::{Dialect, Profile};
use crate::call::{Gt, Service};
use crate::position::{RequestKind, Watch};
use crate::protocol::xml::escape;
use crate::text::{HIDDEN, Secret};

#[derive(Debug, Clone)]
pub struct Login {
    pub id: String,
    pub password: Secret,
}

/// Where a server is to push what it was asked for, and the password that it needs there.
#[derive(Debug, Clone)]
pub struct PushAddress {
    /// With a user name in it, the password is sent there too, for a server that reads nothing else.
    pub url: String,
    pub password: Secret,
}

#[derive(Debug, Clone, Copy)]
pub struct Phone<'a> {
    /// The A-number, the stand-in for a missing one, or the IMEI.
    pub msid: &'a str,
    pub is_imei: bool,
    pub gt: Option<&'a Gt>,
}

#[derive(Debug, Clone, Copy)]
pub enum Operation<'a> {
    Locate(Phone<'a>, RequestKind),
    /// With when the server is to stop by itself.
    Watch(Phone<'a>, Watch, Timestamp),
    /// With the `req_id` of the watch.
    Stop(&'a str),
}

#[derive(Debug, Clone, Copy)]
pub struct Request<'a> {
    pub dialect: Dialect,
    pub services: &'a [Service],
    pub login: &'a Login,
    /// Sent in place of the login.
    pub session: Option<&'a Secret>,
    pub push: Option<&'a PushAddress>,
    pub operation: Operation<'a>,
}

/// How a secret is written.
type Reveal = fn(&Secret) -> &str;

impl Request<'_> {
    pub fn for_the_wire(self) -> String {
        self.write(Secret::reveal)
    }

    pub fn for_the_record(self) -> String {
        self.write(|_| HIDDEN)
    }

    fn write(self, reveal: Reveal) -> String {
        let minor = self.dialect.minor_version();
        let (name, attributes, body) = self.body(reveal);
        let (header, body) = (self.header(reveal).join("\n    "), body.join("\n    "));
        // MLP 3.1 left the version of all that it did not change at 3.0.0.
        let of = |part: &str| if minor == 1 && part != "eme_lir" { 0 } else { minor };
        let (of_header, of_body) = (of("hdr"), of(name));
        format!(
            r#"<?xml version="1.0" ?>
<!DOCTYPE svc_init SYSTEM "MLP_SVC_INIT_3{minor}0.DTD">
<svc_init ver="3.{minor}.0">
  <hdr ver="3.{of_header}.0">
    {header}
  </hdr>
  <{name} ver="3.{of_body}.0"{attributes}>
    {body}
  </{name}>
</svc_init>
"#
        )
    }

    fn header(self, reveal: Reveal) -> Vec<String> {
        if let Some(session) = self.session {
            return vec![element("sessionid", reveal(session))];
        }
        let mode = (self.dialect.profile != Profile::Ss636394)
            .then(|| r#"<requestmode type="PASSIVE"/>"#.to_owned());
        let client = [element("id", &self.login.id), element("pwd", reveal(&self.login.password))];
        let client = client.into_iter().chain(mode).map(|line| format!("  {line}"));
        ["<client>".into()].into_iter().chain(client).chain(["</client>".into()]).collect()
    }

    /// The service's element, its attributes and its lines.
    fn body(self, reveal: Reveal) -> (&'static str, &'static str, Vec<String>) {
        let push = self.push.map(|PushAddress { url, password }| {
            format!(
                "<pushaddr>{}{}{}</pushaddr>",
                element("url", &with_password(url, reveal(password))),
                element("id", &self.login.id),
                element("pwd", reveal(password))
            )
        });
        match self.operation {
            Operation::Locate(phone, request_kind) => {
                let is_standard = self.services.contains(&Service::Standard);
                let push = push.filter(|_| self.services.contains(&Service::Deferred));
                let attributes = if push.is_some() { r#" res_type="ASYNC""# } else { "" };
                let priority = is_standard.then(|| r#"<prio type="HIGH"/>"#.to_owned());
                let rest = [element_for(request_kind).map(String::from), priority, push]
                    .into_iter()
                    .flatten();
                let lines = self.phone(phone).into_iter().chain(rest).collect();
                (if is_standard { "slir" } else { "eme_lir" }, attributes, lines)
            }
            Operation::Watch(phone, watch, until) => {
                let stop = format!(
                    r#"<stop_time utc_off="+0000">{}</stop_time>"#,
                    until.strftime("%Y%m%d%H%M%S")
                );
                let when = match watch {
                    Watch::Movement { seconds: s } => {
                        let interval = format!(
                            "{:02}{:02}{:02}{:02}",
                            s / 86_400,
                            s / 3_600 % 24,
                            s / 60 % 60,
                            s % 60
                        );
                        [element("interval", &interval), stop]
                    }
                    Watch::Return => {
                        [stop, r#"<tlrr_event><ms_action type="MS_AVAIL"/></tlrr_event>"#.into()]
                    }
                };
                ("tlrr", "", [msids(phone)].into_iter().chain(when).chain(push).collect())
            }
            Operation::Stop(ticket) => ("tlrsr", "", vec![element("req_id", ticket)]),
        }
    }

    /// The DTD has a bare msid only beside gsm_net_param, so a call with no GT takes msids.
    fn phone(self, phone: Phone) -> Vec<String> {
        let Some(gt) = phone.gt.filter(|_| self.dialect.profile == Profile::Ss636394) else {
            return vec![msids(phone)];
        };
        vec![
            format!(
                "<msid{}>{}</msid>",
                if phone.is_imei { r#" type="IMEI""# } else { "" },
                escape(phone.msid)
            ),
            "<gsm_net_param>".into(),
            format!("  <neid><vmscid><vmscno>{gt}</vmscno></vmscid></neid>"),
            "</gsm_net_param>".into(),
        ]
    }
}

fn with_password(url: &str, password: &str) -> String {
    match url.split_once('@') {
        Some((user, host)) if user.matches('/').count() == 2 => {
            format!("{user}:{}@{host}", in_url(password))
        }
        _ => url.into(),
    }
}

fn element_for(request_kind: RequestKind) -> Option<&'static str> {
    match request_kind {
        RequestKind::Current => None,
        RequestKind::Quick => Some(r#"<eqop><resp_req type="LOW_DELAY"/></eqop>"#),
        RequestKind::Precise => {
            Some(r#"<eqop><resp_req type="DELAY_TOL"/><hor_acc>50</hor_acc></eqop>"#)
        }
        RequestKind::LastKnown => Some(r#"<loc_type type="LAST"/>"#),
        RequestKind::Initial => Some(r#"<loc_type type="INITIAL"/>"#),
    }
}

fn msids(phone: Phone) -> String {
    let kind = if phone.is_imei { "IMEI" } else { "MSISDN" };
    format!(r#"<msids><msid type="{kind}">{}</msid></msids>"#, escape(phone.msid))
}

fn element(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", escape(text))
}
