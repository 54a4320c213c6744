//! A site's own files, good and bad.

use std::io::Read;
use std::path::Path;

use fast_mvt::{MvtCoord, MvtGeomType, MvtLayerBuilder, MvtValueRef};

use super::*;
use crate::map::tiles::TileId;

const HELSINKI: &[u8] = include_bytes!("../../../assets/map/helsinki.pmtiles");

type Tags<'a> = &'a [(&'a str, &'a str)];

fn layer(name: &str, form: MvtGeomType, points: &[(i32, i32)], tags: Tags) -> Vec<u8> {
    let mut feature = MvtLayerBuilder::new(name).unwrap().feature_of(form);
    let points = points.iter().map(|&(x, y)| MvtCoord { x, y });
    if form == MvtGeomType::Polygon { feature.ring(points, true) } else { feature.line(points) }
        .unwrap();
    tags.iter()
        .for_each(|(key, value)| _ = feature.tag_ref(key, MvtValueRef::String(value)).unwrap());
    feature.end().encode()
}

/// A street across the middle, a railway down it, a house, and water in the north-west.
fn tile(street: &[(&str, Tags)], rail: (&str, Tags), house: &str, water: &str) -> Vec<u8> {
    let square = |from, to| [(from, from), (to, from), (to, to), (from, to)];
    let streets = street
        .iter()
        .map(|(name, tags)| layer(name, MvtGeomType::LineString, &[(0, 2048), (4096, 2048)], tags));
    let rest = [
        layer(rail.0, MvtGeomType::LineString, &[(1500, 0), (1500, 4096)], rail.1),
        layer(house, MvtGeomType::Polygon, &square(2150, 2350), &[]),
        layer(water, MvtGeomType::Polygon, &square(0, 1950), &[]),
    ];
    streets.chain(rest).flatten().collect()
}

fn open_map_tiles() -> Vec<u8> {
    let street: [(&str, Tags); 2] = [
        ("transportation", &[("class", "minor")]),
        ("transportation_name", &[("class", "minor"), ("name:latin", "Gruvvägen")]),
    ];
    tile(&street, ("transportation", &[("class", "rail")]), "building", "water")
}

/// Writes tiles eastwards from the one over Kiruna, and gives the middle of that one.
fn mbtiles(path: &Path, format: &str, tiles: &[Vec<u8>]) -> LatLon {
    let id = TileId::containing(KIRUNA.into(), 14);
    let [low, high] =
        [[0.0; 2], [tiles.len() as f32, 1.0]].map(|corner| LatLon::from(id.world(corner)));
    let file = rusqlite::Connection::open(path).unwrap();
    let (west, south, east, north) = (low.lon, high.lat, high.lon, low.lat);
    file.execute_batch(&format!(
        "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data); CREATE TABLE metadata (name, value);
         INSERT INTO metadata VALUES ('format', '{format}'), ('bounds', '{west},{south},{east},{north}')"
    ))
    .unwrap();
    for (x, tile) in (id.x..).zip(tiles) {
        file.execute("INSERT INTO tiles VALUES (14, ?, ?, ?)", (x, (1 << 14) - 1 - id.y, tile))
            .unwrap();
    }
    id.world([0.5; 2]).into()
}

#[test]
fn all_three_schemas_give_the_same_map() {
    let name = ("name", "Gruvvägen");
    let old_protomaps = tile(
        &[("roads", &[("pmap:kind", "minor_road"), name])],
        ("transit", &[("pmap:kind", "railway")]),
        "buildings",
        "water",
    );
    let protomaps = tile(
        &[("roads", &[("kind", "minor_road"), name])],
        ("roads", &[("kind", "rail")]),
        "buildings",
        "water",
    );
    let street: [(&str, Tags); 2] = [
        ("streets", &[("kind", "residential")]),
        ("street_labels", &[("kind", "residential"), name]),
    ];
    let shortbread = tile(&street, ("streets", &[("kind", "rail")]), "buildings", "water_polygons");
    let folder = tempfile::tempdir().unwrap();
    let pictures = [open_map_tiles(), old_protomaps, protomaps, shortbread].map(|tile| {
        let path =
            folder.path().join(format!("{}.mbtiles", folder.path().read_dir().unwrap().count()));
        let centre = mbtiles(&path, "pbf", &[tile]);
        assert!(
            said(&with_tiles(&path), &circle(centre, 20.0))
                .contains(&"Streets: nearest Gruvvägen".into())
        );
        around(&with_tiles(&path), centre, 400.0, Style::default())
    });
    let above_the_credit = |picture: &Picture| picture.cells[..23 * 80].to_vec();
    assert!(
        pictures.iter().all(|picture| above_the_credit(picture) == above_the_credit(&pictures[0]))
            && pictures[0].to_string().contains("Gruvvägen")
    );
    for ground in [Ground::Water, Ground::Building, Ground::Land] {
        assert!(count(&pictures[0], |cell| cell.background.ground == ground) > 10, "{ground:?}");
    }
    assert!(
        [Foreground::Street, Foreground::Railway]
            .iter()
            .all(|foreground| count(&pictures[0], |cell| cell.foreground == *foreground
                && cell.glyph != ' ')
                > 10)
    );
}

#[test]
fn tiles_packed_with_zlib_are_read() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut packed) = (folder.path().join("map.mbtiles"), Vec::new());
    let tile = open_map_tiles();
    flate2::read::ZlibEncoder::new(&*tile, Default::default()).read_to_end(&mut packed).unwrap();
    let centre = mbtiles(&path, "pbf", &[packed]);
    assert!(
        around(&with_tiles(&path), centre, 400.0, Style::default())
            .to_string()
            .contains("Gruvvägen")
    );
}

#[test]
fn a_file_in_wal_mode_is_read_with_its_log_and_needs_no_file_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("50% of? a #map.mbtiles");
    let centre = mbtiles(&path, "pbf", &[vec![]]);
    let is_drawn = |atlas: &Atlas| {
        around(atlas, centre, 400.0, Style::default()).to_string().contains("Gruvvägen")
    };
    let writer = rusqlite::Connection::open(&path).unwrap();
    writer.pragma_update(None, "journal_mode", "wal").unwrap();
    writer.execute("UPDATE tiles SET tile_data = ?", [open_map_tiles()]).unwrap();
    assert!(is_drawn(&with_tiles(&path)));
    drop(writer);
    let atlas = with_tiles(&path);
    assert!(is_drawn(&atlas));
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_bad_tile_costs_only_itself() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("map.mbtiles");
    let centre =
        mbtiles(&path, "pbf", &[open_map_tiles(), open_map_tiles(), b"\x1f\x8b broken".to_vec()]);
    let picture = around(&with_tiles(&path), centre.travel(90.0, 1_383.0), 400.0, Style::default());
    assert!(
        count(&picture, |cell| cell.foreground == Foreground::Street && cell.glyph != ' ') > 5
            && picture.to_string().contains("1 bad tile skipped"),
        "{picture}"
    );
    // The foot and the inset's frame have no ground.
    let is_bare = |cell: &Cell| cell.background.ground == Ground::Unknown;
    assert!(
        picture.cells[..22 * 80].iter().all(|it| !is_bare(it) || it.foreground == Foreground::Grid)
    );
}

#[test]
fn an_unusable_file_is_named_with_its_reason_and_the_overview_carries_on() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let changed = |at: usize, byte| [&HELSINKI[..at], &[byte], &HELSINKI[at + 1..]].concat();
    for (name, bytes) in [
        ("cut", HELSINKI[..20_000].to_vec()),
        ("newer", changed(7, 4)),
        ("png", changed(99, 2)),
        ("brotli", changed(98, 3)),
        ("empty", vec![]),
        ("page", b"<html>".to_vec()),
    ] {
        std::fs::write(path(name), bytes).unwrap();
    }
    mbtiles(&path("jpeg"), "jpg", &[vec![1]]);
    mbtiles(
        &path("foreign"),
        "pbf",
        &[layer("contours", MvtGeomType::LineString, &[(0, 0), (9, 9)], &[])],
    );
    for (name, reason) in [
        ("missing", "cannot be read"),
        ("cut", "cut off"),
        ("newer", "version 4"),
        ("png", "pictures (PNG)"),
        ("brotli", "Brotli"),
        ("empty", "empty"),
        ("page", "neither PMTiles nor MBTiles"),
        ("jpeg", "pictures (JPG)"),
        ("foreign", "layers (contours)"),
    ] {
        let atlas = with_tiles(&path(name));
        let fault = atlas.faults().concat();
        assert!(fault.contains(&format!("{name}: ")) && fault.contains(reason), "{name}: {fault}");
        assert!(around(&atlas, VAXHOLM, 9_000.0, PLAIN).to_string().contains("~ ~ ~"));
    }
}

#[test]
fn a_sites_own_layer_is_drawn_and_named_and_one_in_metres_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let layers = ["districts.geojson", "metres.geojson"].map(|name| folder.path().join(name));
    let district = r#"{"type": "Feature", "properties": {"NAMN": "Norra"}, "geometry": {"type": "Polygon",
        "coordinates": [[[18.33, 59.39], [18.37, 59.39], [18.37, 59.41], [18.33, 59.41], [18.33, 59.39]]]}}"#;
    std::fs::write(&layers[0], format!("\u{feff}{district}")).unwrap();
    std::fs::write(&layers[1], r#"{"type": "Point", "coordinates": [674572, 6580743]}"#).unwrap();
    let atlas = Atlas::new(MapFiles { tiles: None, layers: layers.into(), cache: None });
    assert!(
        matches!(&atlas.faults()[..], [fault] if fault.contains("metres.geojson: its coordinates are not degrees"))
    );
    assert!(said(&atlas, &circle(VAXHOLM, 50.0)).contains(&"Districts: Norra".into()));
    let picture = around(&atlas, VAXHOLM, 9_000.0, Style::default());
    assert!(
        picture.to_string().contains("Norra")
            && count(&picture, |cell| cell.foreground == Foreground::SiteLayer) > 30
    );
}

#[test]
fn a_layer_saved_on_a_mac_keeps_its_dots_and_rings() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("o\u{308}ar.geojson");
    let feature = r#"{"type": "Feature", "properties": {"name": "O\u0308stra A\u030asen"},
                      "geometry": {"type": "Point", "coordinates": [18.35, 59.4]}}"#;
    std::fs::write(&path, feature).unwrap();
    let layer = crate::map::regions::Regions::read(&path).unwrap();
    assert_eq!((&*layer.title, layer.all[0].name.as_deref()), ("Öar", Some("Östra Åsen")));
}

#[test]
fn a_trailing_comma_in_a_layer_is_reported_on_its_own_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("layer.geojson");
    std::fs::write(&path, "{\r\n\"type\": \"Point\",\r\n\"coordinates\": [18.35, 59.4],\r\n\r\n}")
        .unwrap();
    let said = crate::map::regions::Regions::read(&path).err().unwrap();
    assert_eq!(said, "it is not GeoJSON: there is a comma too many at line 3, column 29");
}
