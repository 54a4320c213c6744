//! The hall's promise against real NATS, with more than one thing wrong at a time.

use super::small_hall::*;
use crate::support::*;

#[test]
#[ignore = "needs nats-server"]
fn calls_from_an_outage_are_positioned_meanwhile_and_outlast_a_restart_of_the_leader() {
    let mut hall = SmallHall::start();
    hall.nats.stop();
    hall.servers.iter().for_each(|server| server.wait_for_log("cut off from the hall"));
    let id = post(&hall.servers[0].http, &caller(1));
    post(&hall.servers[1].http, &caller(2));
    hall.servers[0].mirror(&start_of(3));
    hall.servers.iter().for_each(|server| server.mirror(&start_of(4)));
    for (server, callers) in hall.servers.iter().zip([&[1, 3, 4][..], &[2, 4]]) {
        eventually("each call in the journal with its fix", || {
            let listed = server.site.run(&["journal", "list"]).out;
            (server.journal() == callers && listed.matches("±40 m").count() == callers.len())
                .then_some(())
        });
    }

    hall.servers[0].process.kill();
    hall.servers[0].restart();
    hall.nats.start();
    hall.ends_with(&[1, 2, 3, 4]);
    assert_eq!(request(&hall.servers[1].http, &format!("DELETE /calls/{id}"), TOKEN, "").0, 204);
    hall.desk.wait_for("MISSED");
}

#[test]
#[ignore = "needs nats-server"]
fn what_was_answered_201_outlasts_the_loss_of_the_streams_tail_and_of_both_servers() {
    let mut hall = SmallHall::start();
    post(&hall.servers[0].http, &caller(1));
    wait_for_callers(&hall.desk, &[1]);
    hall.nats.restart_after("cp -r store earlier");
    let ids = [2, 3].map(|n| post(&hall.servers[n % 2].http, &caller(n)));
    wait_for_callers(&hall.desk, &[1, 2, 3]);
    hall.desk.press("eOn the jetty\r");
    let has_note = |server: &Server| {
        server
            .site
            .run(&["journal", "show", "--since", "1h"])
            .out
            .contains("On the jetty")
            .then_some(())
    };
    eventually("the note", || has_note(&hall.servers[0]));

    hall.nats.restart_after("rm -r store && cp -r earlier store");
    post(&hall.servers[0].http, &caller(4));
    wait_for_callers(&hall.desk, &[1, 2, 3, 4]);

    hall.servers.iter_mut().for_each(|server| server.process.kill());
    hall.nats.restart_after("rm -r store && cp -r earlier store");
    hall.servers.iter_mut().for_each(Server::restart);
    hall.ends_with(&[1, 2, 3, 4]);
    let calls = open_calls(&hall.servers[1].http);
    assert!(ids.iter().all(|id| calls.iter().any(|call| call["id"] == *id)), "{calls:?}");
    assert_eq!(calls[0]["notes"].as_array().unwrap().len(), 1);
    assert_eq!(calls[1]["positions"].as_array().unwrap().len(), 1, "{calls:?}");
}

#[test]
#[ignore = "needs nats-server"]
fn what_only_the_standby_hears_reaches_the_desks_and_is_asked_about_once() {
    let hall = SmallHall::start();
    let [leader, standby] = &hall.servers;
    standby.mirror(&start_of(1));
    leader.mirror(&start_of(2));
    hall.servers.iter().for_each(|server| server.mirror(&start_of(3)));
    wait_for_callers(&hall.desk, &[1, 2, 3]);
    leader.mirror(&release_of(1));
    standby.mirror(&release_of(2));
    eventually("both releases", || {
        let calls = open_calls(&leader.http);
        (calls.iter().filter(|call| call["hung_up"].is_string()).count() == 2).then_some(())
    });
    hall.ends_with(&[1, 2, 3]);
    assert_eq!(hall.network.requests(), 5);
}

#[test]
#[ignore = "needs nats-server"]
fn a_leader_that_wakes_to_mirrored_calls_doubles_none_and_asks_about_none() {
    let hall = SmallHall::start();
    // A hall that has never heard of a standby misses none.
    hall.desk.wait_for("standby ok");
    hall.servers[0].process.freeze();
    for n in [1, 2] {
        hall.servers.iter().for_each(|server| server.mirror(&start_of(n)));
    }
    wait_for_callers(&hall.desk, &[1, 2]);
    hall.desk.wait_for("standby FAULT");
    hall.servers[0].process.signal("CONT");
    hall.ends_with(&[1, 2]);
    assert_eq!(hall.network.requests(), 4);
}

#[test]
#[ignore = "needs nats-server"]
fn calls_are_neither_lost_nor_doubled_when_nats_comes_back_empty() {
    let mut hall = SmallHall::start();
    hall.servers.iter().for_each(|server| server.mirror(&start_of(1)));
    wait_for_callers(&hall.desk, &[1]);
    hall.servers[0].process.freeze();
    hall.servers.iter().for_each(|server| server.mirror(&start_of(2)));
    hall.nats.restart_after("rm -r store");
    hall.servers.iter().for_each(|server| server.mirror(&start_of(3)));
    wait_for_callers(&hall.desk, &[1, 2, 3]);
    hall.servers[0].process.signal("CONT");
    hall.ends_with(&[1, 2, 3]);
}

#[test]
#[ignore = "needs nats-server"]
fn nothing_is_fetched_from_a_stream_before_its_first_entry_since_that_can_crash_nats() {
    let (nats, network) = (Node::with(""), Asking::start());
    let subjects = nats.subjects();
    let _leader = Server::start(&network.url, &nats.settings(), "leading the hall");
    let before = Vec::from_iter(subjects.take_while(|it| !it.starts_with("pejl.log.")));
    let was_asked = |what| before.iter().any(|it| it.contains(what));
    assert!(was_asked("STREAM.CREATE") && !was_asked("STREAM.MSG.GET"), "{before:?}");
}

#[test]
#[ignore = "needs nats-server"]
fn a_post_to_a_leader_whose_appends_stall_is_answered_201_and_shows() {
    let hall = SmallHall::start();
    let nats = hall.nats.process.as_ref().unwrap();
    nats.freeze();
    post(&hall.servers[0].http, &caller(1));
    eventually("a request meanwhile", || (hall.network.requests() > 0).then_some(()));
    assert_eq!(hall.servers[0].health()["ok"], false);
    hall.servers[0].process.freeze();
    nats.signal("CONT");
    hall.servers[1].wait_for_log("leading the hall");
    hall.servers[0].process.signal("CONT");
    hall.ends_with(&[1]);
}

#[test]
#[ignore = "needs nats-server"]
fn a_hall_moves_off_a_node_that_has_lost_the_other_two() {
    let (cluster, network) = (Cluster::behind_proxies(), Asking::start());
    let settings = cluster.settings(&cluster.client_ports());
    let leader = Server::start(&network.url, &settings, "leading the hall");
    let node = cluster.node_in_use();
    let standby = Server::start(&network.url, &settings, "standing by");
    // Each desk has a way to that node only, until the others are opened.
    let ways = Vec::from_iter(cluster.client_ports().into_iter().map(Proxy::to));
    (0..3).filter(|other| *other != node).for_each(|other| ways[other].cut());
    let (desk, _home) =
        desk_in(&cluster.settings(&Vec::from_iter(ways.iter().map(|way| way.port))));
    (0..3).filter(|other| *other != node).for_each(|other| ways[other].mend());
    cluster.leader();

    cluster.isolate(node);
    post(&leader.http, &caller(1));
    post(&standby.http, &caller(2));
    [&leader, &standby].iter().for_each(|server| server.mirror(&start_of(3)));
    wait_for_callers(&desk, &[1, 2, 3]);
    eventually("one leader and its standby", || {
        let [a, b] = [&leader, &standby].map(Server::health);
        (a["ok"] == true && b["ok"] == true && a["standby"] != b["standby"]).then_some(())
    });
}

#[test]
#[ignore = "needs nats-server"]
fn a_call_that_was_purged_is_not_brought_back_by_a_server_that_was_down() {
    let mut hall = SmallHall::start();
    // The standby knows one call from the hall, and has heard the other while cut off.
    post(&hall.servers[0].http, &caller(1));
    eventually("the standby's journal", || (hall.servers[1].journal() == [1]).then_some(()));
    hall.nats.stop();
    hall.servers.iter().for_each(|server| server.mirror(&start_of(2)));
    eventually("the second call", || (hall.servers[1].journal() == [1, 2]).then_some(()));
    hall.servers[1].process.kill();
    hall.nats.start();
    wait_for_callers(&hall.desk, &[1, 2]);
    for left in [&[2][..], &[]] {
        hall.desk.press("x\r");
        wait_for_callers(&hall.desk, left);
    }
    eventually("a purge", || {
        let purged = hall.servers[0].site.run(&["journal", "purge", "--all", "--yes"]);
        assert_eq!(purged.status, 0, "{}", purged.err);
        hall.servers[0].journal().is_empty().then_some(())
    });

    hall.servers[1].restart();
    hall.servers[1].wait_for_log("standing by");
    eventually("an empty journal", || hall.servers[1].journal().is_empty().then_some(()));
    hall.ends_with(&[]);
}

#[test]
#[ignore = "needs nats-server"]
fn a_purge_at_one_server_reaches_the_others_journal_and_a_desks_search() {
    let mut hall = SmallHall::start();
    post(&hall.servers[0].http, &caller(1));
    wait_for_callers(&hall.desk, &[1]);
    hall.desk.press("x\r");
    wait_for_callers(&hall.desk, &[]);
    hall.desk.press("/+447700900001");
    hall.desk.wait_for("1 call");

    let purged = hall.servers[1].site.run(&["journal", "purge", "--all", "--yes"]);
    assert!(purged.out.contains("Erased."), "{}{}", purged.out, purged.err);
    hall.desk.wait_for("No call matches");
    for server in &hall.servers {
        eventually("an empty journal that counts the purge once", || {
            let listed = server.site.run(&["journal", "list"]).out;
            listed.starts_with("Last purge: 1 call erased").then_some(())
        });
    }
}

#[test]
#[ignore = "needs nats-server"]
fn a_call_that_has_aged_out_of_the_stream_is_not_brought_back() {
    let mut hall = SmallHall::start();
    post(&hall.servers[0].http, &caller(1));
    eventually("the standby's journal", || (hall.servers[1].journal() == [1]).then_some(()));
    hall.servers[1].process.kill();
    wait_for_callers(&hall.desk, &[1]);
    hall.desk.press("x\r");
    wait_for_callers(&hall.desk, &[]);
    // As when the stream's limits drop its oldest entries, which leaves no tombstone.
    hall.nats.request("$JS.API.STREAM.PURGE.PEJL", "");
    hall.servers[0].process.kill();
    hall.servers[1].restart();
    hall.servers[1].wait_for_log("leading the hall");
    post(&hall.servers[1].http, &caller(2));
    assert_eq!(open_calls(&hall.servers[1].http).len(), 1);
}

#[test]
#[ignore = "needs nats-server"]
fn a_purge_spares_a_call_that_was_reopened_while_its_server_was_down() {
    let mut hall = SmallHall::start();
    let call = u64::from_str_radix(&post(&hall.servers[0].http, &caller(1)), 16).unwrap();
    let act = |nats: &Node, act: &str| {
        let by = serde_json::json!({"operator": {"desk": "desk 1", "user": "kim"}});
        nats.request("pejl.order", &serde_json::json!([by, {"act": [call, act]}]).to_string())
    };
    act(&hall.nats, "close");
    eventually("a closed call", || {
        let listed = hall.servers[1].site.run(&["journal", "list"]).out;
        (listed.contains("900001") && !listed.contains("open")).then_some(())
    });
    hall.servers[1].process.kill();
    act(&hall.nats, "reopen");

    let purged = hall.servers[1].site.run(&["journal", "purge", "--all", "--yes"]);
    assert!(purged.status == 1 && purged.err.contains("has reopened 1"), "{}", purged.err);
    hall.servers[1].restart();
    hall.ends_with(&[1]);
}

#[test]
#[ignore = "needs nats-server"]
fn what_a_journal_holds_is_handed_in_once_it_can_be_read_again() {
    let mut hall = SmallHall::start();
    hall.nats.stop();
    post(&hall.servers[1].http, &caller(1));
    let standby = &mut hall.servers[1];
    standby.process.kill();
    let journal = rusqlite::Connection::open(standby.site.path("journal.db")).unwrap();
    journal.execute_batch("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE").unwrap();
    hall.nats.start();
    standby.restart();
    hall.desk.wait_for("journal does not work");
    drop(journal);
    wait_for_callers(&hall.desk, &[1]);
}
