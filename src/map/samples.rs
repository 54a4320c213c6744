//! A made-up street map around Vaxholm, in each schema. The tests of the binary use it too, so it
//! knows nothing of Pejl.

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::path::{Path, PathBuf};

use fast_mvt::{MvtCoord, MvtGeomType, MvtLayerBuilder, MvtValueRef};

const VAXHOLM: [f64; 2] = [59.4022, 18.3532];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Schema {
    OpenMapTiles,
    Protomaps,
    Shortbread,
}

pub const SCHEMAS: [Schema; 3] = [Schema::OpenMapTiles, Schema::Protomaps, Schema::Shortbread];

/// Each sort of thing, and its layers and tags in each schema. `$` stands for its name or number.
#[rustfmt::skip]
const SORTS: [(&str, [&str; 3]); 22] = [
    ("wood", ["landcover class=wood", "landuse kind=forest", "land kind=forest"]),
    ("building", ["building", "buildings kind=building", "buildings"]),
    ("motorway", ["transportation class=motorway|transportation_name class=motorway ref=$", "roads kind=highway kind_detail=motorway ref=$", "streets kind=motorway|street_labels kind=motorway ref=$"]),
    ("road", ["transportation class=secondary|transportation_name class=secondary ref=$", "roads kind=major_road kind_detail=secondary ref=$", "streets kind=secondary|street_labels kind=secondary ref=$"]),
    ("tunnel", ["transportation class=trunk brunnel=tunnel|transportation_name class=trunk ref=$", "roads kind=major_road is_tunnel=yes ref=$", "street_labels kind=trunk tunnel=yes ref=$"]),
    ("street", ["transportation class=minor|transportation_name class=minor name=$", "roads kind=minor_road name=$", "streets kind=residential|street_labels kind=residential name=$"]),
    ("pedestrian", ["transportation class=path subclass=pedestrian|transportation_name class=path subclass=pedestrian name=$", "roads kind=path kind_detail=pedestrian name=$", "streets kind=pedestrian|street_labels kind=pedestrian name=$"]),
    ("metro", ["transportation class=transit subclass=subway brunnel=tunnel", "roads kind=rail kind_detail=subway is_tunnel=yes", "streets kind=subway tunnel=yes"]),
    ("tram", ["transportation class=transit subclass=tram", "roads kind=rail kind_detail=tram", "streets kind=tram"]),
    ("ferry", ["transportation class=ferry|transportation_name class=ferry name=$", "roads kind=ferry name=$", "ferries kind=ferry name=$"]),
    ("sea", ["water class=ocean", "water kind=ocean", "ocean"]),
    ("water", ["water class=lake", "water kind=water kind_detail=lake", "water_polygons kind=water"]),
    ("pool", ["water class=swimming_pool", "water kind=swimming_pool", "water_polygons kind=basin"]),
    ("lake", ["water_name class=lake name=$", "water kind=water kind_detail=lake name=$", "water_polygons_labels kind=water name=$"]),
    ("bay", ["water_name class=bay name=$", "water kind=bay name=$", "water_polygons_labels kind=bay name=$"]),
    ("house", ["housenumber housenumber=$", "buildings kind=address addr_housenumber=$", "addresses housenumber=$"]),
    ("village", ["place class=village name=$", "places kind=locality kind_detail=village name=$", "place_labels kind=village name=$"]),
    ("island", ["place class=island name=$", "earth kind=island name=$", "place_labels kind=island name=$"]),
    ("peak", ["mountain_peak class=peak name=$", "pois kind=peak name=$", "pois natural=peak name=$"]),
    ("station", ["poi class=railway subclass=station name=$", "pois kind=station name=$", "public_transport kind=station name=$"]),
    ("stop", ["poi class=bus subclass=bus_stop name=$", "pois kind=bus_stop name=$", "public_transport kind=bus_stop name=$"]),
    ("church", ["poi class=place_of_worship subclass=christian name=$", "pois kind=place_of_worship name=$", "pois amenity=place_of_worship name=$"]),
];

/// Its sort, its name, and its points in metres east and north of Vaxholm. An area ends where it began.
pub type Thing<'a> = (&'a str, &'a str, &'a [[f64; 2]]);

#[rustfmt::skip]
const THINGS: [Thing; 39] = [
    ("water", "", &[[-1e3, 1980.0], [-1e3, 1500.0], [2e3, 1500.0], [2e3, 1980.0], [-1e3, 1980.0]]),
    ("lake", "Grannsjön", &[[1500.0, 1750.0]]),
    ("wood", "", &[[-2e3, 1500.0], [-1200.0, 1500.0], [-1200.0, 2900.0], [-2e3, 2900.0], [-2e3, 1500.0]]),
    ("building", "", &[[190.0, 8.0], [250.0, 8.0], [250.0, 24.0], [190.0, 24.0], [190.0, 8.0]]),
    ("motorway", "E 4;E 20", &[[-3e3, -6e3], [-3e3, 6e3]]),
    ("motorway", "E 4;E 20", &[[-3025.0, 6e3], [-3025.0, -6e3]]),
    ("road", "274", &[[-3e3, 990.0], [1e3, 990.0], [3e3, 990.0]]),
    ("tunnel", "75", &[[-2e3, -1e3], [-1e3, -1e3]]),
    ("street", "Storgatan", &[[-600.0, 0.0], [900.0, 0.0]]),
    ("street", "Storgatan", &[[-5200.0, 4e3], [-4800.0, 4e3]]),
    ("street", "Åkervägen", &[[300.0, -400.0], [300.0, 400.0]]),
    ("pedestrian", "Sankt Olofs gränd", &[[100.0, -150.0], [240.0, -150.0]]),
    ("metro", "", &[[-600.0, 60.0], [900.0, 60.0]]),
    ("tram", "", &[[-600.0, -70.0], [900.0, -70.0]]),
    ("house", "5", &[[200.0, 14.0]]),
    ("house", "7 A", &[[240.0, 14.0]]),
    ("house", "20-24", &[[380.0, -14.0]]),
    ("house", "9", &[[288.0, 14.0]]),
    ("house", "5", &[[312.0, 300.0]]),
    ("house", "61", &[[-5e3, 4014.0]]),
    ("stop", "Storgatan", &[[-300.0, 8.0]]),
    ("station", "Norra station", &[[420.0, 60.0]]),
    ("church", "Sjömanskyrkan", &[[170.0, 105.0]]),
    ("pool", "", &[[500.0, 200.0], [550.0, 200.0], [550.0, 250.0], [500.0, 250.0], [500.0, 200.0]]),
    ("village", "Vaxholm", &[[40.0, 30.0]]),
    ("village", "Tallmyra", &[[-5e3, 4100.0]]),
    ("village", "Uppsala", &[[-5500.0, -5e3]]),
    ("peak", "Kråkberget", &[[-1500.0, 2500.0]]),
    ("water", "", &[[-1e3, 2e3], [5e3, 2e3], [5e3, 3e3], [-1e3, 3e3], [-1e3, 2e3]]),
    ("lake", "Långsjön", &[[4500.0, 2500.0]]),
    ("water", "", &[[-700.0, 3100.0], [-300.0, 3100.0], [-300.0, 3400.0], [-700.0, 3400.0], [-700.0, 3100.0]]),
    ("lake", "Lilltjärnen", &[[-500.0, 3200.0]]),
    ("water", "", &[[0.0, 4e3], [400.0, 4e3], [400.0, 4400.0], [0.0, 4400.0], [0.0, 4e3]]),
    ("sea", "", &[[0.0, -6e3], [6e3, -6e3], [6e3, -1e3], [0.0, -1e3], [0.0, -6e3]]),
    ("bay", "Gråfjärden", &[[3e3, -3e3]]),
    ("island", "Måsholmen", &[[-200.0, -3e3]]),
    ("ferry", "Gråleden", &[[500.0, -1e3], [4e3, -5e3]]),
    ("street", "Bryggvägen", &[[-100.0, -5500.0], [400.0, -5500.0]]),
    ("street", "Storgatans backe", &[[-400.0, 0.0], [-400.0, 200.0]]),
];

/// Latitude and longitude.
pub fn degrees([east, north]: [f64; 2]) -> [f64; 2] {
    [VAXHOLM[0] + north / 111_400.0, VAXHOLM[1] + east / 56_810.0]
}

/// Writes `streets.mbtiles` in the folder.
pub fn write(folder: &Path, schema: Schema) -> PathBuf {
    write_things(folder, schema, &THINGS)
}

/// It covers 12 km by 12. A thing is whole in every tile, since a reader must clip anyway.
pub fn write_things(folder: &Path, schema: Schema, things: &[Thing]) -> PathBuf {
    let path = folder.join("streets.mbtiles");
    let file = rusqlite::Connection::open(&path).unwrap();
    let ([south, west], [north, east]) = (degrees([-6e3; 2]), degrees([6e3; 2]));
    file.execute_batch(&format!(
        "BEGIN; CREATE TABLE metadata (name, value);
         CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data, UNIQUE (zoom_level, tile_column, tile_row));
         INSERT INTO metadata VALUES ('format', 'pbf'), ('bounds', '{west},{south},{east},{north}')"
    ))
    .unwrap();
    for z in 9..=14 {
        let [low, high] =
            [[-6e3, 6e3], [6e3, -6e3]].map(|corner| in_tiles(corner, z).map(|it| it as u32));
        for (x, y) in (low[0]..=high[0]).flat_map(|x| (low[1]..=high[1]).map(move |y| (x, y))) {
            let units = |at: [f64; 2]| {
                let [across, down] = in_tiles(at, z);
                [across - f64::from(x), down - f64::from(y)]
                    .map(|share| (share * 4096.0).round() as i32)
            };
            let row = (z, x, (1 << z) - 1 - y, tile(schema, things, units));
            file.execute("INSERT INTO tiles VALUES (?, ?, ?, ?)", row).unwrap();
        }
    }
    file.execute_batch("COMMIT").unwrap();
    path
}

fn in_tiles(at: [f64; 2], z: u8) -> [f64; 2] {
    let [lat, lon] = degrees(at);
    [lon / 360.0 + 0.5, 0.5 - lat.to_radians().tan().asinh() / TAU]
        .map(|share| share * f64::from(1 << z))
}

/// `units` gives a point's place in the tile.
pub fn tile(schema: Schema, things: &[Thing], units: impl Fn([f64; 2]) -> [i32; 2]) -> Vec<u8> {
    let mut layers = BTreeMap::new();
    for (sort, name, points) in things {
        let (_, ways) = SORTS.iter().find(|(it, _)| it == sort).unwrap();
        for mut words in ways[schema as usize].split('|').map(|way| way.split(' ')) {
            let title = words.next().unwrap();
            let layer =
                layers.remove(title).unwrap_or_else(|| MvtLayerBuilder::new(title).unwrap());
            let form = match points {
                [_] => MvtGeomType::Point,
                [first, .., last] if first == last => MvtGeomType::Polygon,
                _ => MvtGeomType::LineString,
            };
            let mut feature = layer.feature_of(form);
            let path = points.iter().map(|at| units(*at)).map(|[x, y]| MvtCoord { x, y });
            match form {
                MvtGeomType::Point => feature.points(path),
                MvtGeomType::Polygon => feature.ring(path, true),
                _ => feature.line(path),
            }
            .unwrap();
            for (key, value) in words.map(|tag| tag.split_once('=').unwrap()) {
                feature.tag_ref(key, MvtValueRef::String(&value.replace('$', name))).unwrap();
            }
            layers.insert(title, feature.end());
        }
    }
    layers.into_values().flat_map(MvtLayerBuilder::encode).collect()
}
