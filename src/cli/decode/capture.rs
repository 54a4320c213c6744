//! `pejl decode` for a capture, as a stream.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::time::Duration;

use super::calls::CallPrinter;
use crate::cli::warn::warn;
use crate::protocol::capture::{self, Dissector};
use crate::protocol::signalling::Message;
use crate::text::plural;

/// The inner error is why the capture is of no use.
pub fn print(
    source: impl Read,
    name: &str,
    mut printer: CallPrinter,
) -> io::Result<Result<(), String>> {
    let (mut dissector, mut written, mut packets) = (Dissector::default(), Ok(()), 0);
    let mut now = Duration::ZERO;
    let read = capture::read(source, |frame| {
        match frame {
            Ok(frame) => {
                (now, packets) = (frame.time, packets + 1);
                dissector.frame(&frame, &mut |message| printer.receive(message, now));
            }
            Err(why) => printer.receive(Message::damaged(why), now),
        }
        written = printer.print_settled(now);
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    written?;
    dissector.finish(now, &mut |message| printer.receive(message, now));
    printer.print_settled(Duration::MAX)?;

    let (printed, (unread, trouble)) = (printer.printed, printer.unread());
    if read.is_ok() {
        printer.output.remark(&format!(
            "{} in {}.",
            plural!(printed as usize, "{} call", "{} calls"),
            plural!(packets, "{} packet", "{} packets")
        ))?;
    }
    Ok(match read {
        Err(why) => Err(why.to_string()),
        Ok(()) if unread >= packets.max(1) && printed == 0 => Err(trouble),
        Ok(()) => {
            (unread > 0).then(|| warn(&format!("{name}: {trouble}")));
            Ok(())
        }
    })
}
