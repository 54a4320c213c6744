//! Where a map's index is kept, and whether it is still that of the map.

use std::fs::{self, File};
use std::hash::Hasher;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::UNIX_EPOCH;

use rusqlite::{Connection, OpenFlags};

use super::build::Build;
use super::tables::{Index, VERSION};
use crate::files::with_suffix;
use crate::map::tiles::{BadMap, Tileset};

const SUFFIX: &str = ".names";

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    #[error("its names cannot be indexed: {0}")]
    Map(#[from] BadMap),
    #[error("its index cannot be written: {0}")]
    Io(#[from] io::Error),
    #[error("its index cannot be written: {0}")]
    Sqlite(#[from] rusqlite::Error),
}

/// The built-in streets are so few that their index is made in memory.
pub fn of_built_in(map: &Tileset) -> Result<Index, Fault> {
    let mut file = Connection::open_in_memory()?;
    Build { map, ids: map.deepest_ids()?, readers: 1, tell: &|_| () }.fill(&mut file, "")?;
    Ok(Index(Mutex::new(file)))
}

/// The index lies beside the map, or in `cache` where it cannot be written there. `tell` hears a
/// percentage only if it has to be built.
pub fn open_or_build(
    map: &Path,
    cache: Option<&Path>,
    readers: usize,
    tell: &dyn Fn(usize),
) -> Result<Index, Fault> {
    let (source, cached) =
        (fingerprint(map)?, cache.map(|cache| in_cache(map, cache)).transpose()?);
    let places: Vec<PathBuf> = [with_suffix(map, SUFFIX)].into_iter().chain(cached).collect();
    if let Some(index) = places.iter().find_map(|path| open(path, &source)) {
        return Ok(index);
    }
    let build_at = |path: &PathBuf| {
        tell(0);
        // Of several desks that share a map, one builds and the others wait for it.
        let _lock = Lock::take(path)?;
        if open(path, &source).is_none() {
            // The map is opened anew, so that what is cached of it while building is let go.
            let map = &Tileset::open(map)?;
            write(Build { map, ids: map.deepest_ids()?, readers, tell }, path, &source)?;
        }
        Ok(open(path, &source).ok_or(io::Error::from(io::ErrorKind::InvalidData))?)
    };
    match (build_at(&places[0]), places.get(1)) {
        (Err(Fault::Io(_) | Fault::Sqlite(_)), Some(cached)) => build_at(cached),
        (built, _) => built,
    }
}

/// Changes when the map does.
fn fingerprint(map: &Path) -> io::Result<String> {
    let of = |about: fs::Metadata| {
        let changed = about.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        format!("{} {}", about.len(), changed.unwrap_or_default().as_nanos())
    };
    let log = with_suffix(map, "-wal").metadata().ok().filter(|log| log.len() > 0);
    Ok(format!("{VERSION} {} {}", of(map.metadata()?), log.map(of).unwrap_or_default()))
}

/// Maps in different folders may have the same name.
fn in_cache(map: &Path, cache: &Path) -> io::Result<PathBuf> {
    let mut hash = fnv::FnvHasher::default();
    hash.write(map.canonicalize()?.as_os_str().as_encoded_bytes());
    Ok(with_suffix(
        &cache.join(map.file_name().unwrap_or_default()),
        &format!(".{:016x}{SUFFIX}", hash.finish()),
    ))
}

/// Only a whole index of this very map.
fn open(path: &Path, source: &str) -> Option<Index> {
    let file = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).ok()?;
    let of: String = file.query_row("SELECT source FROM about", [], |row| row.get(0)).ok()?;
    // One read lock for good spares each lookup its system calls. The file is only ever replaced.
    file.pragma_update(None, "locking_mode", "exclusive").ok()?;
    (of == source).then(|| Index(Mutex::new(file)))
}

/// Under its own name there is never half an index.
fn write(build: Build, path: &Path, source: &str) -> Result<(), Fault> {
    let part = with_suffix(path, ".part");
    File::create(&part)?;
    let filled = Connection::open(&part).and_then(|mut file| build.fill(&mut file, source));
    let written = filled.map_err(Fault::from).and_then(|()| Ok(fs::rename(&part, path)?));
    written.inspect_err(|_| drop(fs::remove_file(&part)))
}

/// Held for as long as an index is being built. It ends with the process, however that ends.
struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    fn take(index: &Path) -> io::Result<Self> {
        let folder = std::path::absolute(index)?.with_file_name("");
        fs::create_dir_all(&folder)?;
        // The superuser could write there all the same, but it was not meant to be written to.
        if cfg!(unix) && folder.metadata()?.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let path = with_suffix(index, ".lock");
        let file = File::create(&path)?;
        file.lock()?;
        Ok(Self { path, _file: file })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        fs::remove_file(&self.path).ok();
    }
}
