//! A fix as one call received it: how old it is, and what must be said along with it.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::Call;
use crate::position::{Fix, LatLon, Warning, words};
use crate::text::{t, tr};

/// A fix older than this is marked in words (safety rule 2).
pub const FRESH: SignedDuration = SignedDuration::from_mins(2);
/// A fix from longer than this before the call is marked too.
const BEFORE_CALL: SignedDuration = SignedDuration::from_secs(30);
/// A fix dated further ahead than this cannot be put down to two clocks differing slightly.
const CLOCK_SLACK: SignedDuration = SignedDuration::from_secs(5);

#[derive(Debug, Clone)]
pub struct Sighting {
    pub attempt: usize,
    pub fix: Arc<Fix>,
    pub received: Timestamp,
    /// The point to pass on.
    pub point: LatLon,
    pub reach_m: Option<f64>,
    /// A cell database repeating itself, which says nothing new.
    pub(super) is_echo: bool,
}

impl Sighting {
    pub(super) fn new(attempt: usize, fix: Arc<Fix>, received: Timestamp, known: &[Self]) -> Self {
        let is_echo = fix.warnings.contains(&Warning::CellDatabase)
            && known
                .iter()
                .any(|earlier| earlier.fix.shape == fix.shape && earlier.fix.source == fix.source);
        let (point, reach_m) = (fix.shape.point(), fix.shape.reach_m());
        Self { attempt, fix, received, point, reach_m, is_echo }
    }

    /// Whether the network took it from memory.
    pub fn is_recalled(&self) -> bool {
        self.fix.warnings.iter().any(|it| matches!(it, Warning::LastKnown | Warning::Initial))
    }

    /// When it was measured. A time that lay in the future on arrival is never believed.
    pub fn measured(&self) -> Option<Timestamp> {
        self.fix.time.filter(|time| time.duration_since(self.received) <= CLOCK_SLACK)
    }

    /// Its place among a call's fixes: by when it was measured, or failing that, received.
    pub(super) fn order(&self) -> (Timestamp, usize) {
        (self.measured().unwrap_or(self.received), self.attempt)
    }

    /// Since it was measured or received, whichever is known.
    fn is_old(&self, now: Timestamp) -> bool {
        now.duration_since(self.order().0) > FRESH
    }

    /// "±950 m, confidence 80 %, 12 s old" (safety rule 2).
    pub fn in_brief(&self, now: Timestamp) -> String {
        tr!(
            "{}, confidence {}, {}",
            words::accuracy(self.reach_m),
            words::confidence(self.fix.confidence),
            self.age_in_words(now)
        )
    }

    pub fn age_in_words(&self, now: Timestamp) -> String {
        match self.measured() {
            Some(time) => tr!("{} old", words::duration(now.duration_since(time))),
            None => t("age unknown").into(),
        }
    }
}

impl Call {
    /// Whether a fix is old, or from well before this call.
    pub fn is_stale(&self, sighting: &Sighting, now: Timestamp) -> bool {
        sighting.is_old(now)
            || sighting
                .measured()
                .is_some_and(|time| self.arrived.duration_since(time) > BEFORE_CALL)
    }

    /// Everything that travels with one of this call's fixes, gravest first (safety rule 2).
    pub fn cautions(&self, sighting: &Sighting, now: Timestamp) -> Vec<String> {
        let mut cautions = Vec::new();
        let since = |time| words::duration(now.duration_since(time));
        match sighting.measured() {
            Some(time) if self.arrived.duration_since(time) > BEFORE_CALL => {
                let before = words::duration(self.arrived.duration_since(time));
                cautions.push(tr!("OLD: measured {} before the call.", before));
            }
            Some(time) if sighting.is_old(now) => {
                cautions.push(tr!("OLD: measured {} ago.", since(time)));
            }
            None if sighting.is_old(now) => {
                cautions.push(tr!("OLD: received {} ago.", since(sighting.received)));
            }
            _ => {}
        }
        if sighting.fix.time.is_some() && sighting.measured().is_none() {
            cautions.push(t("This position is dated in the future.").into());
        }
        cautions.extend(self.disagreement(sighting));
        cautions.extend(self.comparison(sighting));
        cautions.extend(sighting.fix.warnings.iter().map(Warning::to_string));
        cautions
    }

    /// The fix that does not overlap this one, where the two are to be seen together.
    pub fn disagreeing_with(&self, sighting: &Sighting) -> Option<&Sighting> {
        let best = self.best()?;
        if best.attempt == sighting.attempt {
            return self.rival();
        }
        Some(best).filter(|best| !best.fix.shape.overlaps(&sighting.fix.shape))
    }

    /// Says so where the handset's area and the network's do not overlap.
    fn disagreement(&self, sighting: &Sighting) -> Option<String> {
        let other = self
            .counterpart(sighting)
            .filter(|other| !other.fix.shape.overlaps(&sighting.fix.shape))?;
        let (handset, network) =
            if sighting.fix.source.is_handset() { (sighting, other) } else { (other, sighting) };
        let distance = words::distance(network.point.distance_to(handset.point));
        let way = words::compass(network.point.bearing_to(handset.point));
        Some(tr!(
            "DISAGREE: the handset says {} {} of the network's point. Ask the caller.",
            distance,
            way
        ))
    }

    fn comparison(&self, sighting: &Sighting) -> Option<String> {
        let Some(other) = self.disagreeing_with(sighting) else {
            let better = self.best().filter(|best| best.attempt != sighting.attempt)?;
            return Some(tr!("Fix {} is newer or more precise.", better.attempt));
        };
        if self.counterpart(sighting).is_some_and(|it| it.attempt == other.attempt) {
            return None;
        }
        let (older, newer) =
            if other.order() < sighting.order() { (other, sighting) } else { (sighting, other) };
        let (new, old) = (newer.attempt, older.attempt);
        let distance = older.point.distance_to(newer.point);
        // Within the two uncertainties, the distance between the points means nothing.
        let uncertainty = older.reach_m.zip(newer.reach_m).map(|(a, b)| a + b);
        if !uncertainty.is_some_and(|uncertainty| distance > uncertainty) {
            return Some(tr!("Moved or disagrees: fix {} does not overlap fix {}.", new, old));
        }
        let way = words::compass(older.point.bearing_to(newer.point));
        let distance = words::distance(distance);
        Some(
            match older
                .measured()
                .zip(newer.measured())
                .map(|(a, b)| words::duration(b.duration_since(a)))
            {
                Some(time) => tr!(
                    "Moved or disagrees: fix {} is {} {} of fix {}, {} later.",
                    new,
                    distance,
                    way,
                    old,
                    time
                ),
                None => {
                    tr!("Moved or disagrees: fix {} is {} {} of fix {}.", new, distance, way, old)
                }
            },
        )
    }
}
