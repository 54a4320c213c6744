//! The one table of commands, which feeds the keys, the key bar and the help.
//!
//! No key needs AltGr on a Swedish keyboard, and Caps Lock changes nothing.

use crossterm::event::KeyCode::{self, BackTab, Char, Down, Enter, Esc, F, Left, Right, Tab, Up};
use crossterm::event::{KeyEvent, KeyModifiers};

use crate::text::t;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// Right and down. What moves depends on the focus.
    Move(i8, i8),
    NextWaiting,
    Take,
    Back,
    Close,
    Undo,
    Note,
    Question,
    Search,
    NewCall,
    HungUp,
    Give,
    Mine,
    Position,
    PositionAs,
    Repeat,
    Network,
    Copy,
    History,
    Place,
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
    Reload,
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
    /// In the `[keys]` settings. A command without one cannot be rebound.
    pub name: Option<&'static str>,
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
    Command { name: None, keys, label, bar, help }
}

impl Command {
    const fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }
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
        command("↑ ↓",   ARROWS,                          Some((8, "select")),  "select a call"),
        command("Tab",   &[(Plain(Tab), A::NextWaiting), (Plain(BackTab), A::NextWaiting)], None, "go to the next that is waiting"),
        command("Enter", &[(Plain(Enter), A::Take)],      None,                 "take it, or confirm its alert"),
        command("e",     &[(key('e'), A::Note)],          Some((3, "note")),    "write a note").named("note"),
        command("y",     &[(key('y'), A::Question)],      Some((0, "ask")),     "ask the caller where they are").named("question"),
        command("x",     &[(key('x'), A::Close)],         Some((1, "close")),   "close the call").named("close"),
        command("n",     &[(key('n'), A::NewCall)],       Some((5, "new")),     "enter a call by hand").named("new"),
        command("u",     &[(key('u'), A::HungUp)],        None,                 "mark it as hung up").named("hung_up"),
        command("z",     &[(key('z'), A::Undo)],          None,                 "undo a close or a hang-up").named("undo"),
        command("s",     &[(key('s'), A::Give)],          None,                 "send it to another desk").named("send"),
        command("v",     &[(key('v'), A::Mine)],          None,                 "list all, or mine and untaken").named("mine"),
        command("/",     &[(key('/'), A::Search)],        Some((9, "search")),  "search, earlier calls too").named("search"),
    ]),
    ("Position", &[
        command("p",     &[(key('p'), A::Position)],      Some((0, "position")), "position now"),
        command("l",     &[(key('l'), A::PositionAs)],          None,                 "quick, precise or last known").named("ask"),
        command("a",     &[(key('a'), A::Repeat)],        Some((7, "repeat")),  "repeat on or off, for this call").named("repeat"),
        command("c",     &[(key('c'), A::Copy)],          Some((0, "hand over")), "hand over: copy and show the text").named("copy"),
        command("w",     &[(key('w'), A::Network)],       None,                 "choose the network to ask").named("network"),
        command("h",     &[(key('h'), A::History)],       Some((6, "history")), "history: see or choose any fix").named("history"),
        command("k",     &[(key('k'), A::Place)],         None,                 "make the mark the caller's place").named("place"),
        command("d",     &[(key('d'), A::Details)],       Some((9, "details")), "all details, and the links' state").named("details"),
        command("r",     &[(key('r'), A::Raw)],           None,                 "the raw IAM and MLP exchange").named("raw"),
        command("o",     &[(key('o'), A::Format)],        None,                 "other coordinate formats").named("format"),
    ]),
    ("Map", &[
        command("+ -",   &[(key('+'), A::Zoom(1)), (key('='), A::Zoom(1)), (key('-'), A::Zoom(-1))], Some((4, "zoom")), "zoom, as does the wheel"),
        command("8 4 6 2", PAN,                           None,                 "pan; or Shift+arrows, drag"),
        command("f",     &[(key('f'), A::Fit)],           Some((6, "fit")),     "the fix, or its surroundings").named("fit"),
        command("m",     &[(key('m'), A::FullMap)],       Some((6, "map")),     "let the map fill the screen").named("map"),
        command("g",     &[(key('g'), A::GoTo)],          Some((2, "check a place")), "check a place, road or point").named("go_to"),
        command("i",     &[(key('i'), A::Cursor)],        None,                 "a cursor, to read any point").named("cursor"),
        command("Esc",   &[(Plain(Esc), A::Back)],        None,                 "put away cursor or mark"),
    ]),
    ("Screen", &[
        command("b",     &[(key('b'), A::Glyphs)],        None,                 "braille or plain ASCII").named("glyphs"),
        command("t",     &[(key('t'), A::Theme)],         None,                 "dark, light, contrast or none").named("theme"),
        command("Ctrl-L", &[(Control('l'), A::Repaint)],  None,                 "draw the screen again"),
        command("Ctrl-R", &[(Control('r'), A::Reload)],   None,                 "read the settings again").named("reload"),
        command("?",     &[(key('?'), A::Help), (Plain(F(1)), A::Help)], Some((0, "help")), "this help"),
        command("q",     &[(key('q'), A::Quit), (Control('c'), A::Quit)], Some((1, "quit")), "quit"),
    ]),
];

pub fn commands() -> impl Iterator<Item = &'static Command> {
    GROUPS.iter().flat_map(|(_, commands)| *commands)
}

/// In ASCII an arrow would be `v` or `<`, which are keys of their own.
pub fn spelled(label: &str, is_ascii: bool) -> String {
    let label = label.replace("Space", t("Space"));
    if !is_ascii {
        return label;
    }
    let label = label.replace("← ↑ ↓ →", t("Arrows")).replace("↑ ↓", t("Arrows"));
    label.replace("← →", t("Left/Right"))
}

impl Key {
    /// Whether it could be part of a word or a sentence.
    pub fn writes(self) -> bool {
        matches!(self, Plain(Char(_) | KeyCode::Backspace))
    }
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
