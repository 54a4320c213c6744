//! Servers that behave, and the ways in which they do not.

use std::time::Duration;

use super::{EAST, Recipe, Trial};
use crate::map_download::extract::tests::archives::assemble;
use crate::map_download::{Bounds, Source};
use crate::range_server::{Answer, RangeServer, Then};

#[test]
fn a_thousand_tiles_take_a_handful_of_requests() {
    let trial = Trial::of(Recipe { leaf_levels: 2, ..Recipe::PLAIN });
    trial.assert_succeeds();
    let requests = trial.server.requests();
    assert!(requests.len() <= 8 && trial.server.sent() < trial.archive.len() / 2, "{requests:?}");
    assert!(requests.iter().all(|it| it.headers["user-agent"].starts_with("Pejl/")));
    assert!(requests[1..].iter().all(|it| it.headers.contains_key("if-match")));
}

#[test]
fn an_unclustered_archive_works_too() {
    Trial::of(Recipe { clustered: false, ..Recipe::PLAIN }).assert_succeeds();
}

#[test]
fn an_area_without_tiles_is_an_error() {
    let mut trial = Trial::new();
    trial.server.replace(include_bytes!("../../../assets/map/helsinki.pmtiles"));
    trial.download.area = Bounds { east: 24.0, ..EAST }.into();
    trial.assert_fails("no tiles in this area; it covers the box 24.9352,60.1642,24.9534,60.1791");
    trial.download.max_zoom = Some(9);
    trial.assert_fails("begins at zoom 10");
    trial.server.replace(&assemble(6, &[], &[], &[]));
    trial.assert_fails("no tiles in this area");
}

#[test]
fn a_refusal_is_put_in_words_and_not_tried_again() {
    let trial = Trial::new();
    for (status, said) in [(404, "no file at this URL"), (403, "refuses"), (401, "wants a login")] {
        trial.server.answer(move |_, answer| *answer = Answer::plain(status, ""));
        trial.assert_fails(said);
        assert_eq!(trial.server.requests().len(), 1);
    }
}

#[test]
fn passing_faults_are_tried_again_but_not_for_ever() {
    let trial = Trial::new();
    trial.server.answer(|request, answer| match request.number {
        0 => *answer = Answer::plain(429, "").with("Retry-After", "1"),
        1 | 4 => answer.body.truncate(100),
        3 | 5 => *answer = Answer::plain(502, ""),
        _ => {}
    });
    trial.assert_succeeds();
    assert!(trial.has_told("retries after 1s"));

    let trial = Trial::new();
    trial.server.answer(|_, answer| *answer = Answer::plain(500, ""));
    trial.assert_fails("HTTP 500");
    assert_eq!(trial.server.requests().len(), 5);
}

#[test]
fn a_line_that_keeps_breaking_gets_to_the_end_and_fetches_nothing_twice() {
    let (steady, trial) = (Trial::new(), Trial::new());
    steady.assert_succeeds();
    trial.server.answer(|_, answer| answer.body.truncate(16_384));
    trial.assert_succeeds();
    assert_eq!(trial.server.sent(), steady.server.sent());
}

#[test]
fn a_silent_server_is_given_up() {
    let mut trial = Trial::new();
    trial.download.client.timeout = Duration::from_millis(200);
    trial.server.answer(|_, answer| (answer.body, answer.then) = (vec![], Then::Stall));
    trial.assert_fails("stopped answering");
}

#[test]
fn an_answer_that_is_not_the_asked_range_is_refused() {
    type Twist = fn(&mut Answer);
    let twists: [(Twist, &str); 6] = [
        (|it| it.status = 200, "ignores range requests"),
        (|it| drop(it.headers.remove("Content-Range")), "missing or unreadable"),
        (|it| drop(it.headers.insert("Content-Range", "bytes 0-9/*".into())), "unreadable"),
        (|it| drop(it.headers.insert("Content-Encoding", "gzip".into())), "Content-Encoding"),
        (|it| drop(it.headers.insert("Content-Length", "9".into())), "Content-Length"),
        (|it| (_, it.then) = (it.headers.remove("Content-Length"), Then::GoOn), "sent more"),
    ];
    let trial = Trial::new();
    for ((twist, said), from) in twists.into_iter().flat_map(|it| [(it, 0), (it, 2)]) {
        trial.server.answer(move |request, answer| {
            if request.number >= from {
                twist(answer);
            }
        });
        assert!(!trial.assert_fails(said));
    }
}

#[test]
fn rule_12_a_redirect_is_followed_without_the_login_or_the_query() {
    let (mut trial, front) = (Trial::new(), RangeServer::start(b""));
    let url = trial.server.url();
    front.answer(move |_, answer| *answer = Answer::plain(302, "").with("Location", &url));
    let secret = front.url().replace("//", "//me:hemligt@") + "?key=hemligt";
    trial.download.source = Source::archive(&secret).unwrap();
    trial.assert_succeeds();
    assert!(front.requests()[0].headers.contains_key("authorization"));
    let passed_on = format!("{:?}", trial.server.requests());
    assert!(!passed_on.contains("hemligt") && !passed_on.contains("authorization"));
}

#[test]
fn redirects_in_a_circle_end() {
    let trial = Trial::new();
    trial.server.answer(|_, answer| *answer = Answer::plain(307, "").with("Location", "/again"));
    trial.assert_fails("redirects cannot be followed: there are too many");
}

#[test]
fn a_weak_etag_is_not_sent_back() {
    let trial = Trial::new();
    trial.server.answer(|_, answer| drop(answer.headers.insert("ETag", "W/\"1\"".into())));
    trial.assert_succeeds();
    assert!(trial.server.requests().iter().all(|it| !it.headers.contains_key("if-match")));
}

#[test]
fn a_change_is_seen_by_the_etag_the_date_the_length_or_the_header() {
    type Twist = fn(&mut Answer, bool);
    let twists: [Twist; 4] = [
        |it, is_new| drop(it.headers.insert("ETag", format!("W/\"{is_new}\""))),
        |it, is_new| drop(it.headers.insert("Last-Modified", is_new.to_string())),
        |it, is_new| it.headers.get_mut("Content-Range").unwrap().extend(is_new.then_some('0')),
        |it, is_new| it.body[80] ^= u8::from(is_new && it.body.starts_with(b"PMTiles")),
    ];
    let trial = Trial::new();
    for twist in twists {
        trial.server.answer(move |request, answer| {
            answer.headers.remove("ETag");
            twist(answer, request.number >= 2);
        });
        assert!(!trial.assert_fails("changed on the server"));
    }
}
