//! Going to a place or a coordinate. Every reading is listed, and the operator picks one.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel, choice, stepped};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::map::Found;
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
        let before = self.field.text();
        edit(&mut self.field);
        let typed = self.field.text();
        if typed == before {
            return;
        }
        let (found, mistake) = match model.atlas.look_up(&typed) {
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
            (
                found,
                near.map(|name| tr!("near {}", name))
                    .into_iter()
                    .chain(off)
                    .collect::<Vec<_>>()
                    .join(", "),
            )
        };
        (self.found, self.mistake, self.index) =
            (found.into_iter().map(lies).collect(), mistake, 0);
    }
}

impl Dialog for GoTo {
    fn panel(&self, model: &Model, (width, _): (usize, usize)) -> Panel {
        let look = model.look;
        let (field, cursor) =
            self.field.line(look, &format!(" {}  ", t("Place or coordinate")), width);
        let mut lines = vec![field, Line::default()];
        let rows = self.found.iter().enumerate();
        lines.extend(rows.map(|(row, (found, lies))| {
            choice(look, &format!("{:<36} {lies}", found.reading), row == self.index, width)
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
        let footer = if self.found.len() > 1 {
            tr!("{} readings: pick one", self.found.len())
        } else {
            String::new()
        };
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
