//! A site's street map, from the commands and at a console.

use crate::support::made_up_map::{self, SCHEMAS, Schema};
use crate::support::*;

const MAP: &str = "[map]\ntiles = 'streets.mbtiles'\n";

fn site(schema: Schema) -> Site {
    let site = Site::bare();
    made_up_map::write(&site.path(""), schema);
    site.write("pejl.toml", MAP);
    site
}

#[test]
fn where_indexes_the_file_once_and_finds_an_address_a_road_and_namesakes() {
    SCHEMAS.map(site).into_iter().for_each(finds_with_where);
}

fn finds_with_where(site: Site) {
    let map = site.path("streets.mbtiles").display().to_string();
    let find = |typed| Site::bare().run(&["where", "--tiles", &map, "--json", typed]);
    let (first, second) = (find("storgatan 5"), find("E 4"));
    assert!(
        first.err.contains("indexing the names in streets.mbtiles") && first.err.contains("100 %")
    );
    assert_eq!(second.err, "");

    let (house, [lat, lon]) = (&first.json()[0], made_up_map::degrees([200.0, 14.0]));
    assert_eq!(
        [&house["name"], &house["kind"], &house["town"]],
        ["Storgatan 5", "address", "Vaxholm"]
    );
    assert!(
        (house["lat"].as_f64().unwrap() - lat).hypot(house["lon"].as_f64().unwrap() - lon) < 2e-5
    );
    assert_eq!([&second.json()[0]["name"], &second.json()[0]["kind"]], ["E4", "road"]);
    assert_eq!(find("Storgatan").json().len(), 2);
    assert_eq!(find("Xqzzy").status, 1);
}

#[test]
fn a_scenario_may_name_an_address_but_not_one_of_several_streets() {
    let site = site(Schema::OpenMapTiles);
    let check = |place: &str| {
        site.write("own.toml", format!("[[call]]\nplace = '{place}'"));
        site.run(&["exercise", "check", site.path("own.toml").to_str().unwrap()])
    };
    assert_eq!(check("Storgatan 61, Tallmyra").status, 0);
    let refused = check("Storgatan");
    assert!(
        refused.status == 1 && refused.err.contains("Storgatan, Tallmyra is"),
        "{}",
        refused.err
    );
}

#[test]
fn config_check_says_what_the_file_gives_and_warns_of_one_without_roads() {
    let site = site(Schema::OpenMapTiles);
    let said = site.run(&["config", "check"]).out;
    for words in [
        "area 59.35°N to 59.46°N, 18.25°E to 18.46°E; zooms 9 to 14",
        "numbered roads 4, street names 6, house numbers 6",
        "© OpenMapTiles",
    ] {
        assert!(said.contains(words) && !said.contains("no usable roads"), "{words}\n{said}");
    }
    std::fs::remove_file(site.path("streets.mbtiles")).unwrap();
    made_up_map::write_things(
        &site.path(""),
        Schema::Protomaps,
        &[("peak", "Knölen", &[[0.0, 0.0]])],
    );
    assert!(site.run(&["config", "check"]).out.contains("it has no usable roads"));
}

#[test]
fn at_a_console_a_named_roads_stretch_becomes_the_place_and_outlasts_a_restart() {
    let network = Network::start();
    let site = Site::with(&network, MAP);
    made_up_map::write(&site.path(""), Schema::Shortbread);
    let (mut console, address) = site.console();
    post(&address, CALL);
    let [lat, lon] = made_up_map::degrees([990.0, 990.0]);
    network.next().answer_with(&circle_at(lat, lon, 300));
    console.wait_for("±300 m");
    console.press("\rg274");
    console.wait_for("600 m of it in the area");
    console.press("\r");
    console.wait_for("@ Road 274");
    console.press("k");
    console.wait_for("600 m along road 274");
    console.press("\r");
    console.wait_for("caller's word");
    console.press("q\r");
    console.exit_status();

    let (_console, address) = site.console();
    let positions = eventually("the call", || open_calls(&address).pop())["positions"].take();
    let stated = positions.as_array().unwrap().iter().find(|it| it["headline"] == true).unwrap();
    assert_eq!([&stated["source"], &stated["shape"]["kind"]], ["caller", "line"]);
}
