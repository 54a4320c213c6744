//! What a hall shows of itself, the settings of its stream, and a stream from the first release.

use serde_json::{Value, json};

use super::small_hall::*;
use crate::support::*;

fn feed(server: &Server, name: &str) -> Option<Value> {
    let health = server.health();
    Some(health["feeds"].as_array()?.iter().find(|feed| feed["name"] == name)?["ok"].clone())
}

#[test]
#[ignore = "needs nats-server"]
fn rule_10_a_standby_that_is_gone_is_on_every_desk_and_in_health_until_it_is_retired() {
    let mut hall = SmallHall::start();
    hall.desk.wait_for("standby ok");
    hall.servers[1].process.kill();
    hall.desk.wait_for("No server stands by");
    let leader = &mut hall.servers[0];
    assert_eq!(
        (feed(leader, "standby"), &leader.health()["ok"]),
        (Some(json!(false)), &json!(false))
    );

    leader.process.kill();
    leader.site.change("[hall]", "[hall]\nstandby = false");
    leader.restart();
    leader.wait_for_log("leading the hall");
    assert_eq!(feed(leader, "standby"), None);
}

#[test]
#[ignore = "needs nats-server"]
fn rule_5_a_fix_that_is_chosen_at_a_cut_off_desk_is_the_one_that_the_hall_passes_on() {
    let (nats, network, own_network) = (Node::with(""), Asking::start(), Network::start());
    let server = Server::start(&network.url, &nats.settings(), "leading the hall");
    let proxy = Proxy::to(nats.port);
    let through_proxy = nats.settings().replace(&nats.port.to_string(), &proxy.port.to_string());
    let (mut desk, _home) = join_hall(Site::with(&own_network, &through_proxy), WIDE);
    post(&server.http, CALL);
    desk.wait_for("±40 m");

    proxy.cut();
    desk.wait_for("hall CUT OFF");
    desk.press("p");
    own_network.next().answer(&circle(900));
    desk.wait_for("±900 m");
    desk.press("h\x1b[A\r");
    desk.wait_for("Fix 2 stays");
    // In the hall, this becomes the second fix.
    assert_eq!(request(&server.http, "POST /mlp", TOKEN, &report("EME_ORG", &circle(15))).0, 200);

    proxy.mend();
    eventually("the chosen fix", || {
        let positions = open_calls(&server.http)[0]["positions"].as_array()?.clone();
        let headline = positions.iter().find(|it| it["headline"] == true)?;
        (headline["shape"]["radius_m"] == 900.0 && headline["fix"] == "3").then_some(())
    });
}

#[test]
#[ignore = "needs nats-server"]
fn rule_11_a_simulated_answer_marks_no_later_call_at_any_desk() {
    let mut hall = SmallHall::start();
    let http = &hall.servers[1].http;
    post(http, CALL);
    let marked = "device_number=%2B46701740605&location_latitude=59.4&location_longitude=18.3&pejl_exercise=1";
    assert_eq!(request(http, "POST /aml", TOKEN, marked).0, 200);
    hall.desk.wait_for("EXERCISE: this call is simulated");
    post(http, &caller(1));

    let (mut late, _home) = desk_in(&format!("[desk]\nname = \"late\"\n{}", hall.nats.settings()));
    late.wait_for("900001");
    late.press("\t");
    late.wait_for("Roamer");
    late.press("c");
    let screen = late.wait_for("Uncertainty:");
    let marked = Vec::from_iter(screen.lines().filter(|row| row.contains("EXERCISE")));
    assert!(matches!(marked[..], [row] if row.contains("174 06 05")), "{screen}");

    assert_eq!(hall.servers[0].health()["exercise"], true);
    hall.desk.press("x\r");
    eventually("no exercise", || (hall.servers[0].health()["exercise"] == false).then_some(()));
}

#[test]
#[ignore = "needs nats-server"]
fn replicas_are_raised_for_a_stream_that_exists() {
    let (cluster, network) = (Cluster::start(), Asking::start());
    let settings = cluster.settings(&cluster.client_ports());
    let mut server =
        Server::start(&network.url, &format!("{settings}replicas = 1\n"), "leading the hall");
    post(&server.http, &caller(1));
    server.process.kill();
    server.site.change("replicas = 1", "replicas = 3");
    assert!(server.site.run(&["config", "check"]).out.contains("replicas = 1 and not 3"));
    server.restart();
    // It has three whole copies.
    cluster.leader();
    wait_for_callers(&desk_in(&settings).0, &[1]);
}

#[test]
#[ignore = "needs nats-server"]
fn rule_10_replicas_that_nats_cannot_give_are_a_fault_and_stop_no_call() {
    let (nats, network) = (Node::with(""), Asking::start());
    drop(Server::start(&network.url, &nats.settings(), "leading the hall"));
    let server =
        Server::start(&network.url, &(nats.settings() + "replicas = 3\n"), "leading the hall");
    let (desk, _home) = desk_in(&nats.settings());
    desk.wait_for("Replicas is 3 in [hall]");
    assert_eq!(feed(&server, "stream"), Some(json!(false)));
    post(&server.http, &caller(1));
    wait_for_callers(&desk, &[1]);
}

#[test]
#[ignore = "needs nats-server"]
fn a_small_max_payload_loses_nothing() {
    let mut hall = SmallHall::on(Node::with("max_payload: 512"));
    hall.servers[1].mirror(&start_of(1));
    post(&hall.servers[0].http, &caller(2));
    wait_for_callers(&hall.desk, &[1, 2]);
    hall.servers[0].process.kill();
    hall.servers[0].restart();
    hall.ends_with(&[1, 2]);
    let (mut late, _home) = desk_in(&format!("[desk]\nname = \"late\"\n{}", hall.nats.settings()));
    wait_for_callers(&late, &[1, 2, 98, 99]);
    late.press("r");
    late.wait_for("<svc_init");
}

#[test]
#[ignore = "needs nats-server"]
fn a_stream_of_format_1_opens_whole_at_a_new_server_and_its_desk() {
    let (nats, network) = (Node::with(""), Asking::start());
    let republish = json!({"src": "pejl.log.>", "dest": "pejl.live.>"});
    let stream = json!({"name": "PEJL", "subjects": ["pejl.log.>"], "republish": republish});
    nats.request("$JS.API.STREAM.CREATE.PEJL", &stream.to_string());
    let (mut open, mut records) = (0, 0);
    for line in include_str!("../../fixtures/hall-1.jsonl").lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let subject =
            match (entry["records"][0]["event"]["call"].as_u64(), entry["roll"]["open"].as_array())
            {
                (Some(call), _) => {
                    records += entry["records"].as_array().unwrap().len();
                    format!("call.{call:x}")
                }
                (_, Some(calls)) => {
                    open = calls.len();
                    "roll".into()
                }
                _ => "beat".into(),
            };
        nats.request(&format!("pejl.log.{subject}"), line);
    }

    let server = Server::start(&network.url, &nats.settings(), "leading the hall");
    assert!(open > 0 && open_calls(&server.http).len() == open);
    let _desk = desk_in(&nats.settings());
    eventually("every record in the journal", || {
        let calls = server.site.run(&["journal", "show", "--json", "--until", "2026-12-21"]).json();
        let events = calls.iter().flat_map(|call| call["events"].as_array().unwrap());
        let released =
            events.filter(|event| event["time"].as_str().unwrap().starts_with("2026-12-20"));
        (released.count() == records).then_some(())
    });
}

#[test]
#[ignore = "needs nats-server"]
fn a_past_call_that_a_desk_shows_is_in_the_servers_access_log() {
    let (nats, network) = (Node::with(""), Asking::start());
    let site = Site::asking(&network.url, &nats.settings());
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    let _server = site.serve();
    eventually("a leader", || site.read("pejl.log").find("leading the hall"));
    let (mut desk, _site) = desk_in(&nats.settings());
    desk.press("/0701740605");
    desk.wait_for("closed");
    desk.press("\r");
    eventually("the access log", || site.run(&["journal", "access"]).out.find(" console "));
}

#[test]
#[ignore = "needs nats-server"]
fn a_new_hall_begins_with_the_open_calls_of_a_journal_of_format_1() {
    let (nats, network) = (Node::with(""), Asking::start());
    let site = Site::asking(&network.url, &nats.settings());
    site.write("journal.db", include_bytes!("../../fixtures/journal-1.db"));
    let in_brief = |call: &Value| {
        let shapes = call["positions"].as_array().unwrap().iter().map(|it| it["shape"].clone());
        json!([
            call["id"],
            call["a_number"],
            call["notes"].as_array().unwrap().len(),
            Vec::from_iter(shapes)
        ])
    };
    let stored = site.run(&["journal", "show", "--json", "--until", "2026-12-21"]).json();
    let mut open =
        Vec::from_iter(stored.iter().filter(|call| call["closed"].is_null()).map(in_brief));
    open.sort_by_key(Value::to_string);
    assert!(!open.is_empty());

    let (_server, http) = site.serve();
    eventually("a leader", || site.read("pejl.log").find("leading the hall"));
    eventually("its calls", || {
        open_calls(&http).iter().map(in_brief).eq(open.clone()).then_some(())
    });
    assert_eq!(site.run(&["journal", "list", "--json"]).json().len(), stored.len());
}

#[test]
#[ignore = "needs nats-server"]
fn a_desk_of_the_first_release_has_its_commands_answered() {
    let hall = SmallHall::start();
    let call = u64::from_str_radix(&post(&hall.servers[0].http, CALL), 16).unwrap();
    let by = json!({"operator": {"desk": "old desk", "user": "kim"}});
    hall.nats
        .request("pejl.order", &json!([by, {"act": [call, {"note": "On the jetty"}]}]).to_string());
    hall.desk.wait_for("by old desk: On the jetty");
}

#[test]
#[ignore = "needs nats-server"]
fn a_network_that_the_leader_reloads_reaches_the_desks_and_its_open_call() {
    let hall = SmallHall::start();
    let leader = &hall.servers[0];
    post(&leader.http, &caller(1).replace("467050", "467099"));
    hall.desk.wait_for("900001");
    leader.site.change("[\"467050\"]", "[\"467050\", \"467099\"]");
    leader.site.change("Telia", "Tre");
    leader.site.reload(&leader.process);
    hall.desk.wait_for("Tre ok");
    hall.desk.wait_for("±40 m");
    assert_eq!(leader.health()["standby"], false);
}

#[test]
#[ignore = "needs nats-server"]
fn the_standby_streams_the_halls_calls_too() {
    let mut hall = SmallHall::start();
    let mut events = Events::follow(&hall.servers[1].http, TOKEN);
    let id = post(&hall.servers[0].http, &caller(1));
    assert_eq!(events.until(|_, call| call["positions"][0].is_object())["id"], id);
    wait_for_callers(&hall.desk, &[1]);
    hall.desk.press("x\r");
    assert_eq!(events.until(|name, _| name == "closed")["id"], id);
}

#[test]
#[ignore = "needs nats-server"]
fn rule_10_a_certificate_that_only_the_standby_has_is_warned_of_at_the_desks() {
    let hall = SmallHall::start();
    let [leader, standby] = &hall.servers;
    let pin = |server: &Server, days| {
        server.site.certify("gmlc", days);
        let pinned = "pinned_cert_file = \"gmlc.pem\"\nurl = \"https:";
        let settings = server.site.read("pejl.toml").replace("url = \"http:", pinned);
        server.site.write("pejl.toml", settings);
        server.site.reload(&server.process);
    };
    pin(standby, 9);
    hall.desk.wait_for("standby certificate expires in 9 days");
    pin(standby, 400);
    hall.desk.wait_for("standby ok");

    pin(standby, 9);
    hall.desk.wait_for("standby certificate expires in 9 days");
    pin(leader, 400);
    leader.site.write("gmlc.pem", standby.site.read("gmlc.pem"));
    leader.site.reload(&leader.process);
    assert!(hall.desk.wait_for("standby ok").contains("certificate expires in 9 days"));
}

#[test]
#[ignore = "needs nats-server"]
fn a_refused_login_is_logged_once_and_not_at_every_try() {
    let (nats, network) = (Node::with("authorization { token: right }"), Asking::start());
    let server = Server::start(&network.url, &nats.settings(), "NATS cannot be reached");
    let log = server.site.read("pejl.log");
    let mut refusals = log.lines().filter(|line| line.contains("authorization violation"));
    assert!(refusals.clone().count() > 0 && refusals.all(|it| it.contains("cut off")), "{log}");
}
