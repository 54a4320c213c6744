//! Passes the terminal's events to the trainer's keys and map, and has the panes drawn.

use std::time::Duration;

use crossterm::event::{Event, KeyEventKind, MouseButton, MouseEventKind};
use jiff::{SignedDuration, Timestamp};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::TrainerScreen;
use crate::clock::Clock;
use crate::console::{Effect, Input, Screen, Tone, put};
use crate::map::View;

const NOTICE_TIME: SignedDuration = SignedDuration::from_secs(6);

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
                let (map, view) = (self.areas(self.screen).map, self.view());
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
        if Timestamp::now().duration_since(self.last_key) > NOTICE_TIME {
            self.notice.clear();
        }
        Vec::new()
    }

    fn draw(&self, frame: &mut Frame) {
        let (areas, buffer) = (self.areas(frame.area()), frame.buffer_mut());
        buffer.set_style(buffer.area, self.look.tone(Tone::Page));
        buffer.set_style(areas.keys, self.look.tone(Tone::Bar));
        put(self.heading(areas.top.width.into()), areas.top, buffer);
        put(self.timeline_lines(areas.timeline), areas.timeline, buffer);
        put(self.trainee_lines(areas.trainees), areas.trainees, buffer);
        put(self.script_lines(areas.script), areas.script, buffer);
        put(self.key_rows(areas.keys.width.into()), areas.keys, buffer);
        if !areas.map.is_empty() {
            self.draw_map(areas.map, buffer);
        }
    }

    fn time(&self) -> Clock {
        *self.class.simulation.clock.borrow()
    }

    fn due_in(&self) -> Option<Duration> {
        self.guard.due_in(Timestamp::now())
    }
}
