//! What the site's map files give, and what they lack.

use super::finding::{Finding, Verdict};
use crate::map::{Atlas, MapFiles, Summary};

/// Every schema has all its streets by this zoom.
const STREET_ZOOM: u8 = 14;

pub fn findings(files: &MapFiles, atlas: &Atlas) -> Vec<Finding> {
    let unusable = atlas.faults();
    if !unusable.is_empty() {
        return unusable.into_iter().map(|fault| (Verdict::Wrong, fault)).collect();
    }
    let named = |path: &std::path::PathBuf| (Verdict::Ok, path.display().to_string());
    let none = || {
        (Verdict::Ok, "the built-in overview; `pejl map get` and [map] tiles add streets".into())
    };
    let mut findings = vec![files.tiles.as_ref().map_or_else(none, named)];
    findings.extend(atlas.summary().iter().flat_map(gives));
    // Without an index the map is still drawn.
    findings.extend(atlas.faults().into_iter().map(|fault| (Verdict::Note, fault)));
    findings.extend(files.layers.iter().map(named));
    findings
}

fn gives(map: &Summary) -> Vec<Finding> {
    let Summary { bounds: [low, high], roads, streets, houses, places, bad_tiles, credit, .. } =
        map;
    let angle = |degrees: f64, sides: [char; 2]| {
        format!("{:.2}°{}", degrees.abs(), sides[usize::from(degrees < 0.0)])
    };
    let [south, north] = [high.lat, low.lat].map(|lat| angle(lat, ['N', 'S']));
    let [west, east] = [low.lon, high.lon].map(|lon| angle(lon, ['E', 'W']));
    let (least, deepest) = map.zooms.clone().into_inner();
    let has = [
        format!("area {south} to {north}, {west} to {east}; zooms {least} to {deepest}"),
        format!(
            "numbered roads {roads}, street names {streets}, house numbers {houses}, other names {places}"
        ),
        format!("credited as {credit}"),
    ];
    let lack = if map.tiles_with_roads == 0 {
        Some("it has no usable roads, so no street is drawn or found; `pejl map get` fetches a street map".into())
    } else if roads + streets == 0 {
        Some("its roads have neither names nor numbers, so none can be found or said".into())
    } else {
        (deepest < STREET_ZOOM).then(|| {
            format!("it ends at zoom {deepest}, and small roads come only at {STREET_ZOOM}")
        })
    };
    let bad = (*bad_tiles > 0)
        .then(|| format!("{bad_tiles} of its tiles cannot be read; download it again"));
    let notes = lack.into_iter().chain(bad).map(|words| (Verdict::Note, words));
    has.into_iter().map(|words| (Verdict::Ok, words)).chain(notes).collect()
}
