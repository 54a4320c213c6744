//! Turns a Mapbox Vector Tile into the paths and names that Pejl draws.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use fast_mvt::proto::GeomType;
use fast_mvt::{MvtFeatureRef, MvtReaderRef, MvtValueRef};
use flate2::read::{GzDecoder, ZlibDecoder};

use super::archive::MAX_TILE_BYTES;
use super::schema::{Class, Form, Layer, Tags};
use crate::text;

const MOVE_TO: u32 = 1;
const LINE_TO: u32 = 2;
const NOT_MVT: &str = "a tile is not MVT";
const MAX_NAME_CHARS: usize = 40;

#[derive(Debug, Default)]
pub struct Tile {
    /// In shares of the tile's width.
    points: Vec<[f32; 2]>,
    /// In the order of drawing.
    pub drawn: Vec<Trace>,
    /// Ways and places.
    pub named: Vec<(String, Trace)>,
    /// Land is given as areas, so whatever is not land is sea.
    pub has_earth: bool,
    pub foreign_layers: Vec<String>,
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
    pub fn decode(stored: &[u8]) -> Result<Self, String> {
        let bytes = unpack(stored)?;
        let (mut tile, mut rest) = (Self::default(), &*bytes);
        // Layer by layer, so that the unused ones, often a third of a tile, are never parsed.
        while !rest.is_empty() {
            let (name, message) = next_layer(&mut rest).ok_or(NOT_MVT)?;
            if let Some(name) = name.filter(|name| Layer::named(name).is_none()) {
                tile.foreign_layers.push(name.into());
                continue;
            }
            for source in MvtReaderRef::new(message).or(Err(NOT_MVT))?.layers() {
                let Some(layer) = Layer::named(source.name()) else {
                    tile.foreign_layers.push(source.name().into());
                    continue;
                };
                tile.has_earth |= layer == Layer::Earth;
                let unit = 1.0 / source.extent().max(1) as f32;
                source.features().for_each(|feature| tile.add(layer, feature, unit));
            }
        }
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
        size_of_val(&*self.points) + size_of_val(&*self.drawn) + 2 * size_of_val(&*self.named)
    }

    fn add(&mut self, layer: Layer, feature: MvtFeatureRef, unit: f32) {
        let form = match feature.geom_type() {
            Some(GeomType::Point) => Form::Point,
            Some(GeomType::Linestring) => Form::Line,
            Some(GeomType::Polygon) => Form::Area,
            _ => return,
        };
        let tags = if layer == Layer::Buildings { Tags::default() } else { tags(feature) };
        let Some(class) = layer.classify(form, &tags) else { return };
        let name = tags.name.filter(|_| class.is_way() || form == Form::Point);
        // A service road with a name is a street that people give as their address.
        let is_lane = class == Class::Service && name.is_some();
        let class = if is_lane { Class::Street } else { class };
        let is_drawn = is_lane || (layer != Layer::WayNames && form != Form::Point);
        if !is_drawn && name.is_none() {
            return;
        }
        for points in self.follow(feature.geometry_commands(), unit) {
            let bounds = self.points[points.clone()].iter().fold(
                [[f32::MAX; 2], [f32::MIN; 2]],
                |[low, high], [x, y]| {
                    [[low[0].min(*x), low[1].min(*y)], [high[0].max(*x), high[1].max(*y)]]
                },
            );
            let trace = Trace { class, points, bounds };
            self.named
                .extend(name.map(|name| (text::excerpt(name, MAX_NAME_CHARS), trace.clone())));
            self.drawn.extend(is_drawn.then_some(trace));
        }
    }

    /// Runs a feature's drawing commands (MVT 2.1 clause 4.3), and gives each path that they make.
    fn follow(&mut self, commands: &[u32], unit: f32) -> Vec<Range<usize>> {
        let signed = |zigzag: u32| (zigzag >> 1) as i32 ^ -((zigzag & 1) as i32);
        let (mut paths, mut pen) = (Vec::<Range<usize>>::new(), [0i32; 2]);
        let mut commands = commands.iter().copied();
        while let Some(command) = commands.next() {
            let (verb, times) = (command & 7, command >> 3);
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

/// Takes one layer off a tile. Its name is given if it comes first or just after the version.
fn next_layer<'a>(rest: &mut &'a [u8]) -> Option<(Option<&'a str>, &'a [u8])> {
    const LAYER: u8 = 0x1a;
    const NAME: u8 = 0x0a;
    const VERSION: u8 = 0x78;
    let sized = rest.strip_prefix(&[LAYER])?;
    let digits = sized.iter().take(4).position(|byte| *byte < 0x80)? + 1;
    let length =
        sized[..digits].iter().rfold(0, |length, byte| length << 7 | usize::from(byte & 0x7f));
    let message;
    (message, *rest) = rest.split_at_checked(1 + digits + length)?;
    let name = match &message[1 + digits..] {
        [NAME, length @ ..0x80, tail @ ..] | [VERSION, _, NAME, length @ ..0x80, tail @ ..] => {
            tail.get(..usize::from(*length))
        }
        _ => None,
    };
    Some((name.and_then(|name| str::from_utf8(name).ok()), message))
}

fn unpack(stored: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    // A plain tile starts with 0x1a, the tag of a layer.
    let packed: Box<dyn Read> = match stored {
        [0x1f, 0x8b, ..] => Box::new(GzDecoder::new(stored)),
        [method, ..] if method & 0x0f == 8 => Box::new(ZlibDecoder::new(stored)),
        _ => return Ok(stored.into()),
    };
    let mut bytes = Vec::with_capacity(2 * stored.len());
    let unpacked = packed.take(MAX_TILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    match unpacked {
        Ok(..=MAX_TILE_BYTES) => Ok(bytes.into()),
        Ok(_) => Err("a tile is larger than 16 MiB".into()),
        Err(_) => Err("a tile cannot be unpacked".into()),
    }
}

fn tags(feature: MvtFeatureRef<'_>) -> Tags<'_> {
    let mut tags = Tags::default();
    for (key, value) in feature.properties().flatten() {
        match (key, value) {
            ("class" | "kind" | "pmap:kind", MvtValueRef::String(kind)) => tags.kind = kind,
            ("kind_detail" | "pmap:kind_detail", MvtValueRef::String(detail))
            | ("highway" | "waterway" | "place", MvtValueRef::String(detail)) => {
                tags.detail = detail
            }
            ("name" | "name:latin", MvtValueRef::String("")) => {}
            ("name", MvtValueRef::String(name)) => tags.name = Some(name),
            ("name:latin", MvtValueRef::String(name)) => tags.name = tags.name.or(Some(name)),
            ("brunnel", MvtValueRef::String("tunnel")) => tags.is_tunnel = true,
            ("tunnel" | "is_tunnel", _) => tags.is_tunnel = number(value) == Some(1),
            ("maritime", _) => tags.is_maritime = number(value) == Some(1),
            ("admin_level", _) => tags.admin_level = number(value),
            _ => {}
        }
    }
    tags
}

fn number(value: MvtValueRef) -> Option<u64> {
    match value {
        MvtValueRef::String(text) => text.parse().ok().or((text == "yes").then_some(1)),
        MvtValueRef::Int(n) | MvtValueRef::SInt(n) => n.try_into().ok(),
        MvtValueRef::UInt(n) => Some(n),
        MvtValueRef::Float(n) => Some(n as u64),
        MvtValueRef::Double(n) => Some(n as u64),
        MvtValueRef::Bool(is) => Some(is.into()),
        MvtValueRef::Null => None,
    }
}
