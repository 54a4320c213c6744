//! `pejl exercise list`, `show` and `check`.

use std::io::{self, Write};

use serde_json::json;

use crate::app::Error;
use crate::cli::warn::warn;
use crate::exercise::scenario::{BUILT_IN, Gravity, course, minutes};
use crate::exercise::{Scenario, reach};
use crate::map::Atlas;
use crate::position::words;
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

/// Goes through every file, whatever is wrong with the first.
pub fn check(names: &[String], atlas: &Atlas) -> Result<(), Error> {
    let mut mistakes = Vec::new();
    for name in names {
        match Scenario::draft(name, atlas) {
            Err(why) => mistakes.push(format!("{why}\n")),
            Ok((scenario, mut findings)) => {
                reach::warn_of_limits_out_of_reach(&scenario, &mut findings);
                if findings.count(Gravity::Mistake) > 0 {
                    mistakes.push(findings.to_string());
                } else {
                    describe(&scenario, findings.count(Gravity::Warning), atlas)?;
                    findings.to_string().lines().for_each(warn);
                }
            }
        }
    }
    if mistakes.is_empty() { Ok(()) } else { Err(Error::Failed(mistakes.concat())) }
}

/// Says where each caller was taken to be, since a slip in a coordinate is no error.
fn describe(scenario: &Scenario, warnings: usize, atlas: &Atlas) -> Result<(), Error> {
    const LISTED: usize = 30;
    let (out, calls) = (&mut io::stdout(), plural!(scenario.callers.len(), "{} call", "{} calls"));
    let warnings =
        (warnings > 0).then(|| plural!(warnings, ", with {} warning", ", with {} warnings"));
    writeln!(
        out,
        "ok  {}: {calls} in {}{}",
        scenario.title,
        minutes(scenario.length()),
        warnings.unwrap_or_default()
    )?;
    for caller in scenario.callers.iter().take(LISTED) {
        let (start, network) =
            (caller.route.start, &scenario.networks[caller.network].network.name);
        let place = atlas
            .nearest_place(start)
            .map_or("FAR FROM ANY TOWN".into(), |name| format!("near {name}"));
        writeln!(out, "{:>8}  {:<17} {network:<8} {place}", minutes(caller.at), caller.name())?;
        if !caller.route.onward.is_empty() {
            let end = caller.route.after(caller.lasts);
            writeln!(
                out,
                "{:10}By the hang-up, the caller has come {}.",
                "",
                words::way(start, end)
            )?;
        }
        if let Some(named) = caller.answers.point_to {
            writeln!(
                out,
                "{:10}The answers lead to a point {} from the caller.",
                "",
                words::distance(start.distance_to(named))
            )?;
        }
        let answers = caller.answers.all.iter().filter_map(|it| Some((it.from?, &it.words)));
        let lines = caller.says.iter().map(|(after, words)| (*after, words)).chain(answers);
        for (_, words) in lines.filter(|(after, _)| *after > caller.lasts) {
            writeln!(out, "{:10}NEVER SAID, since the call has ended: {words}", "")?;
        }
    }
    Ok(())
}
