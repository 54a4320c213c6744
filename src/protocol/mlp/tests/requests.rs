//! Requests as the standards print them.

use super::super::server::{Task, read_request};
use super::super::*;
use super::ETSI;
use crate::call::Service;
use crate::position::{RequestKind, Watch};
use crate::text::Secret;

const PHONE: Phone = Phone { msid: "46701740621", is_imei: false, gt: None };

fn login() -> Login {
    Login { id: "Räddning".into(), password: Secret::new("s<e>cret&å") }
}

fn usual(login: &Login) -> Request<'_> {
    Request {
        dialect: Dialect::default(),
        services: &[],
        login,
        session: None,
        push: None,
        operation: Operation::Locate(PHONE, RequestKind::Current),
    }
}

#[test]
fn each_profile_and_service_asks_in_its_own_form() {
    let (login, gt) = (login(), "467075620173281".parse().unwrap());
    let (usual, phone, session) =
        (usual(&login), Phone { gt: Some(&gt), ..PHONE }, Secret::new("s-17"));
    let push =
        PushAddress { url: "https://psap.example/mlp".into(), password: Secret::new("ours") };
    let (etsi, until) = (
        Request { dialect: ETSI, push: Some(&push), ..usual },
        "2026-12-20T11:57:00Z".parse().unwrap(),
    );
    let locate = |request_kind| Operation::Locate(phone, request_kind);
    let oma = Dialect { profile: Profile::Oma, minor_version: Some(4), ..ETSI };
    let all = [
        Request { operation: locate(RequestKind::Current), ..usual },
        usual,
        Request {
            operation: Operation::Locate(
                Phone { msid: "00499901000001", is_imei: true, ..phone },
                RequestKind::Quick,
            ),
            ..usual
        },
        Request { operation: locate(RequestKind::Current), ..etsi },
        Request { operation: locate(RequestKind::Initial), session: Some(&session), ..etsi },
        Request {
            operation: locate(RequestKind::LastKnown),
            services: &[Service::Standard],
            ..usual
        },
        Request {
            operation: locate(RequestKind::Precise),
            services: &[Service::Standard, Service::Deferred],
            ..etsi
        },
        Request { dialect: oma, services: &[Service::Deferred], ..etsi },
        Request {
            operation: Operation::Watch(phone, Watch::Movement { seconds: 90 }, until),
            ..etsi
        },
        Request { operation: Operation::Watch(phone, Watch::Return, until), ..etsi },
        Request { operation: Operation::Stop("25293"), ..etsi },
    ];
    for request in all {
        let (xml, is_standard) =
            (request.for_the_wire(), request.services.contains(&Service::Standard));
        let read = read_request(xml.as_bytes()).unwrap();
        let task = match request.operation {
            Operation::Locate(_, request_kind) => Task::Locate { is_standard, request_kind },
            Operation::Watch(_, watch, until) => Task::Watch { watch, until: Some(until) },
            Operation::Stop(ticket) => Task::Stop(ticket.into()),
        };
        assert!(xml.is_ascii() && read.task == task, "{xml}");
        assert_eq!(read.password == "s<e>cret&å", request.session.is_none());
    }
    insta::assert_snapshot!(all.map(Request::for_the_wire).join("\n"));
}

#[test]
fn rule_12_a_password_quoted_back_is_hidden_everywhere() {
    let login = login();
    let quoted = quick_xml::escape::escape(usual(&login).for_the_wire()).into_owned();
    let gem = format!(
        "<gem><pwd>theirs</pwd><sessionid>theirs</sessionid><result resid=\"3\">NO s&lt;e&gt;cret&amp;å</result><add_info>{quoted}</add_info></gem>"
    );
    let hider = Hider::of(&login.password);
    let answer = read_answer(gem.as_bytes(), ETSI, &hider).unwrap();
    let shown =
        format!("{answer:?} {} {}", hider.message(gem.as_bytes()), usual(&login).for_the_record());
    assert!(shown.contains("<result resid=\"3\">NO ********</result>"), "{shown}");
    assert!(!shown.contains("cret") && !shown.contains("theirs"), "{shown}");
}

#[test]
fn mlp_3_1_keeps_the_older_version_on_what_it_did_not_change() {
    let (login, dialect) = (login(), Dialect { minor_version: Some(1), ..ETSI });
    let written = |services| Request { dialect, services, ..usual(&login) }.for_the_wire();
    for tag in [r#"<svc_init ver="3.1.0""#, r#"<hdr ver="3.0.0""#, r#"<eme_lir ver="3.1.0""#] {
        assert!(written(&[]).contains(tag), "{tag}");
    }
    assert!(written(&[Service::Standard]).contains(r#"<slir ver="3.0.0""#));
}
