//! `pejl journal list`, `show` and `replay`.

use std::io::{self, BufWriter, Write};

use jiff::tz::TimeZone;

use super::filter::Filter;
use super::print::{in_a_line, in_full, local};
use super::reader::{Reader, no_match};
use crate::app::{Error, console};
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::journal;
use crate::text::{self, plural};

const MAX_REPLAYED: usize = 2_000;

pub fn list(filter: &Filter, limit: usize, json: bool, settings: &Settings) -> Result<(), Error> {
    let (reader, zone) = (Reader::open(filter, settings)?, TimeZone::system());
    let (mut out, most) =
        (BufWriter::new(io::stdout()), if limit == 0 { usize::MAX } else { limit });
    let count = reader.each("list", most, |call, records| {
        if !json {
            return Ok(writeln!(out, "{}", in_a_line(&call, &zone))?);
        }
        let mut record = journal::full_record(&call, &records);
        record.as_object_mut().map(|record| record.shift_remove("events"));
        Ok(writeln!(out, "{record}")?)
    })?;
    out.flush()?;
    if count == most {
        warn(&format!("these are the latest {limit}; --limit 0 lists all"));
    } else if count == 0 && !json {
        warn("no call matches");
    }
    let last_purge = reader.store.last_purge().map_err(|why| reader.failed(why))?;
    if let Some((purge, calls)) = last_purge.filter(|_| !json) {
        let (calls, at) = (plural!(calls, "{} call", "{} calls"), local(purge.at, &zone));
        writeln!(out, "Last purge: {calls} erased by {} at {at}.", text::clean(&purge.who))?;
    }
    Ok(out.flush()?)
}

/// Without a filter, the latest call.
pub fn show(filter: &Filter, raw: bool, json: bool, settings: &Settings) -> Result<(), Error> {
    let (mut out, zone) = (BufWriter::new(io::stdout()), TimeZone::system());
    let most = if filter.is_empty() { 1 } else { usize::MAX };
    let count = Reader::open(filter, settings)?.each("show", most, |call, records| match json {
        true => Ok(writeln!(out, "{}", journal::full_record(&call, &records))?),
        false => Ok(in_full(&call, &records, raw, &zone, &mut out)?),
    })?;
    out.flush()?;
    (count > 0).then_some(()).ok_or_else(no_match)
}

/// Without a filter, the latest call.
pub fn replay(filter: &Filter, settings: &Settings) -> Result<(), Error> {
    let mut reader = Reader::open(filter, settings)?;
    if filter.is_empty() {
        let latest = reader.store.calls(&reader.query, 1).next().transpose();
        reader.query.id = latest.map_err(|why| reader.failed(why))?.map(|(call, _)| call.id);
    }
    let calls = reader.all("replay", MAX_REPLAYED)?;
    console::replay(calls.into_iter().flat_map(|(_, records)| records).collect(), settings)
}
