//! Where each pane lies. That depends on the screen's size and never on the calls, so nothing
//! moves when one arrives (safety rule 7).

use ratatui::layout::Rect;

use super::state::Focus;

pub const SMALLEST: (u16, u16) = (80, 24);
/// From this width the list stands beside the map, and not above it.
const WIDE: u16 = 150;
/// The call's panel gives up rows to the history down to the first of these, and takes no more than
/// the second.
const DETAIL_ROWS: (u16, u16) = (16, 19);
/// With fewer rows than this, the history has no pane of its own.
const HISTORY_ROWS: u16 = 4;
const SUMMARY_ROWS: u16 = 3;

/// Each pane has its title in the row above it. A pane that is not shown is empty.
#[derive(Debug, Clone, Copy, Default)]
pub struct Layout {
    pub fits: bool,
    pub status: Rect,
    /// The alert band, or the next step while nothing is waiting.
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
            layout.summary = band(bottom - SUMMARY_ROWS, SUMMARY_ROWS);
            (0, 2)
        } else {
            let is_wide = width >= WIDE;
            let column = if is_wide {
                (84 + (width - WIDE) / 8).min(100)
            } else {
                41 + (width - SMALLEST.0) * 2 / 5
            };
            // Beside the map it has more rows, but none that the history needs.
            let spare = bottom.saturating_sub(4 + DETAIL_ROWS.0 + 1 + HISTORY_ROWS);
            let beside = if is_wide { (height / 5).min(spare) } else { 0 };
            let list_rows = beside.max(height / 8).min(16);
            layout.list = Rect::new(0, 3, if is_wide { column } else { width }, list_rows);
            let top = layout.list.bottom() + 1;
            (layout.detail, layout.history) = share(Rect::new(0, top, column, bottom - top));
            (column + 1, if is_wide { 2 } else { layout.list.bottom() })
        };
        let right = |top, end: u16| Rect::new(left, top, width - left, end - top);
        layout.divider = Rect::new(left.saturating_sub(1), top, left.min(1), bottom - top);
        layout.map_title = right(top, top + 1);
        layout.readout = right(top + 1, top + 1 + readout_rows);
        layout.map = right(layout.readout.bottom(), bottom - layout.summary.height);
        layout
    }
}

/// The call's panel, and under it the history if there is room.
fn share(column: Rect) -> (Rect, Rect) {
    let spare = column.height.saturating_sub(DETAIL_ROWS.0 + 1);
    if spare < HISTORY_ROWS {
        return (column, Rect::default());
    }
    let detail =
        Rect { height: (DETAIL_ROWS.0 + (spare - HISTORY_ROWS) / 2).min(DETAIL_ROWS.1), ..column };
    let top = detail.bottom() + 1;
    (detail, Rect { y: top, height: column.bottom() - top, ..column })
}
