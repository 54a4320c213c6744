//! `pejl journal`. All but `restore` works while a console runs.

mod access;
mod backup;
mod export;
mod filter;
mod period;
mod print;
mod purge;
mod reader;
mod report;
mod show;

use std::path::PathBuf;

use crate::app::Error;
use crate::config::Settings;
use filter::Filter;
pub use reader::Reader;

#[derive(clap::Subcommand)]
pub enum JournalCommand {
    /// A line for each call, the latest first
    List {
        #[command(flatten)]
        filter: Filter,
        /// At most this many; 0 for all
        #[arg(long, default_value_t = 100)]
        limit: usize,
        /// One JSON object a line
        #[arg(long)]
        json: bool,
    },
    /// Everything that happened to a call, and who did it
    Show {
        #[command(flatten)]
        filter: Filter,
        /// With the raw MLP messages
        #[arg(long)]
        raw: bool,
        /// One JSON object a call
        #[arg(long)]
        json: bool,
    },
    /// Calls and their fixes for another program, or a call's dossier as a page
    Export(export::Args),
    /// How well calls were positioned, by network and by source
    Report(report::Args),
    /// Play a call or a period in the console
    Replay {
        #[command(flatten)]
        filter: Filter,
    },
    /// Who has shown or exported which calls, the latest first
    Access(access::Args),
    /// Copy the whole journal into one file, and check the copy
    Backup {
        /// A new file that only you can read
        file: PathBuf,
    },
    /// Put a backup in the journal's place, while Pejl is stopped
    Restore { file: PathBuf },
    /// Erase closed calls for good, from the hall's stream too
    Purge {
        #[command(flatten)]
        filter: Filter,
        /// Every closed call
        #[arg(long)]
        all: bool,
        /// Do not ask first
        #[arg(long)]
        yes: bool,
    },
}

pub fn run(command: JournalCommand, settings: &Settings) -> Result<(), Error> {
    match command {
        JournalCommand::List { filter, limit, json } => show::list(&filter, limit, json, settings),
        JournalCommand::Show { filter, raw, json } => show::show(&filter, raw, json, settings),
        JournalCommand::Export(args) => export::run(args, settings),
        JournalCommand::Report(args) => report::run(args, settings),
        JournalCommand::Replay { filter } => show::replay(&filter, settings),
        JournalCommand::Access(args) => access::run(args, settings),
        JournalCommand::Backup { file } => backup::back_up(&file, settings),
        JournalCommand::Restore { file } => backup::restore(&file, settings),
        JournalCommand::Purge { filter, all: false, .. } if filter.is_empty() => {
            Err(Error::misused("say what to erase: an ID, --number, --until, or --all"))
        }
        JournalCommand::Purge { filter, yes, .. } => {
            purge::run(&filter.query(settings)?, yes, settings)
        }
    }
}
