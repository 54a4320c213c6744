//! The screens of an exercise. Of the settings, only the look and the map are used (safety rule 11).

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::hints::Hints;
use super::saved::folder;
use crate::app::{Error, FullScreen};
use crate::config::Settings;
use crate::console::{self, Console, Effect, Input, Mode, Options, Terminal};
use crate::desk::{Actor, Desk, Record, Site};
use crate::exercise::class::{self, Class};
use crate::exercise::debrief::{Debrief, End, Run};
use crate::exercise::{Participant, Scenario, Simulation, TraineeDesk, TrainerScreen};
use crate::sync::locked;
use crate::text;

const POLL: Duration = Duration::from_millis(250);

/// The file that an exercise was saved in. One without calls is not saved.
pub type Saved = Option<PathBuf>;

struct Screens<'a> {
    screen: FullScreen,
    terminal: Terminal,
    settings: &'a Settings,
}

pub fn demo(settings: &Settings) -> Result<(), Error> {
    Screens::open(settings)?.demo()
}

pub fn welcome(path: &Path) -> Result<(), Error> {
    let settings = Settings::default();
    let no_terminal = |_| {
        Error::misused(
            "there are no settings and no terminal; run `pejl demo` in a terminal, or `pejl config init`",
        )
    };
    let mut screens = Screens::open(&settings).map_err(no_terminal)?;
    if console::offers_demo(&mut screens.terminal, settings.look(), path)? {
        screens.demo()
    } else {
        Ok(())
    }
}

pub fn alone(
    scenario: Scenario,
    name: Option<String>,
    settings: &Settings,
) -> Result<Saved, Error> {
    let (mut screens, site, simulation) =
        (Screens::open(settings)?, scenario.site(), Simulation::new(scenario));
    let name = name
        .map(|name| text::excerpt(&name, class::MAX_NAME_CHARS))
        .filter(|name| !name.is_empty());
    let name = name.unwrap_or(settings.sections.desk.name.0.clone());
    let me = Actor::Operator { desk: name.clone(), user: "trainee".into() };
    let participant = Arc::new(
        screens
            .screen
            .handle
            .block_on(Participant::new(name.clone(), &simulation))
            .map_err(Error::failed)?,
    );
    simulation.set_speed(1);
    let (tell, watched) = (screens.screen.input_sender(), Arc::clone(&participant));
    tell(Input::Clock(*simulation.clock.borrow()));
    let telling = screens.screen.handle.spawn(async move {
        let (mut news, mut sent, mut shown) = (watched.news(), 0, Vec::new());
        while !watched.is_over() {
            for record in watched.records_from(sent) {
                tell(Input::Record(record));
                sent += 1;
            }
            let caption = watched.caption();
            if std::mem::replace(&mut shown, caption.clone()) != caption {
                tell(Input::Caption(caption));
            }
            tokio::time::timeout(POLL, news.changed()).await.ok();
        }
        tell(Input::Done);
    });
    screens.run_console(site, name, 3, |effect| match effect {
        Effect::Ask(call, topic) => participant.ask(call, topic).map(Input::Told),
        other => submit(other, &participant.desk, &me),
    })?;
    telling.abort();
    simulation.set_speed(0);
    let end = if participant.has_had_everything() { End::Finished } else { End::BrokenOff };
    screens.save_and_debrief(&Run::of(&simulation, vec![participant.trainee()], end))
}

pub fn lead(scenario: Scenario, address: SocketAddr, settings: &Settings) -> Result<Saved, Error> {
    let mut screens = Screens::open(settings)?;
    let class = screens
        .screen
        .handle
        .block_on(Class::open(Simulation::led(scenario), address))
        .map_err(Error::misused)?;
    screens.terminal.run(
        &mut TrainerScreen::new(Arc::clone(&class), screens.screen.atlas.clone(), settings.look()),
        |_| None,
    )?;
    let run = class.end();
    screens.screen.handle.block_on(class.wait_for_trainees());
    screens.save_and_debrief(&run)
}

pub fn join(
    address: String,
    code: String,
    name: String,
    settings: &Settings,
) -> Result<Saved, Error> {
    let mut screens = Screens::open(settings)?;
    let mut joined = screens
        .screen
        .handle
        .block_on(class::join(address, code, name, screens.screen.inputs.clone()))
        .map_err(Error::failed)?;
    screens.run_console(joined.site, joined.name, 1, |effect| {
        joined.effects.send(effect).ok().and(None)
    })?;
    joined.debrief.try_recv().map_or(Ok(None), |run| screens.save_and_debrief(&run))
}

pub fn debrief(run: &Run, settings: &Settings) -> Result<(), Error> {
    Screens::open(settings)?.debrief(run)
}

fn submit(effect: Effect, desk: &TraineeDesk, by: &Actor) -> Option<Input> {
    let Effect::Send(command) = effect else { return None };
    desk.engine.submit(by, *command).err().map(Input::Refused)
}

async fn show_hints(hints: Arc<Mutex<Hints>>, simulation: Arc<Simulation>, tell: impl Fn(Input)) {
    let mut shown = None;
    loop {
        let hint = locked(&hints).caption(simulation.now());
        if std::mem::replace(&mut shown, hint.clone()) != hint {
            tell(Input::Caption(Vec::from_iter(hint)));
        }
        tokio::time::sleep(POLL).await;
    }
}

impl<'a> Screens<'a> {
    fn open(settings: &'a Settings) -> Result<Self, Error> {
        let (screen, queue) = FullScreen::start(settings)?;
        Ok(Self {
            screen,
            terminal: Terminal::open(queue, settings.sections.desk.mouse)?,
            settings,
        })
    }

    /// It keeps no record, since it may run for hours.
    fn demo(mut self) -> Result<(), Error> {
        let (scenario, _) = Scenario::load("demo", &self.screen.atlas).map_err(Error::failed)?;
        let (site, simulation, tell, me) = (
            scenario.site(),
            Simulation::new(scenario),
            self.screen.input_sender(),
            self.settings.operator(),
        );
        let hints = Arc::new(Mutex::new(Hints::new(&simulation)));
        let showing = show_hints(Arc::clone(&hints), Arc::clone(&simulation), tell.clone());
        self.screen.handle.spawn(showing);
        let pass_on = tell.clone();
        let watcher = Arc::new(move |record: &Record| {
            locked(&hints).follow(record);
            pass_on(Input::Record(record.clone()));
        });
        let desk = self
            .screen
            .handle
            .block_on(TraineeDesk::new(&simulation, watcher))
            .map_err(Error::failed)?;
        simulation.set_speed(1);
        tell(Input::Clock(*simulation.clock.borrow()));
        self.run_console(
            site,
            Actor::desk(&me).unwrap_or_default().into(),
            1,
            |effect| match effect {
                Effect::Ask(call, topic) => desk.ask(call, topic).map(Input::Told),
                other => submit(other, &desk, &me),
            },
        )
    }

    fn run_console(
        &mut self,
        site: Site,
        name: String,
        caption_rows: u16,
        carry_out: impl Fn(Effect) -> Option<Input>,
    ) -> Result<(), Error> {
        let options =
            Options { name, mode: Mode::Exercise { caption_rows }, ..self.settings.console() };
        let mut console = Console::new(
            Desk::new(site.into()),
            self.screen.atlas.clone(),
            options,
            self.settings.look(),
        );
        Ok(self.terminal.run(&mut console, carry_out)?)
    }

    fn debrief(&mut self, run: &Run) -> Result<(), Error> {
        let options =
            Options { mode: Mode::Exercise { caption_rows: 0 }, ..self.settings.console() };
        Ok(self.terminal.run(
            &mut Debrief::new(run, self.screen.atlas.clone(), options, self.settings.look()),
            |_| None,
        )?)
    }

    /// Saves the exercise before anything else, and shows its debrief.
    fn save_and_debrief(mut self, run: &Run) -> Result<Saved, Error> {
        if run.trainees.iter().all(|trainee| trainee.calls.is_empty()) {
            return Ok(None);
        }
        let saved = run.save(&folder());
        if !self.terminal.is_stopped {
            self.debrief(run)?;
        }
        saved.map(Some).map_err(|why| {
            let folder = folder().display().to_string();
            Error::failed(format!("the exercise could not be saved in {folder}: {why}"))
        })
    }
}
