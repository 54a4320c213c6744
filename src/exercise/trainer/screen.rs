//! Passes the terminal's events to the trainer's keys and map, and has the panes drawn.

use std::time::Duration;

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEventKind};
use jiff::Timestamp;
use ratatui::Frame;
use ratatui::layout::Rect;

use super::{TrainerScreen, panes};
use crate::clock::Clock;
use crate::console::{Effect, Input, Screen};
use crate::map::View;

impl Screen for TrainerScreen {
    fn take(&mut self, input: Input) -> Vec<Effect> {
        match input {
            Input::Stop => return vec![Effect::Quit],
            Input::Terminal(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                return self.press(key, Timestamp::now()).into_iter().collect();
            }
            Input::Terminal(Event::Resize(cols, rows)) => {
                (self.screen, self.placing) = (Rect::new(0, 0, cols, rows), None)
            }
            Input::Terminal(Event::Mouse(mouse))
                if mouse.kind == MouseEventKind::Down(MouseButton::Left) =>
            {
                let (map, view) =
                    (panes::Areas::of(self.screen, self.class.members().len()).map, self.view());
                if map.contains((mouse.column, mouse.row).into()) {
                    let at =
                        view.point_at((mouse.column - map.x).into(), (mouse.row - map.y).into());
                    self.placing = Some(View { centre: at.into(), ..view });
                }
            }
            _ => {}
        }
        if let Some(deed) = self.guard.due(Timestamp::now()) {
            self.carry_out(deed);
        }
        Vec::new()
    }

    fn draw(&self, frame: &mut Frame) {
        self.paint(frame.buffer_mut());
    }

    fn time(&self) -> Clock {
        *self.class.simulation.clock.borrow()
    }

    fn due_in(&self) -> Option<Duration> {
        self.guard.due_in(Timestamp::now())
    }
}
