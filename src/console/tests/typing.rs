//! Words that are typed into the wrong window, and operators who are quick (safety rule 7).

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::call::Ending;
use crate::desk::{Act, LinkNews};

const WORDS: [&str; 38] = [
    "hurry", "quickly", "sixty", "xylofon", "tax", "quit", "ok", "yes", "ja", "hej", "sjuk",
    "ursäkta", "hjälp", "ambulans", "under", "du", "tu", "mm", "hm", "thx", "so", "we", "look",
    "kom", "vik", "och", "back", "disco", "and/or", "zon", "xx", "112", "42", "Mix", "HURRY",
    "faq", "to", "ut",
];

#[derive(Debug, Clone, Copy)]
enum State {
    NoCall,
    New,
    Taken,
    Marked,
    HungUp,
    BetterFix,
    /// Handed over, with its hang-up seen.
    Finished,
    Closed,
}

const STATES: [State; 8] = {
    use State::*;
    [NoCall, New, Taken, Marked, HungUp, BetterFix, Finished, Closed]
};

impl TestConsole {
    /// In a hall, and with a mark on the map, so that every key has something to act on.
    fn with_a_call(state: State) -> Self {
        let mut console = Self::new(80, 24);
        let desk = &mut console.desk;
        desk.send(Command::Link(LinkNews::Desks(vec!["desk 3".into(), "desk 4".into()])));
        if let State::NoCall = state {
            return console;
        }
        let call = desk.ring(NUMBER, TELIA);
        desk.locate(call, samples::arc());
        let (hang_up, better) = (Command::HangUp(call, Ending::HungUp), samples::arc().point());
        match state {
            State::NoCall | State::New => {}
            State::Taken => _ = console.press("\ri\r"),
            State::Marked => _ = console.press("u\r"),
            State::HungUp => _ = console.press("cc").desk.send(hang_up),
            State::BetterFix => console.press("cc").desk.locate(call, samples::circle(better, 9.0)),
            State::Finished => _ = console.press("ccu\r"),
            State::Closed => _ = console.press("x\r"),
        }
        console.pause(5_000).effects.clear();
        console
    }

    fn is_closed(&self) -> bool {
        self.desk.state.open_calls().len() == 0
    }

    /// Every effect of the keys, which begin with nothing open. No command reaches the desk.
    fn effects_of(&mut self, keys: impl IntoIterator<Item = (i64, char)>) -> Vec<Effect> {
        self.pause(5_000);
        (self.state.dialog, self.state.model.selection.focus) = (None, state::Focus::Calls);
        let mut effects = Vec::new();
        let events = keys.into_iter().map(|(gap, key)| (gap, Input::Terminal(key_event(key))));
        for (gap, input) in events.chain([(10_000, Input::Redraw)]) {
            self.at_the_keys += SignedDuration::from_millis(gap);
            let now = Now { shown: self.desk.now, real: self.desk.now + self.at_the_keys };
            for input in [Input::Redraw, input] {
                effects.extend(self.state.update(input, now));
            }
        }
        effects
    }
}

/// A word, or any letters but those whose beginning is an operator's own sequence.
fn first_word() -> impl Strategy<Value = String> {
    let any = "[a-zåäö]{2,8}".prop_filter("an operator's", |word: &String| {
        let onset = word.split(|it| "aeiouyåäö".contains(it)).next().unwrap_or_default();
        !word.starts_with(['e', 'n']) && !onset.contains(['c', 'p', 'g'])
    });
    prop_oneof![prop::sample::select(&WORDS[..]).prop_map(String::from), any]
}

fn ends_something(effect: &Effect) -> bool {
    let is_ending = |act: &Act| matches!(act, Act::Close | Act::MarkHungUp);
    *effect == Effect::Quit
        || matches!(effect, Effect::Send(it) if matches!(&**it, Command::Act(_, act) if is_ending(act)))
}

/// Types random texts at random speeds, over a call in every state.
fn for_any(texts: impl Strategy<Value = String>, holds: impl Fn(&str, &[Effect]) -> bool) {
    let cases = (texts, prop::collection::vec(0..1_000i64, 1..6));
    let mut runner = TestRunner::new(samples::seeded(1));
    for state in STATES {
        let mut console = TestConsole::with_a_call(state);
        for _ in 0..300 {
            let (text, gaps) = cases.new_tree(&mut runner).unwrap().current();
            let effects = console.effects_of(gaps.iter().copied().cycle().zip(text.chars()));
            assert!(holds(&text, &effects), "{text:?} at {gaps:?}, {state:?}: {effects:?}");
        }
    }
}

#[test]
fn rule_7_a_sentence_has_no_effect_at_all() {
    let sentence = (first_word(), "( [a-zåäö0-9/?,.]{1,8}){0,4}\r?");
    for_any(sentence.prop_map(|(word, rest)| word + &rest), |_, effects| effects.is_empty());
}

#[test]
fn rule_7_no_run_of_letters_hangs_up_closes_or_quits() {
    for_any("[a-z]{2,8}\r?|[xuqacpdrty]{2,4}\r?", |_, effects| !effects.iter().any(ends_something));
}

#[test]
fn rule_5_a_word_that_begins_with_c_leaves_a_better_fixs_alert_up() {
    for word in ["call", "crash on e4\r", "cpr", "chest", "cu\r"] {
        let mut console = TestConsole::with_a_call(State::BetterFix);
        console.type_at(150, word).pause(5_000).shows("BETTER FIX").hides("clipboard");
    }
}

#[test]
fn a_hand_over_is_copied_at_once_and_recorded_after_a_moment_or_with_the_next_key() {
    for (keys, wait) in [("c", 1_000), ("cc", 0), ("c\r", 0), ("c\x1b", 0), ("c\t", 0), ("c ", 0)] {
        let mut console = TestConsole::with_a_call(State::Taken);
        console.type_at(0, &keys[..1]);
        assert!(matches!(console.effects[..], [Effect::Copy(_)]));
        console.type_at(100, &keys[1..]).pause(wait).shows("Handed over at");
    }
}

#[test]
fn rule_7_typing_is_said_to_be_ignored_and_leaves_the_screen_as_it_was() {
    for word in ["hurry", "tomb it\r", "dags", "sixty\r", "xylofon", "mm\r"] {
        let mut console = TestConsole::with_a_call(State::Finished);
        let before = console.buffer();
        console.type_at(150, word).shows("looks like typing").pause(5_000);
        assert_eq!(console.buffer(), before, "{word}");
    }
}

#[test]
fn rule_7_enter_after_a_line_that_was_read_through_or_pasted_sees_no_alert() {
    let mut console = TestConsole::with_a_call(State::HungUp);
    console.type_at(100, "hurry").type_at(4_000, "\r").shows("HUNG UP");
    console.pause(5_000).send(TerminalEvent::Paste("hurry".into()));
    console.type_at(500, "\r").shows("HUNG UP").type_at(2_000, "\r").hides("HUNG UP");
}

#[test]
fn esc_gives_the_keys_back_at_once() {
    TestConsole::with_a_call(State::Taken).type_at(50, "hurry\x1bc").shows("sent to the clipboard");
}

#[test]
fn a_lone_x_closes_a_finished_call_after_a_moment_and_says_so_at_once() {
    let mut console = TestConsole::with_a_call(State::Finished);
    assert!(!console.type_at(0, "x").shows("Closing +46 70 174 06 05").pause(999).is_closed());
    assert!(console.pause(1).is_closed());
}

#[test]
fn a_held_x_is_settled_by_the_next_key_and_only_for_its_own_call() {
    for (keys, is_closed) in [("x\r", true), ("x\t", true), ("x\x1b", false), ("xx", false)] {
        let mut console = TestConsole::with_a_call(State::Finished);
        let other = console.desk.ring(ROAMER, TELIA);
        console.type_at(150, keys).pause(5_000).shows("NEW CALL");
        let open = Vec::from_iter(console.desk.state.open_calls().map(|call| call.id));
        assert_eq!(open == [other], is_closed, "{keys:?}");
    }
}

#[test]
fn news_in_the_moment_of_waiting_stops_a_lone_x_and_a_lone_q() {
    let mut console = TestConsole::with_a_call(State::Finished);
    let call = console.type_at(0, "x").desk.state.last_id();
    console.desk.send(Command::Line(call, crate::desk::Line::Answered));
    assert!(!console.pause(1_000).shows("the call stays open").is_closed());

    let mut console = TestConsole::with_a_call(State::NoCall);
    console.type_at(0, "q").shows("Quitting").desk.ring(NUMBER, TELIA);
    assert_eq!(console.pause(1_000).shows("Pejl stays open").effects, [Effect::Bell]);
}

#[test]
fn only_enter_answers_a_question() {
    let mut console = TestConsole::with_a_call(State::Taken);
    for key in ["y", "j", "x", "↓"] {
        console.press("x").shows("Enter closes the call").press(key).shows("Nothing was done");
    }
    assert!(!console.is_closed() && console.press("x\r").is_closed());
}

#[test]
fn a_quick_operator_is_obeyed() {
    for gap in [0, 100, 200] {
        let quickly = |keys| {
            let mut console = TestConsole::with_a_call(State::Taken);
            console.type_at(gap, keys).hides("looks like typing");
            console
        };
        let mut console = quickly("pc");
        let call = console.shows("sent to the clipboard").desk.state.last_id();
        assert_eq!(console.desk.call(call).attempts.len(), 2);
        assert!(quickly("bt").state.model.look.ascii);
        quickly("cc\r").hides("sent to the clipboard");
        quickly("eQuick, an ax\rgvaxholm\r").shows("Quick, an ax").shows("@ Vaxholm");
        assert!(quickly("x\r").is_closed() && quickly("\rpc\x1bx\r").is_closed());
        assert_eq!(
            [quickly("q\r").effects, quickly("\x03\x03").effects],
            [[Effect::Quit], [Effect::Quit]]
        );
    }
}

#[test]
fn a_key_that_a_page_does_not_take_says_so() {
    TestConsole::with_a_call(State::Taken).press("cx").shows("Esc goes back");
}

#[test]
fn an_operator_who_pans_first_or_insists_after_a_slip_hands_over() {
    TestConsole::with_a_call(State::Taken).type_at(100, "88c").shows("sent to the clipboard");
    for (gap, keys) in [(1_500, "jcc"), (300, "jccccc")] {
        TestConsole::with_a_call(State::Taken).type_at(gap, keys).shows("sent to the clipboard");
    }
}
