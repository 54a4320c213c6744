//! A TOML file as an editor saved it, and errors that name its line and a remedy.
//!
//! No error quotes a line of the file, since any line may hold a password (safety rule 12).

use std::fmt::{self, Display};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use super::place::{last_before, line_and_column};
use crate::text::{self, MAX_BYTES};

#[derive(Debug, thiserror::Error)]
pub struct Mistake {
    path: PathBuf,
    line: Option<usize>,
    message: String,
}

impl Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        write!(f, "{}{line}: {}", self.path.display(), self.message)
    }
}

#[derive(Default)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

impl Source {
    pub fn new(path: &Path, text: &str) -> Self {
        Self { path: path.into(), text: text.into() }
    }

    /// `if_missing` is the remedy for there being no such file.
    pub fn read(path: &Path, if_missing: &str) -> Result<Self, Mistake> {
        let bad = |message| Mistake { path: path.into(), line: None, message };
        let bytes = text::read_file(path, MAX_BYTES).map_err(|why| match why.kind() {
            std::io::ErrorKind::NotFound => bad(format!("there is no such file; {if_missing}")),
            _ => bad(format!("it cannot be read: {why}")),
        })?;
        let text = text::decode(&bytes).map_err(|why| bad(why.to_string()))?;
        Ok(Self { path: path.into(), text })
    }

    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Mistake> {
        toml::from_str(&self.text).map_err(|error| {
            let mut span = error.span().unwrap_or_default();
            if error.message().starts_with("missing comma") {
                span.start = last_before(&self.text, span.start);
            }
            let line = self.text.lines().nth(self.line_of(span.start) - 1).unwrap_or_default();
            self.at(span, with_remedy(error.message(), line))
        })
    }

    pub fn at(&self, span: Range<usize>, message: impl Display) -> Mistake {
        let line = Some(self.line_of(span.start));
        Mistake { path: self.path.clone(), line, message: message.to_string() }
    }

    fn line_of(&self, offset: usize) -> usize {
        line_and_column(&self.text, offset).0
    }
}

/// The parser's message in a technician's words.
fn with_remedy(message: &str, line: &str) -> String {
    let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let (wrong, known) = quoted.split_first().unwrap_or((&"", &[]));
    let wanted = message.rsplit_once(", expected ").map(|(_, wanted)| wanted);
    match (message.split(['`', ':']).next().unwrap_or_default().trim(), wanted) {
        ("unknown field", _) => unknown("key", wrong, known),
        ("unknown variant", _) => unknown("value", wrong, known),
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
            "this is the wrong kind of value; compare it with the samples".into()
        }
        _ => remedy_for_syntax(message, line)
            .map_or_else(|| message.replace('\n', "; "), String::from),
    }
}

/// For the slips that any line of TOML may have.
pub fn remedy_for_syntax(message: &str, line: &str) -> Option<&'static str> {
    Some(match () {
        () if line.contains(['“', '”', '‘', '’']) => {
            "these are typographic quotes; use straight ones (\")"
        }
        () if line.starts_with("```") => "these marks came along from a web page; remove the line",
        () if line.trim_end().ends_with(',')
            && !line.contains(['[', '{'])
            && line.contains('=') =>
        {
            "remove the comma at the end of this line"
        }
        () if line.contains('\u{a0}') => "there is a no-break space here; use an ordinary one",
        () if message.contains("escape") || message.contains("unicode") => {
            "a backslash in \"double quotes\" starts an escape; use 'single quotes'"
        }
        () if message.contains("invalid time") => "put a time in quotes, such as \"1:30\"",
        () if message.contains("duplicate") => "this is set twice; remove one of the two",
        () => return None,
    })
}

/// The one that was most likely meant, if any is close.
pub fn near_miss<'a>(wrong: &str, known: &[&'a str]) -> Option<&'a str> {
    let scored =
        known.iter().map(|name| (strsim::jaro_winkler(&wrong.to_lowercase(), name), *name));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 >= 0.85).map(|(_, name)| name)
}

/// `what` is "key" or "value".
pub fn unknown(what: &str, wrong: &str, known: &[&str]) -> String {
    match near_miss(wrong, known) {
        Some(near) => format!("unknown {what} \"{wrong}\"; did you mean {near}?"),
        None => format!("unknown {what} \"{wrong}\"; use one of: {}", known.join(", ")),
    }
}
