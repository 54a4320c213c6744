//! Whom a map is credited to. A narrow map shortens the names, but drops none that the street map asks for.

use super::tiles::{Tile, Tileset};

const OPEN_STREET_MAP: &str = "© OpenStreetMap contributors";
/// Who else made the built-in data.
const OVERVIEW: &str = "GSHHG, GeoNames, SCB, Trainline";

pub struct Credit(String);

impl Credit {
    /// For the built-in overview alone.
    pub fn overview() -> Self {
        Self(OPEN_STREET_MAP.into())
    }

    /// What the file asks for, and what its schema does whether the file says so or not.
    pub fn of<'a>(map: &Tileset, mut drawn: impl Iterator<Item = &'a Tile>) -> Self {
        let is_open_map_tiles =
            map.about.is_open_map_tiles || drawn.any(|tile| tile.is_open_map_tiles);
        let own = map.about.credit.as_deref().unwrap_or_default();
        let schema =
            (is_open_map_tiles && !own.contains("OpenMapTiles")).then_some("© OpenMapTiles");
        let data = (!own.contains("OpenStreetMap")).then_some(OPEN_STREET_MAP);
        let parts = [Some(own).filter(|own| !own.is_empty()), schema, data];
        Self(parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
    }

    pub fn of_the_file(self) -> String {
        self.0
    }

    /// The longest first.
    pub fn wordings(&self) -> [String; 5] {
        let short = self.0.replace(" contributors", "").replace("Data from", "©");
        let shortest = short.replace("OpenStreetMap", "OSM");
        [
            format!("{}, {OVERVIEW}", self.0),
            format!("{}, GeoNames", self.0),
            self.0.clone(),
            short,
            shortest,
        ]
    }
}
