//! A made-up country of Sweden's size, as a PMTiles file: forest, roads, towns and one city.

use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
use pmtiles::{Compression, PmTilesWriter, TileCoord, TileId, TileType};

use crate::support::made_up_map::{self, Schema};

/// Columns and rows at zoom 14: 400,000 tiles, and a few of them around the city.
pub const WHOLE: [Range<u32>; 2] = [8_700..9_200, 4_200..5_000];
pub const SMALL: [Range<u32>; 2] = [9_008..9_020, 4_812..4_824];
pub const CITY: [u32; 2] = [9_014, 4_818];
const SYLLABLES: [&str; 40] = [
    "stor", "lill", "ny", "gam", "norr", "söd", "öst", "väst", "björk", "gran", "tall", "ek",
    "lind", "berg", "dal", "sjö", "å", "kvarn", "kyrk", "skol", "sand", "sten", "lång", "bred",
    "hög", "räv", "älg", "varg", "korp", "ros", "häll", "mo", "näs", "vik", "ryd", "torp", "hag",
    "äng", "sol", "myr",
];

type Owned = (&'static str, String, Vec<[f64; 2]>);

/// Latitude and longitude of a tile's north-west corner.
pub fn corner([x, y]: [u32; 2]) -> [f64; 2] {
    let north = std::f64::consts::PI * (1.0 - f64::from(y) / 8_192.0);
    [north.sinh().atan().to_degrees(), f64::from(x) / 16_384.0 * 360.0 - 180.0]
}

/// Every tile is the same in any file that has it.
pub fn write(path: &Path, [columns, rows]: [Range<u32>; 2]) {
    let ([north, west], [south, east]) =
        (corner([columns.start, rows.start]), corner([columns.end, rows.end]));
    let writer = PmTilesWriter::new(TileType::Mvt)
        .precompressed(Compression::Gzip)
        .min_zoom(14)
        .max_zoom(14);
    let file = BufWriter::new(std::fs::File::create(path).unwrap());
    let mut writer = writer.bounds(west, south, east, north).create(file).unwrap();
    let mut tiles: Vec<_> = columns
        .flat_map(|x| rows.clone().map(move |y| TileCoord::new(14, x, y).unwrap()))
        .collect();
    tiles.sort_by_key(|tile| TileId::from(*tile).value());
    for tile in tiles {
        let things = things([tile.x(), tile.y()]);
        let things: Vec<_> =
            things.iter().map(|(sort, name, points)| (*sort, name.as_str(), &points[..])).collect();
        let mut packed = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        packed
            .write_all(&made_up_map::tile(Schema::Protomaps, &things, |at| {
                at.map(|units| units as i32)
            }))
            .unwrap();
        writer.add_tile(tile, &packed.finish().unwrap()).unwrap();
    }
    writer.finalize().unwrap();
}

/// One tile in 25 is a town, and the hundred round the city are 15 times as dense.
fn things([x, y]: [u32; 2]) -> Vec<Owned> {
    let mut tile =
        Tile { random: Rng::with_seed(u64::from(x) << 32 | u64::from(y)), things: Vec::new() };
    let is_city = x.abs_diff(CITY[0]).max(y.abs_diff(CITY[1])) < 5;
    let density = if is_city { 15 } else { usize::from(tile.random.u8(..25) == 0) };
    (0..8).for_each(|_| tile.area("wood", 600.0, 100));
    tile.area("water", 300.0, 40);
    tile.point("lake", "sjön");
    if tile.random.u8(..10) == 0 {
        tile.point("village", "by");
    }
    if x == CITY[0] {
        [1_000.0, 1_080.0]
            .into_iter()
            .for_each(|across| tile.line("motorway", "E 4".into(), 0, across));
    }
    if y % 6 == 0 {
        tile.line("road", (50 + (x / 40 + 13 * (y / 6)) % 900).to_string(), 1, 3_000.0);
    }
    for index in 0..25 * density {
        let is_high_street = index == 0 && tile.random.u8(..40) == 0;
        let name = if is_high_street {
            "Storgatan".into()
        } else {
            tile.name(["vägen", "gatan"][index % 2])
        };
        let across = tile.anywhere()[0];
        tile.line("street", name, index % 2, across);
    }
    for _ in 0..60 * density {
        let (number, at) = (tile.random.u8(1..80), tile.anywhere());
        tile.things.push(("house", number.to_string(), vec![at]));
    }
    (0..200 * density).for_each(|_| tile.area("building", 20.0, 5));
    (0..10 * density).for_each(|_| tile.point("church", " kyrka"));
    tile.things
}

struct Tile {
    random: Rng,
    things: Vec<Owned>,
}

impl Tile {
    fn anywhere(&mut self) -> [f64; 2] {
        [(); 2].map(|()| self.random.f64() * 4_096.0)
    }

    fn name(&mut self, ending: &str) -> String {
        let start: String =
            (0..self.random.u8(2..5)).map(|_| SYLLABLES[self.random.usize(..40)]).collect();
        start
            .chars()
            .take(1)
            .flat_map(char::to_uppercase)
            .chain(start.chars().skip(1))
            .chain(ending.chars())
            .collect()
    }

    fn point(&mut self, sort: &'static str, ending: &str) {
        let thing = (sort, self.name(ending), vec![self.anywhere()]);
        self.things.push(thing);
    }

    /// From edge to edge: down the tile for `way` 0, and across it for 1.
    fn line(&mut self, sort: &'static str, name: String, way: usize, across: f64) {
        let points = (0..=16).map(|step| {
            let mut at = [
                across + f64::from(step % 16 != 0) * self.random.f64() * 40.0,
                256.0 * f64::from(step),
            ];
            at.rotate_left(way);
            at
        });
        let thing = (sort, name, points.collect());
        self.things.push(thing);
    }

    fn area(&mut self, sort: &'static str, radius: f64, corners: u32) {
        let [x, y] = self.anywhere();
        let ring = (0..corners).map(|corner| {
            let (sin, cos) =
                (std::f64::consts::TAU * f64::from(corner) / f64::from(corners)).sin_cos();
            let reach = radius * (0.6 + 0.4 * self.random.f64());
            [x + reach * cos, y + reach * sin]
        });
        let mut ring: Vec<_> = ring.collect();
        ring.push(ring[0]);
        self.things.push((sort, String::new(), ring));
    }
}
