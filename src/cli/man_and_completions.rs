//! Shell completions and the manual page, from the same description as `--help`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Args;
use crate::app::Error;

pub fn completions(shell: Shell) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Args::command(), "pejl", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// One page, with a section for each command.
pub fn man_page() -> Result<(), Error> {
    let (mut command, out) = (Args::command().disable_help_subcommand(true), &mut io::stdout());
    command.build();
    let man = Man::new(command.clone());
    [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ]
    .iter()
    .try_for_each(|render| render(&man, out))?;
    Ok(command.get_subcommands().try_for_each(|command| section(command, out))?)
}

fn section(command: &clap::Command, out: &mut dyn Write) -> io::Result<()> {
    if command.has_subcommands() {
        return command.get_subcommands().try_for_each(|command| section(command, out));
    }
    let (man, mut roff) = (Man::new(command.clone()), Vec::new());
    [Man::render_synopsis_section, Man::render_description_section, Man::render_options_section]
        .iter()
        .try_for_each(|render| render(&man, &mut roff))?;
    writeln!(out, ".SH {}", command.get_bin_name().unwrap_or_default().to_uppercase())?;
    String::from_utf8_lossy(&roff).lines().try_for_each(|line| {
        writeln!(out, "{}", if line.starts_with(".SH") { ".PP" } else { line })
    })
}
