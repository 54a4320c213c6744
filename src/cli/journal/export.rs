//! `pejl journal export`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use super::filter::Filter;
use super::reader::Reader;
use crate::app::Error;
use crate::config::Settings;
use crate::files;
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
    let reader = Reader::open(&filter, settings)?;
    let by_name = || clap::ValueEnum::from_str(output.as_ref()?.extension()?.to_str()?, true).ok();
    let format = format.or_else(by_name).unwrap_or(Format::Geojson);
    let file = output.map(|path| {
        files::create_private(&path)
            .map_err(|why| Error::misused(format!("{}: {why}; name a new file", path.display())))
    });
    let to: Box<dyn Write> = match file.transpose()? {
        Some(file) => Box::new(file),
        None => Box::new(io::stdout()),
    };
    let mut export = Export::begin(format, BufWriter::new(to))?;
    let how = format!("export {format:?}").to_lowercase();
    reader.each(&how, usize::MAX, |call, records| Ok(export.add(&call, &records)?))?;
    Ok(export.finish()?)
}
