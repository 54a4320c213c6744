//! Copies of one INVITE from before and after a proxy, which may have changed its Call-ID and the
//! identity in it. They are joined on evidence, and never by their time alone (safety rule 4).

use std::hash::BuildHasher;
use std::time::Duration;

use foldhash::quality::RandomState;

use super::route::Route;
use crate::call::{Flaw, Setup};
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::sip::Sip;

/// A proxy sends an INVITE on within this time.
const SENT_ON: Duration = Duration::from_secs(5);
/// A tag or a branch of this many characters is taken to be random, as RFC 3261 asks.
const RANDOM: usize = 8;
const COOKIE: &str = "z9hG4bK";
const MAX_BRANCHES: usize = 16;
const MAX_OUTRANKED: usize = 4;

/// Which way one copy has come, and what stays the same in it from hop to hop.
pub struct Trace {
    pub route: Route,
    /// Hashes, as are the marks. The latest comes first.
    branches: Vec<u64>,
    hops_left: Option<u8>,
    marks: Vec<(u64, Evidence)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Some senders give every call the same one, so the hops must fit too.
    Weak,
    Strong,
}

impl Trace {
    pub fn new(sip: &Sip, setup: &Setup, route: Route, hasher: &RandomState) -> Self {
        let by_length =
            |text: &str| if text.len() >= RANDOM { Evidence::Strong } else { Evidence::Weak };
        let (mut branches, mut marks) = (Vec::new(), Vec::new());
        for branch in sip.branches().take(MAX_BRANCHES) {
            branches.push(hasher.hash_one(branch));
            marks.push((hasher.hash_one(branch), by_length(branch.trim_start_matches(COOKIE))));
        }
        let tag = sip.headers.parameter("From", "tag");
        marks.extend(tag.map(|tag| (hasher.hash_one(("tag", tag)), by_length(tag))));
        marks.extend(sip.sdp_origin().map(|origin| (hasher.hash_one(origin), Evidence::Weak)));
        marks.extend(
            setup.imei.as_ref().map(|imei| (hasher.hash_one(("imei", imei)), Evidence::Strong)),
        );
        let hops_left = sip.headers.get("Max-Forwards").and_then(|hops| hops.parse().ok());
        Self { route, branches, hops_left, marks }
    }

    /// Whether no proxy has had it yet.
    pub fn is_first_hop(&self) -> bool {
        self.branches.len() <= 1
    }

    /// Whether its Via headers show that it has gone on from the other.
    pub fn has_passed(&self, other: &Self) -> bool {
        other
            .branches
            .first()
            .is_some_and(|theirs| self.branches.iter().skip(1).any(|it| it == theirs))
    }

    /// Whether it is further from the caller than the other, if anything tells.
    pub fn is_beyond(&self, other: &Self) -> Option<bool> {
        let hops = self.hops_left.zip(other.hops_left);
        let signs = [
            (self.has_passed(other), other.has_passed(self)),
            (other.route.leads_to(self.route), self.route.leads_to(other.route)),
            hops.map(|(ours, theirs)| (ours < theirs, ours > theirs)).unwrap_or_default(),
        ];
        signs.into_iter().find(|(beyond, before)| beyond != before).map(|(beyond, _)| beyond)
    }
}

/// Whose each recent mark is. One that two calls have had is nobody's.
pub struct Marks<Call>(ExpiringMap<u64, Option<(Call, Duration)>>);

impl<Call: Copy + PartialEq> Marks<Call> {
    pub fn new() -> Self {
        Self(ExpiringMap::new(3_500, SENT_ON))
    }

    pub fn add(&mut self, trace: &Trace, call: Call, now: Duration) {
        self.0.age(now, drop);
        for (mark, _) in &trace.marks {
            let before = self.0.insert(*mark, Some((call, now)));
            if before.is_some_and(|owner| owner.is_none_or(|(other, _)| other != call)) {
                self.0.insert(*mark, None);
            }
        }
    }

    /// Each call that has shown one of this copy's marks just now.
    pub fn owners(&self, trace: &Trace, now: Duration) -> impl Iterator<Item = (Call, Evidence)> {
        trace.marks.iter().filter_map(move |(mark, evidence)| {
            let (call, seen) = (*self.0.get(mark)?)?;
            (now.abs_diff(seen) <= SENT_ON).then_some((call, *evidence))
        })
    }
}

/// Makes `copy` say which of two numbers stands. What the network asserts outranks what the phone
/// claims, so that of the copy that has come further does. `is_beyond` is as [`Trace::is_beyond`].
pub fn settle_number(known: &Setup, copy: &mut Setup, is_beyond: Option<bool>) {
    let Some(ours) = &known.a_number else { return };
    // An IAM is the network's own word, wherever it is seen.
    let is_beyond = if known.gt.is_some() && copy.gt.is_none() { Some(false) } else { is_beyond };
    let outranked = match copy.a_number.clone() {
        // A proxy removes an identity that it does not trust, or that is to be kept private.
        None if is_beyond == Some(true) && !copy.restricted && !copy.is_cut_off() => {
            copy.flaws.push(Flaw::UnverifiedNumber);
            None
        }
        None => None,
        Some(theirs) if theirs != *ours && known.outranked.len() < MAX_OUTRANKED => {
            let is_new = !known.outranked.contains(&theirs);
            if is_beyond.unwrap_or(is_new) {
                copy.outranked = [&known.outranked[..], std::slice::from_ref(ours)].concat();
                return;
            }
            Some(theirs).filter(|_| is_new)
        }
        Some(_) => return,
    };
    copy.outranked = known.outranked.iter().cloned().chain(outranked).collect();
    (copy.a_number, copy.calling) = (known.a_number.clone(), known.calling.clone());
}
