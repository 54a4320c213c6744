//! A fix as one call received it: where it points, and how old it is.

use std::fmt;
use std::sync::{Arc, OnceLock};

use jiff::{SignedDuration, Timestamp};

use crate::position::{Fix, FixId, LatLon, Source, Spread, Warning, words};
use crate::text::{self, t, tr};

/// Two clocks that are both right differ by less than this, and a fix takes about as long to come.
pub const CLOCK_SLACK: SignedDuration = SignedDuration::from_secs(5);
/// A fix older than this is marked in words (safety rule 2).
pub const FRESH: SignedDuration = SignedDuration::from_mins(2);

#[derive(Debug, Clone)]
pub struct ReceivedFix {
    pub id: FixId,
    pub fix: Arc<Fix>,
    pub received_at: Timestamp,
    /// When it was measured, as far as that can be told, and never later than `received_at`.
    pub time: Timestamp,
    pub time_trust: TimeTrust,
    /// The point to pass on.
    pub point: LatLon,
    pub reach_m: Option<f64>,
    /// For a crossing, the fixes that it came from.
    pub arcs: Vec<FixId>,
    pub(super) spread: LazySpread,
}

/// Worked out when its fix is first weighed, which a report on a million calls never does.
#[derive(Clone, Default)]
pub(super) struct LazySpread(Arc<OnceLock<Spread>>);

/// Two copies of a fix look alike, whether or not it has been.
impl fmt::Debug for LazySpread {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// How far a fix's time can be believed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimeTrust {
    Believed,
    Undated,
    /// Its sender's clock is this far ahead of ours, or if negative, behind.
    ClockOff {
        ahead: SignedDuration,
    },
}

impl ReceivedFix {
    pub(super) fn new(id: FixId, fix: Arc<Fix>, received_at: Timestamp) -> Self {
        let (point, reach_m) = (fix.shape.point(), fix.shape.reach_m());
        let (time, time_trust) = fix.time.map_or((received_at, TimeTrust::Undated), |time| {
            (time.min(received_at), TimeTrust::Believed)
        });
        Self {
            id,
            fix,
            received_at,
            time,
            time_trust,
            point,
            reach_m,
            arcs: Vec::new(),
            spread: LazySpread::default(),
        }
    }

    pub(super) fn spread(&self) -> &Spread {
        self.spread.0.get_or_init(|| Spread::of(&self.fix))
    }

    /// Whether it is the caller's word, which is never weighed against what is measured.
    pub fn is_stated(&self) -> bool {
        self.fix.source == Source::Caller
    }

    /// "340 m NE", from here to there.
    pub fn way_to(&self, other: &Self) -> String {
        words::way(self.point, other.point)
    }

    /// Whether the network took it from memory.
    pub fn is_from_memory(&self) -> bool {
        self.fix.warnings.iter().any(|it| matches!(it, Warning::LastKnown | Warning::Initial))
    }

    /// When it was measured, where its sender's word for that is believed.
    pub fn measured(&self) -> Option<Timestamp> {
        Some(self.time).filter(|_| self.time_trust == TimeTrust::Believed)
    }

    pub fn is_old(&self, now: Timestamp) -> bool {
        !self.is_stated() && now.duration_since(self.time) > FRESH
    }

    /// Who measured it, by the name of the method.
    pub fn source_in_words(&self) -> String {
        self.with_arcs(&words::source(&self.fix))
    }

    /// The same in an operator's words, with whatever else the fix states.
    pub fn origin_in_words(&self) -> String {
        [vec![self.with_arcs(self.fix.origin())], words::motion(&self.fix)].concat().join(", ")
    }

    fn with_arcs(&self, source: &str) -> String {
        match &self.arcs[..] {
            [] => source.into(),
            arcs => tr!("{} from fixes {}", source, words::ids(arcs)),
        }
    }

    /// "Phone" beside the network's fix, and "Fix 3" beside one from the same side.
    pub fn name_beside(&self, other: &Self) -> String {
        if self.fix.source.is_handset() == other.fix.source.is_handset() {
            tr!("Fix {}", self.id)
        } else {
            text::capitalised(self.fix.source.side())
        }
    }

    /// "±12 m, 68 % likely inside, 8 s old".
    pub fn in_brief(&self, now: Timestamp) -> String {
        let likelihood = words::likelihood(self.fix.confidence);
        [words::accuracy(self.reach_m), likelihood, self.age_in_words(now)].join(", ")
    }

    pub fn age_in_words(&self, now: Timestamp) -> String {
        let age = words::duration(now.duration_since(self.time));
        match self.time_trust {
            // Our clock has gone back, and the desk has not yet said by how much.
            _ if self.received_at.duration_since(now) > CLOCK_SLACK => t("age unknown").into(),
            TimeTrust::Believed => tr!("{} old", age),
            TimeTrust::ClockOff { .. } => tr!("at least {} old", age),
            TimeTrust::Undated => t("age unknown").into(),
        }
    }
}
