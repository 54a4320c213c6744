//! The text that an operator passes on to whoever drives.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::better_fix::SAME_EMERGENCY;
use super::{Call, Origin, ReceivedFix};
use crate::call::Ending;
use crate::position::{Format, LatLon, Shape, Warning, words};
use crate::text::{t, time_in_full, tr};

/// A label and its text.
type Line = (String, String);

/// How a hand-over is written, and when.
#[derive(Clone, Copy)]
pub struct HandOverText<'a> {
    pub formats: &'a [Format],
    pub zone: &'a TimeZone,
    pub now: Timestamp,
    pub exercise: bool,
    /// Puts a place in words.
    pub whereabouts: &'a dyn Fn(&Shape) -> Vec<Line>,
    /// The same phone's earlier calls, the latest first.
    pub earlier: &'a [&'a Call],
}

impl HandOverText<'_> {
    /// Every warning about the fix goes with it (safety rule 2).
    pub fn write(&self, call: &Call, received: Option<&ReceivedFix>) -> String {
        let earlier = self.earlier_call(call, received);
        let position = match received {
            Some(stated) if stated.is_stated() => self.stated_place(call, stated),
            Some(received) => self.measured_place(call, received),
            None => {
                let none = if earlier.is_empty() {
                    t("none")
                } else {
                    t("none in this call; see the earlier fix")
                };
                let why = call.failure().map(|why| format!(". {}", why.happened()));
                vec![line(t("Position"), format!("{none}{}", why.unwrap_or_default()))]
            }
        };
        let lines = [self.caller(call), position, earlier, self.remarks(call, received)].concat();
        let lines = lines.into_iter().map(|(label, text)| format!("{:<13} {text}", label + ":"));
        let banner =
            self.exercise.then(|| format!("{}: {}", t("EXERCISE"), t("not a real emergency")));
        banner.into_iter().chain(lines).collect::<Vec<_>>().join("\n")
    }

    fn caller(&self, call: &Call) -> Vec<Line> {
        let (came, time) = match call.origin {
            Origin::Feed if call.is_recorded() => (t("Replayed"), call.arrived),
            Origin::Feed => (t("Called"), call.connected),
            Origin::Recording => (t("Replayed"), call.arrived),
            Origin::Hand { .. } => (t("Entered"), call.arrived),
            Origin::Report(_) => (t("Reported"), call.arrived),
        };
        let restricted = call.setup.restricted.then(|| format!(" ({})", t("restricted number")));
        let mut lines = vec![
            line(t("Caller"), format!("{}{}", call.caller(), restricted.unwrap_or_default())),
            line(came, self.clock(time)),
        ];
        let labels = call.labels.named().filter(|(_, value)| !call.caller().ends_with(value));
        lines.extend(labels.map(|(name, value)| line(name, value)));
        let circumstances = call.circumstances().in_words(|time| self.clock(time));
        lines.extend(circumstances.into_iter().map(|(label, words)| line(label, words)));
        let without_data = call.ecall().filter(|_| call.circumstances().vehicle.is_none());
        lines.extend(without_data.map(|ecall| line(t("Vehicle"), ecall.in_words())));
        lines
    }

    fn measured_place(&self, call: &Call, received: &ReceivedFix) -> Vec<Line> {
        let (fix, age) = (&received.fix, received.age_in_words(self.now));
        let measured = match received.measured() {
            Some(time) => format!("{}, {age}", self.clock(time)),
            None => tr!("{}; received {}", age, self.clock(received.received_at)),
        };
        let confidence = fix.confidence.map_or(t("not stated").into(), |percent| {
            tr!("{} % likely that the phone is inside the area", percent)
        });
        // It is read aloud, and the place in words is what a crew sets off by.
        let mut whereabouts = (self.whereabouts)(&fix.shape).into_iter();
        let mut lines = Vec::from_iter(whereabouts.next());
        lines.extend(self.coordinates(received));
        lines.extend([
            line(t("Uncertainty"), words::accuracy(received.reach_m)),
            line(t("Area"), words::shape(&fix.shape)),
            line(t("Confidence"), confidence),
            line(t("Measured"), measured),
        ]);
        lines.extend(call.motion_in_words(self.now).map(|motion| line(t("Motion"), motion)));
        lines.extend(whereabouts);
        lines.push(line(t("Source"), received.origin_in_words()));
        lines.extend(
            call.fixes_beside(received)
                .map(|other| line(&other.name_beside(received), self.in_a_line(other))),
        );
        lines
    }

    fn stated_place(&self, call: &Call, stated: &ReceivedFix) -> Vec<Line> {
        let said =
            tr!("STATED BY THE CALLER at {}; accuracy unknown", self.clock(stated.received_at));
        let mut lines = vec![line(t("Source"), said)];
        lines.extend(self.coordinates(stated));
        for part in stated.fix.shape.parts() {
            let Shape::Line { points } = part else { continue };
            let ends = [(t("Road from"), points.first()), (t("Road to"), points.last())];
            let written = |at: &LatLon| {
                Format::write_each(self.formats, *at).first().map(ToString::to_string)
            };
            lines.extend(
                ends.into_iter().filter_map(|(label, end)| Some(line(label, written(end?)?))),
            );
        }
        lines.extend((self.whereabouts)(&stated.fix.shape));
        let Some(best) = call.best() else {
            return [lines, vec![line(t("Best fix"), t("none"))]].concat();
        };
        lines.extend([
            line(t("Best fix"), format!("{}; {}", self.in_a_line(best), best.fix.origin())),
            line(
                t("Distance"),
                tr!("the best fix is {} of the caller's place", stated.way_to(best)),
            ),
        ]);
        lines.extend(call.motion_in_words(self.now).map(|motion| line(t("Motion"), motion)));
        lines
    }

    /// A caller who rings again is most likely where they were a moment ago. That fix goes along,
    /// under its own name, for as long as this call has none that is nearly as good.
    fn earlier_call(&self, call: &Call, own: Option<&ReceivedFix>) -> Vec<Line> {
        let helps = |theirs: &ReceivedFix| {
            self.now.duration_since(theirs.time) <= SAME_EMERGENCY
                && own.is_none_or(|own| {
                    !own.is_stated()
                        && theirs.is_much_smaller_than(own)
                        && !own.spread().is_elsewhere(theirs.spread())
                })
        };
        let mut fixes = self
            .earlier
            .iter()
            .filter(|it| it.id != call.id)
            .filter_map(|it| Some((*it, it.headline()?)));
        let Some((earlier, fix)) = fixes.next().filter(|(_, fix)| helps(fix)) else {
            return Vec::new();
        };
        let name = t("Earlier call");
        let mut lines = vec![line(
            name,
            tr!("this phone at {}; {}", self.clock(earlier.arrived), fix.fix.origin()),
        )];
        lines.push(line(t("Earlier fix"), self.in_a_line(fix)));
        if own.is_none() {
            lines.extend((self.whereabouts)(&fix.fix.shape));
        }
        let warnings = self.cautions_beside(earlier, fix, &[], name);
        lines.extend(warnings.into_iter().map(|warning| line(t("Warning"), warning)));
        lines
    }

    fn remarks(&self, call: &Call, received: Option<&ReceivedFix>) -> Vec<Line> {
        let mut warnings = received.map(|it| call.plain_warnings(it, self.now)).unwrap_or_default();
        if let Some(best) = call.best().filter(|_| received.is_some_and(ReceivedFix::is_stated)) {
            warnings.extend(self.cautions_beside(call, best, &warnings, t("Best fix")));
        }
        let failure = call.failure().filter(|_| received.is_some());
        warnings.extend(failure.map(|why| tr!("The latest request failed. {}", why.happened())));
        warnings.extend(call.setup.faults());
        warnings.extend(call.circumstances().warning());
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
        fix: &ReceivedFix,
        said: &[String],
        name: &str,
    ) -> Vec<String> {
        let is_news = |it: &String| {
            !said.contains(it) && (!self.exercise || *it != Warning::Simulated.to_string())
        };
        let warnings = call.plain_warnings(fix, self.now).into_iter().filter(is_news);
        warnings.map(|warning| format!("{name}: {warning}")).collect()
    }

    fn coordinates(&self, received: &ReceivedFix) -> Vec<Line> {
        let written = Format::write_each(self.formats, received.point);
        written.iter().map(|written| line(t("Position"), written)).collect()
    }

    fn in_a_line(&self, received: &ReceivedFix) -> String {
        let place = self.coordinates(received).into_iter().next().unwrap_or_default().1;
        format!("{place}, {}", received.in_brief(self.now))
    }

    fn clock(&self, time: Timestamp) -> String {
        time_in_full(time, self.zone)
    }
}

fn line(label: &str, text: impl ToString) -> Line {
    (label.into(), text.to_string())
}
