//! A map download as it goes: one line that is redrawn at a terminal, and a few lines in a log.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use jiff::SignedDuration;

use super::warn::warn;
use crate::map_download::{Download, Progress, Size};
use crate::text;

const REDRAW_EVERY: Duration = Duration::from_millis(200);
/// A log gets a line for each tenth of the way too.
const LOG_EVERY: Duration = Duration::from_secs(30);

/// A reader that has gone away does not stop the download, so errors in printing are passed over.
pub struct Printer {
    area: String,
    is_terminal: bool,
    /// When this run began to fetch tiles, and how many bytes it had then.
    start: Option<(Instant, u64)>,
    /// When progress was last shown, and the percentage then.
    shown: Option<(Instant, u64)>,
    /// The width of the line that the cursor is at the end of.
    open_line: usize,
}

impl Printer {
    pub fn new(Download { area, .. }: &Download) -> Self {
        let own_box = || area.boxes.iter().map(|it| format!("the box {it}")).collect();
        let area = area.country.map_or_else(own_box, str::to_owned);
        let is_terminal = io::stderr().is_terminal();
        Self { area, is_terminal, start: None, shown: None, open_line: 0 }
    }

    pub fn print(&mut self, progress: Progress) {
        let lines = match progress {
            Progress::Fetched { done, of } => return self.fetched(done, of),
            Progress::Retries { why, after } => {
                self.end_line();
                let line = format!("{why}; trying again in {} s", after.as_secs_f32());
                return warn(&line);
            }
            Progress::Listing(url) => format!("Looking for Protomaps' newest build in {url}"),
            Progress::Source(url) => format!("Source  {url}"),
            Progress::Size(size) => self.size(&size),
            Progress::StartsAgain => {
                "The archive or the area has changed since the last run, so this one starts again."
                    .into()
            }
            Progress::Resumes(done) => format!("Resuming, with {} already here.", bytes(done)),
        };
        writeln!(io::stdout(), "{lines}").ok();
    }

    /// Before anything else is printed.
    pub fn end_line(&mut self) {
        if std::mem::take(&mut self.open_line) > 0 {
            writeln!(io::stderr()).ok();
        }
    }

    fn size(&self, size: &Size) -> String {
        let (least, deepest) = size.zooms.clone().into_inner();
        let lost = match size.source_zoom {
            source if source > deepest => format!(" of {source}, so without the finest detail"),
            _ => String::new(),
        };
        format!(
            "Area    {}, zoom {least} to {deepest}{lost}\n\
             Size    {} on disk, for {}; {} to fetch in {}",
            self.area,
            bytes(size.file_bytes),
            counted(size.tiles, "tile"),
            bytes(size.bytes_to_fetch),
            counted(size.requests as u64, "request"),
        )
    }

    fn fetched(&mut self, done: u64, of: u64) {
        let (now, percent) = (Instant::now(), done.saturating_mul(100) / of.max(1));
        let (began, had) = *self.start.get_or_insert((now, done));
        let is_due = |(at, before): (Instant, u64)| match self.is_terminal {
            true => now - at >= REDRAW_EVERY || done == of,
            false => now - at >= LOG_EVERY || percent / 10 > before / 10,
        };
        if !self.shown.is_none_or(is_due) {
            return;
        }
        self.shown = Some((now, percent));

        let mut line = format!("{percent:>3}%  {} of {}", bytes(done), bytes(of));
        let seconds = (now - began).as_secs_f64();
        if seconds >= 1.0 && had < done && done < of {
            let rate = (done - had) as f64 / seconds;
            let left = SignedDuration::from_secs(((of - done) as f64 / rate).ceil() as i64);
            line += &format!(", {}/s, {} left", bytes(rate as u64), text::duration(left));
        }
        if self.is_terminal {
            self.open_line = self.open_line.max(line.len());
            write!(io::stderr(), "\r{line:<0$}", self.open_line).ok();
        } else {
            writeln!(io::stderr(), "{line}").ok();
        }
    }
}

/// "812 bytes", "77.2 kB", "2.9 GB".
pub fn bytes(count: u64) -> String {
    let units = [(1e9, "GB"), (1e6, "MB"), (1e3, "kB")];
    match units.into_iter().find(|(unit, _)| count as f64 >= *unit) {
        Some((unit, name)) => format!("{:.1} {name}", count as f64 / unit),
        None => counted(count, "byte"),
    }
}

fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}
