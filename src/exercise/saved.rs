//! Where exercises that have been run are saved.

use std::path::{Path, PathBuf};

use crate::app::Error;
use crate::config;

pub fn folder() -> PathBuf {
    config::data_folder().join("exercises")
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let files = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|file| file.path());
    let mut files =
        Vec::from_iter(files.filter(|path| path.extension().is_some_and(|it| it == "json")));
    files.sort();
    files
}

/// Of the copies of one exercise, the trainer's is the largest.
pub fn latest() -> Result<PathBuf, Error> {
    let order = |path: &PathBuf| {
        let began =
            path.file_name().and_then(|name| Some(name.to_str()?.split('-').next()?.to_owned()));
        (began, path.metadata().map(|it| it.len()).ok())
    };
    let latest = files_in(&folder()).into_iter().max_by_key(order);
    latest.ok_or(Error::failed("no exercise has been run here yet; try `pejl exercise run`"))
}
