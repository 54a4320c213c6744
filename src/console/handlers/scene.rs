//! What is drawn over the map for the selected call.

use crate::console::model::Model;
use crate::console::state::Focus;
use crate::desk::{Call, Doubt, ReceivedFix};
use crate::map::{Found, Mark, Scene, whose};
use crate::position::Source;
use crate::text::{t, tr};

const TRAIL_LENGTH: usize = 12;

pub fn scene<'a>(model: &'a Model, pin: Option<&Found>) -> Scene<'a> {
    // Beside a call with no position, another call's mark could be taken for its own.
    let others = model
        .calls
        .desk
        .open_calls()
        .filter(|call| Some(call.id) != model.selection.call && model.shown().is_some());
    let other_calls =
        others.filter_map(|call| Some((call.headline()?.point, call.caller_in_short())));
    let mut scene = Scene {
        other_calls: other_calls.collect(),
        pin: pin.map(|pin| (pin.at, pin.name.clone().unwrap_or_default())),
        way: pin.and_then(|pin| pin.way.clone()),
        cursor: if let Focus::Cursor(at) = model.selection.focus { Some(at) } else { None },
        ..Scene::default()
    };
    let Some(call) = model.call() else { return scene };
    let named = |(earlier, it): (&Call, &'a ReceivedFix)| {
        (&it.fix.shape, tr!("earlier call {}", model.time.format(earlier.arrived)))
    };
    scene.earlier = model.calls.earlier_fixes(call).into_iter().map(named).collect();
    let Some(shown) = model.shown() else { return scene };
    let other = call.counterpart(shown);
    let is = |one: Option<&ReceivedFix>, it: &ReceivedFix| one.is_some_and(|one| one.id == it.id);
    let rival = call.disagreeing_with(shown);
    let earlier = call.fixes.iter().rev().skip_while(|it| it.id != shown.id);
    let earlier = earlier.filter(|it| {
        it.fix.shape != shown.fix.shape
            && it.arcs.is_empty()
            && !is(rival, it)
            && it.fix.source.side() == shown.fix.source.side()
    });
    scene.fix = Some(&shown.fix);
    // The legend must not urge passing on a point that is in doubt.
    scene.renamed.extend(call.doubt(shown, model.time.now).map(|doubt| match doubt {
        Doubt::Disputed(_) => (Mark::Caller, t("in dispute")),
        Doubt::Stale => (Mark::Caller, t("was here")),
    }));
    let is_current = |(_, seen): &(_, &ReceivedFix)| {
        call.reason_for(shown).is_some() && !seen.is_old(model.time.now)
    };
    scene.motion = call.motion().filter(is_current).map(|(motion, _)| motion);
    let on_the_map = [Some(shown), other].into_iter().flatten();
    scene.vehicle = on_the_map.map(|it| &*it.fix).find(|fix| fix.source == Source::Ecall);
    scene.arcs = call.arcs_of(shown).map(|arc| &arc.fix.shape).collect();
    scene.counterpart = other.filter(|other| !is(rival, other)).map(|other| &*other.fix);
    scene.rivals.extend(rival.map(|rival| {
        let name =
            if is(other, rival) { whose(&rival.fix).into() } else { tr!("fix {}", rival.id) };
        (&rival.fix.shape, name)
    }));
    // Where a crew is heading, until the better fix has been passed on.
    let handed = call.better_fix_in_words().and(call.handed_fix()).filter(|it| it.id != shown.id);
    scene.handed_over = handed.map(|it| it.point);
    scene.trail.extend(earlier.take(TRAIL_LENGTH).map(|it| (&it.fix.shape, it.point)));
    scene
}
