//! Where each pane lies. That depends on the screen's size and never on the calls, so nothing
//! moves when one arrives (safety rule 7).

use ratatui::layout::Rect;

use super::state::Focus;

pub const SMALLEST: (u16, u16) = (80, 24);
/// From this width the list stands beside the map, and not above it.
const WIDE: u16 = 130;
const WIDE_COLUMN: u16 = 68;
const DETAIL_ROWS: u16 = 19;

/// Each pane has its title in the row above it. A pane that is not shown is empty.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub fits: bool,
    pub status: Rect,
    /// Covers the uppermost titles while a call is waiting.
    pub alert: Rect,
    pub list: Rect,
    pub detail: Rect,
    pub history: Rect,
    pub divider: Rect,
    /// The position in brief, while the map fills the screen.
    pub summary: Rect,
    /// What is under the cursor or the mark.
    pub readout: Rect,
    pub map_title: Rect,
    pub map: Rect,
    /// Where a dialog may lie.
    pub body: Rect,
    pub caption: Rect,
    pub keys: Rect,
}

impl Layout {
    /// Where the history has no pane of its own, it borrows the list's.
    pub fn lists_calls(&self, focus: Focus) -> bool {
        !(matches!(focus, Focus::History(_)) && self.history.is_empty())
    }

    pub fn of(screen: Rect, full_map: bool, readout_rows: u16, caption_rows: u16) -> Self {
        let Rect { width, height, .. } = screen;
        if width < SMALLEST.0 || height < SMALLEST.1 {
            return Self { body: screen, ..Self::default() };
        }
        let band = |top, rows| Rect::new(0, top, width, rows);
        let bottom = height - 1 - caption_rows;
        let mut layout = Self {
            fits: true,
            status: band(0, 1),
            alert: band(1, 1),
            body: band(2, bottom - 2),
            caption: band(bottom, caption_rows),
            keys: band(height - 1, 1),
            ..Self::default()
        };
        let (left, top) = if full_map {
            layout.summary = band(bottom - 2, 2);
            (0, 1)
        } else if width >= WIDE {
            let column = |top, rows| Rect::new(0, top, WIDE_COLUMN, rows);
            layout.list = column(2, (height / 5).min(16));
            let spare = bottom - layout.list.bottom() - 1;
            layout.detail = column(
                layout.list.bottom() + 1,
                if spare >= DETAIL_ROWS + 4 { DETAIL_ROWS } else { spare },
            );
            layout.history = column(
                layout.detail.bottom() + 1,
                bottom.saturating_sub(layout.detail.bottom() + 1),
            );
            (WIDE_COLUMN + 1, 1)
        } else {
            layout.list = band(2, 3 + (height - SMALLEST.1) / 4);
            let top = layout.list.bottom();
            layout.detail = Rect::new(0, top + 1, 40 + (width - SMALLEST.0) / 4, bottom - top - 1);
            (layout.detail.width + 1, top)
        };
        let right = |top, end: u16| Rect::new(left, top, width - left, end - top);
        layout.divider = Rect::new(left.saturating_sub(1), top, left.min(1), bottom - top);
        layout.map_title = right(top, top + 1);
        layout.readout = right(top + 1, top + 1 + readout_rows);
        layout.map = right(layout.readout.bottom(), bottom - layout.summary.height);
        layout
    }
}
