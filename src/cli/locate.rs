//! `pejl locate`.

use super::args::Locate;
use super::print::Output;
use super::prompt;
use super::warn::warn;
use crate::app::Error;
use crate::app::locate::Locator;
use crate::call::ANumber;
use crate::config::Settings;

pub fn run(args: Locate, settings: &Settings) -> Result<(), Error> {
    let typed = Some(&args.number).filter(|number| *number != "none");
    let a_number = typed.map(|number| ANumber::typed(number, settings.site().home)).transpose();
    let a_number =
        a_number.map_err(|why| Error::misused(format!("{} is no A-number: {why}", args.number)))?;
    let locator = Locator::new(settings, args.network.as_deref(), args.gt)?;
    let mut output = Output::new(args.output, settings)?;
    let reason = match args.reason {
        None => prompt::ask("Why is this phone positioned?")?,
        given => given,
    };

    let located = locator.ask(a_number, args.ask, reason, warn)?;
    let printed = located.report().and_then(|report| {
        output.report(&report, located.warnings())?;
        output.finish()?;
        report.outcome.map(drop).map_err(|failure| {
            Error::failed(format!(
                "no position from {}: {}",
                locator.network.name,
                failure.happened()
            ))
        })
    });
    located.close(warn);
    printed
}
