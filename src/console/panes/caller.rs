//! Who is calling: the number, the GT and its network, and when.

use ratatui::text::Line;

use crate::console::state::{Calls, Time};
use crate::console::{Look, Tone};
use crate::desk::{Call, Origin};
use crate::text::{t, tr};

/// The caller has this many rows, so that the coordinates are always in the same place.
pub const CALLER_ROWS: usize = 3;

pub struct Caller<'a> {
    pub look: Look,
    pub calls: &'a Calls,
    pub time: &'a Time,
}

impl Caller<'_> {
    pub fn lines(&self, call: &Call, width: usize) -> [Line<'static>; CALLER_ROWS] {
        let (look, site, setup) = (self.look, self.calls.desk.site(), &call.setup);
        let number_tone = if setup.a_number.is_some() { Tone::Strong } else { Tone::Warn };
        let restricted = if setup.restricted { t("restricted") } else { "" };

        let network = call.network.as_deref().and_then(|name| site.network(name));
        let split = setup.gt.as_ref().map(|gt| {
            site.networks
                .iter()
                .filter_map(|network| network.split(gt))
                .max()
                .unwrap_or(("", gt.digits()))
        });
        let (series, rest) = split.unwrap_or(("", t("none")));
        let name = match network {
            Some(network) if network.cell_based => {
                (tr!("{}, by cell", network.name), Tone::Inherit)
            }
            Some(network) => (network.name.clone(), Tone::Inherit),
            None => (t("network unknown").into(), Tone::Warn),
        };
        let gap = if series.is_empty() { "" } else { " " };
        let mut gt = look.line(&[
            (" GT ", Tone::Dim),
            (series, Tone::Strong),
            (gap, Tone::Inherit),
            (rest, Tone::Inherit),
            ("  ", Tone::Inherit),
        ]);
        gt.push_span(look.column(&name.0, width.saturating_sub(gt.width()), name.1));

        let roamer = setup.a_number.as_ref().filter(|number| number.is_foreign(site.home));
        let past = self.calls.earlier_calls(call);
        let last = call.earlier.last().copied().max(past.first().map(|call| call.arrived));
        let before = last.map(|last| match call.earlier.len().max(past.len()) {
            1 => tr!("Called before, at {}", self.time.format(last)),
            times => tr!("Called {} times before, last {}", times, self.time.format(last)),
        });
        let notable = [
            before,
            roamer
                .map(|number| tr!("Roamer: {}", number.country().unwrap_or(t("unknown country")))),
        ];
        let notable = notable.into_iter().flatten().collect::<Vec<_>>().join(". ");
        let third = match (&call.origin, &setup.called) {
            _ if !notable.is_empty() => (notable, Tone::Warn),
            (Origin::Recording, called) => (
                tr!(
                    "Recorded call to {}",
                    called.as_ref().map_or("?".into(), |it| site.called.in_words(it))
                ),
                Tone::Dim,
            ),
            (Origin::Report(_), _) => {
                (tr!("Reported at {}; no call yet", self.time.format(call.connected)), Tone::Warn)
            }
            (Origin::Hand { .. }, _) => {
                (tr!("Entered by hand at {}", self.time.format(call.connected)), Tone::Dim)
            }
            (_, Some(called)) => (
                tr!(
                    "Called {} at {}",
                    site.called.in_words(called),
                    self.time.format(call.connected)
                ),
                Tone::Dim,
            ),
            (_, None) => (tr!("Called at {}", self.time.format(call.connected)), Tone::Dim),
        };
        [
            look.line(&[
                (" ", Tone::Inherit),
                (call.caller(), number_tone),
                ("  ", Tone::Inherit),
                (restricted, Tone::Warn),
            ]),
            gt,
            look.column(&format!(" {}", third.0), width, third.1).into(),
        ]
    }
}
