//! `pejl decode`: messages from files, told apart by content.

mod calls;
mod capture;

use std::io::{self, Read};
use std::net::Ipv4Addr;
use std::path::Path;
use std::time::Duration;

use calls::CallPrinter;

use crate::app::Error;
use crate::call::Setup;
use crate::cli::args::Decode;
use crate::cli::print::Output;
use crate::config::Settings;
use crate::desk::Site;
use crate::position::Report;
use crate::protocol::capture::is_capture;
use crate::protocol::ecall::{self, BadMsd};
use crate::protocol::mlp::{self, Dialect, Hider};
use crate::protocol::signalling::{self, saved};
use crate::protocol::{aml, hex, isup, pidf};
use crate::text::{self, MAX_BYTES};

enum Message {
    Call(Box<Setup>),
    Reports(Vec<Report>),
    Sip(Vec<Vec<u8>>),
}

/// An unreadable file costs only that file.
pub fn run(args: Decode, settings: &Settings) -> Result<(), Error> {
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
        if args.files.len() > 1 {
            output.heading(&name)?;
        }
        // Whoever follows a live pipe wants each call as it comes.
        output.is_live = !path.is_file();
        let unreadable = |why: io::Error| format!("it cannot be read: {why}");
        let message = match open(path) {
            Ok((true, source)) => {
                faults.extend(
                    capture::print(source, &name, CallPrinter::new(&site, &mut output))?
                        .err()
                        .map(|why| format!("{name}: {why}")),
                );
                continue;
            }
            Ok((false, source)) => text::read_up_to(source, MAX_BYTES)
                .map_err(unreadable)
                .and_then(|bytes| decode(&bytes, dialect, &site)),
            Err(why) => Err(unreadable(why)),
        };
        match message {
            Ok(Message::Call(setup)) => output.call(&setup, None, &site)?,
            Ok(Message::Reports(reports)) if reports.is_empty() => {
                output.remark("The answer holds no position and no error.")?
            }
            Ok(Message::Reports(reports)) => {
                reports.iter().try_for_each(|report| output.report(report, None))?
            }
            Ok(Message::Sip(messages)) => {
                if !print_sip(&messages, CallPrinter::new(&site, &mut output))? {
                    faults.push(format!(
                        "{name}: it is SIP, but begins no call and holds no position"
                    ));
                }
            }
            Err(why) => faults.push(format!("{name}: {why}")),
        }
    }
    output.finish()?;
    if faults.is_empty() { Ok(()) } else { Err(Error::Failed(faults.join("\n"))) }
}

/// Whether it is a capture, and the whole of it.
fn open(path: &Path) -> io::Result<(bool, impl Read + use<>)> {
    let (mut source, mut start) = (crate::files::open_or_stdin(path)?, Vec::new());
    source.by_ref().take(4).read_to_end(&mut start)?;
    Ok((is_capture(&start), io::Cursor::new(start).chain(source)))
}

fn decode(bytes: &[u8], dialect: Dialect, site: &Site) -> Result<Message, String> {
    let text = text::decode(bytes);
    // A body may be binary, so the bytes are tried as they are before they are tried as text.
    for bytes in [Some(bytes), text.as_ref().ok().map(|text| text.as_bytes())].into_iter().flatten()
    {
        let messages = saved::messages(bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes));
        if !messages.is_empty() {
            return Ok(Message::Sip(messages));
        }
    }
    if let Some(report) = aml::read(bytes)
        .filter(|_| !text.as_ref().is_ok_and(|text| text.trim_start().starts_with('<')))
    {
        return Ok(Message::Reports(vec![report]));
    }
    let text = text.map_err(|why| why.to_string())?;
    if text.trim().is_empty() {
        return Err("it is empty".into());
    }
    if pidf::is_pidf(bytes) {
        return pidf::read(bytes).map(Message::Reports);
    }
    if text.contains('<') {
        return mlp::read_answer(bytes, dialect, &Hider::default())
            .map(|answer| Message::Reports(answer.reports));
    }
    let octets = hex::decode(&text).map_err(|why| {
        format!("it is not MLP, AML, PIDF-LO, SIP, a capture, or an IAM or an MSD as hex: {why}")
    })?;
    decode_octets(&octets, site)
}

fn decode_octets(octets: &[u8], site: &Site) -> Result<Message, String> {
    let iam = isup::read_iam(octets, site.home);
    // A withdrawn MSD starts with the same octet as an IAM.
    let is_iam = |setup: &Setup| {
        setup.calling.is_some() || setup.gt.is_some() || isup::has_iam_layout(octets)
    };
    match (iam, ecall::read(octets)) {
        (Ok(setup), _) if is_iam(&setup) => {
            Ok(Message::Call(Setup { signalling: isup::explain(octets), ..setup }.into()))
        }
        (_, Ok(report)) => Ok(Message::Reports(vec![report])),
        (Err(why), Err(as_msd @ BadMsd::Version(_))) => {
            Err(format!("it is hex but no IAM: {why}; as an eCall MSD, {as_msd}"))
        }
        (_, Err(why)) => Err(format!("it is no IAM, and as an eCall MSD {why}")),
    }
}

/// Whether there was anything to print.
fn print_sip(messages: &[Vec<u8>], mut printer: CallPrinter) -> io::Result<bool> {
    let hosts = [Ipv4Addr::UNSPECIFIED.into(); 2];
    for bytes in messages {
        printer.receive(signalling::Message::Sip { hosts, bytes }, Duration::ZERO);
    }
    printer.print_settled(Duration::MAX)?;
    if printer.printed > 0 {
        return Ok(true);
    }
    let attachments = messages.iter().flat_map(|message| saved::attachments(message));
    let reports: Vec<Report> = attachments.flat_map(|it| it.reports()).collect();
    reports.iter().try_for_each(|report| printer.output.report(report, None))?;
    Ok(!reports.is_empty())
}
