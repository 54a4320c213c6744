//! Triggered reporting: started when it is of use, and always stopped.

use super::*;
use crate::call::Service;
use crate::position::Watch;
use crate::position::samples::arc;

fn watching() -> (TestDesk, CallId) {
    let mut site = site();
    site.networks[0].services = vec![Service::Tracking, Service::Availability];
    let mut desk = TestDesk::at(site);
    let call = desk.ring(NUMBER, TELIA);
    (desk, call)
}

fn start(desk: &mut TestDesk, call: CallId, outcome: Result<&str, Cause>) {
    let outcome = outcome.map(String::from).map_err(Failure::from);
    desk.send(Command::Watched(call, WatchStep::Started { outcome, exchanges: vec![] }));
}

/// What has been sent to the network: a watch, or the ticket of one to stop.
fn sent(desk: &TestDesk) -> Vec<Result<Watch, &str>> {
    let steps = desk.records.iter().filter_map(|record| match &record.event {
        Event::Watched { step: WatchStep::Start { watch, .. }, .. } => Some(Ok(*watch)),
        Event::Watched { step: WatchStep::Stop { ticket, .. }, .. } => Some(Err(ticket.as_str())),
        _ => None,
    });
    steps.collect()
}

const TRACKING: Watch = Watch::Movement { seconds: 30 };

#[test]
fn reports_stand_in_for_repeating_until_they_fail_to_come() {
    let (mut desk, call) = watching();
    desk.locate(call, arc());
    start(&mut desk, call, Ok("7"));
    for _ in 0..3 {
        desk.wait(30);
        desk.push(Occasion::Interval, report(NUMBER, Ok(desk.fix(arc(), 0))));
    }
    desk.wait(39);
    assert_eq!((desk.call(call).attempts.len(), sent(&desk)), (4, vec![Ok(TRACKING)]));
    desk.wait(1);
    assert_eq!(desk.call(call).attempts[4].trigger, Trigger::Repeat);
}

#[test]
fn rule_13_a_watch_is_stopped_however_its_use_ends() {
    let endings: [fn(&mut TestDesk, CallId); 5] = [
        |desk, call| desk.act(call, Act::Close),
        |desk, call| desk.act(call, Act::Repeat(false)),
        |desk, call| desk.act(call, Act::MarkHungUp),
        |desk, call| desk.act(call, Act::ChooseNetwork("Tele2".into())),
        |desk, _| desk.wait(3_600),
    ];
    for end in endings {
        let (mut desk, call) = watching();
        desk.locate(call, arc());
        start(&mut desk, call, Ok("7"));
        end(&mut desk, call);
        assert_eq!(sent(&desk), [Ok(TRACKING), Err("7")]);
    }
}

#[test]
fn a_watch_that_starts_after_its_call_was_closed_is_stopped_at_once() {
    let (mut desk, call) = watching();
    desk.locate(call, arc());
    desk.act(call, Act::Close);
    start(&mut desk, call, Ok("7"));
    assert_eq!(sent(&desk), [Ok(TRACKING), Err("7")]);
}

#[test]
fn a_network_that_refuses_is_polled_and_not_asked_again() {
    let (mut desk, call) = watching();
    desk.locate(call, arc());
    start(&mut desk, call, Err(Cause::Result(108)));
    let said = desk.call(call).watching.failure.as_ref().unwrap().happened();
    assert!(said.contains("does not offer this service") && !said.contains("emergency"), "{said}");
    desk.wait(30);
    assert_eq!(desk.call(call).attempts[1].trigger, Trigger::Repeat);
    desk.locate(call, arc());
    assert_eq!(sent(&desk), [Ok(TRACKING)]);
}

#[test]
fn the_operator_is_told_when_an_absent_phone_is_back() {
    let (mut desk, call) = watching();
    desk.act(call, Act::Take);
    desk.fail(call, Cause::Result(5));
    start(&mut desk, call, Ok("7"));
    assert!(desk.call(call).watching.awaits_return());
    desk.push(Occasion::Return, report(NUMBER, Ok(desk.fix(arc(), 0))));
    assert_eq!(desk.attention(call), Some(Attention::Back));
    assert_eq!(sent(&desk)[..2], [Ok(Watch::Return), Err("7")]);
}
