//! Where each part of the trainer's screen lies.

use ratatui::layout::{Constraint, Layout, Rect};

use super::state::TrainerScreen;

/// From this width on, the keys fit one row and the caller's lines fit beside the map.
const WIDE: u16 = 130;

pub struct Areas {
    pub top: Rect,
    pub timeline: Rect,
    pub trainees: Rect,
    pub script: Rect,
    pub map: Rect,
    pub keys: Rect,
}

impl TrainerScreen {
    pub(super) fn areas(&self, screen: Rect) -> Areas {
        use Constraint::{Fill, Length};
        let is_wide = screen.width >= WIDE;
        let [top, body, keys] =
            Layout::vertical([Length(2), Fill(1), Length(if is_wide { 1 } else { 2 })])
                .areas(screen);
        let script_rows = (body.height * 2 / 5).min(14);
        let class_rows = (self.class.members().len() as u16 + 1).max(3) + u16::from(is_wide);
        let columns =
            Layout::horizontal([Length((screen.width * 2 / 5).clamp(46, 64)), Fill(1)]).spacing(1);
        let ([lists, script], map) = if is_wide {
            let [left, map] = columns.areas(body);
            let calls =
                self.class.simulation.scenario().callers.len().min(body.height.into()) as u16;
            let lists = (calls + 4 + class_rows).min(body.height - script_rows);
            (Layout::vertical([Length(lists), Fill(1)]).areas(left), map)
        } else {
            let [upper, script] = Layout::vertical([Fill(1), Length(script_rows)]).areas(body);
            let [lists, map] = columns.areas(upper);
            ([lists, script], map)
        };
        let class =
            Length(class_rows.min((lists.height * 2 / 3).max(lists.height.saturating_sub(5))));
        let [timeline, trainees] = Layout::vertical([Fill(1), class]).areas(lists);
        Areas { top, timeline, trainees, script, map, keys }
    }
}
