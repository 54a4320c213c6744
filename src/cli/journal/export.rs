//! `pejl journal export`.

use std::path::PathBuf;

use super::filter::Filter;
use super::reader::Reader;
use crate::app::Error;
use crate::cli::output;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::journal::export::{Export, Format};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    filter: Filter,
    /// By default as the file's name ends, or else geojson
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// A new file that only you can read, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(Args { filter, format, output }: Args, settings: &Settings) -> Result<(), Error> {
    let named = format.map_or_else(|| output::format_by_name(output.as_deref()), |it| Ok(Some(it)));
    let (format, reader) = (named?.unwrap_or(Format::Geojson), Reader::open(&filter, settings)?);
    let mut export = Export::begin(format, output::create(output.as_deref())?)?;
    let how = format!("export {format:?}").to_lowercase();
    if reader.each(&how, usize::MAX, |call, records| Ok(export.add(&call, &records)?))? == 0 {
        warn("no call matches, so the export is empty");
    }
    Ok(export.finish()?)
}
