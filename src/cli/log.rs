//! The technician's log. It says what the links did, and holds no password, number or position.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::Path;
use std::sync::mpsc::{self, SyncSender};
use std::thread;

use tracing::{info, warn};

use crate::desk::{Event, LinkNews, Record};

/// At this size the log is moved aside to `NAME.old`, in place of the one before.
const MAX_BYTES: u64 = 10 << 20;
/// Lines beyond this many are dropped while the disk is slow, so that nothing waits for it.
const MAX_WAITING: usize = 10_000;

struct Queue(SyncSender<Vec<u8>>);

impl Write for Queue {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        self.0.try_send(line.into()).ok();
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn start(path: &Path) -> Result<(), String> {
    let path = path.to_owned();
    let mut file = private_file(&path, OpenOptions::new().append(true).create(true))
        .map_err(|why| format!("the log {} cannot be written: {why}", path.display()))?;
    let (queue, lines) = mpsc::sync_channel::<Vec<u8>>(MAX_WAITING);
    thread::spawn(move || {
        for line in lines {
            let is_full =
                file.metadata().is_ok_and(|about| about.is_file() && about.len() >= MAX_BYTES);
            if is_full && fs::rename(&path, path.with_added_extension("old")).is_ok() {
                file = private_file(&path, OpenOptions::new().append(true).create(true))
                    .unwrap_or(file);
            }
            file.write_all(&line).ok();
        }
    });
    let subscriber =
        tracing_subscriber::fmt().with_target(false).with_writer(move || Queue(queue.clone()));
    subscriber.try_init().map_err(|why| why.to_string())?;
    info!("Pejl {} started", env!("CARGO_PKG_VERSION"));
    Ok(())
}

/// Opens a file that only its owner can read, making its folder where that is needed.
pub fn private_file(path: &Path, options: &mut OpenOptions) -> io::Result<File> {
    path.parent().map(fs::create_dir_all).transpose()?;
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(options, 0o600);
    options.open(path)
}

/// A server's own words may hold a number, so only ours are logged about a call.
pub fn record(record: &Record) {
    match &record.event {
        Event::Arrived { call, network, .. } => info!(%call, network, "call arrived"),
        Event::HungUp { call, .. } => info!(%call, "call ended"),
        Event::Asked { call, attempt, trigger, question } => {
            info!(%call, attempt, ?trigger, network = question.network, "asked")
        }
        Event::Answered { call, attempt, answer } => match &answer.outcome {
            Ok(_) => info!(%call, attempt, standby = answer.from_standby, "positioned"),
            Err(failure) => {
                warn!(%call, attempt, code = failure.code(), "failed: {}", failure.label())
            }
        },
        Event::Link { news: LinkNews::Probed { network, main, standby } } => {
            let faults = [
                ("main", main.as_ref()),
                ("standby", standby.as_ref().and_then(|it| it.as_ref().err())),
            ];
            for (server, failure) in faults.into_iter().take(1 + usize::from(standby.is_some())) {
                match failure {
                    Some(failure) => warn!(
                        network,
                        server,
                        "{} {}",
                        failure.happened(),
                        failure.evidence().unwrap_or_default()
                    ),
                    None => info!(network, server, "reachable"),
                }
            }
        }
        Event::Link { news: LinkNews::Feed { name, state } }
            if state.is_ok() && state.unread == 0 =>
        {
            info!(name, "works")
        }
        Event::Link { news: LinkNews::Feed { name, state } } => {
            warn!(name, condition = ?state.condition, unread = state.unread, last = state.last_unread)
        }
        Event::Amended { .. } | Event::Progressed { .. } | Event::Acted { .. } => {}
    }
}
