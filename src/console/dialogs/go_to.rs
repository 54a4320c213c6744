//! Going to a place or a coordinate. Every reading is listed, and the operator picks one.

use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel, choice, stepped};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::map::{Atlas, Found};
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
}

impl GoTo {
    fn edit(&mut self, model: &Model, edit: impl FnOnce(&mut Field<{ parse::MAX_CHARS }>)) {
        let before = (self.field.text(), self.field.is_cut());
        edit(&mut self.field);
        let typed = self.field.text();
        if (&typed, self.field.is_cut()) == (&before.0, before.1) {
            return;
        }
        let (found, mistake) = match self.look_up(&model.atlas) {
            Ok(mut found) => {
                // Of several readings, the one nearest the caller is the likeliest.
                if let Some(shown) = model.shown() {
                    found.sort_by(|a, b| {
                        a.at.distance_to(shown.point).total_cmp(&b.at.distance_to(shown.point))
                    });
                }
                (found, None)
            }
            Err(why) => (Vec::new(), Some(why).filter(|_| typed.chars().count() > 1)),
        };
        let lies = |found: Found| {
            let near = model.atlas.nearest_place(found.at).filter(|_| found.name.is_none());
            let off = model
                .shown()
                .map(|shown| tr!("{} from X", words::distance(shown.point.distance_to(found.at))));
            // The distance shows a wrong reading best, so it is the last to be cut off.
            let near = near.map(|name| tr!("near {}", name));
            (found, off.into_iter().chain(near).collect::<Vec<_>>().join(", "))
        };
        (self.found, self.mistake, self.index) =
            (found.into_iter().map(lies).collect(), mistake, 0);
    }

    /// What is left of a cut-off paste could be read as another place (safety rule 8).
    fn look_up(&self, atlas: &Atlas) -> Result<Vec<Found>, String> {
        if self.field.is_cut() {
            return Err(tr!(
                "this is over {} characters, and is not read; Ctrl-U clears it",
                parse::MAX_CHARS
            ));
        }
        atlas.look_up(&self.field.text())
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

impl Dialog for GoTo {
    fn panel(&self, model: &Model, (width, height): (usize, usize)) -> Panel {
        let look = model.look;
        let (field, cursor) =
            self.field.line(look, &format!(" {}  ", t("Place or coordinate")), width);
        let mut lines = vec![field, Line::default()];
        let in_sight = self.in_sight(height.saturating_sub(lines.len()).clamp(1, ROWS));
        let rows = self.found.iter().enumerate().take(in_sight.end).skip(in_sight.start);
        lines.extend(rows.map(|(row, (found, lies))| {
            choice(look, &format!("{:<35}  {lies}", found.reading), row == self.index, width)
        }));
        let advice = match &self.mistake {
            Some(why) => format!("{}.", text::capitalised(why)),
            None if self.found.is_empty() => {
                t("Such as vaxjo, 59,4025 18,3514, N 59 24,15 O 18 21,08 or 6 589 600 690 250.")
                    .into()
            }
            None => String::new(),
        };
        lines.extend(look.wrap((" ", Tone::Dim), &advice, Tone::Dim, width));
        lines.resize(ROWS + 2, Line::default());
        let footer = self.footer(&in_sight);
        Panel { title: t("Go to").into(), lines, cursor: Some((cursor, 0)), footer }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        self.edit(model, |field| field.press(key));
        self.index = stepped(self.index, key, self.found.len());
        match self.found.get(self.index).filter(|_| key.code == KeyCode::Enter) {
            Some((found, _)) => Outcome::Mark(found.clone()),
            None => Outcome::unless_cancelled(key),
        }
    }

    fn paste(&mut self, text: &str, model: &Model) -> Outcome {
        self.edit(model, |field| field.insert(text));
        Outcome::Stay
    }

    fn width(&self) -> u16 {
        80
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "mark it on the map"), ("Esc", "cancel")]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::map::MapFiles;

    #[test]
    fn every_reading_comes_into_sight_when_it_is_selected() {
        let found = Atlas::new(MapFiles::default()).look_up("6579433 153905").unwrap();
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
        let (atlas, mut dialog) = (Atlas::new(MapFiles::default()), GoTo::default());
        dialog.field.insert(&format!("{:>1$}", "59.3293 18.0686", parse::MAX_CHARS));
        assert!(dialog.look_up(&atlas).is_ok());
        dialog.field.insert(" W");
        assert!(dialog.look_up(&atlas).unwrap_err().contains("over 2000 characters"));
    }
}
