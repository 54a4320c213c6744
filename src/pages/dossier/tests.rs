//! The dossier of a call whose every step is known.

use super::*;
use crate::desk::tests::{NUMBER, TELIA, TestDesk, operator, report};
use crate::desk::{Act, CallId, Command, Exchange, Reply};
use crate::position::samples::{self, VAXHOLM};
use crate::position::{Cause, FixId};

const MARKUP: &str = "<script>\u{1b}[2J</script>";

fn page(desk: &TestDesk) -> String {
    let case = Case {
        call: Call::from_records(&desk.records).unwrap(),
        records: desk.records.clone(),
        accesses: vec![Access::new(&operator("office"), "export html", desk.now)],
    };
    let (atlas, formats) = (&Atlas::default(), &[Format::Minutes]);
    Dossier { atlas, formats, zone: &TimeZone::UTC }.page(&[case])
}

/// What a reader sees, but for the maps.
fn words(page: &str) -> String {
    let body = page.split_once("</head>").unwrap().1;
    let parts = body.split("<svg").map(|part| part.rsplit("</svg>").next().unwrap());
    let text = parts.flat_map(|part| part.split('<')).filter_map(|it| it.split_once('>'));
    let ends_line =
        |tag: &str| ["/tr", "/p", "/h1", "/h2", "/h3", "/h4", "/li", "/figure"].contains(&tag);
    let text: String = text
        .map(|(tag, text)| format!("{}{text}", if ends_line(tag) { '\n' } else { ' ' }))
        .collect();
    Vec::from_iter(text.lines().map(|line| crate::text::excerpt(line, 999))).join("\n")
}

/// An arc is handed over. A small circle follows, and is never passed on.
fn with_a_missed_better_fix() -> (TestDesk, CallId) {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.wait(2);
    let reports = vec![report(NUMBER, Ok(desk.fix(samples::arc(), 0)))];
    let exchanges =
        vec![Exchange { request: "<eme_lir/>".into(), ..Exchange::pushed("gmlc", MARKUP.into()) }];
    desk.send(Command::Reply {
        call,
        attempt: 1,
        reply: Reply { reports, exchanges, ..Reply::default() },
    });
    desk.wait(5);
    desk.act(call, Act::Note(MARKUP.into()));
    desk.act(
        call,
        Act::HandOver {
            text: format!("Caller: x\n{MARKUP}"),
            fix: Some(FixId::Attempt(1)),
            best: None,
        },
    );
    desk.wait(9);
    desk.locate(call, samples::circle(VAXHOLM.travel(30.0, 1_300.0), 20.0));
    (desk, call)
}

#[test]
fn it_tells_what_was_shown_and_handed_over_by_whom_and_what_came_after() {
    insta::assert_snapshot!(words(&page(&with_a_missed_better_fix().0)));
}

#[test]
fn it_needs_nothing_else_and_outside_text_stays_text() {
    let page = page(&with_a_missed_better_fix().0);
    for markup in ["<script", "\u{1b}", "<eme_lir", "src=", "href=", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    assert_eq!(page.matches("<svg class=\"map\"").count(), 2, "the whole, and a close-up");
    assert!(page.contains("viewBox=\"0 0 192 120\"") && page.contains(">├<"), "with a scale");
}

#[test]
fn a_hand_over_of_another_fix_than_the_best_says_so() {
    let (mut desk, call) = with_a_missed_better_fix();
    let [fix, best] = [1, 2].map(|number| Some(FixId::Attempt(number)));
    desk.act(call, Act::HandOver { text: String::new(), fix, best });
    assert!(words(&page(&desk)).contains("best fix was another: fix 2"));
}

#[test]
fn a_call_without_a_fix_has_the_cause_and_no_map() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.fail(call, Cause::Unreachable);
    let page = page(&desk);
    assert!(page.contains("There was no fix. The network") && !page.contains("<svg"), "{page}");
}

#[test]
fn a_fix_that_came_after_the_close_was_never_on_the_screen() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.act(call, Act::Close);
    desk.wait(3);
    desk.reply(call, 1, vec![report(NUMBER, Ok(desk.fix(samples::arc(), 0)))]);
    let words = words(&page(&desk));
    assert!(words.contains("First fix 10:57:03") && !words.contains("10:57:03 on"), "{words}");
}
