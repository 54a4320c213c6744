//! The ground and the roads: the overview first, and the street map over it where there is one.

use std::sync::Arc;

use geo::{Intersects, Rect};

use super::canvas::{Canvas, Dash, SOLID};
use super::picture_data::{BUILDINGS_TO, PictureData, PlacedTile, names_in_sight};
use crate::map::data::MapData;
use crate::map::raster::Clip;
use crate::map::regions::Region;
use crate::map::tiles::{Class, Kind};
use crate::map::{Foreground, Ground, View};
use crate::position::LatLon;

/// The overview has every other zoom, and full detail at this one.
const OVERVIEW_DEEPEST: u8 = 9;
/// The built-in municipal borders are too rough for a closer view, and clutter a wider one.
const MUNICIPALITIES_M_A_DOT: std::ops::Range<f64> = 120.0..700.0;
/// However small a road is, it is drawn to this many metres a dot if it has a number.
pub const NUMBERED_TO: f64 = 200.0;

pub fn paint(canvas: &mut Canvas, fetched: &mut PictureData) {
    let data = fetched.data;
    let (overview_zoom, street_zoom) = (overview_zoom(&canvas.view), zoom_for(&canvas.view, 400.0));

    fetched.street_map = fetched.fetch(&data.street_map, MapData::streets).flatten();
    if let Some(map) = fetched.street_map.filter(|map| street_zoom >= *map.about.zooms.start()) {
        let (&shallowest, &deepest) = (map.about.zooms.start(), map.about.zooms.end());
        // A file of a few coarse zooms must not hide a finer overview.
        if deepest >= overview_zoom {
            let zoom = street_zoom.min(deepest);
            fetched.streets = fetched.patches(map, canvas, zoom, usize::from(zoom > shallowest));
        }
    }
    let is_hidden = fetched.street_dots() == canvas.ground.len()
        && fetched.streets.iter().all(|it| it.tile.knows_the_sea());
    let coast = if is_hidden { Vec::new() } else { paint_overview(canvas, fetched) };
    for patch in &fetched.streets {
        wipe(canvas, patch, coast.iter().filter(|coast| coast.zoom == overview_zoom));
        paint_tile(canvas, patch);
    }

    if MUNICIPALITIES_M_A_DOT.contains(&canvas.view.metres_per_dot()) && canvas.suits_faint_lines()
    {
        let municipalities = fetched.fetch(&data.municipalities, MapData::municipalities);
        // The unnamed lines are the borders on land.
        let borders =
            municipalities.into_iter().flat_map(|it| &it.all).filter(|it| it.name.is_none());
        outline(canvas, borders, Foreground::Municipality, Dash(1, 3));
    }
    let layers = fetched.fetch(&data.layers, MapData::layers).unwrap_or_default();
    outline(canvas, layers.iter().flat_map(|layer| &layer.all), Foreground::SiteLayer, Dash(4, 6));
}

/// Gives the tiles of the coast.
pub fn paint_overview(canvas: &mut Canvas, fetched: &mut PictureData) -> Vec<PlacedTile> {
    let (data, zoom) = (fetched.data, overview_zoom(&canvas.view));
    let Some([Some(coast), Some(inland)]) = fetched.fetch(&data.overview, MapData::overview) else {
        return Vec::new();
    };
    let [coast, inland] =
        [coast, inland].map(|map| fetched.patches(map, canvas, zoom, zoom.into()));
    for patch in &coast {
        flood(canvas, &patch.clip, Ground::Water);
        paint_tile(canvas, patch);
    }
    inland.iter().for_each(|patch| paint_tile(canvas, patch));
    coast
}

/// The zoom at which a tile is at most so many dots wide.
fn zoom_for(view: &View, tile_dots: f64) -> u8 {
    (view.scale / tile_dots).log2().ceil().max(0.0) as u8
}

fn overview_zoom(view: &View) -> u8 {
    (zoom_for(view, 720.0) | 1).min(OVERVIEW_DEEPEST)
}

fn flood(canvas: &mut Canvas, clip: &Clip, ground: Ground) {
    canvas.rows(clip).for_each(|row| canvas.ground[row].fill(ground));
}

/// Clears the overview from under a street tile. If the tile has no sea, a fine coast is kept.
fn wipe<'a>(
    canvas: &mut Canvas,
    patch: &PlacedTile,
    fine_coast: impl Iterator<Item = &'a PlacedTile>,
) {
    let Clip { xs, ys } = &patch.clip;
    for row in ys.start / 4..ys.end.div_ceil(4) {
        canvas.strokes[row * canvas.view.cols..][xs.start.div_ceil(2)..xs.end.div_ceil(2)]
            .fill(None);
    }
    flood(canvas, &patch.clip, if patch.tile.has_earth { Ground::Water } else { Ground::Land });
    let [low, high] =
        [[xs.start, ys.start], [xs.end, ys.end]].map(|corner| corner.map(|dots| dots as f64));
    for coast in fine_coast.filter(|_| !patch.tile.knows_the_sea()) {
        let Some(clip) = coast.clip.narrowed(low, high) else { continue };
        flood(canvas, &clip, Ground::Water);
        paint_tile(canvas, &PlacedTile { clip, tile: Arc::clone(&coast.tile), ..*coast });
    }
}

fn paint_tile(canvas: &mut Canvas, patch: &PlacedTile) {
    let metres = canvas.metres_a_mark();
    for traces in patch.tile.drawn.chunk_by(|a, b| a.class == b.class) {
        let Some(class) =
            traces.first().map(|trace| trace.class).filter(|class| metres <= shown_to(*class))
        else {
            continue;
        };
        let traces = traces.iter().filter(|trace| patch.shows(trace));
        if class.is_area() {
            traces.for_each(|trace| canvas.filler.add(patch.path(trace), &patch.clip));
            canvas
                .filler
                .fill(&patch.clip, &mut canvas.ground, ground(class), |winding| winding != 0);
        } else {
            let (foreground, dash) = pen(class, metres);
            traces.for_each(|trace| canvas.line(patch.path(trace), &patch.clip, foreground, dash));
        }
    }
    if (shown_to(Class::Road)..=NUMBERED_TO).contains(&metres) {
        for (_, road) in names_in_sight(std::slice::from_ref(patch), |name| name.kind == Kind::Road)
        {
            canvas.line(patch.path(&road.trace), &patch.clip, Foreground::Road, SOLID);
        }
    }
}

/// The most metres a dot at which a class is drawn.
pub fn shown_to(class: Class) -> f64 {
    match class {
        Class::Land | Class::Sea | Class::Lake | Class::Channel => f64::INFINITY,
        Class::Border => 36_000.0,
        Class::Highway | Class::River => 1_200.0,
        Class::MainRoad => 200.0,
        Class::Railway | Class::Ferry | Class::Green | Class::Point => 80.0,
        Class::Road => 45.0,
        Class::Metro | Class::Tram => 25.0,
        Class::Street | Class::Stream | Class::Pool => 14.5,
        Class::Building => BUILDINGS_TO,
        Class::Service => 2.5,
        Class::Path => 1.2,
    }
}

fn ground(class: Class) -> Ground {
    match class {
        Class::Green => Ground::Green,
        Class::Sea | Class::Lake | Class::Channel | Class::Pool => Ground::Water,
        Class::Building => Ground::Building,
        _ => Ground::Land,
    }
}

fn pen(class: Class, metres_a_dot: f64) -> (Foreground, Dash) {
    match class {
        Class::Stream | Class::River => (Foreground::Shore, SOLID),
        Class::Border => (Foreground::Border, SOLID),
        Class::Path => (Foreground::Path, Dash(1, 3)),
        Class::Service => (Foreground::Path, SOLID),
        Class::Railway => (Foreground::Railway, Dash(3, 5)),
        Class::Tram => (Foreground::Railway, Dash(1, 2)),
        Class::Metro => (Foreground::Metro, Dash(2, 5)),
        Class::Ferry => (Foreground::Ferry, Dash(3, 6)),
        Class::Road | Class::MainRoad => (Foreground::Road, SOLID),
        Class::Highway => (Foreground::Highway, SOLID),
        // From afar, streets are only a faint texture.
        _ if metres_a_dot > 6.0 => (Foreground::Path, SOLID),
        _ => (Foreground::Street, SOLID),
    }
}

pub fn is_in_sight(view: &View, region: &Region) -> bool {
    let [low, high] = view.corners().map(|corner| (corner.lon, corner.lat));
    Rect::new(low, high).intersects(&region.bounds)
}

fn outline<'a>(
    canvas: &mut Canvas,
    regions: impl Iterator<Item = &'a Region>,
    foreground: Foreground,
    dash: Dash,
) {
    let (view, whole) = (canvas.view, canvas.whole());
    for path in regions.filter(|region| is_in_sight(&view, region)).flat_map(Region::paths) {
        canvas.line(
            view.path(path.coords().map(|at| LatLon::new(at.y, at.x))),
            &whole,
            foreground,
            dash,
        );
    }
}
