//! A journalled call as a scenario.

use crate::desk::tests::{NUMBER, TELIA, TestDesk, report};
use crate::desk::{Act, Call, Command};
use crate::exercise::Scenario;
use crate::exercise::from_call::{Retelling, TOWNS};
use crate::exercise::scenario::{Method, find_place};
use crate::map::Atlas;
use crate::position::samples::{self, VAXHOLM, circle};
use crate::position::{Cause, Fix, LatLon, Occasion, Report, Source, Vehicle};

const MOVED: Retelling = Retelling {
    moved_to: Some(LatLon { lat: 57.43, lon: 15.08 }),
    keeps_number: false,
    keeps_notes: false,
};

/// An arc, a failure, two small circles and a handset, in 70 seconds.
fn real_call() -> Call {
    let (mut desk, at) = (TestDesk::new(), samples::arc().point());
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, samples::arc());
    desk.fail(call, Cause::Result(5));
    for _ in 0..2 {
        desk.wait(10);
        desk.locate(call, circle(at, 40.0));
    }
    desk.act(call, Act::Note("Anna \"Nilsson\", Hamngatan 3".into()));
    desk.push(
        Occasion::Handset,
        report(NUMBER, Ok(Fix { source: Source::Aml, ..desk.fix(circle(at, 9.0), 0) })),
    );
    desk.wait(50);
    desk.send(Command::HangUp(call, crate::call::Ending::HungUp));
    desk.call(call).clone()
}

fn text(retelling: &Retelling, call: &Call) -> String {
    retelling.scenario(call, &mut fastrand::Rng::with_seed(112)).unwrap()
}

#[test]
fn it_plays_as_the_call_did_somewhere_else_and_names_nobody() {
    let (call, text) = (real_call(), text(&MOVED, &real_call()));
    for private in ["1740605", "Nilsson", "59.4", "18.3", "2026", &call.id.to_string()] {
        assert!(!text.contains(private), "{private} is in {text}");
    }
    let caller = Scenario::of(&text).callers.remove(0);
    assert_eq!(caller.methods, [Method::Arc, Method::Absent, Method::AGps]);
    assert_eq!(
        (caller.lasts, caller.handset_after, Some(caller.route.start)),
        (70.0, Some(20.0), MOVED.moved_to)
    );
    let (was, is) =
        ((call.headline().unwrap().point, VAXHOLM), (caller.route.start, caller.masts[0]));
    assert!((was.0.distance_to(was.1) - is.0.distance_to(is.1)).abs() < 15.0);
    assert!((was.0.bearing_to(was.1) - is.0.bearing_to(is.1)).abs() > 25.0);
}

#[test]
fn a_trainer_may_keep_the_place_the_number_and_the_notes() {
    let (call, kept) =
        (real_call(), Retelling { moved_to: None, keeps_number: true, keeps_notes: true });
    let caller = Scenario::of(&text(&kept, &call)).callers.remove(0);
    assert!(caller.masts[0].distance_to(VAXHOLM) < 15.0);
    assert_eq!(caller.number, call.setup.a_number);
    assert_eq!(caller.says, [(20.0, "Anna \"Nilsson\", Hamngatan 3".into())]);
}

#[test]
fn a_moving_vehicle_from_abroad_keeps_its_kind_and_loses_its_vin() {
    let mut desk = TestDesk::new();
    let call = desk.ring("447700900999", TELIA);
    desk.fail(call, Cause::Result(6));
    let vehicle = Vehicle {
        vin: "YV1SECRET".into(),
        category: Some("N3".into()),
        heading_deg: Some(350),
        ..Vehicle::default()
    };
    let mut report: Report = report(
        "447700900999",
        Ok(Fix { source: Source::Ecall, ..desk.fix(circle(VAXHOLM, 150.0), 0) }),
    );
    report.circumstances.vehicle = Some(vehicle);
    desk.push(Occasion::Handset, report);
    for step in 1..=4 {
        desk.wait(20);
        desk.locate(call, circle(VAXHOLM.travel(0.0, 400.0 * f64::from(step)), 30.0));
    }
    let text = text(&MOVED, desk.call(call));
    let caller = Scenario::of(&text).callers.remove(0);
    assert!(!text.contains("SECRET") && !text.contains("900999") && text.contains("+44"), "{text}");
    assert_eq!(
        (caller.vehicle[0].1.category.as_deref(), caller.route.speed_m_s.round()),
        (Some("N3"), 20.0)
    );
}

#[test]
fn a_call_with_no_position_can_only_be_moved_and_each_town_to_move_to_is_one_place() {
    let mut desk = TestDesk::new();
    let call = desk.ring("", "");
    assert!(Scenario::of(&text(&MOVED, desk.call(call))).callers[0].number.is_none());
    let unmoved = Retelling { moved_to: None, ..MOVED };
    assert_eq!(unmoved.scenario(desk.call(call), &mut fastrand::Rng::new()), None);
    for town in TOWNS {
        assert!(
            (55.0..69.0).contains(&find_place(town, &Atlas::default()).expect(town).lat),
            "{town}"
        );
    }
}
