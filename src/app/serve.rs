//! `pejl serve`.

use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use super::links::{Links, Listeners, Role};
use super::live_desk::{self, LiveDesk};
use super::log::Log;
use super::runtime::{HANG_UP, on_signals, runtime};
use crate::app::Error;
use crate::config::Settings;

pub fn run(settings: &Settings, capture: Option<PathBuf>, warn: fn(&str)) -> Result<(), Error> {
    let (runtime, (tell, signals)) = (runtime()?, mpsc::channel());
    let within = runtime.enter();
    on_signals(move |signal| tell.send(signal).unwrap_or_default())?;

    let capture = capture
        .map(|path| live_desk::capture_pace(&path, false).map(|pace| (path, pace)))
        .transpose()?;
    let role = if settings.has_hall() { Role::ServerInHall } else { Role::Server };
    let links = Links::read(settings, role)?;
    if let (Role::Server, None, Listeners { http: None, hep: None }) =
        (role, &capture, &links.listeners)
    {
        return Err(Error::misused(format!(
            "no call could reach this server; add [listen] to {}",
            settings.path().display()
        )));
    }
    let _log = Log::start(settings.log_path()).inspect_err(|why| warn(why));
    let mut live = LiveDesk::start(settings, role, links, Arc::new(drop))?;
    capture.into_iter().for_each(|capture| live.read_capture(capture, settings));
    for signal in signals {
        if signal != HANG_UP {
            tracing::info!("stopping on {signal}");
            break;
        }
        live.reload();
    }
    drop(within);
    runtime.shutdown_background();
    live_desk::close(&live.journal, warn);
    Ok(())
}
