//! The bottom line at 80 columns.

use super::*;
use crate::text::Language;

/// Before and after the call is taken.
fn bars() -> [String; 2] {
    let mut console = TestConsole::new(80, 24);
    console.desk.ring(NUMBER, TELIA);
    ["", "\r"].map(|keys| console.press(keys).screen().lines().last().unwrap().trim().into())
}

#[test]
fn it_offers_a_calls_work_in_order() {
    assert_eq!(
        bars(),
        [
            "Enter take  p position  c hand over  g check a place  x close  ? help  q quit",
            "p position  c hand over  g check a place  e note  x close  ? help  q quit"
        ]
    );
}

#[test]
fn in_swedish_closing_and_quitting_have_different_words() {
    Language::Swedish.make_current();
    assert_eq!(
        bars(),
        [
            "Enter besvara  p position  c lämna över  x avsluta ärendet  ? hjälp",
            "p position  c lämna över  g sök plats  x avsluta ärendet  ? hjälp  q stäng Pejl"
        ]
    );
}

#[test]
fn in_ascii_an_arrow_is_not_taken_for_a_letter() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.press("bh").shows("Arrows select").press("?").shows("Arrows select a call");
    console.hides("^ v").shows("go to the next that is waiting");
}
