//! On the built-in map, the built-in scenarios have boats on water and all else on land.

use super::{BUILT_IN, Route, Scenario};
use crate::map::{Atlas, Ground, Scene, Style, View};
use crate::position::LatLon;

/// The scenarios whose callers are in a boat.
const AFLOAT: [&str; 1] = ["boat-adrift"];
/// Of a scenario, this many callers are looked at. In the demo, that is its first hour.
const MOST_CALLERS: usize = 90;
const STEP_M: f64 = 50.0;

fn is_water(atlas: &Atlas, point: LatLon) -> bool {
    let view = View::across(point, 600.0, (41, 13));
    let cells = atlas.draw(&view, &Scene::default(), Style::default()).cells;
    let ground = cells[view.rows / 2 * view.cols + view.cols / 2].background.ground;
    assert_ne!(ground, Ground::Unknown, "{point:?} is off the map");
    ground == Ground::Water
}

fn points_along(route: &Route) -> impl Iterator<Item = LatLon> {
    let route = Route { stops: Vec::new(), ..route.clone() };
    let end = route.after(f64::INFINITY);
    let states = (0..).map(move |step| route.state(f64::from(step) * STEP_M / route.speed_m_s));
    let on_the_way = states.map_while(|(point, heading)| heading.map(|_| point));
    on_the_way.chain([end])
}

#[test]
fn boats_are_on_water_and_other_callers_on_land_all_the_way() {
    let (atlas, mut astray) = (Atlas::default(), Vec::new());
    for (name, _) in BUILT_IN {
        for caller in Scenario::built_in(name).callers.iter().take(MOST_CALLERS) {
            let is_astray = |point: &LatLon| is_water(&atlas, *point) != AFLOAT.contains(name);
            let first = points_along(&caller.route).find(is_astray);
            astray.extend(first.map(|point| format!("{name}, at {:.0} s: {point:?}", caller.at)));
        }
    }
    assert!(astray.is_empty(), "{astray:#?}");
}

#[test]
fn every_named_mast_and_earlier_place_is_on_land() {
    let (atlas, mut astray) = (Atlas::default(), Vec::new());
    for (name, text) in BUILT_IN {
        let file: serde_json::Value = toml::from_str(text).unwrap();
        for call in file["call"].as_array().unwrap() {
            let others = ["mast", "last_seen", "handset_place"].map(|key| &call[key]);
            let masts = call["masts"].as_array().into_iter().flatten();
            let places = others.into_iter().chain(masts).filter_map(|place| place.as_str());
            let wet = places.filter(|it| is_water(&atlas, super::find_place(it, &atlas).unwrap()));
            astray.extend(wet.map(|place| format!("{name}: {place}")));
        }
    }
    assert!(astray.is_empty(), "{astray:#?}");
}
