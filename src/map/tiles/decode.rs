//! Turns a Mapbox Vector Tile into the paths and names that Pejl draws.

use std::borrow::Cow;
use std::ops::Range;

use fast_mvt::proto::GeomType;
use fast_mvt::{MvtFeatureRef, MvtReaderRef};
use foldhash::HashSet;
use geo::{InteriorPoint, LineString, Polygon, Winding};

use super::kind::Kind;
use super::schema::{Class, Form, Layer, OPEN_MAP_TILES};
use super::tags::Tags;
use super::unpack::{next_layer, unpack};
use crate::text;

const MOVE_TO: u32 = 1;
const LINE_TO: u32 = 2;
const CLOSE_PATH: u32 = 7;
const NOT_MVT: &str = "a tile is not MVT";
const MAX_NAME_CHARS: usize = 60;

/// How much of a tile is decoded. In a town, what only a close view shows is most of it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    Streets,
    /// Also buildings, house numbers and shops.
    #[default]
    Houses,
}

#[derive(Debug, Default)]
pub struct Tile {
    pub detail: Detail,
    /// In shares of the tile's width.
    points: Vec<[f32; 2]>,
    /// In the order of drawing.
    pub drawn: Vec<Trace>,
    pub names: Vec<Name>,
    /// Land is given as areas, so whatever is not land is sea.
    pub has_earth: bool,
    pub is_open_map_tiles: bool,
    pub foreign_layers: Vec<String>,
    tunnels: Vec<Trace>,
}

/// A name or a number, with the line or the point that it belongs to.
#[derive(Debug)]
pub struct Name {
    pub text: String,
    pub kind: Kind,
    pub trace: Trace,
    pub is_tunnel: bool,
}

impl Name {
    /// For one that has a point.
    pub fn at(&self) -> [f32; 2] {
        self.trace.bounds[0]
    }
}

/// One ring, line or point.
#[derive(Debug, Clone)]
pub struct Trace {
    pub class: Class,
    points: Range<usize>,
    /// The north-west and south-east corners.
    pub bounds: [[f32; 2]; 2],
}

impl Tile {
    pub fn decode(stored: &[u8], detail: Detail) -> Result<Self, String> {
        let bytes = unpack(stored)?;
        let (mut tile, mut rest) = (Self { detail, ..Self::default() }, &*bytes);
        // Layer by layer, so that the unused ones, often a third of a tile, are never parsed.
        while !rest.is_empty() {
            let (name, message) = next_layer(&mut rest).ok_or(NOT_MVT)?;
            if let Some(name) = name.filter(|name| Layer::named(name).is_none()) {
                tile.foreign_layers.push(name.into());
                continue;
            }
            let is_close_up =
                matches!(name.and_then(Layer::named), Some(Layer::Buildings | Layer::Houses));
            if is_close_up && detail < Detail::Houses {
                continue;
            }
            for source in MvtReaderRef::new(message).or(Err(NOT_MVT))?.layers() {
                let Some(layer) = Layer::named(source.name()) else {
                    tile.foreign_layers.push(source.name().into());
                    continue;
                };
                tile.has_earth |= layer == Layer::Earth;
                tile.is_open_map_tiles |= OPEN_MAP_TILES.contains(&source.name());
                let unit = 1.0 / source.extent().max(1) as f32;
                source.features().for_each(|feature| tile.add(layer, feature, unit));
            }
        }
        tile.mark_tunnels();
        tile.drawn.sort_by_key(|trace| trace.class);
        tile.points.shrink_to_fit();
        Ok(tile)
    }

    pub fn points(&self, trace: &Trace) -> &[[f32; 2]] {
        &self.points[trace.points.clone()]
    }

    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// A file made without a coastline has land where the sea should be.
    pub fn knows_the_sea(&self) -> bool {
        self.has_earth || self.drawn.iter().any(|trace| trace.class == Class::Sea)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.points) + size_of_val(&*self.drawn) + 2 * size_of_val(&*self.names)
    }

    fn add(&mut self, layer: Layer, feature: MvtFeatureRef, unit: f32) {
        let form = match feature.geom_type() {
            Some(GeomType::Point) => Form::Point,
            Some(GeomType::Linestring) => Form::Line,
            Some(GeomType::Polygon) => Form::Area,
            _ => return,
        };
        let is_house = (layer, form) == (Layer::Buildings, Form::Area);
        let tags = if is_house { Tags::default() } else { Tags::of(feature) };
        let class = layer.classify(form, &tags);
        // A service road with a name is a street that people give as their address.
        let is_lane = class == Some(Class::Service) && tags.name.is_some();
        let class = if is_lane { Some(Class::Street) } else { class };
        let is_drawn = class.is_some() && (is_lane || !layer.only_has_names());

        let mut names = Vec::<(Cow<str>, Kind)>::new();
        names.extend(
            tags.name.and_then(|name| Some((name.into(), Kind::of(layer, form, class, &tags)?))),
        );
        names.extend(
            tags.house_number
                .filter(|_| form == Form::Point)
                .map(|number| (number.into(), Kind::House)),
        );
        if form == Form::Line && class.is_some_and(|class| class.is_way() && class != Class::Path) {
            names.extend(tags.road_numbers().into_iter().map(|number| (number.into(), Kind::Road)));
        }
        names.retain(|(_, kind)| {
            self.detail == Detail::Houses || !matches!(kind, Kind::Business | Kind::House)
        });
        if !is_drawn && names.is_empty() {
            return;
        }
        for points in self.follow(feature.geometry_commands(), unit) {
            let trace = self.trace(class.unwrap_or(Class::Point), points);
            for (text, kind) in &names {
                let Some(trace) = self.named_part(&trace, form, *kind) else { continue };
                let text = text::excerpt(text, MAX_NAME_CHARS);
                self.names.push(Name { text, kind: *kind, trace, is_tunnel: tags.is_tunnel });
            }
            self.tunnels.extend((tags.is_tunnel && trace.class.is_way()).then(|| trace.clone()));
            self.drawn.extend(is_drawn.then_some(trace));
        }
    }

    /// A layer of names may not say which are of tunnels, but their lines are the same.
    fn mark_tunnels(&mut self) {
        let bits = |at: &[f32; 2]| at.map(f32::to_bits);
        let tunnels = std::mem::take(&mut self.tunnels);
        let under: HashSet<_> = tunnels.iter().flat_map(|it| self.points(it)).map(bits).collect();
        for name in self.names.iter_mut().filter(|name| !under.is_empty() && name.kind.is_line()) {
            name.is_tunnel |=
                self.points[name.trace.points.clone()].iter().all(|at| under.contains(&bits(at)));
        }
    }

    fn trace(&self, class: Class, points: Range<usize>) -> Trace {
        let bounds = self.points[points.clone()].iter().fold(
            [[f32::MAX; 2], [f32::MIN; 2]],
            |[low, high], [x, y]| {
                [[low[0].min(*x), low[1].min(*y)], [high[0].max(*x), high[1].max(*y)]]
            },
        );
        Trace { class, points, bounds }
    }

    /// The whole of a street, but one point of a lake or a park. A hole has no name.
    fn named_part(&mut self, whole: &Trace, form: Form, kind: Kind) -> Option<Trace> {
        let points = self.points(whole);
        let at = match form {
            _ if kind.is_line() => return Some(whole.clone()),
            Form::Point | Form::Line => points[points.len() / 2],
            Form::Area => {
                let ring: LineString = points.iter().map(|at| at.map(f64::from)).collect();
                // With y downwards, an outer ring runs the way that `geo` calls anticlockwise.
                let inner =
                    ring.is_ccw().then(|| Polygon::new(ring, vec![]).interior_point())??;
                [inner.x() as f32, inner.y() as f32]
            }
        };
        self.points.push(at);
        Some(self.trace(Class::Point, self.points.len() - 1..self.points.len()))
    }

    /// Runs a feature's drawing commands (MVT 2.1 clause 4.3), and gives each path that they make.
    fn follow(&mut self, commands: &[u32], unit: f32) -> Vec<Range<usize>> {
        let signed = |zigzag: u32| (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32);
        let (mut paths, mut pen) = (Vec::<Range<usize>>::new(), [0i32; 2]);
        let mut commands = commands.iter().copied();
        while let Some(command) = commands.next() {
            let (verb, times) = (command & 7, command >> 3);
            if let Some(ring) = paths.last_mut().filter(|_| verb == CLOSE_PATH) {
                self.points.push(self.points[ring.start]);
                ring.end = self.points.len();
            }
            for _ in 0..if matches!(verb, MOVE_TO | LINE_TO) { times } else { 0 } {
                let Some((dx, dy)) = commands.next().zip(commands.next()) else { break };
                pen = [pen[0].wrapping_add(signed(dx)), pen[1].wrapping_add(signed(dy))];
                self.points.push(pen.map(|units| units as f32 * unit));
                let end = self.points.len();
                match paths.last_mut().filter(|_| verb == LINE_TO) {
                    Some(path) => path.end = end,
                    None => paths.push(end - 1..end),
                }
            }
        }
        paths
    }
}
