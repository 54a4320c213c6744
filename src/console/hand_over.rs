//! The keys that settle which point is passed on, and that pass it on.

use super::dialogs::{Confirm, Page};
use super::keymap::Action;
use super::{Console, Effect, Focus};
use crate::desk::{Act, Call, Command, HandOverText};
use crate::position::{FixId, words};
use crate::text::{t, tr};

impl Console {
    pub(super) fn hand_over(&mut self, call: &Call) {
        // A failed attempt may be on the screen, and is no reason to pass on nothing.
        let shown = self.model.shown().or(call.headline());
        let (formats, zone) = (&self.model.formats, &self.model.time.zone);
        let writer = HandOverText {
            formats,
            zone,
            now: self.model.time.now,
            exercise: self.model.calls.is_exercise(),
            whereabouts: &|shape| self.model.atlas.whereabouts(shape),
            earlier: &self.model.calls.earlier_calls(call),
        };
        let lines: Vec<String> =
            writer.write(call, shown).lines().map(|line| self.model.look.fit(line)).collect();
        let text = lines.join("\n");
        let fix = shown.map(|shown| shown.id);
        let best = call.best().map(|best| best.id).filter(|best| Some(*best) != fix);
        self.effects.push(Effect::Copy(text.clone()));
        self.act(call.id, Act::HandOver { text: text.clone(), fix, best });
        self.open(Page::hand_over(text, call));
    }

    /// A call whose desk is gone is taken with the same key.
    pub(super) fn see_better_fix(&mut self, call: &Call) {
        self.act(call.id, Act::SeeBetterFix);
        if self.model.calls.is_in_hall() && self.model.calls.desk.holder(call).is_none() {
            self.act(call.id, Act::Take);
        }
    }

    pub(super) fn close_despite_better_fix(&mut self, call: &Call) {
        let question =
            t("A better fix has come since the hand-over. Close the call without passing it on?");
        let acts =
            [Act::SeeBetterFix, Act::Close].map(|act| Effect::Send(Command::Act(call.id, act)));
        self.open(Confirm::new(call.caller(), question, acts));
    }

    /// The history is listed with the latest first.
    pub(super) fn browse(&mut self, from: FixId, down: i8) {
        let rows = self.model.call().map(Call::history).unwrap_or_default();
        let row = rows.iter().position(|id| *id == from);
        let next = row.and_then(|row| rows.get(row.checked_add_signed((-down).into())?));
        self.model.selection.focus = Focus::History(next.copied().unwrap_or(from));
    }

    /// Choosing the chosen fix again leaves the choice to the desk.
    pub(super) fn choose(&mut self, call: &Call, id: FixId) {
        if call.fix(id).is_none() {
            return self.say(t("This attempt gave no position to choose."));
        }
        let choice = Some(id).filter(|_| call.chosen != Some(id));
        self.act(call.id, Act::ChooseFix(choice));
        self.model.selection.focus = Focus::Calls;
        self.say(match choice {
            Some(_) => tr!("Fix {} stays until you choose it again in the history.", id),
            None => t("The best fix is shown again.").into(),
        });
    }

    /// It asks first: the cursor's key and this one may stand side by side in a stray word.
    pub(super) fn state_place(&mut self, call: &Call) {
        let pin = self.camera().and_then(|camera| camera.pin.clone());
        let (at, name) = match (self.model.selection.focus, pin) {
            (Focus::Cursor(at), _) => (at, None),
            (_, Some(pin)) => (pin.at, pin.name),
            _ if call.headline().is_some_and(|it| it.is_stated()) => {
                let question = t("Set the caller's word aside, and pass on the best fix?");
                return self.ask_first(call, Act::ChooseFix(None), question);
            }
            _ => {
                let [go_to, cursor] =
                    [Action::GoTo, Action::Cursor].map(|it| self.model.keys.key(it));
                return self.say(tr!(
                    "First mark the place that the caller names: {} or {}.",
                    go_to,
                    cursor
                ));
            }
        };
        let place = name.as_deref().unwrap_or(t("the marked point"));
        let mut question = tr!("Pass on {}, as stated by the caller?", place);
        question.extend(call.best().map(|best| {
            format!(" {}", tr!("It is {} of the best fix.", words::way(best.point, at)))
        }));
        self.ask_first(call, Act::StatePlace { at, name }, &question);
    }
}
