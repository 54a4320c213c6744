//! Why a journal's file may be of no use.

use std::io;

use rusqlite::ErrorCode;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("there is no journal here yet; a console or `pejl serve` makes one")]
    Missing,
    #[error(
        "it is in format {found}, and this Pejl knows only up to {known}; it is left untouched, so upgrade Pejl"
    )]
    Newer { found: i32, known: i32 },
    #[error("it is another program's database, and is left untouched; change path in [journal]")]
    Foreign,
    #[error("it is damaged")]
    Damaged,
    #[error("another program has locked it")]
    Locked,
    #[error("the disk is full")]
    Full,
    #[error(
        "another console or `pejl serve` is using it; stop that one, or give this one another path in [journal]"
    )]
    InUse,
    #[error("its path is not UTF-8")]
    NotUtf8,
    #[error("{0}")]
    Other(String),
}

impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => Self::Damaged,
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => Self::Locked,
            Some(ErrorCode::DiskFull) => Self::Full,
            _ => Self::Other(error.to_string()),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::StorageFull {
            Self::Full
        } else {
            Self::Other(error.to_string())
        }
    }
}
