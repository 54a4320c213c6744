//! Why a command cannot do its work.

use std::fmt::Display;
use std::io;

use crate::config::BadSettings;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The input was unreadable, or there was no position.
    #[error("{0}")]
    Failed(String),
    /// The arguments or the settings are wrong.
    #[error("{0}")]
    Misused(String),
    /// Whoever was reading the output has had enough.
    #[error("the pipe is closed")]
    PipeClosed,
}

impl Error {
    pub fn failed(why: impl Display) -> Self {
        Self::Failed(format!("{why:#}"))
    }

    pub fn misused(why: impl Display) -> Self {
        Self::Misused(format!("{why:#}"))
    }
}

impl From<BadSettings> for Error {
    fn from(why: BadSettings) -> Self {
        Self::misused(why)
    }
}

impl From<io::Error> for Error {
    fn from(why: io::Error) -> Self {
        if why.kind() == io::ErrorKind::BrokenPipe { Self::PipeClosed } else { Self::failed(why) }
    }
}
