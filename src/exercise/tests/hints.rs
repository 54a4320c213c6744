//! Hints that follow the trainee's steps and the clock.

use crate::desk::tests::{NUMBER, TELIA, TestDesk, operator};
use crate::desk::{Act, Actor, Event, Record};
use crate::exercise::hints::Hints;
use crate::exercise::{Scenario, Simulation, colleague};

const SCENARIO: &str = "
call = [{ place = '59.4, 18.3' }]
hint = [
  { text = 'take it', until = 'take' },
  { text = 'taken' },
  { text = 'write', at = 10, until = 'note' },
  { text = 'close it', at = 20, until = 'close' },
]";

/// What is shown at a time, after acts at theirs.
fn shown(by: &Actor, acts: &[(f64, Act)], now: f64) -> String {
    let simulation = Simulation::new(Scenario::of(SCENARIO));
    let (mut hints, call) = (Hints::new(&simulation), TestDesk::new().ring(NUMBER, TELIA));
    for (at, act) in acts.iter().cloned() {
        let (at, event) = (simulation.time_at(at), Event::Acted { call, act });
        hints.follow(&Record { at, by: by.clone(), event, stamp: None });
    }
    hints.caption(simulation.time_at(now)).unwrap_or_default().1
}

#[test]
fn a_hint_gives_way_to_its_step_or_to_a_later_hints_time() {
    let (me, note) = (operator("desk 1"), || Act::Note("fire".into()));
    assert_eq!([9.0, 10.0, 25.0].map(|now| shown(&me, &[], now)), ["take it", "write", "close it"]);
    assert_eq!(shown(&me, &[(2.0, Act::Take)], 3.0), "taken");
    assert_eq!(shown(&me, &[(2.0, note())], 3.0), "taken");
    assert_eq!(shown(&me, &[(11.0, note())], 12.0), "");
}

#[test]
fn a_step_before_a_hints_time_does_not_meet_it() {
    let acts = [(2.0, Act::Note("fire".into())), (3.0, Act::Close)];
    assert_eq!(shown(&operator("desk 1"), &acts, 10.0), "write");
}

#[test]
fn the_colleagues_hand_over_is_told_for_a_while() {
    let acts = [(12.0, Act::HandOver { text: String::new(), fix: None, best: None })];
    assert!(shown(&colleague::actor(), &acts, 13.0).contains("Sam"));
    assert_eq!(shown(&colleague::actor(), &acts, 18.0), "write");
    assert_eq!(shown(&operator("Sam"), &acts, 13.0), "write");
}
