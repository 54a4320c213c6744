//! Which of a call's fixes to pass on: the one most likely to be near the caller now (safety
//! rule 5). It has no clock and no memory, so the same fixes always give the same answer.
//!
//! 1. Strays are set aside and flagged ([`conflict`]).
//! 2. The rest may form a track, which tells how far the caller has come since each ([`track`]).
//! 3. A fix stands until later ones rule it out.
//! 4. Of those that stand, the one with the least likely miss leads: its size at one confidence
//!    for all, and the way that the caller has come since.
//!
//! Nothing is averaged or extrapolated. The only fix of Pejl's own is a [`crossing`] of arcs.

mod conflict;
mod crossing;
mod evidence;
mod reason;
mod track;

use serde::{Deserialize, Serialize};

pub use crossing::Crossing;
pub use evidence::Evidence;
pub use reason::{PassedOver, Reason};

use super::{FixId, Motion, Source};
use conflict::Sorted;
use track::Track;

/// A caller may move unseen, so a fix this much older than the newest counts as this much larger.
/// It grows no further: most callers stand still.
const AGED_S: f64 = 120.0;
const AGED_SIZE: f64 = 1.5;
/// Before the call nothing says that the caller stood still, so they are taken to have walked.
const WALKING_M_S: f64 = 1.4;
/// Of each method's fixes, this many of the latest are heard as witnesses.
const WITNESSES: usize = 4;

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
    /// The latest sound fixes of each method, newest first.
    witnesses: Vec<Vec<Evidence<'a>>>,
    /// The latest, which knows all that the earlier ones did.
    crossing: Option<FixId>,
}

impl<'a> Weighing<'a> {
    /// Of fixes from the same moment, the one that is listed later counts as the newer.
    pub fn new(mut fixes: Vec<Evidence<'a>>) -> Self {
        fixes.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let sorted = Sorted::new(&fixes);
        let mut witnesses: Vec<Vec<Evidence>> = Vec::new();
        for fix in sorted.sound.iter().rev() {
            match witnesses.iter_mut().find(|method| method[0].is_like(fix)) {
                Some(method) => method.extend((method.len() < WITNESSES).then_some(*fix)),
                None => witnesses.push(vec![*fix]),
            }
        }
        let crossings = fixes.iter().filter(|it| it.fix.source == Source::Crossing);
        let crossing = crossings.map(|it| it.id).max();
        Self { crossing, track: Track::new(&sorted.sound), fixes, sorted, witnesses }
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
        let stands = |fix: &&Evidence| {
            self.track.travelled_since(fix.seconds) == 0.0 && self.ruled_out_by(fix).is_none()
        };
        let arcs = self.sorted.sound.iter().rev().filter(|it| crossing::can_use(it));
        let has_two_masts =
            self.witnesses.iter().filter(|it| crossing::can_use(&it[0])).count() > 1;
        has_two_masts.then(|| crossing::cross(&arcs.take_while(stands).collect::<Vec<_>>()))?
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
        size.hypot(self.come_since(fix) / std::f64::consts::SQRT_2)
    }

    fn come_since(&self, fix: &Evidence) -> f64 {
        self.track.travelled_since(fix.seconds) + WALKING_M_S * (-fix.seconds).max(0.0)
    }

    /// What keeps a fix from leading, however small it is.
    fn objection(&self, fix: &Evidence) -> Option<PassedOver> {
        let mut witnesses = self.witnesses.iter().map(|method| &method[0]);
        if self.sorted.strays.iter().any(|stray| stray.id == fix.id) {
            Some(PassedOver::Stray)
        } else if fix.is_last_known() && witnesses.any(|it| it.is_elsewhere(fix)) {
            Some(PassedOver::LastKnown)
        } else if fix.fix.source == Source::Crossing && self.crossing.is_some_and(|it| it != fix.id)
        {
            Some(PassedOver::Redone)
        } else {
            self.ruled_out_by(fix).map(PassedOver::RuledOut)
        }
    }

    /// A method rules a fix out by its latest word, or by two of its last few. One old miss among
    /// many is only chance.
    fn ruled_out_by(&self, fix: &Evidence) -> Option<FixId> {
        self.witnesses.iter().find_map(|method| {
            let denies = |it: &&Evidence| it.seconds > fix.seconds && it.is_elsewhere(fix);
            let mut against = method.iter().filter(denies);
            against
                .next()
                .filter(|it| it.id == method[0].id || against.next().is_some())
                .map(|it| it.id)
        })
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
            _ if agreeing > 0 => Reason::Supported(agreeing),
            _ if self.track.motion().is_some() => Reason::Moving,
            Some(PassedOver::RuledOut(_) | PassedOver::LeftBehind) => Reason::Moved,
            _ if is_smallest => Reason::MostPrecise,
            _ => Reason::Newest,
        }
    }
}

#[cfg(test)]
mod tests;
