//! `pejl exercise`.

mod debrief;
mod from_call;
mod results;
mod scenarios;
mod serve;

use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;

use super::atlas::atlas;
use crate::app::Error;
use crate::config::Settings;
use crate::exercise::{Scenario, class, saved, start};
use results::say_saved;

#[derive(clap::Subcommand)]
pub enum ExerciseCommand {
    /// The scenarios that are built in, in the order of the course
    List {
        /// One JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Print a built-in scenario, to start one of your own from
    Show { name: String },
    /// Find the mistakes in a scenario
    Check {
        /// A file, or a built-in name
        #[arg(required = true)]
        scenario: Vec<String>,
    },
    /// Make a scenario of a journalled call: moved, with a fictional number and no notes
    FromCall(from_call::Args),
    /// Practise alone, and get a debrief
    Run {
        #[command(flatten)]
        choice: Choice,
        /// Whose results it counts in; by default the desk's name
        #[arg(long)]
        name: Option<String>,
    },
    /// Run a scenario for a class
    Lead {
        #[command(flatten)]
        choice: Choice,
        /// Where trainees reach this machine, such as 192.0.2.7:9113; by default only from itself
        #[arg(long, visible_alias = "listen", value_parser = address, default_value = "127.0.0.1")]
        address: SocketAddr,
    },
    /// Join a trainer's class
    Join {
        /// As on the trainer's screen
        address: String,
        code: String,
        /// Your name there; with the same name you get your place back
        #[arg(long)]
        name: Option<String>,
    },
    /// Go through an exercise that has been run
    Debrief {
        /// A saved exercise; by default the latest
        file: Option<PathBuf>,
        /// Write one page with maps, to open in a browser or print
        #[arg(long, value_name = "FILE")]
        html: Option<PathBuf>,
        /// One JSON object for each trainee and call
        #[arg(long, conflicts_with = "html")]
        json: bool,
    },
    /// Each trainee's runs, marks and repeated mistakes
    Results(results::Args),
    /// Run a scenario's networks alone, for any MLP client
    Serve(serve::Args),
}

#[derive(clap::Args)]
pub struct Choice {
    /// A built-in name, or a file
    #[arg(default_value = "first-steps")]
    scenario: String,
    /// In place of the scenario's own, for other luck with the same calls
    #[arg(long)]
    seed: Option<u64>,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let with_port = text.parse().or(text.parse().map(|host: IpAddr| (host, class::PORT).into()));
    with_port.or(Err("give this machine's IP address, with or without a port"))
}

pub fn run(command: ExerciseCommand, settings: &Settings) -> Result<(), Error> {
    let atlas = &atlas(settings.map_files());
    let choose = |Choice { scenario, seed }| {
        scenarios::load(&scenario, atlas).map(|it| Scenario { seed: seed.unwrap_or(it.seed), ..it })
    };
    match command {
        ExerciseCommand::List { json } => scenarios::list(json, atlas),
        ExerciseCommand::Show { name } => scenarios::show(&name),
        ExerciseCommand::Check { scenario } => scenarios::check(&scenario, atlas),
        ExerciseCommand::FromCall(args) => from_call::run(args, atlas, settings),
        ExerciseCommand::Run { choice, name } => {
            say_saved(start::alone(choose(choice)?, name, settings)?)
        }
        ExerciseCommand::Lead { choice, address } => {
            say_saved(start::lead(choose(choice)?, address, settings)?)
        }
        ExerciseCommand::Join { address, code, name } => {
            let address =
                if address.contains(':') { address } else { format!("{address}:{}", class::PORT) };
            let name = name.or(whoami::username().ok()).unwrap_or("trainee".into());
            say_saved(start::join(address, code, name, settings)?)
        }
        ExerciseCommand::Debrief { file, html, json } => {
            debrief::run(&file.map_or_else(saved::latest, Ok)?, html, json, settings)
        }
        ExerciseCommand::Results(args) => results::run(args),
        ExerciseCommand::Serve(args) => serve::run(args, atlas),
    }
}
