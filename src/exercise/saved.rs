//! Where exercises that have been run are saved.

use std::path::PathBuf;

use crate::app::Error;
use crate::config;

pub fn folder() -> PathBuf {
    config::data_folder().join("exercises")
}

/// Of the copies of one exercise, the trainer's is the largest.
pub fn latest() -> Result<PathBuf, Error> {
    let saved = std::fs::read_dir(folder())
        .into_iter()
        .flatten()
        .flatten()
        .filter(|file| file.path().extension().is_some_and(|it| it == "json"));
    let order = |file: &std::fs::DirEntry| {
        (
            file.file_name().to_string_lossy().split('-').next().map(String::from),
            file.metadata().map(|it| it.len()).ok(),
        )
    };
    saved
        .max_by_key(order)
        .map(|file| file.path())
        .ok_or(Error::failed("no exercise has been run here yet; try `pejl exercise run`"))
}
