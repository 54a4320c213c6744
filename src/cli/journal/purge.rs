//! `pejl journal purge`: says what would go, and then erases it.

use std::io::{self, Write};

use jiff::tz::TimeZone;

use super::print::in_a_line;
use crate::app::Error;
use crate::app::purge::Purge;
use crate::cli::prompt;
use crate::config::Settings;
use crate::desk::Query;
use crate::text::{plural, time_in_full};

/// Of more calls than this, only the newest and the oldest are listed.
const LISTED: usize = 6;

pub fn run(query: &Query, is_sure: bool, settings: &Settings) -> Result<(), Error> {
    let (purge, out) = (Purge::prepare(query, settings)?, &mut io::stdout());
    let Purge { path, in_journal: calls, open, .. } = &purge;
    let period = period(query, &TimeZone::system());

    writeln!(
        out,
        "To erase from {}: {}{period}, with every position and note.",
        path.display(),
        plural!(calls.len(), "{} call", "{} calls")
    )?;
    for (index, id) in calls.iter().enumerate() {
        if index < LISTED / 2 || index + LISTED / 2 >= calls.len() {
            purge
                .call(*id)?
                .iter()
                .try_for_each(|call| writeln!(out, "  {}", in_a_line(call, &TimeZone::system())))?;
        } else if index == LISTED / 2 {
            writeln!(out, "  …")?;
        }
    }
    if let Some(count) = purge.count_in_stream() {
        writeln!(
            out,
            "To erase from the hall's stream: {}.",
            plural!(count, "{} call", "{} calls")
        )?;
    }
    if *open > 0 {
        writeln!(out, "Kept until closed: {}.", plural!(*open, "{} open call", "{} open calls"))?;
    }
    let is_idle = calls.is_empty() && purge.count_in_stream().is_none_or(|count| count == 0);
    if !is_idle && !is_sure {
        let count = calls.len().max(purge.count_in_stream().unwrap_or(0));
        let count = plural!(count, "{} call", "{} calls");
        match prompt::ask(&format!("This cannot be undone. Type yes to erase {count}{period}:"))? {
            Some(answer) if answer == "yes" => {}
            Some(_) => return Err(Error::failed("nothing was erased")),
            None => return Err(Error::misused("nothing was erased; add --yes to erase these")),
        }
    }
    purge.erase(&settings.operator())?;
    Ok(writeln!(
        out,
        "{}",
        if is_idle {
            "Nothing to erase."
        } else {
            "Erased. Exports, backups and damaged files that were set aside are not touched."
        }
    )?)
}

/// What `90d` or `14:00` was taken to mean.
fn period(query: &Query, zone: &TimeZone) -> String {
    let in_full = |time| time_in_full(time, zone);
    match (query.since.map(in_full), query.until.map(in_full)) {
        (Some(since), Some(until)) => format!(" from {since} and before {until}"),
        (Some(since), None) => format!(" from {since} on"),
        (None, Some(until)) => format!(" from before {until}"),
        (None, None) => String::new(),
    }
}
