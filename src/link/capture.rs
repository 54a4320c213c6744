//! Calls from a capture: a file, or a live pipe.

use std::io::Read;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use jiff::Timestamp;

use super::SignalledCalls;
#[cfg(unix)]
use super::named_pipe::NamedPipe;
use super::signalled_calls::FeedSource;
use crate::desk::{Actor, Condition, Origin};
use crate::files;
use crate::protocol::capture::{self, BadCapture, Dissector, Frame};
use crate::protocol::signalling::Sink;
use crate::sync::locked;
use crate::text::plural;

const NAME: &str = "capture";
/// In a pipe, a packet further from now than this is of a recording, as after `cat FILE |`.
const LIVE: Duration = Duration::from_secs(300);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pace {
    Pipe,
    FileAtOnce,
    FileAsRecorded,
}

struct Reader {
    signalled_calls: Arc<SignalledCalls>,
    dissector: Dissector,
    source: FeedSource,
    /// The latest frame's own time.
    captured: Option<Timestamp>,
}

impl Reader {
    fn with_sink(&mut self, now: Duration, work: impl FnOnce(&mut Dissector, Sink)) {
        let Self { signalled_calls, dissector, source, captured } = self;
        work(dissector, &mut |message| signalled_calls.receive(message, now, *captured, source));
    }
}

pub(super) fn wall_clock() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}

/// Reads a file, a named pipe or `-` on a thread of its own. Must be called within a Tokio runtime.
pub fn start(path: PathBuf, pace: Pace, signalled_calls: Arc<SignalledCalls>) {
    let source = FeedSource {
        feed: signalled_calls.feed(NAME, pace == Pace::Pipe),
        origin: Origin::Recording,
        by: Actor::Sender(NAME.into()),
        mirror: None,
    };
    let reader = Arc::new(Mutex::new(Reader {
        signalled_calls,
        dissector: Dissector::default(),
        source,
        captured: None,
    }));
    if pace == Pace::Pipe {
        let reader = Arc::downgrade(&reader);
        // Half a call must not wait for the next packet, which on a quiet trunk is minutes away.
        thread::spawn(move || {
            while let Some(reader) = reader.upgrade() {
                if let Ok(mut reader) = reader.try_lock()
                    && reader.source.origin != Origin::Recording
                {
                    let now = wall_clock();
                    reader.with_sink(now, |dissector, sink| dissector.wait_until(now, sink));
                }
                thread::sleep(Duration::from_secs(1));
            }
        });
    }
    #[cfg(unix)]
    if let Some(pipe) = NamedPipe::at(&path) {
        thread::spawn(move || read_each_writer(pipe, &reader));
        return;
    }
    thread::spawn(move || {
        let source = files::open_or_stdin(&path).map_err(BadCapture::from);
        let read = source.and_then(|source| read_to_end(source, pace, &reader));
        let reader = locked(&reader);
        // Live calls may well go on, and stay open until their time is up.
        if pace != Pace::Pipe {
            reader.signalled_calls.finish(&reader.source);
        }
        reader.source.feed.set(match read {
            Err(why) => of_no_use(&why),
            Ok(_) if pace == Pace::Pipe => {
                Condition::Fault("the pipe has ended, so no more calls come this way".into())
            }
            Ok(packets) => Condition::Finished(format!(
                "read to its end: {}",
                plural!(packets, "{} packet", "{} packets")
            )),
        });
    });
}

#[cfg(unix)]
fn read_each_writer(mut pipe: NamedPipe, reader: &Mutex<Reader>) {
    let feed = Arc::clone(&locked(reader).source.feed);
    loop {
        match pipe.next_writer() {
            Ok(mut writer) => {
                feed.set(Condition::Ok);
                match read_to_end(&mut writer, Pace::Pipe, reader) {
                    Ok(_) => feed.set(Condition::Fault(
                        "its writer has stopped; it is read again when one starts".into(),
                    )),
                    Err(why) => {
                        feed.set(of_no_use(&why));
                        std::io::copy(writer, &mut std::io::sink()).ok();
                    }
                }
            }
            Err(why) => {
                feed.set(of_no_use(&why.into()));
                thread::sleep(Duration::from_secs(1));
            }
        }
    }
}

fn of_no_use(why: &BadCapture) -> Condition {
    Condition::Fault(format!("the capture is of no use: {why}"))
}

/// Gives the number of packets.
fn read_to_end(source: impl Read, pace: Pace, reader: &Mutex<Reader>) -> Result<u64, BadCapture> {
    let (mut packets, mut first, mut now) = (0, None, Duration::ZERO);
    let read = capture::read(source, |frame| {
        match frame {
            Ok(frame) => {
                let (started, from) = *first.get_or_insert((Instant::now(), frame.time));
                if pace == Pace::FileAsRecorded {
                    thread::sleep(
                        frame.time.saturating_sub(from).saturating_sub(started.elapsed()),
                    );
                }
                packets += 1;
                now = take(&mut locked(reader), frame, pace);
            }
            Err(why) => locked(reader).source.feed.unreadable(why),
        }
        ControlFlow::Continue(())
    });
    let mut reader = locked(reader);
    reader.with_sink(now, |dissector, sink| dissector.finish(now, sink));
    reader.dissector = Dissector::default();
    read.map(|()| packets)
}

/// Gives the time that the frame counts as having come at.
fn take(reader: &mut Reader, frame: Frame, pace: Pace) -> Duration {
    let now = wall_clock();
    let is_live = pace == Pace::Pipe && frame.time.abs_diff(now) < LIVE;
    if is_live != (reader.source.origin != Origin::Recording) {
        reader.source.origin = if is_live { Origin::Feed } else { Origin::Recording };
    }
    reader.captured = Timestamp::UNIX_EPOCH.checked_add(frame.time).ok();
    let time = if is_live { now } else { frame.time };
    reader.with_sink(time, |dissector, sink| dissector.frame(&Frame { time, ..frame }, sink));
    time
}
