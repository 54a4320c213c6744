//! `pejl config init` and `pejl config check`.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::Path;

use super::atlas::atlas;
use crate::app::Error;
use crate::app::check::{self, Verdict};
use crate::config::SAMPLE;
use crate::config::Settings;
use crate::{files, text};

pub fn init(path: &Path) -> Result<(), Error> {
    let file = files::create_private(path);
    let shown = path.display();
    file.and_then(|mut file| file.write_all(SAMPLE.as_bytes())).map_err(|why| {
        match why.kind() {
            ErrorKind::AlreadyExists => Error::misused(format!(
                "{shown} is already there; edit it, or name a new file with --config"
            )),
            _ => Error::misused(format!(
                "{shown} cannot be written: {why}; name another place with --config"
            )),
        }
    })?;
    Ok(writeln!(
        io::stdout(),
        "Wrote {shown}.\nAdd your networks there, and then run `pejl config check`.\n\
         For streets on the map, run `pejl map get`."
    )?)
}

pub fn check(settings: &Settings) -> Result<(), Error> {
    let mut findings = Vec::new();
    check::run(settings, &atlas(settings.map_files()), |subject, found| {
        found.into_iter().try_for_each(|(verdict, words)| {
            let label = match verdict {
                Verdict::Ok => "ok",
                Verdict::Note => "note",
                Verdict::Down | Verdict::Wrong => "FAULT",
            };
            let line = text::clean(&format!("{subject}: {words}"));
            findings.push((verdict, line.clone()));
            writeln!(io::stdout(), "{label:<6}{line}")
        })
    })?;

    let faults =
        findings.iter().filter(|(verdict, _)| matches!(verdict, Verdict::Down | Verdict::Wrong));
    let summary = faults.map(|(_, line)| line.as_str()).collect::<Vec<_>>().join("\n");
    // At a terminal the faults have just been read. A script gets them on standard error too.
    let summary = if io::stdout().is_terminal() && !summary.is_empty() {
        "mend each FAULT above".into()
    } else {
        summary
    };
    match findings.iter().any(|(verdict, _)| *verdict == Verdict::Wrong) {
        true => Err(Error::Misused(summary)),
        false if summary.is_empty() => Ok(()),
        false => Err(Error::Failed(summary)),
    }
}
