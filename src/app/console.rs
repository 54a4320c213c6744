//! The console on a real desk: alone, in a hall, or playing back its journal.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use super::full_screen::FullScreen;
use super::live_desk::{self, LiveDesk};
use super::{RunningDesk, log};
use crate::app::Error;
use crate::config::{self, Settings};
use crate::console::{Console, Effect, Input, InputQueue, Replay, Terminal};
use crate::desk::{Call, Desk, FeedState, Query, Record};
use crate::engine::Engine;
use crate::hall::{self, Hall, HallLink, Identity, News};
use crate::journal::{Store, describe};

/// `capture` is a file or `-`, and whether to play it at its own pace.
pub fn live(
    settings: &Settings,
    capture: Option<(PathBuf, bool)>,
    warn: fn(&str),
) -> Result<(), Error> {
    let capture = capture
        .map(|(path, paced)| live_desk::capture_pace(&path, paced).map(|pace| (path, pace)))
        .transpose()?;
    let hall = settings.hall()?;
    if hall.is_some() && capture.is_some() {
        return Err(Error::misused("in a hall, calls come through `pejl serve --capture`"));
    }
    live_desk::check(settings, hall.is_none())?;
    let (screen, queue) = FullScreen::start(settings)?;
    let (tell, _within) = (screen.input_sender(), screen.handle.enter());
    if let Err(why) =
        log::start(Some(settings.log_path().unwrap_or(config::data_folder().join("pejl.log"))))
    {
        tell(Input::Link("log", FeedState::fault(why)));
    }
    if let Some(hall) = hall {
        return in_hall(settings, hall, &screen, queue);
    }
    let live = LiveDesk::new(settings, settings.site(), None, tell)?;
    let searches = start_search_thread(live.journal.path.clone(), &screen);
    // Records that are queued already are followed by this, which holds them.
    let desk = live.desk.engine.desk();
    screen.input_sender()(Input::Desk(desk.clone().into()));
    drop(desk);
    live.open(settings, capture)?;
    let worked = run_console(settings, &screen, queue, &live.desk.engine, |query| {
        drop(searches.send(query))
    });
    live.close(warn);
    worked
}

/// The desk takes no calls of its own and keeps no journal: `pejl serve` does both.
fn in_hall(
    settings: &Settings,
    hall: Hall,
    screen: &FullScreen,
    queue: InputQueue,
) -> Result<(), Error> {
    // It is never started: nothing falls due at a desk in a hall.
    let desk = Desk::new(settings.site().into());
    let engine = RunningDesk::new(desk, live_desk::clients(settings)?, []).engine;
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
    run_console(settings, screen, queue, &engine, |query| {
        let (link, tell) = (link.clone(), screen.input_sender());
        tokio::spawn(async move {
            let found = link.search(&query).await;
            tell(searched(query, found))
        });
    })
}

fn run_console(
    settings: &Settings,
    screen: &FullScreen,
    queue: InputQueue,
    engine: &Arc<Engine>,
    search: impl Fn(Query),
) -> Result<(), Error> {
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
