//! One page for an inquiry into a call: all that the journal knows of it.

mod facts;
mod fixes;
mod hand_overs;
mod maps;
mod on_screen;
mod timeline;
mod times;

use jiff::tz::TimeZone;

use super::SvgMap;
use super::html::{self, around, element};
use crate::desk::{Call, Record};
use crate::journal::Access;
use crate::map::Atlas;
use crate::position::Format;
use crate::text::{t, tr};
use on_screen::OnScreen;
use times::Times;

pub struct Dossier<'a> {
    pub atlas: &'a Atlas,
    pub formats: &'a [Format],
    pub zone: &'a TimeZone,
}

/// A call, with its records and its part of the access log.
pub struct Case {
    pub call: Call,
    pub records: Vec<Record>,
    pub accesses: Vec<Access>,
}

impl Dossier<'_> {
    /// Each call begins a new sheet of paper.
    pub fn page(&self, cases: &[Case]) -> String {
        let ids = Vec::from_iter(cases.iter().map(|case| case.call.id.to_string()));
        let version = tr!("Written from the journal by Pejl {}.", env!("CARGO_PKG_VERSION"));
        let footer = around("footer", [element("p", &version), SvgMap::credit()]);
        let body: String = cases.iter().map(|case| self.article(case)).chain([footer]).collect();
        html::page("dossier", &tr!("Call {}", ids.join(", ")), &body)
    }

    fn article(&self, Case { call, records, accesses }: &Case) -> String {
        let (times, screen) = (Times::of(call, self.zone), OnScreen::of(records));
        let about = tr!("{}. Its id is {}.", times.in_full(call.arrived), call.id);
        let seen = accesses.iter().map(|access| {
            html::row([times.in_full(access.at), access.by().to_string(), access.how.clone()])
        });
        let parts = [
            (t("Map"), maps::write(call, &screen, self.atlas)),
            (t("What was handed over"), hand_overs::write(&screen, &times)),
            (t("Every fix"), fixes::write(call, &screen, self.formats, &times)),
            (t("Timeline"), timeline::events(records, &times)),
            (
                t("Who has shown or exported it"),
                html::table("table", [t("Time"), t("Who"), t("How")], seen),
            ),
            (t("Raw messages"), timeline::raw_messages(call, records, &times)),
        ];
        let parts = parts.into_iter().filter(|(_, markup)| !markup.is_empty());
        let top = [
            html::header(call.is_simulated(), &tr!("Call {}", call.caller()), &about),
            facts::write(call, &screen, self.atlas, &times),
        ];
        around(
            "article",
            top.into_iter().chain(parts.map(|(title, markup)| element("h2", title) + &markup)),
        )
    }
}

#[cfg(test)]
mod tests;
