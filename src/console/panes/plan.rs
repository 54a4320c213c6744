//! What will happen next about a call's position, in a few words.

use jiff::{SignedDuration, Timestamp};

use crate::console::keymap::Action;
use crate::console::{Bindings, Tone};
use crate::desk::{Call, Obstacle, Plan, Site, Trigger};
use crate::position::words;
use crate::text::{t, tr};

/// From then on, the wait for an answer is counted.
const SLOW_ANSWER: SignedDuration = SignedDuration::from_secs(2);

/// A desk that `is_cut_off` from its hall repeats nothing.
pub fn in_words(
    call: &Call,
    site: &Site,
    now: Timestamp,
    keys: &Bindings,
    is_cut_off: bool,
) -> (String, Tone) {
    // Rounded up, so that a countdown ends at 1 s.
    let until = |time| words::duration(now.duration_until(time) + SignedDuration::from_millis(999));
    match site.plan(call, now) {
        Plan::Due { .. } | Plan::Followed { .. } if is_cut_off => {
            (t("cut off: no repeat").into(), Tone::Bad)
        }
        Plan::Due { at, .. } if at <= now => (t("asking").into(), Tone::Key),
        Plan::Due { at, trigger: Trigger::Retry } => (tr!("retry in {}", until(at)), Tone::Warn),
        Plan::Due { at, .. } => (tr!("repeat in {}", until(at)), Tone::Inherit),
        Plan::Asking { since } => match now.duration_since(since) {
            waited if waited < SLOW_ANSWER => (t("asking").into(), Tone::Key),
            waited => (tr!("asked {} ago", words::duration(waited)), Tone::Key),
        },
        Plan::Followed { .. } => (t("tracked").into(), Tone::Good),
        Plan::Blocked(Obstacle::UnknownNetwork) => {
            (tr!("{} picks the network", keys.key(Action::Network)), Tone::Bad)
        }
        Plan::Blocked(_) => (t("cannot be asked").into(), Tone::Bad),
        Plan::Off => (t("repeat is off").into(), Tone::Warn),
        Plan::Recorded => (t("recorded; only p asks").into(), Tone::Dim),
        Plan::Refused => (t("not retried; p tries").into(), Tone::Bad),
        Plan::Ended => match site.grace_ends(call).filter(|end| *end > now) {
            Some(end) => (tr!("p works for {}", until(end)), Tone::Dim),
            None => (t("repeat has ended").into(), Tone::Warn),
        },
    }
}
