//! A named point: a town, a village or a stop.

use crate::position::LatLon;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub name: &'static str,
    /// Other names to search by, with tabs between them.
    pub(super) aliases: &'static str,
    /// As in ISO 3166.
    pub country: &'static str,
    /// 0 where it is not known.
    pub population: u32,
    pub at: LatLon,
    /// Known by its bus stop, station, jetty or airport, and not as a town or a village.
    pub is_stop: bool,
}

impl Place {
    /// How far off its point may be. The gazetteer has many places only to the whole minute.
    pub fn slack_m(&self) -> f64 {
        let is_whole = |degrees: f64| (degrees * 60.0 - (degrees * 60.0).round()).abs() < 0.004;
        if is_whole(self.at.lat) && is_whole(self.at.lon) { 1_000.0 } else { 0.0 }
    }

    /// How far it is built up: 11 km for Stockholm, 600 m for Vaxholm.
    pub fn radius_m(&self) -> f64 {
        9.0 * f64::from(self.population).sqrt()
    }

    /// Its own name, and then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        std::iter::once(self.name).chain(self.aliases.split_terminator('\t'))
    }
}
