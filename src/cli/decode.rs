//! `pejl decode`: messages from files, told apart by content.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Exit;
use super::args::Decode;
use super::output::Output;
use crate::call::{Setup, route};
use crate::config::Settings;
use crate::desk::Site;
use crate::position::Report;
use crate::protocol::mlp::{self, Dialect, Hider};
use crate::protocol::{hex, isup};
use crate::text::{self, MAX_BYTES};

enum Message {
    Call(Setup),
    Reports(Vec<Report>),
}

/// An unreadable file costs only that file.
pub fn run(args: Decode, settings: &Settings) -> Result<(), Exit> {
    let dialect =
        Dialect { profile: args.profile, stop_angle: args.stop_angle, minor_version: None };
    let (site, mut output) = (settings.site(), Output::new(args.output, settings)?);
    let mut faults = Vec::new();
    for path in &args.files {
        let name = if path == Path::new("-") {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let message = read(path).map_err(|why| format!("it cannot be read: {why}"));
        let message = message.and_then(|bytes| decode(&bytes, dialect, &site));
        if message.is_ok() && args.files.len() > 1 {
            output.heading(&name)?;
        }
        match message {
            Ok(Message::Call(setup)) => {
                output.call(&setup, setup.gt.as_ref().and_then(|gt| route(&site.networks, gt)))?
            }
            Ok(Message::Reports(reports)) if reports.is_empty() => {
                output.remark("The answer holds no position and no error.")?
            }
            Ok(Message::Reports(reports)) => {
                reports.iter().try_for_each(|report| output.report(report, None))?
            }
            Err(why) => faults.push(format!("{name}: {why}")),
        }
    }
    output.finish()?;
    if faults.is_empty() { Ok(()) } else { Err(Exit::Failed(faults.join("\n"))) }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    text::read_up_to(source, MAX_BYTES)
}

fn decode(bytes: &[u8], dialect: Dialect, site: &Site) -> Result<Message, String> {
    let text = text::decode(bytes).map_err(|why| why.to_string())?;
    if text.trim().is_empty() {
        return Err("it is empty".into());
    }
    if text.contains('<') {
        return mlp::read_answer(bytes, dialect, &Hider::default())
            .map(|answer| Message::Reports(answer.reports));
    }
    let iam =
        hex::decode(&text).map_err(|why| format!("it is neither MLP nor an IAM as hex: {why}"))?;
    let setup =
        isup::read_iam(&iam, site.home).map_err(|why| format!("it is hex but no IAM: {why}"))?;
    Ok(Message::Call(Setup { signalling: isup::explain(&iam), ..setup }))
}
