//! Who is calling: the number, the GT or the cell, the network, and when.

use ratatui::text::Line;

use crate::call::{ANumber, Network};
use crate::console::state::{Calls, Time};
use crate::console::{Look, Tone};
use crate::desk::{Call, Origin, PickedBy};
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
        let imei = imei_beside_number(call).map(|imei| format!("IMEI {imei}")).unwrap_or_default();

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
            (_, called) if call.is_recorded() => (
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
                (&imei, Tone::Dim),
            ]),
            self.network(call, width),
            look.column(&format!(" {}", third.0), width, third.1).into(),
        ]
    }

    /// The GT or else the cell's code, the network, and unless the GT picked that, what did.
    fn network(&self, call: &Call, width: usize) -> Line<'static> {
        let (look, site, setup) = (self.look, self.calls.desk.site(), &call.setup);
        let plmn = setup.plmn().map(ToString::to_string);
        let (label, (series, rest)) = match (&setup.gt, &plmn) {
            (Some(gt), _) => {
                let split = site.networks.iter().filter_map(|network| network.split(gt)).max();
                ("GT", split.unwrap_or(("", gt.digits())))
            }
            (None, Some(plmn)) => (t("Cell"), (plmn.as_str(), "")),
            (None, None) => ("GT", ("", t("none"))),
        };
        let network = call.network.as_deref().and_then(|name| site.network(name));
        let name = match network {
            Some(Network { name, cell_based, .. }) => match site.picked_by(call) {
                PickedBy::Cell => tr!("{}, by MCC and MNC", name),
                PickedBy::Turn => tr!("shared; trying {}", name),
                PickedBy::Answer => tr!("shared; found by {}", name),
                PickedBy::Operator if setup.gt.is_none() => tr!("{}, chosen", name),
                PickedBy::Default if setup.sighting.is_some() && setup.gt.is_none() => {
                    tr!("{}, by default", name)
                }
                _ if *cell_based => tr!("{}, by cell", name),
                _ => name.clone(),
            },
            None => t("network unknown").into(),
        };
        let gap = if series.is_empty() || rest.is_empty() { "" } else { " " };
        let mut line = look.line(&[
            (&format!(" {label} "), Tone::Dim),
            (series, Tone::Strong),
            (gap, Tone::Inherit),
            (rest, Tone::Inherit),
            ("  ", Tone::Inherit),
        ]);
        let tone = if network.is_some() { Tone::Inherit } else { Tone::Warn };
        line.push_span(look.column(&name, width.saturating_sub(line.width()), tone));
        line
    }
}

/// Unless the room is taken, or the IMEI stands in the number's place.
pub fn imei_beside_number(call: &Call) -> Option<&str> {
    let is_short = |number: &ANumber| number.digits().len() <= 12;
    let has_room = call.setup.a_number.as_ref().is_some_and(is_short) && !call.setup.restricted;
    call.labels.imei.as_deref().filter(|_| has_room)
}
