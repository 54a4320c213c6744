//! What each command does.

use crossterm::event::KeyEvent;

use super::dialogs::{Confirm, GoTo, Networks, NewCall, Note, Page, Search};
use super::keymap::{self, Action, Key};
use super::{Console, Effect, Focus};
use crate::desk::{Act, Briefing, Call, Command, Obstacle, Origin};
use crate::position::{Format, words};
use crate::text;

impl Console {
    pub(super) fn press(&mut self, key: KeyEvent) {
        let action = keymap::action(key);
        match action {
            // Nobody can see what a key would do.
            _ if !self.layout().fits && action != Some(Action::Quit) && self.dialog.is_none() => {}
            Some(Action::Repaint) => self.effects.push(Effect::Repaint),
            _ if self.dialog.is_some() => {
                self.with_dialog(|dialog, console| dialog.press(key, console))
            }
            Some(action) => self.perform(action),
            None if matches!(Key::from(key), Key::Plain(_)) => {
                self.say("That key does nothing here. ? lists the keys.")
            }
            None => {}
        }
    }

    pub(super) fn perform(&mut self, action: Action) {
        match (action, self.focus) {
            (Action::Move(right, down), Focus::Cursor(_)) => {
                self.move_cursor(right.into(), down.into())
            }
            (Action::Pan(right, down), Focus::Cursor(_)) => {
                self.move_cursor(8 * i32::from(right), 4 * i32::from(down))
            }
            (Action::Move(_, down), Focus::History(attempt)) => {
                self.browse(attempt.saturating_add_signed((-down).into()))
            }
            (Action::Move(0, down), _) if !self.full_map => self.step(down.into()),
            (Action::Move(right, down) | Action::Pan(right, down), _) => self.pan(right, down),
            (Action::Back, Focus::Calls) => {
                if self.camera_mut().pin.take().is_none() {
                    self.full_map = false;
                }
            }
            (Action::Back, _)
            | (Action::History, Focus::History(_))
            | (Action::Cursor, Focus::Cursor(_)) => {
                self.focus = Focus::Calls;
            }
            (Action::Take, Focus::Cursor(at)) => self.pin_cursor(at),
            (Action::NextWaiting, _) => self.next_waiting(),
            (Action::Zoom(steps), _) => self.zoom(steps),
            (Action::Fit, _) => self.fit(),
            (Action::FullMap, _) => self.full_map = !self.full_map,
            (Action::Cursor, _) => self.focus = Focus::Cursor(self.cursor_start()),
            (Action::GoTo, _) => self.open(GoTo::default()),
            (Action::Search, _) => self.open(Search::default()),
            (Action::NewCall, _) => self.open(NewCall::default()),
            (Action::Details, _) => self.open(Page::details(self.selected)),
            (Action::Help, _) => self.open(Page::help()),
            (Action::Format, _) => self.next_format(),
            (Action::Glyphs, _) => self.look.ascii = !self.look.ascii,
            (Action::Theme, _) => self.look = self.look.next_theme(),
            (Action::Quit, _) => self.quit(),
            _ => match self.call().cloned() {
                Some(call) => self.work_on(&call, action),
                None => self.say("There is no call. n enters one by hand."),
            },
        }
    }

    fn work_on(&mut self, call: &Call, action: Action) {
        match (action, self.focus) {
            (Action::Take, Focus::History(attempt)) => self.choose(call, attempt),
            (Action::Take, _) => self.act(call.id, Act::Take),
            (Action::Position, _) => self.position(call),
            (Action::Repeat, _) if call.origin == Origin::Recording => {
                self.say("A recorded call is never positioned by itself.")
            }
            (Action::Repeat, _) => {
                let on = !self.desk.site().is_repeating(call);
                self.act(call.id, Act::Repeat(on));
                self.say(format!(
                    "Repeating is {} for {}.",
                    if on { "on" } else { "off" },
                    call.caller()
                ));
            }
            (Action::Network, _) if self.desk.site().networks.is_empty() => {
                self.say(Obstacle::NoNetworks.to_string())
            }
            (Action::Network, _) => self.open(Networks::new(call, self.desk.site())),
            (Action::Note, _) => self.open(Note::new(call.id)),
            (Action::Copy, _) => self.hand_over(call),
            (Action::History, _) if call.attempts.is_empty() => {
                self.say("This call has not been positioned yet.")
            }
            (Action::History, _) => {
                self.full_map = false;
                self.browse(
                    call.headline().map_or(call.attempts.len(), |headline| headline.attempt),
                );
            }
            (Action::Raw, Focus::History(attempt)) => self.open(Page::raw(call.id, attempt)),
            (Action::Raw, _) => {
                let answered = call.attempts.iter().rfind(|attempt| attempt.answered.is_some());
                self.open(Page::raw(call.id, answered.map_or(1, |attempt| attempt.number)));
            }
            (Action::HungUp, _) if call.hung_up.is_some() => {
                self.say("This caller has already hung up.")
            }
            (Action::HungUp, _) => self.ask_first(
                call,
                Act::MarkHungUp,
                "Has the caller hung up? Repeating then stops.",
            ),
            (Action::Close, _) if call.hung_up.is_none() => {
                self.ask_first(
                    call,
                    Act::Close,
                    "The caller may still be on the line. Close the call, and stop positioning?",
                );
            }
            (Action::Close, _) if call.is_waiting() => {
                self.ask_first(
                    call,
                    Act::Close,
                    "The caller has hung up, and may need calling back. Close the call?",
                );
            }
            (Action::Close, _) => {
                self.act(call.id, Act::Close);
                self.say(format!("Closed {}. / finds it again.", call.caller()));
            }
            _ => {}
        }
    }

    /// The question is tied to this call, whatever is selected by the time it is answered.
    fn ask_first(&mut self, call: &Call, act: Act, question: &str) {
        let command = Command::Act { call: call.id, by: self.options.name.clone(), act };
        self.open(Confirm::new(call.caller(), question, Effect::Send(command)));
    }

    fn position(&mut self, call: &Call) {
        let site = self.desk.site();
        let too_late =
            call.hung_up.filter(|_| site.grace_ends(call).is_some_and(|end| self.now > end));
        match (site.question(call), too_late) {
            (Err(Obstacle::UnknownNetwork), _) => {
                self.open(Networks::new(call, site).then_position())
            }
            (Err(obstacle), _) => self.say(obstacle.to_string()),
            (Ok(_), _) if call.origin == Origin::Recording => {
                self.ask_first(
                    call,
                    Act::Position,
                    "This call is from a recording. Position the phone now, wherever it is?",
                );
            }
            (Ok(_), Some(hung_up)) => {
                let since = words::duration(self.now.duration_since(hung_up));
                self.ask_first(
                    call,
                    Act::Position,
                    &format!("The caller hung up {since} ago. Position the phone all the same?"),
                );
            }
            (Ok(_), None) => self.act(call.id, Act::Position),
        }
    }

    fn hand_over(&mut self, call: &Call) {
        let shown = self.shown();
        let whereabouts =
            shown.map(|shown| self.atlas.whereabouts(&shown.fix.shape)).unwrap_or_default();
        let (formats, zone) = (&self.options.formats, &self.options.zone);
        let briefing = Briefing {
            formats,
            zone,
            now: self.now,
            exercise: self.is_exercise(),
            whereabouts: &whereabouts,
        };
        let lines: Vec<String> =
            briefing.write(call, shown).lines().map(|line| self.look.fit(line)).collect();
        let text = lines.join("\n");
        self.effects.push(Effect::Copy(text.clone()));
        self.act(call.id, Act::HandOver(text.clone()));
        self.open(Page::hand_over(text));
    }

    fn browse(&mut self, attempt: usize) {
        let attempts = self.call().map_or(1, |call| call.attempts.len().max(1));
        self.focus = Focus::History(attempt.clamp(1, attempts));
    }

    /// Choosing the chosen fix again leaves the choice to the desk.
    fn choose(&mut self, call: &Call, attempt: usize) {
        if call.sighting(attempt).is_none() {
            return self.say("This attempt gave no position to choose.");
        }
        let choice = Some(attempt).filter(|_| call.chosen != Some(attempt));
        self.act(call.id, Act::ChooseFix(choice));
        self.focus = Focus::Calls;
        self.say(match choice {
            Some(_) => format!("Fix {attempt} stays until you choose it again in the history."),
            None => "The best fix is shown again.".into(),
        });
    }

    fn step(&mut self, down: isize) {
        let index = self.desk.open_calls().position(|call| Some(call.id) == self.selected);
        let next =
            self.desk.open_calls().nth(index.map_or(0, |index| index.saturating_add_signed(down)));
        self.select(next.map(|call| call.id).or(self.selected));
    }

    fn next_waiting(&mut self) {
        let waiting =
            || self.desk.open_calls().filter(|call| call.is_waiting()).map(|call| call.id);
        match waiting().find(|id| Some(*id) > self.selected).or(waiting().next()) {
            Some(id) => self.select(Some(id)),
            None => self.say("No call is waiting."),
        }
    }

    /// Steps the last format on to the next one that applies here.
    fn next_format(&mut self) {
        let point = self.shown().map_or_else(|| self.view().centre.into(), |shown| shown.point);
        let Some((&last, fixed)) = self.options.formats.split_last() else { return };
        let following =
            Format::ALL.into_iter().cycle().skip_while(|format| *format != last).skip(1);
        let mut others = following.take(Format::ALL.len()).filter(|format| !fixed.contains(format));
        if let Some((next, written)) =
            others.find_map(|format| Some((format, format.write(point)?)))
        {
            self.options.formats = [fixed, &[next]].concat();
            self.say(format!("Coordinates in {}.", written.name));
        }
    }

    fn quit(&mut self) {
        match self.desk.open_calls().len() {
            0 => self.effects.push(Effect::Quit),
            open => {
                let question = format!(
                    "Quit with {}? Positioning then stops.",
                    text::count(open, "open call")
                );
                self.open(Confirm::new("Quit", &question, Effect::Quit));
            }
        }
    }
}
