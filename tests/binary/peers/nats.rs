//! A hall on a real cluster of three nodes.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering;

use crate::support::*;

const WIDE: (u16, u16) = (160, 45);

/// As a feed would: to either server, and again under the same key until one has it.
fn post_to_any(addresses: &[String], n: usize) {
    let keyed = format!("Bearer {TOKEN}\r\nIdempotency-Key: {n}");
    let post = |address: &String| {
        try_request(address, "POST /calls", &keyed, &caller(n)).filter(|(status, _)| *status < 300)
    };
    eventually("a server to take the call", || addresses.iter().find_map(post));
}

/// Posts eight calls, and lets the disaster strike among them. Each must end up on the desk, and in
/// the surviving server's journal, once and positioned.
fn nothing_is_lost_or_doubled(disaster: impl FnOnce(&mut Hall)) {
    let mut hall = Hall::start();
    let ((desk, _home), addresses) =
        (hall.desk("desk 1", WIDE), [0, 1].map(|server| hall.address(server).to_owned()));
    (0..2).for_each(|n| post_to_any(&addresses, n));
    std::thread::scope(|scope| {
        scope.spawn(|| (2..6).for_each(|n| post_to_any(&addresses, n)));
        disaster(&mut hall);
    });
    (6..8).for_each(|n| post_to_any(&addresses, n));
    desk.wait_until("eight positioned calls", |seen| {
        let screen = seen.screen().contents();
        (screen.contains("+7 waiting")
            && screen.matches("NEW      ±40 m").count() == 8
            && screen.contains("hall ok"))
        .then_some(())
    });
    let stored = eventually("the journal", || {
        Some(hall.servers[1].2.run(&["journal", "list", "--json"]).json())
            .filter(|calls| calls.len() >= 8)
    });
    assert_eq!(
        (
            stored.len(),
            stored.iter().map(|call| call["a_number"].to_string()).collect::<BTreeSet<_>>().len()
        ),
        (8, 8)
    );
}

#[test]
#[ignore = "needs nats-server"]
fn a_killed_node_loses_nothing() {
    nothing_is_lost_or_doubled(|hall| {
        let leader = hall.cluster.leader();
        hall.cluster.nodes[leader].kill()
    });
}

#[test]
#[ignore = "needs nats-server"]
fn a_killed_server_loses_nothing() {
    nothing_is_lost_or_doubled(|hall| hall.servers[0].0.kill());
}

#[test]
#[ignore = "needs nats-server"]
fn a_server_that_wakes_after_it_was_replaced_doubles_nothing() {
    nothing_is_lost_or_doubled(|hall| {
        hall.servers[0].0.freeze();
        eventually("the standby to lead", || {
            hall.servers[1].2.read("pejl.log").find("leading the hall")
        });
        hall.servers[0].0.signal("CONT");
    });
}

#[test]
#[ignore = "needs nats-server"]
fn of_two_desks_that_press_at_once_one_gets_the_call_and_the_other_is_told_who() {
    let hall = Hall::start();
    let mut desks = [hall.desk("desk 0", WIDE), hall.desk("desk 1", WIDE)];
    for n in 0..5 {
        post(hall.address(n % 2), &caller(n));
        for (desk, _) in &mut desks {
            desk.wait_for("NEW      ±40 m");
            desk.press("\t");
            desk.wait_for("Enter takes it");
        }
        [n, n + 1].into_iter().for_each(|turn| desks[turn % 2].0.press("\r"));
        let winner = eventually("a taker", || {
            open_calls(hall.address(0))[n]["taken_by"].as_str().map(String::from)
        });
        desks[usize::from(winner == "desk 0")].0.wait_for(&format!("{winner} has this call"));
    }
    assert_eq!(hall.asked.load(Ordering::SeqCst), 5, "each call is asked about once");
}

#[test]
#[ignore = "needs nats-server"]
fn a_call_is_handed_on_seen_whole_by_a_late_desk_and_flagged_when_its_desk_dies() {
    let hall = Hall::start();
    let (mut first, _home) = hall.desk("desk 1", WIDE);
    post(hall.address(0), CALL);
    first.wait_for("±40 m");
    first.press("eOn the jetty\r");
    first.wait_for("mine");
    let (mut late, _home) = hall.desk("desk 2", WIDE);
    assert!(late.wait_for("by desk 1: On the jetty").contains("Circle, radius 40 m"));
    late.press("v");
    late.wait_for("mine and untaken");

    first.press("s");
    first.wait_for("desk 2");
    first.press("\r");
    late.wait_for("SENT TO YOU");
    drop(late);
    first.wait_for("ITS DESK IS GONE");
    first.press("\ru\r");
    first.wait_for("z undoes that");
    first.press("z");
    first.wait_for("no longer marked as hung up");
    first.press("x\r");
    first.wait_for("No calls");

    let purged = hall.servers[0].2.run(&["journal", "purge", "--all", "--yes"]);
    assert!(
        purged.status == 0 && purged.out.contains("the hall's stream: 1 call"),
        "{}{}",
        purged.out,
        purged.err
    );
    assert!(
        hall.servers[0]
            .2
            .run(&["journal", "purge", "--all", "--yes"])
            .out
            .contains("the hall's stream: 0 calls")
    );
}

#[test]
#[ignore = "needs nats-server"]
fn a_desk_that_is_cut_off_says_so_works_on_and_hands_in_what_it_did() {
    let (hall, network) = (Hall::start(), Network::start());
    let proxy = Proxy::to(hall.cluster.client_ports()[0]);
    let (mut desk, _home) =
        join_hall(Site::with(&network, &hall.cluster.settings(&[proxy.port])), WIDE);
    post(hall.address(0), CALL);
    desk.wait_for("±40 m");

    proxy.cut();
    desk.wait_for("hall CUT OFF");
    desk.press("eOn the jetty\rp");
    network.next().answer(&circle(15));
    assert!(desk.wait_for("±15 m").contains("On the jetty"));
    post(hall.address(0), &caller(1));

    proxy.mend();
    desk.wait_for("NEW CALL  +44 7700 900001");
    eventually("the note and the fix", || {
        let call = open_calls(hall.address(1)).remove(0);
        (call["notes"][0]["text"] == "On the jetty"
            && call["positions"][1]["shape"]["radius_m"] == 15.0)
            .then_some(())
    });
    assert!(desk.wait_for("±15 m").contains("hall ok"));
}

#[test]
#[ignore = "needs nats-server"]
fn a_wrong_password_or_authority_is_named() {
    let (cluster, site) = (Cluster::start(), Site::bare());
    let settings = cluster.settings(&cluster.client_ports());
    site.write(
        "other.pem",
        rcgen::generate_simple_self_signed(["other".into()]).unwrap().cert.pem(),
    );
    for (settings, said) in [
        (settings.replace("change me", "wrong"), "authorization"),
        (settings.replace(&cluster.authority(), "other.pem"), "certificate"),
        (settings, "NATS answers"),
    ] {
        site.write("pejl.toml", settings);
        let checked = site.run(&["config", "check"]).out;
        assert!(checked.contains(said), "{checked}");
    }
}
