//! Finding a call: an open one, a closed one, or one that only the journal has.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Panel, Then, is_cancel, stepped};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::console::panes::call_list;
use crate::console::state::JournalSearch;
use crate::console::{Console, Effect, Mode};
use crate::desk::{Act, Call, CallId, Query};
use crate::position::words;
use crate::text::{plural, t, tr, translate_message};

const ROWS: usize = 10;
const NEAR_M: f64 = 5_000.0;

#[derive(Default)]
pub struct Search {
    field: Field<60>,
    /// What the journal is asked, with how the text was read.
    query: Option<(Query, String)>,
    /// By id, so that a new call does not move the selection to another.
    selected: Option<CallId>,
}

impl Search {
    fn found<'a>(&self, console: &'a Console) -> (Vec<&'a Call>, usize) {
        let typed = self.field.text();
        let is_wanted = |call: &Call| {
            call.matches(&typed) || self.query.as_ref().is_some_and(|(query, _)| query.admits(call))
        };
        let mut found = console.model.calls.known_calls(&console.model.calls.by_text, is_wanted);
        found.sort_by_key(|call| call.closed.is_some());
        let index = found.iter().position(|call| Some(call.id) == self.selected);
        (found, index.unwrap_or(0))
    }

    fn edit(&mut self, console: &mut Console, edit: impl FnOnce(&mut Field<60>)) {
        let before = self.field.text();
        edit(&mut self.field);
        let typed = self.field.text();
        if typed != before {
            self.query = read(&typed, console);
            let query = self
                .query
                .clone()
                .map(|(query, _)| query)
                .filter(|_| console.model.calls.mode == Mode::Live);
            console.effects.extend(query.clone().map(Effect::Search));
            console.model.calls.by_text = JournalSearch::new(query);
        }
    }
}

fn read(typed: &str, console: &Console) -> Option<(Query, String)> {
    match Query::typed(
        typed,
        console.model.calls.desk.site().home,
        &console.model.time.zone,
        console.model.time.now,
    ) {
        Some(query @ Query { since: Some(since), until: Some(until), .. }) => Some((
            query,
            tr!(
                "Calls from {} to {}",
                console.model.time.format(since),
                console.model.time.format(until)
            ),
        )),
        Some(query) => {
            query.number.clone().map(|number| (query, tr!("Calls from {}", number.grouped())))
        }
        None if typed.chars().count() < 3 => None,
        None => {
            let place = console.model.atlas.look_up(typed).ok()?.into_iter().next()?;
            let words = tr!("Calls within {} of {}", words::distance(NEAR_M), place.reading);
            Some((Query { near: Some((place.at, NEAR_M)), ..Query::default() }, words))
        }
    }
}

impl Dialog for Search {
    fn panel(&self, console: &Console, (width, _): (usize, usize)) -> Panel {
        let (look, (found, index)) = (console.model.look, self.found(console));
        let (field, cursor) = self.field.line(look, &format!(" {:<6}", t("Find")), width);
        let (reading, tone) = match (console.model.calls.by_text.failure(), &self.query) {
            (Some(why), Some(_)) => {
                (tr!("The journal cannot be searched: {}", translate_message(why)), Tone::Bad)
            }
            (_, Some((_, reading))) => (reading.clone(), Tone::Dim),
            _ => (
                t("A number, a place, 14:05 or 2026-12-20; or a recent GT or note").into(),
                Tone::Dim,
            ),
        };
        let mut lines = vec![
            field,
            look.column(&format!("       {reading}"), width, tone).into(),
            Line::default(),
        ];
        let rows = found.iter().enumerate().skip((index + 1).saturating_sub(ROWS)).take(ROWS);
        lines.extend(rows.map(|(row, call)| {
            let arrived =
                console.model.time.zone.to_datetime(call.arrived).strftime("%F %R").to_string();
            found_row(&console.model, call, &arrived, row == index, width)
        }));
        lines.extend(
            found
                .is_empty()
                .then(|| look.line(&[(" ", Tone::Dim), (t("No call matches."), Tone::Dim)])),
        );
        lines.resize(ROWS + 3, Line::default());
        Panel {
            title: t("Search calls").into(),
            lines,
            cursor: Some((cursor, 0)),
            footer: plural!(found.len(), "{} call", "{} calls"),
        }
    }

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then {
        self.edit(console, |field| field.press(key));
        let (found, index) = self.found(console);
        let call = found.get(stepped(index, key, found.len())).copied();
        self.selected = call.map(|call| call.id);
        let Some(call) = call.filter(|_| key.code == KeyCode::Enter).cloned() else {
            return if is_cancel(key) { Then::Close } else { Then::Stay };
        };
        console.model.selection.select(Some(call.id));
        match console.model.calls.desk.call(call.id) {
            Some(_) if call.closed.is_some() => console.act(call.id, Act::Reopen),
            Some(_) => {}
            None => console.model.selection.from_journal = Some(call),
        }
        Then::Close
    }

    fn paste(&mut self, text: &str, console: &mut Console) -> Then {
        self.edit(console, |field| field.insert(text));
        Then::Stay
    }

    fn width(&self) -> u16 {
        80
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "show; a recent one is reopened"), ("Esc", "cancel")]
    }
}

fn found_row(
    model: &Model,
    call: &Call,
    arrived: &str,
    is_selected: bool,
    width: usize,
) -> Line<'static> {
    let (look, (state, tone)) = (model.look, call_list::state(&model.calls, call));
    let mut line = look.line(&[
        (if is_selected { " ▶ " } else { "   " }, Tone::Strong),
        (arrived, Tone::Inherit),
        ("  ", Tone::Inherit),
    ]);
    line.extend([look.column(call.caller(), 20, Tone::Strong), look.column(state, 9, tone)]);
    let place = call.headline().map_or(t("no position").into(), |it| {
        format!(
            "{} {}",
            words::accuracy(it.reach_m),
            model.atlas.nearest_place(it.point).unwrap_or_default()
        )
    });
    line.push_span(look.column(&place, width.saturating_sub(line.width()), Tone::Inherit));
    line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
}
