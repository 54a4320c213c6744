//! Whose fix it is, which one leads, and what is said with it.

use jiff::tz::TimeZone;

use super::*;
use crate::position::samples::{VAXHOLM, arc, circle};
use crate::position::{FixId, Format, Warning};

fn headline(desk: &TestDesk, call: CallId) -> (usize, Option<usize>) {
    let call = desk.call(call);
    (call.headline().unwrap().id.attempt().unwrap(), call.rival().and_then(|it| it.id.attempt()))
}

fn warnings(desk: &TestDesk, call: CallId) -> Vec<String> {
    let call = desk.call(call);
    call.warnings(call.headline().unwrap(), desk.now)
}

fn far() -> Shape {
    circle(VAXHOLM.travel(45.0, 3000.0), 500.0)
}

#[test]
fn rule_4_answers_in_any_order_attach_to_the_call_that_asked() {
    let mut desk = TestDesk::new();
    let (first, second) = (desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA));
    desk.locate(second, far());
    desk.locate(first, arc());
    assert_eq!(desk.call(first).headline().unwrap().fix.shape, arc());
    assert_eq!(desk.call(second).headline().unwrap().fix.shape, far());
}

#[test]
fn rule_4_only_the_callers_own_position_is_taken() {
    let weighed_best = |msids: &[&str]| {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        let address = Address { lines: vec!["Hamngatan 1".into()], ..Address::default() };
        let reports = msids
            .iter()
            .map(|msid| Report { address: address.clone(), ..report(msid, Ok(arc().into())) });
        desk.reply(call, 1, reports.collect());
        let call = desk.call(call);
        assert_eq!(call.address().is_some(), call.headline().is_some());
        call.headline()
            .map(|s| s.fix.warnings.clone())
            .ok_or_else(|| call.failure().unwrap().cause.clone())
    };
    assert_eq!(weighed_best(&["+46 70 174 06 05"]), Ok(vec![]));
    assert_eq!(weighed_best(&["46701740699", "0701740605"]), Ok(vec![]));
    assert_eq!(weighed_best(&["46701740699"]), Err(Cause::WrongCaller));
    assert_eq!(weighed_best(&["target"]), Ok(vec![Warning::Unidentified(Some("target".into()))]));
    assert_eq!(weighed_best(&["target", "46701740699"]), Err(Cause::WrongCaller));
}

#[test]
fn rule_5_no_failure_release_or_coarser_fix_hides_a_good_one() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(VAXHOLM, 30.0));
    desk.wait(30);
    desk.locate(call, circle(VAXHOLM, 2000.0));
    desk.locate(call, Shape::Point { at: VAXHOLM });
    desk.fail(call, Cause::Unreadable("it is cut off".into()));
    desk.send(Command::HangUp(call, Ending::HungUp));
    assert_eq!(headline(&desk, call), (1, None));
    assert_eq!(desk.call(call).fixes.len(), 3);
    desk.wait(91);
    desk.locate(call, circle(VAXHOLM, 2500.0));
    assert_eq!(headline(&desk, call), (1, None), "age alone does not unseat it");
}

#[test]
fn rule_5_fixes_are_ordered_by_when_they_were_measured() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(VAXHOLM, 900.0));
    desk.answer(call, Ok(desk.fix(circle(VAXHOLM, 10.0), 3600)));
    assert_eq!(headline(&desk, call), (1, None));
    assert_eq!(desk.call(call).fixes[0].id, FixId::Attempt(2));
}

#[test]
fn rule_5_a_move_is_no_alarm_and_a_jump_that_nobody_could_make_is() {
    let after = |seconds| {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        desk.locate(call, circle(VAXHOLM, 30.0));
        desk.wait(seconds);
        desk.locate(call, far());
        (headline(&desk, call), warnings(&desk, call).concat())
    };
    assert_eq!(after(60), ((2, None), String::new()));
    let said = "DISAGREE: fix 1 lies 3.0 km SW of fix 2. Ask the caller.";
    assert_eq!(after(5), ((2, Some(1)), said.into()));
}

#[test]
fn the_headline_that_was_recorded_stands_whatever_todays_rule_says() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(VAXHOLM, 10.0));
    desk.locate(call, circle(VAXHOLM, 900.0));
    let best = |records: &[Record]| {
        let call = Call::from_records(records).unwrap();
        (call.best().unwrap().id.to_string(), call.is_weighed_anew())
    };
    let mut records = desk.records;
    let Some(Event::Weighed { headline, .. }) = records.last_mut().map(|it| &mut it.event) else {
        panic!("the weighing was not recorded")
    };
    headline.fix = FixId::Attempt(2);
    assert_eq!(best(&records), ("2".into(), false));
    records.retain(|record| !matches!(record.event, Event::Weighed { .. }));
    assert_eq!(best(&records), ("1".into(), true));
}

#[test]
fn rule_5_a_cell_database_repeating_itself_never_takes_over() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELE2);
    desk.locate(call, arc());
    desk.wait(10);
    desk.locate(call, arc());
    assert_eq!(headline(&desk, call), (2, None));
    assert!(warnings(&desk, call)[0].contains("repeating will not follow the caller"));
    desk.act(call, Act::ChooseNetwork("Telia".into()));
    desk.wait(30);
    desk.locate(call, far());
    desk.act(call, Act::ChooseNetwork("Tele2".into()));
    desk.wait(200);
    desk.locate(call, arc());
    assert_eq!(headline(&desk, call), (3, None));
}

#[test]
fn rule_5_the_operators_choice_sticks_and_is_told_of_better() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(VAXHOLM, 900.0));
    desk.act(call, Act::ChooseFix(Some(FixId::Attempt(1))));
    desk.locate(call, circle(VAXHOLM, 10.0));
    assert_eq!(headline(&desk, call).0, 1);
    let said = "Passed over for fix 2: this one is coarser, at equal confidence.";
    assert_eq!(warnings(&desk, call), [said]);
    desk.wait(60);
    desk.locate(call, far());
    assert_eq!(warnings(&desk, call), ["Passed over for fix 3: it rules this one out."]);
    desk.act(call, Act::ChooseFix(None));
    assert_eq!(headline(&desk, call).0, 3);
}

#[test]
fn rule_2_old_early_and_future_fixes_are_marked_in_words() {
    const CLOCK: &str =
        "The sender's clock is 1 min ahead of ours, so the age counts from arrival.";
    let said = |age, wait| {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        desk.answer(call, Ok(desk.fix(arc(), age)));
        desk.wait(wait);
        let age = desk.call(call).headline().unwrap().age_in_words(desk.now);
        [vec![age], warnings(&desk, call)].concat().join(" / ")
    };
    assert_eq!(said(30, 90), "2 min old");
    assert_eq!(said(0, 121), "2 min 1 s old / OLD: measured 2 min 1 s ago.");
    assert_eq!(said(31, 0), "31 s old / OLD: measured 31 s before the call.");
    assert_eq!(said(-60, 90), format!("at least 1 min 30 s old / {CLOCK}"));
}

#[test]
fn rule_2_the_hand_over_has_uncertainty_confidence_time_and_warnings() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    let warnings = vec![Warning::StopAngleUnconfirmed];
    desk.answer(call, Ok(Fix { confidence: None, warnings, ..desk.fix(arc(), 45) }));
    let formats = &[Format::Minutes, Format::Sweref99tm];
    let writer = HandOverText {
        formats,
        zone: &TimeZone::UTC,
        now: desk.now,
        exercise: true,
        whereabouts: &|_| Vec::new(),
        earlier: &[],
    };
    let call = desk.call(call);
    insta::assert_snapshot!(writer.write(call, call.headline()));
}

#[test]
fn rule_5_a_last_known_position_is_marked_and_never_displaces_a_measured_one() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, arc());
    desk.wait(5);
    desk.act(call, Act::Position(RequestKind::LastKnown));
    desk.locate(call, circle(VAXHOLM.travel(200.0, 9_000.0), 20.0));
    assert_eq!(headline(&desk, call), (1, None));
    assert_eq!(desk.call(call).fix(FixId::Attempt(2)).unwrap().fix.warnings, [Warning::LastKnown]);
}

#[test]
fn a_position_far_from_the_site_is_in_doubt() {
    let mut desk = TestDesk::at(Site { middle: Some(VAXHOLM), ..site() });
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(LatLon::new(VAXHOLM.lon, VAXHOLM.lat), 50.0));
    assert!(warnings(&desk, call)[0].contains("km from here, so it may be wrong"));
}

#[test]
fn callers_at_one_place_and_time_are_pointed_out_and_stay_apart() {
    let mut desk = TestDesk::new();
    let call_from = |desk: &mut TestDesk, number, metres, radius_m| {
        let call = desk.ring(number, TELIA);
        desk.locate(call, circle(VAXHOLM.travel(90.0, metres), radius_m));
        call
    };
    let first = call_from(&mut desk, NUMBER, 0.0, 50.0);
    let witness = call_from(&mut desk, "46701740606", 90.0, 30.0);
    let _elsewhere = call_from(&mut desk, "46701740607", 900.0, 30.0);
    let _only_the_same_mast = call_from(&mut desk, "46701740608", 0.0, 2_000.0);
    let _the_same_caller = call_from(&mut desk, NUMBER, 0.0, 50.0);
    desk.wait(11 * 60);
    let _later = call_from(&mut desk, "46701740609", 0.0, 50.0);
    let nearby: Vec<CallId> = desk.state.nearby(desk.call(first)).map(|call| call.id).collect();
    assert_eq!((nearby, desk.state.open_calls().len()), (vec![witness], 6));
}

#[test]
fn rule_4_an_answer_to_a_stand_in_without_a_gt_could_be_anyones() {
    let mut desk = TestDesk::new();
    for (gt, is_in_doubt) in [(TELE2, false), ("", true)] {
        let call = desk.ring("", gt);
        desk.act(call, Act::ChooseNetwork("Tele2".into()));
        desk.locate(call, arc());
        let warnings = &desk.call(call).headline().unwrap().fix.warnings;
        assert_eq!(warnings.contains(&Warning::Unidentified(Some("0".into()))), is_in_doubt);
    }
}

#[test]
fn rule_10_a_refusal_of_our_certificate_outlasts_a_probe_that_shakes_hands() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.fail(call, Cause::Tls(crate::position::TlsFault::OursRefused));
    desk.send(Command::Link(LinkNews::Probed {
        network: "Telia".into(),
        main: None,
        standby: None,
    }));
    assert!(matches!(desk.state.health().network("Telia"), NetworkState::Down(_)));
    desk.locate(call, crate::position::samples::arc());
    assert_eq!(desk.state.health().network("Telia"), NetworkState::Ok);
}
