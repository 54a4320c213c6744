//! What a report takes from one call.

use std::collections::BTreeMap;

use jiff::Timestamp;

use crate::desk::{Act, Call, Event, ReceivedFix, Record};
use crate::position::Source;

/// How a call was positioned: by any means, or by one source. Times are seconds into the call.
#[derive(Debug, Clone, Copy, Default)]
pub struct Measure {
    pub is_positioned: bool,
    pub is_handed_over: bool,
    pub first_fix_s: Option<f64>,
    pub hand_over_s: Option<f64>,
    /// The radius that is stated.
    pub accuracy_m: Option<f64>,
}

/// The whole call, by its best fix at the end. Then each source, by its smallest fix; a hand-over
/// counts for the source that it led with.
pub fn of(call: &Call, records: &[Record]) -> (Measure, BTreeMap<Source, Measure>) {
    let first_hand_over = records.iter().find_map(|record| match record.event {
        Event::Acted { act: Act::HandOver { fix, .. }, .. } => Some((record.at, call.fix(fix?)?)),
        _ => None,
    });
    // A recorded call was long over when it was positioned. A report may come before its call.
    let seconds = |time: Timestamp| {
        (!call.is_recorded()).then(|| time.duration_since(call.connected).as_secs_f64().max(0.0))
    };
    let measure =
        |first: Option<Timestamp>, best: Option<&ReceivedFix>, handed: Option<Timestamp>| Measure {
            is_positioned: first.is_some(),
            is_handed_over: handed.is_some(),
            first_fix_s: first.and_then(seconds),
            hand_over_s: handed.and_then(seconds),
            accuracy_m: best.and_then(|it| it.reach_m),
        };
    let by_source = |source| {
        let own = || call.fixes.iter().filter(move |it| it.fix.source == source);
        let size = |it: &&ReceivedFix| {
            (it.is_from_memory(), it.reach_m.map_or(u64::MAX, |m| (m * 10.0) as u64))
        };
        let handed = first_hand_over.filter(|(_, led)| led.fix.source == source).map(|(at, _)| at);
        (source, measure(own().map(|it| it.received_at).min(), own().min_by_key(size), handed))
    };
    let mut sources = Vec::from_iter(call.fixes.iter().map(|it| it.fix.source));
    sources.sort();
    sources.dedup();
    let first = call.fixes.iter().filter(|it| !it.is_stated()).map(|it| it.received_at).min();
    let whole = measure(first, call.best(), first_hand_over.map(|(at, _)| at));
    (whole, sources.into_iter().map(by_source).collect())
}
