//! `pejl serve`.

use std::path::PathBuf;
use std::sync::mpsc;

use super::live_desk::{self, LiveDesk};
use super::log;
use crate::app::Error;
use crate::config::Settings;

pub fn run(settings: &Settings, capture: Option<PathBuf>, warn: fn(&str)) -> Result<(), Error> {
    let capture = capture
        .map(|path| live_desk::capture_pace(&path, false).map(|pace| (path, pace)))
        .transpose()?;
    let (hall, mut site) = (settings.hall()?, settings.site());
    live_desk::check(settings, true)?;
    if hall.is_none()
        && capture.is_none()
        && settings.listener()?.is_none()
        && settings.hep()?.is_none()
    {
        return Err(Error::misused(format!(
            "no call could reach this server; add [listen] to {}",
            settings.path().display()
        )));
    }
    site.policy.close_after = hall.is_none().then(|| settings.close_after());
    if let Err(why) = log::start(settings.log_path()) {
        warn(&why);
    }
    let (runtime, (stop, stopped)) = (crate::app::runtime()?, mpsc::channel());
    let within = runtime.enter();
    crate::app::on_signals(move || stop.send(()).unwrap_or_default())?;

    let live = LiveDesk::new(settings, site, hall, |_| {})?;
    live.open(settings, capture)?;
    stopped.recv().ok();
    drop(within);
    runtime.shutdown_background();
    live.close(warn);
    Ok(())
}
