//! All that is wrong or doubtful in a scenario's file.

use std::collections::BTreeSet;
use std::fmt;
use std::path::{Path, PathBuf};

/// Whoever has more than this has the wrong file.
pub const MAX_FINDINGS: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gravity {
    Mistake,
    /// The scenario runs, but hardly as it was meant to.
    Warning,
}

#[derive(Debug, Default)]
pub struct Findings {
    path: PathBuf,
    /// Each with its line.
    all: BTreeSet<(usize, Gravity, String)>,
}

impl Findings {
    pub fn new(path: &Path) -> Self {
        Self { path: path.into(), all: BTreeSet::new() }
    }

    pub fn add(&mut self, line: usize, gravity: Gravity, words: String) {
        if self.count(gravity) < MAX_FINDINGS {
            self.all.insert((line, gravity, words));
        }
    }

    pub fn count(&self, gravity: Gravity) -> usize {
        self.all.iter().filter(|it| it.1 == gravity).count()
    }
}

/// A line for each, in the order of the file.
impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.all.iter().try_for_each(|(line, gravity, words)| {
            let warning = if *gravity == Gravity::Warning { "warning: " } else { "" };
            writeln!(f, "{}, line {line}: {warning}{words}", self.path.display())
        })
    }
}
