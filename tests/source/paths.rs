//! The guide to the source names only files and folders that exist.

use std::path::Path;

/// Its section on the console gives paths from that folder.
const STARTS: [&str; 3] = ["", "src", "src/console"];

#[test]
fn every_path_in_the_architecture_page_exists() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let quoted = include_str!("../../docs/architecture.md").split('`').skip(1).step_by(2);
    let is_path =
        |text: &&str| !text.contains(' ') && (text.contains('/') || text.ends_with(".rs"));
    let (found, missing): (Vec<&str>, Vec<&str>) = quoted
        .filter(is_path)
        .partition(|path| STARTS.iter().any(|start| root.join(start).join(path).exists()));
    assert!(missing.is_empty(), "docs/architecture.md names {missing:?}");
    assert!(found.contains(&"console/keymap.rs"));
}
