//! Where a command writes: `-o FILE`, or standard output.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use clap::ValueEnum;
use jiff::tz::TimeZone;

use super::warn::warn;
use crate::app::Error;
use crate::files;
use crate::journal::Sheet;

/// A file with such a name would open as rubbish.
const NOT_WRITTEN: [&str; 18] = [
    "doc", "docx", "gpkg", "gpx", "jpeg", "jpg", "kmz", "ods", "odt", "pdf", "png", "ppt", "pptx",
    "rtf", "shp", "xls", "xlsx", "zip",
];

const WRITTEN_BY_SOME: [&str; 4] = ["geojson", "htm", "html", "kml"];

/// The format that is `given`, or else the one that the file is named for. `--excel` needs `csv`.
pub fn format<Format: ValueEnum + PartialEq>(
    given: Option<Format>,
    path: Option<&Path>,
    csv: Option<Format>,
) -> Result<Option<Format>, Error> {
    path.filter(|_| given.is_some()).into_iter().for_each(warn_if_misnamed);
    match (given.map_or_else(|| format_by_name(path), |it| Ok(Some(it)))?, csv) {
        (Some(format), Some(csv)) if format != csv => {
            Err(Error::misused("--excel is for CSV; name the file .csv"))
        }
        (format, csv) => Ok(format.or(csv)),
    }
}

fn format_by_name<Format: ValueEnum>(path: Option<&Path>) -> Result<Option<Format>, Error> {
    let suffix = path.map(suffix).unwrap_or_default();
    let format = Format::from_str(&suffix, true).ok();
    if format.is_some() || !NOT_WRITTEN.iter().chain(&WRITTEN_BY_SOME).any(|it| *it == suffix) {
        return Ok(format);
    }
    let remedy = match suffix.as_str() {
        "pdf" if Format::from_str("html", true).is_ok() => {
            "write .html, and print that to PDF from a browser".into()
        }
        "ods" | "xls" | "xlsx" => "write .csv, with --excel for a Swedish Excel".into(),
        _ => {
            let names = Format::value_variants().iter().filter_map(ValueEnum::to_possible_value);
            let suffixes = Vec::from_iter(names.map(|it| format!(".{}", it.get_name())));
            format!("use one of {}", suffixes.join(", "))
        }
    };
    Err(Error::misused(format!("this command does not write .{suffix}; {remedy}")))
}

/// For a format that has been asked for outright.
pub fn warn_if_misnamed(path: &Path) {
    if NOT_WRITTEN.contains(&suffix(path).as_str()) {
        warn(&format!("{} will not be the kind of file that its name says", path.display()));
    }
}

fn suffix(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Before a long job, so that it is not done in vain.
pub fn check_is_new(path: Option<&Path>) -> Result<(), Error> {
    match path.filter(|path| path.symlink_metadata().is_ok()) {
        Some(path) => {
            Err(Error::misused(format!("{} is already there; name a new file", path.display())))
        }
        None => Ok(()),
    }
}

/// A file is new, and for its owner only.
pub fn create(path: Option<&Path>) -> Result<BufWriter<Box<dyn Write>>, Error> {
    let Some(path) = path else { return Ok(BufWriter::new(Box::new(io::stdout()))) };
    let file = files::create_private(path)
        .map_err(|why| Error::misused(format!("{}: {why}; name a new file", path.display())))?;
    Ok(BufWriter::new(Box::new(file)))
}

pub fn sheet(is_for_excel: bool) -> Sheet {
    if is_for_excel { Sheet::Excel(TimeZone::system()) } else { Sheet::Plain }
}
