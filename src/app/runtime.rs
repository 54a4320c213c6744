//! The Tokio runtime, and the signals that end a program.

use std::io;

pub fn runtime() -> io::Result<tokio::runtime::Runtime> {
    tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build()
}

/// Must be called within a Tokio runtime.
#[cfg(unix)]
pub fn on_signals(stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    use tokio::signal::unix::{SignalKind as Kind, signal};
    for kind in [Kind::terminate(), Kind::interrupt(), Kind::hangup(), Kind::quit()] {
        let (mut signal, stop) = (signal(kind)?, stop.clone());
        tokio::spawn(async move {
            while signal.recv().await.is_some() {
                stop();
            }
        });
    }
    Ok(())
}

#[cfg(not(unix))]
pub fn on_signals(stop: impl Fn() + Clone + Send + 'static) -> io::Result<()> {
    tokio::spawn(async move {
        while tokio::signal::ctrl_c().await.is_ok() {
            stop();
        }
    });
    Ok(())
}
