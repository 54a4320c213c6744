//! `pejl exercise list`, `show` and `check`.

use std::io::{self, Write};

use serde_json::json;

use crate::app::Error;
use crate::cli::warn::warn;
use crate::exercise::Scenario;
use crate::exercise::scenario::{BUILT_IN, course, minutes};
use crate::map::Atlas;
use crate::text::plural;

pub fn load(name: &str, atlas: &Atlas) -> Result<Scenario, Error> {
    let (scenario, warnings) = Scenario::load(name, atlas).map_err(Error::Failed)?;
    warnings.to_string().lines().for_each(warn);
    Ok(scenario)
}

pub fn list(json: bool, atlas: &Atlas) -> Result<(), Error> {
    let out = &mut io::stdout();
    for (name, _) in BUILT_IN {
        let (scenario, step) =
            (load(name, atlas)?, course().position(|it| it == *name).map(|it| it + 1));
        let Scenario { title, summary, callers, pass_mark, .. } = &scenario;
        if json {
            let record = json!({
                "type": "scenario",
                "name": name,
                "title": title,
                "summary": summary,
                "calls": callers.len(),
                "seconds": scenario.length().round() as u64,
                "step": step,
                "pass_mark": pass_mark,
            });
            writeln!(out, "{record}")?;
        } else {
            let place = step
                .map(|step| format!(" (step {step}, pass mark {pass_mark})"))
                .unwrap_or_default();
            let indent = " ".repeat(19);
            let summary = textwrap::fill(
                summary,
                textwrap::Options::new(79).initial_indent(&indent).subsequent_indent(&indent),
            );
            writeln!(out, "{name:<18} {title}{place}\n{summary}")?;
        }
    }
    Ok(())
}

pub fn show(name: &str) -> Result<(), Error> {
    let known = BUILT_IN.iter().find(|(it, _)| *it == name);
    let (_, text) =
        known.ok_or(Error::misused("no scenario has this name; see `pejl exercise list`"))?;
    Ok(write!(io::stdout(), "{text}")?)
}

pub fn check(names: &[String], atlas: &Atlas) -> Result<(), Error> {
    names.iter().try_for_each(|name| describe(&load(name, atlas)?))
}

/// Says where each caller was taken to be, since a slip in a coordinate is no error.
fn describe(scenario: &Scenario) -> Result<(), Error> {
    const LISTED: usize = 30;
    let (out, atlas) = (&mut io::stdout(), Atlas::default());
    writeln!(
        out,
        "ok  {}: {} in {}",
        scenario.title,
        plural!(scenario.callers.len(), "{} call", "{} calls"),
        minutes(scenario.length())
    )?;
    for caller in scenario.callers.iter().take(LISTED) {
        let place = atlas
            .nearest_place(caller.route.start)
            .map_or("FAR FROM ANY TOWN".into(), |name| format!("near {name}"));
        writeln!(
            out,
            "{:>8}  {:<17} {:<8} {place}",
            minutes(caller.at),
            caller.name(),
            scenario.networks[caller.network].network.name
        )?;
        for (_, words) in caller.says.iter().filter(|(after, _)| *after > caller.lasts) {
            writeln!(out, "{:10}NEVER SAID, since the call has ended: {words}", "")?;
        }
    }
    Ok(())
}
