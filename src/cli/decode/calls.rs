//! Prints each call in a stream of signalling once, and then the positions that it brings.

use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::time::Duration;

use jiff::Timestamp;

use crate::call::{ANumber, Setup};
use crate::cli::print::Output;
use crate::desk::Site;
use crate::position::{Report, Subscriber};
use crate::protocol::signalling::{Attachment, Message, Rules, Serial, Signal, Tracker, Unread};
use crate::text::plural;

/// A call that may yet get more of its numbers is held for at most this long, or this many calls.
const HELD: (Duration, usize) = (Duration::from_secs(30), 1_000);
const NUMBERS_KEPT: usize = 1_000;
const REASONS_NAMED: usize = 8;

struct Held {
    setup: Setup,
    attachments: Vec<Attachment>,
    began: Duration,
    is_settled: bool,
}

pub struct CallPrinter<'a> {
    pub output: &'a mut Output,
    /// How many calls.
    pub printed: Serial,
    tracker: Tracker,
    site: &'a Site,
    /// In the order that they began. The first has the serial `printed`.
    held: VecDeque<Held>,
    /// Of the latest printed calls that came with a position, and so may send more.
    numbers: BTreeMap<Serial, ANumber>,
    /// What has come for calls that are printed.
    later: Vec<(Serial, Attachment)>,
    /// How many packets were not read, for each reason.
    unread: BTreeMap<Unread, usize>,
}

impl<'a> CallPrinter<'a> {
    pub fn new(site: &'a Site, output: &'a mut Output) -> Self {
        let (home, networks, explain) = (site.home, site.networks.clone(), output.is_text());
        Self {
            output,
            printed: 0,
            tracker: Tracker::new(Rules { home, networks, explain, ..Rules::default() }),
            site,
            held: VecDeque::new(),
            numbers: BTreeMap::new(),
            later: Vec::new(),
            unread: BTreeMap::new(),
        }
    }

    /// `now` is since 1970, or zero where the message has no date.
    pub fn receive(&mut self, message: Message, now: Duration) {
        if let Err(why) = self.tracker.receive(message, now) {
            *self.unread.entry(why).or_default() += 1;
        }
        for (serial, signal) in self.tracker.signals() {
            let index = serial.checked_sub(self.printed);
            match (signal, index.and_then(|index| self.held.get_mut(index as usize))) {
                (Signal::Began(setup), _) => {
                    let is_settled = setup.a_number.is_some()
                        && setup.gt.is_some()
                        && setup.called.as_ref().is_some_and(|it| it.len() >= 3);
                    self.held.push_back(Held {
                        setup,
                        attachments: Vec::new(),
                        began: now,
                        is_settled,
                    });
                }
                (Signal::Amended(setup), Some(held)) => held.setup.fill_in(setup),
                (Signal::Located(attachment), Some(held)) => held.attachments.push(attachment),
                (Signal::Located(attachment), None) => self.later.push((serial, attachment)),
                (_, Some(held)) => held.is_settled = true,
                (_, None) => {}
            }
        }
    }

    pub fn print_settled(&mut self, now: Duration) -> io::Result<()> {
        while let Some(held) = self.next_settled(now) {
            let time = Timestamp::from_second(held.began.as_secs() as i64).ok();
            self.output.call(&held.setup, time.filter(|_| !held.began.is_zero()), self.site)?;
            if let Some(number) = held.setup.a_number.filter(|_| !held.attachments.is_empty()) {
                self.numbers.insert(self.printed, number);
            }
            held.attachments.iter().try_for_each(|it| self.print(self.printed, it))?;
            self.printed += 1;
        }
        while self.numbers.len() > NUMBERS_KEPT {
            self.numbers.pop_first();
        }
        std::mem::take(&mut self.later).iter().try_for_each(|(serial, it)| self.print(*serial, it))
    }

    /// How many packets were not read, and why, with the commonest reasons first.
    pub fn unread(&self) -> (usize, String) {
        let mut reasons = Vec::from_iter(&self.unread);
        reasons.sort_by_key(|(_, count)| Reverse(**count));
        let named =
            reasons.iter().take(REASONS_NAMED).map(|(why, count)| format!("{count} because {why}"));
        let (total, named) = (self.unread.values().sum(), named.collect::<Vec<_>>().join("; "));
        (total, format!("{} could not be read: {named}", plural!(total, "{} packet", "{} packets")))
    }

    fn next_settled(&mut self, now: Duration) -> Option<Held> {
        let is_crowded = self.held.len() > HELD.1;
        self.held
            .pop_front_if(|held| held.is_settled || is_crowded || now.abs_diff(held.began) > HELD.0)
    }

    fn print(&mut self, call: Serial, attachment: &Attachment) -> io::Result<()> {
        let number = self.numbers.get(&call);
        let subscriber = number.map(|it| Subscriber { id: it.digits().into(), is_number: true });
        let mut reports = attachment.reports().into_iter();
        reports.try_for_each(|it| {
            self.output.report(&Report { subscriber: subscriber.clone(), ..it }, None)
        })
    }
}
