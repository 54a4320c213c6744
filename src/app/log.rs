//! The technician's log. It says what the links did, and holds no password, number or position.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use tracing::level_filters::LevelFilter;
use tracing::{info, warn};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use crate::desk::{Event, LinkNews, Record, WatchStep, offset_in_words};
use crate::files;
use crate::hall::STANDBY;

/// At this size the log is moved aside to `NAME.old`, in place of the one before.
const MAX_BYTES: u64 = 10 << 20;
/// Lines beyond this many are dropped while the disk is slow, so that nothing waits for it.
const MAX_WAITING: usize = 10_000;
const LAST_WAIT: Duration = Duration::from_secs(2);
/// No line is empty.
const END: Vec<u8> = Vec::new();
const VERSION: &str = env!("CARGO_PKG_VERSION");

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

/// Says when it is dropped that Pejl has stopped, and waits for that to be written.
pub struct Log {
    queue: SyncSender<Vec<u8>>,
    written: Receiver<()>,
}

impl Log {
    /// Without a path, it goes to standard error.
    pub fn start(path: Option<PathBuf>) -> Result<Self, String> {
        let ((queue, lines), (ended, written)) =
            (mpsc::sync_channel::<Vec<u8>>(MAX_WAITING), mpsc::channel());
        let open = |path: PathBuf| match files::append_private(&path) {
            Ok(file) => Ok((path, file)),
            Err(why) => Err(format!("the log {} cannot be written: {why}", path.display())),
        };
        let file = path.map(open).transpose()?;
        thread::spawn(move || {
            let lines = lines.into_iter().take_while(|line| *line != END);
            match file {
                Some((path, file)) => write_rotating(&path, file, lines),
                None => lines.for_each(|line| drop(io::stderr().write_all(&line))),
            }
            ended.send(())
        });
        let for_lines = queue.clone();
        let format = tracing_subscriber::fmt::layer()
            .with_target(false)
            .with_writer(move || Queue(for_lines.clone()));
        // The NATS client tells of every try to connect, five a second. The hall gives the cause once.
        let wanted = Targets::new()
            .with_default(LevelFilter::INFO)
            .with_target("async_nats::connector", LevelFilter::OFF);
        let subscriber = tracing_subscriber::registry().with(format).with(wanted);
        subscriber.try_init().map_err(|why| why.to_string())?;
        info!(pid = std::process::id(), "Pejl {VERSION} started");
        Ok(Self { queue, written })
    }
}

impl Drop for Log {
    fn drop(&mut self) {
        info!("Pejl {VERSION} stopped");
        self.queue.try_send(END).ok();
        self.written.recv_timeout(LAST_WAIT).ok();
    }
}

fn write_rotating(path: &Path, mut file: File, lines: impl Iterator<Item = Vec<u8>>) {
    for line in lines {
        let is_full =
            file.metadata().is_ok_and(|about| about.is_file() && about.len() >= MAX_BYTES);
        if is_full && fs::rename(path, path.with_added_extension("old")).is_ok() {
            file = files::append_private(path).unwrap_or(file);
        }
        file.write_all(&line).ok();
    }
}

/// A server's own words may hold a number, so only ours are logged about a call.
pub fn record(record: &Record) {
    match &record.event {
        Event::Arrived { call, network, .. } => info!(%call, network, "call arrived"),
        Event::BetterFix { call, .. } => info!(%call, "a better fix came after the hand-over"),
        Event::HungUp { call, .. } => info!(%call, "call ended"),
        Event::Asked { call, attempt, trigger, question } => {
            info!(%call, attempt, ?trigger, network = question.network, "asked")
        }
        Event::Answered { call, attempt, answer } => match &answer.outcome {
            Ok(_) => info!(%call, attempt, standby = answer.from_standby, "positioned"),
            Err(failure) => {
                let http = answer.exchanges.last().and_then(|it| it.status.strip_prefix("HTTP "));
                warn!(%call, attempt, code = failure.code(), http, "failed: {}", failure.label())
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
        // Whoever gives notice logs it.
        Event::Link { news: LinkNews::Feed { name, state } }
            if state.notice.is_some() && name != STANDBY => {}
        Event::Link { news: LinkNews::Feed { name, state } }
            if state.is_ok() && state.unread == 0 =>
        {
            info!(name, "works")
        }
        Event::Link { news: LinkNews::Feed { name, state } } => {
            warn!(name, condition = ?state.condition, unread = state.unread, last = state.last_unread)
        }
        Event::Link { news: LinkNews::Clock { network, ahead } } => match ahead {
            Some(ahead) => warn!(
                network,
                "its clock is {}; its fixes are ordered by arrival",
                offset_in_words(*ahead)
            ),
            None => info!(network, "its clock is right again"),
        },
        Event::ClockSetBack { call, back } => {
            warn!(%call, seconds = back.as_secs(), "our clock went back")
        }
        Event::Pushed { call, occasion, answer } => {
            info!(%call, ?occasion, has_fix = answer.outcome.is_ok(), "report came")
        }
        Event::Watched {
            call,
            step:
                WatchStep::Started { outcome: Err(failure), .. }
                | WatchStep::Stopped { failure: Some(failure), .. },
        } => {
            warn!(%call, code = failure.code(), "a triggered request failed: {}", failure.label())
        }
        _ => {}
    }
}
