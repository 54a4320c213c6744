//! A named pipe, read from one writer after another.

use std::fs::File;
use std::io::{self, BufRead, BufReader};
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::Duration;

use tokio::net::unix::pipe::OpenOptions;
use tokio::runtime::Handle;

const POLL: Duration = Duration::from_millis(100);

pub struct NamedPipe {
    path: PathBuf,
    runtime: Handle,
    /// It is never closed before the next is open, or a writer in between would lose its packets.
    open: Option<BufReader<File>>,
}

impl NamedPipe {
    /// `None` for anything else. A shell's pipe leads to no path, and never gets another writer.
    /// Must be called within a Tokio runtime.
    pub fn at(path: &Path) -> Option<Self> {
        let is_named = path.canonicalize().ok()?.metadata().ok()?.file_type().is_fifo();
        is_named.then(|| Self { path: path.into(), runtime: Handle::current(), open: None })
    }

    /// Waits until something is written. The pipe may be removed and made anew meanwhile.
    pub fn next_writer(&mut self) -> io::Result<&mut BufReader<File>> {
        loop {
            let mut pipe = match self.open_at_once() {
                Err(why) if why.kind() == io::ErrorKind::NotFound => {
                    thread::sleep(POLL);
                    continue;
                }
                pipe => BufReader::new(pipe?),
            };
            self.open = None;
            let is_written = pipe.fill_buf().is_ok_and(|bytes| !bytes.is_empty());
            if is_written {
                return Ok(self.open.insert(pipe));
            }
            self.open = Some(pipe);
            thread::sleep(POLL);
        }
    }

    /// An ordinary open would wait for a writer, and for ever if the pipe is then removed.
    fn open_at_once(&self) -> io::Result<File> {
        let _within = self.runtime.enter();
        Ok(OpenOptions::new().open_receiver(&self.path)?.into_blocking_fd()?.into())
    }
}
