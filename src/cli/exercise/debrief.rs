//! `pejl exercise debrief`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;

use crate::app::Error;
use crate::cli::atlas::atlas;
use crate::cli::output;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::exercise::debrief::{self, Run};
use crate::exercise::start;

pub fn run(
    file: &Path,
    html: Option<PathBuf>,
    json: bool,
    settings: &Settings,
) -> Result<(), Error> {
    let (run, out) = (
        Run::load(file).map_err(|why| Error::failed(format!("{}: {why:#}", file.display())))?,
        &mut io::stdout(),
    );
    settings.language().make_current();
    match html {
        Some(path) => {
            output::warn_if_misnamed(&path);
            let atlas = atlas(settings.map_files());
            atlas.faults().iter().for_each(|fault| warn(fault));
            let page = debrief::page(&run, &atlas, &TimeZone::system());
            std::fs::write(&path, page)
                .map_err(|why| Error::failed(format!("{}: {why}", path.display())))?;
            writeln!(out, "Wrote {}.", path.display())?;
        }
        None if json => {
            debrief::as_json(&run).iter().try_for_each(|record| writeln!(out, "{record}"))?
        }
        None if out.is_terminal() => start::debrief(&run, settings)?,
        None => writeln!(out, "{}", debrief::as_text(&run))?,
    }
    Ok(())
}
