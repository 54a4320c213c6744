//! When networks are asked, and when they are not.

use super::*;
use crate::position::TlsFault;
use crate::position::samples::arc;

/// Each request as its trigger and its second within the call.
fn requests(bench: &Bench, id: CallId) -> Vec<(Trigger, i64)> {
    let call = bench.call(id);
    call.attempts
        .iter()
        .map(|a| (a.trigger, a.asked.duration_since(call.arrived).as_secs()))
        .collect()
}

/// Answers every request at once with the same failure, for this many seconds.
fn keep_failing(bench: &mut Bench, call: CallId, cause: &Cause, seconds: i64) {
    for _ in 0..seconds {
        if matches!(bench.plan(call), Plan::Asking { .. }) {
            bench.fail(call, cause.clone());
        }
        bench.wait(1);
    }
}

#[test]
fn a_call_is_positioned_on_arrival_and_then_repeated() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    let question = bench.question(call, 1);
    assert_eq!((&*question.network, &*question.msid), ("Telia", NUMBER));
    assert_eq!(question.gt.as_ref().unwrap().digits(), TELIA);
    bench.wait(2);
    bench.locate(call, arc());
    bench.wait(300);
    assert_eq!(requests(&bench, call), [(Trigger::Arrival, 0), (Trigger::Repeat, 32)]);
}

#[test]
fn with_automatic_off_nothing_is_asked_until_the_operator_says() {
    let policy = Policy { automatic: false, ..Policy::default() };
    let mut bench = Bench::at(Site { policy, ..site() });
    let call = bench.ring(NUMBER, TELIA);
    bench.wait(60);
    bench.locate(call, arc());
    bench.wait(60);
    assert_eq!(requests(&bench, call), [(Trigger::Operator, 60)]);
    bench.act(call, Act::Repeat(true));
    assert_eq!(requests(&bench, call)[1], (Trigger::Repeat, 120));
}

#[test]
fn repeating_is_switched_off_for_one_call_only() {
    let mut bench = Bench::new();
    let (quiet, other) = (bench.ring(NUMBER, TELIA), bench.ring("46701740606", TELIA));
    bench.act(quiet, Act::Repeat(false));
    bench.fail(quiet, Cause::Result(5));
    bench.locate(other, arc());
    bench.wait(31);
    assert_eq!((requests(&bench, quiet).len(), requests(&bench, other).len()), (1, 2));
}

#[test]
fn p_overtakes_a_request_that_hangs_but_a_held_key_does_not_flood() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.wait(5);
    (0..20).for_each(|_| bench.act(call, Act::Position(RequestKind::Current)));
    assert_eq!(requests(&bench, call), [(Trigger::Arrival, 0), (Trigger::Operator, 5)]);
    bench.wait(1);
    bench.locate(call, arc());
    bench.wait(34);
    bench.reply(call, 1, vec![Failure::from(Cause::Timeout { seconds: 40 }).into()]);
    assert_eq!(bench.call(call).failure(), None, "the overtaken timeout is history");
    assert_eq!(bench.desk.health().network("Telia"), NetworkState::Ok);
    assert_eq!(requests(&bench, call)[2..], [(Trigger::Repeat, 40)]);
}

#[test]
fn passing_faults_are_retried_with_back_off() {
    let codes = [4, 5, 6, 7, 101, 102, 203].map(Cause::Result);
    for cause in codes.into_iter().chain([Cause::Timeout { seconds: 40 }, Cause::Unreachable]) {
        let mut bench = Bench::new();
        let call = bench.ring(NUMBER, TELIA);
        keep_failing(&mut bench, call, &cause, 100);
        let seconds: Vec<i64> = requests(&bench, call).iter().map(|request| request.1).collect();
        assert_eq!(seconds, [0, 2, 6, 14, 30, 60, 90], "{cause:?}");
    }
}

#[test]
fn refused_credentials_and_malformed_requests_are_not_retried() {
    let codes = [3, 103, 105, 106, 110].map(Cause::Result);
    for cause in codes.into_iter().chain([Cause::Http(401), Cause::Tls(TlsFault::OursRefused)]) {
        let mut bench = Bench::new();
        let call = bench.ring(NUMBER, TELIA);
        keep_failing(&mut bench, call, &cause, 100);
        assert_eq!((requests(&bench, call).len(), bench.plan(call)), (1, Plan::Refused));
        bench.act(call, Act::ChooseNetwork("Tele2".into()));
        assert_eq!(bench.question(call, 2).network, "Tele2");
    }
}

#[test]
fn rule_13_a_hang_up_is_pursued_until_it_has_a_fix_or_its_time_is_up() {
    let mut bench = Bench::new();
    let (lost, found) = (bench.ring(NUMBER, TELIA), bench.ring("46701740606", TELIA));
    bench.send(Command::HangUp(lost, Ending::HungUp));
    bench.send(Command::HangUp(found, Ending::HungUp));
    bench.locate(found, arc());
    keep_failing(&mut bench, lost, &Cause::Result(5), 900);
    assert_eq!(requests(&bench, found).len(), 1);
    assert_eq!(requests(&bench, lost).last(), Some(&(Trigger::Retry, 300)));
    assert_eq!(bench.plan(lost), Plan::Ended);
    bench.act(lost, Act::Position(RequestKind::Current));
    assert_eq!(requests(&bench, lost).last(), Some(&(Trigger::Operator, 900)));
}

#[test]
fn rule_13_automatic_requests_stop_after_an_hour_and_on_closing() {
    let mut bench = Bench::new();
    let (long, closed) = (bench.ring(NUMBER, TELIA), bench.ring("46701740606", TELIA));
    bench.locate(closed, arc());
    bench.act(closed, Act::Close);
    keep_failing(&mut bench, long, &Cause::Result(6), 4000);
    assert_eq!(requests(&bench, long).last(), Some(&(Trigger::Retry, 3600)));
    assert_eq!(requests(&bench, closed).len(), 1);
}

#[test]
fn rule_13_a_desk_rebuilt_from_its_records_keeps_the_same_limits() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.locate(call, arc());
    let stored = serde_json::to_string(&bench.records).unwrap();
    let mut rebuilt = Desk::new(Arc::new(site()));
    serde_json::from_str::<Vec<Record>>(&stored).unwrap().iter().for_each(|r| rebuilt.apply(r));
    assert_eq!(format!("{rebuilt:?}"), format!("{:?}", bench.desk));
    assert_eq!(rebuilt.clone().tick(bench.now + SignedDuration::from_mins(59)).len(), 1);
    assert_eq!(rebuilt.tick(bench.now + SignedDuration::from_mins(61)).len(), 0);
}

#[test]
fn setting_the_clock_back_does_not_stall_repeating() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.locate(call, arc());
    bench.now -= SignedDuration::from_hours(1);
    bench.wait(30);
    assert_eq!(requests(&bench, call).len(), 2);
}

#[test]
fn a_request_that_a_restart_cut_off_is_made_again() {
    let mut bench = Bench::new();
    let call = bench.ring(NUMBER, TELIA);
    bench.desk = Desk::restored(Arc::new(site()), &bench.records);
    bench.desk.resume(bench.now);
    assert_eq!(bench.call(call).failure().unwrap().cause, Cause::Interrupted);
    bench.wait(2);
    assert_eq!(requests(&bench, call)[1], (Trigger::Retry, 2));
}

#[test]
fn where_no_operator_closes_calls_they_close_a_set_time_after_their_end() {
    let policy = Policy {
        close_after: Some(SignedDuration::from_mins(10)),
        automatic: false,
        ..Policy::default()
    };
    let mut bench = Bench::at(Site { policy, ..site() });
    let (ended, ongoing) = (bench.ring(NUMBER, TELIA), bench.ring("", ""));
    bench.send(Command::HangUp(ended, Ending::HungUp));
    bench.wait(600);
    assert_eq!(bench.desk.open_calls().map(|call| call.id).collect::<Vec<_>>(), [ongoing]);
}
