//! Statuses, silence, the standby and secrets.

use std::sync::atomic::{AtomicUsize, Ordering};

use axum::http::StatusCode;
use axum::response::Redirect;

use super::*;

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
    let standby = Some(plain(start(always(position()), None).await));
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
    let ((_held, dead), standby) = (dead(), Some(plain(start(standby, None).await)));
    for (main, outcome) in [(start(slow, None).await, None), (dead, Some(Cause::Unreachable))] {
        let timeout = Duration::from_secs(6);
        assert_eq!(
            cause(&ask(Endpoint { standby: standby.clone(), timeout, ..endpoint(main) }).await),
            outcome
        );
    }
}

#[tokio::test]
async fn the_standby_is_not_asked_about_an_absent_phone() {
    let main =
        start(always(r#"<gem><result resid="5">ABSENT SUBSCRIBER</result></gem>"#), None).await;
    let reply = ask(Endpoint {
        standby: Some(plain(start(always(position()), None).await)),
        ..endpoint(main)
    })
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
