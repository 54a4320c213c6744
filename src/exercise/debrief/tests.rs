//! The marks for work whose every step is known, and the page and screen that show them.

use jiff::tz::TimeZone;

use super::marks::Mistake::{self, *};
use super::*;
use crate::call::Ending;
use crate::desk::tests::{NUMBER, TELIA, TestDesk};
use crate::desk::{Act, Command};
use crate::exercise::{Scenario, colleague};
use crate::map::Atlas;
use crate::position::samples::{VAXHOLM, circle};

const STILL: &str = "[[call]]\nplace = '59.4025, 18.3514'\nlasts = 200\nexpect = { within_m = 500, hand_over_within = 150 }";
const MOVING: &str = "[[call]]\nroute = ['59.4025, 18.3514', '59.9, 18.3514']\nlasts = 200";

/// The call gets a fix 30 m off after 2 seconds, and then `work` begins.
fn run(scenario: &str, work: impl FnOnce(&mut TestDesk, CallId)) -> Run {
    let mut desk = TestDesk::new();
    let (began, call) = (desk.now, desk.ring(NUMBER, TELIA));
    desk.wait(2);
    desk.locate(call, circle(VAXHOLM.travel(90.0, 30.0), 50.0));
    work(&mut desk, call);
    let trainee = Trainee {
        name: "<b>Åsa".into(),
        calls: vec![(0, call)],
        told: vec![],
        records: desk.records,
    };
    Run {
        began,
        length: desk.now.duration_since(began).as_secs_f64(),
        ..Run::of(&Simulation::new(Scenario::of(scenario)), vec![trainee])
    }
}

/// Takes the call and hands over, each after so many more seconds.
fn works(take: i64, hand_over: i64) -> impl Fn(&mut TestDesk, CallId) {
    move |desk, call| {
        desk.wait(take);
        desk.act(call, Act::Take);
        desk.wait(hand_over);
        desk.act(
            call,
            Act::HandOver {
                text: String::new(),
                fix: Some(crate::position::FixId::Attempt(1)),
                best: None,
            },
        );
    }
}

fn mistakes(run: Run) -> Vec<Mistake> {
    run.marks(&run.trainees[0]).remove(0).mistakes
}

#[test]
fn good_work_has_its_figures_and_no_mistakes() {
    let marks = &as_json(&run(STILL, works(3, 10)))[0];
    let figures = ["taken_s", "positioned_s", "handed_over_s", "error_m"]
        .map(|key| marks[key].as_f64().unwrap());
    assert_eq!((figures, marks["mistakes"].to_string()), ([5.0, 2.0, 15.0, 30.0], "[]".into()));
}

#[test]
fn the_colleagues_work_is_not_the_trainees() {
    let helped = run(STILL, |desk, call| {
        desk.send_as(&colleague::actor(), Command::Act(call, Act::Take)).unwrap();
        desk.wait(30);
    });
    assert_eq!(mistakes(helped), [NotTaken]);
}

#[test]
fn each_mistake_is_named() {
    assert_eq!(mistakes(run(STILL, |desk, _| desk.wait(30))), [NotTaken]);
    assert_eq!(mistakes(run(STILL, works(30, 5))), [SlowToTake]);
    assert_eq!(mistakes(run(STILL, works(3, 150))), [SlowToHandOver, HandedStale]);
    assert_eq!(mistakes(run(MOVING, works(3, 60))), [DidNotRepeat]);
    assert_eq!(mistakes(run(&STILL.replace("500", "20"), works(3, 5))), [TooFar]);
    assert_eq!(mistakes(run(STILL, |desk, call| desk.act(call, Act::Close))), [NoHandOver]);
    let missed = run(STILL, |desk, call| {
        works(3, 5)(desk, call);
        desk.send(Command::HangUp(call, Ending::HungUp));
        desk.wait(31);
    });
    assert_eq!(mistakes(missed), [MissedHangUp]);
}

#[test]
fn an_empty_hand_over_is_a_mistake_unless_the_network_was_asked_in_vain() {
    for (gt, expected) in [("", vec![HandedNothing]), (TELIA, vec![])] {
        let mut desk = TestDesk::new();
        let (began, call) = (desk.now, desk.ring(NUMBER, gt));
        desk.act(call, Act::HandOver { text: String::new(), fix: None, best: None });
        let trainee = Trainee {
            name: "Kim".into(),
            calls: vec![(0, call)],
            told: vec![],
            records: desk.records,
        };
        let run = Run::of(&Simulation::new(Scenario::of(STILL)), vec![trainee]);
        assert_eq!(mistakes(Run { began, length: 1.0, ..run }), expected);
    }
}

#[test]
fn what_there_was_no_time_for_is_no_mistake() {
    assert_eq!(mistakes(run(STILL, |desk, _| desk.wait(5))), []);
}

#[test]
fn the_page_needs_nothing_else_and_scenario_text_stays_text() {
    let run =
        run(&format!("title = '<script>x</script>'\n{STILL}\nsays = ['<img src=x>']"), works(3, 5));
    let page = page(&run, &Atlas::default(), &TimeZone::UTC);
    for markup in ["<script", "<img", "<b>Åsa", "://", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    for part in [
        "&lt;img src=x&gt;",
        "&lt;b&gt;Åsa",
        "<svg class=\"map\"",
        "<svg class=\"timeline\"",
        "OpenStreetMap",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_saved_exercise_gives_the_same_debrief() {
    let (run, folder) = (run(MOVING, works(3, 60)), tempfile::tempdir().unwrap());
    let [first, second] = [0, 1].map(|_| run.save(folder.path()).unwrap());
    assert!(first != second && as_text(&Run::load(&second).unwrap()) == as_text(&run));
}

/// The fixture is never written anew. The rule of its time let a wrong handset lead.
#[test]
fn a_saved_run_of_format_1_keeps_what_was_handed_over() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/exercise-1.json");
    let run = Run::load(path.as_ref()).unwrap();
    let marks = run.marks(&run.trainees[0]).remove(0);
    assert_eq!(
        (marks.error_m().map(f64::round), &marks.mistakes[..]),
        (Some(6_596.0), &[TooFar][..])
    );
    assert!(
        marks.call.is_weighed_anew() && !marks.call.headline().unwrap().fix.source.is_handset()
    );
}
