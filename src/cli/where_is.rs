//! `pejl where`.

use super::args::Where;
use super::print::Output;
use super::warn::warn;
use crate::app::Error;
use crate::config::Settings;
use crate::map::Query;

pub fn run(args: Where, settings: &Settings) -> Result<(), Error> {
    let mut output = Output::new(args.output, settings)?;
    let (query, known) = (Query { typed: args.place.join(" "), area: None }, output.atlas.faults());
    let readings = output.atlas.search(&query).unwrap_or(Ok(Vec::new()));
    output
        .atlas
        .faults()
        .iter()
        .filter(|fault| !known.contains(fault))
        .for_each(|fault| warn(fault));
    let readings = readings.map_err(Error::Failed)?;
    for (number, found) in (1..).zip(&readings) {
        if readings.len() > 1 {
            output.heading(&format!("Reading {number} of {}", readings.len()))?;
        }
        output.place(found)?;
    }
    Ok(output.finish()?)
}
