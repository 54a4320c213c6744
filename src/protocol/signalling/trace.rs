//! Which way one copy of an INVITE has come, and what stays the same in it from hop to hop.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;

use super::route::Route;
use crate::call::Setup;
use crate::protocol::sip::Sip;

/// A tag, a branch or a session's id of this many characters is taken to be random.
const RANDOM: usize = 8;
const COOKIE: &str = "z9hG4bK";
const MAX_BRANCHES: usize = 16;

pub struct Trace {
    pub route: Route,
    pub marks: Vec<(u64, Evidence)>,
    /// Hashes, as are the marks. The latest comes first.
    branches: Vec<u64>,
    hops_left: Option<usize>,
}

/// How much it says that two copies share a mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Any number of senders use `tag=1`.
    Short,
    /// One sender may still give it to every call.
    Long,
    /// The same phone may ring again.
    Imei,
}

impl Trace {
    pub fn new(sip: &Sip, setup: &Setup, route: Route, hasher: &RandomState) -> Self {
        let by_length =
            |text: &str| if text.len() >= RANDOM { Evidence::Long } else { Evidence::Short };
        let (mut branches, mut marks) = (Vec::new(), Vec::new());
        for branch in sip.branches().take(MAX_BRANCHES) {
            let hash = hasher.hash_one(branch);
            branches.push(hash);
            marks.push((hash, by_length(branch.strip_prefix(COOKIE).unwrap_or(branch))));
        }
        let tag = sip.headers.parameter("From", "tag");
        marks.extend(tag.map(|tag| (hasher.hash_one(("tag", tag)), by_length(tag))));
        marks
            .extend(sip.session().map(|session| (hasher.hash_one(session), by_length(session[1]))));
        marks.extend(
            setup.imei.as_ref().map(|imei| (hasher.hash_one(("imei", imei)), Evidence::Imei)),
        );
        let hops_left = sip.headers.get("Max-Forwards").and_then(|hops| hops.parse().ok());
        Self { route, marks, branches, hops_left }
    }

    /// Whether no proxy has had it yet.
    pub fn is_first_hop(&self) -> bool {
        self.branches.len() <= 1
    }

    /// Whether the two are one transaction.
    pub fn starts_like(&self, other: &Self) -> bool {
        self.route == other.route && self.branches.first() == other.branches.first()
    }

    /// Whether either goes on from the other, by its `Via` headers or by its addresses.
    pub fn is_linked_to(&self, other: &Self) -> bool {
        let goes_on = |from: &Self, to: &Self| to.has_passed(from) || from.route.leads_to(to.route);
        goes_on(self, other) || goes_on(other, self)
    }

    /// Whether the two are at different stages of a way, and not side by side as two calls are.
    pub fn is_other_hop_than(&self, other: &Self) -> bool {
        self.is_beyond(other).is_some() || !self.route.runs_beside(other.route)
    }

    /// Whether it is further from the caller than the other, if anything tells.
    pub fn is_beyond(&self, other: &Self) -> Option<bool> {
        let order = |(ours, theirs): (usize, usize)| (ours > theirs, ours < theirs);
        let hops_left = other.hops_left.zip(self.hops_left);
        // Between hosts the count of Vias can mislead, since a border controller starts them anew.
        let is_on_one_host = self.route == other.route && self.route == self.route.reversed();
        let vias = is_on_one_host.then_some((self.branches.len(), other.branches.len()));
        let signs = [
            (self.has_passed(other), other.has_passed(self)),
            (other.route.leads_to(self.route), self.route.leads_to(other.route)),
            hops_left.map(order).unwrap_or_default(),
            vias.map(order).unwrap_or_default(),
        ];
        signs.into_iter().find(|(beyond, before)| beyond != before).map(|(beyond, _)| beyond)
    }

    fn has_passed(&self, other: &Self) -> bool {
        other
            .branches
            .first()
            .is_some_and(|theirs| self.branches.iter().skip(1).any(|it| it == theirs))
    }
}
