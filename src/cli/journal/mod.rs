//! `pejl journal`. All but `restore` works while a console runs.

mod backup;
mod filter;
mod print;
mod purge;

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use jiff::tz::TimeZone;

use crate::app::Error;
use crate::app::console::replay;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::{Call, Record};
use crate::journal::export::{Export, Format};
use crate::journal::{self, Fault, Store};
use crate::{files, text};
use filter::Filter;
use print::{in_a_line, in_full, local};

use crate::text::plural;

const MAX_REPLAYED: usize = 2_000;

#[derive(clap::Subcommand)]
pub enum JournalCommand {
    /// A line for each call, the latest first
    List {
        #[command(flatten)]
        filter: Filter,
        /// At most this many; 0 for all
        #[arg(long, default_value_t = 100)]
        limit: usize,
        /// One JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Everything that happened to a call, and who did it
    Show {
        #[command(flatten)]
        filter: Filter,
        /// With the raw MLP messages
        #[arg(long)]
        raw: bool,
        /// One JSON object a call
        #[arg(long)]
        json: bool,
    },
    /// Calls and their fixes, for another program
    Export {
        #[command(flatten)]
        filter: Filter,
        /// By default as the file's name ends, or else geojson
        #[arg(long, value_enum)]
        format: Option<Format>,
        /// A new file that only you can read, in place of standard output
        #[arg(long, short, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Play a call or a period in the console
    Replay {
        #[command(flatten)]
        filter: Filter,
    },
    /// Copy the whole journal into one file, and check the copy
    Backup {
        /// A new file that only you can read
        file: PathBuf,
    },
    /// Put a backup in the journal's place, while Pejl is stopped
    Restore { file: PathBuf },
    /// Erase closed calls for good, from the hall's stream too
    Purge {
        #[command(flatten)]
        filter: Filter,
        /// Every closed call
        #[arg(long)]
        all: bool,
        /// Do not ask first
        #[arg(long)]
        yes: bool,
    },
}

pub fn run(command: JournalCommand, settings: &Settings) -> Result<(), Error> {
    let path = settings.journal().path;
    let at = |why: Fault| Error::failed(format!("{}: {why}", path.display()));
    let each = |filter: &Filter, most, work: &mut dyn FnMut(&Call, &[Record]) -> io::Result<()>| {
        let (query, store, mut count) =
            (filter.query(settings)?, Store::open(&path).map_err(at)?, 0);
        for found in store.calls(&query, most) {
            let (call, records) = found.map_err(at)?;
            work(&call, &records)?;
            count += 1;
        }
        Ok::<_, Error>((count, store))
    };
    let (mut out, zone) = (BufWriter::new(io::stdout()), TimeZone::system());
    let none =
        || Error::failed("no call in the journal matches; `pejl journal list` shows what there is");
    match command {
        JournalCommand::List { filter, limit, json } => {
            let (count, store) = each(
                &filter,
                if limit == 0 { usize::MAX } else { limit },
                &mut |call, records| {
                    if !json {
                        return writeln!(out, "{}", in_a_line(call, &zone));
                    }
                    let mut record = journal::full_record(call, records);
                    record.as_object_mut().map(|record| record.shift_remove("events"));
                    writeln!(out, "{record}")
                },
            )?;
            out.flush()?;
            if count == limit && limit > 0 {
                warn(&format!("these are the latest {limit}; --limit 0 lists all"));
            }
            if let Some((purge, calls)) = store.last_purge().map_err(at)?.filter(|_| !json) {
                writeln!(
                    out,
                    "{}",
                    text::clean(&format!(
                        "Last purge: {} erased by {} at {}.",
                        plural!(calls, "{} call", "{} calls"),
                        purge.who,
                        local(purge.at, &zone)
                    ))
                )?;
            }
        }
        JournalCommand::Show { filter, raw, json } => {
            let most = if filter.is_empty() { 1 } else { usize::MAX };
            let shown = each(&filter, most, &mut |call, records| {
                if json {
                    writeln!(out, "{}", journal::full_record(call, records))
                } else {
                    in_full(call, records, raw, &zone, &mut out)
                }
            })?;
            (shown.0 > 0).then_some(()).ok_or_else(none)?;
        }
        JournalCommand::Export { filter, format, output } => {
            // Nothing is written unless there is something to read.
            each(&filter, 0, &mut |_, _| Ok(()))?;
            let by_name =
                || clap::ValueEnum::from_str(output.as_ref()?.extension()?.to_str()?, true).ok();
            let format = format.or_else(by_name).unwrap_or(Format::Geojson);
            let file = output.map(|path| {
                files::create_private(&path).map_err(|why| {
                    Error::misused(format!("{}: {why}; name a new file", path.display()))
                })
            });
            let to: Box<dyn Write> = match file.transpose()? {
                Some(file) => Box::new(BufWriter::new(file)),
                None => Box::new(&mut out),
            };
            let mut export = Export::begin(format, to)?;
            each(&filter, usize::MAX, &mut |call, records| export.add(call, records))?;
            export.finish()?;
        }
        JournalCommand::Replay { filter } => {
            let mut all = Vec::new();
            let most = if filter.is_empty() { 1 } else { MAX_REPLAYED + 1 };
            match each(&filter, most, &mut |_, records| {
                all.extend_from_slice(records);
                Ok(())
            })?
            .0
            {
                0 => return Err(none()),
                1..=MAX_REPLAYED => replay(all, settings)?,
                _ => {
                    return Err(Error::misused(format!(
                        "more than {MAX_REPLAYED} calls match; narrow it with --since and --until"
                    )));
                }
            }
        }
        JournalCommand::Backup { file } => backup::back_up(&file, settings)?,
        JournalCommand::Restore { file } => backup::restore(&file, settings)?,
        JournalCommand::Purge { filter, all: false, .. } if filter.is_empty() => {
            return Err(Error::misused("say what to erase: an ID, --number, --until, or --all"));
        }
        JournalCommand::Purge { filter, yes, .. } => {
            purge::run(&filter.query(settings)?, yes, settings)?
        }
    }
    Ok(out.flush()?)
}
