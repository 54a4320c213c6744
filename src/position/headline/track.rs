//! Whether the caller moves, and how far they have come since a fix.

use super::Evidence;
use crate::position::{FixId, Motion};

/// A phone that lies still reports speeds up to about this.
const LEAST_STATED_M_S: f64 = 1.0;
const LEAST_TRACKED_M_S: f64 = 0.5;
/// A track goes back at most this far, and through at most this many fixes.
const LONGEST_S: f64 = 600.0;
const MOST_FIXES: usize = 40;
/// A fix from before this many others has been ruled out by them, if the caller has moved.
const MOST_LEGS: usize = 60;
/// The ends of a track lie at least this many standard deviations apart. At the second figure its
/// speed is known to a tenth, and older fixes would only blur a turn.
const SHOWN_SIGMAS: f64 = 3.5;
const KNOWN_SIGMAS: f64 = 10.0;
/// A track is ahead of or behind an even pace by at most this share of its length.
const UNEVEN: f64 = 0.2;
/// With no sign of a stop, the caller is taken to go on for this long.
const GOES_ON_S: f64 = 120.0;

/// A stretch of time in which the caller moved.
#[derive(Debug, Clone, Copy)]
struct Leg {
    from_s: f64,
    until_s: f64,
    motion: Motion,
    is_over: bool,
}

/// In the order of the fixes that show them.
#[derive(Debug)]
pub struct Track(Vec<Leg>);

impl Track {
    /// From sound fixes, oldest first.
    pub fn new(fixes: &[Evidence]) -> Self {
        let newest_s = fixes.last().map_or(0.0, |fix| fix.seconds);
        let legs = fixes.iter().enumerate().skip(fixes.len().saturating_sub(MOST_LEGS)).filter_map(
            |(index, end)| {
                let (earlier, later) = (&fixes[..index], &fixes[index + 1..]);
                let (from_s, motion) = stated(end).or_else(|| tracked(earlier, end))?;
                let has_stopped =
                    later.iter().take(MOST_FIXES).any(|it| shows_stop(end, &motion, it));
                // Its own method has spoken twice since, and shown nothing more.
                let has_faded = later.iter().filter(|it| it.is_like(end)).nth(1).is_some();
                let until_s = if has_stopped { end.seconds } else { end.seconds + GOES_ON_S };
                Some(Leg {
                    from_s,
                    until_s: until_s.min(newest_s),
                    motion,
                    is_over: has_stopped || has_faded,
                })
            },
        );
        Self(legs.collect())
    }

    /// How the caller was last seen to move, unless later fixes speak against it.
    pub fn motion(&self) -> Option<Motion> {
        self.0.last().filter(|leg| !leg.is_over).map(|leg| leg.motion)
    }

    /// Metres, from then until the newest fix. Where legs overlap, the later one counts.
    pub fn travelled_since(&self, seconds: f64) -> f64 {
        let (mut metres, mut counted_from) = (0.0, f64::INFINITY);
        for leg in self.0.iter().rev() {
            let span = leg.until_s.min(counted_from) - leg.from_s.max(seconds);
            metres += leg.motion.speed_m_s * span.max(0.0);
            counted_from = counted_from.min(leg.from_s);
        }
        metres
    }
}

fn stated(end: &Evidence) -> Option<(f64, Motion)> {
    let speed_m_s = end.fix.speed_m_s.filter(|speed| *speed >= LEAST_STATED_M_S)?;
    Some((end.seconds, motion(end.id, speed_m_s, end.fix.heading_deg, true)))
}

/// The way to `end` from an earlier fix that is clearly elsewhere, if those between keep pace.
fn tracked(earlier: &[Evidence], end: &Evidence) -> Option<(f64, Motion)> {
    let mut found = None;
    for (index, start) in earlier.iter().enumerate().rev().take(MOST_FIXES) {
        let (between, seconds) = (&earlier[index + 1..], end.seconds - start.seconds);
        let (way, metres) =
            (start.spread.offset_to(end.spread), start.spread.distance_to(end.spread));
        let sigmas = metres / start.spread.sigma_m.hypot(end.spread.sigma_m);
        // Two fixes alone may be one good and one bad. A third, fine enough to tell, makes a track.
        let can_tell = |it: &Evidence| {
            it.spread.sigma_m < metres / 4.0
                && (0.1..0.9).contains(&((it.seconds - start.seconds) / seconds))
        };
        if seconds > LONGEST_S {
            break;
        } else if sigmas < SHOWN_SIGMAS || !between.iter().any(can_tell) || !start.is_elsewhere(end)
        {
            continue;
        } else if !keep_pace(start, between, end) {
            break;
        }
        let heading_deg = way.x.atan2(way.y).to_degrees().rem_euclid(360.0);
        found = Some((start.seconds, motion(end.id, metres / seconds, Some(heading_deg), false)));
        if sigmas >= KNOWN_SIGMAS {
            break;
        }
    }
    found.filter(|(_, motion)| motion.speed_m_s >= LEAST_TRACKED_M_S)
}

/// Whether the fixes between, taken together, are where an even pace would put them. A start or a
/// stop puts them all behind it or all ahead. Only progress along the way counts, since roads bend.
fn keep_pace(start: &Evidence, between: &[Evidence], end: &Evidence) -> bool {
    let (way, length) = (start.spread.offset_to(end.spread), start.spread.distance_to(end.spread));
    let along = |fix: &Evidence| {
        let offset = start.spread.offset_to(fix.spread);
        (offset.x * way.x + offset.y * way.y) / length
    };
    let ahead = |fix: &Evidence| {
        along(fix) - length * (fix.seconds - start.seconds) / (end.seconds - start.seconds)
    };
    // However precise a fix is, the pace that it is held against is not.
    let weight = |fix: &Evidence| fix.spread.sigma_m.hypot(UNEVEN / 2.0 * length).powi(-2);
    let weights: f64 = between.iter().map(weight).sum();
    let mean_ahead = between.iter().map(|it| weight(it) * ahead(it)).sum::<f64>() / weights;
    // Coarse fixes allow much, so an even pace must also fit them better than standing still does.
    let misfit = |miss: &dyn Fn(&Evidence) -> f64| -> f64 {
        between.iter().chain([end]).map(|it| weight(it) * miss(it).powi(2)).sum()
    };
    let rest = between.iter().chain([end]).map(|it| weight(it) * along(it)).sum::<f64>()
        / (weights + weight(end));
    mean_ahead.abs() <= UNEVEN * length + weights.sqrt().recip() / 2.0
        && misfit(&ahead) < misfit(&|it| along(it) - rest)
}

/// Whether a later fix says so, or falls well short of where the caller would have come.
fn shows_stop(end: &Evidence, motion: &Motion, later: &Evidence) -> bool {
    let due = motion.speed_m_s * (later.seconds - end.seconds).min(GOES_ON_S);
    let error = 2.0 * end.spread.sigma_m.hypot(later.spread.sigma_m);
    later.fix.speed_m_s.is_some_and(|speed| speed < LEAST_STATED_M_S)
        || end.spread.distance_to(later.spread) + error < (1.0 - UNEVEN) * due
}

fn motion(fix: FixId, speed_m_s: f64, heading_deg: Option<f64>, is_stated: bool) -> Motion {
    Motion { speed_m_s, heading_deg, is_stated, fix }
}
