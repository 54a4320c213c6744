//! The position panel: its title, and all that is said about the fix that is shown.

use jiff::SignedDuration;
use ratatui::text::Line;

use super::figures;
use super::rank::{CONTEXT, FIGURES, GUIDANCE, WARNING};
use super::remarks::Remarks;
use crate::console::keymap::Action;
use crate::console::state::{Calls, Focus, Time};
use crate::console::{Bindings, Look, Tone};
use crate::desk::{Call, Obstacle, Plan, ReceivedFix, Trigger};
use crate::map::Atlas;
use crate::position::{FixId, Format, Source, Vehicle, words};
use crate::text::{self, t, tr, translate_message};

#[derive(Clone, Copy)]
pub struct Position<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub formats: &'a [Format],
    pub atlas: &'a Atlas,
    pub calls: &'a Calls,
    pub time: &'a Time,
    pub focus: Focus,
    pub is_cut_off: bool,
}

impl Position<'_> {
    pub fn title(&self, call: &Call, shown: Option<&ReceivedFix>, width: usize) -> Line<'static> {
        let title = match (self.focus, shown) {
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
        self.look.rule(&title, (&plan, tone), width)
    }

    fn plan_in_words(&self, call: &Call) -> (String, Tone) {
        // Rounded up, so that a countdown ends at 1 s.
        let until = |time| {
            words::duration(self.time.now.duration_until(time) + SignedDuration::from_millis(999))
        };
        let site = self.calls.desk.site();
        match site.plan(call, self.time.now) {
            Plan::Due { .. } | Plan::Followed { .. } if self.is_cut_off => {
                (t("cut off: no repeat").into(), Tone::Bad)
            }
            Plan::Due { at, trigger: Trigger::Retry } => {
                (tr!("retry in {}", until(at)), Tone::Warn)
            }
            Plan::Due { at, .. } => (tr!("repeat in {}", until(at)), Tone::Inherit),
            Plan::Asking { since } => (
                tr!("asking for {}", words::duration(self.time.now.duration_since(since))),
                Tone::Key,
            ),
            Plan::Followed { .. } => (t("tracked").into(), Tone::Good),
            Plan::Blocked(Obstacle::UnknownNetwork) => {
                (tr!("{} picks the network", self.keys.key(Action::Network)), Tone::Bad)
            }
            Plan::Blocked(_) => (t("cannot be asked").into(), Tone::Bad),
            Plan::Off => (t("repeat is off").into(), Tone::Warn),
            Plan::Recorded => (t("recorded; only p asks").into(), Tone::Dim),
            Plan::Refused => (t("not retried; p tries").into(), Tone::Bad),
            Plan::Ended => match site.grace_ends(call).filter(|end| *end > self.time.now) {
                Some(end) => (tr!("p works for {}", until(end)), Tone::Dim),
                None => (t("repeat has ended").into(), Tone::Warn),
            },
        }
    }

    /// In the order that they are shown, each with its rank.
    pub fn paragraphs(
        &self,
        call: &Call,
        shown: Option<&ReceivedFix>,
        width: usize,
    ) -> Vec<(u8, Vec<Line<'static>>)> {
        let plain = |rank, text: &str, tone| (rank, self.look.wrap((" ", tone), text, tone, width));
        let warning =
            |rank, text: &str, tone| (rank, self.look.wrap((" ! ", Tone::Bad), text, tone, width));
        let labelled =
            |rank, label: &str, text: &str| plain(rank, &format!("{label}: {text}"), Tone::Inherit);
        let (mut paragraphs, mut later) = (Vec::new(), Vec::new());
        let told = self.circumstances(call);
        let mut told = told.iter().map(|said| plain(WARNING, said, Tone::Key));
        if let Some(shown @ ReceivedFix { fix, .. }) = shown {
            paragraphs
                .push((FIGURES, figures::coordinates(self.look, self.formats, shown.point, width)));
            paragraphs
                .push((FIGURES, figures::quality(self.look, call, shown, self.time.now, width)));
            let better =
                call.better_fix_in_words().map(|said| tr!("A better fix has come: {}.", said));
            paragraphs.extend(better.map(|said| warning(WARNING, &said, Tone::Bad)));
            paragraphs.extend(told.by_ref());
            let motion = call.motion_in_words(self.time.now).map(|said| text::capitalised(&said));
            paragraphs.extend(motion.map(|said| plain(WARNING, &said, Tone::Key)));
            for (index, (label, said)) in self.atlas.whereabouts(&fix.shape).iter().enumerate() {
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
                paragraphs.push(labelled(WARNING, &lead, &best.in_brief(self.time.now)));
            }
            paragraphs.extend(
                figures::warnings(call, shown, self.time.now)
                    .iter()
                    .map(|said| warning(WARNING, said, Tone::Warn)),
            );

            paragraphs.extend((self.calls.is_past(call) && call.is_weighed_anew()).then(|| {
                let said = t("Headline worked out anew: what was shown then is not recorded.");
                plain(WARNING, said, Tone::Key)
            }));
            later.push(plain(CONTEXT, &tr!("Source: {}", words::source(fix)), Tone::Inherit));
            paragraphs.extend(call.counterpart(shown).filter(|_| !shown.is_stated()).map(
                |other| {
                    let lead =
                        tr!("{}, fix {}", text::capitalised(other.fix.source.side()), other.id);
                    labelled(GUIDANCE, &lead, &other.in_brief(self.time.now))
                },
            ));
        }
        paragraphs.extend(told);
        let failure = match self.focus {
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
                (GUIDANCE, self.look.wrap(("   ", Tone::Dim), &said, Tone::Dim, width))
            }));
        }
        match self.calls.desk.site().plan(call, self.time.now) {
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
        let remarks = Remarks { calls: self.calls, time: self.time, atlas: self.atlas };
        paragraphs.extend(remarks.about(call).into_iter().map(|(rank, text, tone)| {
            if rank == WARNING { warning(rank, &text, tone) } else { plain(rank, &text, tone) }
        }));
        paragraphs.extend(later);
        paragraphs
    }

    /// What a vehicle or a handset has told of the emergency.
    fn circumstances(&self, call: &Call) -> Vec<String> {
        let told = call.circumstances();
        let vehicle = told.vehicle.as_ref().map(Vehicle::in_a_line);
        let handset = told.handset_in_words(|time| self.time.format(time));
        let handset = handset.into_iter().map(|(label, words)| format!("{label}: {words}"));
        vehicle.or_else(|| Some(call.ecall()?.in_words())).into_iter().chain(handset).collect()
    }
}
