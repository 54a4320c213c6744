//! When networks are asked, and when they are not.

use super::*;
use crate::position::TlsFault;
use crate::position::samples::arc;

/// Each request as its trigger and its second within the call.
fn requests(desk: &TestDesk, id: CallId) -> Vec<(Trigger, i64)> {
    let call = desk.call(id);
    call.attempts
        .iter()
        .map(|a| (a.trigger, a.asked.duration_since(call.arrived).as_secs()))
        .collect()
}

/// Answers every request at once with the same failure, for this many seconds.
fn keep_failing(desk: &mut TestDesk, call: CallId, cause: &Cause, seconds: i64) {
    for _ in 0..seconds {
        if matches!(desk.plan(call), Plan::Asking { .. }) {
            desk.fail(call, cause.clone());
        }
        desk.wait(1);
    }
}

#[test]
fn a_call_is_positioned_on_arrival_and_then_repeated() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    let question = desk.question(call, 1);
    assert_eq!((&*question.network, &*question.msid), ("Telia", NUMBER));
    assert_eq!(question.gt.as_ref().unwrap().digits(), TELIA);
    desk.wait(2);
    desk.locate(call, arc());
    desk.wait(300);
    assert_eq!(requests(&desk, call), [(Trigger::Arrival, 0), (Trigger::Repeat, 32)]);
}

#[test]
fn with_automatic_off_nothing_is_asked_until_the_operator_says() {
    let policy = Policy { automatic: false, ..Policy::default() };
    let mut desk = TestDesk::at(Site { policy, ..site() });
    let call = desk.ring(NUMBER, TELIA);
    desk.wait(60);
    desk.locate(call, arc());
    desk.wait(60);
    assert_eq!(requests(&desk, call), [(Trigger::Operator, 60)]);
    desk.act(call, Act::Repeat(true));
    assert_eq!(requests(&desk, call)[1], (Trigger::Repeat, 120));
}

#[test]
fn repeating_is_switched_off_for_one_call_only() {
    let mut desk = TestDesk::new();
    let (quiet, other) = (desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA));
    desk.act(quiet, Act::Repeat(false));
    desk.fail(quiet, Cause::Result(5));
    desk.locate(other, arc());
    desk.wait(31);
    assert_eq!((requests(&desk, quiet).len(), requests(&desk, other).len()), (1, 2));
}

#[test]
fn p_overtakes_a_request_that_hangs_but_a_held_key_does_not_flood() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.wait(5);
    (0..20).for_each(|_| desk.act(call, Act::Position(RequestKind::Current)));
    assert_eq!(requests(&desk, call), [(Trigger::Arrival, 0), (Trigger::Operator, 5)]);
    desk.wait(1);
    desk.locate(call, arc());
    desk.wait(34);
    desk.reply(call, 1, vec![Failure::from(Cause::Timeout { seconds: 40 }).into()]);
    assert_eq!(desk.call(call).failure(), None, "the overtaken timeout is history");
    assert_eq!(desk.state.health().network("Telia"), NetworkState::Ok);
    assert_eq!(requests(&desk, call)[2..], [(Trigger::Repeat, 40)]);
}

#[test]
fn passing_faults_are_retried_with_back_off() {
    let codes = [4, 5, 6, 7, 101, 102, 203].map(Cause::Result);
    for cause in codes.into_iter().chain([Cause::Timeout { seconds: 40 }, Cause::Unreachable]) {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        keep_failing(&mut desk, call, &cause, 100);
        let seconds: Vec<i64> = requests(&desk, call).iter().map(|request| request.1).collect();
        assert_eq!(seconds, [0, 2, 6, 14, 30, 60, 90], "{cause:?}");
    }
}

#[test]
fn refused_credentials_and_malformed_requests_are_not_retried() {
    let codes = [3, 103, 105, 106, 110].map(Cause::Result);
    for cause in codes.into_iter().chain([Cause::Http(401), Cause::Tls(TlsFault::OursRefused)]) {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        keep_failing(&mut desk, call, &cause, 100);
        assert_eq!((requests(&desk, call).len(), desk.plan(call)), (1, Plan::Refused));
        desk.act(call, Act::ChooseNetwork("Tele2".into()));
        assert_eq!(desk.question(call, 2).network, "Tele2");
    }
}

#[test]
fn rule_13_a_hang_up_is_pursued_until_it_has_a_fix_or_its_time_is_up() {
    let mut desk = TestDesk::new();
    let (lost, found) = (desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA));
    desk.send(Command::HangUp(lost, Ending::HungUp));
    desk.send(Command::HangUp(found, Ending::HungUp));
    desk.locate(found, arc());
    keep_failing(&mut desk, lost, &Cause::Result(5), 900);
    assert_eq!(requests(&desk, found).len(), 1);
    assert_eq!(requests(&desk, lost).last(), Some(&(Trigger::Retry, 300)));
    assert_eq!(desk.plan(lost), Plan::Ended);
    desk.act(lost, Act::Position(RequestKind::Current));
    assert_eq!(requests(&desk, lost).last(), Some(&(Trigger::Operator, 900)));
}

#[test]
fn rule_13_automatic_requests_stop_after_an_hour_and_on_closing() {
    let mut desk = TestDesk::new();
    let (long, closed) = (desk.ring(NUMBER, TELIA), desk.ring("46701740606", TELIA));
    desk.locate(closed, arc());
    desk.act(closed, Act::Close);
    keep_failing(&mut desk, long, &Cause::Result(6), 4000);
    assert_eq!(requests(&desk, long).last(), Some(&(Trigger::Retry, 3600)));
    assert_eq!(requests(&desk, closed).len(), 1);
}

#[test]
fn rule_13_a_desk_rebuilt_from_its_records_keeps_the_same_limits() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, arc());
    let stored = serde_json::to_string(&desk.records).unwrap();
    let mut rebuilt = Desk::new(Arc::new(site()));
    serde_json::from_str::<Vec<Record>>(&stored).unwrap().iter().for_each(|r| rebuilt.apply(r));
    assert_eq!(format!("{rebuilt:?}"), format!("{:?}", desk.state));
    assert_eq!(rebuilt.clone().tick(desk.now + SignedDuration::from_mins(59)).len(), 1);
    assert_eq!(rebuilt.tick(desk.now + SignedDuration::from_mins(61)).len(), 0);
}

#[test]
fn setting_the_clock_back_does_not_stall_repeating() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, arc());
    desk.now -= SignedDuration::from_hours(1);
    desk.wait(30);
    assert_eq!(requests(&desk, call).len(), 2);
}

#[test]
fn a_request_that_a_restart_cut_off_is_made_again() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.state = Desk::restored(Arc::new(site()), &desk.records);
    desk.state.resume(desk.now);
    assert_eq!(desk.call(call).failure().unwrap().cause, Cause::Interrupted);
    desk.wait(2);
    assert_eq!(requests(&desk, call)[1], (Trigger::Retry, 2));
}

#[test]
fn where_no_operator_closes_calls_they_close_a_set_time_after_their_end() {
    let policy = Policy {
        close_after: Some(SignedDuration::from_mins(10)),
        automatic: false,
        ..Policy::default()
    };
    let mut desk = TestDesk::at(Site { policy, ..site() });
    let (ended, ongoing) = (desk.ring(NUMBER, TELIA), desk.ring("", ""));
    desk.send(Command::HangUp(ended, Ending::HungUp));
    desk.wait(600);
    assert_eq!(desk.state.open_calls().map(|call| call.id).collect::<Vec<_>>(), [ongoing]);
}
