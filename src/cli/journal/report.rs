//! `pejl journal report`.

use std::io::Write;
use std::path::PathBuf;

use jiff::tz::TimeZone;

use super::filter::Filter;
use crate::app::Error;
use crate::cli::output;
use crate::cli::progress::progress;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::journal::report::gather;
use crate::pages::report::{self, Layout};

/// Fewer calls than this are read in a moment.
const WORTH_PROGRESS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// Tables with small charts
    #[value(name = "txt", alias = "text")]
    Text,
    /// One object a line, for each network
    #[value(alias = "jsonl")]
    Json,
    /// A row for each network and source
    Csv,
    /// A page to send on or print
    #[value(alias = "htm")]
    Html,
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    filter: Filter,
    /// By default as the file's name ends, or else txt
    #[arg(long, value_enum, group = "form")]
    format: Option<Format>,
    /// One JSON object for each network
    #[arg(long, group = "form")]
    json: bool,
    /// With JSON, one more object for all networks together
    #[arg(long)]
    total: bool,
    /// A row for each network and source
    #[arg(long, group = "form")]
    csv: bool,
    /// CSV for a Swedish Excel: semicolons, decimal commas and local times
    #[arg(long)]
    excel: bool,
    /// A new file, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, settings: &Settings) -> Result<(), Error> {
    let (format, query) = (args.format()?, args.filter.query(settings)?);
    let (path, show) = (settings.journal().path, progress("reading the journal".into()));
    output::check_is_new(args.output.as_deref())?;
    let tell = |done, of| {
        if of >= WORTH_PROGRESS {
            show(100 * done / of);
        }
    };
    let report = gather(&path, &query, tell)
        .map_err(|why| Error::failed(format!("{}: {why}", path.display())))?;
    if report.total.calls == 0 && format != Format::Text {
        warn(&format!("no real call matches; simulated calls left out: {}", report.simulated));
    }

    settings.language().make_current();
    let (layout, mut out) =
        (Layout::of(&report, &query, &TimeZone::system()), output::create(args.output.as_deref())?);
    match format {
        Format::Text => write!(out, "{}", report::text(&layout, settings.look()))?,
        Format::Html => write!(out, "{}", report::page(&layout))?,
        Format::Csv => report.write_csv(&output::sheet(args.excel), &mut out)?,
        Format::Json => {
            let total = args.total.then(|| report.total_record());
            report.records().chain(total).try_for_each(|record| writeln!(out, "{record}"))?
        }
    }
    Ok(out.flush()?)
}

impl Args {
    fn format(&self) -> Result<Format, Error> {
        let flagged = self.json.then_some(Format::Json).or(self.csv.then_some(Format::Csv));
        let csv = self.excel.then_some(Format::Csv);
        Ok(output::format(self.format.or(flagged), self.output.as_deref(), csv)?
            .unwrap_or(Format::Text))
    }
}
