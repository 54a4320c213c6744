//! Nobody is blamed for what could not be known or helped.

use super::*;

#[test]
fn reading_the_hand_over_again_changes_nothing() {
    for scenario in [STILL, MOVING] {
        let once = || Lesson::of(scenario).hand_over().wait(150).fail();
        let [first, again] =
            [once(), once().hand_over()].map(|it| as_json(&it.end(End::ByTrainer)));
        assert_eq!((&first, first[0]["mistakes"].to_string()), (&again, "[]".into()));
    }
}

#[test]
fn a_point_that_was_the_best_known_is_no_mistake_however_far_off_and_is_remarked_on() {
    let lesson = Lesson::unpositioned(STILL).fix(900.0, 1_500.0).hand_over();
    let run = lesson.wait(5).fix(10.0, 20.0).hand_over().end(End::Finished);
    let marks = run.marks(&run.trainees[0]).remove(0);
    assert_eq!(marks.mistakes, []);
    assert!(marks.remarks()[0].contains("900 m off") && marks.remarks()[1].contains("10 m off"));
}

#[test]
fn an_injected_outage_excuses_what_it_caused() {
    let none = Vec::new;
    let waits = Lesson::unpositioned(STILL).inject(0.0, 90.0).take().fail().wait(160);
    assert_eq!(waits.fix(30.0, 50.0).hand_over().judged(), [none(), vec![SlowToHandOver]]);
    let has_only_an_old_fix = Lesson::of(STILL).inject(100.0, 45.0).take().wait(130);
    assert_eq!(has_only_an_old_fix.hand_over().judged(), [none(), vec![HandedStale]]);
    let loses_the_car = Lesson::of(MOVING).inject(10.0, 60.0).act(Act::Repeat(false)).wait(63);
    assert_eq!(loses_the_car.hand_over().judged(), [none(), vec![DidNotRepeat]]);
    let has_nothing = Lesson::unpositioned(STILL).inject(0.0, 200.0).take().fail().wait(210);
    assert_eq!(has_nothing.judged(), [none(), vec![NoHandOver]]);
}

#[test]
fn it_excuses_no_more_than_that() {
    let dawdles = Lesson::of(STILL).inject(5.0, 5.0).take().wait(190).fix(30.0, 50.0);
    assert_eq!(dawdles.hand_over().mistakes(), [SlowToHandOver]);
    assert_eq!(Lesson::of(STILL).inject(5.0, 45.0).take().wait(210).mistakes(), [NoHandOver]);
    assert_eq!(Lesson::of(STILL).inject(0.0, 45.0).wait(30).mistakes(), [NotTaken]);
}

#[test]
fn a_call_that_the_trainer_cuts_off_leaves_no_time_to_ask_anybody() {
    let scenario =
        format!("automatic = false\n{STILL}\nanswers = {{ where = 'Here', point_to = 'Vaxholm' }}");
    let mut lesson = Lesson::unpositioned(&scenario).fix(900.0, 1_500.0).wait(4).hang_up().take();
    lesson.scenario.callers[0].lasts = 4.0;
    lesson.scenario.injected.push(Injected::HangUp(0));
    assert_eq!(lesson.hand_over().wait(60).judged(), [vec![], vec![TooFar]]);
}

#[test]
fn an_alert_for_a_fix_that_is_worse_than_the_callers_word_need_only_be_seen() {
    let stated = Lesson::unpositioned(STILL).fix(900.0, 1_500.0).state_place(20.0).hand_over();
    let alerted = stated.wait(5).fix(300.0, 100.0);
    assert!(alerted.desk.call(alerted.call).unseen_better_fix().is_some());
    assert_eq!(alerted.act(Act::SeeBetterFix).wait(60).mistakes(), []);
}

#[test]
fn an_old_fix_may_be_passed_on_while_it_is_all_that_there_is() {
    let old = || {
        let mut lesson = Lesson::unpositioned(STILL);
        let fix = lesson.desk.fix(circle(VAXHOLM.travel(0.0, 5_000.0), 40.0), 2_000);
        lesson.desk.answer(lesson.call, Ok(fix));
        lesson.hand_over().wait(20)
    };
    assert_eq!(old().mistakes(), [HandedStale]);
    assert_eq!(old().fix(30.0, 50.0).hand_over().mistakes(), []);
}

#[test]
fn a_mistake_is_explained_also_where_the_hand_over_was_the_best_at_its_time() {
    let coarse = || Lesson::unpositioned(STILL).fix(900.0, 1_500.0).hand_over();
    let closed = as_text(&coarse().act(Act::Close).end(End::Finished));
    assert!(closed.contains("would have come by asking again"), "{closed}");
    let missed = as_text(&coarse().wait(5).fix(10.0, 20.0).end(End::Finished));
    assert!(missed.contains("At 0:05 came an alert for a fix 10 m off"), "{missed}");
}

#[test]
fn a_fix_that_came_between_the_key_and_its_record_was_not_known() {
    let coarse = Lesson::unpositioned(STILL).fix(900.0, 1_500.0).wait(5);
    let fix = coarse.desk.call(coarse.call).headline().map(|it| it.id);
    let recorded =
        coarse.fix(10.0, 20.0).act(Act::HandOver { text: String::new(), fix, best: None });
    assert_eq!(recorded.wait(3).hand_over().mistakes(), []);
}
