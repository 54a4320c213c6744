//! Finds the alarms on a screen, so that no picture shows one by accident.

use vt100::Screen;

use crate::paint::colours;

pub const NEW_CALL: &str = "NEW CALL";
pub const HUNG_UP: &str = "HUNG UP";
pub const BETTER_FIX: &str = "BETTER FIX";
/// These are found on a screen without colour too.
const WORDS: [&str; 9] =
    [NEW_CALL, HUNG_UP, BETTER_FIX, "MISSED", "DISAGREE", "OLD", "DOWN", "FAULT", "failed"];

/// An intended alarm must be there. It is told in red in several places, so then red is allowed.
pub fn assert_only(intended: Option<&str>, screen: &Screen) {
    let text = screen.contents();
    assert!(intended.is_none_or(|it| text.contains(it)), "no {intended:?}:\n{text}");
    let stray = WORDS.into_iter().find(|word| text.contains(word) && Some(*word) != intended);
    assert!(stray.is_none(), "a false alarm, {stray:?}:\n{text}");
    let red = row_with_red_words(screen).filter(|_| intended.is_none());
    assert!(red.is_none(), "a false alarm, in red in row {red:?}:\n{text}");
}

/// One red letter by itself is the caller's mark on the map.
fn row_with_red_words(screen: &Screen) -> Option<u16> {
    let is_red = |[red, green, blue]: [f32; 3]| red > 160.0 && green.max(blue) < 0.55 * red;
    let is_red_letter = |row, col| {
        screen.cell(row, col).is_some_and(|cell| {
            let (foreground, background) = colours(cell);
            cell.contents().starts_with(char::is_alphabetic)
                && (is_red(foreground) || is_red(background))
        })
    };
    let (rows, cols) = (screen.size().0.get(), screen.size().1.get());
    (0..rows)
        .find(|&row| (1..cols).any(|col| is_red_letter(row, col - 1) && is_red_letter(row, col)))
}
