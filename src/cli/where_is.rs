//! `pejl where`.

use super::args::Where;
use super::print::Output;
use crate::app::Error;
use crate::config::Settings;

pub fn run(args: Where, settings: &Settings) -> Result<(), Error> {
    let mut output = Output::new(args.output, settings)?;
    let readings = output.atlas.look_up(&args.place.join(" ")).map_err(Error::Failed)?;
    for (number, found) in (1..).zip(&readings) {
        if readings.len() > 1 {
            output.heading(&format!("Reading {number} of {}", readings.len()))?;
        }
        output.place(found)?;
    }
    Ok(output.finish()?)
}
