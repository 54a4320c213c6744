//! What the operator can do next with the selected call. It has the alert band's row while nothing
//! is waiting.

use ratatui::text::Line;

use crate::console::keymap::Action;
use crate::console::state::{Calls, Time};
use crate::console::{Bindings, Look, Tone};
use crate::desk::{Call, Plan};
use crate::text::{t, tr};

pub struct NextStep<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub calls: &'a Calls,
    pub time: &'a Time,
}

impl NextStep<'_> {
    /// Nothing for a call that is over, or another desk's.
    pub fn line(&self, call: &Call) -> Option<Line<'static>> {
        let is_anothers = self.calls.desk.other_holder(call, Some(&self.calls.name)).is_some();
        if self.calls.is_past(call) || call.closed.is_some() || is_anothers {
            return None;
        }
        let handed_over =
            call.handed_over.as_ref().filter(|_| call.better_fix_in_words().is_none());
        let (done, step) = match handed_over {
            Some(handed_over) => (
                tr!("Handed over at {}.", self.time.format(handed_over.at)) + " ",
                call.hung_up
                    .map(|_| tr!("press {} to close the call", self.keys.key(Action::Close))),
            ),
            None => (String::new(), self.before_hand_over(call)),
        };
        let mut line = self.look.line(&[(" ", Tone::Inherit), (&done, Tone::Good)]);
        line.extend(step.iter().flat_map(|step| {
            self.look.line(&[
                (t("Next:"), Tone::Title),
                (" ", Tone::Inherit),
                (step, Tone::Inherit),
            ])
        }));
        Some(line)
    }

    fn before_hand_over(&self, call: &Call) -> Option<String> {
        let [hand_over, go_to] = [Action::Copy, Action::GoTo].map(|it| self.keys.key(it));
        let is_on_the_line = call.hung_up.is_none() && !call.is_unclaimed() && !call.is_recorded();
        let is_in_doubt = call.headline().is_none_or(|it| call.doubt(it, self.time.now).is_some());
        let is_unasked = call.attempts.is_empty()
            && self.calls.desk.site().plan(call, self.time.now) == Plan::Off;
        if is_unasked && call.headline().is_none() {
            Some(tr!("press {} to position the caller", self.keys.key(Action::Position)))
        } else if is_in_doubt && is_on_the_line {
            Some(tr!("ask the caller where they are, and check the place with {}", go_to))
        } else {
            call.headline()
                .map(|_| tr!("press {} to hand over this position to the responders", hand_over))
        }
    }
}
