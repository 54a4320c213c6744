//! Which of a call's fixes to pass on (safety rule 5).

use super::Sighting;
use super::sighting::FRESH;

/// Attempt numbers.
#[derive(Debug, Clone, Copy)]
pub struct Headline {
    pub attempt: usize,
    pub rival: Option<usize>,
}

/// The most precise fix within 2 minutes of the newest, unless a newer one does not overlap it.
///
/// `sightings` are in the order that they were measured.
pub fn choose(sightings: &[Sighting]) -> Option<Headline> {
    // An echo is no new measurement: it neither ages the others nor displaces them.
    let measured: Vec<&Sighting> = sightings.iter().filter(|s| !s.is_echo).collect();
    let newest = measured.last()?.order().0;
    let (old, recent) =
        measured.split_at(measured.partition_point(|s| newest.duration_since(s.order().0) > FRESH));
    let apart = |a: &Sighting, b: &Sighting| !a.fix.shape.overlaps(&b.fix.shape);
    let reach = |sighting: &Sighting| sighting.reach_m.unwrap_or(f64::INFINITY);

    let (mut best, later) = recent.split_first().map(|(first, later)| (*first, later))?;
    let mut rival = old.last().copied().filter(|before| apart(before, best));
    for &next in later {
        if apart(next, best) {
            (rival, best) = (Some(best), next);
        } else if reach(next) <= reach(best) {
            (rival, best) = (None, next);
        }
    }
    if let Some(echo) = sightings.iter().rfind(|s| s.is_echo && s.order() > best.order()) {
        if echo.fix.shape == best.fix.shape {
            best = echo;
        } else if apart(echo, best) {
            rival = Some(echo);
        }
    }
    Some(Headline { attempt: best.attempt, rival: rival.map(|rival| rival.attempt) })
}
