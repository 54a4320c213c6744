//! Each mistake is found, and decides the mark.

use super::*;
use crate::exercise::colleague;

const KNOWS: &str =
    "\nanswers = { where = 'By the church', point_to = '20 m N of 59.4025, 18.3514' }";

#[test]
fn good_work_has_its_figures_and_passes() {
    let run = Lesson::of(STILL).wait(3).take().wait(10).hand_over().end(End::Finished);
    let marks = &as_json(&run)[0];
    let figures = ["taken_s", "positioned_s", "handed_over_s", "error_m", "best_error_m", "mark"];
    assert_eq!(
        figures.map(|key| marks[key].as_f64().unwrap()),
        [5.0, 2.0, 15.0, 30.0, 30.0, 100.0]
    );
    assert_eq!(run.verdicts().next().unwrap().1.outcome, Outcome::Passed);
}

#[test]
fn lateness_and_old_fixes_are_named() {
    assert_eq!(Lesson::of(STILL).wait(30).mistakes(), [NotTaken]);
    assert_eq!(Lesson::of(STILL).wait(30).take().hand_over().mistakes(), [SlowToTake]);
    assert_eq!(Lesson::of(STILL).take().wait(155).mistakes(), [NoHandOver]);
    assert_eq!(
        Lesson::of(STILL).take().wait(155).hand_over().mistakes(),
        [SlowToHandOver, HandedStale]
    );
    assert_eq!(Lesson::of(STILL).hand_over().hang_up().wait(31).mistakes(), [MissedHangUp]);
    assert_eq!(Lesson::of(STILL).hand_over().hang_up().act(Act::SeeHangUp).wait(31).mistakes(), []);
}

#[test]
fn a_moving_caller_must_be_followed_before_the_hand_over_and_after_it() {
    let by_hand = || Lesson::of(MOVING).act(Act::Repeat(false));
    assert_eq!(by_hand().wait(60).hand_over().mistakes(), [DidNotRepeat]);
    assert_eq!(by_hand().fix(30.0, 50.0).hand_over().wait(60).mistakes(), [DidNotRepeat]);
    assert_eq!(Lesson::of(MOVING).hand_over().act(Act::Close).mistakes(), [DidNotRepeat]);
    assert_eq!(Lesson::of(MOVING).hand_over().wait(60).mistakes(), []);
}

#[test]
fn the_colleagues_work_is_not_the_trainees() {
    let mut lesson = Lesson::of(STILL);
    lesson.desk.send_as(&colleague::actor(), Command::Act(lesson.call, Act::Take)).unwrap();
    assert_eq!(lesson.wait(30).mistakes(), [NotTaken]);
}

#[test]
fn closing_at_once_fails_also_where_no_hand_over_is_needed() {
    const WITNESS: &str = "[[call]]\nplace = 'Vaxholm'\nexpect = { hand_over = false }";
    assert_eq!(Lesson::of(STILL).act(Act::Close).mistakes(), [ClosedAtOnce, NoHandOver]);
    for hasty in [Lesson::of(WITNESS), Lesson::of(WITNESS).take(), Lesson::of(WITNESS).hang_up()] {
        let verdict = hasty.act(Act::Close).verdict(End::Finished);
        assert_eq!((verdict.mistakes, verdict.outcome), (vec![ClosedAtOnce], Outcome::NotPassed));
    }
    assert_eq!(
        Lesson::of(WITNESS).take().act(Act::MarkHungUp).act(Act::Close).mistakes(),
        [ClosedAtOnce]
    );
    let unheard = Lesson::of(&format!("{STILL}{KNOWS}")).hand_over().act(Act::Close);
    assert_eq!(unheard.mistakes(), [ClosedAtOnce]);
    assert_eq!(Lesson::of(WITNESS).take().wait(12).act(Act::Close).mistakes(), []);
    assert_eq!(Lesson::of(WITNESS).hang_up().take().act(Act::Close).mistakes(), []);
}

#[test]
fn a_coarse_point_is_too_far_for_one_who_stopped_asking_for_a_better() {
    let coarse = || Lesson::unpositioned(STILL).fix(900.0, 1_500.0).hand_over();
    assert_eq!(coarse().act(Act::Close).mistakes(), [TooFar]);
    assert_eq!(coarse().act(Act::Repeat(false)).wait(40).mistakes(), [TooFar]);
    assert_eq!(coarse().wait(40).mistakes(), []);
    for (handset, expected) in [(true, vec![TooFar]), (false, vec![])] {
        let lesson =
            Lesson::unpositioned(&format!("{STILL}\nmethods = ['arc']\nhandset = {handset}"));
        assert_eq!(lesson.fix(900.0, 1_500.0).hand_over().act(Act::Close).mistakes(), expected);
    }
}

#[test]
fn a_wrong_first_hand_over_counts_although_it_is_put_right() {
    let lesson =
        Lesson::of(STILL).state_place(4_000.0).hand_over().act(Act::ChooseFix(None)).hand_over();
    assert_eq!(lesson.mistakes(), [WrongAtFirst]);
}

#[test]
fn a_better_fix_must_be_seen_and_passed_on() {
    let alerted =
        || Lesson::unpositioned(STILL).fix(400.0, 1_500.0).hand_over().wait(5).fix(10.0, 20.0);
    assert_eq!(alerted().wait(31).mistakes(), [MissedBetterFix]);
    assert_eq!(alerted().wait(31).hand_over().mistakes(), [MissedBetterFix]);
    assert_eq!(alerted().act(Act::SeeBetterFix).act(Act::Close).mistakes(), [MissedBetterFix]);
    assert_eq!(alerted().verdict(End::Finished).outcome, Outcome::NotPassed);
    assert_eq!(alerted().wait(20).hand_over().wait(60).mistakes(), []);
    assert_eq!(alerted().wait(20).mistakes(), []);
}

#[test]
fn the_place_that_is_finally_passed_on_is_judged_also_when_it_is_the_callers_word() {
    let wide =
        || Lesson::unpositioned(&format!("{STILL}{KNOWS}")).fix(900.0, 1_500.0).take().wait(35);
    assert_eq!(wide().hand_over().mistakes(), [TooFar]);
    assert_eq!(wide().hand_over().wait(5).state_place(20.0).hand_over().mistakes(), []);
    assert_eq!(Lesson::of(STILL).state_place(4_000.0).hand_over().mistakes(), [TooFar]);
}

#[test]
fn asking_nothing_counts_alone_and_not_in_a_class_where_questions_are_spoken() {
    let lesson = || Lesson::of(&format!("{STILL}{KNOWS}")).take().wait(35);
    assert_eq!(lesson().hand_over().verdict(End::Finished).mistakes, [DidNotAsk]);
    assert_eq!(lesson().ask("By the church").hand_over().verdict(End::Finished).mark, 100);
    assert_eq!(lesson().hand_over().mistakes(), []);
}

#[test]
fn an_empty_hand_over_is_a_mistake_unless_the_network_was_asked_in_vain() {
    let mut unasked = Lesson::unpositioned(STILL);
    unasked.call = unasked.desk.ring("46701740606", "");
    assert_eq!(unasked.hand_over().mistakes(), [HandedNothing]);
    assert_eq!(Lesson::unpositioned(STILL).fail().hand_over().mistakes(), []);
    let knows = Lesson::unpositioned(&format!("{STILL}{KNOWS}"));
    assert_eq!(knows.fail().hand_over().wait(35).mistakes(), [HandedNothing]);
}

#[test]
fn stopping_early_is_no_mistake_and_no_pass() {
    let stopped = [
        Lesson::of(STILL).wait(5).verdict(End::ByTrainer),
        Lesson::of(STILL).take().wait(60).verdict(End::ByTrainer),
        Lesson::of(STILL).hand_over().verdict(End::BrokenOff),
        Lesson::of(&format!("{STILL}\n[[call]]\nat = 90\nplace = 'Kiruna'"))
            .hand_over()
            .verdict(End::ByTrainer),
    ];
    for verdict in stopped {
        assert_eq!((verdict.mistakes, verdict.outcome), (vec![], Outcome::Unfinished));
    }
}
