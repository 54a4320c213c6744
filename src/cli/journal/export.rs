//! `pejl journal export`.

use std::io::Write;
use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;

use super::filter::Filter;
use super::reader::Reader;
use crate::app::Error;
use crate::cli::atlas::atlas;
use crate::cli::output;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::Call;
use crate::journal::AccessQuery;
use crate::journal::export::{self, Export};
use crate::pages::dossier::{Case, Dossier};

/// Calls on one page.
const MAX_DOSSIERS: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A feature for each fix, with its area
    Geojson,
    /// A folder for each call
    Kml,
    /// A row for each fix, and one for a call that has none
    Csv,
    /// A line for each call, with every event
    #[value(alias = "json")]
    Jsonl,
    /// A dossier for an inquiry, with maps and raw messages, to read or print
    #[value(alias = "htm")]
    Html,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    filter: Filter,
    /// By default as the file's name ends, or else geojson
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// CSV for a Swedish Excel: semicolons, decimal commas and local times
    #[arg(long)]
    excel: bool,
    /// A new file that only you can read, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(Args { filter, format, excel, output }: Args, settings: &Settings) -> Result<(), Error> {
    let format = output::format(format, output.as_deref(), excel.then_some(Format::Csv))?;
    let format = format.unwrap_or(Format::Geojson);
    let (reader, how) =
        (Reader::open(&filter, settings)?, format!("export {format:?}").to_lowercase());
    output::check_is_new(output.as_deref())?;
    let format = match format {
        Format::Geojson => export::Format::Geojson,
        Format::Kml => export::Format::Kml,
        Format::Csv => export::Format::Csv(output::sheet(excel)),
        Format::Jsonl => export::Format::Jsonl,
        Format::Html => return dossier(&reader, &how, output.as_deref(), settings),
    };
    let mut export = Export::begin(format, output::create(output.as_deref())?)?;
    if reader.each(&how, usize::MAX, |call, records| Ok(export.add(&call, &records)?))? == 0 {
        warn("no call matches, so the export is empty");
    }
    Ok(export.finish()?)
}

fn dossier(
    reader: &Reader,
    how: &str,
    path: Option<&Path>,
    settings: &Settings,
) -> Result<(), Error> {
    let case = |(call, records): (Call, _)| {
        let query = AccessQuery { call: Some(call.id), ..AccessQuery::default() };
        let latest = reader.store.accesses(&query, usize::MAX).map_err(|why| reader.failed(why))?;
        Ok(Case { call, records, accesses: latest.into_iter().rev().map(|(_, it)| it).collect() })
    };
    let cases = reader.all(how, MAX_DOSSIERS)?.into_iter().rev().map(case);
    let (cases, mut out) = (cases.collect::<Result<Vec<_>, Error>>()?, output::create(path)?);
    let (atlas, formats) = (&atlas(settings.map_files()), &settings.console().formats);
    atlas.faults().iter().for_each(|fault| warn(fault));
    settings.language().make_current();
    out.write_all(Dossier { atlas, formats, zone: &TimeZone::system() }.page(&cases).as_bytes())?;
    Ok(out.flush()?)
}
