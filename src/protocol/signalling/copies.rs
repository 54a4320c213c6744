//! Copies of one INVITE from before and after a proxy, which may have changed its Call-ID and the
//! identity in it. They are joined on evidence, and never by their time alone (safety rule 4).

use std::time::Duration;

use super::trace::{Evidence, Trace};
use crate::call::{Flaw, Setup};
use crate::protocol::expiring_map::ExpiringMap;

/// A proxy sends an INVITE on within this time.
const SENT_ON: Duration = Duration::from_secs(5);
const MAX_HOPS: usize = 8;
const MAX_OUTRANKED: usize = 4;

/// The copies that one call has had. The first is the one whose number stands.
#[derive(Default)]
pub struct Copies(Vec<Trace>);

impl Copies {
    /// Whether an INVITE that shares a mark with the call is a copy of it. In doubt it is not,
    /// since a call that is shown twice does less harm than one that is lost (safety rule 6).
    pub fn admit(
        &self,
        known: &Setup,
        (copy, trace): (&Setup, &Trace),
        evidence: Evidence,
    ) -> bool {
        let is_new_hop = self.0.iter().all(|it| trace.is_other_hop_than(it));
        let fits = match evidence {
            Evidence::Short => is_new_hop && self.0.iter().any(|it| trace.is_linked_to(it)),
            Evidence::Long => is_new_hop,
            Evidence::Imei => is_new_hop || known.a_number != copy.a_number,
        };
        // A piece that ended before its Call-ID is followed by the whole on the same hop.
        let completes = known.is_cut_off()
            && known.a_number.is_none()
            && self.0.iter().all(|it| it.starts_like(trace));
        (fits || completes) && !known.is_another_phone_than(copy)
    }

    pub fn are_all_beyond(&self, trace: &Trace) -> bool {
        self.0.iter().all(|it| it.is_beyond(trace) == Some(true))
    }

    pub fn of(first: Trace) -> Self {
        Self(vec![first])
    }

    /// Adds a further copy, and makes it say which number stands.
    pub fn settle(&mut self, known: &Setup, copy: &mut Setup, trace: Trace) {
        let is_beyond = self.0.first().and_then(|standing| trace.is_beyond(standing));
        let stands =
            copy.a_number.is_some() && (is_beyond != Some(false) || known.a_number.is_none());
        settle_number(known, copy, is_beyond);
        self.0.retain(|it| it.is_other_hop_than(&trace));
        self.0.truncate(MAX_HOPS - 1);
        self.0.insert(if stands { 0 } else { self.0.len() }, trace);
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

/// What the network asserts outranks what the phone claims, so the number of the copy that has come
/// further stands. A proxy removes an identity that it does not trust, or that is to be kept private.
fn settle_number(known: &Setup, copy: &mut Setup, is_beyond: Option<bool>) {
    let may_lack_one = |setup: &Setup| setup.restricted || setup.is_cut_off();
    let Some(ours) = &known.a_number else {
        let is_removed =
            is_beyond == Some(false) && copy.a_number.is_some() && !may_lack_one(known);
        return copy.flaws.extend(is_removed.then_some(Flaw::UnverifiedNumber));
    };
    // An IAM is the network's own word, wherever it is seen.
    let is_beyond = if known.gt.is_some() && copy.gt.is_none() { Some(false) } else { is_beyond };
    let outranked = match copy.a_number.clone() {
        None if is_beyond == Some(true) && !may_lack_one(copy) => {
            copy.flaws.push(Flaw::UnverifiedNumber);
            None
        }
        None => None,
        Some(theirs) if theirs != *ours && known.outranked.len() < MAX_OUTRANKED => {
            let is_new = !known.outranked.contains(&theirs);
            if is_beyond.unwrap_or(is_new) {
                copy.outranked = known.outranked_with_its_own();
                return;
            }
            Some(theirs).filter(|_| is_new)
        }
        Some(_) => return,
    };
    copy.outranked = known.outranked.iter().cloned().chain(outranked).collect();
    (copy.a_number, copy.calling) = (known.a_number.clone(), known.calling.clone());
}
