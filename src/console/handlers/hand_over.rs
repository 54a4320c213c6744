//! Settling which point is passed on, and passing it on.

use super::request::{Request, act, ask_first, open, say};
use crate::console::Effect;
use crate::console::dialogs::Page;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::state::{Calls, Focus};
use crate::desk::{Act, Call, HandOverText};
use crate::map::Found;
use crate::position::words;
use crate::text::{t, tr};

pub fn copy(call: &Call, model: &Model) -> Vec<Request> {
    // A failed attempt may be on the screen, and is no reason to pass on nothing.
    let shown = model.shown().or(call.headline());
    let writer = HandOverText {
        formats: &model.formats,
        zone: &model.time.zone,
        now: model.time.now,
        exercise: model.calls.is_simulated(Some(call)),
        whereabouts: &|shape| model.atlas.whereabouts(shape),
        earlier: &model.calls.earlier_calls(call),
    };
    let lines: Vec<String> =
        writer.write(call, shown).lines().map(|line| model.look.fit(line)).collect();
    let text = lines.join("\n");
    let fix = shown.map(|shown| shown.id);
    let best = call.best().map(|best| best.id).filter(|best| Some(*best) != fix);
    let record = act(call, Act::HandOver { text: text.clone(), fix, best });
    // The clipboard cannot wait, or the last caller's place might be pasted. The record can, and
    // a stray "call" must not make one: it would clear a better fix's alert (safety rules 5 and 7).
    vec![
        Request::Effect(Effect::Copy(text.clone())),
        Request::Defer(Box::new(|_| vec![record])),
        open(Page::hand_over(text, call)),
    ]
}

/// A call whose desk is gone is taken with the same key.
pub fn see_better_fix(call: &Call, calls: &Calls) -> Vec<Request> {
    let take = (calls.is_in_hall() && calls.desk.holder(call).is_none()).then_some(Act::Take);
    [Act::SeeBetterFix].into_iter().chain(take).map(|it| act(call, it)).collect()
}

/// It asks first, since the place then outranks every fix.
pub fn state_place(call: &Call, model: &Model, pin: Option<&Found>) -> Request {
    let (at, name, along) = match (model.selection.focus, pin) {
        (Focus::Cursor(at), _) => (at, None, Vec::new()),
        (_, Some(pin)) if !pin.is_a_place() => {
            let key = model.keys.key(Action::GoTo);
            return say(tr!(
                "That road is too long to pass on. Give a town after its number: {}.",
                key
            ));
        }
        (_, Some(pin)) => {
            let along = pin.way.as_ref().map(|way| way.stretches.clone()).unwrap_or_default();
            (pin.at, pin.extent_in_words(), along)
        }
        _ if call.headline().is_some_and(|it| it.is_stated()) => {
            let question = t("Set the caller's word aside, and pass on the best fix?");
            return ask_first(call, [Act::ChooseFix(None)], question, "sets it aside");
        }
        _ => {
            let [go_to, cursor] = [Action::GoTo, Action::Cursor].map(|it| model.keys.key(it));
            return say(tr!(
                "First mark the place that the caller names: {} or {}.",
                go_to,
                cursor
            ));
        }
    };
    let place = name.as_deref().unwrap_or(t("the marked point"));
    let mut question = tr!("Pass on {}, as stated by the caller?", place);
    question.extend(
        call.best().map(|best| {
            format!(" {}", tr!("It is {} of the best fix.", words::way(best.point, at)))
        }),
    );
    ask_first(call, [Act::StatePlace { at, name, along }], &question, "passes it on")
}
