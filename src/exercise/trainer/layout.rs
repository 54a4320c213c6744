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
        let script_rows = Length((body.height * 2 / 5).min(14));
        let columns =
            Layout::horizontal([Length((screen.width * 2 / 5).clamp(46, 64)), Fill(1)]).spacing(1);
        let ([lists, script], map) = if is_wide {
            let [left, map] = columns.areas(body);
            (Layout::vertical([Fill(1), script_rows]).areas(left), map)
        } else {
            let [upper, script] = Layout::vertical([Fill(1), script_rows]).areas(body);
            let [lists, map] = columns.areas(upper);
            ([lists, script], map)
        };
        let class =
            Length((self.class.members().len() as u16 + 1).max(3).min(lists.height * 2 / 3));
        let [timeline, trainees] = Layout::vertical([Fill(1), class]).areas(lists);
        Areas { top, timeline, trainees, script, map, keys }
    }
}
