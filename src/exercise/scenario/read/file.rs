//! A scenario's file while it is read: its lines, its keys, and what has been found in it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::Path;

use super::syntax::Mended;
use crate::exercise::scenario::findings::{Findings, Gravity};
use crate::text;

pub struct File {
    line_ends: Vec<usize>,
    /// The lines that hold a stand-in, whose mistake has been named.
    stood_in: Vec<usize>,
    findings: RefCell<Findings>,
    /// Each key that has been asked for, after the key of its table.
    known: RefCell<BTreeSet<(String, &'static str)>>,
    /// Each key that is there, with its place and the key of its table.
    present: RefCell<Vec<(String, usize, String)>>,
}

impl File {
    pub fn new(path: &Path, Mended { text, slips }: &Mended) -> Self {
        let mut findings = Findings::new(path);
        slips.iter().for_each(|slip| findings.add(slip.line, Gravity::Mistake, slip.words.clone()));
        Self {
            line_ends: text.match_indices('\n').map(|(at, _)| at).collect(),
            stood_in: slips.iter().map(|slip| slip.first_line).collect(),
            findings: findings.into(),
            known: RefCell::default(),
            present: RefCell::default(),
        }
    }

    pub fn line_at(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|end| *end < offset)
    }

    pub fn add(&self, offset: usize, gravity: Gravity, words: impl Display) {
        let line = self.line_at(offset);
        if !self.stood_in.contains(&line) {
            self.findings.borrow_mut().add(line, gravity, words.to_string());
        }
    }

    pub fn know_key(&self, table: &str, key: &'static str) {
        self.known.borrow_mut().insert((table.into(), key));
    }

    pub fn meet_key(&self, table: &str, key: &str, offset: usize) {
        self.present.borrow_mut().push((key.into(), offset, table.into()));
    }

    /// A key that was never asked for is a mistake too.
    pub fn finish(self) -> Findings {
        let known = self.known.take();
        for (key, offset, table) in self.present.take() {
            if !known.iter().any(|it| it.0 == table && it.1 == key) {
                self.add(offset, Gravity::Mistake, stray_key(&key, &table, &known));
            }
        }
        self.findings.into_inner()
    }
}

/// A key under the wrong heading is a commoner slip than one that does not exist.
fn stray_key(key: &str, table: &str, known: &BTreeSet<(String, &str)>) -> String {
    match known.iter().find(|(_, it)| *it == key).map(|(home, _)| home.as_str()) {
        Some("") => format!("{key} belongs at the top of the file, before any heading"),
        Some("call") if key == "answers" => "write [call.answers], last in its call".into(),
        Some("call") if table == "answers" => {
            format!("{key} belongs to the call; move it above [call.answers]")
        }
        Some(home) => format!("{key} belongs in {home}, and not here"),
        None => {
            let own = known.iter().filter(|(it, _)| it == table).map(|(_, key)| *key);
            text::unknown("key", &text::excerpt(key, 40), &Vec::from_iter(own))
        }
    }
}
