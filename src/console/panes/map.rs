//! The map, and above it what is under the cursor or the mark.

use ratatui::buffer::Buffer;
use ratatui::text::Line;

use super::{figures, put};
use crate::console::keymap::Action;
use crate::console::layout::Layout;
use crate::console::state::Focus;
use crate::console::{Bindings, Look, Tone};
use crate::desk::ReceivedFix;
use crate::map::{Atlas, Found, Scene, View};
use crate::position::{Format, LatLon, words};
use crate::text::{self, t, tr};

pub struct Map<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub formats: &'a [Format],
    pub atlas: &'a Atlas,
    pub focus: Focus,
    pub shown: Option<&'a ReceivedFix>,
    pub pin: Option<&'a Found>,
    pub scene: Scene<'a>,
    pub view: View,
    pub framing: Framing,
}

/// How the view came about.
#[derive(Clone, Copy, PartialEq)]
pub enum Framing {
    Fix,
    Surroundings,
    Zoomed,
    Panned,
}

impl Map<'_> {
    pub fn draw(&self, layout: &Layout, buffer: &mut Buffer) {
        let (scene, view, width) = (&self.scene, self.view, usize::from(layout.map.width));

        self.look.paint(&self.atlas.draw(&view, scene, self.look.map_style()), layout.map, buffer);

        let probed = probed(self.focus, self.pin);
        let title = match &probed {
            Some((_, name)) => {
                self.look.clauses(name, width.saturating_sub(2), Tone::Title).content
            }
            None => tr!("Map, {} across", words::distance(view.across_m())).into(),
        };
        let aside = self.next_framing();
        let title = self.look.rule(title.trim_end(), (&aside.0, aside.1), width);
        put([title], layout.map_title, buffer);
        if let Some((at, _)) = probed {
            put(self.readout(at, width, layout.readout.height.into()), layout.readout, buffer);
        }
    }

    /// What the key that fits would show.
    fn next_framing(&self) -> (String, Tone) {
        let key = self.keys.key(Action::Fit);
        match self.framing {
            Framing::Fix if self.shown.is_none() => (String::new(), Tone::Dim),
            _ if self.shown.is_none() => (tr!("{} goes back", key), Tone::Dim),
            Framing::Fix => (tr!("{} zooms out", key), Tone::Dim),
            Framing::Surroundings | Framing::Zoomed => (tr!("{} to the fix", key), Tone::Dim),
            Framing::Panned => (tr!("panned: {} fits", key), Tone::Warn),
        }
    }

    fn readout(&self, at: LatLon, width: usize, rows: usize) -> Vec<Line<'static>> {
        let verdict = self.shown.map(|shown| {
            let (metres, way) =
                (shown.point.distance_to(at), words::compass(shown.point.bearing_to(at)));
            let (side, tone) = match shown.fix.shape.contains(at) {
                _ if shown.reach_m.is_none() => (t("area unknown"), Tone::Warn),
                true => (t("INSIDE the area"), Tone::Good),
                false => (t("OUTSIDE the area"), Tone::Bad),
            };
            if let Some(road) = self.pin.filter(|pin| pin.way.is_some() && pin.at == at) {
                let tone = if road.from_area_m == Some(0.0) { Tone::Good } else { Tone::Bad };
                let said = text::capitalised(&road.against_the_area().unwrap_or_default());
                return self.look.line(&[(" ", Tone::Inherit), (&said, tone)]);
            }
            self.look.line(&[
                (" ", Tone::Inherit),
                (&tr!("{} {} of {}", words::distance(metres), way, 'X'), Tone::Inherit),
                (", ", Tone::Inherit),
                (side, tone),
            ])
        });
        // A format is left out whole, so that no figures lose their name (safety rule 8).
        let coordinates = (1..=self.formats.len())
            .rev()
            .map(|count| figures::coordinates(self.look, &self.formats[..count], at, width))
            .find(|lines| lines.len() + usize::from(verdict.is_some()) <= rows);
        verdict.into_iter().chain(coordinates.into_iter().flatten()).collect()
    }
}

/// The point that is read out above the map, with its mark and how it was read.
fn probed(focus: Focus, pin: Option<&Found>) -> Option<(LatLon, String)> {
    match focus {
        Focus::Cursor(at) => Some((at, format!("+ {}", t("Cursor")))),
        _ => pin.map(|pin| (pin.at, format!("@ {}", pin.reading))),
    }
}

pub fn readout_rows(focus: Focus, pin: Option<&Found>, formats: &[Format]) -> u16 {
    if probed(focus, pin).is_some() { 1 + formats.len().max(2) as u16 } else { 0 }
}
