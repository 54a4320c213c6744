//! The map for a command, which says so if it has to wait for the street map's index.

use super::progress::progress;
use crate::map::{Atlas, MapFiles};
use crate::text;

pub fn atlas(files: MapFiles) -> Atlas {
    let name = files.tiles.as_deref().and_then(|path| path.file_name()).unwrap_or_default();
    let job = format!("indexing the names in {}, once", text::clean(&name.to_string_lossy()));
    Atlas::new(files).with_progress(progress(job))
}
