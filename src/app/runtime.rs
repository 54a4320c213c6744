//! The Tokio runtime, and the signals that a program is steered by.

use std::io;

/// A server reads its settings again. Anything at a terminal has lost that, and ends.
pub const HANG_UP: &str = "SIGHUP";

pub fn runtime() -> io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build()
}

/// `tell` is given each signal's name. Must be called within a Tokio runtime.
#[cfg(unix)]
pub fn on_signals(tell: impl Fn(&'static str) + Clone + Send + 'static) -> io::Result<()> {
    use tokio::signal::unix::{SignalKind as Kind, signal};
    for (kind, name) in [
        (Kind::terminate(), "SIGTERM"),
        (Kind::interrupt(), "SIGINT"),
        (Kind::hangup(), HANG_UP),
        (Kind::quit(), "SIGQUIT"),
    ] {
        let (mut signal, tell) = (signal(kind)?, tell.clone());
        tokio::spawn(async move {
            while signal.recv().await.is_some() {
                tell(name);
            }
        });
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn on_signals(tell: impl Fn(&'static str) + Clone + Send + 'static) -> io::Result<()> {
    tokio::spawn(async move {
        while tokio::signal::ctrl_c().await.is_ok() {
            tell("Ctrl-C");
        }
    });
    Ok(())
}
