//! What every full-screen command needs: a runtime, a queue of inputs, and an end on signals.

use std::io::{self, IsTerminal};
use std::sync::mpsc::Sender;

use tokio::runtime::{Handle, Runtime};

use crate::app::{Error, on_signals};
use crate::call::ANumber;
use crate::config::Settings;
use crate::console::{Input, InputQueue};
use crate::map::Atlas;

pub struct FullScreen {
    /// Taken when this is dropped.
    runtime: Option<Runtime>,
    pub handle: Handle,
    pub inputs: Sender<Input>,
    pub atlas: Atlas,
}

impl FullScreen {
    pub fn start(settings: &Settings) -> Result<(Self, InputQueue), Error> {
        if !io::stdout().is_terminal() {
            return Err(Error::misused(
                "this needs a terminal; in a script, use locate, decode or serve",
            ));
        }
        settings.language().make_current();
        let home = settings.sections.desk.country_code;
        std::thread::spawn(move || ANumber::warm_up(home));
        let (runtime, queue) = (crate::app::runtime()?, InputQueue::default());
        let (loaded, stopped, _within) = (queue.0.clone(), queue.0.clone(), runtime.enter());
        on_signals(move |signal| {
            tracing::info!("stopping on {signal}");
            stopped.send(Input::Stop).ok();
        })?;
        let atlas = Atlas::new(settings.map_files())
            .in_background(move || drop(loaded.send(Input::Redraw)));
        Ok((
            Self {
                handle: runtime.handle().clone(),
                runtime: Some(runtime),
                inputs: queue.0.clone(),
                atlas,
            },
            queue,
        ))
    }

    /// Passes inputs to the screen from any thread.
    pub fn input_sender(&self) -> impl Fn(Input) + Clone + Send + Sync + use<> {
        let inputs = self.inputs.clone();
        move |input| drop(inputs.send(input))
    }
}

impl Drop for FullScreen {
    /// Does not wait for a name lookup that hangs.
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            runtime.shutdown_background();
        }
    }
}
