//! The settings as text, and errors that name a file, a line and a remedy.
//!
//! No error quotes a line of the file, since any line may hold a password (safety rule 12).

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::Spanned;

use crate::link::tls::{self, Identity};
use crate::text::{self, MAX_BYTES, Secret};

#[derive(Debug, thiserror::Error)]
pub struct BadSettings {
    path: PathBuf,
    line: Option<usize>,
    message: String,
}

impl Display for BadSettings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.path.display(), self.message)
    }
}

#[derive(Default)]
pub struct Source {
    pub path: PathBuf,
    text: String,
}

/// The three ways of giving a secret: `KEY`, `KEY_env` and `KEY_file`.
pub struct SecretKeys<'a>(
    pub &'a Option<Secret>,
    pub &'a Option<Spanned<String>>,
    pub &'a Option<Spanned<PathBuf>>,
);

impl Source {
    pub fn read(path: &Path) -> Result<Self, BadSettings> {
        let bad = |message| BadSettings { path: path.into(), line: None, message };
        let bytes = text::read_file(path, MAX_BYTES).map_err(|why| match why.kind() {
            std::io::ErrorKind::NotFound => {
                bad("there is no such file; `pejl config init` writes one".into())
            }
            _ => bad(format!("it cannot be read: {why}")),
        })?;
        let text = text::decode(&bytes).map_err(|why| bad(why.to_string()))?;
        Ok(Self { path: path.into(), text })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, BadSettings> {
        toml::from_str(&self.text).map_err(|error| {
            let span = error.span().unwrap_or_default();
            let line = self.text.lines().nth(self.line_of(span.start) - 1).unwrap_or_default();
            self.at(span, with_remedy(error.message(), line))
        })
    }

    pub fn at(&self, span: Range<usize>, message: impl Display) -> BadSettings {
        let line = Some(self.line_of(span.start));
        BadSettings { path: self.path.clone(), line, message: message.to_string() }
    }

    fn line_of(&self, offset: usize) -> usize {
        self.text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1
    }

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

    /// Without a `key_file`, the key is looked for in the `cert_file`.
    pub fn identity(
        &self,
        cert_file: &Option<Spanned<PathBuf>>,
        key_file: &Option<Spanned<PathBuf>>,
    ) -> Result<Option<Identity>, BadSettings> {
        match (cert_file, key_file) {
            (None, None) => Ok(None),
            (None, Some(key)) => {
                Err(self.at(key.span(), "a key needs its certificate; add cert_file"))
            }
            (Some(cert), key) => Ok(Some(Identity {
                chain: self.file(cert, tls::certificates)?,
                key: self.file(key.as_ref().unwrap_or(cert), tls::key)?,
            })),
        }
    }
}

fn first_line(file: &[u8]) -> Result<Secret, String> {
    let text = text::decode(file).map_err(|why| why.to_string())?;
    let line = text.lines().next().filter(|line| !line.trim().is_empty());
    line.map(Secret::new).ok_or("it is empty; put the secret on its first line".into())
}

/// The parser's message in a technician's words.
fn with_remedy(message: &str, line: &str) -> String {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let unknown = |what: &str| {
        let (wrong, known) = quoted.split_first().unwrap_or((&"", &[]));
        let scored =
            known.iter().map(|name| (strsim::jaro_winkler(&wrong.to_lowercase(), name), name));
        match scored.max_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((0.85.., near)) => format!("unknown {what} \"{wrong}\"; did you mean {near}?"),
            _ => format!("unknown {what} \"{wrong}\"; use one of: {}", known.join(", ")),
        }
    };
    let wanted = message.rsplit_once(", expected ").map(|(_, wanted)| wanted);
    match (message.split(['`', ':']).next().unwrap_or_default().trim(), wanted) {
        ("unknown field", _) => unknown("key"),
        ("unknown variant", _) => unknown("value"),
        ("missing field", _) => format!("this section has no {}; add it", quoted.join("")),
        ("invalid type", Some("a string" | "path string")) => {
            "this must be text; put it in quotes".into()
        }
        ("invalid type", Some("a boolean")) => "write true or false, without quotes".into(),
        ("invalid type", Some("i64")) => "write a whole number, without quotes".into(),
        ("invalid type", Some("a sequence")) if line.trim_start().starts_with('[') => {
            "there can be several of these; write the heading in double brackets".into()
        }
        ("invalid type", Some("a sequence")) => "this must be a list; put it in [brackets]".into(),
        ("invalid type", _) => {
            "this is the wrong kind of value; compare it with `pejl config init`".into()
        }
        _ if line.contains(['“', '”', '‘', '’']) => {
            "these are typographic quotes; use straight ones (\")".into()
        }
        _ if line.contains('\u{a0}') => {
            "there is a no-break space here; use an ordinary one".into()
        }
        _ if message.contains("escape") || message.contains("unicode") => {
            "a backslash in \"double quotes\" starts an escape; use 'single quotes'".into()
        }
        _ if message.contains("duplicate") => "this is set twice; remove one of the two".into(),
        _ => message.replace('\n', "; "),
    }
}
