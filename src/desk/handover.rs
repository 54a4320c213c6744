//! The text that an operator passes on to whoever drives.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Call, Sighting};
use crate::call::Ending;
use crate::position::{Format, words};
use crate::text::{self, t, tr};

/// How a hand-over is written, and when.
#[derive(Debug, Clone, Copy)]
pub struct Briefing<'a> {
    pub formats: &'a [Format],
    pub zone: &'a TimeZone,
    pub now: Timestamp,
    pub exercise: bool,
    /// The place in words, as labelled lines.
    pub whereabouts: &'a [(String, String)],
}

impl Briefing<'_> {
    /// Every warning about the fix goes with it (safety rule 2).
    pub fn write(&self, call: &Call, sighting: Option<&Sighting>) -> String {
        let mut lines = Vec::new();
        let mut line =
            |label: &str, text: String| lines.push(format!("{:<13} {text}", format!("{label}:")));
        let clock = |time: Timestamp| {
            time.to_zoned_datetime(self.zone.clone()).strftime("%F %T %Z").to_string()
        };

        let restricted = if call.setup.restricted {
            format!(" ({})", t("restricted number"))
        } else {
            String::new()
        };
        line(t("Caller"), format!("{}{restricted}", call.caller()));
        line(t("Called"), clock(call.arrived));
        call.labels
            .named()
            .filter(|(_, value)| !call.caller().ends_with(value))
            .for_each(|(name, value)| line(name, value.into()));
        match sighting {
            Some(sighting @ Sighting { fix, .. }) => {
                for written in Format::write_each(self.formats, sighting.point) {
                    line(t("Position"), written.to_string());
                }
                line(t("Uncertainty"), words::accuracy(sighting.reach_m));
                line(t("Area"), words::shape(&fix.shape));
                line(t("Confidence"), words::confidence(fix.confidence));
                let age = sighting.age_in_words(self.now);
                match sighting.measured() {
                    Some(time) => line(t("Measured"), format!("{}, {age}", clock(time))),
                    None => {
                        line(t("Measured"), tr!("{}; received {}", age, clock(sighting.received)))
                    }
                }
                if let Some(motion) = call.motion_in_words(self.now) {
                    line(t("Motion"), motion);
                }
                self.whereabouts.iter().for_each(|(label, words)| line(label, words.clone()));
                line(t("Source"), sighting.source_in_words());
                if let Some(other) = call.counterpart(sighting) {
                    let place = Format::write_each(self.formats, other.point)
                        .first()
                        .map(ToString::to_string)
                        .unwrap_or_default();
                    line(
                        &text::capitalised(other.fix.source.side()),
                        format!("{place}, {}", other.in_brief(self.now)),
                    );
                }
            }
            None => line(
                t("Position"),
                call.failure().map_or(t("none").into(), |why| tr!("none. {}", why.happened())),
            ),
        }
        if let Some(address) = call.address().and_then(|address| address.in_words()) {
            line(t("Address"), address);
        }
        call.hung_up.into_iter().for_each(|time| line(t("Hung up"), clock(time)));
        call.ending.iter().filter_map(Ending::in_words).for_each(|words| line(t("Ending"), words));
        let cautions =
            sighting.map(|sighting| call.cautions(sighting, self.now)).unwrap_or_default();
        let flaws = call.setup.flaws.iter().map(ToString::to_string);
        cautions.into_iter().chain(flaws).for_each(|warning| line(t("Warning"), warning));
        call.notes.iter().for_each(|note| line(t("Note"), note.text.clone()));
        if self.exercise {
            lines.insert(0, format!("{}: {}", t("EXERCISE"), t("not a real emergency")));
        }
        lines.join("\n")
    }
}
