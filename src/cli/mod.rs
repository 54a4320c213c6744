//! The commands: their arguments, and what they print.

mod args;
mod atlas;
mod config;
mod decode;
mod exercise;
mod journal;
mod locate;
mod man_and_completions;
mod map;
mod map_progress;
mod output;
mod print;
mod progress;
mod prompt;
mod values;
mod warn;
mod where_is;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::app::{Error, console, serve};
use crate::config::{BadSettings, Settings, default_path};
use crate::exercise::start;
use args::{Args, Command, ConfigCommand};
use exercise::ExerciseCommand;
use warn::warn;

pub fn main() -> ExitCode {
    let (why, status) = match run(Args::parse()) {
        Ok(()) | Err(Error::PipeClosed) => return ExitCode::SUCCESS,
        Err(Error::Failed(why)) => (why, 1),
        Err(Error::Misused(why)) => (why, 2),
    };
    why.lines().for_each(warn);
    ExitCode::from(status)
}

fn run(Args { config, capture, paced, command }: Args) -> Result<(), Error> {
    let named = config.as_deref();
    let path = || {
        config
            .clone()
            .or_else(default_path)
            .ok_or(Error::misused("there is no home folder; give --config FILE"))
    };
    match command {
        Some(_) if capture.is_some() => Err(Error::misused(
            "--capture is for the console; to print a capture's calls, use decode FILE",
        )),
        None if capture.is_some() => {
            console::live(&settings_if_any(named)?, capture.map(|path| (path, paced)), warn)
        }
        None if named.is_none() && !path()?.exists() => start::welcome(&path()?),
        None => console::live(&Settings::load(&path()?)?, None, warn),
        Some(Command::Demo) => start::demo(&settings_for_exercise(named)?),
        Some(Command::Exercise(command @ ExerciseCommand::FromCall(_))) => {
            exercise::run(command, &settings_if_any(named)?)
        }
        Some(Command::Exercise(command)) => exercise::run(command, &settings_for_exercise(named)?),
        Some(Command::Journal(command)) => journal::run(command, &settings_if_any(named)?),
        Some(Command::Serve { capture }) => serve::run(&Settings::load(&path()?)?, capture, warn),
        Some(Command::Completions { shell }) => man_and_completions::completions(shell),
        Some(Command::Man) => man_and_completions::man_page(),
        Some(Command::Locate(args)) => locate::run(args, &Settings::load(&path()?)?),
        Some(Command::Decode(args)) => decode::run(args, &settings_if_any(named)?),
        Some(Command::Where(args)) => where_is::run(args, &settings_if_any(named)?),
        Some(Command::Map(command)) => map::run(command, path().ok().as_deref()),
        Some(Command::Config(ConfigCommand::Init)) => config::init(&path()?),
        Some(Command::Config(ConfigCommand::Check)) => config::check(&Settings::load(&path()?)?),
    }
}

/// A named file has to be there. The default one does not.
fn settings_if_any(named: Option<&Path>) -> Result<Settings, BadSettings> {
    let path = named.map(Path::to_owned).or(default_path().filter(|path| path.exists()));
    path.map_or(Ok(Settings::default()), |path| Settings::load(&path))
}

/// An exercise must start whatever state the user's own settings are in.
fn settings_for_exercise(named: Option<&Path>) -> Result<Settings, BadSettings> {
    settings_if_any(named)
        .or_else(|why| if named.is_some() { Err(why) } else { Ok(Settings::default()) })
}
