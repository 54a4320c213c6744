//! `pejl where`.

use super::args::Where;
use super::print::Output;
use crate::app::Error;
use crate::config::Settings;
use crate::map::Query;

pub fn run(args: Where, settings: &Settings) -> Result<(), Error> {
    let mut output = Output::new(args.output, settings)?;
    let query = Query { typed: args.place.join(" "), area: None };
    let readings = output.atlas.search(&query).unwrap_or(Ok(Vec::new()));
    output.warn_of_map_faults();
    let readings = readings.map_err(Error::Failed)?;
    for (number, found) in (1..).zip(&readings) {
        if readings.len() > 1 {
            output.heading(&format!("Reading {number} of {}", readings.len()))?;
        }
        output.place(found)?;
    }
    Ok(output.finish()?)
}
