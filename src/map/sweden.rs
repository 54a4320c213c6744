//! Sweden's outline, for cutting a street map by.

use geo::LineString;

use super::regions::Regions;

/// The municipalities' borders in degrees. They leave out most islands, and parts of the coast.
pub fn swedish_borders() -> Vec<LineString> {
    Regions::municipalities().all.iter().flat_map(|region| region.paths()).cloned().collect()
}
