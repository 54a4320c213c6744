//! Writing a line about a call: a note, or the reason for positioning a phone that is not calling.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::desk::{Act, Call, CallId, MAX_NOTE_CHARS};
use crate::position::RequestKind;
use crate::text::{t, tr};

pub struct NoteOrReason {
    call: CallId,
    title: String,
    /// For a reason: why one is asked for, and what is then positioned.
    occasion: Option<(String, RequestKind)>,
    field: Field<MAX_NOTE_CHARS>,
}

impl NoteOrReason {
    pub fn note(call: &Call) -> Self {
        Self {
            call: call.id,
            title: tr!("Note on {}", call.caller()),
            occasion: None,
            field: Field::default(),
        }
    }

    pub fn reason(call: &Call, request_kind: RequestKind, occasion: String) -> Self {
        Self {
            title: tr!("Position {}", call.caller()),
            occasion: Some((occasion, request_kind)),
            ..Self::note(call)
        }
    }
}

impl Dialog for NoteOrReason {
    fn panel(&self, model: &Model, (width, _): (usize, usize)) -> Panel {
        let question = self.occasion.iter().map(|(occasion, _)| {
            tr!("{} Why position the phone now? The journal keeps your reason.", occasion)
        });
        let mut lines: Vec<_> = question
            .flat_map(|words| model.look.wrap((" ", Tone::Inherit), &words, Tone::Strong, width))
            .collect();
        let (line, column) = self.field.line(model.look, " ", width);
        let footer = match self.field.text().chars().count() {
            MAX_NOTE_CHARS.. => tr!("it ends at {} characters", MAX_NOTE_CHARS),
            0 if self.occasion.is_some() && model.calls.desk.site().policy.require_reason => {
                t("a reason is required").into()
            }
            _ => String::new(),
        };
        lines.push(line);
        Panel { title: self.title.clone(), cursor: Some((column, lines.len() - 1)), lines, footer }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        self.field.press(key);
        let text = self.field.text();
        match &self.occasion {
            _ if key.code != KeyCode::Enter => Outcome::unless_cancelled(key),
            Some(_) if text.is_empty() && model.calls.desk.site().policy.require_reason => {
                Outcome::Stay
            }
            Some((_, kind)) => Outcome::acts(self.call, [Act::Reason(text), Act::Position(*kind)]),
            None if text.is_empty() => Outcome::Close,
            None => Outcome::acts(self.call, [Act::Note(text)]),
        }
    }

    fn paste(&mut self, text: &str, _: &Model) -> Outcome {
        self.field.insert(text);
        Outcome::Stay
    }

    fn width(&self) -> u16 {
        76
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        if self.occasion.is_some() {
            &[("Enter", "position"), ("Esc", "cancel")]
        } else {
            &[("Enter", "save"), ("Esc", "cancel")]
        }
    }
}
