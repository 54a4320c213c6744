//! What is said about a call beside its position.

use super::position::{CONTEXT, EXTRA, GUIDANCE, WARNING};
use crate::call::Ending;
use crate::console::Console;
use crate::console::look::Tone;
use crate::desk::Call;
use crate::position::words;
use crate::text;

const NEARBY_NAMED: usize = 3;

impl Console {
    /// Each with its rank.
    pub(super) fn remarks(&self, call: &Call) -> Vec<(u8, String, Tone)> {
        let mut remarks = Vec::new();
        let mut remark =
            |rank, tone, text: Option<String>| remarks.extend(text.map(|text| (rank, text, tone)));
        remark(GUIDANCE, Tone::Key, self.incident(call));
        remark(
            GUIDANCE,
            Tone::Inherit,
            call.watching
                .awaits_return()
                .then(|| "The network will tell when the phone is back.".into()),
        );
        let missed = if call.was_missed() && call.line.is_some() { "Not answered. " } else { "" };
        remark(
            GUIDANCE,
            Tone::Warn,
            call.ending.as_ref().and_then(Ending::in_words).map(|words| format!("{missed}{words}")),
        );
        remark(
            GUIDANCE,
            Tone::Inherit,
            call.address()
                .and_then(|it| it.in_words())
                .map(|address| format!("Address: {address}")),
        );
        // A report is not signalling, and lacks nothing by having no GT.
        let flaws = if call.is_unclaimed() {
            call.setup.flaws.iter().map(ToString::to_string).collect()
        } else {
            call.setup.warnings()
        };
        flaws.into_iter().for_each(|flaw| remark(WARNING, Tone::Warn, Some(flaw)));
        for (age, note) in call.notes.iter().rev().enumerate() {
            let by = if note.by == self.options.name {
                String::new()
            } else {
                format!(" by {}", note.by)
            };
            remark(
                if age == 0 { GUIDANCE } else { EXTRA },
                Tone::Inherit,
                Some(format!("Note {}{by}: {}", self.clock(note.at), note.text)),
            );
        }
        for (age, (earlier, fix)) in self.earlier_fixes(call).into_iter().enumerate() {
            let place = self
                .atlas
                .whereabouts(&fix.fix.shape)
                .first()
                .map(|(_, said)| format!("{said}, "))
                .unwrap_or_default();
            let said = format!(
                "EARLIER call, {}: {place}{}",
                self.clock(earlier.arrived),
                fix.in_brief(self.now)
            );
            remark(if age == 0 { GUIDANCE } else { EXTRA }, Tone::Dim, Some(said));
        }
        let labels = call.labels.named().filter(|(_, value)| !call.caller().ends_with(value));
        let labels: Vec<String> = labels.map(|(name, value)| format!("{name} {value}")).collect();
        remark(CONTEXT, Tone::Dim, (!labels.is_empty()).then(|| labels.join(", ")));
        remark(
            CONTEXT,
            Tone::Warn,
            call.watching
                .failure
                .as_ref()
                .map(|why| format!("Triggered reporting failed. {}", why.happened())),
        );
        remark(EXTRA, Tone::Dim, call.reason.as_ref().map(|reason| format!("Reason: {reason}")));
        remarks
    }

    fn incident(&self, call: &Call) -> Option<String> {
        let (here, nearby) = (call.headline()?.point, self.desk.nearby(call).collect::<Vec<_>>());
        let farthest = nearby
            .iter()
            .filter_map(|other| Some(other.headline()?.point.distance_to(here)))
            .reduce(f64::max)?;
        let mut names: Vec<String> =
            nearby.iter().take(NEARBY_NAMED).map(|other| other.caller_in_short()).collect();
        names.extend((nearby.len() > NEARBY_NAMED).then(|| "…".into()));
        Some(format!(
            "≈ One incident? {} within {}: {}",
            text::count(nearby.len(), "other call"),
            words::size(farthest.max(10.0)),
            names.join(" ")
        ))
    }
}
