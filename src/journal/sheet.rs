//! Rows for a spreadsheet, in which text from outside stays text (safety rule 12).

use std::io::{self, Write};

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde_json::Value;

use crate::text;

#[derive(Debug, Clone)]
pub enum Sheet {
    /// RFC 4180, with times in UTC.
    Plain,
    /// As Excel opens it by a double click in Sweden: semicolons, decimal commas and local times.
    Excel(TimeZone),
}

impl Sheet {
    pub fn write_headings(
        &self,
        out: &mut impl Write,
        headings: impl IntoIterator<Item = impl Into<Value>>,
    ) -> io::Result<()> {
        // Without the byte-order mark, Excel reads UTF-8 as Windows-1252.
        if let Self::Excel(_) = self {
            write!(out, "\u{feff}")?;
        }
        self.write_row(out, &Vec::from_iter(headings.into_iter().map(Into::into)))
    }

    pub fn write_row<'a>(
        &self,
        out: &mut impl Write,
        cells: impl IntoIterator<Item = &'a Value>,
    ) -> io::Result<()> {
        let mut style = csv::WriterBuilder::new();
        if let Self::Excel(_) = self {
            style.delimiter(b';').terminator(csv::Terminator::CRLF);
        }
        let mut row = style.from_writer(Vec::new());
        row.write_record(cells.into_iter().map(|value| self.cell(value)))?;
        out.write_all(&row.into_inner().map_err(|why| why.into_error())?)
    }

    fn cell(&self, value: &Value) -> String {
        match (self, value) {
            (Self::Plain, Value::Number(number)) => number.to_string(),
            (Self::Excel(_), Value::Number(number)) => number.to_string().replace('.', ","),
            (Self::Excel(zone), Value::String(text))
                if let Ok(time) = text.parse::<Timestamp>() =>
            {
                zone.to_datetime(time).strftime("%F %T").to_string()
            }
            // Excel would round an IMEI, and show an A-number or the id 19e5 as a power of ten.
            (Self::Excel(_), Value::String(text)) if looks_like_a_number(text) => {
                format!("=\"{text}\"")
            }
            _ => defused(&plain(value)),
        }
    }
}

/// Any value as one line of text.
pub(super) fn plain(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(words) => text::clean(words),
        Value::Array(parts) => parts.iter().map(plain).collect::<Vec<_>>().join(" | "),
        other => other.to_string(),
    }
}

fn looks_like_a_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_hexdigit()) && text.parse::<f64>().is_ok()
}

/// A spreadsheet takes a cell that starts with one of these signs for a formula. Where it splits
/// cells at semicolons, as in Sweden, a cell starts after each of those too.
fn defused(text: &str) -> String {
    let defused = |part: &str| {
        let is_formula = part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']);
        format!("{}{part}", if is_formula { "'" } else { "" })
    };
    text.split_inclusive(';').map(defused).collect()
}
