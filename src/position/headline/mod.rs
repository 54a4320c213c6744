//! Which of a call's fixes to pass on: the one most likely to be near the caller now (safety
//! rule 5). It has no clock and no memory, so the same fixes always give the same answer.
//!
//! 1. Strays are set aside and flagged ([`conflict`]).
//! 2. The rest may show that the caller moves, and how far they have come ([`track`], [`arcs`]).
//! 3. A fix stands until later ones rule it out ([`later_fixes`]).
//! 4. Of those that stand, the one with the least likely miss leads: its size at one confidence
//!    for all, and the way that the caller has come since.
//!
//! Nothing is averaged or extrapolated. The only fix of Pejl's own is a [`crossing`] of arcs.

mod arcs;
mod conflict;
mod crossing;
mod evidence;
mod later_fixes;
mod reason;
mod track;

use serde::{Deserialize, Serialize};

pub use crossing::Crossing;
pub use evidence::Evidence;
pub use reason::{PassedOver, Reason};

use super::{FixId, Motion};
use conflict::Sorted;
use later_fixes::LaterFixes;
use track::Track;

/// A caller may move unseen, so a fix this much older than the newest counts as this much larger.
/// It grows no further: most callers stand still.
const AGED_S: f64 = 120.0;
const AGED_SIZE: f64 = 1.5;
/// Before the call nothing says that the caller stood still, so they are taken to have walked.
const WALKING_M_S: f64 = 1.4;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Headline {
    pub fix: FixId,
    pub reason: Reason,
    /// A fix that disagrees with it.
    pub rival: Option<FixId>,
    pub motion: Option<Motion>,
}

/// A call's fixes, weighed against each other.
pub struct Weighing<'a> {
    /// Oldest first.
    fixes: Vec<Evidence<'a>>,
    sorted: Sorted<'a>,
    track: Track,
    later_fixes: LaterFixes<'a>,
    arcs_of_one_place: Vec<Evidence<'a>>,
}

impl<'a> Weighing<'a> {
    /// Of fixes from the same moment, the one that is listed later counts as the newer.
    pub fn new(mut fixes: Vec<Evidence<'a>>) -> Self {
        fixes.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let standing = fixes.iter().filter(|fix| !fix.is_resent_among(&fixes));
        let sorted = Sorted::new(standing.copied());
        let (track, later_fixes) = (Track::new(&sorted.sound), LaterFixes::new(&sorted.sound));
        let arcs_of_one_place = arcs::of_one_place(&sorted.sound, |arc| {
            track.travelled_since(arc.seconds) == 0.0 && later_fixes.rule_out(arc).is_none()
        });
        Self { fixes, sorted, track, later_fixes, arcs_of_one_place }
    }

    pub fn headline(&self) -> Option<Headline> {
        let best = self.best()?;
        Some(Headline {
            fix: best.id,
            reason: self.reason(best),
            rival: self.sorted.rival(best).map(|rival| rival.id),
            motion: self.track.motion(),
        })
    }

    /// Why each fix but `headline` is not the one to pass on.
    pub fn passed_over(&self, headline: FixId) -> Vec<(FixId, PassedOver)> {
        let Some(best) = self.fixes.iter().find(|it| it.id == headline) else { return Vec::new() };
        let others = self.fixes.iter().filter(|it| it.id != headline);
        others.map(|fix| (fix.id, self.why_not(fix, best))).collect()
    }

    /// Where arcs from different masts cross, for a caller who is not moving.
    pub fn crossing(&self) -> Option<Crossing> {
        crossing::cross(&self.arcs_of_one_place)
    }

    fn best(&self) -> Option<&Evidence<'a>> {
        let mut ranked: Vec<(f64, &Evidence)> =
            self.fixes.iter().rev().map(|fix| (self.likely_miss(fix), fix)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut ranked = ranked.into_iter().map(|(_, fix)| fix);
        ranked.find(|fix| self.objection(fix).is_none()).or(self.fixes.last())
    }

    /// In metres along one axis, as [`Spread::sigma_m`](super::Spread::sigma_m) is.
    fn likely_miss(&self, fix: &Evidence) -> f64 {
        let age = self.sorted.sound.last().map_or(0.0, |newest| newest.seconds - fix.seconds);
        let size = fix.spread.sigma_m * (1.0 + (AGED_SIZE - 1.0) * (age / AGED_S).clamp(0.0, 1.0));
        let come = self.track.travelled_since(fix.seconds) + WALKING_M_S * (-fix.seconds).max(0.0);
        size.hypot(come / std::f64::consts::SQRT_2)
    }

    /// What keeps a fix from leading, however small it is.
    fn objection(&self, fix: &Evidence) -> Option<PassedOver> {
        if self.sorted.strays.iter().any(|stray| stray.id == fix.id) {
            Some(PassedOver::Stray)
        } else if fix.is_resent_among(&self.fixes) {
            Some(PassedOver::Resent)
        } else if fix.is_last_known() && self.later_fixes.differ_from(fix) {
            Some(PassedOver::LastKnown)
        } else if fix.is_crossing()
            && self.fixes.iter().any(|it| it.is_crossing() && it.id > fix.id)
        {
            Some(PassedOver::Redone)
        } else if let Some(later) = self.later_fixes.rule_out(fix) {
            Some(PassedOver::RuledOut(later))
        } else {
            // Once arcs show a move, only the newest of them counts.
            let newest = || self.sorted.sound.iter().rfind(|it| it.is_arc());
            let is_left = (fix.is_arc() || fix.is_crossing())
                && self.arcs_of_one_place.is_empty()
                && newest().is_some_and(|it| it.id != fix.id);
            is_left.then_some(PassedOver::LeftBehind)
        }
    }

    fn why_not(&self, fix: &Evidence, best: &Evidence) -> PassedOver {
        match self.objection(fix) {
            Some(objection) => objection,
            None if fix.fix.shape == best.fix.shape => PassedOver::Same,
            None if fix.spread.sigma_m > best.spread.sigma_m => PassedOver::Coarser,
            None if self.track.travelled_since(fix.seconds) > 0.0 => PassedOver::LeftBehind,
            None => PassedOver::Older,
        }
    }

    /// What answers the operator's first question: why not the smallest, or why not the newest?
    fn reason(&self, best: &Evidence) -> Reason {
        let is_smallest =
            self.fixes.iter().all(|it| it.id == best.id || it.spread.sigma_m > best.spread.sigma_m);
        let mut smaller = self
            .fixes
            .iter()
            .rev()
            .filter(|it| it.spread.sigma_m * AGED_SIZE < best.spread.sigma_m);
        let later = self.sorted.sound.iter().rev().take_while(|it| it.seconds > best.seconds);
        let agreeing = later.filter(|it| !it.is_elsewhere(best)).count();
        match smaller.next().map(|it| self.why_not(it, best)) {
            _ if self.fixes.len() == 1 => Reason::Only,
            Some(PassedOver::Stray | PassedOver::LastKnown) => Reason::Believed,
            // The later fixes are its own arcs, which cannot confirm it.
            _ if best.is_crossing() => Reason::MostPrecise,
            _ if agreeing > 0 => Reason::Supported(agreeing),
            _ if is_smallest => Reason::MostPrecise,
            _ if self.track.motion().is_some() => Reason::Moving,
            Some(PassedOver::RuledOut(_) | PassedOver::LeftBehind) => Reason::Moved,
            _ => Reason::Newest,
        }
    }
}

#[cfg(test)]
mod tests;
