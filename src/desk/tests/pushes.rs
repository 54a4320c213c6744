//! Positions that come by themselves, and which call they join (safety rule 4).

use super::*;
use crate::position::samples::{VAXHOLM, arc, circle};
use crate::position::{Labels, Source};

fn by_network(desk: &TestDesk, msid: &str) -> Report {
    report(msid, Ok(desk.fix(arc(), 0)))
}

fn by_handset(desk: &TestDesk, shape: Shape) -> Report {
    report(NUMBER, Ok(Fix { source: Source::Aml, ..desk.fix(shape, 0) }))
}

fn without_sim(desk: &TestDesk, imei: &str) -> Report {
    Report {
        labels: Labels { imei: Some(imei.into()), ..Labels::default() },
        ..by_network(desk, "9110000001")
    }
}

#[test]
fn a_report_joins_its_call_whichever_comes_first() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    assert_eq!(desk.push(Occasion::Origination, by_network(&desk, "0701740605")), call);

    let early = desk.push(Occasion::Origination, by_network(&desk, "46701740606"));
    assert!(desk.call(early).is_unclaimed());
    desk.wait(3);
    assert_eq!(desk.ring("46701740606", TELIA), early);
    assert!(!desk.call(early).is_unclaimed() && desk.call(early).earlier.is_empty());
    assert_eq!((desk.call(early).fixes.len(), desk.state.open_calls().len()), (1, 2));
}

#[test]
fn rule_4_a_report_joins_no_call_outside_its_time() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.wait(61);
    assert_eq!(desk.push(Occasion::Handover, by_network(&desk, NUMBER)), call);
    desk.send(Command::HangUp(call, Ending::HungUp));
    desk.wait(301);
    let stray = desk.push(Occasion::Handover, by_network(&desk, NUMBER));
    desk.wait(121);
    assert!(call < stray && stray < desk.ring(NUMBER, TELIA));
}

#[test]
fn rule_4_phones_without_a_sim_are_told_apart_by_imei_and_never_by_their_stand_in() {
    let mut desk = TestDesk::new();
    let by_signalling = desk.ring("", TELE2);
    let first = desk.push(Occasion::Origination, without_sim(&desk, "00499901000001"));
    let second = desk.push(Occasion::Origination, without_sim(&desk, "00499902000001"));
    assert!(by_signalling < first && first < second);
    assert_eq!(desk.push(Occasion::Handover, without_sim(&desk, "00499901000001")), first);
    let call = desk.call(second);
    assert_eq!((call.caller(), call.earlier.len()), ("IMEI 00499902000001", 0));
    assert!(
        call.setup
            .warnings()
            .concat()
            .contains("9110000001 is a stand-in number, and is NOT DIALABLE")
    );
}

#[test]
fn a_release_ends_repeating_and_keeps_the_fixes() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, arc());
    desk.push(Occasion::Release, report(NUMBER, Err(Cause::Result(5).into())));
    desk.wait(100);
    assert_eq!((desk.plan(call), desk.attention(call)), (Plan::Ended, Some(Attention::HungUp)));
    assert_eq!((desk.call(call).fixes.len(), desk.call(call).failure()), (1, None));
}

#[test]
fn rule_13_a_handsets_message_alone_has_nobody_positioned() {
    let mut desk = TestDesk::new();
    let call = desk.push(Occasion::Handset, by_handset(&desk, circle(VAXHOLM, 10.0)));
    desk.act(call, Act::ChooseNetwork("Telia".into()));
    desk.wait(100);
    assert_eq!(desk.plan(call), Plan::Off);
}

#[test]
fn a_handset_that_disagrees_with_the_network_is_said_to_and_its_copy_counts_once() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, circle(VAXHOLM, 300.0));
    let message =
        push(Occasion::Handset, by_handset(&desk, circle(VAXHOLM.travel(90.0, 2_000.0), 10.0)));
    (0..2).for_each(|_| _ = desk.send(Command::Push(message.clone().into())));
    let call = desk.call(call);
    assert_eq!(call.fixes.len(), 2);
    assert_eq!(
        call.warnings(call.headline().unwrap(), desk.now),
        ["DISAGREE: the phone says 2.0 km E of the network's point. Ask the caller."]
    );
}

#[test]
fn a_handsets_message_just_before_a_redial_is_the_new_calls_too() {
    let mut desk = TestDesk::new();
    let first = desk.ring(NUMBER, TELIA);
    desk.send(Command::HangUp(first, Ending::HungUp));
    desk.wait(20);
    desk.push(Occasion::Handset, by_handset(&desk, circle(VAXHOLM, 10.0)));
    let second = desk.ring(NUMBER, TELIA);
    assert!(second != first && desk.call(second).headline().is_some());
}

#[test]
fn one_senders_unclaimed_reports_are_bounded_and_keep_out_no_other() {
    let mut desk = TestDesk::new();
    let mut send = |sender: &str, n: usize| {
        let report = without_sim(&desk, &format!("00499901{n:06}"));
        desk.send_as(
            &Actor::Sender(sender.into()),
            Command::Push(push(Occasion::Origination, report).into()),
        )
    };
    assert_eq!((0..300).filter(|n| send("flood", *n) == Err(Refusal::Unclaimed)).count(), 100);
    assert!(send("other", 300).is_ok());
}

#[test]
fn rule_4_a_deferred_answer_needs_its_ticket_and_its_number() {
    let mut desk = TestDesk::new();
    let (call, forgotten) = (desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA));
    for (call, ticket) in [(call, "7"), (forgotten, "8")] {
        desk.send(Command::Reply {
            call,
            attempt: 1,
            reply: Reply { ticket: Some(ticket.into()), ..Reply::default() },
        });
    }
    let mut answer = |msid| {
        let push =
            Push { ticket: Some("7".into()), ..push(Occasion::Deferred, by_network(&desk, msid)) };
        desk.send_as(&Actor::Pejl, Command::Push(push.into()))
    };
    assert_eq!(answer("46701740699"), Err(Refusal::Unasked));
    assert_eq!(answer(NUMBER), Ok(Some(call)));
    desk.wait(40);
    assert_eq!(desk.call(call).headline().unwrap().id.attempt(), Some(1));
    assert_eq!(desk.call(forgotten).failure().unwrap().cause, Cause::Timeout { seconds: 40 });
}

#[test]
fn a_release_that_comes_after_a_redial_ends_only_the_first_call() {
    type Step = fn(&mut TestDesk, CallId);
    let hang_up: Step = |desk, call| _ = desk.send(Command::HangUp(call, Ending::HungUp));
    let close: Step = |desk, call| desk.act(call, Act::Close);
    for (end_first, gap) in [(hang_up, 5), (hang_up, 100), (close, 5), ((|_, _| ()) as Step, 5)] {
        let mut desk = TestDesk::new();
        let first = desk.ring(NUMBER, TELIA);
        end_first(&mut desk, first);
        desk.wait(gap);
        let second = desk.ring(NUMBER, TELIA);
        desk.wait(3);
        assert_eq!(desk.push(Occasion::Release, by_network(&desk, NUMBER)), first);
        assert_eq!([first, second].map(|it| desk.call(it).hung_up.is_some()), [true, false]);
        assert_eq!(desk.push(Occasion::Release, by_network(&desk, NUMBER)), second);
    }
}

#[test]
fn a_release_long_into_a_redial_is_the_first_calls_only_if_it_is_dated_so() {
    for (age, is_the_firsts) in [(0, false), (95, true)] {
        let mut desk = TestDesk::new();
        let first = desk.ring(NUMBER, TELIA);
        desk.wait(20);
        desk.ring(NUMBER, TELIA);
        desk.wait(90);
        let release = report(NUMBER, Ok(desk.fix(crate::position::samples::arc(), age)));
        assert_eq!(desk.push(Occasion::Release, release) == first, is_the_firsts);
    }
}

#[test]
fn a_release_that_is_dated_within_a_redial_that_has_ended_is_its_own() {
    let mut desk = TestDesk::new();
    let calls = [(); 2].map(|()| {
        let call = desk.ring(NUMBER, TELIA);
        desk.wait(10);
        desk.send(Command::HangUp(call, Ending::HungUp));
        call
    });
    assert_eq!(desk.push(Occasion::Release, by_network(&desk, NUMBER)), calls[1]);
}

#[test]
fn a_redial_that_only_reports_tell_of_outlives_the_first_release() {
    let mut desk = TestDesk::new();
    let mut hung_up_after = |occasion| {
        desk.wait(5);
        let call = desk.push(occasion, by_network(&desk, NUMBER));
        desk.call(call).hung_up.is_some()
    };
    use Occasion::{Origination, Release};
    assert_eq!(
        [Origination, Origination, Release, Release].map(&mut hung_up_after),
        [false, false, false, true]
    );
}

#[test]
fn a_report_tells_a_call_without_a_gt_which_network_to_ask() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, "");
    let push = Push {
        network: Some("Telia".into()),
        ..push(Occasion::Origination, by_network(&desk, NUMBER))
    };
    desk.send(Command::Push(push.into()));
    assert_eq!(desk.question(call, 2).network, "Telia");
}

#[test]
fn reports_that_name_only_a_sim_make_one_call() {
    let mut desk = TestDesk::new();
    let mut send = |occasion, imsi: &str| {
        let labels = Labels { imsi: Some(imsi.into()), ..Labels::default() };
        desk.push(occasion, Report { labels, subscriber: None, ..by_network(&desk, "") })
    };
    let call = send(Occasion::Origination, "001010000000001");
    assert_ne!(send(Occasion::Handover, "001010000000002"), call);
    assert_eq!(send(Occasion::Release, "001010000000001"), call);
}

#[test]
fn a_report_that_is_posted_to_both_servers_counts_once() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    let dated = report(NUMBER, Ok(desk.fix(crate::position::samples::arc(), 0)));
    let undated = report(NUMBER, Ok(crate::position::samples::arc().into()));
    let signalled = Push { call: Some(call), ..push(Occasion::Handset, undated) };
    for _ in 0..2 {
        desk.send(Command::Push(push(Occasion::Origination, dated.clone()).into()));
        desk.send(Command::Push(signalled.clone().into()));
    }
    assert_eq!(desk.call(call).fixes.len(), 2);
}

#[test]
fn rule_5_a_stored_place_does_not_outrank_the_devices_own_however_small_it_is() {
    use crate::position::{Source, Warning, samples};
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, "");
    let own = Fix { source: Source::Sip, ..desk.fix(samples::circle(samples::VAXHOLM, 90.0), 0) };
    let shape = samples::circle(LatLon::new(57.7, 11.9), 10.0);
    let home = Fix { shape, warnings: vec![Warning::Secondary], ..own.clone() };
    let address = Address { lines: vec!["Hamngatan 1".into()], ..Address::default() };
    desk.push(Occasion::Handset, report(NUMBER, Ok(own)));
    desk.push(Occasion::Handset, Report { address, ..report(NUMBER, Ok(home)) });
    assert_eq!(desk.call(call).headline().unwrap().point, samples::VAXHOLM);
    assert_eq!((desk.call(call).fixes.len(), desk.call(call).address()), (2, None));
}
