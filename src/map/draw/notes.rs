//! What the map does not know.

use super::canvas::Canvas;
use super::picture_data::PictureData;
use crate::map::Ground;
use crate::map::data::GET;
use crate::text::{plural, t, tr};

/// Closer than this across, the overview's coast and its inland stop being a fair picture.
const OVERVIEW_GOOD_M: (f64, f64) = (10_000.0, 50_000.0);

pub fn has_no_ground(canvas: &Canvas) -> bool {
    canvas.ground.iter().all(|ground| *ground == Ground::Unknown)
}

/// Why ground is missing. It is written on a map of any size.
pub fn fault(canvas: &Canvas, fetched: &PictureData) -> Option<String> {
    match fetched.street_map.map_or(0, |map| map.bad_tiles()) {
        _ if has_no_ground(canvas) => {
            Some(if fetched.is_whole { t("no map here") } else { t("loading the map") }.into())
        }
        bad @ 1.. => Some(tr!("{} skipped", plural!(bad, "{} bad tile", "{} bad tiles"))),
        0 => None,
    }
}

/// That the view is closer than its data is good for, the longest wording first. Else none.
pub fn roughness(canvas: &Canvas, fetched: &PictureData) -> Vec<String> {
    let (covered, only) = (fetched.street_dots(), t("overview map only"));
    let good_m =
        if canvas.ground.contains(&Ground::Water) { OVERVIEW_GOOD_M.0 } else { OVERVIEW_GOOD_M.1 };
    match covered {
        _ if !fetched.is_whole || has_no_ground(canvas) => vec![],
        _ if canvas.view.across_m() >= good_m || covered == canvas.ground.len() => vec![],
        1.. => {
            vec![t("beyond the streets, overview map only").into(), t("streets end here").into()]
        }
        _ if fetched.data.files.tiles.is_some() => vec![only.into()],
        _ => vec![tr!("{}; {} adds streets", only, GET), only.into()],
    }
}
