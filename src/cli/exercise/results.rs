//! `pejl exercise results`.

use std::io::{self, Write};
use std::path::PathBuf;

use jiff::tz::TimeZone;

use crate::app::Error;
use crate::cli::output;
use crate::cli::warn::warn;
use crate::exercise::debrief::{Run, Verdict};
use crate::exercise::results::{COLUMNS, Progress, Results};
use crate::exercise::saved;
use crate::exercise::scenario::course;
use crate::text;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Txt,
    #[value(alias = "jsonl")]
    Json,
    Csv,
}

#[derive(clap::Args)]
pub struct Args {
    /// Saved exercises, or folders of them; by default those that were run here
    saved: Vec<PathBuf>,
    /// Only this trainee's
    #[arg(long)]
    name: Option<String>,
    /// One JSON object for each trainee and run
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// A row for each trainee and run
    #[arg(long)]
    csv: bool,
    /// CSV for a Swedish Excel: semicolons and local times
    #[arg(long)]
    excel: bool,
    /// A new file in place of standard output: .txt, .json or .csv
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args) -> Result<(), Error> {
    let flagged = args.json.then_some(Format::Json).or(args.csv.then_some(Format::Csv));
    let format =
        output::format(flagged, args.output.as_deref(), args.excel.then_some(Format::Csv))?;
    let mut results = gather(&args.saved)?;
    results
        .0
        .retain(|name, _| args.name.as_ref().is_none_or(|wanted| wanted.to_lowercase() == *name));
    let (trainees, mut out) = (results.0.values(), output::create(args.output.as_deref())?);
    let format = format.unwrap_or(Format::Txt);
    if results.0.is_empty() {
        let whose = args.name.map(|name| format!(" for {name}")).unwrap_or_default();
        let none =
            format!("There are no results{whose} yet. `pejl exercise run` begins the course.");
        if format == Format::Txt { writeln!(out, "{none}")? } else { warn(&none) }
    }
    match format {
        Format::Txt => write!(out, "{}", Vec::from_iter(trainees.map(in_full)).join("\n"))?,
        Format::Json => {
            trainees.flat_map(Progress::records).try_for_each(|it| writeln!(out, "{it}"))?
        }
        Format::Csv => {
            let sheet = output::sheet(args.excel);
            sheet.write_headings(&mut out, COLUMNS)?;
            for record in trainees.flat_map(Progress::records) {
                sheet.write_row(&mut out, COLUMNS.map(|column| &record[column]))?;
            }
        }
    }
    Ok(out.flush()?)
}

/// After an exercise: where it is saved, each trainee's mark, and what comes next.
pub fn say_saved(path: Option<PathBuf>) -> Result<(), Error> {
    let (Some(path), out) = (path, &mut io::stdout()) else { return Ok(()) };
    let (run, results) = (Run::load(&path).map_err(Error::failed)?, gather(&[])?);
    for (name, verdict) in run.verdicts() {
        writeln!(out, "{}", text::clean(&format!("{name}: {}", verdict.in_words())))?;
        let progress =
            results.0.get(&name.to_lowercase()).filter(|_| course().any(|it| it == run.name));
        progress.map(|progress| writeln!(out, "  {}", standing(progress))).transpose()?;
    }
    Ok(writeln!(
        out,
        "Saved as {}.\n`pejl exercise debrief` shows it again, and `--html FILE` makes a page of it.",
        path.display()
    )?)
}

/// A file in a folder that is no saved exercise costs only itself.
fn gather(paths: &[PathBuf]) -> Result<Results, Error> {
    let mut results = Results::default();
    let mut add = |path: &PathBuf| {
        let run =
            Run::load(path).map_err(|why| Error::failed(format!("{}: {why:#}", path.display())));
        run.map(|run| results.add(&run))
    };
    let (mut folders, files): (Vec<_>, Vec<_>) =
        paths.iter().cloned().partition(|path| path.is_dir());
    folders.extend(paths.is_empty().then(saved::folder));
    files.iter().try_for_each(&mut add)?;
    for path in folders.iter().flat_map(|folder| saved::files_in(folder)) {
        add(&path).unwrap_or_else(|why| warn(&format!("left out {why}")));
    }
    Ok(results)
}

fn standing(progress: &Progress) -> String {
    let (passed, steps) =
        (course().filter(|step| progress.has_passed(step)).count(), course().count());
    match progress.next() {
        Some(next) => format!("{passed} of {steps} steps passed. Next: pejl exercise run {next}"),
        None => format!("All {steps} steps of the course are passed."),
    }
}

fn in_full(progress: &Progress) -> String {
    let zone = TimeZone::system();
    let runs = progress.runs.iter().map(
        |((began, scenario), Verdict { mark, pass_mark, outcome, .. })| {
            let when = zone.to_datetime(*began).strftime("%F %R");
            format!(
                "  {when}  {scenario:<18} {mark:>3} (needs {pass_mark:>2})  {}",
                outcome.words()
            )
        },
    );
    let repeated = progress.repeated_mistakes().into_iter();
    let repeated = repeated.map(|(mistake, runs)| format!("  In {runs} runs: {}", mistake.words()));
    let lines = [format!("{}: {}", progress.name, standing(progress))]
        .into_iter()
        .chain(runs)
        .chain(repeated);
    lines.map(|line| text::clean(&line) + "\n").collect()
}
