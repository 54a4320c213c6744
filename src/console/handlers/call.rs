//! The keys that work on the selected call: taking, positioning, noting and closing it.

use super::hand_over;
use super::request::{self, Request, act, ask_first, hold_for, open, say};
use crate::call::Service;
use crate::console::dialogs::{Interview, Menu, NoteOrReason};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::state::Calls;
use crate::desk::{Act, Attention, Call, Obstacle, Refusal};
use crate::map::Found;
use crate::position::{RequestKind, words};
use crate::text::{t, tr, translate_message};

/// Takes every key that no other part has. `pin` is the mark on the call's map. Only a key that
/// `is_lone` may close a call without a question.
pub fn press(action: Action, model: &Model, pin: Option<&Found>, is_lone: bool) -> Vec<Request> {
    let (calls, site) = (&model.calls, model.calls.desk.site());
    if action == Action::Give && !calls.is_in_hall() {
        return vec![request::say_no_hall()];
    }
    if let Some(gone) = request::say_gone(model) {
        return vec![gone];
    }
    let Some(call) = model.call() else {
        return vec![say(tr!(
            "There is no call. {} enters one by hand.",
            model.keys.key(Action::NewCall)
        ))];
    };
    let holder = calls.desk.other_holder(call, Some(&calls.name));
    vec![match action {
        _ if calls.is_past(call) => request::say_over(),
        // Closing asks, and names the caller.
        _ if action != Action::Close && model.selection.moved_on.is_unseen(model.time.real) => {
            say(tr!("{} is selected now. Press again if you mean that call.", call.caller()))
        }
        Action::Close | Action::HungUp | Action::Give if let Some(desk) = holder => {
            request::say_refused(&Refusal::Taken(desk.into()))
        }
        Action::Take => return take_or_confirm(call, calls),
        Action::Position => position(call, RequestKind::Current, model),
        Action::PositionAs => match call.network.as_deref().and_then(|name| site.network(name)) {
            Some(network) if network.offers(Service::Choices) => open(Menu::request_kinds(call)),
            _ => say(t("This network is set up for the usual request only. p makes it.")),
        },
        Action::Repeat => return switch_repeating(call, model),
        Action::Network if site.networks.is_empty() => {
            say(translate_message(&Obstacle::NoNetworks.to_string()))
        }
        Action::Network => open(Menu::networks(call, model, false)),
        Action::Give => open(Menu::desks(call, model)),
        Action::Note => open(NoteOrReason::note(call)),
        Action::Question => {
            let take = call.taken_by.is_none().then(|| act(call, Act::Take));
            return take.into_iter().chain([open(Interview::new(call, model))]).collect();
        }
        Action::Place => hand_over::state_place(call, model, pin),
        Action::Copy => return hand_over::copy(call, model),
        Action::HungUp if call.hung_up.is_some() => say(t("This caller has already hung up.")),
        Action::HungUp => ask_first(
            call,
            [Act::MarkHungUp],
            t("Has the caller hung up? Repeating then stops."),
            "marks it as hung up",
        ),
        Action::Close => return close(call, model, is_lone),
        _ => return Vec::new(),
    }]
}

/// The journal must tell taking a call from confirming news of one that the desk has.
fn take_or_confirm(call: &Call, calls: &Calls) -> Vec<Request> {
    let done = match (calls.attention(call), calls.is_mine(call)) {
        (Some(Attention::BetterFix), _) => return hand_over::see_better_fix(call, calls),
        (Some(Attention::HungUp), true) => Act::SeeHangUp,
        (Some(Attention::Back), true) => Act::SeeReturn,
        (None, true) => return Vec::new(),
        _ => Act::Take,
    };
    vec![act(call, done)]
}

/// A phone that is not calling is positioned only with a reason (safety rule 13).
pub fn position(call: &Call, kind: RequestKind, model: &Model) -> Request {
    let (site, now) = (model.calls.desk.site(), model.time.now);
    let too_late = call.hung_up.filter(|_| site.grace_ends(call).is_some_and(|end| now > end));
    match (site.question(call, kind), too_late) {
        (Err(Obstacle::UnknownNetwork), _) => open(Menu::networks(call, model, true)),
        (Err(obstacle), _) => say(translate_message(&obstacle.to_string())),
        (Ok(_), _) if call.is_recorded() => {
            open(NoteOrReason::reason(call, kind, t("This call is from a recording.").into()))
        }
        (Ok(_), Some(hung_up)) => {
            let since = words::duration(now.duration_since(hung_up));
            open(NoteOrReason::reason(call, kind, tr!("The caller hung up {} ago.", since)))
        }
        (Ok(_), None) => act(call, Act::Position(kind)),
    }
}

fn switch_repeating(call: &Call, model: &Model) -> Vec<Request> {
    if call.is_recorded() {
        return vec![say(t("A recorded call is never positioned by itself."))];
    }
    let on = !model.calls.desk.site().is_repeating(call);
    let (soon, done) = if on {
        (t("Switching repeating on."), tr!("Repeating is on for {}.", call.caller()))
    } else {
        (t("Switching repeating off. Esc cancels."), tr!("Repeating is off for {}.", call.caller()))
    };
    hold_for(call, soon.into(), move |call, _| vec![act(call, Act::Repeat(on)), say(done)])
}

fn close(call: &Call, model: &Model, is_lone: bool) -> Vec<Request> {
    let question = match reason_to_stay_open(call, model) {
        Some(question) => question,
        None if is_lone => {
            return hold_for(call, tr!("Closing {}. Esc cancels.", call.caller()), close_unasked);
        }
        None => t("Close the call?"),
    };
    let seen = call.unseen_better_fix().map(|_| Act::SeeBetterFix);
    vec![ask_first(call, seen.into_iter().chain([Act::Close]), question, "closes the call")]
}

fn close_unasked(call: &Call, model: &Model) -> Vec<Request> {
    if call.closed.is_some() {
        return Vec::new();
    }
    if reason_to_stay_open(call, model).is_some() {
        return vec![say(tr!("There is news of {}, so the call stays open.", call.caller()))];
    }
    vec![act(call, Act::Close)]
}

/// As a question.
fn reason_to_stay_open(call: &Call, model: &Model) -> Option<&'static str> {
    if call.unseen_better_fix().is_some() {
        Some(t("A better fix has come since the hand-over. Close the call without passing it on?"))
    } else if call.hung_up.is_none() {
        Some(t("The caller may still be on the line. Close the call, and stop positioning?"))
    } else if model.calls.attention(call).is_some() {
        Some(t("The caller has hung up, and may need calling back. Close the call?"))
    } else {
        call.handed_over.is_none().then(|| t("Nothing has been handed over. Close the call?"))
    }
}
