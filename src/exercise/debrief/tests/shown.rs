//! The debrief as text, as a page and on the screen, and as it is saved.

use crossterm::event::{Event, KeyCode};
use jiff::tz::TimeZone;
use ratatui::backend::TestBackend;

use super::*;
use crate::config::Settings;
use crate::console::{Input, Look, Screen};
use crate::map::Atlas;

/// The caller's wrong word is passed on beside a good fix, and the trainer interferes.
fn eventful(scenario: &str) -> Run {
    let mut lesson =
        Lesson::of(scenario).inject(20.0, 45.0).wait(3).take().wait(4).ask("<i>By the church");
    lesson.scenario.injected.push(Injected::HangUp(0));
    lesson.scenario.callers[0].lasts = 29.0;
    lesson.state_place(1_200.0).hand_over().wait(20).hang_up().wait(40).end(End::ByTrainer)
}

#[test]
fn the_text_has_the_mark_the_faults_and_the_best_point_beside_the_one_passed_on() {
    insta::assert_snapshot!(as_text(&eventful(STILL)));
}

#[test]
fn the_screen_has_the_same_at_80_columns_and_pages_through_the_rest() {
    let run = eventful(STILL);
    let mut debrief =
        Debrief::new(&run, Atlas::default(), Settings::default().console(), Look::PAPER);
    let mut terminal = ratatui::Terminal::new(TestBackend::new(80, 24)).unwrap();
    terminal.draw(|frame| debrief.draw(frame)).unwrap();
    insta::assert_snapshot!(terminal.backend());
    debrief.take(Input::Terminal(Event::Key(KeyCode::Char(' ').into())));
    terminal.draw(|frame| debrief.draw(frame)).unwrap();
    assert!(terminal.backend().to_string().contains("The trainer made"), "{}", terminal.backend());
}

#[test]
fn the_page_has_the_injected_faults_needs_nothing_else_and_keeps_text_as_text() {
    let run = eventful(&format!("title = '<script>x</script>'\n{STILL}\nsays = ['<img src=x>']"));
    let page = page(&run, &Atlas::default(), &TimeZone::UTC);
    for markup in ["<script", "<img", "<b>Åsa", "<i>By", "://", "url("] {
        assert!(!page.contains(markup), "{markup}");
    }
    for part in [
        "&lt;img src=x&gt;",
        "&lt;b&gt;Åsa",
        "<svg class=\"map\"",
        "OpenStreetMap",
        "0:20 Telia was down for 0:45, injected by the trainer.",
        "0:29 The trainer made +46 70 174 06 99 hang up.",
        "<rect class=\"fault\"",
        "<path class=\"unused\"",
    ] {
        assert!(page.contains(part), "{part}");
    }
}

#[test]
fn a_saved_exercise_gives_the_same_debrief() {
    let (run, folder) = (eventful(STILL), tempfile::tempdir().unwrap());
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
        (marks.work.passed_on().map(|it| it.error_m.round()), &marks.mistakes[..]),
        (Some(6_596.0), &[TooFar][..])
    );
    assert!(
        marks.work.call.is_weighed_anew()
            && !marks.work.call.headline().unwrap().fix.source.is_handset()
    );
}

/// Nor is this one, which has questions, faults and a call that came as the class ended.
#[test]
fn a_saved_run_with_questions_and_faults_keeps_them() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/exercise-1-course.json");
    let run = Run::load(path.as_ref()).unwrap();
    let (records, text) = (as_json(&run), as_text(&run));
    assert_eq!((&records[0]["questions"][0], run.pass_mark()), (&"where".into(), 80));
    assert!(records[2]["mark"].is_null());
    assert!(text.contains("was slow for 0:45, injected") && text.contains("hang up."), "{text}");
}
