//! What is drawn over the map: the caller's area and everything that goes with it.

use crate::map::{Mark, Way};
use crate::position::{Fix, LatLon, Motion, Shape, Source};
use crate::text::t;

#[derive(Debug, Clone, Default)]
pub struct Scene<'a> {
    pub fix: Option<&'a Fix>,
    /// The arcs that the fix is the crossing of.
    pub arcs: Vec<&'a Shape>,
    /// How the caller moves. It is written beside the fix, and no position is drawn from it.
    pub motion: Option<Motion>,
    /// A vehicle's own fix, for its direction and its earlier points.
    pub vehicle: Option<&'a Fix>,
    /// The handset's fix beside the network's, or the other way round.
    pub counterpart: Option<&'a Fix>,
    /// Where the same number called from before, each with its name.
    pub earlier: Vec<(&'a Shape, String)>,
    /// Fixes to be seen beside it, each with its name.
    pub rivals: Vec<(&'a Shape, String)>,
    /// Earlier fixes with their points, the latest first.
    pub trail: Vec<(&'a Shape, LatLon)>,
    /// The point that was passed on, once there is a better.
    pub handed_over: Option<LatLon>,
    pub other_calls: Vec<(LatLon, String)>,
    /// A place that the operator has gone to.
    pub pin: Option<(LatLon, String)>,
    /// The road or street that the pin is on.
    pub way: Option<Way>,
    pub cursor: Option<LatLon>,
    /// More will be drawn over the picture, so no corner is known to be free for an inset.
    pub is_backdrop: bool,
    /// Marks that mean something else than on an operator's map.
    pub renamed: Vec<(Mark, &'static str)>,
}

impl Scene<'_> {
    /// What the legend calls a mark.
    pub(super) fn name_of(&self, mark: Mark) -> &'static str {
        let renamed = self.renamed.iter().find(|(it, _)| *it == mark).map(|(_, name)| *name);
        let is_counterparts =
            mark == Mark::Counterpart || (mark == Mark::OtherArea && self.arcs.is_empty());
        let counterpart = self.counterpart.filter(|_| is_counterparts).map(whose);
        renamed.or(counterpart).unwrap_or_else(|| mark.name())
    }
}

/// What a fix is called beside another.
pub fn whose(fix: &Fix) -> &'static str {
    match fix.source {
        Source::Ecall => t("vehicle's fix"),
        source if source.is_handset() => t("phone's fix"),
        _ => t("network's fix"),
    }
}
