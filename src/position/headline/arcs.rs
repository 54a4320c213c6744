//! Which of a call's arcs are of one place. They are often too coarse to make a track.

use super::Evidence;
use crate::position::Shape;
use crate::position::spread::arc_slack;

/// Only this many of the newest are looked at.
const MOST_ARCS: usize = 24;

/// The latest arcs that stand, newest first, and none unless the caller seems to be still. Masts
/// change mostly because callers move, so after any sign of that, only a mast that comes back shows
/// that they stay.
pub fn of_one_place<'a>(
    fixes: &[Evidence<'a>],
    stands: impl Fn(&Evidence) -> bool,
) -> Vec<Evidence<'a>> {
    let mut arcs: Vec<Evidence> =
        fixes.iter().rev().copied().filter(Evidence::is_arc).take(MOST_ARCS).collect();
    let standing = arcs.iter().take_while(|arc| stands(arc)).count();
    let has_moved = standing < arcs.len() || range_has_changed(&arcs);
    arcs.truncate(standing);
    if has_moved && !has_come_back(&arcs) { Vec::new() } else { arcs }
}

/// Whether one mast has given ranges that differ by more than its slack explains.
fn range_has_changed(arcs: &[Evidence]) -> bool {
    let is_further = |a: &Evidence, b: &Evidence| match (&a.fix.shape, &b.fix.shape) {
        (Shape::Arc { inner_m, .. }, Shape::Arc { inner_m: near_m, outer_m: far_m, .. }) => {
            inner_m - far_m >= arc_slack(far_m - near_m).0 / 2.0
        }
        _ => false,
    };
    arcs.iter().any(|a| arcs.iter().any(|b| a.is_like(b) && is_further(a, b)))
}

/// Whether an arc has been given again after one from another mast.
fn has_come_back(arcs: &[Evidence]) -> bool {
    arcs.iter().enumerate().any(|(index, arc)| {
        arcs[index..]
            .iter()
            .skip_while(|it| it.is_like(arc))
            .any(|it| it.fix.shape == arc.fix.shape)
    })
}
