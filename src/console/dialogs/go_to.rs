//! Going to a place or a coordinate. Every reading is listed, and the operator picks one.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel, choice, stepped};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::map::{Atlas, Found, Query, Readings};
use crate::position::{parse, words};
use crate::text::{self, t, tr};

const ROWS: usize = 8;

#[derive(Default)]
pub struct GoTo {
    field: Field<{ parse::MAX_CHARS }>,
    /// Each with a few words on where it lies.
    found: Vec<(Found, String)>,
    mistake: Option<String>,
    index: usize,
    /// What the street map is being searched for. The list is then an earlier text's, or incomplete.
    pending: Option<Query>,
    /// Enter came before the readings did, and takes the first as soon as they do.
    is_entered: bool,
    /// The list was made without the street map, whose index was being built.
    lacks_streets: bool,
}

impl GoTo {
    pub fn new(model: &Model) -> Self {
        // What a first search has to set up is done by the time that a key comes.
        model.atlas.search(&"".into());
        Self::default()
    }

    fn edit(&mut self, model: &Model, edit: impl FnOnce(&mut Field<{ parse::MAX_CHARS }>)) {
        let before = (self.field.text(), self.field.is_cut());
        edit(&mut self.field);
        if (self.field.text(), self.field.is_cut()) != before {
            self.index = 0;
            self.search(model);
        }
    }

    fn search(&mut self, model: &Model) {
        let query = Query { typed: self.field.text(), area: model.area().cloned() };
        self.lacks_streets = model.atlas.percent_indexed().is_some();
        let readings = self.readings(&query, &model.atlas);
        // However slow the disk, a town or a coordinate is listed at once (safety rule 10).
        let at_once = || model.atlas.look_up(&query).ok().filter(|found| found[0].is_exact).map(Ok);
        let pending = readings.is_none().then(|| query.clone());
        readings.or_else(at_once).into_iter().for_each(|readings| self.list(readings, model));
        self.pending = pending;
    }

    /// What is left of a cut-off paste could be read as another place (safety rule 8).
    fn readings(&self, query: &Query, atlas: &Atlas) -> Option<Readings> {
        if self.field.is_cut() {
            let why = tr!(
                "this is over {} characters, and is not read; Ctrl-U clears it",
                parse::MAX_CHARS
            );
            return Some(Err(why));
        }
        atlas.search(query)
    }

    /// A reading that the operator has moved to stays selected (safety rule 7).
    fn list(&mut self, readings: Readings, model: &Model) {
        let selected = self.found.get(self.index).filter(|_| self.index > 0).map(|(it, _)| it.at);
        self.mistake = readings.clone().err().filter(|_| self.field.text().chars().count() > 1);
        self.found = readings
            .into_iter()
            .flatten()
            .map(|found| (found.clone(), lies(&found, model)))
            .collect();
        self.index = self.found.iter().position(|(it, _)| Some(it.at) == selected).unwrap_or(0);
    }

    /// A coordinate or a built-in town needs no street map, so Enter never waits for one.
    fn enter(&mut self, model: &Model) -> Outcome {
        let is_settled = |query: &Query| model.atlas.is_town_or_coordinate(&query.typed);
        self.is_entered = self.pending.as_ref().is_some_and(|query| !is_settled(query));
        match self.found.get(self.index).filter(|_| !self.is_entered) {
            Some((found, _)) => Outcome::Mark(found.clone()),
            None => Outcome::Stay,
        }
    }

    /// The readings that are in sight, which the selected one always is.
    fn in_sight(&self, rows: usize) -> Range<usize> {
        let first = (self.index + 1).saturating_sub(rows);
        first..self.found.len().min(first + rows)
    }

    fn footer(&self, in_sight: &Range<usize>) -> String {
        match self.found.len() {
            0 | 1 => String::new(),
            all if in_sight.len() == all => tr!("{} readings: pick one", all),
            all => tr!("readings {} to {} of {}: pick one", in_sight.start + 1, in_sight.end, all),
        }
    }
}

/// The distance shows a wrong reading best, so it comes first.
fn lies(found: &Found, model: &Model) -> String {
    let from_x = || {
        model
            .shown()
            .map(|shown| tr!("{} from X", words::distance(shown.point.distance_to(found.at))))
    };
    let has_size = model.area().is_some_and(|area| area.reach_m().is_some());
    let off = found
        .name
        .as_ref()
        .filter(|_| has_size)
        .and_then(|_| found.against_the_area())
        .or_else(from_x);
    let near = found.name.is_none().then(|| model.atlas.nearest_place(found.at)).flatten();
    off.into_iter().chain(near.map(|name| tr!("near {}", name))).collect::<Vec<_>>().join(", ")
}

impl Dialog for GoTo {
    fn panel(&self, model: &Model, (width, height): (usize, usize)) -> Panel {
        let look = model.look;
        let (field, cursor) =
            self.field.line(look, &format!(" {}  ", t("Place or coordinate")), width);
        let mut lines = vec![field, Line::default()];
        let in_sight = self.in_sight(height.saturating_sub(lines.len()).clamp(1, ROWS));
        let rows = self.found.iter().enumerate().take(in_sight.end).skip(in_sight.start);
        let widest = |of: fn(&(Found, String)) -> &String| {
            self.found.iter().map(|it| of(it).chars().count()).max().unwrap_or(0)
        };
        let room = width
            .saturating_sub(widest(|it| &it.1) + 5)
            .max(35)
            .min(widest(|it| &it.0.reading).max(35));
        lines.extend(rows.map(|(row, (found, lies))| {
            let reading = look.column(&found.reading, room, Tone::Inherit).content;
            choice(look, &format!("{reading}  {lies}"), row == self.index, width)
        }));
        let advice = match &self.mistake {
            Some(why) => text::with_full_stop(&text::capitalised(why)),
            None if self.found.is_empty() => {
                t("Such as vaxjo, E4, Storgatan 5 Vaxholm, 59,4025 18,3514, N 59 24,15 O 18 21,08 or 6 589 600 690 250.")
                    .into()
            }
            None => String::new(),
        };
        lines.extend(look.wrap((" ", Tone::Dim), &advice, Tone::Dim, width));
        lines.resize(ROWS + 2, Line::default());
        let footer = match model.atlas.percent_indexed() {
            Some(percent) => tr!("no streets yet: indexing the map, {} %", percent),
            None if self.is_entered => t("searching").into(),
            None => self.footer(&in_sight),
        };
        Panel { title: t("Check a place").into(), lines, cursor: Some((cursor, 0)), footer }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        self.edit(model, |field| field.press(key));
        self.index = stepped(self.index, key, self.found.len());
        self.is_entered = false;
        if key.code == KeyCode::Enter { self.enter(model) } else { Outcome::unless_cancelled(key) }
    }

    fn refresh(&mut self, model: &Model) -> Outcome {
        if self.pending.is_some() || (self.lacks_streets && model.atlas.percent_indexed().is_none())
        {
            self.search(model);
        }
        if self.is_entered { self.enter(model) } else { Outcome::Stay }
    }

    fn paste(&mut self, text: &str, model: &Model) -> Outcome {
        self.edit(model, |field| field.insert(text));
        self.is_entered = false;
        Outcome::Stay
    }

    fn width(&self) -> u16 {
        96
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "mark it on the map"), ("Esc", "cancel")]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_reading_comes_into_sight_when_it_is_selected() {
        let found = Atlas::default().look_up(&Query::from("6579433 153905")).unwrap();
        let found: Vec<_> = found.into_iter().map(|found| (found, String::new())).collect();
        let mut dialog = GoTo { found, ..GoTo::default() };
        for index in 0..7 {
            dialog.index = index;
            assert!(dialog.in_sight(3).contains(&index) && dialog.in_sight(3).len() == 3);
        }
        assert_eq!(dialog.footer(&dialog.in_sight(3)), "readings 5 to 7 of 7: pick one");
        assert_eq!(dialog.footer(&dialog.in_sight(ROWS)), "7 readings: pick one");
    }

    #[test]
    fn rule_8_a_paste_that_is_too_long_is_refused_and_not_cut() {
        let (atlas, mut dialog) = (Atlas::default(), GoTo::default());
        dialog.field.insert(&format!("{:>1$}", "59.3293 18.0686", parse::MAX_CHARS));
        let read =
            |dialog: &GoTo| dialog.readings(&dialog.field.text().as_str().into(), &atlas).unwrap();
        assert!(read(&dialog).is_ok());
        dialog.field.insert(" W");
        assert!(read(&dialog).unwrap_err().contains("over 2000 characters"));
    }
}
