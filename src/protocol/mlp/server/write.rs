//! Writes answers and reports. Pejl is only ever a simulated server, so each has the exercise mark.

use jiff::Timestamp;

use super::Refusal;
use super::shape::{element, shape};
use crate::position::{Fix, Labels, Occasion};
use crate::protocol::mlp::{Dialect, EXERCISE_MARK};
use crate::protocol::xml::escape;

/// What a server has found out about one phone.
#[derive(Debug, Clone)]
pub struct Found {
    pub msid: String,
    pub labels: Labels,
    pub outcome: Result<Fix, Refusal>,
}

#[derive(Debug, Clone, Copy)]
pub struct Writer<'a> {
    pub dialect: Dialect,
    /// The standard service, and not the emergency one.
    pub is_standard: bool,
    pub session: Option<&'a str>,
    pub now: Timestamp,
}

impl Writer<'_> {
    pub fn answer(self, found: &Found) -> String {
        let (service, position) =
            if self.is_standard { ("slia", "pos") } else { ("eme_lia", "eme_pos") };
        self.message(service, &self.position(position, "", found))
    }

    /// Takes on a request under a `req_id`, or turns it down. `service` is the answer's element.
    pub fn receipt(self, service: &str, outcome: Result<&str, Refusal>) -> String {
        self.message(service, &outcome.map_or_else(result, req_id))
    }

    pub fn report(self, occasion: Occasion, ticket: &str, found: &Found) -> String {
        let event = |trigger| {
            let position = self.position("eme_pos", "", found);
            self.message(
                "emerep",
                &format!("<eme_event eme_trigger=\"{trigger}\">{position}</eme_event>"),
            )
        };
        let asked_for = |service, name, attribute| {
            self.message(service, &(req_id(ticket) + &self.position(name, attribute, found)))
        };
        match occasion {
            Occasion::Origination => event("EME_ORG"),
            Occasion::Handover => event("EME_HO"),
            Occasion::Release => event("EME_REL"),
            Occasion::Interval => asked_for("tlrep", "trl_pos", r#" trl_trigger="PERIODIC""#),
            Occasion::Return => asked_for("tlrep", "trl_pos", r#" trl_trigger="MS_AVAIL""#),
            Occasion::Deferred if self.is_standard => asked_for("slirep", "pos", ""),
            Occasion::Deferred => asked_for("eme_lirep", "eme_pos", ""),
            Occasion::Unstated | Occasion::Handset => {
                self.message("slrep", &self.position("pos", "", found))
            }
        }
    }

    fn message(self, service: &str, content: &str) -> String {
        let minor = self.dialect.minor_version();
        let header = self
            .session
            .map(|id| {
                format!("\n  <hdr ver=\"3.{minor}.0\"><sessionid>{}</sessionid></hdr>", escape(id))
            })
            .unwrap_or_default();
        format!(
            r#"<?xml version="1.0" ?>
<!DOCTYPE svc_result SYSTEM "MLP_SVC_RESULT_3{minor}0.DTD">
<?{EXERCISE_MARK}?>
<svc_result ver="3.{minor}.0">{header}
  <{service} ver="3.{minor}.0">
    {content}
  </{service}>
</svc_result>
"#
        )
    }

    fn position(
        self,
        name: &str,
        attribute: &str,
        Found { msid, labels, outcome }: &Found,
    ) -> String {
        let time = |at: Timestamp| {
            format!("<time utc_off=\"+0000\">{}</time>", at.strftime("%Y%m%d%H%M%S"))
        };
        let (method, parent, lines) = match outcome {
            Ok(fix) => {
                let lines = [
                    Some(time(fix.time.unwrap_or(self.now))),
                    Some(format!(
                        "<shape>{}</shape>",
                        shape(&fix.shape, self.dialect.stop_angle())
                    )),
                    fix.altitude.map(|altitude| element("alt", altitude.metres)),
                    fix.altitude
                        .and_then(|altitude| altitude.uncertainty_m)
                        .map(|m| element("alt_acc", m)),
                    fix.speed_m_s.map(|speed| element("speed", speed)),
                    fix.heading_deg.map(|heading| element("direction", heading)),
                    fix.confidence.map(|percent| element("lev_conf", percent.into())),
                ];
                (fix.method.as_deref(), "pd", lines.into_iter().flatten().collect())
            }
            Err(refusal) => (None, "poserr", vec![result(*refusal), time(self.now)]),
        };
        let method =
            method.map(|name| format!(" pos_method=\"{}\"", escape(name))).unwrap_or_default();
        let identity = |kind, id: &str| format!("<msid type=\"{kind}\">{}</msid>", escape(id));
        let number = Some(msid)
            .filter(|msid| Some(*msid) != labels.imei.as_ref())
            .map(|msid| identity("MSISDN", msid));
        let identities: String = number
            .into_iter()
            .chain(labels.imei.iter().map(|imei| identity("IMEI", imei)))
            .collect();
        let keys = [("esrd", &labels.esrd), ("esrk", &labels.esrk)]
            .into_iter()
            .filter(|_| name == "eme_pos");
        let keys: String = keys
            .filter_map(|(key, digits)| {
                Some(format!("<{key}>{}</{key}>", escape(digits.as_ref()?)))
            })
            .collect();
        let lines = lines.join("\n        ");
        format!(
            "<{name}{attribute}{method}>\n      {identities}\n      <{parent}>\n        {lines}\n      </{parent}>{keys}\n    </{name}>"
        )
    }
}

fn result((code, slogan): Refusal) -> String {
    format!("<result resid=\"{code}\">{slogan}</result>")
}

fn req_id(ticket: &str) -> String {
    format!("<req_id>{}</req_id>", escape(ticket))
}
