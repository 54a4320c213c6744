//! Calls that a mirror dates far from now. Its later messages may change the verdict on one.

use std::collections::HashMap;
use std::net::IpAddr;

use jiff::{SignedDuration, Timestamp};

use crate::call::{Dating, MessageTime};
use crate::desk::CallId;
use crate::protocol::hep::MirrorClock;

/// A sender's address, and its agent's number.
pub type Mirror = (IpAddr, u32);

const MAX_MIRRORS: usize = 4_096;
/// At most this many verdicts stay open, for this long.
const OPEN: (usize, SignedDuration) = (1_000, SignedDuration::from_mins(5));

struct Verdict {
    call: CallId,
    mirror: Mirror,
    time: MessageTime,
    dating: Dating,
}

#[derive(Default)]
pub struct LateCalls {
    clocks: HashMap<Mirror, MirrorClock>,
    open: Vec<Verdict>,
}

impl LateCalls {
    /// Gives each call that this message puts in another light.
    pub fn hear(&mut self, mirror: Mirror, time: MessageTime) -> Vec<(CallId, Dating)> {
        let Some(lag) = time.lag() else { return Vec::new() };
        if self.clocks.len() >= MAX_MIRRORS {
            self.clocks.clear();
        }
        let clock = self.clocks.entry(mirror).or_default();
        clock.hear(lag, time.read);
        self.open.retain(|it| it.is_open(time.read));
        let changed = self.open.iter_mut().filter(|it| it.mirror == mirror).filter_map(|verdict| {
            let dating = clock.judge(verdict.time.lag()?);
            let is_news =
                std::mem::discriminant(&dating) != std::mem::discriminant(&verdict.dating);
            verdict.dating = dating;
            is_news.then_some((verdict.call, dating))
        });
        changed.collect()
    }

    /// `None` for a call that is plainly live.
    pub fn judge(&self, mirror: Mirror, time: MessageTime) -> Option<Dating> {
        Some(self.clocks.get(&mirror)?.judge(time.lag()?)).filter(|it| *it != Dating::Live)
    }

    pub fn keep_open(&mut self, call: CallId, mirror: Mirror, time: MessageTime, dating: Dating) {
        self.open.drain(..self.open.len().saturating_sub(OPEN.0));
        self.open.push(Verdict { call, mirror, time, dating });
    }
}

impl Verdict {
    fn is_open(&self, now: Timestamp) -> bool {
        self.dating != Dating::Live && now.duration_since(self.time.read) <= OPEN.1
    }
}
