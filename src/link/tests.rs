//! The client against servers on loopback that misbehave as real ones do.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use axum::Router;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use jiff::Timestamp;
use reqwest::Url;
use rustls::ServerConfig;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpSocket};

use super::tls::{self, Identity, Trust};
use super::*;
use crate::desk::Reply;
use crate::desk::tests::NUMBER;
use crate::exercise::CertificateAuthority;
use crate::position::{Cause, Labels, RequestKind, TlsFault, samples};
use crate::protocol::mlp::server::{Found, Writer};
use crate::protocol::mlp::{Dialect, Login, Operation, Phone};
use crate::text::Secret;

const PASSWORD: &str = "hemligt";

fn position() -> String {
    let fix = samples::circle(samples::VAXHOLM, 50.0).into();
    Writer { dialect: Dialect::default(), is_standard: false, session: None, now: Timestamp::now() }
        .answer(&Found { msid: NUMBER.into(), labels: Labels::default(), outcome: Ok(fix) })
}

fn always(response: impl IntoResponse + Clone + Send + Sync + 'static) -> Router {
    Router::new().fallback(move || std::future::ready(response.clone()))
}

fn silent() -> Router {
    Router::new().fallback(std::future::pending::<()>)
}

async fn start(routes: Router, tls: Option<ServerConfig>) -> Url {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let scheme = if tls.is_some() { "https" } else { "http" };
    let url = format!("{scheme}://{}/", listener.local_addr().unwrap());
    tokio::spawn(http::serve(listener, tls.map(Arc::new), routes));
    url.parse().unwrap()
}

/// A port that is ours and refuses connections for as long as the socket is held.
fn dead() -> (TcpSocket, Url) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let url = format!("http://{}/", socket.local_addr().unwrap());
    (socket, url.parse().unwrap())
}

fn endpoint(url: Url) -> Endpoint {
    Endpoint {
        name: "Telia".into(),
        url,
        standby: None,
        proxy: None,
        dialect: Dialect::default(),
        services: vec![],
        push: None,
        login: Login { id: "SOS".into(), password: Secret::new(PASSWORD) },
        tls: tls::client(Trust::Only(vec![]), None).unwrap().into(),
        timeout: Duration::from_secs(60),
    }
}

const LOCATE: Operation =
    Operation::Locate(Phone { msid: NUMBER, is_imei: false, gt: None }, RequestKind::Current);

async fn ask(endpoint: Endpoint) -> Reply {
    Client::new(endpoint).unwrap().ask(LOCATE).await
}

fn cause(reply: &Reply) -> Option<Cause> {
    reply.reports[0].outcome.clone().err().map(|failure| failure.cause)
}

async fn cause_of(routes: Router) -> Option<Cause> {
    cause(&ask(endpoint(start(routes, None).await)).await)
}

#[tokio::test]
async fn the_body_is_read_under_any_http_status() {
    let gem = r#"<gem><result resid="3">UNAUTHORIZED APPLICATION</result></gem>"#;
    assert_eq!(cause_of(always((StatusCode::NOT_FOUND, gem))).await, Some(Cause::Result(3)));
    assert_eq!(cause_of(always((StatusCode::BAD_GATEWAY, position()))).await, None);
    assert_eq!(cause_of(always((StatusCode::BAD_GATEWAY, "down"))).await, Some(Cause::Http(502)));
    assert!(matches!(cause_of(always("hello")).await, Some(Cause::Unreadable(_))));
}

#[tokio::test]
async fn a_redirect_is_never_followed() {
    let elsewhere = start(always(position()), None).await;
    assert_eq!(
        cause_of(always(Redirect::temporary(elsewhere.as_str()))).await,
        Some(Cause::Http(307))
    );
}

#[tokio::test]
async fn a_proxy_is_used_where_one_is_set() {
    let (_held, url) = dead();
    let proxy = Some(start(always(position()), None).await);
    assert_eq!(cause(&ask(Endpoint { proxy, ..endpoint(url) }).await), None);
}

#[tokio::test]
async fn an_answer_over_a_mebibyte_is_refused() {
    let cause = cause_of(always(position() + &" ".repeat(1 << 20))).await;
    assert_eq!(cause, Some(Cause::Unreadable("it is larger than 1 MiB".into())));
}

#[tokio::test]
async fn silence_and_a_closed_port_are_told_apart() {
    let hanging =
        Endpoint { timeout: Duration::from_secs(1), ..endpoint(start(silent(), None).await) };
    assert_eq!(cause(&ask(hanging).await), Some(Cause::Timeout { seconds: 1 }));
    let (_held, url) = dead();
    assert_eq!(cause(&ask(endpoint(url)).await), Some(Cause::Unreachable));
}

#[tokio::test]
async fn a_hanging_request_holds_up_no_other() {
    let (first_is_in, first_came) = tokio::sync::watch::channel(false);
    let seen = Arc::new(AtomicUsize::new(0));
    let routes = Router::new().fallback(move || async move {
        if seen.fetch_add(1, Ordering::SeqCst) == 0 {
            first_is_in.send_replace(true);
            std::future::pending::<()>().await;
        }
        position()
    });
    let client = Client::new(endpoint(start(routes, None).await)).unwrap();
    let second = async {
        first_came.clone().wait_for(|came| *came).await.unwrap();
        client.ask(LOCATE).await
    };
    tokio::select! {
        _ = client.ask(LOCATE) => panic!("the first request should hang"),
        reply = second => assert_eq!(cause(&reply), None),
    }
}

#[tokio::test]
async fn the_standby_serves_when_the_main_server_is_dead_failing_or_silent() {
    let standby = Some(start(always(position()), None).await);
    let (_held, dead) = dead();
    let failing =
        start(always(r#"<gem><result resid="1">SYSTEM FAILURE</result></gem>"#), None).await;
    for main in [dead, failing, start(silent(), None).await] {
        let timeout = Duration::from_secs(4);
        let reply = ask(Endpoint { standby: standby.clone(), timeout, ..endpoint(main) }).await;
        assert_eq!((cause(&reply), reply.from_standby), (None, true));
    }
}

#[tokio::test]
async fn a_standby_that_refuses_the_login_hides_nothing_of_the_main_servers() {
    const REFUSED: &str = r#"<gem><result resid="3">UNAUTHORIZED APPLICATION</result></gem>"#;
    let (standby_is_asked, asked) = tokio::sync::watch::channel(false);
    let standby = Router::new().fallback(move || async move {
        standby_is_asked.send_replace(true);
        REFUSED
    });
    let slow = Router::new().fallback(move || async move {
        asked.clone().wait_for(|asked| *asked).await.unwrap();
        position()
    });
    let ((_held, dead), standby) = (dead(), Some(start(standby, None).await));
    for (main, outcome) in [(start(slow, None).await, None), (dead, Some(Cause::Unreachable))] {
        let timeout = Duration::from_secs(6);
        assert_eq!(
            cause(&ask(Endpoint { standby: standby.clone(), timeout, ..endpoint(main) }).await),
            outcome
        );
    }
}

#[tokio::test]
async fn a_whole_answer_counts_though_its_connection_ends_badly() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap()).parse().unwrap();
    tokio::spawn(async move {
        let mut stream = listener.accept().await.unwrap().0;
        let mut request = Vec::new();
        while !request.ends_with(b"</svc_init>\n") {
            stream.read_buf(&mut request).await.unwrap();
        }
        let answer = format!("HTTP/1.1 200 OK\r\nContent-Length: 9999\r\n\r\n{}", position());
        stream.write_all(answer.as_bytes()).await.unwrap();
    });
    assert_eq!(cause(&ask(endpoint(url)).await), None);
}

#[tokio::test]
async fn the_standby_is_not_asked_about_an_absent_phone() {
    let main =
        start(always(r#"<gem><result resid="5">ABSENT SUBSCRIBER</result></gem>"#), None).await;
    let reply =
        ask(Endpoint { standby: Some(start(always(position()), None).await), ..endpoint(main) })
            .await;
    assert_eq!((cause(&reply), reply.exchanges.len()), (Some(Cause::Result(5)), 1));
}

#[tokio::test]
async fn rule_12_a_server_that_echoes_the_request_does_not_get_the_password_shown() {
    let echo = Router::new().fallback(|body: String| async move {
        assert!(body.contains(PASSWORD));
        (StatusCode::BAD_REQUEST, format!("bad password {PASSWORD} in {body}"))
    });
    let reply = format!("{:?}", ask(endpoint(start(echo, None).await)).await);
    assert!(reply.contains("bad password") && !reply.contains(PASSWORD), "{reply}");
}

#[tokio::test]
async fn each_tls_fault_is_named_by_a_request_and_by_a_probe() {
    let (ours, theirs) =
        (CertificateAuthority::new().unwrap(), CertificateAuthority::new().unwrap());
    let valid = || ours.issue("127.0.0.1").unwrap();
    let mut old = rcgen::CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
    old.not_after = rcgen::date_time_ymd(2020, 1, 1);
    let cases: [(Identity, bool, Option<Identity>, Option<TlsFault>); 6] = [
        (valid(), false, None, None),
        (valid(), true, Some(valid()), None),
        (valid(), true, None, Some(TlsFault::OursRefused)),
        (theirs.issue("127.0.0.1").unwrap(), false, None, Some(TlsFault::Untrusted)),
        (ours.issue("gmlc.example").unwrap(), false, None, Some(TlsFault::WrongName)),
        (ours.sign(old).unwrap(), false, None, Some(TlsFault::Expired)),
    ];
    for (server, wants_client, client, fault) in cases {
        let server = tls::server(server, wants_client.then(|| ours.certificates())).unwrap();
        let tls = tls::client(Trust::Only(ours.certificates()), client).unwrap().into();
        let endpoint = Endpoint { tls, ..endpoint(start(always(position()), Some(server)).await) };
        let probed = endpoint.reach(&endpoint.url).await.err().map(|failure| failure.cause);
        assert_eq!(probed, fault.map(Cause::Tls));
        assert_eq!(cause(&ask(endpoint).await), fault.map(Cause::Tls));
    }
}

#[tokio::test]
async fn https_to_a_plain_server_is_a_tls_fault() {
    let mut url = start(always(position()), None).await;
    url.set_scheme("https").unwrap();
    assert_eq!(cause(&ask(endpoint(url)).await), Some(Cause::Tls(TlsFault::Handshake)));
}
