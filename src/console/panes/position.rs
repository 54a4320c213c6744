//! The position panel: its title, and all that is said about the fix that is shown.

use jiff::SignedDuration;
use ratatui::text::Line;

use crate::console::keymap::Action;
use crate::console::look::Tone;
use crate::console::{Console, Focus, Mode};
use crate::desk::{Call, Obstacle, Plan, ReceivedFix, Trigger};
use crate::position::{FixId, Source, Warning, words};
use crate::text::{self, t, tr, translate_message};

/// A paragraph's rank says how soon it gives way where room is short. This one never does.
const FIGURES: u8 = 0;
pub const WARNING: u8 = 1;
pub const GUIDANCE: u8 = 2;
pub const CONTEXT: u8 = 3;
pub const EXTRA: u8 = 4;

impl Console {
    pub(super) fn position_title(&self, call: &Call, width: usize) -> Line<'static> {
        let title = match (self.model.selection.focus, self.model.shown()) {
            (Focus::History(attempt), None) => tr!("Attempt {}", attempt),
            (_, Some(shown)) if shown.is_stated() => t("Caller's word").into(),
            (_, Some(shown)) if call.chosen == Some(shown.id) => {
                tr!("Fix {}, chosen", shown.id)
            }
            (_, Some(shown))
                if shown.fix.source != Source::Network || call.counterpart(shown).is_some() =>
            {
                tr!("Fix {}, {}", shown.id, shown.fix.source.side())
            }
            (_, Some(shown)) => tr!("Fix {}", shown.id),
            (_, None) => t("No position").into(),
        };
        let (plan, tone) = self.plan_in_words(call);
        self.model.look.rule(&title, (&plan, tone), width)
    }

    fn plan_in_words(&self, call: &Call) -> (String, Tone) {
        // Rounded up, so that a countdown ends at 1 s.
        let until = |time| {
            words::duration(
                self.model.time.now.duration_until(time) + SignedDuration::from_millis(999),
            )
        };
        let site = self.model.calls.desk.site();
        let is_cut_off = self.model.links.is_cut_off();
        match site.plan(call, self.model.time.now) {
            Plan::Due { .. } | Plan::Followed { .. } if is_cut_off => {
                (t("cut off: no repeat").into(), Tone::Bad)
            }
            Plan::Due { at, trigger: Trigger::Retry } => {
                (tr!("retry in {}", until(at)), Tone::Warn)
            }
            Plan::Due { at, .. } => (tr!("repeat in {}", until(at)), Tone::Inherit),
            Plan::Asking { since } => (
                tr!("asking for {}", words::duration(self.model.time.now.duration_since(since))),
                Tone::Key,
            ),
            Plan::Followed { .. } => (t("tracked").into(), Tone::Good),
            Plan::Blocked(Obstacle::UnknownNetwork) => {
                (tr!("{} picks the network", self.model.keys.key(Action::Network)), Tone::Bad)
            }
            Plan::Blocked(_) => (t("cannot be asked").into(), Tone::Bad),
            Plan::Off => (t("repeat is off").into(), Tone::Warn),
            Plan::Recorded => (t("recorded; only p asks").into(), Tone::Dim),
            Plan::Refused => (t("not retried; p tries").into(), Tone::Bad),
            Plan::Ended => match site.grace_ends(call).filter(|end| *end > self.model.time.now) {
                Some(end) => (tr!("p works for {}", until(end)), Tone::Dim),
                None => (t("repeat has ended").into(), Tone::Warn),
            },
        }
    }

    /// In the order that they are shown, each with its rank.
    pub(in crate::console) fn position_paragraphs(
        &self,
        call: &Call,
        shown: Option<&ReceivedFix>,
        width: usize,
    ) -> Vec<(u8, Vec<Line<'static>>)> {
        let plain =
            |rank, text: &str, tone| (rank, self.model.look.wrap((" ", tone), text, tone, width));
        let warning = |rank, text: &str, tone| {
            (rank, self.model.look.wrap((" ! ", Tone::Bad), text, tone, width))
        };
        let labelled =
            |rank, label: &str, text: &str| plain(rank, &format!("{label}: {text}"), Tone::Inherit);
        let (mut paragraphs, mut later) = (Vec::new(), Vec::new());
        if let Some(shown @ ReceivedFix { fix, .. }) = shown {
            paragraphs.push((FIGURES, self.coordinates(&self.model.formats, shown.point, width)));
            paragraphs.push((FIGURES, self.quality(call, shown, width)));
            let better =
                call.better_fix_in_words().map(|said| tr!("A better fix has come: {}.", said));
            paragraphs.extend(better.map(|said| warning(WARNING, &said, Tone::Bad)));
            let motion =
                call.motion_in_words(self.model.time.now).map(|said| text::capitalised(&said));
            paragraphs.extend(motion.map(|said| plain(WARNING, &said, Tone::Key)));
            for (index, (label, said)) in
                self.model.atlas.whereabouts(&fix.shape).iter().enumerate()
            {
                match index {
                    0 => paragraphs.push(plain(GUIDANCE, &text::capitalised(said), Tone::Strong)),
                    _ => later.push(labelled(CONTEXT, label, said)),
                }
            }
            let reason = call.reason_for(shown).map(|reason| reason.in_a_line(fix));
            paragraphs.extend(reason.map(|reason| plain(GUIDANCE, &reason, Tone::Inherit)));
            if !shown.is_stated() {
                paragraphs.push(plain(GUIDANCE, &words::shape(&fix.shape), Tone::Inherit));
            } else if let Some(best) = call.best() {
                let lead = tr!("Best fix, {} of here", shown.way_to(best));
                paragraphs.push(labelled(WARNING, &lead, &best.in_brief(self.model.time.now)));
            }
            paragraphs.extend(
                self.warnings(call, shown).iter().map(|said| warning(WARNING, said, Tone::Warn)),
            );
            let is_past = self.model.calls.mode == Mode::Replay
                || self.model.calls.desk.call(call.id).is_none();
            paragraphs.extend((is_past && call.is_weighed_anew()).then(|| {
                let said = t("Headline worked out anew: what was shown then is not recorded.");
                plain(WARNING, said, Tone::Key)
            }));
            later.push(plain(CONTEXT, &tr!("Source: {}", shown.source_in_words()), Tone::Inherit));
            paragraphs.extend(call.counterpart(shown).filter(|_| !shown.is_stated()).map(
                |other| {
                    let lead =
                        tr!("{}, fix {}", text::capitalised(other.fix.source.side()), other.id);
                    labelled(GUIDANCE, &lead, &other.in_brief(self.model.time.now))
                },
            ));
        }
        let failure = match self.model.selection.focus {
            Focus::History(FixId::Attempt(number)) => {
                call.attempt(number).and_then(|it| it.failure())
            }
            _ => call.failure(),
        };
        if let Some(failure) = failure {
            let said = if shown.is_some() {
                tr!("The latest request failed. {}", failure.sentence())
            } else {
                failure.sentence()
            };
            paragraphs.push(warning(WARNING, &said, Tone::Bad));
            paragraphs.extend(failure.evidence().map(|said| {
                (GUIDANCE, self.model.look.wrap(("   ", Tone::Dim), &said, Tone::Dim, width))
            }));
        }
        match self.model.calls.desk.site().plan(call, self.model.time.now) {
            Plan::Blocked(obstacle) => paragraphs.push(warning(
                WARNING,
                &translate_message(&obstacle.to_string()),
                Tone::Bad,
            )),
            Plan::Asking { .. } if shown.is_none() && failure.is_none() => {
                paragraphs.push(plain(
                    CONTEXT,
                    &tr!("Asking {}…", call.network.as_deref().unwrap_or_default()),
                    Tone::Dim,
                ));
            }
            Plan::Off if call.attempts.is_empty() => {
                paragraphs.push(plain(CONTEXT, t("p positions this call."), Tone::Dim))
            }
            _ => {}
        }
        paragraphs.extend(self.remarks(call).into_iter().map(|(rank, text, tone)| {
            if rank == WARNING { warning(rank, &text, tone) } else { plain(rank, &text, tone) }
        }));
        paragraphs.extend(later);
        paragraphs
    }

    /// The status line already tells of an exercise, and of a network whose clock is off.
    pub(super) fn warnings(&self, call: &Call, shown: &ReceivedFix) -> Vec<String> {
        let mut warnings = call.warnings(shown, self.model.time.now);
        let clock = call.clock_warning(shown).filter(|_| !shown.fix.source.is_handset());
        warnings.retain(|it| *it != Warning::Simulated.to_string() && Some(it) != clock.as_ref());
        warnings
    }
}
