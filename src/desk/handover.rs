//! The text that an operator passes on to whoever drives.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{Call, Sighting};
use crate::call::Ending;
use crate::position::{Format, Warning, words};
use crate::text::{self, t, tr};

/// A label and its text.
type Line = (String, String);

/// How a hand-over is written, and when.
#[derive(Debug, Clone, Copy)]
pub struct Briefing<'a> {
    pub formats: &'a [Format],
    pub zone: &'a TimeZone,
    pub now: Timestamp,
    pub exercise: bool,
    /// The place in words.
    pub whereabouts: &'a [Line],
}

impl Briefing<'_> {
    /// Every warning about the fix goes with it (safety rule 2).
    pub fn write(&self, call: &Call, sighting: Option<&Sighting>) -> String {
        let position = match sighting {
            Some(stated) if stated.is_stated() => self.stated_place(call, stated),
            Some(sighting) => self.measured_place(call, sighting),
            None => {
                let why = call.failure().map(|why| tr!("none. {}", why.happened()));
                vec![line(t("Position"), why.unwrap_or(t("none").into()))]
            }
        };
        let lines = [self.caller(call), position, self.remarks(call, sighting)].concat();
        let lines = lines.into_iter().map(|(label, text)| format!("{:<13} {text}", label + ":"));
        let banner =
            self.exercise.then(|| format!("{}: {}", t("EXERCISE"), t("not a real emergency")));
        banner.into_iter().chain(lines).collect::<Vec<_>>().join("\n")
    }

    fn caller(&self, call: &Call) -> Vec<Line> {
        let restricted = call.setup.restricted.then(|| format!(" ({})", t("restricted number")));
        let mut lines = vec![
            line(t("Caller"), format!("{}{}", call.caller(), restricted.unwrap_or_default())),
            line(t("Called"), self.clock(call.arrived)),
        ];
        let labels = call.labels.named().filter(|(_, value)| !call.caller().ends_with(value));
        lines.extend(labels.map(|(name, value)| line(name, value)));
        lines
    }

    fn measured_place(&self, call: &Call, sighting: &Sighting) -> Vec<Line> {
        let (fix, age) = (&sighting.fix, sighting.age_in_words(self.now));
        let measured = match sighting.measured() {
            Some(time) => format!("{}, {age}", self.clock(time)),
            None => tr!("{}; received {}", age, self.clock(sighting.received)),
        };
        let mut lines = self.coordinates(sighting);
        lines.extend([
            line(t("Uncertainty"), words::accuracy(sighting.reach_m)),
            line(t("Area"), words::shape(&fix.shape)),
            line(t("Confidence"), words::confidence(fix.confidence)),
            line(t("Measured"), measured),
        ]);
        lines.extend(call.motion_in_words(self.now).map(|motion| line(t("Motion"), motion)));
        lines.extend_from_slice(self.whereabouts);
        lines.push(line(t("Source"), sighting.source_in_words()));
        lines.extend(
            call.counterpart(sighting).map(|other| {
                line(&text::capitalised(other.fix.source.side()), self.in_a_line(other))
            }),
        );
        lines
    }

    fn stated_place(&self, call: &Call, stated: &Sighting) -> Vec<Line> {
        let said = tr!("STATED BY THE CALLER at {}; accuracy unknown", self.clock(stated.received));
        let mut lines = vec![line(t("Source"), said)];
        lines.extend(self.coordinates(stated));
        lines.extend_from_slice(self.whereabouts);
        let Some(best) = call.best() else {
            return [lines, vec![line(t("Best fix"), t("none"))]].concat();
        };
        lines.extend([
            line(t("Best fix"), format!("{}; {}", self.in_a_line(best), words::source(&best.fix))),
            line(
                t("Distance"),
                tr!("the best fix is {} of the caller's place", stated.way_to(best)),
            ),
        ]);
        lines.extend(call.motion_in_words(self.now).map(|motion| line(t("Motion"), motion)));
        lines
    }

    fn remarks(&self, call: &Call, sighting: Option<&Sighting>) -> Vec<Line> {
        let mut warnings = sighting.map(|it| call.cautions(it, self.now)).unwrap_or_default();
        if let Some(best) = call.best().filter(|_| sighting.is_some_and(Sighting::is_stated)) {
            warnings.extend(self.cautions_beside(call, best, &warnings, t("Best fix")));
        }
        warnings.extend(call.setup.flaws.iter().map(ToString::to_string));
        let address = call.address().and_then(|address| address.in_words());
        let mut lines = Vec::from_iter(address.map(|address| line(t("Address"), address)));
        lines.extend(call.hung_up.map(|time| line(t("Hung up"), self.clock(time))));
        lines.extend(
            call.ending.iter().filter_map(Ending::in_words).map(|it| line(t("Ending"), it)),
        );
        lines.extend(warnings.into_iter().map(|warning| line(t("Warning"), warning)));
        lines.extend(call.notes.iter().map(|note| line(t("Note"), &note.text)));
        lines
    }

    /// The warnings of a fix that is given beside the leading one, but for those that are `said`.
    fn cautions_beside(
        &self,
        call: &Call,
        fix: &Sighting,
        said: &[String],
        name: &str,
    ) -> Vec<String> {
        let is_news = |it: &String| {
            !said.contains(it) && (!self.exercise || *it != Warning::Simulated.to_string())
        };
        let cautions = call.cautions(fix, self.now).into_iter().filter(is_news);
        cautions.map(|caution| format!("{name}: {caution}")).collect()
    }

    fn coordinates(&self, sighting: &Sighting) -> Vec<Line> {
        let written = Format::write_each(self.formats, sighting.point);
        written.iter().map(|written| line(t("Position"), written)).collect()
    }

    fn in_a_line(&self, sighting: &Sighting) -> String {
        let place = self.coordinates(sighting).into_iter().next().unwrap_or_default().1;
        format!("{place}, {}", sighting.in_brief(self.now))
    }

    fn clock(&self, time: Timestamp) -> String {
        time.to_zoned_datetime(self.zone.clone()).strftime("%F %T %Z").to_string()
    }
}

fn line(label: &str, text: impl ToString) -> Line {
    (label.into(), text.to_string())
}
