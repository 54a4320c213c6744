//! A phone claims one number, and the network then asserts another (safety rule 4).

use super::*;
use crate::position::Source;
use crate::position::samples::{VAXHOLM, arc, circle};

const ASSERTED: &str = "46701740606";

fn claimed(desk: &mut TestDesk) -> CallId {
    desk.arrive(Setup { is_unproxied: true, ..through_cell("24001") })
}

fn replace(desk: &mut TestDesk, call: CallId) {
    let number = |digits| ANumber::international(digits).unwrap();
    let setup = Setup {
        a_number: Some(number(ASSERTED)),
        outranked: vec![number(NUMBER)],
        ..Setup::default()
    };
    desk.send(Command::Amend { call, setup, network: None });
}

#[test]
fn rule_13_a_claim_that_is_replaced_at_once_is_never_positioned() {
    let mut desk = TestDesk::new();
    let call = claimed(&mut desk);
    replace(&mut desk, call);
    desk.wait(1);
    assert_eq!(
        (desk.call(call).attempts.len(), desk.question(call, 1).msid.as_str()),
        (1, ASSERTED)
    );
    assert!(desk.call(call).setup.faults()[0].contains("claimed +46 70 174 06 05"));
    let own = desk.ring(NUMBER, TELIA);
    assert!(desk.call(own).earlier.is_empty(), "its owner has not called before");
}

#[test]
fn rule_4_what_was_found_by_the_claim_is_withdrawn_and_the_calls_own_position_stays() {
    let mut desk = TestDesk::new();
    let call = claimed(&mut desk);
    desk.wait(1);
    desk.locate(call, arc());
    let from = |source, metres| Ok(Fix { source, ..desk.fix(circle(VAXHOLM, metres), 0) });
    let (aml, in_invite) = (from(Source::Aml, 9.0), from(Source::Sip, 900.0));
    desk.push(Occasion::Handset, report(NUMBER, aml));
    desk.send(Command::Push(
        Push { call: Some(call), ..push(Occasion::Handset, in_invite.into()) }.into(),
    ));
    desk.act(call, Act::Position(RequestKind::Current));

    replace(&mut desk, call);
    desk.reply(call, 4, vec![Ok(desk.fix(arc(), 0)).into()]);
    let sources: Vec<Source> = desk.call(call).fixes.iter().map(|it| it.fix.source).collect();
    assert_eq!((sources, desk.question(call, 5).msid.as_str()), (vec![Source::Sip], ASSERTED));
    assert!(!desk.call(call).is_weighed_anew());
    assert_eq!(Call::from_records(&desk.records).unwrap().fixes.len(), 1);
}
