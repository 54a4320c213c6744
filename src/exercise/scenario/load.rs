//! Gets a scenario by its name or from a file.

use std::path::Path;

use super::{BUILT_IN, Findings, Gravity, Scenario, read};
use crate::map::Atlas;
use crate::text::{Mistake, Source};

impl Scenario {
    /// By a built-in name, or from a file. Its places may be any that the atlas knows.
    /// The error has a line for each mistake.
    pub fn load(name: &str, atlas: &Atlas) -> Result<(Self, Findings), String> {
        match Self::draft(name, atlas).map_err(|why| why.to_string())? {
            (_, findings) if findings.count(Gravity::Mistake) > 0 => Err(findings.to_string()),
            loaded => Ok(loaded),
        }
    }

    /// As much of it as can be read, whatever mistakes it has.
    pub fn draft(name: &str, atlas: &Atlas) -> Result<(Self, Findings), Mistake> {
        let path = Path::new(name);
        let source = match BUILT_IN.iter().find(|(known, _)| *known == name) {
            Some((_, text)) => Source::new(path, text),
            None => Source::read(path, "`pejl exercise list` names those that are built in")?,
        };
        Ok(read::read(&source, atlas))
    }

    #[cfg(test)]
    pub fn of(text: &str) -> Self {
        let (scenario, findings) =
            read::read(&Source::new(Path::new("test.toml"), text), &Atlas::default());
        assert_eq!(findings.count(Gravity::Mistake), 0, "{findings}");
        scenario
    }

    #[cfg(test)]
    pub fn built_in(name: &str) -> Self {
        Self::load(name, &Atlas::default()).unwrap().0
    }
}
