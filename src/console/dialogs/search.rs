//! Finding a call: an open one, a closed one, or one that only the journal has.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel, stepped};
use crate::console::Mode;
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::console::panes::call_list;
use crate::console::state::JournalSearch;
use crate::desk::{Call, CallId, Query};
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
    /// Asks for a new search if the text has changed.
    fn edit(&mut self, model: &Model, edit: impl FnOnce(&mut Field<60>)) -> Option<Outcome> {
        let before = self.field.text();
        edit(&mut self.field);
        let typed = Some(self.field.text()).filter(|typed| *typed != before)?;
        // The start of a coordinate may read as another place.
        self.query = read(&typed, model).filter(|_| !self.field.is_cut());
        let query = self.query.clone().map(|(query, _)| query);
        Some(Outcome::Search(query.filter(|_| model.calls.mode == Mode::Live)))
    }

    fn found<'a>(&self, model: &'a Model, search: &'a JournalSearch) -> (Vec<&'a Call>, usize) {
        let typed = self.field.text();
        let is_wanted = |call: &Call| {
            call.matches(&typed) || self.query.as_ref().is_some_and(|(query, _)| query.admits(call))
        };
        let mut found = model.calls.known_calls(search, is_wanted);
        found.sort_by_key(|call| call.closed.is_some());
        let index = found.iter().position(|call| Some(call.id) == self.selected);
        (found, index.unwrap_or(0))
    }
}

fn read(typed: &str, model: &Model) -> Option<(Query, String)> {
    match Query::typed(typed, model.calls.desk.site().home, &model.time.zone, model.time.now) {
        Some(query @ Query { since: Some(since), until: Some(until), .. }) => Some((
            query,
            tr!("Calls from {} to {}", model.time.format(since), model.time.format(until)),
        )),
        Some(query) => {
            query.number.clone().map(|number| (query, tr!("Calls from {}", number.grouped())))
        }
        None if typed.chars().count() < 3 => None,
        None => {
            let place = model.atlas.look_up(&typed.into()).ok()?.into_iter().next()?;
            let words = tr!("Calls within {} of {}", words::distance(NEAR_M), place.reading);
            Some((Query { near: Some((place.at, NEAR_M)), ..Query::default() }, words))
        }
    }
}

impl Dialog for Search {
    fn panel(&self, model: &Model, (width, _): (usize, usize)) -> Panel {
        let (look, (found, index)) = (model.look, self.found(model, &model.calls.by_text));
        let (field, cursor) = self.field.line(look, &format!(" {:<6}", t("Find")), width);
        let (reading, tone) = match (model.calls.by_text.failure(), &self.query) {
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
            let arrived = model.time.zone.to_datetime(call.arrived).strftime("%F %R").to_string();
            found_row(model, call, &arrived, row == index, width)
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

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        let new_search = self.edit(model, |field| field.press(key));
        let search = if new_search.is_some() { JournalSearch::NONE } else { &model.calls.by_text };
        let (found, index) = self.found(model, search);
        let call = found.get(stepped(index, key, found.len())).copied();
        self.selected = call.map(|call| call.id);
        match call.filter(|_| key.code == KeyCode::Enter) {
            Some(call) => Outcome::Show(call.clone().into()),
            None => new_search.unwrap_or(Outcome::unless_cancelled(key)),
        }
    }

    fn paste(&mut self, text: &str, model: &Model) -> Outcome {
        self.edit(model, |field| field.insert(text)).unwrap_or(Outcome::Stay)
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
