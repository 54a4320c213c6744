//! Who is calling: the A-number, the GT or the cell, the network, and when.

use ratatui::text::Line;

use crate::call::{Gt, Network};
use crate::console::state::{Calls, Time};
use crate::console::{Look, Tone};
use crate::desk::{Call, Origin, PickedBy};
use crate::text::{t, tr};

pub struct Caller<'a> {
    pub look: Look,
    pub calls: &'a Calls,
    pub time: &'a Time,
}

impl Caller<'_> {
    /// The numbers, and what is notable about the call. Then, apart, what is true of an ordinary one.
    pub fn lines(&self, call: &Call, width: usize) -> [Vec<Line<'static>>; 2] {
        let numbers = [self.number(call, width), self.gt(call, width)].concat();
        let wrapped =
            |(said, tone): (String, Tone)| self.look.wrap((" ", tone), &said, tone, width);
        match self.notable(call) {
            Some(notable) => [[numbers, wrapped(notable)].concat(), Vec::new()],
            None => [numbers, wrapped((self.dialled(call), Tone::Dim))],
        }
    }

    fn number(&self, call: &Call, width: usize) -> Vec<Line<'static>> {
        let (number, imei) = (&call.setup.a_number, &call.labels.imei);
        let value = match (number, imei) {
            (Some(_), _) => (call.caller(), Tone::Strong),
            (None, Some(_)) => (t("no number"), Tone::Warn),
            (None, None) => (call.caller(), Tone::Warn),
        };
        let aside = match (number, imei) {
            (None, Some(_)) => (call.caller(), Tone::Strong),
            _ if call.setup.restricted => (t("restricted"), Tone::Warn),
            _ => ("", Tone::Inherit),
        };
        self.labelled(t("A-number"), value, aside, width)
    }

    /// The GT or else the cell's code, and the network.
    fn gt(&self, call: &Call, width: usize) -> Vec<Line<'static>> {
        let (label, value) = match (&call.setup.gt, call.setup.plmn()) {
            (Some(gt), _) => ("GT", gt_in_parts(self.calls, gt)),
            (None, Some(plmn)) => (t("Cell"), plmn.to_string()),
            (None, None) => ("GT", t("none").into()),
        };
        let network = call.network.as_deref().and_then(|it| self.calls.desk.site().network(it));
        let tone = if network.is_some() { Tone::Inherit } else { Tone::Warn };
        self.labelled(label, (&value, Tone::Inherit), (&self.network(call, network), tone), width)
    }

    /// Its name, and unless the GT picked it, what did.
    fn network(&self, call: &Call, network: Option<&Network>) -> String {
        let (site, setup) = (self.calls.desk.site(), &call.setup);
        match network {
            Some(Network { name, cell_based, .. }) => match site.picked_by(call) {
                PickedBy::Cell => tr!("{}, by the cell", name),
                PickedBy::Turn => tr!("shared; trying {}", name),
                PickedBy::Answer => tr!("shared; found by {}", name),
                PickedBy::Operator if setup.gt.is_none() => tr!("{}, chosen", name),
                PickedBy::Default if setup.sighting.is_some() && setup.gt.is_none() => {
                    tr!("{}, by default", name)
                }
                _ if *cell_based => tr!("{}, cell only", name),
                _ => name.clone(),
            },
            None => t("network unknown").into(),
        }
    }

    /// What sets the call apart from an ordinary one.
    fn notable(&self, call: &Call) -> Option<(String, Tone)> {
        let (site, setup) = (self.calls.desk.site(), &call.setup);
        let roamer = setup.a_number.as_ref().filter(|number| number.is_foreign(site.home));
        let past = self.calls.earlier_calls(call);
        let last = call.earlier.last().copied().max(past.first().map(|call| call.arrived));
        let before = last.map(|last| match call.earlier.len().max(past.len()) {
            1 => tr!("Called before, at {}", self.time.format(last)),
            times => tr!("Called {} times before, last {}", times, self.time.format(last)),
        });
        let notable = [
            before,
            roamer.map(|number| {
                tr!("Roamer: SIM from {}", number.country().unwrap_or(t("unknown country")))
            }),
        ];
        let notable = notable.into_iter().flatten().collect::<Vec<_>>().join(". ");
        Some(match (&call.origin, &setup.called) {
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
            _ => return None,
        })
    }

    fn dialled(&self, call: &Call) -> String {
        let time = self.time.format(call.connected);
        match &call.setup.called {
            Some(called) => {
                tr!("Called {} at {}", self.calls.desk.site().called.in_words(called), time)
            }
            None => tr!("Called at {}", time),
        }
    }

    /// The aside goes under the value if there is no room beside it.
    fn labelled(
        &self,
        label: &str,
        value: (&str, Tone),
        aside: (&str, Tone),
        width: usize,
    ) -> Vec<Line<'static>> {
        let (look, lead) = (self.look, format!(" {label:<9}"));
        let line = look.line(&[(&lead, Tone::Dim), value]);
        let beside = look.span(&format!("  {}", aside.0), aside.1);
        if aside.0.is_empty() || line.width() + beside.width() <= width {
            return vec![line + beside];
        }
        let indent = " ".repeat(lead.chars().count());
        [vec![line], look.wrap((&indent, Tone::Dim), aside.0, aside.1, width)].concat()
    }
}

/// "467050 00111": a network's series, and the rest.
pub fn gt_in_parts(calls: &Calls, gt: &Gt) -> String {
    match calls.desk.site().networks.iter().filter_map(|network| network.split(gt)).max() {
        Some((series, rest)) if !rest.is_empty() => format!("{series} {rest}"),
        _ => gt.digits().into(),
    }
}
