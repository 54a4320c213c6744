//! The journal's file and those beside it: its lock, and SQLite's log.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::Fault;
use crate::files;

/// Held for as long as a console runs. A lock file that cannot be made stops nothing.
pub fn lock(journal: &Path) -> Result<Option<File>, Fault> {
    let lock = files::append_private(&journal.with_added_extension("lock")).ok();
    match lock.as_ref().map(File::try_lock) {
        Some(Err(TryLockError::WouldBlock)) => Err(Fault::InUse),
        _ => Ok(lock),
    }
}

/// The log goes too, or SQLite would apply it to the next file of that name. Gives the new name,
/// if there was a file.
pub fn set_aside(journal: &Path, why: &str, now: Timestamp) -> io::Result<Option<PathBuf>> {
    let aside =
        files::with_suffix(journal, &format!(".{why}-{}", now.strftime("%Y%m%dT%H%M%S%.3fZ")));
    for ending in ["-wal", "-shm", ""] {
        let [from, to] = [journal, &aside].map(|path| files::with_suffix(path, ending));
        match fs::rename(from, to) {
            Err(why) if why.kind() != ErrorKind::NotFound => return Err(why),
            _ => {}
        }
    }
    Ok(aside.exists().then_some(aside))
}

/// What root restores must still be the service's. Anyone else may give nothing away, and need not.
pub fn give_to_owner_of(journal: &Path, file: &Path) {
    #[cfg(unix)]
    if let Some(owner) = journal.ancestors().take(2).find_map(|it| it.metadata().ok()) {
        use std::os::unix::fs::{MetadataExt, chown};
        for path in [file, &journal.with_added_extension("lock")] {
            chown(path, Some(owner.uid()), Some(owner.gid())).ok();
        }
    }
}
