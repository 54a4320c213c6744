//! `pejl decode` for a capture: each call once, as a stream.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::time::Duration;

use jiff::Timestamp;

use crate::call::Setup;
use crate::cli::print::Output;
use crate::cli::warn::warn;
use crate::desk::Site;
use crate::position::{Report, Subscriber};
use crate::protocol::capture::{self, Dissector};
use crate::protocol::pidf;
use crate::protocol::signalling::{Message, Rules, Serial, Signal, Tracker, Unread};
use crate::text::plural;

/// A call that may yet get more of its numbers is held for at most this long, or this many calls.
const HELD: (Duration, usize) = (Duration::from_secs(30), 1_000);
const REASONS_NAMED: usize = 8;

struct Held {
    setup: Setup,
    /// The PIDF-LO that came with it.
    location: Option<Vec<u8>>,
    began: Duration,
    is_settled: bool,
}

struct Printer<'a> {
    tracker: Tracker,
    output: &'a mut Output,
    site: &'a Site,
    /// In the order that they began. The first has the serial `printed`.
    held: VecDeque<Held>,
    printed: Serial,
    /// How many packets were not read, for each reason.
    unread: BTreeMap<Unread, usize>,
}

/// The inner error is why the capture is of no use.
pub fn print(
    source: impl Read,
    name: &str,
    site: &Site,
    output: &mut Output,
) -> io::Result<Result<(), String>> {
    let rules = Rules {
        home: site.home,
        networks: site.networks.clone(),
        explain: output.is_text(),
        ..Rules::default()
    };
    let mut printer = Printer {
        tracker: Tracker::new(rules),
        output,
        site,
        held: VecDeque::new(),
        printed: 0,
        unread: BTreeMap::new(),
    };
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

    let Printer { output, printed, unread: reasons, .. } = printer;
    if read.is_ok() {
        output.remark(&format!(
            "{} in {}.",
            plural!(printed as usize, "{} call", "{} calls"),
            plural!(packets, "{} packet", "{} packets")
        ))?;
    }
    let (unread, trouble) = (reasons.values().sum::<usize>(), unread_in_words(reasons));
    Ok(match read {
        Err(why) => Err(why.to_string()),
        Ok(()) if unread >= packets.max(1) && printed == 0 => Err(trouble),
        Ok(()) => {
            (unread > 0).then(|| warn(&format!("{name}: {trouble}")));
            Ok(())
        }
    })
}

/// The commonest reasons first.
fn unread_in_words(reasons: BTreeMap<Unread, usize>) -> String {
    let mut reasons = Vec::from_iter(reasons);
    reasons.sort_by_key(|(_, count)| Reverse(*count));
    let total = reasons.iter().map(|(_, count)| count).sum::<usize>();
    let named =
        reasons.iter().take(REASONS_NAMED).map(|(why, count)| format!("{count} because {why}"));
    format!(
        "{} could not be read: {}",
        plural!(total, "{} packet", "{} packets"),
        named.collect::<Vec<_>>().join("; ")
    )
}

impl Printer<'_> {
    fn receive(&mut self, message: Message, now: Duration) {
        if let Err(why) = self.tracker.receive(message, now) {
            *self.unread.entry(why).or_default() += 1;
        }
        for (serial, signal) in self.tracker.signals() {
            match (
                signal,
                serial
                    .checked_sub(self.printed)
                    .and_then(|index| self.held.get_mut(index as usize)),
            ) {
                (Signal::Began(setup), _) => {
                    let is_settled = setup.a_number.is_some()
                        && setup.gt.is_some()
                        && setup.called.as_ref().is_some_and(|it| it.len() >= 3);
                    self.held.push_back(Held { setup, location: None, began: now, is_settled });
                }
                (Signal::Amended(setup), Some(held)) => held.setup.fill_in(setup),
                (Signal::Located(document), Some(held)) => held.location = Some(document),
                (_, Some(held)) => held.is_settled = true,
                (_, None) => {}
            }
        }
    }

    fn print_settled(&mut self, now: Duration) -> io::Result<()> {
        loop {
            let is_crowded = self.held.len() > HELD.1;
            let is_due = |held: &mut Held| {
                held.is_settled || is_crowded || now.abs_diff(held.began) > HELD.0
            };
            let Some(held) = self.held.pop_front_if(is_due) else { return Ok(()) };
            let time = Timestamp::from_second(held.began.as_secs() as i64).ok();
            self.printed += 1;
            self.output.call(&held.setup, time, self.site)?;
            for report in
                held.location.and_then(|document| pidf::read(&document).ok()).into_iter().flatten()
            {
                let subscriber = held
                    .setup
                    .a_number
                    .as_ref()
                    .map(|number| Subscriber { id: number.digits().into(), is_number: true });
                self.output.report(&Report { subscriber, ..report }, None)?;
            }
        }
    }
}
