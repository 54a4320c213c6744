//! Arrivals that are copies of one call, and those that only look like it.

use super::*;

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
