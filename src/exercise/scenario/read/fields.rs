//! The values in a scenario's file. One of the wrong kind is reported and read as missing, so that
//! reading goes on to the next mistake.

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::de::{DeserializeOwned, IntoDeserializer, value};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::file::File;
use super::syntax;
use crate::exercise::scenario::findings::{Findings, Gravity};
use crate::exercise::scenario::time::{meant_as_minutes, read_minutes};
use crate::text::{self, Source};

const MAX_CHARS: usize = 300;
const MAX_SECONDS: f64 = 86_400.0;

#[derive(Clone, Copy)]
pub struct Field<'a> {
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
    file: &'a File,
}

/// Any key that it has and is not asked for is reported as unknown.
pub struct Table<'a> {
    pub field: Field<'a>,
    entries: &'a DeTable<'a>,
}

/// Gives the top of a file to `read`.
pub fn read_file<T: Default>(source: &Source, read: impl FnOnce(&Table) -> T) -> (T, Findings) {
    let mended = syntax::mended(&source.text);
    let file = File::new(&source.path, &mended);
    // Each line can be read by now, so what is left is clashes between them.
    let (top, clashes) = DeTable::parse_recoverable(&mended.text);
    for clash in clashes {
        let remedy = "this is set twice; remove one, or begin another call with [[call]]";
        file.add(clash.span().unwrap_or_default().start, Gravity::Mistake, remedy);
    }
    let value = Spanned::new(0..0, DeValue::Table(top.into_inner()));
    let read = Field { key: "", value: &value, file: &file }.table(|table| Some(read(table)));
    (read.unwrap_or_default(), file.finish())
}

impl<'a> Table<'a> {
    pub fn get(&self, key: &'static str) -> Option<Field<'a>> {
        self.field.file.know_key(self.field.key, key);
        let (_, value) = self.entries.iter().find(|(name, _)| name.get_ref() == key)?;
        Some(Field { key, value, ..self.field })
    }

    pub fn read<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Field<'a>) -> Option<T>,
    ) -> Option<T> {
        self.get(key).and_then(read)
    }

    pub fn list(&self, key: &'static str) -> Vec<Field<'a>> {
        self.read(key, Field::list).unwrap_or_default()
    }

    /// Reports that none of these keys is there. A misspelt one is reported as that instead.
    pub fn need(&self, keys: &[&str], remedy: &str) {
        if self.entries.keys().all(|name| text::near_miss(name.get_ref(), keys).is_none()) {
            self.field.refuse::<()>(remedy);
        }
    }
}

impl<'a> Field<'a> {
    pub fn line(self) -> usize {
        self.file.line_at(self.value.span().start)
    }

    pub fn refuse<T>(self, remedy: impl Display) -> Option<T> {
        self.file.add(self.value.span().start, Gravity::Mistake, remedy);
        None
    }

    pub fn warn(self, words: impl Display) {
        self.file.add(self.value.span().start, Gravity::Warning, words);
    }

    pub fn is_table(self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn is_text(self) -> bool {
        self.value.get_ref().is_str()
    }

    pub fn as_written(self) -> Option<&'a str> {
        self.value
            .get_ref()
            .as_str()
            .or_else(|| self.refuse(format!("{} must be text; put it in quotes", self.key)))
    }

    /// One line that is safe to show.
    pub fn text(self) -> Option<String> {
        self.as_written().map(|words| text::excerpt(words, MAX_CHARS))
    }

    pub fn flag(self) -> Option<bool> {
        self.value
            .get_ref()
            .as_bool()
            .or_else(|| self.refuse(format!("{} is true or false, without quotes", self.key)))
    }

    pub fn whole<T: TryFrom<i64> + PartialOrd + Display>(
        self,
        range: RangeInclusive<T>,
    ) -> Option<T> {
        let whole = self.integer().and_then(|it| T::try_from(it).ok());
        whole.filter(|it| range.contains(it)).or_else(|| self.out_of("a whole number", &range))
    }

    /// Where any that is likely to be written will do.
    pub fn any_whole<T: TryFrom<i64>>(self) -> Option<T> {
        let whole = self.integer().and_then(|it| T::try_from(it).ok());
        whole.or_else(|| {
            self.refuse(format!("{} is a whole number, with no unit and no quotes", self.key))
        })
    }

    pub fn number(self, range: RangeInclusive<f64>) -> Option<f64> {
        let number = self.figures().filter(|_| !self.is_text()).and_then(|it| it.parse().ok());
        number.filter(|it| range.contains(it)).or_else(|| self.out_of("a number", &range))
    }

    /// In seconds.
    pub fn time(self) -> Option<f64> {
        let figures = self.figures().unwrap_or_default();
        let seconds = read_minutes(&figures).or(figures.parse().ok());
        let Some(seconds) = seconds.filter(|it| (0.0..=MAX_SECONDS).contains(it)) else {
            return self.refuse(
                "write a time of up to a day as seconds, such as 90, or in quotes as \"1:30\"",
            );
        };
        if let Some(meant) = meant_as_minutes(&figures) {
            self.warn(format!(
                "{} = {figures} is {seconds} seconds; did you mean {meant}? Then write \"{meant}\"",
                self.key
            ));
        }
        Some(seconds)
    }

    /// A time that nobody means to be as short as a number of minutes.
    pub fn long_time(self) -> Option<f64> {
        if let Some(few @ 1..=4) = self.integer() {
            self.warn(format!(
                "{} = {few} is in seconds; for minutes, write \"{few}:00\"",
                self.key
            ));
        }
        self.time()
    }

    /// One of an enum's names, in any case.
    pub fn word<T: DeserializeOwned>(self) -> Option<T> {
        let word = self.text()?.to_lowercase();
        let read: Result<T, value::Error> = T::deserialize(word.as_str().into_deserializer());
        read.map_or_else(
            |why| {
                let why = why.to_string();
                let names =
                    why.rsplit_once("expected").unwrap_or_default().1.split('`').skip(1).step_by(2);
                self.refuse(text::unknown("value", &word, &Vec::from_iter(names)))
            },
            Some,
        )
    }

    pub fn list(self) -> Option<Vec<Self>> {
        match self.value.get_ref() {
            DeValue::Array(values) => {
                Some(values.iter().map(|value| Self { value, ..self }).collect())
            }
            DeValue::Table(_) => {
                self.refuse::<()>(format!(
                    "there can be several of these; write [[{}]], in double brackets",
                    self.key
                ));
                Some(vec![self])
            }
            _ => self.refuse(format!("{} must be a list; put it in [brackets]", self.key)),
        }
    }

    pub fn table<T>(self, read: impl FnOnce(&Table<'a>) -> Option<T>) -> Option<T> {
        let Some(entries) = self.value.get_ref().as_table() else {
            return self.refuse(format!(
                "{0} has keys of its own; write {0} = {{ key = value, … }}",
                self.key
            ));
        };
        entries
            .keys()
            .for_each(|name| self.file.meet_key(self.key, name.get_ref(), name.span().start));
        read(&Table { field: self, entries })
    }

    pub fn integer(self) -> Option<i64> {
        let integer = self.value.get_ref().as_integer()?;
        i64::from_str_radix(integer.as_str(), integer.radix()).ok()
    }

    /// A number as it is written, or any text.
    fn figures(self) -> Option<String> {
        match self.value.get_ref() {
            DeValue::Float(number) => Some(number.as_str().into()),
            DeValue::String(text) => Some(text.to_string()),
            _ => self.integer().map(|it| it.to_string()),
        }
    }

    fn out_of<T>(self, kind: &str, range: &RangeInclusive<impl Display>) -> Option<T> {
        let quotes = if self.is_text() { ", without quotes" } else { "" };
        self.refuse(format!(
            "{} is {kind} from {} to {}{quotes}",
            self.key,
            range.start(),
            range.end()
        ))
    }
}
