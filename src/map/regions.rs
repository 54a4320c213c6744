//! Named areas, lines and points from GeoJSON: the municipalities, and a site's own layers.

use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

use flate2::read::GzDecoder;
use geo::{
    BoundingRect, Coord, Geometry, InteriorPoint, Intersects, LineString, Point, Polygon, Rect,
};
use geojson::{Feature, GeoJson};

use crate::position::{LatLon, Outline, Shape};
use crate::text;

const MUNICIPALITIES: &[u8] = include_bytes!("../../assets/map/municipalities.geojson.gz");
const MAX_FILE_BYTES: usize = 64 << 20;
const NAME_KEYS: [&str; 4] = ["name", "namn", "title", "label"];

#[derive(Default)]
pub struct Regions {
    pub title: String,
    pub all: Vec<Region>,
}

/// One polygon, line or point, in degrees.
pub struct Region {
    pub name: Option<String>,
    pub geometry: Geometry,
    pub bounds: Rect,
    anchor: OnceLock<LatLon>,
}

impl Regions {
    pub fn municipalities() -> Self {
        let mut json = String::new();
        GzDecoder::new(MUNICIPALITIES).read_to_string(&mut json).ok();
        Self::parse(String::new(), &json).unwrap_or_default()
    }

    /// A layer is named after its file.
    pub fn read(path: &Path) -> Result<Self, String> {
        let bytes = text::read_file(path, MAX_FILE_BYTES)
            .map_err(|why| format!("it cannot be read: {why}"))?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy().replace(['_', '-'], " ");
        Self::parse(
            text::capitalised(&text::clean(&title)),
            &text::decode(&bytes).map_err(|why| why.to_string())?,
        )
    }

    fn parse(title: String, json: &str) -> Result<Self, String> {
        let parsed =
            serde_json::from_str(json).map_err(|why| match text::json_mistake(json, &why) {
                (words, _) if why.line() == 0 => format!("it is not GeoJSON: {words}"),
                (words, (line, column)) => {
                    format!("it is not GeoJSON: {words} at line {line}, column {column}")
                }
            })?;
        let features = match parsed {
            GeoJson::FeatureCollection(collection) => collection.features,
            GeoJson::Feature(feature) => vec![feature],
            GeoJson::Geometry(geometry) => vec![geometry.into()],
        };
        let mut regions = Self { title, all: Vec::new() };
        for feature in features {
            let name = name_of(&feature);
            if let Some(Ok(geometry)) = feature.geometry.map(Geometry::try_from) {
                regions.add(&name, geometry);
            }
        }
        let is_degrees = |at: Coord| LatLon::new(at.y, at.x).is_on_earth();
        if !regions
            .all
            .iter()
            .all(|region| is_degrees(region.bounds.min()) && is_degrees(region.bounds.max()))
        {
            return Err("its coordinates are not degrees; export it in WGS 84 (EPSG:4326)".into());
        }
        Ok(regions)
    }

    fn add(&mut self, name: &Option<String>, geometry: Geometry) {
        match geometry {
            Geometry::MultiPoint(parts) => {
                parts.into_iter().for_each(|part| self.add(name, part.into()))
            }
            Geometry::MultiLineString(parts) => {
                parts.into_iter().for_each(|part| self.add(name, part.into()))
            }
            Geometry::MultiPolygon(parts) => {
                parts.into_iter().for_each(|part| self.add(name, part.into()))
            }
            Geometry::GeometryCollection(parts) => {
                parts.into_iter().for_each(|part| self.add(name, part))
            }
            geometry => {
                let Some(bounds) = geometry.bounding_rect() else { return };
                self.all.push(Region {
                    name: name.clone(),
                    geometry,
                    bounds,
                    anchor: OnceLock::new(),
                });
            }
        }
    }

    /// The names of the areas that a shape touches, the one that holds its point first.
    pub fn touching(&self, shape: &Shape) -> Vec<&str> {
        let (parts, point) = (in_degrees(shape), Point::from(shape.point()));
        let areas =
            self.all.iter().filter(|region| matches!(region.geometry, Geometry::Polygon(_)));
        let mut touched: Vec<_> =
            areas.filter(|area| parts.iter().any(|part| area.touches(part))).collect();
        touched.sort_by_key(|region| !region.geometry.intersects(&point));
        distinct(touched.into_iter().filter_map(|region| region.name.as_deref()))
    }
}

impl Region {
    /// Where its name belongs.
    pub fn anchor(&self) -> LatLon {
        *self.anchor.get_or_init(|| {
            let middle = Point(self.bounds.center());
            let inner =
                (!self.geometry.intersects(&middle)).then(|| self.geometry.interior_point());
            let (lon, lat) = inner.flatten().unwrap_or(middle).x_y();
            LatLon::new(lat, lon)
        })
    }

    fn touches(&self, part: &Geometry) -> bool {
        part.bounding_rect().is_some_and(|bounds| bounds.intersects(&self.bounds))
            && part.intersects(&self.geometry)
    }

    pub fn paths(&self) -> Vec<&LineString> {
        match &self.geometry {
            Geometry::Polygon(area) => {
                std::iter::once(area.exterior()).chain(area.interiors()).collect()
            }
            Geometry::LineString(line) => vec![line],
            _ => vec![],
        }
    }
}

fn name_of(feature: &Feature) -> Option<String> {
    let mut properties = feature.properties.iter().flatten();
    let (_, name) = properties.find(|(key, _)| NAME_KEYS.contains(&key.to_lowercase().as_str()))?;
    let name = name.as_str().map(str::to_owned).or(name.as_number().map(ToString::to_string))?;
    Some(text::excerpt(&name, 40)).filter(|name| !name.is_empty())
}

/// A shape's parts as longitudes and latitudes.
pub fn in_degrees(shape: &Shape) -> Vec<Geometry> {
    let path = |points: &Vec<LatLon>| {
        points.iter().map(|point| Point::from(*point)).collect::<LineString>()
    };
    let tolerance_m = shape.reach_m().unwrap_or(0.0) / 200.0;
    let part = |outline: Outline| match outline {
        Outline::Area(rings) => {
            let mut rings = rings.iter().map(path);
            Polygon::new(rings.next().unwrap_or(LineString::empty()), rings.collect()).into()
        }
        Outline::Line(points) => Geometry::LineString(path(&points)),
        Outline::Point(point) => Point::from(point).into(),
    };
    shape.outlines(tolerance_m.max(0.5)).into_iter().map(part).collect()
}

/// Without repeats, in the same order.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().fold(Vec::new(), |mut kept, item| {
        if !kept.contains(&item) {
            kept.push(item);
        }
        kept
    })
}
