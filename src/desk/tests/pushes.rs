//! Positions that come by themselves, and which call they join (safety rule 4).

use super::*;
use crate::position::samples::{VAXHOLM, arc, circle};
use crate::position::{Labels, Source};

fn by_network(bench: &Bench, msid: &str) -> Report {
    report(msid, Ok(bench.fix(arc(), 0)))
}

fn by_handset(bench: &Bench, shape: Shape) -> Report {
    report(NUMBER, Ok(Fix { source: Source::Aml, ..bench.fix(shape, 0) }))
}

fn without_sim(bench: &Bench, imei: &str) -> Report {
    Report {
        labels: Labels { imei: Some(imei.into()), ..Labels::default() },
        ..by_network(bench, "9110000001")
    }
}

#[test]
fn a_report_joins_its_call_whichever_comes_first() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    assert_eq!(bench.push(Occasion::Origination, by_network(&bench, "0701740605")), call);

    let early = bench.push(Occasion::Origination, by_network(&bench, "46701740606"));
    assert!(bench.call(early).is_unclaimed());
    bench.wait(3);
    assert_eq!(bench.ring("46701740606", TELIA), early);
    assert!(!bench.call(early).is_unclaimed() && bench.call(early).earlier.is_empty());
    assert_eq!((bench.call(early).fixes.len(), bench.desk.open_calls().len()), (1, 2));
}

#[test]
fn rule_4_a_report_joins_no_call_outside_its_time() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.wait(61);
    assert_eq!(bench.push(Occasion::Handover, by_network(&bench, NUMBER)), call);
    bench.send(Command::HangUp(call, Ending::HungUp));
    bench.wait(301);
    let stray = bench.push(Occasion::Handover, by_network(&bench, NUMBER));
    bench.wait(121);
    assert!(call < stray && stray < bench.ring(NUMBER, TELIA));
}

#[test]
fn rule_4_phones_without_a_sim_are_told_apart_by_imei_and_never_by_their_stand_in() {
    let mut bench = Bench::new();
    let by_signalling = bench.ring("", TELE2);
    let first = bench.push(Occasion::Origination, without_sim(&bench, "00499901000001"));
    let second = bench.push(Occasion::Origination, without_sim(&bench, "00499902000001"));
    assert!(by_signalling < first && first < second);
    assert_eq!(bench.push(Occasion::Handover, without_sim(&bench, "00499901000001")), first);
    let call = bench.call(second);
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
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.locate(call, arc());
    bench.push(Occasion::Release, report(NUMBER, Err(Cause::Result(5).into())));
    bench.wait(100);
    assert_eq!((bench.plan(call), bench.attention(call)), (Plan::Ended, Some(Attention::HungUp)));
    assert_eq!((bench.call(call).fixes.len(), bench.call(call).failure()), (1, None));
}

#[test]
fn rule_13_a_handsets_message_alone_has_nobody_positioned() {
    let mut bench = Bench::new();
    let call = bench.push(Occasion::Handset, by_handset(&bench, circle(VAXHOLM, 10.0)));
    bench.act(call, Act::ChooseNetwork("Telia".into()));
    bench.wait(100);
    assert_eq!(bench.plan(call), Plan::Off);
}

#[test]
fn a_handset_that_disagrees_with_the_network_is_said_to_and_its_copy_counts_once() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.locate(call, circle(VAXHOLM, 300.0));
    let message =
        push(Occasion::Handset, by_handset(&bench, circle(VAXHOLM.travel(90.0, 2_000.0), 10.0)));
    (0..2).for_each(|_| _ = bench.send(Command::Push(message.clone().into())));
    let call = bench.call(call);
    assert_eq!(call.fixes.len(), 2);
    assert_eq!(
        call.warnings(call.headline().unwrap(), bench.now),
        ["DISAGREE: the handset says 2.0 km E of the network's point. Ask the caller."]
    );
}

#[test]
fn a_handsets_message_just_before_a_redial_is_the_new_calls_too() {
    let mut bench = Bench::new();
    let first = bench.ring(NUMBER, TELIA);
    bench.send(Command::HangUp(first, Ending::HungUp));
    bench.wait(20);
    bench.push(Occasion::Handset, by_handset(&bench, circle(VAXHOLM, 10.0)));
    let second = bench.ring(NUMBER, TELIA);
    assert!(second != first && bench.call(second).headline().is_some());
}

#[test]
fn one_senders_unclaimed_reports_are_bounded_and_keep_out_no_other() {
    let mut bench = Bench::new();
    let mut send = |sender: &str, n: usize| {
        let report = without_sim(&bench, &format!("00499901{n:06}"));
        bench.send_as(
            &Actor::Sender(sender.into()),
            Command::Push(push(Occasion::Origination, report).into()),
        )
    };
    assert_eq!((0..300).filter(|n| send("flood", *n) == Err(Refusal::Unclaimed)).count(), 100);
    assert!(send("other", 300).is_ok());
}

#[test]
fn rule_4_a_deferred_answer_needs_its_ticket_and_its_number() {
    let mut bench = Bench::new();
    let (call, forgotten) = (bench.ring(NUMBER, TELIA), bench.ring("46701740606", TELIA));
    for (call, ticket) in [(call, "7"), (forgotten, "8")] {
        bench.send(Command::Reply {
            call,
            attempt: 1,
            reply: Reply { ticket: Some(ticket.into()), ..Reply::default() },
        });
    }
    let mut answer = |msid| {
        let push =
            Push { ticket: Some("7".into()), ..push(Occasion::Deferred, by_network(&bench, msid)) };
        bench.send_as(&Actor::Pejl, Command::Push(push.into()))
    };
    assert_eq!(answer("46701740699"), Err(Refusal::Unasked));
    assert_eq!(answer(NUMBER), Ok(Some(call)));
    bench.wait(40);
    assert_eq!(bench.call(call).headline().unwrap().id.attempt(), Some(1));
    assert_eq!(bench.call(forgotten).failure().unwrap().cause, Cause::Timeout { seconds: 40 });
}

#[test]
fn a_release_that_comes_after_a_redial_ends_only_the_first_call() {
    type Step = fn(&mut Bench, CallId);
    let hang_up: Step = |bench, call| _ = bench.send(Command::HangUp(call, Ending::HungUp));
    let close: Step = |bench, call| bench.act(call, Act::Close);
    for (end_first, gap) in [(hang_up, 5), (hang_up, 100), (close, 5), ((|_, _| ()) as Step, 5)] {
        let mut bench = Bench::new();
        let first = bench.ring(NUMBER, TELIA);
        end_first(&mut bench, first);
        bench.wait(gap);
        let second = bench.ring(NUMBER, TELIA);
        bench.wait(3);
        assert_eq!(bench.push(Occasion::Release, by_network(&bench, NUMBER)), first);
        assert_eq!([first, second].map(|it| bench.call(it).hung_up.is_some()), [true, false]);
        assert_eq!(bench.push(Occasion::Release, by_network(&bench, NUMBER)), second);
    }
}

#[test]
fn a_release_long_into_a_redial_is_the_first_calls_only_if_it_is_dated_so() {
    for (age, is_the_firsts) in [(0, false), (95, true)] {
        let mut bench = Bench::new();
        let first = bench.ring(NUMBER, TELIA);
        bench.wait(20);
        bench.ring(NUMBER, TELIA);
        bench.wait(90);
        let release = report(NUMBER, Ok(bench.fix(crate::position::samples::arc(), age)));
        assert_eq!(bench.push(Occasion::Release, release) == first, is_the_firsts);
    }
}

#[test]
fn a_release_that_is_dated_within_a_redial_that_has_ended_is_its_own() {
    let mut bench = Bench::new();
    let calls = [(); 2].map(|()| {
        let call = bench.ring(NUMBER, TELIA);
        bench.wait(10);
        bench.send(Command::HangUp(call, Ending::HungUp));
        call
    });
    assert_eq!(bench.push(Occasion::Release, by_network(&bench, NUMBER)), calls[1]);
}

#[test]
fn a_redial_that_only_reports_tell_of_outlives_the_first_release() {
    let mut bench = Bench::new();
    let mut hung_up_after = |occasion| {
        bench.wait(5);
        let call = bench.push(occasion, by_network(&bench, NUMBER));
        bench.call(call).hung_up.is_some()
    };
    use Occasion::{Origination, Release};
    assert_eq!(
        [Origination, Origination, Release, Release].map(&mut hung_up_after),
        [false, false, false, true]
    );
}

#[test]
fn a_report_tells_a_call_without_a_gt_which_network_to_ask() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, "");
    let push = Push {
        network: Some("Telia".into()),
        ..push(Occasion::Origination, by_network(&bench, NUMBER))
    };
    bench.send(Command::Push(push.into()));
    assert_eq!(bench.question(call, 2).network, "Telia");
}

#[test]
fn reports_that_name_only_a_sim_make_one_call() {
    let mut bench = Bench::new();
    let mut send = |occasion, imsi: &str| {
        let labels = Labels { imsi: Some(imsi.into()), ..Labels::default() };
        bench.push(occasion, Report { labels, subscriber: None, ..by_network(&bench, "") })
    };
    let call = send(Occasion::Origination, "001010000000001");
    assert_ne!(send(Occasion::Handover, "001010000000002"), call);
    assert_eq!(send(Occasion::Release, "001010000000001"), call);
}
