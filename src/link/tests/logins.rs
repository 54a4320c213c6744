//! A Basic login in front of the server, and a proxy that wants one.

use axum::http::{HeaderMap, StatusCode};
use tokio::io::{AsyncReadExt, AsyncWriteExt, copy_bidirectional};
use tokio::net::TcpStream;

use super::*;
use crate::link::tls::samples::server;

const DOOR: &str = "dörr:kod";
/// `sos:dörr:kod`, by the `base64` command.
const ENCODED: &str = "c29zOmTDtnJyOmtvZA==";

fn login(password: &str) -> Option<BasicLogin> {
    Some(BasicLogin { user: "sos".into(), password: Secret::new(password) })
}

fn guarded(header: &'static str, refusal: StatusCode) -> Router {
    Router::new().fallback(move |headers: HeaderMap| async move {
        let is_right = headers.get(header).is_some_and(|it| *it == format!("Basic {ENCODED}"));
        if is_right { (StatusCode::OK, position()) } else { (refusal, String::new()) }
    })
}

fn outcome(reply: &Reply) -> String {
    reply.failure().map_or("ok".into(), ToString::to_string)
}

#[tokio::test]
async fn a_basic_login_is_sent_and_a_refusal_names_its_keys() {
    let url = start(guarded("Authorization", StatusCode::UNAUTHORIZED), None).await;
    for (http_login, said) in
        [(login(DOOR), "ok"), (login("fel"), "check http_user"), (None, "add http_user")]
    {
        let outcome = outcome(&ask(Endpoint { http_login, ..endpoint(url.clone()) }).await);
        assert!(outcome.contains(said), "{outcome}");
    }
}

/// It leads to one server, whatever it is asked for.
async fn tunnelling_proxy(server: &Url) -> Url {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap()).parse().unwrap();
    let port = server.port().unwrap();
    tokio::spawn(accept::serve(listener, move |mut stream, _| async move {
        let mut head = Vec::new();
        while !head.ends_with(b"\r\n\r\n") {
            head.push(stream.read_u8().await.unwrap());
        }
        if !String::from_utf8(head).unwrap().contains(ENCODED) {
            return stream.write_all(b"HTTP/1.1 407 Who\r\n\r\n").await.unwrap();
        }
        stream.write_all(b"HTTP/1.0 200 OK\r\n\r\n").await.unwrap();
        let mut onward = TcpStream::connect(("127.0.0.1", port)).await.unwrap();
        copy_bidirectional(&mut stream, &mut onward).await.ok();
    }));
    url
}

#[tokio::test]
async fn a_proxy_gets_its_login_and_a_probe_goes_through_it() {
    let own = server().self_signed();
    let url = start(always(position()), tls::server(own.with_chain(&[]), None).ok()).await;
    let secure = Server { url, tls: tls::client(Trust::Pinned(own.der), None).unwrap().into() };
    let (tunnelling, (_held, dead)) = (tunnelling_proxy(&secure.url).await, dead());
    let refusal = StatusCode::PROXY_AUTHENTICATION_REQUIRED;
    let forwarding = start(guarded("Proxy-Authorization", refusal), None).await;
    let through = |url: &Url, login, main: &Server| Endpoint {
        proxy: Some(Proxy { url: url.clone(), login }),
        main: main.clone(),
        ..endpoint(dead.clone())
    };
    for (login, said) in
        [(login(DOOR), "ok"), (login("fel"), "check proxy_user"), (None, "add proxy_user")]
    {
        let tunnelled = through(&tunnelling, login.clone(), &secure);
        let probed =
            tunnelled.reach(&secure).await.map_or_else(|it| it.to_string(), |_| "ok".into());
        let forwarded = outcome(&ask(through(&forwarding, login, &plain(dead.clone()))).await);
        for outcome in [probed, forwarded, outcome(&ask(tunnelled).await)] {
            assert!(outcome.contains(said), "{outcome}");
        }
    }
    let untrusted = plain(secure.url.clone());
    let probed = through(&tunnelling, login(DOOR), &untrusted).reach(&untrusted).await;
    assert!(probed.unwrap_err().to_string().contains("self-signed"));
}

#[tokio::test]
async fn rule_12_a_page_that_quotes_a_login_does_not_get_it_shown() {
    let page = format!("<title>Basic {ENCODED} is {DOOR}</title>");
    let url = start(always((StatusCode::FORBIDDEN, page)), None).await;
    let proxy = Some(Proxy { url: url.clone(), login: login(DOOR) });
    for endpoint in [
        Endpoint { http_login: login(DOOR), ..endpoint(url.clone()) },
        Endpoint { proxy, ..endpoint(url.clone()) },
    ] {
        let reply = format!("{:?}", ask(endpoint).await);
        assert!(
            reply.contains("Basic *") && !reply.contains(ENCODED) && !reply.contains(DOOR),
            "{reply}"
        );
    }
}

#[tokio::test]
async fn a_proxy_that_is_down_is_not_taken_for_the_server() {
    let ((_held, dead), url) = (dead(), start(always(position()), None).await);
    let proxy = Some(Proxy { url: dead, login: None });
    let outcome = outcome(&ask(Endpoint { proxy, ..endpoint(url) }).await);
    assert!(outcome.contains("the proxy does not answer"), "{outcome}");
}
