//! The files and secrets that settings name.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use toml::Spanned;

use crate::text::{self, MAX_BYTES, Secret};
pub use crate::text::{Mistake as BadSettings, Source};

/// The three ways of giving a secret: `KEY`, `KEY_env` and `KEY_file`.
pub struct SecretKeys<'a>(
    pub &'a Option<Secret>,
    pub &'a Option<Spanned<String>>,
    pub &'a Option<Spanned<PathBuf>>,
);

impl Source {
    /// A relative path starts from the settings file, and `~` from the home folder.
    pub fn beside(&self, path: &Path) -> PathBuf {
        match (path.strip_prefix("~"), std::env::home_dir()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => self.path.parent().unwrap_or(Path::new("")).join(path),
        }
    }

    /// Reads the file that a setting names, and makes something of its bytes.
    pub fn file<T, E: Display>(
        &self,
        named: &Spanned<PathBuf>,
        make: impl FnOnce(&[u8]) -> Result<T, E>,
    ) -> Result<T, BadSettings> {
        let path = self.beside(named.get_ref());
        let bad = |why: String| self.at(named.span(), format!("{}: {why}", path.display()));
        let bytes = text::read_file(&path, MAX_BYTES);
        let bytes =
            bytes.map_err(|why| bad(format!("{why}; check the path and who may read it")))?;
        make(&bytes).map_err(|why| bad(why.to_string()))
    }

    pub fn secret(&self, key: &str, keys: SecretKeys) -> Result<Option<Secret>, BadSettings> {
        let twice =
            |span| Err(self.at(span, format!("keep only one of {key}, {key}_env and {key}_file")));
        match keys {
            SecretKeys(plain, None, None) => Ok(plain.clone()),
            SecretKeys(None, Some(name), None) => match std::env::var(name.get_ref()) {
                Ok(secret) if !secret.is_empty() => Ok(Some(Secret::new(secret))),
                _ => {
                    let (span, name) = (name.span(), name.get_ref());
                    Err(self.at(
                        span,
                        format!("the variable {name} is not set; set it, or use {key}_file"),
                    ))
                }
            },
            SecretKeys(None, None, Some(path)) => self.file(path, first_line).map(Some),
            SecretKeys(_, Some(name), _) => twice(name.span()),
            SecretKeys(_, _, Some(path)) => twice(path.span()),
        }
    }
}

fn first_line(file: &[u8]) -> Result<Secret, String> {
    let text = text::decode(file).map_err(|why| why.to_string())?;
    let line = text.lines().next().filter(|line| !line.trim().is_empty());
    line.map(Secret::new).ok_or("it is empty; put the secret on its first line".into())
}
