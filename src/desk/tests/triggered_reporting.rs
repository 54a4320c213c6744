//! Triggered reporting: started when it is of use, and always stopped.

use super::*;
use crate::call::Service;
use crate::position::Watch;
use crate::position::samples::arc;

fn watching() -> (Bench, CallId) {
    let mut site = site();
    site.networks[0].services = vec![Service::Tracking, Service::Availability];
    let mut bench = Bench::at(site);
    let call = bench.ring(NUMBER, TELIA);
    (bench, call)
}

fn start(bench: &mut Bench, call: CallId, outcome: Result<&str, Cause>) {
    let outcome = outcome.map(String::from).map_err(Failure::from);
    bench.send(Command::Watched(call, WatchStep::Started { outcome, exchanges: vec![] }));
}

/// What has been sent to the network: a watch, or the ticket of one to stop.
fn sent(bench: &Bench) -> Vec<Result<Watch, &str>> {
    let steps = bench.records.iter().filter_map(|record| match &record.event {
        Event::Watched { step: WatchStep::Start { watch, .. }, .. } => Some(Ok(*watch)),
        Event::Watched { step: WatchStep::Stop { ticket, .. }, .. } => Some(Err(ticket.as_str())),
        _ => None,
    });
    steps.collect()
}

const TRACKING: Watch = Watch::Movement { seconds: 30 };

#[test]
fn reports_stand_in_for_repeating_until_they_fail_to_come() {
    let (mut bench, call) = watching();
    bench.locate(call, arc());
    start(&mut bench, call, Ok("7"));
    for _ in 0..3 {
        bench.wait(30);
        bench.push(Occasion::Interval, report(NUMBER, Ok(bench.fix(arc(), 0))));
    }
    bench.wait(39);
    assert_eq!((bench.call(call).attempts.len(), sent(&bench)), (4, vec![Ok(TRACKING)]));
    bench.wait(1);
    assert_eq!(bench.call(call).attempts[4].trigger, Trigger::Repeat);
}

#[test]
fn rule_13_a_watch_is_stopped_however_its_use_ends() {
    let endings: [fn(&mut Bench, CallId); 5] = [
        |bench, call| bench.act(call, Act::Close),
        |bench, call| bench.act(call, Act::Repeat(false)),
        |bench, call| bench.act(call, Act::MarkHungUp),
        |bench, call| bench.act(call, Act::ChooseNetwork("Tele2".into())),
        |bench, _| bench.wait(3_600),
    ];
    for end in endings {
        let (mut bench, call) = watching();
        bench.locate(call, arc());
        start(&mut bench, call, Ok("7"));
        end(&mut bench, call);
        assert_eq!(sent(&bench), [Ok(TRACKING), Err("7")]);
    }
}

#[test]
fn a_watch_that_starts_after_its_call_was_closed_is_stopped_at_once() {
    let (mut bench, call) = watching();
    bench.locate(call, arc());
    bench.act(call, Act::Close);
    start(&mut bench, call, Ok("7"));
    assert_eq!(sent(&bench), [Ok(TRACKING), Err("7")]);
}

#[test]
fn a_network_that_refuses_is_polled_and_not_asked_again() {
    let (mut bench, call) = watching();
    bench.locate(call, arc());
    start(&mut bench, call, Err(Cause::Result(108)));
    bench.wait(30);
    assert_eq!(bench.call(call).attempts[1].trigger, Trigger::Repeat);
    bench.locate(call, arc());
    assert_eq!(sent(&bench), [Ok(TRACKING)]);
}

#[test]
fn the_operator_is_told_when_an_absent_phone_is_back() {
    let (mut bench, call) = watching();
    bench.act(call, Act::Take);
    bench.fail(call, Cause::Result(5));
    start(&mut bench, call, Ok("7"));
    assert!(bench.call(call).watching.awaits_return());
    bench.push(Occasion::Return, report(NUMBER, Ok(bench.fix(arc(), 0))));
    assert_eq!(bench.attention(call), Some(Attention::Back));
    assert_eq!(sent(&bench)[..2], [Ok(Watch::Return), Err("7")]);
}
