//! The position panel: where in words, how sure, the figures, and then all else that is said of it.

use ratatui::text::Line;

use super::rank::{CONTEXT, FIGURES, GUIDANCE, TECHNICAL, WARNING};
use super::remarks::Remarks;
use super::{figures, plan};
use crate::console::state::{Calls, Focus, Time};
use crate::console::{Bindings, Look, Tone};
use crate::desk::{Call, Plan, ReceivedFix};
use crate::map::Atlas;
use crate::position::{FixId, Format, Source, Vehicle, words};
use crate::text::{self, t, tr, translate_message};

/// Its rank, and its lines.
pub type Paragraph = (u8, Vec<Line<'static>>);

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

/// Paragraphs as they are written.
struct Text {
    look: Look,
    width: usize,
    paragraphs: Vec<Paragraph>,
}

impl Text {
    fn say(&mut self, rank: u8, words: &str, tone: Tone) {
        self.paragraphs.push((rank, self.look.wrap((" ", tone), words, tone, self.width)));
    }

    fn warn(&mut self, words: &str, tone: Tone) {
        self.paragraphs
            .push((WARNING, self.look.wrap((" ! ", Tone::Bad), words, tone, self.width)));
    }
}

impl Position<'_> {
    /// A fix is named only where the operator has picked it.
    pub fn title(&self, call: &Call, shown: Option<&ReceivedFix>, width: usize) -> Line<'static> {
        let title = match (self.focus, shown) {
            (Focus::History(attempt), None) => tr!("Attempt {}", attempt),
            (_, Some(shown)) if shown.is_stated() => t("Caller's word").into(),
            (_, Some(shown)) if call.chosen == Some(shown.id) => tr!("Fix {}, chosen", shown.id),
            (Focus::History(_), Some(shown)) => tr!("Fix {}", shown.id),
            _ => t("Where").into(),
        };
        let (plan, tone) =
            plan::in_words(call, self.calls.desk.site(), self.time.now, self.keys, self.is_cut_off);
        self.look.rule(&title, (&plan, tone), width)
    }

    /// In the order that they are shown.
    pub fn paragraphs(
        &self,
        call: &Call,
        shown: Option<&ReceivedFix>,
        width: usize,
    ) -> Vec<Paragraph> {
        let mut text = Text { look: self.look, width, paragraphs: Vec::new() };
        let whereabouts = shown.map(|it| self.atlas.whereabouts(&it.fix.shape)).unwrap_or_default();
        if let Some(place) =
            shown.and_then(|it| figures::leading_place(self.atlas, call, it, self.time.now))
        {
            text.say(FIGURES, &place, Tone::Strong);
        }
        match shown {
            Some(shown) => self.write_figures(&mut text, call, shown),
            None => text.say(FIGURES, t("No position"), Tone::Strong),
        }
        self.circumstances(call).iter().for_each(|said| text.say(WARNING, said, Tone::Key));
        shown.into_iter().for_each(|shown| self.write_cautions(&mut text, call, shown));
        self.write_request(&mut text, call, shown.is_some());
        let remarks = Remarks { calls: self.calls, time: self.time, atlas: self.atlas };
        let (warnings, remarks): (Vec<_>, Vec<_>) =
            remarks.about(call).into_iter().partition(|(rank, ..)| *rank == WARNING);
        warnings.iter().for_each(|(_, said, tone)| text.warn(said, *tone));
        shown.into_iter().for_each(|shown| self.write_area(&mut text, call, shown));
        remarks.iter().for_each(|(rank, said, tone)| text.say(*rank, said, *tone));
        for (label, said) in whereabouts.iter().skip(1) {
            text.say(CONTEXT, &format!("{label}: {said}"), Tone::Inherit);
        }
        text.paragraphs
    }

    /// How sure and why, the coordinates, and those of a fix that disagrees.
    fn write_figures(&self, text: &mut Text, call: &Call, shown: &ReceivedFix) {
        let (look, now, width) = (self.look, self.time.now, text.width);
        text.paragraphs.push((FIGURES, figures::quality(look, call, shown, now, width)));
        if !shown.is_stated() {
            let origin = match call.reason_for(shown) {
                Some(reason) => reason.in_a_line(&shown.fix),
                None => text::capitalised(shown.fix.origin()),
            };
            text.say(GUIDANCE, &origin, Tone::Inherit);
        }
        text.paragraphs
            .push((FIGURES, figures::coordinates(look, self.formats, shown.point, width)));
        let Some((warning, rival)) = call.disagreement(shown).zip(call.disagreeing_with(shown))
        else {
            return;
        };
        let first_format = &self.formats[..self.formats.len().min(1)];
        let place = figures::place(self.atlas, rival).map(|place| place + ", ");
        let said = format!(
            "{}: {}{}",
            rival.name_beside(shown),
            place.unwrap_or_default(),
            rival.in_brief(now)
        );
        let lines = [
            look.wrap((" ! ", Tone::Bad), &warning, Tone::Bad, width),
            look.wrap((" ", Tone::Warn), &said, Tone::Warn, width),
            figures::coordinates(look, first_format, rival.point, width),
        ];
        text.paragraphs.push((WARNING, lines.concat()));
    }

    /// What must be known before the fix is passed on.
    fn write_cautions(&self, text: &mut Text, call: &Call, shown: &ReceivedFix) {
        let now = self.time.now;
        if let Some(said) = call.better_fix_in_words() {
            let said = if call.best().is_some_and(|best| best.id == shown.id) {
                tr!("This is a better fix: {}.", said)
            } else {
                tr!("A better fix has come: {}.", said)
            };
            text.warn(&said, Tone::Bad);
        }
        if let Some(said) = call.motion_in_words(now) {
            text.say(WARNING, &text::capitalised(&said), Tone::Key);
        }
        if let Some(best) = call.best().filter(|_| shown.is_stated()) {
            let lead = tr!("Best fix, {} of here", shown.way_to(best));
            text.say(WARNING, &format!("{lead}: {}", best.in_brief(now)), Tone::Inherit);
        }
        let (warnings, conflict) = (figures::warnings(call, shown, now), call.disagreement(shown));
        for said in warnings.iter().filter(|said| Some(*said) != conflict.as_ref()) {
            text.warn(said, Tone::Warn);
        }
        if self.calls.is_past(call) && call.is_weighed_anew() {
            let said = t("Headline worked out anew: what was shown then is not recorded.");
            text.say(WARNING, said, Tone::Key);
        }
    }

    /// How the latest request went, or why there is none.
    fn write_request(&self, text: &mut Text, call: &Call, has_fix: bool) {
        let failure = match self.focus {
            Focus::History(FixId::Attempt(number)) => {
                call.attempt(number).and_then(|it| it.failure())
            }
            _ => call.failure(),
        };
        if let Some(failure) = failure {
            // The advice is to ask the caller.
            let said = if call.hung_up.is_some() { failure.happened() } else { failure.sentence() };
            text.warn(
                &if has_fix { tr!("The latest request failed. {}", said) } else { said },
                Tone::Bad,
            );
            failure.evidence().iter().for_each(|said| text.say(TECHNICAL, said, Tone::Dim));
        }
        match self.calls.desk.site().plan(call, self.time.now) {
            Plan::Blocked(obstacle) => {
                text.warn(&translate_message(&obstacle.to_string()), Tone::Bad)
            }
            Plan::Asking { .. } if !has_fix && failure.is_none() => {
                let network = call.network.as_deref().unwrap_or_default();
                text.say(CONTEXT, &tr!("Asking {}…", network), Tone::Dim);
            }
            Plan::Off if call.attempts.is_empty() => {
                text.say(CONTEXT, t("p positions this call."), Tone::Dim)
            }
            _ => {}
        }
    }

    /// The area's shape, the other side's fix, and how it was measured.
    fn write_area(&self, text: &mut Text, call: &Call, shown: &ReceivedFix) {
        if shown.is_stated() {
            return;
        }
        let fix = &shown.fix;
        text.say(GUIDANCE, &words::shape(&fix.shape), Tone::Inherit);
        let rivals = call.disagreeing_with(shown).iter().len();
        for other in call.fixes_beside(shown).skip(rivals) {
            let said =
                tr!("Other fix, {}: {}", other.fix.source.side(), other.in_brief(self.time.now));
            text.say(GUIDANCE, &said, Tone::Inherit);
        }
        // A vehicle's heading has been given with the rest of what it tells.
        if let said @ [_, ..] = &words::motion(fix)[..]
            && fix.source != Source::Ecall
        {
            text.say(CONTEXT, &text::capitalised(&said.join(", ")), Tone::Inherit);
        }
        text.say(TECHNICAL, &tr!("Source: {}", shown.source_in_words()), Tone::Dim);
        for warning in fix.warnings.iter().filter(|it| it.in_plain_words() != it.to_string()) {
            text.say(TECHNICAL, &warning.to_string(), Tone::Dim);
        }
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
