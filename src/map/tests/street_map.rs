//! What is drawn from a street map, in each schema.

use super::*;
use crate::map::samples::SCHEMAS;

fn marks(picture: &Picture, foreground: Foreground) -> usize {
    count(picture, |cell| cell.foreground == foreground && cell.glyph != ' ')
}

#[test]
fn numbers_lines_and_names_are_drawn_each_at_its_scale() {
    for (schema, (_folder, atlas)) in SCHEMAS.map(|schema| (schema, sample(schema))) {
        let picture = |centre, across_m| around(&atlas, centre, across_m, Style::default());
        for (centre, across_m, shown, hidden) in [
            (at(-1e3, 1e3), 9_000.0, "[E4] [E20] [274] Kråkberget", "Storgatan"),
            (at(-500.0, 3e3), 3_000.0, "Lilltjärnen", "Långsjön"),
            (at(1e3, -3e3), 6_000.0, "Gråfjärden Måsholmen", "Gråleden"),
            (at(1e3, 990.0), 2_000.0, "[274]", "[E4]"),
            (at(250.0, 0.0), 800.0, "Storgatan Olofs □ Norra Sjömanskyrkan", "20-24"),
            (at(290.0, 0.0), 250.0, "20-24 7 A", "• Vaxholm"),
        ] {
            let text = picture(centre, across_m).to_string();
            assert!(shown.split(' ').all(|name| text.contains(name)), "{schema:?} {shown}\n{text}");
            assert!(!text.contains(hidden), "{schema:?} {hidden}\n{text}");
        }
        let town = picture(at(250.0, 0.0), 800.0);
        assert!(marks(&town, Foreground::Metro) > 20 && marks(&town, Foreground::Railway) > 20);
        assert!(marks(&picture(at(1e3, -3e3), 6_000.0), Foreground::Ferry) > 10, "{schema:?}");
        assert!(marks(&picture(at(170.0, -170.0), 700.0), Foreground::Street) > 0);
    }
}

#[test]
fn closing_in_keeps_the_streets_on_the_screen_until_the_houses_have_come() {
    let ((_folder, atlas), (wake, wakes)) = (sample(Schema::Protomaps), std::sync::mpsc::channel());
    around(&atlas, at(250.0, 0.0), 800.0, Style::default());
    let atlas = atlas.in_background(move || _ = wake.send(()));
    let close = || around(&atlas, at(290.0, 0.0), 250.0, Style::default()).to_string();
    let first = close();
    assert!(first.contains("Storgatan") && !first.contains("20-24"), "{first}");
    while !close().contains("20-24") {
        wakes.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
    }
}

#[test]
fn no_name_covers_the_outline_of_the_callers_area() {
    let (_folder, atlas) = sample(Schema::OpenMapTiles);
    let fix = Fix::from(circle(at(260.0, 20.0), 40.0));
    let scene = Scene { fix: Some(&fix), ..Scene::default() };
    let view = View::across(fix.shape.point(), 300.0, (80, 24));
    let [full, bare] = [&atlas, &built_in()].map(|it| it.draw(&view, &scene, Style::default()));
    assert!(marks(&full, Foreground::HouseNumber) > 0);
    assert_eq!(marks(&full, Foreground::Outline), marks(&bare, Foreground::Outline));
}

#[test]
fn open_map_tiles_is_credited_at_any_width_though_the_file_does_not_ask() {
    for (schema, (_folder, atlas)) in SCHEMAS.map(|schema| (schema, sample(schema))) {
        for cols in [30, 38, 60, 120] {
            let view = View::across(at(0.0, 0.0), 2_000.0, (cols, 20));
            let text = atlas.draw(&view, &Scene::default(), Style::default()).to_string();
            assert_eq!(text.contains("© OpenMapTiles"), schema == Schema::OpenMapTiles, "{text}");
            assert!(text.contains("© OSM") || text.contains("© OpenStreetMap"), "{text}");
        }
    }
}

#[test]
fn a_files_own_credit_is_shortened_and_never_dropped() {
    let (folder, _) = sample(Schema::OpenMapTiles);
    let path = folder.path().join("streets.mbtiles");
    let asked =
        "<a href='x'>OpenFreeMap</a> <a>&copy; OpenMapTiles</a> Data from <a>OpenStreetMap</a>";
    let file = rusqlite::Connection::open(&path).unwrap();
    file.execute("INSERT INTO metadata VALUES ('attribution', ?)", [asked]).unwrap();
    let text = |cols| {
        let view = View::across(at(0.0, 0.0), 2_000.0, (cols, 20));
        with_tiles(&path).draw(&view, &Scene::default(), Style::default()).to_string()
    };
    assert!(text(120).contains("OpenFreeMap © OpenMapTiles Data from OpenStreetMap"));
    assert!(text(38).contains("OpenFreeMap © OpenMapTiles © OSM"), "{}", text(38));
}

#[test]
fn only_a_desk_without_a_street_map_is_told_how_to_get_one() {
    let text = |atlas: &Atlas| around(atlas, KIRUNA, 5_000.0, PLAIN).to_string();
    assert!(text(&built_in()).contains("overview map only; pejl map get adds streets"));
    let own = text(&sample(Schema::Protomaps).1);
    assert!(own.contains("overview map only") && !own.contains("map get"));
}
