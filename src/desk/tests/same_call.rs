//! Arrivals that are copies of one call, and those that only look like it.

use super::*;
use crate::call::{Digest, Leg, MessageTime, Sighting};

fn setup(number: &str, gt: &str) -> Setup {
    let a_number = ANumber::international(number).ok();
    let calling = a_number.as_ref().map(|_| number.into());
    Setup { a_number, calling, gt: gt.parse().ok(), ..Setup::default() }
}

fn post(desk: &mut TestDesk, number: &str, gt: &str) -> CallId {
    let arrival =
        Arrival { key: Some("7".into()), ..Arrival::new(setup(number, gt), Origin::Feed) };
    desk.send(Command::Arrive(arrival)).unwrap()
}

#[test]
fn rule_6_callers_that_are_posted_under_one_key_all_show_and_each_is_known_again() {
    let mut desk = TestDesk::new();
    let callers = [(NUMBER, TELIA), ("46701740699", TELIA), ("", TELIA), ("", TELE2)];
    let [first, again] = [0, 1].map(|_| callers.map(|(number, gt)| post(&mut desk, number, gt)));
    assert_eq!((desk.state.open_calls().len(), first), (4, again));
}

#[test]
fn a_post_is_known_again_after_its_number_has_come() {
    let mut desk = TestDesk::new();
    let call = post(&mut desk, "", TELIA);
    desk.send(Command::Amend { call, setup: setup(NUMBER, ""), network: None });
    assert_eq!(post(&mut desk, "", TELIA), call);
}

#[test]
fn rule_6_the_key_of_a_call_that_is_long_closed_makes_a_new_call() {
    let mut desk = TestDesk::new();
    let call = post(&mut desk, NUMBER, TELIA);
    desk.act(call, Act::Close);
    assert_eq!(post(&mut desk, NUMBER, TELIA), call);
    desk.wait(601);
    assert_ne!(post(&mut desk, NUMBER, TELIA), call);
}

/// A call on a leg, as a server reads it now.
pub fn sighted(number: &str, leg: Leg, time: MessageTime) -> Arrival {
    let sighting = Sighting { leg, sender: Digest::of(&[]), hop: Digest::of(&[]), time };
    Arrival::new(Setup { sighting: Some(sighting), ..setup(number, TELIA) }, Origin::Feed)
}

fn circuit(code: u8) -> Leg {
    Leg::Circuit(Digest::of(&[&[code]]))
}

fn dialog(id: u8) -> Leg {
    Leg::Dialog(Digest::of(&[&[id]]))
}

fn signal(desk: &mut TestDesk, call: CallId, round: u32, step: Step) {
    desk.send(Command::Signal(call, Progress { round, step }));
}

#[test]
fn rule_6_what_a_second_server_hears_is_the_same_call_only_on_its_leg_and_at_its_time() {
    const OTHER: &str = "46701740699";
    // The first leg; then the second's, its number, and its seconds after the first by our clock,
    // by the mirror's, and that it may have waited.
    let cases = [
        (circuit(1), circuit(1), NUMBER, (1, None, 0), true),
        (circuit(1), circuit(1), "", (1, None, 0), true),
        (circuit(1), circuit(1), OTHER, (0, None, 0), false),
        (circuit(1), circuit(2), NUMBER, (0, None, 0), false),
        (circuit(1), circuit(1), NUMBER, (60, None, 0), false),
        (circuit(1), circuit(1), NUMBER, (60, None, 65), true),
        (circuit(1), circuit(1), NUMBER, (60, Some(0), 0), true),
        (circuit(1), circuit(1), NUMBER, (60, Some(60), 0), false),
        (circuit(1), dialog(1), NUMBER, (1, None, 0), true),
        (circuit(1), dialog(1), "", (1, None, 0), false),
        (dialog(1), dialog(1), NUMBER, (30, None, 0), true),
        (dialog(1), dialog(2), NUMBER, (0, None, 0), false),
    ];
    for case @ (first, second, number, (read, sent, waited), is_same) in cases {
        let mut desk = TestDesk::new();
        let (start, seconds) = (desk.now, SignedDuration::from_secs);
        let time = MessageTime { sent: Some(start), ..MessageTime::read_at(start) };
        let call = desk.send(Command::Arrive(sighted(NUMBER, first, time)));
        desk.wait(read);
        let sent = sent.map(|sent| start + seconds(sent));
        let time = MessageTime { sent, read: desk.now, waited: seconds(waited) };
        let again = desk.send(Command::Arrive(sighted(number, second, time)));
        assert_eq!(call == again, is_same, "{case:?}");
    }
}

#[test]
fn rule_6_a_redial_on_the_same_circuit_is_a_new_call() {
    let mut desk = TestDesk::new();
    let heard = |desk: &TestDesk| sighted(NUMBER, circuit(1), MessageTime::read_at(desk.now));
    let first = desk.send(Command::Arrive(heard(&desk))).unwrap();
    let told_apart = Arrival { other_than: vec![first], ..heard(&desk) };
    let second = desk.send(Command::Arrive(told_apart)).unwrap();
    [first, second]
        .into_iter()
        .for_each(|it| signal(&mut desk, it, 0, Step::Ended(Ending::HungUp)));
    desk.wait(1);
    desk.send(Command::Arrive(heard(&desk)));
    assert_eq!(desk.state.open_calls().len(), 3);
}

#[test]
fn a_late_servers_account_of_a_call_changes_nothing_that_has_been_told() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    let [ringing, answered] = [Line::Ringing, Line::Answered].map(Step::Line);
    let account =
        [(0, ringing.clone()), (0, Step::Ended(Ending::HungUp)), (1, ringing), (1, answered)];
    let mut tell = || {
        account.iter().for_each(|(round, step)| signal(&mut desk, call, *round, step.clone()));
        (desk.records.len(), desk.call(call).hung_up)
    };
    assert_eq!([tell(), tell()], [(6, None); 2]);
}
