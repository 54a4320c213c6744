//! Prints calls, positions and places: as text, as JSON lines, as GeoJSON, or on a map.

mod text;

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};

use jiff::Timestamp;
use serde_json::Value;

use crate::app::Error;
use crate::call::Setup;
use crate::cli::args::OutputArgs;
use crate::cli::atlas::atlas;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::console::Look;
use crate::desk::Site;
use crate::desk::json::CallSetup;
use crate::map::{Atlas, Found, MapFiles, Scene, View};
use crate::position::json;
use crate::position::{Format, Outline, Report, Source};
use crate::text::clean;

const COLLECTION: &str = r#"{"type":"FeatureCollection","features":["#;
const MAP_SIZE: (usize, usize) = (80, 24);
const PLACE_ACROSS_M: f64 = 20_000.0;

pub struct Output {
    pub atlas: Atlas,
    pub is_live: bool,
    args: OutputArgs,
    look: Look,
    formats: Vec<Format>,
    out: BufWriter<StdoutLock<'static>>,
    records: usize,
    /// Those of the map's faults that have been warned of.
    map_faults: Vec<String>,
}

impl Output {
    pub fn new(args: OutputArgs, settings: &Settings) -> Result<Self, Error> {
        let own = settings.map_files();
        let atlas = atlas(MapFiles { tiles: args.tiles.clone().or(own.tiles), ..own });
        let mut look = settings.look();
        // The locale describes a terminal. A file or a pipe gets UTF-8, unless it asks for ASCII.
        if !io::stdout().is_terminal() {
            look = look.colourless();
            look.ascii = false;
        }
        look.ascii |= args.ascii;
        let formats = settings.sections.desk.formats.0.clone();
        let mut output = Self {
            atlas,
            is_live: false,
            args,
            look,
            formats,
            out: BufWriter::new(io::stdout().lock()),
            records: 0,
            map_faults: Vec::new(),
        };
        if output.args.tiles.is_some() || output.args.map {
            output.warn_of_map_faults();
        }
        Ok(output)
    }

    /// Names each of the site's map files that cannot be used, once.
    pub fn warn_of_map_faults(&mut self) {
        let faults = self.atlas.faults();
        for fault in faults.iter().filter(|fault| !self.map_faults.contains(fault)) {
            warn(&format!("{fault}; going on without it"));
        }
        self.map_faults = faults;
    }

    pub fn is_text(&self) -> bool {
        !self.args.json && !self.args.geojson
    }

    pub fn heading(&mut self, heading: &str) -> io::Result<()> {
        self.remark(&format!("== {heading} =="))
    }

    pub fn remark(&mut self, remark: &str) -> io::Result<()> {
        if self.is_text() { self.paragraph(&[(String::new(), remark.into())]) } else { Ok(()) }
    }

    /// `seen` is when, for a call in a capture.
    pub fn call(&mut self, setup: &Setup, seen: Option<Timestamp>, site: &Site) -> io::Result<()> {
        let network = site.networks_for(setup).first().copied();
        if self.is_text() {
            self.paragraph(&text::call(setup, seen, network, site))?;
        } else if self.args.json {
            serde_json::to_writer(
                &mut self.out,
                &CallSetup::new(setup, network.map(|network| network.name.as_str()), seen),
            )?;
            writeln!(self.out)?;
        }
        if self.is_live { self.out.flush() } else { Ok(()) }
    }

    /// `desk_warnings` stand in for the fix's own warnings, where a desk has added to them.
    pub fn report(
        &mut self,
        report: &Report,
        desk_warnings: Option<Vec<String>>,
    ) -> io::Result<()> {
        let fix = report.outcome.as_ref().ok();
        let own = || fix.iter().flat_map(|fix| &fix.warnings).map(ToString::to_string).collect();
        let warnings = desk_warnings.unwrap_or_else(own);
        if !self.is_text() {
            let outlines = fix.filter(|_| self.args.geojson).map(|fix| fix.shape.exact_outlines());
            return match outlines {
                None if self.args.geojson => Ok(()),
                outlines => {
                    self.record(json::report(report, warnings), &outlines.unwrap_or_default())
                }
            };
        }
        if fix.is_some() {
            self.warn_of_map_faults();
        }
        let whereabouts = fix.map(|fix| self.atlas.whereabouts(&fix.shape)).unwrap_or_default();
        self.paragraph(&text::report(report, &self.formats, whereabouts, warnings))?;
        let vehicle = fix.filter(|fix| fix.source == Source::Ecall);
        self.map(&Scene { fix, vehicle, ..Scene::default() })
    }

    pub fn place(&mut self, found: &Found) -> io::Result<()> {
        if !self.is_text() {
            let mut record = json::place(
                found.at,
                found.name.as_deref(),
                &found.reading,
                self.atlas.nearest_place(found.at),
            );
            (record["kind"], record["town"]) = (found.sort().into(), found.town.clone().into());
            return self.record(record, &[Outline::Point(found.at)]);
        }
        self.paragraph(&text::place(found, &self.atlas))?;
        self.map(&Scene {
            pin: Some((found.at, found.name.clone().unwrap_or_default())),
            way: found.way.clone(),
            ..Scene::default()
        })
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.args.geojson {
            writeln!(self.out, "{}]}}", if self.records == 0 { COLLECTION } else { "\n" })?;
        }
        self.out.flush()
    }

    fn record(&mut self, record: Value, outlines: &[Outline]) -> io::Result<()> {
        self.records += 1;
        if !self.args.geojson {
            return writeln!(self.out, "{record}");
        }
        let lead = if self.records == 1 { COLLECTION } else { "," };
        write!(self.out, "{lead}\n{}", json::feature(outlines, record))
    }

    fn paragraph(&mut self, lines: &[(String, String)]) -> io::Result<()> {
        if std::mem::replace(&mut self.records, 1) > 0 {
            writeln!(self.out)?;
        }
        let width = lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        lines.iter().try_for_each(|(label, words)| {
            let line = format!("{:<width$}  {words}", clean(label));
            writeln!(
                self.out,
                "{}",
                self.look.fit(if width == 0 { words } else { line.trim_end() })
            )
        })
    }

    fn map(&mut self, scene: &Scene) -> io::Result<()> {
        let terminal =
            io::stdout().is_terminal().then(crossterm::terminal::size).and_then(Result::ok);
        let fitting = terminal
            .map(|(cols, rows)| (usize::from(cols).max(10), usize::from(rows / 3 * 2).max(12)));
        let size = self.args.size.or(fitting).unwrap_or(MAP_SIZE);
        let Some(fitted) = self.args.map.then(|| self.atlas.fit(scene, size)).flatten() else {
            return Ok(());
        };
        let centre = scene.fix.map_or(fitted.centre.into(), |fix| fix.shape.point());
        let across = self.args.across.or(scene.fix.is_none().then_some(PLACE_ACROSS_M));
        let view = across.map_or(fitted, |metres| View::across(centre, metres, size));
        writeln!(self.out)?;
        self.look.print(&self.atlas.draw(&view, scene, self.look.map_style()), &mut self.out)
    }
}
