//! The file that says how far a download has come. It is also the lock on the output.
//!
//! It has one line of JSON, and then a record of fixed length for each request.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::error::Error;

const MAX_LINE_BYTES: u64 = 64 << 10;
const RECORD_BYTES: u64 = 8;

/// Which download it is.
#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Begun {
    /// Without its secrets, so that a URL with a fresh token carries on where the last one broke.
    pub url: String,
    /// The area and the zoom that were asked for.
    pub asked: String,
    pub fingerprint: u64,
}

/// How many of a request's pieces are in the partial file, and the CRC-32 of their bytes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Record {
    pub pieces: u32,
    pub checksum: u32,
}

pub struct ResumeFile {
    path: PathBuf,
    file: File,
    begun: Option<Begun>,
    records_at: u64,
}

impl ResumeFile {
    /// The system lets go of the lock however the process ends.
    pub fn lock(path: PathBuf) -> Result<Self, Error> {
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create(true).truncate(false).open(&path)?;
        match file.try_lock() {
            Ok(()) if is_still_at(&file, &path) => {}
            Ok(()) | Err(TryLockError::WouldBlock) => return Err(Error::Busy),
            Err(TryLockError::Error(why)) => return Err(why.into()),
        }
        let mut line = Vec::new();
        BufReader::new(&file).take(MAX_LINE_BYTES).read_until(b'\n', &mut line)?;
        let begun = serde_json::from_slice(&line).ok();
        Ok(Self { path, file, begun, records_at: line.len() as u64 })
    }

    pub fn begun(&self) -> Option<&Begun> {
        self.begun.as_ref()
    }

    /// Forgets any earlier download.
    pub fn begin(&mut self, begun: Begun) -> io::Result<()> {
        let line = serde_json::to_string(&begun)? + "\n";
        self.file.set_len(0)?;
        self.file.rewind()?;
        self.file.write_all(line.as_bytes())?;
        (self.begun, self.records_at) = (Some(begun), line.len() as u64);
        Ok(())
    }

    /// One that was never written says that nothing is done.
    pub fn records(&mut self, count: usize) -> io::Result<Vec<Record>> {
        let mut bytes = Vec::new();
        self.file.seek(SeekFrom::Start(self.records_at))?;
        (&self.file).take(count as u64 * RECORD_BYTES).read_to_end(&mut bytes)?;
        let stored = bytes.as_chunks().0.iter().map(|record| u64::from_le_bytes(*record));
        let stored = stored.map(|it| Record { pieces: it as u32, checksum: (it >> 32) as u32 });
        Ok(stored.chain(std::iter::repeat(Record::default())).take(count).collect())
    }

    pub fn write(&mut self, request: usize, record: Record) -> io::Result<()> {
        let both = u64::from(record.checksum) << 32 | u64::from(record.pieces);
        self.file.seek(SeekFrom::Start(self.records_at + request as u64 * RECORD_BYTES))?;
        self.file.write_all(&both.to_le_bytes())
    }

    /// Removes it before the lock goes, so that it is never another run's that is removed.
    pub fn remove(self) {
        fs::remove_file(&self.path).ok();
    }
}

/// A run that was just ending may have removed the file between our opening and our locking it.
#[cfg(unix)]
fn is_still_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let [held, named] = [file.metadata(), fs::metadata(path)].map(|it| it.ok().map(|it| it.ino()));
    held == named
}

#[cfg(not(unix))]
fn is_still_at(_: &File, path: &Path) -> bool {
    path.exists()
}
