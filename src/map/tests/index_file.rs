//! Where the search index is kept, and when it is built.

use std::fs;
use std::path::Path;
use std::sync::mpsc;

use super::*;
use crate::map::samples as made_up;

/// The percentages that were told while a name was found.
fn progress(map: &Path, cache: &Path, typed: &str) -> Vec<usize> {
    let (tell, told) = mpsc::channel();
    let files = MapFiles { tiles: Some(map.into()), cache: Some(cache.into()), layers: vec![] };
    let atlas = Atlas::new(files).with_progress(move |percent| tell.send(percent).unwrap());
    assert!(search(&atlas, typed, None)[0].is_exact);
    told.try_iter().collect()
}

fn names_in(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|it| it.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn it_is_built_once_beside_the_map_and_again_when_either_has_changed() {
    let [folder, cache] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (folder, cache) = (folder.path(), cache.path());
    let map = made_up::write(folder, Schema::Protomaps);
    let first = progress(&map, cache, "Åkervägen");
    assert!(first.is_sorted() && first.len() > 5 && (first[0], first.last()) == (0, Some(&100)));
    assert_eq!(names_in(folder), ["streets.mbtiles", "streets.mbtiles.names"]);
    assert!(progress(&map, cache, "Åkervägen").is_empty() && names_in(cache).is_empty());

    fs::write(folder.join("streets.mbtiles.names"), "not an index").unwrap();
    fs::write(folder.join("streets.mbtiles.names.part"), "left by a crash").unwrap();
    assert!(!progress(&map, cache, "Åkervägen").is_empty() && names_in(folder).len() == 2);

    fs::remove_file(&map).unwrap();
    made_up::write_things(folder, Schema::Protomaps, &[("peak", "Nyknölen", &[[0.0, 0.0]])]);
    assert!(!progress(&map, cache, "Nyknölen").is_empty());
}

#[cfg(unix)]
#[test]
fn beside_a_read_only_map_it_goes_in_the_cache_and_with_neither_towns_are_still_found() {
    use std::os::unix::fs::PermissionsExt;
    let [folder, cache] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let (folder, cache) = (folder.path(), cache.path().join("new"));
    let map = made_up::write(folder, Schema::Protomaps);
    fs::set_permissions(folder, fs::Permissions::from_mode(0o555)).unwrap();
    let built = [(); 2].map(|()| !progress(&map, &cache, "Åkervägen").is_empty());
    assert_eq!((built, names_in(folder).len(), names_in(&cache).len()), ([true, false], 1, 1));

    let atlas = with_tiles(&map);
    assert!(search(&atlas, "Kiruna", None)[0].is_exact);
    assert!(atlas.faults().concat().contains("its index cannot be written"));
    fs::set_permissions(folder, fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn rule_10_while_it_is_being_built_towns_are_found_at_once_and_streets_when_it_is_done() {
    let (folder, atlas) = sample(Schema::Protomaps);
    // As if another desk were building it.
    let lock = fs::File::create(folder.path().join("streets.mbtiles.names.lock")).unwrap();
    lock.lock().unwrap();
    let (wake, wakes) = mpsc::channel();
    let atlas = atlas.in_background(move || _ = wake.send(()));
    wakes.recv().unwrap();
    assert_eq!(atlas.percent_indexed(), Some(0));
    assert!(search(&atlas, "Kiruna", None)[0].is_exact);
    let why = atlas.search(&"Åkervägen".into()).unwrap().unwrap_err();
    assert!(why.contains("cannot be searched now"), "{why}");
    drop(lock);
    let found = std::iter::from_fn(|| wakes.recv_timeout(std::time::Duration::from_secs(60)).ok())
        .find_map(|()| atlas.search(&"Åkervägen".into())?.ok());
    assert_eq!(found.unwrap()[0].reading, "Åkervägen, Vaxholm");
}

#[test]
fn neither_a_coordinate_nor_a_drawing_builds_it() {
    let (folder, atlas) = sample(Schema::Protomaps);
    said(&atlas, &circle(search(&atlas, "59.4022 18.3532", None)[0].at, 10.0));
    around(&atlas, VAXHOLM, 500.0, PLAIN);
    assert!(atlas.only_place("Vaxholm").is_ok());
    assert_eq!(names_in(folder.path()), ["streets.mbtiles"]);
}
