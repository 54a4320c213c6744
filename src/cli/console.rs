//! Wires a desk, its links and the console together.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::net::SocketAddr;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::Sender;

use tokio::net::TcpListener;

use super::{Exit, log};
use crate::call::ANumber;
use crate::config::{Listener, Settings};
use crate::console::{self, Console, Inbox, Input, Options, Terminal};
use crate::desk::{FeedState, Site};
use crate::exercise::Demo;
use crate::link::capture::{self, Pace};
use crate::link::{Client, Endpoint, Engine, Feed, Intake, http};
use crate::map::Atlas;

/// Everything that runs beside the console.
struct Shift {
    /// Taken when the shift ends.
    runtime: Option<tokio::runtime::Runtime>,
    handle: tokio::runtime::Handle,
    inputs: Sender<Input>,
}

/// `capture` is a file or `-`, and whether to play it at its own pace.
pub fn live(settings: &Settings, capture: Option<(PathBuf, bool)>) -> Result<(), Exit> {
    let capture =
        capture.map(|(path, paced)| pace_of(&path, paced).map(|pace| (path, pace))).transpose()?;
    let hep = settings.hep()?;
    let endpoints = settings.endpoints().collect::<Result<_, _>>()?;
    let listener = settings.listener()?;
    let (shift, inbox) = Shift::begin()?;
    let logging = settings.log_path().map(|path| log::start(&path)).transpose();
    let (site, engine) = shift.engine(settings.site(), endpoints)?;
    let report = |name: &str, why: &str| drop(Feed::new(&engine, name, FeedState::fault(why)));
    let busy = |key: &str, address: SocketAddr, why: io::Error| {
        let path = settings.path().display();
        Exit::misused(format!(
            "cannot listen on {address}: {why}; stop what uses it, or change {key} in {path}"
        ))
    };

    if let Some(Listener { address, tokens, tls }) = listener {
        let socket = shift
            .handle
            .block_on(TcpListener::bind(address))
            .map_err(|why| busy("http", address, why))?;
        tracing::info!("listening for HTTP on {}", socket.local_addr()?);
        shift.handle.spawn(http::serve(socket, tls, http::routes(Arc::clone(&engine), tokens)));
    }
    let intake = Intake::new(&engine, settings.signalling());
    if let Some((address, hep)) = hep.map(|hep| (hep.address, hep)) {
        let bound = shift
            .handle
            .block_on(hep.start(Arc::clone(&intake)))
            .map_err(|why| busy("hep", address, why))?;
        tracing::info!("listening for HEP on {bound}");
    }
    if let Some((path, pace)) = capture {
        // A file has a clock of its own, and its calls are not those of the live feeds.
        let intake =
            if pace == Pace::Pipe { intake } else { Intake::new(&engine, settings.signalling()) };
        capture::start(move || super::open(&path), pace, intake);
    }
    settings.probe_interval().into_iter().for_each(|interval| engine.watch_networks(interval));
    settings.unsupported().into_iter().for_each(|(name, why)| report(name, why));
    if let Err(why) = &logging {
        report("log", why);
    }
    let mut terminal = Terminal::open(inbox, settings.sections.desk.mouse)?;
    shift.work(&mut terminal, site, &engine, settings, settings.console())
}

/// Also checks that a file is a capture, while that can still be printed.
fn pace_of(path: &Path, paced: bool) -> Result<Pace, Exit> {
    let unreadable = |why: &dyn Display| Exit::failed(format!("{}: {why}", path.display()));
    if path == Path::new("-") {
        let typed = Exit::misused(
            "--capture - reads a pipe, as in: tcpdump -U --immediate-mode -w - | pejl --capture -",
        );
        return if io::stdin().is_terminal() { Err(typed) } else { Ok(Pace::Pipe) };
    }
    let about = path.metadata().map_err(|why| unreadable(&why))?;
    if !about.is_file() && !about.is_dir() {
        return Ok(Pace::Pipe);
    }
    let file = super::open(path).map_err(|why| unreadable(&why))?;
    crate::protocol::capture::read(file, |_| ControlFlow::Break(()))
        .map_err(|why| unreadable(&why))?;
    Ok(if paced { Pace::FileAsRecorded } else { Pace::FileAtOnce })
}

pub fn demo(settings: &Settings) -> Result<(), Exit> {
    let (shift, inbox) = Shift::begin()?;
    shift.demo(&mut Terminal::open(inbox, settings.sections.desk.mouse)?, settings)
}

pub fn welcome(path: &Path) -> Result<(), Exit> {
    let no_terminal = |_| {
        Exit::misused(
            "there are no settings and no terminal; run `pejl demo` in a terminal, or `pejl config init`",
        )
    };
    let ((shift, inbox), settings) = (Shift::begin().map_err(no_terminal)?, Settings::default());
    let mut terminal = Terminal::open(inbox, true)?;
    if console::offers_demo(&mut terminal, settings.look(), path)? {
        shift.demo(&mut terminal, &settings)
    } else {
        Ok(())
    }
}

impl Shift {
    fn begin() -> Result<(Self, Inbox), Exit> {
        if !io::stdout().is_terminal() {
            return Err(Exit::misused(
                "the console needs a terminal; in a script, use locate or decode",
            ));
        }
        let (runtime, inbox) = (super::runtime()?, Inbox::default());
        let shift = Self {
            handle: runtime.handle().clone(),
            runtime: Some(runtime),
            inputs: inbox.0.clone(),
        };
        shift.stop_on_signals()?;
        Ok((shift, inbox))
    }

    #[cfg(unix)]
    fn stop_on_signals(&self) -> io::Result<()> {
        use tokio::signal::unix::{SignalKind as Kind, signal};
        let _within = self.handle.enter();
        for kind in [Kind::terminate(), Kind::interrupt(), Kind::hangup(), Kind::quit()] {
            let (mut signal, inputs) = (signal(kind)?, self.inputs.clone());
            tokio::spawn(
                async move { signal.recv().await.map(|()| inputs.send(Input::Stop).is_ok()) },
            );
        }
        Ok(())
    }

    #[cfg(not(unix))]
    fn stop_on_signals(&self) -> io::Result<()> {
        let inputs = self.inputs.clone();
        self.handle.spawn(async move {
            tokio::signal::ctrl_c().await.map(|()| inputs.send(Input::Stop).is_ok())
        });
        Ok(())
    }

    fn engine(
        &self,
        site: Site,
        endpoints: Vec<Endpoint>,
    ) -> Result<(Arc<Site>, Arc<Engine>), Exit> {
        let (site, inputs, _within) = (Arc::new(site), self.inputs.clone(), self.handle.enter());
        let home = site.home;
        std::thread::spawn(move || ANumber::warm_up(home));
        let clients = endpoints
            .into_iter()
            .map(Client::new)
            .collect::<Result<_, _>>()
            .map_err(Exit::misused)?;
        let engine = Engine::start(Arc::clone(&site), clients, move |record| {
            log::record(record);
            inputs.send(Input::Record(record.clone())).ok();
        });
        Ok((site, engine))
    }

    /// Of the settings, only the look and the map are used (safety rule 11).
    fn demo(&self, terminal: &mut Terminal, settings: &Settings) -> Result<(), Exit> {
        let demo = self.handle.block_on(Demo::start()).map_err(Exit::failed)?;
        let (site, engine) = self.engine(demo.site.clone(), demo.endpoints.clone())?;
        engine.watch_networks(std::time::Duration::from_secs(30));
        self.handle.block_on(demo.ring(Arc::clone(&engine))).map_err(Exit::failed)?;
        self.work(
            terminal,
            site,
            &engine,
            settings,
            Options { exercise: true, ..settings.console() },
        )
    }

    fn work(
        &self,
        terminal: &mut Terminal,
        site: Arc<Site>,
        engine: &Arc<Engine>,
        settings: &Settings,
        options: Options,
    ) -> Result<(), Exit> {
        let inputs = self.inputs.clone();
        let atlas = Atlas::new(settings.map_files())
            .in_background(move || drop(inputs.send(Input::Redraw)));
        let console = Console::new(site, atlas, options, settings.look());
        Ok(terminal.run(console, |command| engine.submit(command).map(drop))?)
    }
}

impl Drop for Shift {
    /// Does not wait for a name lookup that hangs.
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}
