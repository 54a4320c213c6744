//! `pejl journal backup` and `pejl journal restore`.

use std::io::{self, Write};
use std::path::Path;

use jiff::Timestamp;

use super::reader::Reader;
use crate::app::Error;
use crate::cli::output;
use crate::config::Settings;
use crate::desk::Query;
use crate::journal::{Contents, Erasure, Fault, Restoration, Store};
use crate::text::plural;

pub fn back_up(target: &Path, settings: &Settings) -> Result<(), Error> {
    let (journal, shown) = (settings.journal().path, target.display());
    output::check_is_new(Some(target))?;
    // It may be a disk that is not mounted.
    if !std::path::absolute(target)?.parent().is_some_and(Path::is_dir) {
        return Err(Error::misused(format!("{shown}: there is no such folder; make it first")));
    }
    let reader = Reader::with(Query::default(), settings)?;
    reader.log(&reader.access("backup"), &[]);
    let contents = reader.store.back_up(target).map_err(|why| {
        Error::failed(format!("no backup of {} was made as {shown}: {why}", journal.display()))
    })?;
    Ok(writeln!(io::stdout(), "Wrote and checked {shown}: {}.", in_words(&contents))?)
}

pub fn restore(backup: &Path, settings: &Settings) -> Result<(), Error> {
    let (journal, out) = (settings.journal().path, &mut io::stdout());
    let refused = |path: &Path, why: Fault| {
        let words = match why {
            Fault::InUse => "a console or `pejl serve` is using it; stop that first".into(),
            Fault::Damaged if path == backup => "it is damaged, compressed or no journal".into(),
            Fault::Foreign => "it is no journal of Pejl's".into(),
            why => why.to_string(),
        };
        Error::failed(format!("{}: {words}; nothing was restored", path.display()))
    };
    let source = Store::open_backup(backup).map_err(|why| refused(backup, why))?;
    let erasure = Erasure { at: Timestamp::now(), who: settings.operator().to_string() };
    let Restoration { contents, replaced, unaccounted } =
        source.restore_to(&journal, &erasure).map_err(|why| refused(&journal, why))?;

    writeln!(out, "Restored {}: {}.", journal.display(), in_words(&contents))?;
    if let Some(replaced) = replaced {
        writeln!(out, "The journal that was there is now {}.", replaced.display())?;
    }
    if unaccounted > 0 {
        let calls = plural!(unaccounted, "{} call", "{} calls");
        writeln!(
            out,
            "Nothing here tells whether {calls} had been purged after the backup. If so, purge again."
        )?;
    }
    Ok(())
}

fn in_words(Contents { calls, events }: &Contents) -> String {
    format!(
        "{}, {}",
        plural!(*calls, "{} call", "{} calls"),
        plural!(*events, "{} event", "{} events")
    )
}
