//! The mouse: a click selects a call or places the cursor, a drag pans, and the wheel zooms.

use crossterm::event::{MouseButton::Left, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{Console, Focus};

impl Console {
    pub(super) fn point(&mut self, mouse: MouseEvent) {
        let (layout, at) = (self.layout(), Position::new(mouse.column, mouse.row));
        let is_on_map = layout.map.contains(at);
        match (mouse.kind, self.dragging) {
            (MouseEventKind::ScrollUp, _) if is_on_map => self.zoom(1),
            (MouseEventKind::ScrollDown, _) if is_on_map => self.zoom(-1),
            (MouseEventKind::Down(Left), _) if is_on_map => {
                self.dragging = Some(at.into());
                if let Focus::Cursor(_) = self.model.selection.focus {
                    let (col, row) = (at.x - layout.map.x, at.y - layout.map.y);
                    self.model.selection.focus =
                        Focus::Cursor(self.view().point_at(col.into(), row.into()));
                }
            }
            (MouseEventKind::Down(Left), _)
                if layout.list.contains(at) && layout.lists_calls(self.model.selection.focus) =>
            {
                let call = self.listed().nth(self.list_top + usize::from(at.y - layout.list.y));
                self.model.selection.select(call.map(|call| call.id).or(self.model.selection.call));
            }
            (MouseEventKind::Drag(Left), Some((x, y))) => {
                self.hold(
                    self.view()
                        .panned(f64::from(x) - f64::from(at.x), f64::from(y) - f64::from(at.y)),
                );
                self.dragging = Some(at.into());
            }
            (MouseEventKind::Up(_), _) => self.dragging = None,
            _ => {}
        }
    }
}
