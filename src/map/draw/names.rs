//! Which names are written: the most important first, for as long as there is room.

use std::collections::HashSet;

use super::Scene;
use super::base::is_in_sight;
use super::canvas::Canvas;
use super::labels::{beside, over};
use super::picture_data::{PictureData, PlacedTile, names_in_sight};
use super::{street_names, towns};
use crate::map::data::MapData;
use crate::map::tiles::{Kind, Name};
use crate::map::view::Dot;
use crate::map::{Foreground, Mark};
use crate::position::LatLon;

/// At most one name of each sort for this many cells.
const CELLS_A_LANDMARK: usize = 450;
const CELLS_A_HOUSE: usize = 60;

/// `origin` is what the way to the nearest place is told from.
pub fn write(canvas: &mut Canvas, fetched: &mut PictureData, scene: &Scene, origin: LatLon) {
    let (data, view) = (fetched.data, canvas.view);
    let layers = fetched.fetch(&data.layers, MapData::layers).unwrap_or_default();
    for region in
        layers.iter().flat_map(|layer| &layer.all).filter(|region| is_in_sight(&view, region))
    {
        let (dot, name) =
            (view.dot_of(region.anchor()), region.name.as_deref().unwrap_or_default());
        match region.geometry {
            geo::Geometry::Point(_) => beside(canvas, dot, ['■', '*'], name, Foreground::SiteLayer),
            _ => !name.is_empty() && over(canvas, dot, name, Foreground::SiteLayer),
        };
    }
    let is_place = |kind: Kind| {
        kind.is_settlement() || matches!(kind, Kind::Island | Kind::Quarter | Kind::Locality)
    };
    let local = points(canvas, &fetched.streets, is_place);
    let local = local.into_iter().map(|(name, dot)| (name.text.as_str(), dot));
    let written = &mut towns::write(canvas, origin, scene.pin.as_ref(), local);
    street_names::numbers(canvas, &fetched.streets);
    let is_of = |kinds: &'static [Kind]| move |kind| kinds.contains(&kind);
    landmarks(
        canvas,
        &fetched.streets,
        written,
        is_of(&[Kind::Station, Kind::Lake, Kind::Bay, Kind::Peak]),
    );
    street_names::names(canvas, &fetched.streets);
    landmarks(canvas, &fetched.streets, written, is_of(&[Kind::Landmark, Kind::Stop]));
    houses(canvas, &fetched.streets);
}

/// The most metres a dot at which a point of each kind is named.
fn named_to(kind: Kind) -> f64 {
    match kind {
        Kind::City => 2_000.0,
        Kind::Town => 500.0,
        Kind::Lake | Kind::Bay => 300.0,
        Kind::Village | Kind::District | Kind::Island | Kind::Peak => 120.0,
        Kind::Hamlet | Kind::Station => 40.0,
        Kind::Quarter | Kind::Locality | Kind::Landmark => 12.0,
        Kind::Stop => 3.0,
        Kind::House => 2.0,
        Kind::Road | Kind::Street | Kind::River | Kind::Ferry | Kind::Business => 0.0,
    }
}

/// Those that are named at this scale: by kind, and the nearest to the middle first.
fn points<'a>(
    canvas: &Canvas,
    patches: &'a [PlacedTile],
    is_wanted: impl Fn(Kind) -> bool,
) -> Vec<(&'a Name, Dot)> {
    let (metres, middle) = (canvas.view.metres_per_dot(), canvas.view.dot(canvas.view.centre));
    let shown =
        names_in_sight(patches, |name| is_wanted(name.kind) && metres <= named_to(name.kind));
    let mut points: Vec<_> = shown.map(|(patch, name)| (name, patch.dot(name.at()))).collect();
    let apart = |dot: &Dot| ((dot[0] - middle[0]).abs() + (dot[1] - middle[1]).abs()) as u32;
    points.sort_by_key(|(name, dot)| (name.kind, apart(dot)));
    points
}

/// They are few and dim, so that the caller's area stays the first thing seen.
fn landmarks<'a>(
    canvas: &mut Canvas,
    patches: &'a [PlacedTile],
    written: &mut HashSet<&'a str>,
    is_wanted: impl Fn(Kind) -> bool,
) {
    let most = written.len() + canvas.view.cols * canvas.view.rows / CELLS_A_LANDMARK + 2;
    for (Name { text, kind, .. }, dot) in points(canvas, patches, is_wanted) {
        let is_written = match kind {
            _ if written.len() >= most => return,
            _ if written.contains(text.as_str()) => false,
            Kind::Lake | Kind::Bay => over(canvas, dot, text, Foreground::WaterName),
            Kind::Station | Kind::Stop => {
                let glyphs = [false, true].map(|ascii| Mark::Station.glyph(ascii));
                let is_written = beside(canvas, dot, glyphs, text, Mark::Station.foreground());
                canvas.marks.extend(is_written.then_some((Mark::Station, false)));
                is_written
            }
            // A peak gets no triangle, which is a mast's mark (safety rule 1).
            _ => beside(canvas, dot, ['•', '*'], text, Foreground::LandmarkName),
        };
        written.extend(is_written.then_some(text.as_str()));
    }
}

/// Numbers are short, and may stand closer together than names.
fn houses(canvas: &mut Canvas, patches: &[PlacedTile]) {
    let view = canvas.view;
    let houses = points(canvas, patches, |kind| kind == Kind::House);
    let written = houses.into_iter().filter_map(|(house, dot)| {
        let ((col, row), letters) = (view.cell(dot)?, canvas.spell(&house.text));
        let col = col
            .checked_sub(letters.len() / 2)
            .filter(|col| canvas.is_free(*col, row, letters.len()))?;
        canvas.write(col, row, &letters, Foreground::HouseNumber);
        Some(())
    });
    written.take(view.cols * view.rows / CELLS_A_HOUSE).for_each(drop);
}
