//! What is said about a call beside its position.

use super::rank::{CONTEXT, EXTRA, GUIDANCE, TECHNICAL, WARNING};
use super::{desk_name, figures};
use crate::call::Ending;
use crate::console::Tone;
use crate::console::state::{Calls, Time};
use crate::desk::Call;
use crate::map::Atlas;
use crate::position::words;
use crate::text::{plural, t, tr};

const NEARBY_NAMED: usize = 3;

pub struct Remarks<'a> {
    pub calls: &'a Calls,
    pub time: &'a Time,
    pub atlas: &'a Atlas,
}

impl Remarks<'_> {
    /// Each with its rank.
    pub fn about(&self, call: &Call) -> Vec<(u8, String, Tone)> {
        let mut remarks = Vec::new();
        let mut remark =
            |rank, tone, text: Option<String>| remarks.extend(text.map(|text| (rank, text, tone)));
        remark(WARNING, Tone::Bad, self.misdirected_crew(call));
        let circumstances = call.circumstances();
        remark(WARNING, Tone::Warn, circumstances.warning());
        remark(GUIDANCE, Tone::Key, self.incident(call));
        remark(
            GUIDANCE,
            Tone::Inherit,
            call.watching
                .awaits_return()
                .then(|| t("The network will tell when the phone is back.").into()),
        );
        let is_missed = call.was_missed() && call.line.is_some();
        remark(
            GUIDANCE,
            Tone::Warn,
            call.ending
                .as_ref()
                .and_then(Ending::in_words)
                .map(|words| if is_missed { tr!("Not answered. {}", words) } else { words }),
        );
        remark(
            GUIDANCE,
            Tone::Inherit,
            call.address().and_then(|it| it.in_words()).map(|address| tr!("Address: {}", address)),
        );
        // A report is not signalling, and lacks nothing by having no GT.
        let flaws = if call.is_unclaimed() { call.setup.faults() } else { call.setup.warnings() };
        flaws.into_iter().for_each(|flaw| remark(WARNING, Tone::Warn, Some(flaw)));
        for (age, note) in call.notes.iter().rev().enumerate() {
            let (time, by, text) = (self.time.format(note.at), &note.by, &note.text);
            let said = if *by == self.calls.name {
                tr!("Note {}: {}", time, text)
            } else {
                tr!("Note {} by {}: {}", time, desk_name(by), text)
            };
            remark(if age == 0 { GUIDANCE } else { EXTRA }, Tone::Inherit, Some(said));
        }
        for (age, (earlier, fix)) in self.calls.earlier_fixes(call).into_iter().enumerate() {
            let place = figures::place(self.atlas, fix).map(|it| it + ", ").unwrap_or_default();
            let said = tr!(
                "EARLIER call, {}: {}{}",
                self.time.format(earlier.arrived),
                place,
                fix.in_brief(self.time.now)
            );
            remark(if age == 0 { GUIDANCE } else { EXTRA }, Tone::Dim, Some(said));
        }
        remark(CONTEXT, Tone::Dim, circumstances.vehicle.map(|it| format!("VIN {}", it.vin)));
        let labels = call.labels.named().filter(|(_, value)| !call.caller().ends_with(value));
        for (name, value) in labels {
            remark(
                if name == "IMEI" { CONTEXT } else { TECHNICAL },
                Tone::Dim,
                Some(format!("{name} {value}")),
            );
        }
        let cell = call.setup.cell.as_ref().filter(|cell| cell.radio.is_some());
        remark(TECHNICAL, Tone::Dim, cell.map(|cell| tr!("Through {}", cell.in_words())));
        remark(
            CONTEXT,
            Tone::Warn,
            call.watching
                .failure
                .as_ref()
                .map(|why| tr!("Triggered reporting failed. {}", why.happened())),
        );
        remark(EXTRA, Tone::Dim, call.reason.as_ref().map(|reason| tr!("Reason: {}", reason)));
        remarks
    }

    /// A redial's fixes are its own, and ring no alert for the call before it.
    fn misdirected_crew(&self, call: &Call) -> Option<String> {
        let earlier =
            self.calls.earlier_calls(call).into_iter().find(|it| it.handed_over.is_some())?;
        let (handed, best) = call.betters_hand_over_of(earlier)?;
        Some(tr!(
            "A better fix than the earlier call's: {} of the point handed over then.",
            handed.way_to(best)
        ))
    }

    fn incident(&self, call: &Call) -> Option<String> {
        let (here, nearby) =
            (call.headline()?.point, self.calls.desk.nearby(call).collect::<Vec<_>>());
        let farthest = nearby
            .iter()
            .filter_map(|other| Some(other.headline()?.point.distance_to(here)))
            .reduce(f64::max)?;
        let mut names: Vec<String> =
            nearby.iter().take(NEARBY_NAMED).map(|other| other.caller_in_short()).collect();
        names.extend((nearby.len() > NEARBY_NAMED).then(|| "…".into()));
        Some(tr!(
            "≈ One incident? {} within {}: {}",
            plural!(nearby.len(), "{} other call", "{} other calls"),
            words::size(farthest.max(10.0)),
            names.join(" ")
        ))
    }
}
