//! `pejl exercise serve`.

use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr};

use serde_json::json;

use super::scenarios::load;
use crate::app::Error;
use crate::exercise::network::{Ports, Standalone};
use crate::exercise::scenario::Kind;
use crate::map::Atlas;
use crate::protocol::mlp::Login;
use crate::text::Secret;

#[derive(clap::Args)]
pub struct Args {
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

pub fn run(args: Args, atlas: &Atlas) -> Result<(), Error> {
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
