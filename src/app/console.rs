//! The console on a real desk: alone, in a hall, or playing back its journal.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use jiff::Timestamp;

use super::RunningDesk;
use super::certificate_warning::Show;
use super::full_screen::FullScreen;
use super::links::{Links, Role};
use super::live_desk::{self, LiveDesk};
use super::log::Log;
use super::reload::Reloader;
use crate::app::Error;
use crate::config::{self, Settings};
use crate::console::{Console, Effect, Input, InputQueue, Reloaded, Replay, Terminal};
use crate::desk::{Call, CallId, Desk, FeedState, Query, Record};
use crate::engine::Engine;
use crate::hall::{self, Hall, HallLink, Identity, News};
use crate::journal::{Access, Change, Store, describe};
use crate::link::Client;

/// `capture` is a file or `-`, and whether to play it at its own pace.
pub fn live(
    settings: &Settings,
    capture: Option<(PathBuf, bool)>,
    warn: fn(&str),
) -> Result<(), Error> {
    let capture = capture
        .map(|(path, paced)| live_desk::capture_pace(&path, paced).map(|pace| (path, pace)))
        .transpose()?;
    let role = if settings.has_hall() { Role::DeskInHall } else { Role::Console };
    if role == Role::DeskInHall && capture.is_some() {
        return Err(Error::misused("in a hall, calls come through `pejl serve --capture`"));
    }
    let links = Links::read(settings, role)?;
    let (screen, queue) = FullScreen::start(settings)?;
    let (tell, _within) = (screen.input_sender(), screen.handle.enter());
    let log = settings.log_path().unwrap_or(config::data_folder().join("pejl.log"));
    let _log = Log::start(Some(log)).map_err(|why| tell(Input::Link("log", FeedState::fault(why))));
    if let Some(hall) = links.hall {
        return in_hall(settings, hall, links.networks, &screen, queue);
    }
    let mut live = LiveDesk::start(settings, role, links, Arc::new(tell))?;
    capture.into_iter().for_each(|capture| live.read_capture(capture, settings));
    let (engine, journal) = (Arc::clone(&live.desk.engine), Arc::clone(&live.journal));
    let searches = start_search_thread(journal.path.clone(), &screen);
    let search = |query| drop(searches.send(query));
    let shown = |call, access| journal.write(vec![Change::Shown(call, access)]);
    let worked =
        run_console(settings, &screen, queue, &engine, (search, shown), move || live.reload());
    live_desk::close(&journal, warn);
    worked
}

/// The desk takes no calls of its own and keeps no journal: `pejl serve` does both.
fn in_hall(
    settings: &Settings,
    hall: Hall,
    networks: Vec<Client>,
    screen: &FullScreen,
    queue: InputQueue,
) -> Result<(), Error> {
    // It is never started: nothing falls due at a desk in a hall.
    let desk = RunningDesk::new(Desk::new(settings.site().into()), networks)?;
    let engine = Arc::clone(&desk.engine);
    let (identity, tell) = (Identity::Desk(settings.console().name), screen.input_sender());
    let link = HallLink::start(hall, identity, Arc::clone(&engine), None, move |news| {
        tell(match news {
            News::Record(record) => Input::Record(*record),
            News::Desk(desk) => Input::Desk(desk),
            News::Erased(calls) => Input::Erased(calls),
            News::State(condition) => {
                Input::Link(hall::NAME, FeedState { condition, ..FeedState::default() })
            }
            News::Refused(refusal) => Input::Refused(refusal),
        })
    });
    // The leader's have their own places on the status line.
    let shows = ["own settings", "own certificate"].map(|name| {
        let tell = screen.input_sender();
        Arc::new(move |state| tell(Input::Link(name, state))) as Show
    });
    let (mut reloader, renewed) =
        (Reloader::start(settings, Role::DeskInHall, shows), link.clone());
    let reload = move || {
        reloader.reload(|_, links| {
            desk.reconfigure(links.site, links.networks, None);
            links.hall.into_iter().for_each(|hall| renewed.renew_login(hall));
        })
    };
    let search = |query| {
        let (link, tell) = (link.clone(), screen.input_sender());
        tokio::spawn(async move {
            let found = link.search(&query).await;
            tell(searched(query, found))
        });
    };
    let shown = |call, access| {
        let link = link.clone();
        tokio::spawn(async move {
            if let Err(why) = link.tell_shown(call, &access).await {
                tracing::warn!("call {call} was shown, and that is not in the access log: {why}");
            }
        });
    };
    run_console(settings, screen, queue, &engine, (search, shown), reload)
}

fn run_console(
    settings: &Settings,
    screen: &FullScreen,
    queue: InputQueue,
    engine: &Arc<Engine>,
    (search, log_shown): (impl Fn(Query), impl Fn(CallId, Access)),
    mut reload: impl FnMut() -> Reloaded + Send + 'static,
) -> Result<(), Error> {
    // On a thread of its own, so that no key waits for the disk.
    let ((reloads, asked), tell) = (mpsc::channel(), screen.input_sender());
    std::thread::spawn(move || asked.into_iter().for_each(|()| tell(Input::Reloaded(reload()))));
    let (mut console, me) = (
        Console::new(
            Desk::new(settings.site().into()),
            screen.atlas.clone(),
            settings.console(),
            settings.look(),
        ),
        settings.operator(),
    );
    let mut terminal = Terminal::open(queue, settings.sections.desk.mouse)?;
    Ok(terminal.run(&mut console, |effect| match effect {
        Effect::Send(command) => engine.submit(&me, *command).err().map(Input::Refused),
        Effect::Search(query) => {
            search(query);
            None
        }
        Effect::Shown(call) => {
            log_shown(call, Access::new(&me, "console", Timestamp::now()));
            None
        }
        Effect::Reload => {
            reloads.send(()).ok();
            None
        }
        _ => None,
    })?)
}

/// Searches on a thread of its own, so that no key waits for the disk.
fn start_search_thread(path: PathBuf, screen: &FullScreen) -> mpsc::Sender<Query> {
    let ((searches, queue), tell) = (mpsc::channel::<Query>(), screen.input_sender());
    std::thread::spawn(move || {
        for query in queue {
            let found = Store::open(&path).and_then(|store| store.search(&query));
            tell(searched(query, found));
        }
    });
    searches
}

fn searched(query: Query, found: Result<Vec<Vec<Record>>, impl ToString>) -> Input {
    let calls =
        found.map(|calls| calls.iter().filter_map(|records| Call::from_records(records)).collect());
    Input::Searched(query, calls.map_err(|why| why.to_string()))
}

pub fn replay(records: Vec<Record>, settings: &Settings) -> Result<(), Error> {
    let (screen, queue) = FullScreen::start(settings)?;
    let console = Console::new(
        Desk::new(settings.site().into()),
        screen.atlas.clone(),
        settings.console(),
        settings.look(),
    );
    Ok(Terminal::open(queue, settings.sections.desk.mouse)?
        .run(&mut Replay::new(console, records, describe), |_| None)?)
}
