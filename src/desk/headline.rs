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
pub fn choose(sightings: Vec<&Sighting>) -> Option<Headline> {
    // A last known position competes only where it agrees with what has been measured.
    let (recalled, measured): (Vec<&Sighting>, _) =
        sightings.iter().partition(|it| it.is_recalled());
    let firm = (!recalled.is_empty()).then(|| rank(&measured, |it| it.is_echo)).flatten();
    let firm = firm.and_then(|firm| measured.iter().find(|it| it.attempt == firm.attempt));
    rank(&sightings, |it| {
        it.is_echo
            || (it.is_recalled()
                && firm.is_some_and(|firm| !firm.fix.shape.overlaps(&it.fix.shape)))
    })
}

/// An echo is no new measurement: it neither ages the others nor displaces them.
fn rank(sightings: &[&Sighting], is_echo: impl Fn(&Sighting) -> bool) -> Option<Headline> {
    let (echoes, measured): (Vec<&Sighting>, Vec<&Sighting>) =
        sightings.iter().partition(|it| is_echo(it));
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
    if let Some(&echo) = echoes.last().filter(|echo| echo.order() > best.order()) {
        if echo.fix.shape == best.fix.shape {
            best = echo;
        } else if apart(echo, best) {
            rival = Some(echo);
        }
    }
    Some(Headline { attempt: best.attempt, rival: rival.map(|rival| rival.attempt) })
}
