//! The HTTP routes of a running console.

use serde_json::json;

use crate::support::*;

#[test]
fn a_call_is_listed_with_its_positions_until_an_operator_closes_it() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (mut pty, address) = site.console();
    let id = post(&address, CALL);
    network.next().answer(&circle(40));
    pty.wait_for("±40 m");
    assert_eq!(request(&address, &format!("DELETE /calls/{id}"), TOKEN, "").0, 204);

    let (_, call) = request(&address, &format!("GET /calls/{id}"), TOKEN, "");
    assert_eq!(request(&address, "GET /calls", TOKEN, "").1, json!([call]));
    assert_eq!(
        [&call["type"], &call["id"], &call["a_number"], &call["network"]],
        ["call", &id, "46701740605", "Telia"]
    );
    assert_eq!(call["positions"][0]["shape"]["radius_m"], 40.0);

    pty.wait_for("HUNG UP");
    pty.press("x\r");
    pty.wait_for("No calls");
    assert_eq!(request(&address, "GET /calls", TOKEN, "").1, json!([]));
    assert_eq!(request(&address, &format!("GET /calls/{id}"), TOKEN, "").0, 404);
}

#[test]
fn each_token_opens_its_own_routes() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (_pty, address) = site.console();
    let statuses = |token| {
        ["POST /calls", "DELETE /calls/1", "GET /calls", "GET /calls/1", "GET /health"]
            .map(|route| request(&address, route, token, "{}").0)
    };
    assert_eq!(statuses(TOKEN), [201, 404, 200, 404, 200]);
    // "switch:feed" in Base64.
    assert_eq!(statuses("Basic c3dpdGNoOmZlZWQ="), [201, 404, 403, 403, 200]);
    assert_eq!(statuses("read"), [403, 403, 200, 404, 200]);
    assert_eq!(statuses("wrong"), [401, 401, 401, 401, 200]);
    assert_eq!(statuses(""), [401, 401, 401, 401, 200]);
}

#[test]
fn rule_10_a_refused_call_is_a_fault_on_the_screen_and_in_health() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (pty, address) = site.console();
    let (status, answer) = request(&address, "POST /calls", TOKEN, "a_number=0701740605");
    assert!(status == 400 && answer["error"].as_str().unwrap().contains("JSON"), "{answer}");
    pty.wait_for("feed FAULT");
    assert_eq!(request(&address, "GET /health", "", "").1["ok"], false);

    post(&address, CALL);
    pty.wait_for("feed ok");
    let health = request(&address, "GET /health", "", "").1;
    assert!(health["ok"] == true && !health.to_string().contains("1740605"), "{health}");
}

#[test]
fn with_a_certificate_the_listener_speaks_tls() {
    let (network, issued) =
        (Network::start(), rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap());
    let site = Site::with(&network, "");
    site.write("both.pem", issued.cert.pem() + &issued.signing_key.serialize_pem());
    site.write("pejl.toml", site.read("pejl.toml") + "cert_file = \"both.pem\"");
    let (_pty, address) = site.console();

    // A second desk takes the first for a network, and shakes hands with it.
    let other = Site::with(&network, "");
    other.write("ca.pem", issued.cert.pem().replace('\n', "\r\n"));
    let trusting = format!("https://{address}/\"\nca_file = \"ca.pem");
    other.write("pejl.toml", other.read("pejl.toml").replace(&network.url, &trusting));
    assert!(
        other
            .run(&["config", "check"])
            .out
            .contains(&format!("ok    Telia: https://{address} answers"))
    );
    assert!(other.run(&["locate", "0701740605", "--network", "telia"]).out.contains("HTTP 404"));
}

#[test]
fn rule_6_two_callers_under_one_idempotency_key_both_show() {
    let site = Site::with(&Network::start(), "");
    let (_server, address) = site.serve();
    let keyed = format!("Bearer {TOKEN}\r\nIdempotency-Key: 7");
    let ids =
        [1, 2, 1, 2].map(|n| request(&address, "POST /calls", &keyed, &caller(n)).1["id"].take());
    let shown = Vec::from_iter(open_calls(&address).into_iter().map(|mut call| call["id"].take()));
    assert_eq!([&shown[..], &shown].concat(), ids);
}

#[test]
fn the_metrics_count_what_happens_need_a_token_and_name_no_caller() {
    let network = Network::start();
    let site = Site::with(&network, "");
    site.certify("desk", 9);
    site.change("id = ", "cert_file = \"desk.pem\"\nkey_file = \"desk.key\"\nid = ");
    let (server, address) = site.serve();
    assert_eq!(
        ["", "feed"].map(|token| request(&address, "GET /metrics", token, "").0),
        [401, 403]
    );
    post(&address, CALL);
    network.next().answer(&error(5, "46701740605 is ABSENT"));
    network.next().answer(&circle(40));
    request(&address, "POST /calls", TOKEN, "[46701740605");
    site.change("[log]", "[logg]");
    site.reload(&server);

    let samples = [
        r#"pejl_calls_total{network="Telia",origin="feed"} 1"#,
        r#"pejl_requests_total{network="Telia"} 2"#,
        r#"pejl_results_total{network="Telia",result="mlp_5"} 1"#,
        r#"pejl_results_total{network="Telia",result="position"} 1"#,
        r#"pejl_time_to_first_fix_seconds_bucket{network="Telia",le="1"} 0"#,
        r#"pejl_time_to_first_fix_seconds_count{network="Telia"} 1"#,
        r#"pejl_feed_unreadable_total{feed="feed"} 1"#,
        r#"pejl_feed_up{feed="feed"} 0"#,
        "pejl_journal_up 1",
        "pejl_settings_valid 0",
        "pejl_certificates_expiring 1",
    ];
    for sample in samples {
        eventually(sample, || metrics(&address).lines().any(|line| line == sample).then_some(()));
    }
    assert!(!metrics(&address).contains("1740605"));
}
