//! Wires a desk to its journal, its networks and its feeds, for the console and for `pejl serve`.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tokio::sync::oneshot;

use super::certificate_warning::Show;
use super::links::{Links, Role};
use super::listening::Listening;
use super::reload::Reloader;
use super::{RunningDesk, gauges, log};
use crate::app::Error;
use crate::config::Settings;
use crate::console::{Input, Reloaded};
use crate::desk::{CERTIFICATE, Condition, Desk, JOURNAL, Record, SETTINGS, Site};
use crate::engine::RecordSink;
use crate::hall::{self, HallLink, Identity};
use crate::journal::{Journal, News, Restored};
use crate::link::capture::{self, Pace};
use crate::link::{Feeds, SignalledCalls};

/// Is told each change, in order.
pub type Watcher = Arc<dyn Fn(Input) + Send + Sync>;

pub struct LiveDesk {
    pub desk: RunningDesk,
    pub journal: Arc<Journal>,
    signalled_calls: Arc<SignalledCalls>,
    hall: Option<HallLink>,
    listening: Listening,
    reloader: Reloader,
    watcher: Watcher,
}

impl LiveDesk {
    /// Takes up the journal's open calls, and starts to listen and to ask. Must be called within a
    /// Tokio runtime.
    pub fn start(
        settings: &Settings,
        role: Role,
        Links { site, networks, listeners, hall }: Links,
        watcher: Watcher,
    ) -> Result<Self, Error> {
        let options = settings.journal();
        let in_use = |why| Error::misused(format!("the journal {}: {why}", options.path.display()));
        let (journal, Restored { records, callers, last_id, unsettled }) =
            Journal::take(options.clone()).map_err(in_use)?;
        let site = Arc::new(site);
        let mut desk = Desk::restored(Arc::clone(&site), &records);
        desk.remember(&callers);
        desk.skip_past(last_id);
        watcher(Input::Desk(desk.clone().into()));

        let (journal, tell) = (Arc::new(journal), Arc::clone(&watcher));
        let desk = RunningDesk::new(desk, networks)?;
        let (engine, metrics) = (&desk.engine, Arc::clone(&desk.metrics));
        let observe = move |record: &Record| {
            log::record(record);
            metrics.count(record);
        };
        // In a hall, the member says what is shown and what is written.
        let hall = match hall {
            Some(hall) => {
                let identity = Identity::Server { site, has_standby: hall.has_standby };
                let journal = Some((Arc::clone(&journal), unsettled));
                Some(HallLink::start(hall, identity, Arc::clone(engine), journal, move |news| {
                    match news {
                        hall::News::Record(record) => observe(&record),
                        hall::News::Refused(refusal) => {
                            tracing::warn!("the hall has refused: {refusal}")
                        }
                        hall::News::Desk(_) | hall::News::Erased(_) | hall::News::State(_) => {}
                    }
                }))
            }
            None => {
                engine
                    .add_sink(Arc::new(move |record: &Record| tell(Input::Record(record.clone()))));
                engine.add_sink(journal.clone());
                engine.add_sink(Arc::new(observe));
                None
            }
        };
        follow(&journal, &desk.feeds, hall.clone(), Arc::clone(&watcher));
        let shows = [SETTINGS, CERTIFICATE].map(|name| {
            let feed = desk.feeds.start(name, None);
            Arc::new(move |state| feed.replace(state)) as Show
        });
        let reloader = Reloader::start(settings, role, shows);
        gauges::add(&desk, &journal, hall.clone(), &reloader);

        // Before any call can come, or its request would be written off with the old ones.
        if engine.decides() {
            engine.resume();
        }
        let signalled_calls = SignalledCalls::new(&desk.feeds, settings.signalling());
        let listening = Listening::start(listeners, &desk, &signalled_calls, settings.path());
        let listening = listening.inspect_err(|_| _ = journal.close())?;
        desk.start(settings.probe_interval());
        Ok(Self { desk, journal, signalled_calls, hall, listening, reloader, watcher })
    }

    pub fn read_capture(&self, (path, pace): (PathBuf, Pace), settings: &Settings) {
        // A file has a clock of its own, and its calls are not those of the live feeds.
        let signalled_calls = if pace == Pace::Pipe {
            Arc::clone(&self.signalled_calls)
        } else {
            SignalledCalls::new(&self.desk.feeds, settings.signalling())
        };
        capture::start(path, pace, signalled_calls);
    }

    pub fn reload(&mut self) -> Reloaded {
        self.reloader.reload(|settings, Links { site, networks, listeners, hall }| {
            (self.watcher)(Input::Site(Site::clone(&site).into()));
            self.desk.reconfigure(site, networks, settings.probe_interval());
            self.signalled_calls.reconfigure(settings.signalling());
            self.listening.renew(listeners);
            // Another journal's retention must erase nothing from this one.
            if settings.journal().path == self.journal.path {
                self.journal.set_retention(settings.journal().retention);
            }
            self.hall.iter().zip(hall).for_each(|(link, hall)| link.renew_login(hall));
        })
    }
}

/// Passes on what the journal has to tell.
fn follow(journal: &Journal, feeds: &Feeds, hall: Option<HallLink>, watcher: Watcher) {
    let (health, engine) = (feeds.start(JOURNAL, None), Arc::clone(&feeds.engine));
    journal.listen(move |news| match (news, &hall) {
        (News::State(fault), _) => health.announce(fault.map_or(Condition::Ok, Condition::Fault)),
        (News::Restored(Restored { records, .. }), None) => {
            let mut desk = engine.desk();
            for record in records {
                desk.apply(&record);
                watcher(Input::Record(record));
            }
            drop(desk);
            engine.resume();
        }
        (News::Restored(_), Some(_)) => {}
        (News::Erased(calls), None) => {
            engine.forget(&calls);
            watcher(Input::Erased(calls));
        }
        (News::Erased(calls), Some(hall)) => hall.forget(calls),
    });
}

pub fn close(journal: &Journal, warn: fn(&str)) {
    if let Err(why) = journal.close() {
        warn(&format!("the journal {}: {why}", journal.path.display()));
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
