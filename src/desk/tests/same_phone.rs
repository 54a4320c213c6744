//! Reports that name their phone in another way than its call does (safety rule 4).

use super::*;
use crate::position::samples::{VAXHOLM, circle};
use crate::position::{Labels, Source};

const IMEI: &str = "00499901064000";
const IMSI: &str = "001010000000605";
const ROAMER: &str = "447700900123";

fn by_handset(desk: &TestDesk, number: &str, imei: Option<&str>) -> Report {
    let fix = Fix { source: Source::Aml, ..desk.fix(circle(VAXHOLM, 12.0), 0) };
    let labels = Labels { imei: imei.map(Into::into), ..Labels::default() };
    let Report { subscriber, outcome, .. } = report(number, Ok(fix));
    Report { labels, subscriber: subscriber.filter(|_| !number.is_empty()), ..outcome.into() }
}

fn by_sim(desk: &TestDesk, imsi: &str) -> Report {
    Report {
        subscriber: Some(Subscriber { id: imsi.into(), is_number: false }),
        labels: Labels { imsi: Some(imsi.into()), ..Labels::default() },
        ..Ok(desk.fix(circle(VAXHOLM, 300.0), 0)).into()
    }
}

fn volte(number: &str) -> Setup {
    Setup {
        a_number: ANumber::international(number).ok(),
        imei: Some(IMEI.into()),
        imsi: Some(IMSI.into()),
        gt: TELIA.parse().ok(),
        ..Setup::default()
    }
}

/// The one open call, after the report and the call have come in each order.
fn in_each_order(
    setup: &Setup,
    occasion: Occasion,
    report: impl Fn(&TestDesk) -> Report,
) -> [Call; 2] {
    [true, false].map(|is_call_first| {
        let mut desk = TestDesk::new();
        is_call_first.then(|| desk.arrive(setup.clone()));
        let id = desk.push(occasion, report(&desk));
        (!is_call_first).then(|| desk.arrive(setup.clone()));
        assert_eq!((desk.state.open_calls().len(), desk.call(id).fixes.len()), (1, 1));
        assert!(!desk.call(id).is_unclaimed() && desk.call(id).earlier.is_empty());
        desk.call(id).clone()
    })
}

#[test]
fn a_roamers_national_number_joins_its_call() {
    for call in in_each_order(&volte(ROAMER), Occasion::Handset, |desk| {
        by_handset(desk, "07700900123", None)
    }) {
        assert_eq!(call.setup.a_number.as_ref().unwrap().digits(), ROAMER);
    }
}

#[test]
fn rule_4_a_national_number_joins_no_roamer_with_another_handset_or_while_its_owner_calls() {
    let mut desk = TestDesk::new();
    let roamer = desk.arrive(volte("33701740605"));
    assert_ne!(
        desk.push(Occasion::Handset, by_handset(&desk, "0701740605", Some("00499901064999"))),
        roamer
    );
    let at_home = desk.ring(NUMBER, TELIA);
    desk.wait(1);
    assert_eq!(desk.push(Occasion::Handset, by_handset(&desk, "0701740605", None)), at_home);
}

#[test]
fn a_report_joins_a_volte_call_by_its_imei_or_its_imsi() {
    in_each_order(&volte(NUMBER), Occasion::Handset, |desk| by_handset(desk, "", Some(IMEI)));
    in_each_order(&volte(NUMBER), Occasion::Origination, |desk| by_sim(desk, IMSI));
}

#[test]
fn rule_4_a_call_with_no_number_takes_a_handsets_only_if_it_is_international() {
    for (given, taken) in [("447700900123", Some(ROAMER)), ("07700900123", None)] {
        for call in
            in_each_order(&volte(""), Occasion::Handset, |desk| by_handset(desk, given, Some(IMEI)))
        {
            assert_eq!(call.setup.a_number.as_ref().map(ANumber::digits), taken);
        }
    }
}

#[test]
fn a_report_with_only_an_imsi_joins_once_an_answer_names_that_sim() {
    let mut desk = TestDesk::new();
    desk.push(Occasion::Origination, by_sim(&desk, IMSI));
    let call = desk.ring(NUMBER, TELIA);
    let labels = by_sim(&desk, IMSI).labels;
    desk.reply(call, 1, vec![Report { labels, ..report(NUMBER, Err(Cause::Result(6).into())) }]);
    assert_eq!(
        (desk.state.open_calls().len(), desk.call(call).headline().unwrap().point),
        (1, VAXHOLM)
    );
    desk.wait(20);
    assert_eq!(desk.push(Occasion::Release, by_sim(&desk, IMSI)), call);
    assert!(desk.call(call).has_ended());
}

#[test]
fn a_release_that_names_only_an_unknown_sim_is_no_missed_call() {
    let mut desk = TestDesk::new();
    let report = desk.push(Occasion::Release, by_sim(&desk, IMSI));
    assert!(desk.call(report).has_ended() && !desk.call(report).was_missed());
}

#[test]
fn rule_4_an_answer_that_names_only_a_sim_is_checked_against_the_calls() {
    for (imsi, is_accepted) in [(IMSI, true), ("001010000000699", false)] {
        let mut desk = TestDesk::new();
        let call = desk.arrive(volte(NUMBER));
        desk.reply(call, 1, vec![by_sim(&desk, imsi)]);
        let warnings = desk.call(call).headline().map(|it| it.fix.warnings.clone());
        assert_eq!(warnings, is_accepted.then(Vec::new));
    }
}

#[test]
fn rule_4_a_number_that_signalling_asserts_later_outranks_the_handsets() {
    let mut desk = TestDesk::new();
    let call = desk.arrive(volte(""));
    desk.push(Occasion::Handset, by_handset(&desk, "46701740699", Some(IMEI)));
    let setup =
        Setup { sighting: Some(crate::call::Sighting::unrecorded(desk.now)), ..volte(NUMBER) };
    desk.send(Command::Amend { call, setup, network: None });
    assert_eq!(desk.call(call).setup.a_number.as_ref().unwrap().digits(), NUMBER);
    assert_eq!((desk.call(call).fixes.len(), desk.call(call).setup.faults().len()), (1, 1));
}
