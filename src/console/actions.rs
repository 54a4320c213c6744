//! What each command does.

use crossterm::event::KeyEvent;

use super::dialogs::{Confirm, GoTo, Menu, NewCall, NoteOrReason, Page, Search};
use super::dialogs::{Dialog, Outcome};
use super::keymap::{Action, Key};
use super::model::Model;
use super::state::JournalSearch;
use super::{Console, Effect, Focus, Mode};
use crate::call::Service;
use crate::desk::{Act, Attention, Call, Command, Obstacle, Origin, Refusal};
use crate::position::{FixId, Format, RequestKind, words};
use crate::text::{plural, t, tr, translate_message};

const ONLY_LOOK: &str = "This call is over, and can only be looked at.";

impl Console {
    pub(super) fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialog = Some(Box::new(dialog));
    }

    pub(super) fn with_dialog(&mut self, work: impl FnOnce(&mut dyn Dialog, &Model) -> Outcome) {
        let Some(mut dialog) = self.dialog.take() else { return };
        match work(dialog.as_mut(), &self.model) {
            Outcome::Stay => self.dialog = Some(dialog),
            Outcome::Search(query) => {
                self.dialog = Some(dialog);
                self.effects.extend(query.clone().map(Effect::Search));
                self.model.calls.by_text = JournalSearch::new(query);
            }
            Outcome::Close => {}
            Outcome::Do(effects) => self.effects.extend(effects),
            Outcome::Show(call) => {
                self.model.selection.select(Some(call.id));
                match self.model.calls.desk.call(call.id) {
                    Some(_) if call.closed.is_some() => self.act(call.id, Act::Reopen),
                    Some(_) => {}
                    None => self.model.selection.from_journal = Some(*call),
                }
            }
            Outcome::Mark(found) => self.go_to(found),
            Outcome::Position { call, kind, after } => {
                after.into_iter().for_each(|act| self.act(call.id, act));
                self.position(&call, kind);
            }
            Outcome::Perform(action) => self.perform(action),
        }
    }

    pub(super) fn press(&mut self, key: KeyEvent) {
        let action = self.model.keys.action(key);
        match action {
            // Nobody can see what a key would do.
            _ if !self.layout().fits && action != Some(Action::Quit) && self.dialog.is_none() => {}
            Some(Action::Repaint) => self.effects.push(Effect::Repaint),
            _ if self.dialog.is_some() => {
                let body = self.layout().body;
                self.with_dialog(|dialog, model| dialog.press(key, model, body))
            }
            Some(action) => self.perform(action),
            None if matches!(Key::from(key), Key::Plain(_)) => {
                self.say(t("That key does nothing here. ? lists the keys."))
            }
            None => {}
        }
    }

    pub(super) fn perform(&mut self, action: Action) {
        match (action, self.model.selection.focus) {
            (Action::Move(right, down), Focus::Cursor(_)) => {
                self.move_cursor(right.into(), down.into())
            }
            (Action::Pan(right, down), Focus::Cursor(_)) => {
                self.move_cursor(8 * i32::from(right), 4 * i32::from(down))
            }
            (Action::Move(_, down), Focus::History(id)) => self.browse(id, down),
            (Action::Move(0, down), _) if !self.full_map => self.step(down.into()),
            (Action::Move(right, down) | Action::Pan(right, down), _) => self.pan(right, down),
            (Action::Back, Focus::Calls)
                if self.model.selection.from_journal.take().is_some()
                    && self.model.call().is_none() =>
            {
                self.step(0)
            }
            (Action::Back, Focus::Calls) => {
                if self.camera_mut().pin.take().is_none() {
                    self.full_map = false;
                }
            }
            (Action::Back, _)
            | (Action::History, Focus::History(_))
            | (Action::Cursor, Focus::Cursor(_)) => {
                self.model.selection.focus = Focus::Calls;
            }
            (Action::Take, Focus::Cursor(at)) => self.pin_cursor(at),
            (Action::NextWaiting, _) => self.next_waiting(),
            (Action::Zoom(steps), _) => self.zoom(steps),
            (Action::Fit, _) => self.fit(),
            (Action::FullMap, _) => self.full_map = !self.full_map,
            (Action::Cursor, _) => self.model.selection.focus = Focus::Cursor(self.cursor_start()),
            (Action::GoTo, _) => self.open(GoTo::default()),
            (Action::Search, _) => self.open(Search::default()),
            (Action::Mine | Action::Give, _) if !self.model.calls.is_in_hall() => {
                self.say(t("This desk is in no hall."))
            }
            (Action::Mine, _) => self.only_mine = !self.only_mine,
            (Action::NewCall, _) if self.model.calls.mode == Mode::Replay => self.say(t(ONLY_LOOK)),
            (Action::NewCall, _) => self.open(NewCall::default()),
            (Action::Details, _) => self.open(Page::details(self.model.selection.call)),
            (Action::Help, _) => self.open(Page::help()),
            (Action::Format, _) => self.next_format(),
            (Action::Glyphs, _) => self.model.look.ascii = !self.model.look.ascii,
            (Action::Theme, _) => self.model.look = self.model.look.next_theme(),
            (Action::Quit, _) => self.quit(),
            _ => match self.model.call().cloned() {
                Some(call) => self.work_on(&call, action),
                None => self.say(tr!(
                    "There is no call. {} enters one by hand.",
                    self.model.keys.key(Action::NewCall)
                )),
            },
        }
    }

    fn work_on(&mut self, call: &Call, action: Action) {
        let is_over =
            self.model.calls.mode == Mode::Replay || self.model.calls.desk.call(call.id).is_none();
        let holder = self
            .model
            .calls
            .desk
            .other_holder(call, Some(&self.model.calls.name))
            .map(String::from);
        match (action, self.model.selection.focus) {
            _ if is_over && !matches!(action, Action::History | Action::Raw) => {
                self.say(t(ONLY_LOOK))
            }
            (Action::Close | Action::HungUp | Action::Give, _) if let Some(desk) = holder => {
                self.say(translate_message(&Refusal::Taken(desk).to_string()))
            }
            (Action::Take, Focus::History(id)) => self.choose(call, id),
            (Action::Take, _) if self.model.calls.attention(call) == Some(Attention::BetterFix) => {
                self.see_better_fix(call)
            }
            (Action::Take, _) => self.act(call.id, Act::Take),
            (Action::Position, _) => self.position(call, RequestKind::Current),
            (Action::PositionAs, _) => {
                match call
                    .network
                    .as_deref()
                    .and_then(|name| self.model.calls.desk.site().network(name))
                {
                    Some(network) if network.offers(Service::Choices) => {
                        self.open(Menu::request_kinds(call))
                    }
                    _ => self
                        .say(t("This network is set up for the usual request only. p makes it.")),
                }
            }
            (Action::Give, _) => self.open(Menu::desks(call, &self.model)),
            (Action::Repeat, _) if call.origin == Origin::Recording => {
                self.say(t("A recorded call is never positioned by itself."))
            }
            (Action::Repeat, _) => {
                let on = !self.model.calls.desk.site().is_repeating(call);
                self.act(call.id, Act::Repeat(on));
                self.say(if on {
                    tr!("Repeating is on for {}.", call.caller())
                } else {
                    tr!("Repeating is off for {}.", call.caller())
                });
            }
            (Action::Network, _) if self.model.calls.desk.site().networks.is_empty() => {
                self.say(translate_message(&Obstacle::NoNetworks.to_string()))
            }
            (Action::Network, _) => self.open(Menu::networks(call, &self.model, false)),
            (Action::Note, _) => self.open(NoteOrReason::note(call)),
            (Action::Place, _) => self.state_place(call),
            (Action::Copy, _) => self.hand_over(call),
            (Action::History, _) => {
                match call.headline().map(|it| it.id).or(call.history().pop()) {
                    Some(id) => {
                        (self.model.selection.focus, self.full_map) = (Focus::History(id), false)
                    }
                    None => self.say(t("This call has not been positioned yet.")),
                }
            }
            (Action::Raw, Focus::History(FixId::Attempt(number))) => {
                self.open(Page::raw(call.id, number))
            }
            (Action::Raw, _) => {
                let answered = call.attempts.iter().rfind(|attempt| attempt.answered.is_some());
                self.open(Page::raw(call.id, answered.map_or(1, |attempt| attempt.number)));
            }
            (Action::HungUp, _) if call.hung_up.is_some() => {
                self.say(t("This caller has already hung up."))
            }
            (Action::HungUp, _) => self.ask_first(
                call,
                Act::MarkHungUp,
                t("Has the caller hung up? Repeating then stops."),
            ),
            (Action::Close, _) if call.unseen_better_fix().is_some() => {
                self.close_despite_better_fix(call)
            }
            (Action::Close, _) if call.hung_up.is_none() => {
                self.ask_first(
                    call,
                    Act::Close,
                    t("The caller may still be on the line. Close the call, and stop positioning?"),
                );
            }
            (Action::Close, _) if self.model.calls.attention(call).is_some() => {
                self.ask_first(
                    call,
                    Act::Close,
                    t("The caller has hung up, and may need calling back. Close the call?"),
                );
            }
            (Action::Close, _) => {
                self.act(call.id, Act::Close);
                self.say(tr!(
                    "Closed {}. {} finds it again.",
                    call.caller(),
                    self.model.keys.key(Action::Search)
                ));
            }
            _ => {}
        }
    }

    /// The question is tied to this call, whatever is selected by the time it is answered.
    pub(super) fn ask_first(&mut self, call: &Call, act: Act, question: &str) {
        let command = Command::Act(call.id, act);
        self.open(Confirm::new(call.caller(), question, [Effect::Send(command)]));
    }

    /// A phone that is not calling is positioned only with a reason (safety rule 13).
    pub(super) fn position(&mut self, call: &Call, request_kind: RequestKind) {
        let site = self.model.calls.desk.site();
        let too_late = call
            .hung_up
            .filter(|_| site.grace_ends(call).is_some_and(|end| self.model.time.now > end));
        match (site.question(call, request_kind), too_late) {
            (Err(Obstacle::UnknownNetwork), _) => {
                self.open(Menu::networks(call, &self.model, true))
            }
            (Err(obstacle), _) => self.say(translate_message(&obstacle.to_string())),
            (Ok(_), _) if call.origin == Origin::Recording => self.open(NoteOrReason::reason(
                call,
                request_kind,
                t("This call is from a recording.").into(),
            )),
            (Ok(_), Some(hung_up)) => {
                let since = words::duration(self.model.time.now.duration_since(hung_up));
                self.open(NoteOrReason::reason(
                    call,
                    request_kind,
                    tr!("The caller hung up {} ago.", since),
                ));
            }
            (Ok(_), None) => self.act(call.id, Act::Position(request_kind)),
        }
    }

    fn step(&mut self, down: isize) {
        let index = self.listed().position(|call| Some(call.id) == self.model.selection.call);
        let next = self.listed().nth(index.map_or(0, |index| index.saturating_add_signed(down)));
        self.model.selection.select(next.or(self.model.call()).map(|call| call.id));
    }

    fn next_waiting(&mut self) {
        let waiting = || self.model.calls.waiting().map(|(call, _)| call.id);
        let next = waiting().find(|id| Some(*id) > self.model.selection.call).or(waiting().next());
        match next {
            Some(id) => self.model.selection.select(Some(id)),
            None => self.say(t("No call is waiting.")),
        }
    }

    /// Steps the last format on to the next one that applies here.
    fn next_format(&mut self) {
        let point =
            self.model.shown().map_or_else(|| self.view().centre.into(), |shown| shown.point);
        let Some((&last, fixed)) = self.model.formats.split_last() else { return };
        let following =
            Format::ALL.into_iter().cycle().skip_while(|format| *format != last).skip(1);
        let mut others = following.take(Format::ALL.len()).filter(|format| !fixed.contains(format));
        if let Some((next, written)) =
            others.find_map(|format| Some((format, format.write(point)?)))
        {
            self.model.formats = [fixed, &[next]].concat();
            self.say(tr!("Coordinates in {}.", written.name));
        }
    }

    fn quit(&mut self) {
        match self.model.calls.desk.open_calls().len() {
            0 => self.effects.push(Effect::Quit),
            open => {
                let calls = plural!(open, "{} open call", "{} open calls");
                let question = match self.model.links.states.values().all(|link| link.is_ok()) {
                    _ if !self.model.calls.is_in_hall() => {
                        tr!("Quit with {}? Positioning then stops.", calls)
                    }
                    true => {
                        tr!("Quit with {}? Yours are then flagged for others to take.", calls)
                    }
                    false => {
                        t("This desk is cut off, so its latest notes would be lost. Quit?").into()
                    }
                };
                self.open(Confirm::new(t("Quit"), &question, [Effect::Quit]));
            }
        }
    }
}
