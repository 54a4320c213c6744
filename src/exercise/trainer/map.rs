//! The trainer's map: the selected caller's truth, and each trainee's fix.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::state::{TrainerScreen, ZOOM_STEP};
use crate::desk::Call;
use crate::exercise::debrief::shared;
use crate::exercise::scenario::Caller;
use crate::map::{Mark, Scene, View};
use crate::text::t;

impl TrainerScreen {
    pub(super) fn draw_map(&self, area: Rect, buffer: &mut Buffer) {
        let (index, caller) = self.selected();
        let (calls, view) =
            (self.calls(index), self.view().resized((area.width.into(), area.height.into())));
        let picture = self.atlas.draw(&view, &self.scene(&caller, &calls), self.look.map_style());
        self.look.paint(&picture, area, buffer);
    }

    /// Each trainee's call from one caller, where they have had it.
    fn calls(&self, caller: usize) -> Vec<(String, Call)> {
        self.class
            .members()
            .iter()
            .filter_map(|member| {
                Some((member.participant.name.clone(), member.participant.call_from(caller)?))
            })
            .collect()
    }

    fn scene<'a>(&self, caller: &Caller, calls: &'a [(String, Call)]) -> Scene<'a> {
        let rivals = shared(
            calls
                .iter()
                .filter_map(|(name, call)| Some((&call.headline()?.fix.shape, name.as_str()))),
        );
        let truth = caller.truth(self.class.simulation.elapsed());
        Scene {
            rivals,
            pin: Some((truth, t("truth").into())),
            renamed: vec![(Mark::Rival, t("a trainee's fix")), (Mark::Pin, t("truth"))],
            cursor: self.placing.map(|view| view.centre.into()),
            ..Scene::default()
        }
    }

    pub(super) fn view(&self) -> View {
        let (map, (index, caller)) = (self.areas(self.screen).map, self.selected());
        let size = (usize::from(map.width.max(1)), usize::from(map.height.max(1)));
        let fitted = self
            .atlas
            .fit(&self.scene(&caller, &self.calls(index)), size)
            .unwrap_or(View::across(caller.route.start, 5_000.0, size));
        let centre = if self.zoom > 0 {
            caller.truth(self.class.simulation.elapsed()).into()
        } else {
            fitted.centre
        };
        self.placing
            .unwrap_or(View { centre, ..fitted.scaled(fitted.scale * ZOOM_STEP.powi(self.zoom)) })
    }
}
