//! `pejl exercise`: its arguments, and the commands that need no screen.

use std::io::{self, IsTerminal, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;
use serde_json::json;

use super::atlas::atlas;
use super::warn::warn;
use crate::app::Error;
use crate::config::Settings;
use crate::exercise::debrief::{self, Run};
use crate::exercise::network::{Ports, Standalone};
use crate::exercise::scenario::{BUILT_IN, Kind, minutes};
use crate::exercise::start::{self, Saved};
use crate::exercise::{Scenario, class, saved};
use crate::map::Atlas;
use crate::protocol::mlp::Login;
use crate::text::{Secret, plural};

#[derive(clap::Subcommand)]
pub enum ExerciseCommand {
    /// The scenarios that are built in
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
    /// Practise alone, and get a debrief
    Run(Choice),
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
    /// Run a scenario's networks alone, for any MLP client
    Serve(Serve),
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

#[derive(clap::Args)]
pub struct Serve {
    /// A built-in name, or a file
    #[arg(default_value = "demo")]
    scenario: String,
    #[arg(long, default_value_t = Ipv4Addr::LOCALHOST.into())]
    address: IpAddr,
    /// For http://
    #[arg(long, default_value_t = 9210)]
    port: u16,
    /// For https://
    #[arg(long, default_value_t = 9211)]
    tls_port: u16,
    /// The login that the networks take
    #[arg(long, default_value = "SOS")]
    id: String,
    /// Never a real network's
    #[arg(long, default_value = "exercise")]
    password: String,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let with_port = text.parse().or(text.parse().map(|host: IpAddr| (host, class::PORT).into()));
    with_port.or(Err("give this machine's IP address, with or without a port"))
}

pub fn run(command: ExerciseCommand, settings: &Settings) -> Result<(), Error> {
    let atlas = &atlas(settings.map_files());
    let choose = |Choice { scenario, seed }| {
        load(&scenario, atlas).map(|it| Scenario { seed: seed.unwrap_or(it.seed), ..it })
    };
    match command {
        ExerciseCommand::List { json } => {
            BUILT_IN.iter().try_for_each(|(name, _)| list(&load(name, atlas)?, json))
        }
        ExerciseCommand::Show { name } => {
            let (_, text) = BUILT_IN
                .iter()
                .find(|(it, _)| *it == name)
                .ok_or(Error::misused("no scenario has this name; see `pejl exercise list`"))?;
            Ok(write!(io::stdout(), "{text}")?)
        }
        ExerciseCommand::Check { scenario } => {
            scenario.iter().try_for_each(|name| check(&load(name, atlas)?))
        }
        ExerciseCommand::Run(choice) => say_saved(start::alone(choose(choice)?, settings)?),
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
            show_debrief(&file.map_or_else(saved::latest, Ok)?, html, json, settings)
        }
        ExerciseCommand::Serve(args) => serve(args, atlas),
    }
}

fn load(name: &str, atlas: &Atlas) -> Result<Scenario, Error> {
    let (scenario, warnings) = Scenario::load(name, atlas).map_err(Error::Failed)?;
    warnings.to_string().lines().for_each(warn);
    Ok(scenario)
}

fn say_saved(saved: Saved) -> Result<(), Error> {
    let Some(path) = saved else { return Ok(()) };
    Ok(writeln!(
        io::stdout(),
        "Saved as {}.\n`pejl exercise debrief` shows it again, and with `--html FILE` makes a page of it.",
        path.display()
    )?)
}

fn list(scenario: &Scenario, json: bool) -> Result<(), Error> {
    let Scenario { name, title, summary, callers, .. } = scenario;
    let record = json!({"type": "scenario", "name": name, "title": title, "summary": summary, "calls": callers.len(), "seconds": scenario.length().round() as u64});
    Ok(writeln!(
        io::stdout(),
        "{}",
        if json { record.to_string() } else { format!("{name:<18} {title}\n{:18} {summary}", "") }
    )?)
}

/// Says where each caller was taken to be, since a slip in a coordinate is no error.
fn check(scenario: &Scenario) -> Result<(), Error> {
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

fn show_debrief(
    file: &Path,
    html: Option<PathBuf>,
    json: bool,
    settings: &Settings,
) -> Result<(), Error> {
    let (run, out) = (
        Run::load(file).map_err(|why| Error::failed(format!("{}: {why:#}", file.display())))?,
        &mut io::stdout(),
    );
    settings.language().make_current();
    match html {
        Some(path) => {
            let atlas = atlas(settings.map_files());
            atlas.faults().iter().for_each(|fault| warn(fault));
            let page = debrief::page(&run, &atlas, &TimeZone::system());
            std::fs::write(&path, page)
                .map_err(|why| Error::failed(format!("{}: {why}", path.display())))?;
            writeln!(out, "Wrote {}.", path.display())?;
        }
        None if json => {
            debrief::as_json(&run).iter().try_for_each(|record| writeln!(out, "{record}"))?
        }
        None if out.is_terminal() => start::debrief(&run, settings)?,
        None => writeln!(out, "{}", debrief::as_text(&run))?,
    }
    Ok(())
}

fn serve(args: Serve, atlas: &Atlas) -> Result<(), Error> {
    let scenario = load(&args.scenario, atlas)?;
    let login = Login { id: args.id.clone(), password: Secret::new(args.password) };
    let ports = Ports {
        plain: (args.address, args.port).into(),
        secure: (args.address, args.tls_port).into(),
    };
    let running = Standalone::start(scenario.clone(), login, ports)?;
    let Standalone { ports: Ports { plain, secure }, ca_file, .. } = &running;

    // Printed in one piece, so that a reader that stops early, as `head` does, ends no server.
    let mut out = Vec::new();
    writeln!(
        out,
        "# EXERCISE networks on http://{plain}/ and https://{secure}/. Ctrl-C ends them.\n# These settings reach them. The password is that of --password, by default this one."
    )?;
    for (number, operator) in (1..).zip(&scenario.networks) {
        let (network, is_cell) = (&operator.network, operator.kind == Kind::Cell);
        writeln!(
            out,
            "\n[[network]]\nname = {}\ngt_prefixes = {}\nurl = \"https://{secure}/{number}/\"",
            json!(network.name),
            json!(network.gt_prefixes)
        )?;
        writeln!(
            out,
            "ca_file = {}\nid = {}\npassword = \"exercise\"",
            json!(ca_file.display().to_string()),
            json!(args.id)
        )?;
        writeln!(
            out,
            "{}",
            if is_cell {
                "stop_angle = \"bearing\"\ncell_based = true\nno_number_msid = \"0\""
            } else {
                "stop_angle = \"sweep\""
            }
        )?;
    }
    writeln!(out, "\n# Callers that they know:")?;
    let first_of = |network| scenario.callers.iter().find(|caller| caller.network == network);
    for caller in (0..scenario.networks.len()).filter_map(first_of) {
        let number = caller.number.as_ref().map_or("none".into(), |it| format!("+{}", it.digits()));
        writeln!(out, "# pejl locate {number} --gt {}", caller.gt)?;
    }
    io::stdout().write_all(&out)?;
    running.wait_for_signal();
    Ok(())
}
