//! Text to read and scroll: the help, the hand-over, all details, and the raw messages.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::frame::room;
use super::{Dialog, Kind, Outcome, Panel, help, is_cancel, raw};
use crate::console::keymap::Action;
use crate::console::look::{Look, Tone};
use crate::console::model::Model;
use crate::console::panes::caller::Caller;
use crate::console::panes::{figures, links};
use crate::desk::{Call, CallId};
use crate::position::{FixId, Format};
use crate::text::{t, tr};

pub struct Page {
    content: Content,
    top: usize,
}

enum Content {
    Help,
    /// With the fix that was the headline when it was written.
    HandOver {
        text: String,
        call: CallId,
        best: Option<FixId>,
    },
    Details(Option<CallId>),
    Raw {
        call: CallId,
        attempt: usize,
    },
}

impl Page {
    pub fn help() -> Self {
        Self { content: Content::Help, top: 0 }
    }

    pub fn hand_over(text: String, call: &Call) -> Self {
        Self { content: Content::HandOver { text, call: call.id, best: best(call) }, top: 0 }
    }

    pub fn details(call: Option<CallId>) -> Self {
        Self { content: Content::Details(call), top: 0 }
    }

    pub fn raw(call: CallId, attempt: usize) -> Self {
        Self { content: Content::Raw { call, attempt }, top: 0 }
    }

    fn whole(&self, model: &Model, width: usize) -> (String, Vec<Line<'static>>) {
        let look = model.look;
        match &self.content {
            Content::Help => (t("Keys").into(), help::lines(look, &model.keys, width)),
            // No terminal confirms a copy, so the title promises no more than was done.
            Content::HandOver { text, call, best: then } => {
                let mut lines = hand_over(look, text, width);
                if model.find(*call).is_some_and(|call| best(call) != *then) {
                    let news = t("A NEWER FIX has come. Close this, and hand over again.");
                    lines.splice(..0, look.wrap((" ! ", Tone::Warn), news, Tone::Warn, width));
                }
                (t("Hand-over, sent to the clipboard").into(), lines)
            }
            Content::Details(call) => {
                (t("Details").into(), details(model, call.and_then(|id| model.find(id)), width))
            }
            Content::Raw { call, attempt } => match model.find(*call) {
                Some(call) => (
                    tr!("Raw messages of {}", call.caller()),
                    raw::lines(look, call, *attempt, width),
                ),
                None => Default::default(),
            },
        }
    }
}

impl Dialog for Page {
    fn panel(&self, model: &Model, (width, rows): (usize, usize)) -> Panel {
        let (title, lines) = self.whole(model, width);
        let top = self.top.min(lines.len().saturating_sub(rows));
        let footer = match lines.len().saturating_sub(top + rows) {
            0 => String::new(),
            below => tr!("↓ {} more", below),
        };
        Panel {
            title,
            lines: lines.into_iter().skip(top).take(rows).collect(),
            cursor: None,
            footer,
        }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, body: Rect) -> Outcome {
        let (width, rows) = room(self, body);
        let last_top = self.whole(model, width).1.len().saturating_sub(rows);
        match (key.code, &mut self.content) {
            (KeyCode::Up, _) => self.top = self.top.saturating_sub(1),
            (KeyCode::Down, _) => self.top += 1,
            (KeyCode::PageUp, _) => self.top = self.top.saturating_sub(rows),
            (KeyCode::PageDown | KeyCode::Char(' '), _) => self.top += rows,
            (KeyCode::Home, _) => self.top = 0,
            (KeyCode::End, _) => self.top = last_top,
            (KeyCode::Left, Content::Raw { attempt, .. }) => {
                *attempt = attempt.saturating_sub(1).max(1)
            }
            (KeyCode::Right, Content::Raw { call, attempt }) => {
                *attempt =
                    model.find(*call).map_or(0, |call| call.attempts.len()).min(*attempt + 1);
            }
            _ if is_cancel(key) => return Outcome::Close,
            // Reading must never stand between the operator and a position or a new call.
            _ => match model.keys.action(key) {
                Some(action @ (Action::Position | Action::NextWaiting | Action::Reload)) => {
                    return Outcome::Perform(action);
                }
                Some(
                    Action::Take
                    | Action::Quit
                    | Action::Help
                    | Action::Details
                    | Action::Raw
                    | Action::Copy,
                ) => return Outcome::Close,
                _ => return Outcome::Ignored,
            },
        }
        self.top = self.top.min(last_top);
        Outcome::Stay
    }

    fn kind(&self) -> Kind {
        Kind::Page
    }

    fn width(&self) -> u16 {
        if let Content::Raw { .. } = self.content { 120 } else { 86 }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        match self.content {
            Content::Raw { .. } => {
                &[("↑ ↓ Space", "scroll"), ("← →", "other attempts"), ("Esc", "back")]
            }
            _ => &[("↑ ↓ Space", "scroll"), ("Esc", "back")],
        }
    }
}

fn best(call: &Call) -> Option<FixId> {
    call.headline().map(|received| received.id)
}

fn hand_over(look: Look, text: &str, width: usize) -> Vec<Line<'static>> {
    let line = |line: &str| {
        let (label, rest) = line.split_at(line.find(": ").map_or(0, |colon| colon + 1));
        let tone = if [t("Warning"), t("EXERCISE")].contains(&label.trim_end_matches(':')) {
            Tone::Warn
        } else {
            Tone::Strong
        };
        look.wrap((&format!(" {label:<13} "), Tone::Dim), rest.trim(), tone, width)
    };
    text.lines().flat_map(line).collect()
}

fn details(model: &Model, call: Option<&Call>, width: usize) -> Vec<Line<'static>> {
    let heading = |title: &str| [Line::default(), model.look.rule(title, ("", Tone::Dim), width)];
    let mut lines = Vec::new();
    if let Some(call) = call {
        let shown =
            model.shown().filter(|_| model.selection.call == Some(call.id)).or(call.headline());
        lines.extend(heading(t("Caller")));
        lines.extend(
            Caller { look: model.look, calls: &model.calls, time: &model.time }
                .lines(call, width)
                .concat(),
        );
        lines.extend(heading(t("Where")));
        lines.extend(
            model
                .position_pane()
                .paragraphs(call, shown, width)
                .into_iter()
                .flat_map(|(_, lines)| lines),
        );
        if let Some(shown) = shown {
            lines.extend(heading(t("In every format")));
            lines.extend(figures::coordinates(model.look, &Format::ALL, shown.point, width));
        }
    }
    let states = model.link_states();
    let links = [heading(t("Networks and feeds")).into(), links::lines(model.look, &states, width)]
        .concat();
    // The status line sends the operator here about a fault, so that must not be pages away.
    let has_fault = states.iter().any(|link| link.tone == Tone::Bad);
    let all = if has_fault { [links, lines] } else { [lines, links] };
    all.concat().into_iter().skip(1).collect()
}
