//! Finding a call, open or closed, by its number, GT, network or notes.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::field::Field;
use super::{Dialog, Panel, Then, is_cancel, stepped};
use crate::console::Console;
use crate::console::look::Tone;
use crate::desk::{Act, Call, CallId};
use crate::text;

const ROWS: usize = 10;

#[derive(Default)]
pub struct Search {
    field: Field<60>,
    /// By id, so that a new call does not move the selection to another.
    selected: Option<CallId>,
}

impl Search {
    fn found<'a>(&self, console: &'a Console) -> (Vec<&'a Call>, usize) {
        let query = self.field.text();
        let calls = console.desk.open_calls().chain(console.desk.closed_calls());
        let found: Vec<&Call> = calls.filter(|call| call.matches(&query)).collect();
        let index = found.iter().position(|call| Some(call.id) == self.selected);
        (found, index.unwrap_or(0))
    }
}

impl Dialog for Search {
    fn panel(&self, console: &Console, (width, _): (usize, usize)) -> Panel {
        let (found, index) = self.found(console);
        let (field, cursor) = self.field.line(console.look, " Number, GT or note  ", width);
        let rows = found.iter().enumerate().skip((index + 1).saturating_sub(ROWS)).take(ROWS);
        let mut lines = vec![field, Line::default()];
        lines.extend(rows.map(|(row, call)| console.call_row(call, row == index, width)));
        lines.extend(
            found.is_empty().then(|| console.look.line(&[(" No call matches.", Tone::Dim)])),
        );
        lines.resize(ROWS + 2, Line::default());
        Panel {
            title: "Search calls".into(),
            lines,
            cursor: Some((cursor, 0)),
            footer: text::count(found.len(), "call"),
        }
    }

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then {
        self.field.press(key);
        let (found, index) = self.found(console);
        let call = found.get(stepped(index, key, found.len())).map(|call| (call.id, call.closed));
        self.selected = call.map(|(id, _)| id);
        match call.filter(|_| key.code == KeyCode::Enter) {
            Some((id, is_closed)) => {
                if is_closed {
                    console.act(id, Act::Reopen);
                }
                console.select(Some(id));
                Then::Close
            }
            None if is_cancel(key) => Then::Close,
            None => Then::Stay,
        }
    }

    fn paste(&mut self, text: &str, _: &mut Console) -> Then {
        self.field.insert(text);
        Then::Stay
    }

    fn width(&self) -> u16 {
        80
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "show, and reopen if closed"), ("Esc", "cancel")]
    }
}
