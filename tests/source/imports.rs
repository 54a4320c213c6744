//! Imports point one way, between folders and within one, as `docs/architecture.md` has it.

use std::collections::{BTreeMap, BTreeSet};

use crate::sources;
use crate::uses::{Use, uses};

/// Any module may use these, and they use nothing.
const BASE: [&str; 4] = ["clock", "files", "sync", "text"];

/// From the bottom up, each with what else it may use.
const LAYERS: [(&str, &str); 16] = [
    ("position", ""),
    ("call", ""),
    ("protocol", "position call"),
    ("desk", "position call"),
    ("map", "position"),
    ("journal", "position call desk"),
    ("engine", "position call desk"),
    ("link", "position call protocol desk engine"),
    ("hall", "position call desk journal engine"),
    ("console", "position call desk map"),
    ("pages", "position call desk map journal console"),
    ("config", EVERY_LAYER_BELOW),
    ("app", EVERY_LAYER_BELOW),
    ("exercise", EVERY_LAYER_BELOW),
    ("map_download", "position map link"),
    ("cli", EVERY_LAYER_BELOW),
];
const EVERY_LAYER_BELOW: &str = "*";

/// What a pane may use of the console. None of it takes keys, or holds the whole model.
const FOR_PANES: &str = "panes state look keymap custom_keys layout options";

fn against_the_layers(uses: &[Use]) -> BTreeSet<String> {
    let row = |name: &str| LAYERS.iter().position(|(it, _)| *it == name);
    let is_allowed = |by: &str, of: &str| match row(by).map(|row| LAYERS[row].1) {
        _ if by == of => true,
        None => false,
        Some(_) if BASE.contains(&of) => true,
        Some(EVERY_LAYER_BELOW) => row(of).is_some() && row(of) < row(by),
        Some(listed) => listed.split(' ').any(|it| it == of),
    };
    let folders = uses.iter().filter_map(|it| it.by.first().zip(it.of.first()));
    folders
        .filter(|(by, of)| !is_allowed(by, of))
        .map(|(by, of)| format!("{by} uses {of}"))
        .collect()
}

/// Each use that is part of a circle. A subfolder counts as one file, and so does a folder's `mod.rs`.
fn circles(uses: &[Use]) -> BTreeSet<String> {
    let mut edges: BTreeMap<String, BTreeMap<String, BTreeSet<&str>>> = BTreeMap::new();
    for Use { by, of, item } in uses {
        let shared = by.iter().zip(of).take_while(|(a, b)| a == b).count();
        let [by, of] = [by, of].map(|path| {
            let sibling = path.get(shared).map_or("mod", String::as_str);
            format!("{}/{sibling}", path[..shared].join("/"))
        });
        edges.entry(by).or_default().entry(of).or_default().insert(item);
    }
    let leads_to = |from: &String, to: &String| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![from]);
        while let Some(file) = next.pop() {
            next.extend(
                edges.get(file).into_iter().flat_map(BTreeMap::keys).filter(|it| seen.insert(*it)),
            );
        }
        seen.contains(to)
    };
    let all =
        edges.iter().flat_map(|(by, used)| used.iter().map(move |(of, items)| (by, of, items)));
    all.filter(|(by, of, _)| leads_to(of, by))
        .map(|(by, of, items)| {
            format!("{by} uses {of} for {}", Vec::from_iter(items.clone()).join(", "))
        })
        .collect()
}

#[track_caller]
fn assert_none(faults: BTreeSet<String>) {
    assert!(faults.is_empty(), "\n{}", Vec::from_iter(faults).join("\n"));
}

#[test]
fn each_folder_uses_only_what_lies_below_it() {
    let uses = uses(&sources());
    assert!(uses.len() > 2_000, "only {} uses were seen", uses.len());
    assert_none(against_the_layers(&uses));
}

#[test]
fn no_files_in_a_folder_use_each_other_in_a_circle() {
    assert_none(circles(&uses(&sources())));
}

#[test]
fn only_the_command_line_can_fetch_a_tile() {
    let uses = uses(&sources());
    let users = uses.iter().filter(|it| it.of.first().is_some_and(|of| of == "map_download"));
    let folders = users.filter_map(|it| it.by.first().map(String::as_str));
    assert_eq!(BTreeSet::from_iter(folders), ["cli", "map_download"].into());
}

#[test]
fn a_pane_sees_no_part_of_the_console_that_takes_keys() {
    let uses = uses(&sources());
    let by_panes = uses.iter().filter(|it| it.by.starts_with(&["console".into(), "panes".into()]));
    let parts = by_panes
        .filter(|it| it.of[0] == "console")
        .map(|it| it.of.get(1).map_or("mod", String::as_str));
    assert_eq!(BTreeSet::from_iter(parts), FOR_PANES.split(' ').collect());
}

fn uses_in(files: &[(&str, &str)]) -> Vec<Use> {
    uses(&Vec::from_iter(
        files.iter().map(|(file, code)| (file.to_string(), code.parse().unwrap())),
    ))
}

#[test]
fn an_import_from_a_higher_layer_is_found() {
    let uses = uses_in(&[
        ("app/mod.rs", "use crate::{desk::Desk, exercise::Scenario};"),
        ("desk/mod.rs", "fn f() { crate::app::run() }"),
        ("exercise/mod.rs", "use crate::app;"),
    ]);
    assert_eq!(Vec::from_iter(against_the_layers(&uses)), ["app uses exercise", "desk uses app"]);
}

#[test]
fn a_circle_is_found_through_a_reexport_a_subfolder_and_a_method() {
    let uses = uses_in(&[
        ("f/mod.rs", "pub use b::B; pub use a::A;"),
        ("f/a.rs", "use super::B; impl A { pub(super) fn first(&self) {} }"),
        ("f/b/mod.rs", "pub use inner::B;"),
        ("f/b/inner.rs", "fn g() { super::super::c::h() }"),
        ("f/c.rs", "impl<T> A<T> { fn second(&self) { self.first() } }"),
        ("f/d.rs", "use super::{A, B};"),
    ]);
    assert_eq!(
        Vec::from_iter(circles(&uses)),
        ["f/a uses f/b for B", "f/b uses f/c for h", "f/c uses f/a for first"]
    );
}
