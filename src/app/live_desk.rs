//! Wires a desk to its journal, its networks and its feeds, for the console and for `pejl serve`.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::net::SocketAddr;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::sync::oneshot;

use super::{RunningDesk, log};
use crate::app::Error;
use crate::config::{Listener, Settings};
use crate::console::Input;
use crate::desk::{Condition, Desk, JOURNAL, Record, Site};
use crate::engine::RecordSink;
use crate::hall::{self, Hall, HallLink, Identity};
use crate::journal::{Journal, News, Restored};
use crate::link::capture::{self, Pace};
use crate::link::{Client, Feed, SignalledCalls};

pub struct LiveDesk {
    pub desk: RunningDesk,
    pub journal: Arc<Journal>,
    pub signalled_calls: Arc<SignalledCalls>,
}

/// Names every mistake in the settings, before anything is written or drawn.
pub fn check(settings: &Settings, listens: bool) -> Result<(), Error> {
    settings.endpoints().try_for_each(|endpoint| endpoint.map(drop))?;
    if listens {
        settings.hep()?;
        settings.listener()?;
    }
    Ok(())
}

pub fn clients(settings: &Settings) -> Result<Vec<Client>, Error> {
    settings.endpoints().map(|endpoint| Client::new(endpoint?).map_err(Error::misused)).collect()
}

impl LiveDesk {
    /// Must be called within a Tokio runtime. `watcher` is told each change, also the records
    /// that the journal gives back late.
    pub fn new(
        settings: &Settings,
        site: Site,
        hall: Option<Hall>,
        watcher: impl Fn(Input) + Clone + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        let (clients, options) = (clients(settings)?, settings.journal());

        let in_use = |why| Error::misused(format!("the journal {}: {why}", options.path.display()));
        let (journal, Restored { records, callers, last_id, unsettled }) =
            Journal::take(options.clone()).map_err(in_use)?;
        let site = Arc::new(site);
        let mut desk = Desk::restored(Arc::clone(&site), &records);
        desk.remember(&callers);
        desk.skip_past(last_id);

        let (journal, is_alone) = (Arc::new(journal), hall.is_none());
        let tell = watcher.clone();
        let show = move |record: &Record| tell(Input::Record(record.clone()));
        let sinks: [Arc<dyn RecordSink>; 3] =
            [Arc::new(show), journal.clone(), Arc::new(log::record)];
        // In a hall, the member says what is shown and what is written.
        let desk = RunningDesk::new(desk, clients, sinks.into_iter().filter(|_| is_alone));
        let engine = &desk.engine;
        let hall = hall.map(|hall| {
            let identity = Identity::Server { site, has_standby: hall.has_standby };
            let journal = Some((Arc::clone(&journal), unsettled));
            HallLink::start(hall, identity, Arc::clone(engine), journal, |news| match news {
                hall::News::Record(record) => log::record(&record),
                hall::News::Refused(refusal) => tracing::warn!("the hall has refused: {refusal}"),
                hall::News::Desk(_) | hall::News::Erased(_) | hall::News::State(_) => {}
            })
        });
        let (health, restoring) = (Feed::start(engine, JOURNAL, None, None), Arc::clone(engine));
        journal.listen(move |news| match news {
            News::State(fault) => health.announce(fault.map_or(Condition::Ok, Condition::Fault)),
            News::Restored(Restored { records, .. }) if is_alone => {
                let mut desk = restoring.desk();
                records.iter().for_each(|record| {
                    desk.apply(record);
                    watcher(Input::Record(record.clone()));
                });
                drop(desk);
                restoring.resume();
            }
            News::Erased(calls) if let Some(hall) = &hall => hall.forget(calls),
            News::Erased(calls) => {
                restoring.desk().forget(&calls);
                watcher(Input::Erased(calls));
            }
            News::Restored(_) => {}
        });
        Ok(Self {
            signalled_calls: SignalledCalls::new(engine, settings.signalling()),
            desk,
            journal,
        })
    }

    /// Starts to listen, and to ask.
    pub fn open(&self, settings: &Settings, capture: Option<(PathBuf, Pace)>) -> Result<(), Error> {
        // Before any call can come, or its request would be written off with the old ones.
        if self.desk.engine.decides() {
            self.desk.engine.resume();
        }
        let busy = |key: &str, address: SocketAddr, why: io::Error| {
            Error::misused(format!(
                "cannot listen on {address}: {why}; stop what uses it, or change {key} in {}",
                settings.path().display()
            ))
        };
        if let Some(Listener { address, tokens, tls }) = settings.listener()? {
            let socket = tokio::runtime::Handle::current()
                .block_on(tokio::net::TcpListener::bind(address))
                .map_err(|why| busy("http", address, why))?;
            tracing::info!("listening for HTTP on {}", socket.local_addr()?);
            self.desk.listen(socket, tls, tokens);
        }
        if let Some((address, hep)) = settings.hep()?.map(|hep| (hep.address, hep)) {
            let bound = tokio::runtime::Handle::current()
                .block_on(hep.start(Arc::clone(&self.signalled_calls)))
                .map_err(|why| busy("hep", address, why))?;
            tracing::info!("listening for HEP on {bound}");
        }
        let is_piped = matches!(capture, Some((_, Pace::Pipe)));
        if let Some((path, pace)) = capture {
            // A file has a clock of its own, and its calls are not those of the live feeds.
            let signalled_calls = if pace == Pace::Pipe {
                Arc::clone(&self.signalled_calls)
            } else {
                SignalledCalls::new(&self.desk.engine, settings.signalling())
            };
            capture::start(move || crate::files::open_or_stdin(&path), pace, signalled_calls);
        }
        if settings.hep()?.is_some() || is_piped {
            tokio::spawn(Arc::clone(&self.signalled_calls).run());
        }
        self.desk.start(settings.probe_interval());
        Ok(())
    }

    pub fn close(&self, warn: fn(&str)) {
        if let Err(why) = self.journal.close() {
            warn(&format!("the journal {}: {why}", self.journal.path.display()));
        }
    }
}

/// Also checks that a file is a capture, while that can still be printed.
pub fn capture_pace(path: &Path, paced: bool) -> Result<Pace, Error> {
    let unreadable = |why: &dyn Display| Error::failed(format!("{}: {why}", path.display()));
    if path == Path::new("-") {
        let typed = Error::misused(
            "--capture - reads a pipe, as in: tcpdump -U --immediate-mode -w - | pejl --capture -",
        );
        return if io::stdin().is_terminal() { Err(typed) } else { Ok(Pace::Pipe) };
    }
    let about = path.metadata().map_err(|why| unreadable(&why))?;
    if !about.is_file() && !about.is_dir() {
        return Ok(Pace::Pipe);
    }
    let file = crate::files::open_or_stdin(path).map_err(|why| unreadable(&why))?;
    crate::protocol::capture::read(file, |_| ControlFlow::Break(()))
        .map_err(|why| unreadable(&why))?;
    Ok(if paced { Pace::FileAsRecorded } else { Pace::FileAtOnce })
}

impl RecordSink for Journal {
    fn append(&self, records: &[Record]) {
        self.append(records);
    }

    fn when_stored(&self, tell: oneshot::Sender<bool>) {
        self.when_stored(|is_stored| tell.send(is_stored).unwrap_or_default());
    }
}
