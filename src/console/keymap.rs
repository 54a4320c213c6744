//! The one table of commands, which feeds the keys, the key bar and the help.
//!
//! No key needs AltGr on a Swedish keyboard, and Caps Lock changes nothing.

use crossterm::event::KeyCode::{self, BackTab, Char, Down, Enter, Esc, F, Left, Right, Tab, Up};
use crossterm::event::{KeyEvent, KeyModifiers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Right and down. What moves depends on the focus.
    Move(i8, i8),
    NextWaiting,
    Take,
    Back,
    Close,
    Note,
    Search,
    NewCall,
    HungUp,
    Give,
    Mine,
    Position,
    Wish,
    Repeat,
    Network,
    Copy,
    History,
    Details,
    Raw,
    Zoom(i8),
    Pan(i8, i8),
    Fit,
    FullMap,
    GoTo,
    Cursor,
    Format,
    Glyphs,
    Theme,
    Repaint,
    Help,
    Quit,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Plain(KeyCode),
    Shift(KeyCode),
    Control(char),
}

pub struct Command {
    pub keys: &'static [(Key, Action)],
    /// The keys as they are written.
    pub label: &'static str,
    /// Its word in the key bar, with its claim to a place there: 0 is the strongest.
    pub bar: Option<(u8, &'static str)>,
    pub help: &'static str,
}

use Action as A;
use Key::{Control, Plain, Shift};

const fn key(letter: char) -> Key {
    Plain(Char(letter))
}

const fn command(
    label: &'static str,
    keys: &'static [(Key, Action)],
    bar: Option<(u8, &'static str)>,
    help: &'static str,
) -> Command {
    Command { keys, label, bar, help }
}

const ARROWS: &[(Key, Action)] = &[
    (Plain(Up), A::Move(0, -1)),
    (Plain(Down), A::Move(0, 1)),
    (Plain(Left), A::Move(-1, 0)),
    (Plain(Right), A::Move(1, 0)),
];
const PAN: &[(Key, Action)] = &[
    (Shift(Up), A::Pan(0, -1)),
    (Shift(Down), A::Pan(0, 1)),
    (Shift(Left), A::Pan(-1, 0)),
    (Shift(Right), A::Pan(1, 0)),
    (key('8'), A::Pan(0, -1)),
    (key('2'), A::Pan(0, 1)),
    (key('4'), A::Pan(-1, 0)),
    (key('6'), A::Pan(1, 0)),
];

#[rustfmt::skip]
pub const GROUPS: [(&str, &[Command]); 4] = [
    ("Calls", &[
        command("↑ ↓",   ARROWS,                          Some((5, "select")),  "select a call"),
        command("Tab",   &[(Plain(Tab), A::NextWaiting), (Plain(BackTab), A::NextWaiting)], None, "go to the next that is waiting"),
        command("Enter", &[(Plain(Enter), A::Take)],      Some((8, "take")),    "take it, or note its hang-up"),
        command("e",     &[(key('e'), A::Note)],          Some((7, "note")),    "write a note"),
        command("x",     &[(key('x'), A::Close)],         Some((4, "close")),   "close the call"),
        command("n",     &[(key('n'), A::NewCall)],       Some((3, "new")),     "enter a call by hand"),
        command("u",     &[(key('u'), A::HungUp)],        None,                 "mark it as hung up"),
        command("s",     &[(key('s'), A::Give)],          None,                 "send it to another desk"),
        command("v",     &[(key('v'), A::Mine)],          None,                 "list all, or mine and untaken"),
        command("/",     &[(key('/'), A::Search)],        Some((9, "search")),  "search, earlier calls too"),
    ]),
    ("Position", &[
        command("p",     &[(key('p'), A::Position)],      Some((0, "position")), "position now"),
        command("l",     &[(key('l'), A::Wish)],          None,                 "quick, precise or last known"),
        command("a",     &[(key('a'), A::Repeat)],        Some((2, "repeat")),  "repeat on or off, for this call"),
        command("c",     &[(key('c'), A::Copy)],          Some((1, "copy")),    "copy and show the hand-over text"),
        command("w",     &[(key('w'), A::Network)],       None,                 "choose the network to ask"),
        command("h",     &[(key('h'), A::History)],       Some((6, "history")), "history: see or choose any fix"),
        command("d",     &[(key('d'), A::Details)],       Some((9, "details")), "all details, and the links' state"),
        command("r",     &[(key('r'), A::Raw)],           None,                 "the raw IAM and MLP exchange"),
        command("o",     &[(key('o'), A::Format)],        None,                 "other coordinate formats"),
    ]),
    ("Map", &[
        command("+ -",   &[(key('+'), A::Zoom(1)), (key('='), A::Zoom(1)), (key('-'), A::Zoom(-1))], Some((1, "zoom")), "zoom, as does the wheel"),
        command("8 4 6 2", PAN,                           None,                 "pan; or Shift+arrows, drag"),
        command("f",     &[(key('f'), A::Fit)],           Some((5, "fit")),     "fit the fix, and follow it"),
        command("m",     &[(key('m'), A::FullMap)],       Some((6, "map")),     "let the map fill the screen"),
        command("g",     &[(key('g'), A::GoTo)],          Some((7, "go to")),   "go to a place or coordinate"),
        command("i",     &[(key('i'), A::Cursor)],        None,                 "a cursor, to read any point"),
        command("Esc",   &[(Plain(Esc), A::Back)],        None,                 "put away cursor or mark"),
    ]),
    ("Screen", &[
        command("b",     &[(key('b'), A::Glyphs)],        None,                 "braille or plain ASCII"),
        command("t",     &[(key('t'), A::Theme)],         None,                 "dark, light or no colour"),
        command("Ctrl-L", &[(Control('l'), A::Repaint)],  None,                 "draw the screen again"),
        command("?",     &[(key('?'), A::Help), (Plain(F(1)), A::Help)], Some((0, "help")), "this help"),
        command("q",     &[(key('q'), A::Quit), (Control('c'), A::Quit)], Some((0, "quit")), "quit"),
    ]),
];

pub fn commands() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|(_, commands)| *commands)
}

impl From<KeyEvent> for Key {
    fn from(event: KeyEvent) -> Self {
        // Windows reports AltGr as Control with Alt.
        let is_control =
            event.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT) == KeyModifiers::CONTROL;
        match event.code {
            Char(letter) if is_control => Control(letter.to_ascii_lowercase()),
            Char(letter) => key(letter.to_ascii_lowercase()),
            Up | Down | Left | Right if event.modifiers.contains(KeyModifiers::SHIFT) => {
                Shift(event.code)
            }
            code => Plain(code),
        }
    }
}

pub fn action(event: KeyEvent) -> Option<Action> {
    let pressed = Key::from(event);
    commands()
        .flat_map(|command| command.keys)
        .find(|(key, _)| *key == pressed)
        .map(|(_, action)| *action)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_and_none_needs_altgr() {
        let keys: Vec<Key> =
            commands().flat_map(|command| command.keys).map(|(key, _)| *key).collect();
        for (index, bound) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(bound), "{bound:?}");
            assert!("[]{}\\@$|~".chars().all(|letter| *bound != key(letter)), "{bound:?}");
        }
    }
}
