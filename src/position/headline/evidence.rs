//! A fix as it is weighed: where, how widely and when.

use crate::position::{Fix, FixId, Shape, Source, Spread, Warning};

#[derive(Debug, Clone, Copy)]
pub struct Evidence<'a> {
    pub id: FixId,
    pub fix: &'a Fix,
    pub spread: &'a Spread,
    /// From the start of the call to the moment that the fix tells of.
    pub seconds: f64,
}

impl<'a> Evidence<'a> {
    /// `seconds` are from the start of the call to the fix's own time.
    pub fn new(id: FixId, fix: &'a Fix, spread: &'a Spread, seconds: f64) -> Self {
        // However late such an answer is dated, it tells of where the call began.
        let is_of_the_start =
            fix.warnings.iter().any(|it| matches!(it, Warning::CellDatabase | Warning::Initial));
        Self { id, fix, spread, seconds: if is_of_the_start { seconds.min(0.0) } else { seconds } }
    }

    /// Whether it can speak for or against another fix. A crossing only restates its arcs.
    pub(super) fn is_measured(&self) -> bool {
        !self.is_crossing() && !self.is_last_known()
    }

    /// Whether it is a stored place. Those are often dated by when they were asked for.
    pub(super) fn is_last_known(&self) -> bool {
        let says_so = |it: &Warning| {
            matches!(it, Warning::LastKnown | Warning::EnteredByHand | Warning::Secondary)
        };
        self.fix.warnings.iter().any(says_so)
    }

    /// Whether a vehicle has sent this position anew, with the same time and no less trust.
    pub(super) fn is_resent_among(&self, fixes: &[Self]) -> bool {
        let replaces = |Self { fix, .. }: &Self| {
            fix.message > self.fix.message
                && fix.time == self.fix.time
                && fix.confidence >= self.fix.confidence
        };
        self.fix.message.is_some() && fixes.iter().any(replaces)
    }

    pub(super) fn is_arc(&self) -> bool {
        matches!(self.fix.shape, Shape::Arc { .. })
    }

    pub(super) fn is_crossing(&self) -> bool {
        self.fix.source == Source::Crossing
    }

    pub(super) fn is_handset(&self) -> bool {
        self.fix.source.is_handset()
    }

    /// Whether the two come by one method, and so may share their errors.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.fix.source == other.fix.source
            && self.fix.method == other.fix.method
            && self.fix.shape.masts().next() == other.fix.shape.masts().next()
    }

    pub(super) fn is_elsewhere(&self, other: &Self) -> bool {
        self.fix.shape != other.fix.shape && self.spread.is_elsewhere(other.spread)
    }

    /// Whether the two lie further apart than a caller gets at this speed in the time between them.
    pub(super) fn is_beyond(&self, other: &Self, speed_m_s: f64) -> bool {
        self.fix.shape != other.fix.shape
            && self.spread.is_apart(other.spread, speed_m_s * (self.seconds - other.seconds).abs())
    }
}
