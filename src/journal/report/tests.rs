//! The report of a morning whose every call is known.

use serde_json::{Value, json};

use super::*;
use crate::desk::tests::{NUMBER, TELE2, TELIA, TestDesk, report};
use crate::desk::{Act, Arrival, Command, Origin, Query, Reply};
use crate::journal::{Change, Sheet, Store};
use crate::position::samples::{VAXHOLM, circle};
use crate::position::{Cause, Failure, Fix, FixId, Occasion, Source};

/// Ten calls on Telia with a fix after 1 to 10 s and of ±20 to ±200 m, and then the odd ones.
fn morning() -> TestDesk {
    let mut desk = TestDesk::new();
    let ring = |desk: &mut TestDesk, serial: i64, gt| {
        let open = Vec::from_iter(desk.state.open_calls().map(|call| call.id));
        open.into_iter().for_each(|call| desk.act(call, Act::Close));
        desk.wait(600);
        desk.ring(&format!("467017406{}", 10 + serial), gt)
    };
    for turn in 1..=10 {
        let call = ring(&mut desk, turn, TELIA);
        desk.wait(turn);
        desk.locate(call, circle(VAXHOLM, 20.0 * turn as f64));
        desk.wait(turn);
        desk.act(
            call,
            Act::HandOver { text: NUMBER.into(), fix: Some(FixId::Attempt(1)), best: None },
        );
    }

    let saved_by_handset = ring(&mut desk, 11, TELE2);
    desk.fail(saved_by_handset, Cause::Timeout { seconds: 5 });
    desk.wait(3);
    let fix = Fix { source: Source::Aml, ..desk.fix(circle(VAXHOLM, 50.0), 0) };
    desk.push(Occasion::Handset, report("46701740621", Ok(fix)));

    let only_by_word = ring(&mut desk, 12, TELE2);
    desk.fail(only_by_word, Cause::Timeout { seconds: 5 });
    desk.answer(only_by_word, Err(Failure::saying(Cause::Result(4), NUMBER)));
    desk.act(only_by_word, Act::StatePlace { at: VAXHOLM, name: None, along: vec![] });

    let simulated = ring(&mut desk, 13, TELIA);
    let reports = vec![report("46701740623", Ok(desk.fix(circle(VAXHOLM, 5.0), 0)))];
    let reply = Reply { reports, simulated: true, ..Reply::default() };
    desk.send(Command::Reply { call: simulated, attempt: 1, reply });

    let setup = crate::call::Setup {
        a_number: crate::call::ANumber::international(NUMBER).ok(),
        ..Default::default()
    };
    desk.send(Command::Arrive(Arrival::new(setup, Origin::Hand { reason: None })));
    desk
}

impl Report {
    pub fn of_a_morning(query: &Query) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal.db");
        let changes = Vec::from_iter(morning().records.into_iter().map(Change::Append));
        Store::open_or_create(&path).unwrap().write(&changes).unwrap();
        gather(&path, query, |_, _| {}).unwrap()
    }
}

fn records() -> [Value; 3] {
    Vec::from_iter(Report::of_a_morning(&Query::default()).records()).try_into().unwrap()
}

#[track_caller]
fn assert_has(record: &Value, expected: Value) {
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&record[name], value, "{name}");
    }
}

#[test]
fn a_network_has_its_shares_times_and_spread_without_its_simulated_call() {
    let [.., telia] = records();
    assert_has(
        &telia,
        json!({
            "type": "report", "network": "Telia", "calls": 10, "positioned": 10, "within_50_m_percent": 20.0,
            "first_fix_median_s": 5.0, "first_fix_p90_s": 9.0, "hand_over_median_s": 10.0, "hand_over_p90_s": 18.0,
            "accuracy_median_m": 100.0, "accuracy_p90_m": 180.0, "handset_fix": 0,
            "accuracy_0_to_50_m": 2, "accuracy_50_to_150_m": 5, "accuracy_150_to_500_m": 3,
        }),
    );
    assert_has(
        &telia["sources"][0],
        json!({"source": "network", "positioned": 10, "handed_over": 10}),
    );
}

#[test]
fn a_handset_is_no_credit_to_the_networks_own_fixes_and_the_callers_word_is_no_position() {
    let [_, tele2, _] = records();
    assert_has(
        &tele2,
        json!({
            "calls": 2, "positioned": 1, "handset_fix_percent": 50.0, "within_50_m": 1, "first_fix_median_s": 3.0,
            "hand_over_median_s": null, "failed_requests": 3,
            "failures": [
                {"cause": "timeout", "code": null, "requests": 2, "calls_without_position": 0},
                {"cause": "unknown", "code": 4, "requests": 1, "calls_without_position": 1},
            ],
        }),
    );
    let sources = tele2["sources"].as_array().unwrap().iter().map(|it| &it["source"]);
    assert_eq!(Vec::from_iter(sources), ["aml", "caller"]);
}

#[test]
fn the_total_counts_positionings_by_hand_and_what_was_left_out() {
    assert_has(&records()[0], json!({"network": null, "by_hand": 1, "by_hand_without_reason": 1}));
    let total = Report::of_a_morning(&Query::default()).total_record();
    assert_has(&total, json!({"calls": 13, "positioned_percent": 84.6, "simulated_left_out": 1}));
}

#[test]
fn a_filter_narrows_it() {
    let query = Query { until: "2026-12-20T11:30:00Z".parse().ok(), ..Query::default() };
    assert_eq!(Report::of_a_morning(&query).total.calls, 3);
}

#[test]
fn csv_has_the_same_figures_and_neither_has_a_number() {
    let (report, mut csv) = (Report::of_a_morning(&Query::default()), Vec::new());
    report.write_csv(&Sheet::Plain, &mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert!(!format!("{csv}{:?}", records()).contains("7017406"));
    insta::assert_snapshot!(csv);
}
