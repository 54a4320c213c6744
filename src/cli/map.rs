//! `pejl map get`.

use std::cell::RefCell;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};

use super::atlas::atlas;
use super::map_progress::{Printer, bytes};
use super::warn::warn;
use crate::app::{Error, runtime};
use crate::config::cache_folder;
use crate::map::MapFiles;
use crate::map_download::{
    Area, Bounds, ClientOptions, Download, Progress, Saved, Source, Stopped, country,
};
use crate::text;

#[derive(clap::Subcommand)]
pub enum MapCommand {
    /// Download a street map of a country or a box; after a break, the same command resumes
    Get(Get),
}

#[derive(clap::Args)]
pub struct Get {
    /// Sweden, Denmark, Finland, Iceland or Norway
    #[arg(default_value = "Sweden")]
    country: String,
    /// A box in place of a country: west, south, east and north, in degrees
    #[arg(long, value_name = "W,S,E,N", allow_hyphen_values = true, conflicts_with = "country")]
    bbox: Option<Bounds>,
    /// A PMTiles archive on a web server, in place of Protomaps' newest build of the world
    // Not checked here, since clap would quote a wrong value with any password in it.
    #[arg(long, value_name = "URL")]
    from: Option<String>,
    /// Where the map goes [default: such as sweden.pmtiles, or map.pmtiles for a box]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Leave out deeper zooms. Each about halves the size, but house numbers, stops and small
    /// roads are only in the deepest
    #[arg(long, value_name = "ZOOM", value_parser = clap::value_parser!(u8).range(..=31))]
    max_zoom: Option<u8>,
    /// Say the source and the size, and fetch no tile
    #[arg(long)]
    dry_run: bool,
}

/// The settings are only named and never read, so they may point to the map before it is there.
pub fn run(MapCommand::Get(args): MapCommand, settings: Option<&Path>) -> Result<(), Error> {
    let download = args.download()?;
    let printer = RefCell::new(Printer::new(&download));
    let tell = &|progress: Progress| printer.borrow_mut().print(progress);
    if args.dry_run {
        return runtime()?.block_on(download.measure(tell)).map_err(Error::failed);
    }
    let saved = runtime()?.block_on(download.run(tell));
    printer.borrow_mut().end_line();
    let saved = saved.map_err(|Stopped { why, can_resume }| {
        let advice = "\nwhat was fetched is kept, and the same command resumes from there";
        Error::Failed(format!("{why}{}", if can_resume { advice } else { "" }))
    })?;
    // The map is whole either way, so an index that cannot be built is only told of.
    let atlas = atlas(MapFiles {
        tiles: Some(download.output.clone()),
        layers: Vec::new(),
        cache: cache_folder(),
    });
    atlas.summary();
    atlas.faults().iter().for_each(|fault| warn(fault));
    Ok(say_how_to_use(&download.output, &saved, settings)?)
}

impl Get {
    fn download(&self) -> Result<Download, Error> {
        let area = match self.bbox {
            Some(bounds) => Area::from(bounds),
            None => country(&self.country).map_err(Error::Misused)?,
        };
        let source = match &self.from {
            Some(url) => Source::archive(url).ok_or(Error::misused(
                "--from takes an http:// or https:// URL; \
                 a file on this machine can be used as it is, with --tiles",
            ))?,
            None => Source::protomaps(),
        };
        let named = format!("{}.pmtiles", area.country.unwrap_or("map").to_lowercase());
        // The settings would look for a relative path beside themselves.
        let output = path::absolute(self.output.clone().unwrap_or(named.into()))?;
        let names_folder = output.to_string_lossy().ends_with(path::is_separator);
        if names_folder || output.metadata().is_ok_and(|found| !found.is_file()) {
            let shown = output.display();
            return Err(Error::Misused(format!("{shown} is not a file; name one with --output")));
        }
        let (max_zoom, client) = (self.max_zoom, ClientOptions::default());
        Ok(Download { source, area, max_zoom, output, client })
    }
}

fn say_how_to_use(map: &Path, saved: &Saved, settings: Option<&Path>) -> io::Result<()> {
    let shown = |path: &Path| text::clean(&path.to_string_lossy());
    let (map, settings) = (shown(map), settings.map_or("the settings".into(), shown));
    let (size, lat, lon) = (bytes(saved.bytes), saved.sample.lat, saved.sample.lon);
    let (for_shell, for_toml) = (quoted_for_shell(&map), serde_json::Value::from(map.as_str()));
    writeln!(
        io::stdout(),
        "Wrote {map} ({size}).\n\n\
         Try it:\n\n  pejl where {lat:.4} {lon:.4} --map --across 2km --tiles {for_shell}\n\n\
         To use it, put this in {settings} and restart the console:\n\n  \
         [map]\n  tiles = {for_toml}"
    )
}

fn quoted_for_shell(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        true => word.into(),
        false if cfg!(windows) => format!("\"{word}\""),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
