//! `pejl journal purge`: says what would go, and then erases it.

use std::collections::HashSet;
use std::io::{self, Write};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::print::in_a_line;
use crate::app::Error;
use crate::cli::prompt;
use crate::config::Settings;
use crate::desk::{Call, Query};
use crate::journal::{Fault, Store};
use crate::text::plural;

/// Of more calls than this, only the newest and the oldest are listed.
const LISTED: usize = 6;

pub fn run(query: &Query, is_sure: bool, settings: &Settings) -> Result<(), Error> {
    let (path, out) = (settings.journal().path, &mut io::stdout());
    let at = |why: Fault| Error::failed(format!("{}: {why}", path.display()));
    let mut store = Store::open(&path).map_err(at)?;
    let (calls, open) = store.erasable(query).map_err(at)?;
    let runtime = crate::app::runtime()?;
    let unreached =
        |why| Error::failed(format!("{why}; nothing is erased until the hall's stream can be too"));
    let stream = settings.hall()?.map(|hall| {
        runtime.block_on(async {
            let bus = hall.connect().await?;
            // Only a journal can tell who worked on a call.
            let query = if query.operator.is_some() || query.by_hand {
                &Query { until: Some(Timestamp::MIN), ..Query::default() }
            } else {
                query
            };
            anyhow::Ok((
                bus.erasable(query, &calls.iter().copied().collect::<HashSet<_>>()).await?,
                bus,
            ))
        })
    });
    let stream = stream.transpose().map_err(unreached)?;

    writeln!(
        out,
        "To erase from {}: {}, with every position and note.",
        path.display(),
        plural!(calls.len(), "{} call", "{} calls")
    )?;
    for (index, id) in calls.iter().enumerate() {
        if index < LISTED / 2 || index + LISTED / 2 >= calls.len() {
            Call::folded(&store.records(*id).map_err(at)?)
                .iter()
                .try_for_each(|call| writeln!(out, "  {}", in_a_line(call, &TimeZone::system())))?;
        } else if index == LISTED / 2 {
            writeln!(out, "  …")?;
        }
    }
    stream.iter().try_for_each(|(calls, _)| {
        writeln!(
            out,
            "To erase from the hall's stream: {}.",
            plural!(calls.len(), "{} call", "{} calls")
        )
    })?;
    if open > 0 {
        writeln!(out, "Kept until closed: {}.", plural!(open, "{} open call", "{} open calls"))?;
    }
    let is_idle = calls.is_empty() && stream.as_ref().is_none_or(|(calls, _)| calls.is_empty());
    if !is_idle && !is_sure {
        match prompt::ask("This cannot be undone. Type yes to erase:")? {
            Some(answer) if answer == "yes" => {}
            Some(_) => return Err(Error::failed("nothing was erased")),
            None => return Err(Error::misused("nothing was erased; add --yes to erase these")),
        }
    }
    stream
        .iter()
        .try_for_each(|(calls, bus)| runtime.block_on(bus.erase(calls)))
        .map_err(Error::failed)?;
    store.erase(&calls, &settings.operator().to_string(), Timestamp::now()).map_err(at)?;
    store.compact().map_err(|why| {
        Error::failed(format!(
            "the calls are gone, but traces may remain in the file: {why}; purge again"
        ))
    })?;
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
