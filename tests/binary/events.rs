//! `/events`, as a dispatch system follows it.

use std::collections::HashSet;

use crate::support::*;

#[test]
fn a_reader_gets_the_open_calls_first_and_then_each_change_up_to_the_close() {
    let network = Network::start();
    let site = Site::with(&network, "[serve]\nclose_after_seconds = 1");
    let (_server, address) = site.serve();
    let first = post(&address, &caller(1));
    let _unanswered = network.next();
    assert_eq!(["", "feed"].map(|token| request(&address, "GET /events", token, "").0), [401, 403]);

    let mut events = Events::follow(&address, "read");
    let id = post(&address, CALL);
    let opening = Vec::from_iter(events.by_ref().take(2).map(|(_, call)| call["id"].clone()));
    assert_eq!(opening, [first.as_str(), &id]);
    network.next().answer(&circle(40));
    let positioned = events.until(|_, call| call["positions"][0].is_object());
    assert_eq!(positioned, request(&address, &format!("GET /calls/{id}"), TOKEN, "").1);

    request(&address, &format!("DELETE /calls/{id}"), TOKEN, "");
    let closed = events.until(|name, _| name == "closed");
    assert!(closed["id"] == id && closed["hung_up"].is_string() && closed["closed"].is_string());

    let mut again = Events::follow(&address, "read");
    let next = post(&address, &caller(2));
    assert_eq!(
        Vec::from_iter(again.by_ref().take(2).map(|(_, it)| it["id"].clone())),
        [first, next]
    );
}

#[test]
fn rule_2_a_reader_is_told_when_the_headline_grows_old_with_nothing_else_happening() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\nrepeat_seconds = 3600");
    let (mut server, address) = site.serve();
    post(&address, CALL);
    network.next().answer(&circle(40).replace("<time>", "<x>").replace("</time>", "</x>"));
    eventually("the fix", || open_calls(&address)[0]["positions"].get(0).map(drop));
    server.stop();
    let earlier = "UPDATE events SET record = json_set(record, '$.at',
                   strftime('%Y-%m-%dT%H:%M:%fZ', 'now', '-117 seconds'))";
    rusqlite::Connection::open(site.path("journal.db")).unwrap().execute_batch(earlier).unwrap();

    let (_server, address) = site.serve();
    let is_old =
        |call: &serde_json::Value| call["positions"][0]["warnings"].to_string().contains("OLD");
    Events::follow(&address, "read").until(|_, call| is_old(call));
}

#[test]
fn a_reader_that_has_stalled_holds_up_nobody_and_then_catches_up() {
    let site = Site::with(&Network::start(), "[positioning]\nautomatic = false");
    let (_server, address) = site.serve();
    let (mut stalled, mut prompt) =
        (Events::follow(&address, "read"), Events::follow(&address, "read"));
    post(&address, CALL);
    // Each event holds every fix so far, so these come to far more than the sockets can buffer.
    let (fixes, mut sent) = (250, 0);
    for n in 0..fixes {
        assert_eq!(
            request(&address, "POST /mlp", TOKEN, &report("EME_HO", &circle(2_000 - n as u32))).0,
            200
        );
        sent += prompt.until(|_, call| call["positions"][n].is_object()).to_string().len();
    }
    assert!(sent > 12 << 20, "{sent}");

    let counts = stalled.by_ref().map(|(_, call)| call["positions"].as_array().unwrap().len());
    let seen: HashSet<usize> = counts.take_while(|count| *count < fixes).collect();
    assert!(seen.len() < fixes, "every step was queued for it");
}

#[test]
fn a_token_that_is_withdrawn_ends_its_stream() {
    let site = Site::with(&Network::start(), "");
    let (server, address) = site.serve();
    let (mut withdrawn, mut kept) =
        (Events::follow(&address, "read"), Events::follow(&address, TOKEN));
    site.change("read_token = \"read\"", "read_token = \"new\"");
    site.reload(&server);
    post(&address, CALL);
    assert_eq!((withdrawn.next().is_some(), kept.next().is_some()), (false, true));
}
