//! Reads a request, as strictly as a real server would.

use jiff::Timestamp;

use super::Refusal;
use crate::position::{RequestKind, Watch};
use crate::protocol::mlp::{PushAddress, details};
use crate::protocol::xml::{self, Element};
use crate::text::Secret;

const SYNTAX: Refusal = (106, "SYNTAX ERROR");
const FORMAT: Refusal = (105, "FORMAT ERROR");

#[derive(Debug)]
pub struct Question {
    pub id: String,
    pub password: String,
    pub session: Option<String>,
    pub task: Task,
    /// Empty in a request to stop.
    pub msid: String,
    pub gt: Option<String>,
    /// Where the answer or the reports are to go.
    pub push: Option<PushAddress>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Task {
    Locate { is_standard: bool, request_kind: RequestKind },
    Watch { watch: Watch, until: Option<Timestamp> },
    Stop(String),
}

pub fn read_request(bytes: &[u8]) -> Result<Question, Refusal> {
    let is_sound = |document: &xml::Document| {
        document.root.whole && document.unclosed.is_empty() && document.root.is("svc_init")
    };
    let root = xml::parse(bytes).ok().filter(is_sound).ok_or(SYNTAX)?.root;
    let [header, request] = &root.children[..] else { return Err(SYNTAX) };
    let text =
        |from: &Element, path: &[&str]| from.at(path).map(|element| element.text().to_owned());
    let task = match request.name.as_str() {
        _ if !header.is("hdr") => return Err(SYNTAX),
        "eme_lir" | "slir" => {
            Task::Locate { is_standard: request.is("slir"), request_kind: request_kind(request) }
        }
        "tlrr" => Task::Watch {
            watch: watch(request).ok_or(FORMAT)?,
            until: request.child("stop_time").and_then(details::time),
        },
        "tlrsr" => Task::Stop(text(request, &["req_id"]).ok_or(FORMAT)?),
        _ => return Err((108, "SERVICE NOT SUPPORTED")),
    };
    let msid = text(request, &["msid"]).or(text(request, &["msids", "msid"])).unwrap_or_default();
    let push = text(request, &["pushaddr", "url"]).map(|url| PushAddress {
        url,
        password: Secret::new(text(request, &["pushaddr", "pwd"]).unwrap_or_default()),
    });
    let is_pushed = request.is("tlrr") || request.attribute("res_type") == Some("ASYNC");
    let is_digits = (1..=20).contains(&msid.len()) && msid.bytes().all(|b| b.is_ascii_digit());
    if (!is_digits && !request.is("tlrsr")) || (is_pushed && push.is_none()) {
        return Err(FORMAT);
    }
    Ok(Question {
        id: text(header, &["client", "id"]).unwrap_or_default(),
        password: text(header, &["client", "pwd"]).unwrap_or_default(),
        session: text(header, &["sessionid"]),
        task,
        msid,
        gt: text(request, &["gsm_net_param", "neid", "vmscid", "vmscno"]),
        push: push.filter(|_| is_pushed),
    })
}

fn request_kind(request: &Element) -> RequestKind {
    let kind = |path: &[&str]| request.at(path).and_then(|element| element.attribute("type"));
    match (kind(&["loc_type"]), kind(&["eqop", "resp_req"])) {
        (Some("LAST"), _) => RequestKind::LastKnown,
        (Some("INITIAL"), _) => RequestKind::Initial,
        (_, Some("NO_DELAY" | "LOW_DELAY")) => RequestKind::Quick,
        (_, Some("DELAY_TOL")) => RequestKind::Precise,
        _ => RequestKind::Current,
    }
}

fn watch(request: &Element) -> Option<Watch> {
    let Some(interval) = request.text_of("interval") else {
        return request.at(&["tlrr_event", "ms_action"]).map(|_| Watch::Return);
    };
    let ddhhmmss: u32 = interval.parse().ok().filter(|_| interval.len() == 8)?;
    let parts = [(1_000_000, 86_400), (10_000, 3_600), (100, 60), (1, 1)];
    let seconds = parts.iter().map(|(place, unit)| ddhhmmss / place % 100 * unit).sum();
    (seconds > 0).then_some(Watch::Movement { seconds })
}
