//! The command line.

use std::path::PathBuf;

use clap::{Parser, Subcommand};

use super::exercise::ExerciseCommand;
use super::journal::JournalCommand;
use super::map::MapCommand;
use super::values::{across, size};
use crate::call::Gt;
use crate::position::RequestKind;
use crate::protocol::mlp::{Profile, StopAngle};

/// The terminal console on which a 112 operator finds a caller.
///
/// Without a command, it runs the console on this desk's settings. New here? Try `pejl demo`.
#[derive(Parser)]
#[command(version)]
pub struct Args {
    /// The settings file, in place of the one in the user's folder
    #[arg(long, global = true, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Take calls from a pcap or pcapng file; - is a live pipe
    #[arg(long, value_name = "FILE")]
    pub capture: Option<PathBuf>,
    /// Play the capture file at the pace that it was recorded, and not at once
    #[arg(long, requires = "capture")]
    pub paced: bool,
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run the console against simulated networks; needs no settings
    Demo,
    /// Position one phone, without a screen
    Locate(Locate),
    /// Read MLP, AML, PIDF-LO, SIP, ISUP and eCall messages, and captures
    Decode(Decode),
    /// Give a place or a coordinate in every format
    Where(Where),
    /// Write or check the settings
    #[command(subcommand)]
    Config(ConfigCommand),
    /// Download a street map
    #[command(subcommand)]
    Map(MapCommand),
    /// Look through, report on, export, replay or erase past calls
    #[command(subcommand)]
    Journal(JournalCommand),
    /// Train alone, or lead a class
    #[command(subcommand)]
    Exercise(ExerciseCommand),
    /// Take, position and journal calls without a screen, alone or for a hall
    Serve {
        /// Take calls from a live capture too; - is standard input
        #[arg(long, value_name = "FILE")]
        capture: Option<PathBuf>,
    },
    /// Print a shell's completions
    Completions { shell: clap_complete::Shell },
    /// Print the manual page, as roff
    Man,
}

#[derive(Subcommand)]
pub enum ConfigCommand {
    /// Write commented settings; never overwrites
    Init,
    /// Check the settings, the certificates, each network and the map
    Check,
}

#[derive(clap::Args)]
pub struct Locate {
    /// The A-number, such as 070-1740605 or +46701740605; "none" for a call without one
    pub number: String,
    /// The Global Title, which picks the network
    #[arg(long, required_unless_present = "network")]
    pub gt: Option<Gt>,
    /// The network to ask, whatever the GT
    #[arg(long, value_name = "NAME")]
    pub network: Option<String>,
    /// Why this phone is positioned; the journal keeps it
    #[arg(long, value_name = "TEXT")]
    pub reason: Option<String>,
    /// What kind of position to ask for
    #[arg(long, value_enum, default_value_t)]
    pub ask: RequestKind,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(clap::Args)]
pub struct Decode {
    /// MLP, AML, PIDF-LO, a capture, or an IAM as hex, told apart by content; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// How the network speaks MLP
    #[arg(long, value_enum, default_value_t)]
    pub profile: Profile,
    /// What an arc's stopAngle means, where that is known
    #[arg(long, value_enum)]
    pub stop_angle: Option<StopAngle>,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(clap::Args)]
pub struct Where {
    /// A name such as vaxjo, or a coordinate such as 59,3293 18,0686 or 6580743 674572. With a street
    /// map also a street, an address or a road, such as Storgatan 5 Vaxholm or E4
    #[arg(required = true, allow_negative_numbers = true)]
    pub place: Vec<String>,
    #[command(flatten)]
    pub output: OutputArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// One JSON object a line
    #[arg(long, conflicts_with_all = ["geojson", "map"])]
    pub json: bool,
    /// One GeoJSON FeatureCollection
    #[arg(long, conflicts_with = "map")]
    pub geojson: bool,
    /// Draw each position on a map
    #[arg(long)]
    pub map: bool,
    /// The map's columns and rows
    #[arg(long, value_name = "200x50", value_parser = size, requires = "map")]
    pub size: Option<(usize, usize)>,
    /// The map's width on the ground
    #[arg(long, value_name = "5km", value_parser = across, requires = "map")]
    pub across: Option<f64>,
    /// Use 7-bit ASCII only
    #[arg(long)]
    pub ascii: bool,
    /// A street map, in PMTiles or MBTiles
    #[arg(long, value_name = "FILE")]
    pub tiles: Option<PathBuf>,
}
