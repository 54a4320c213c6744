//! The map, and above it what is under the cursor or the mark.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::put;
use crate::console::keymap::Action;
use crate::console::layout::Layout;
use crate::console::look::Tone;
use crate::console::{Console, Focus};
use crate::position::{LatLon, words};
use crate::text::{t, tr};

impl Console {
    pub(super) fn draw_map(&self, layout: &Layout, buffer: &mut Buffer) {
        let (scene, width) = (self.scene(), usize::from(layout.map.width));
        let view = self.view_of(&scene);
        self.model.look.paint(
            &self.model.atlas.draw(&view, &scene, self.model.look.map_style()),
            layout.map,
            buffer,
        );

        let title = tr!("{} across", words::distance(view.across_m()));
        let aside = if self.is_panned() {
            (tr!("panned: {} fits", self.model.keys.key(Action::Fit)), Tone::Warn)
        } else {
            (t("grid WGS 84").into(), Tone::Dim)
        };
        put([self.model.look.rule(&title, (&aside.0, aside.1), width)], layout.map_title, buffer);
        put(self.readout(width), layout.readout, buffer);
    }

    /// The point, with its mark and how it was read.
    fn probed(&self) -> Option<(LatLon, String)> {
        match self.model.selection.focus {
            Focus::Cursor(at) => Some((at, format!("+ {}", t("Cursor")))),
            _ => self.camera()?.pin.as_ref().map(|pin| (pin.at, format!("@ {}", pin.reading))),
        }
    }

    pub(in crate::console) fn readout_rows(&self) -> u16 {
        if self.probed().is_some() { 2 + self.model.formats.len() as u16 } else { 0 }
    }

    fn readout(&self, width: usize) -> Vec<Line<'static>> {
        let Some((at, name)) = self.probed() else { return Vec::new() };
        let verdict = self.model.shown().map(|shown| {
            let (metres, way) =
                (shown.point.distance_to(at), words::compass(shown.point.bearing_to(at)));
            let (side, tone) = match shown.fix.shape.contains(at) {
                _ if shown.reach_m.is_none() => (t("area unknown"), Tone::Warn),
                true => (t("INSIDE the area"), Tone::Good),
                false => (t("OUTSIDE the area"), Tone::Bad),
            };
            self.model.look.line(&[
                (" ", Tone::Inherit),
                (&tr!("{} {} of {}", words::distance(metres), way, 'X'), Tone::Inherit),
                (", ", Tone::Inherit),
                (side, tone),
            ])
        });
        let mut lines = vec![
            self.model.look.column(&format!(" {name}"), width, Tone::Key).into(),
            verdict.unwrap_or_default(),
        ];
        lines.extend(self.coordinates(&self.model.formats, at, width));
        lines
    }
}
