//! Asking the caller, which only an exercise can do.

use super::*;
use crate::call::Ending;

fn in_an_exercise() -> (TestConsole, CallId) {
    let (mut console, call) = TestConsole::positioned(80, 24);
    let model = &mut console.state.model;
    model.keys = model.keys.clone().with_questions(true);
    console.effects.clear();
    (console, call)
}

#[test]
fn enter_asks_each_question_in_turn_and_the_answers_stay() {
    let (mut console, call) = in_an_exercise();
    console.shows("y ask").press("y\r\r");
    assert_eq!(console.effects, [Topic::Where, Topic::See].map(|topic| Effect::Ask(call, topic)));
    for words in ["By the water.", "By the water.", "Near Vaxholm, I think."] {
        let told = Told { at: console.desk.now, call, topic: Topic::Where, words: words.into() };
        console.update(Input::Told(told));
    }
    console.press("g").hides("Where are you?").press(ESC).press("y");
    insta::assert_snapshot!(console.screen());
}

#[test]
fn a_caller_who_has_hung_up_is_asked_nothing() {
    let (mut console, call) = in_an_exercise();
    console.desk.send(Command::HangUp(call, Ending::HungUp));
    console.press("y\r").shows("Where are you?");
    assert!(!console.effects.iter().any(|it| matches!(it, Effect::Ask(..))));
}

#[test]
fn a_live_desk_has_no_such_key() {
    let (mut console, _) = TestConsole::positioned(160, 45);
    console.hides("y ask").press("y").shows("does nothing here").press("?").hides("ask the caller");
}
