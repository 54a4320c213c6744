//! Finding a street or a road that the caller names, and passing it on.

use std::sync::mpsc::{self, Receiver};

use super::*;
use crate::map::samples::{self as made_up, Schema};
use crate::position::{LatLon, Shape};

/// A taken call whose arc the made-up E4 crosses.
fn on_the_motorway() -> (tempfile::TempDir, TestConsole, CallId) {
    let folder = tempfile::tempdir().unwrap();
    let tiles = Some(made_up::write(folder.path(), Schema::OpenMapTiles));
    let mut console =
        TestConsole::with(TestDesk::new(), MapFiles { tiles, ..MapFiles::default() }, 80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    console.desk.locate(call, arc(2_000.0));
    console.press("\r");
    (folder, console, call)
}

fn arc(inner_m: f64) -> Shape {
    let [lat, lon] = made_up::degrees([-3e3, -2e3]);
    Shape::Arc {
        mast: LatLon::new(lat, lon),
        inner_m,
        outer_m: inner_m + 500.0,
        start_deg: 345.0,
        sweep_deg: 75.0,
    }
}

/// From now on a search is answered on another thread, which says when.
fn in_background(console: &mut TestConsole) -> Receiver<()> {
    let ((wake, wakes), atlas) = (mpsc::channel(), console.state.model.atlas.clone());
    atlas.summary();
    console.state.model.atlas = atlas.in_background(move || _ = wake.send(()));
    wakes
}

#[test]
fn namesakes_are_listed_as_one_types_with_their_town_and_their_distance_from_the_area() {
    let (_folder, mut console, _) = on_the_motorway();
    insta::assert_snapshot!(console.press("gstorga").screen());
}

#[test]
fn a_named_road_is_marked_through_the_area_and_its_stretch_is_passed_on() {
    let (_folder, mut console, call) = on_the_motorway();
    console.press("ge4").shows("510 m of it in the area");
    let marked = [console.press("\r").screen(), console.press("b").screen()];
    console.press("bk").shows("Pass on 510 m along E4, as stated");
    let stated = console.press("\r").screen();
    let headline = console.desk.state.call(call).unwrap().headline().unwrap().clone();
    assert!(
        matches!(headline.fix.shape, Shape::Line { .. }) && arc(2_000.0).contains(headline.point)
    );
    insta::assert_snapshot!(
        [&marked[..], &[stated, console.press("c").screen()]].concat().join("\n\n")
    );
}

#[test]
fn a_marked_roads_stretch_follows_a_new_fix() {
    let (_folder, mut console, call) = on_the_motorway();
    console.press("ge4\r").shows("510 m of it in the area");
    console.desk.now += SignedDuration::from_secs(5);
    console.press("p");
    let [lat, lon] = made_up::degrees([-2_700.0, 200.0]);
    console.desk.locate(call, samples::circle(LatLon::new(lat, lon), 100.0));
    console.shows("200 m from the area");
}

#[test]
fn rule_10_enter_before_the_readings_have_come_takes_the_first_when_they_do() {
    let (_folder, mut console, _) = on_the_motorway();
    let wakes = in_background(&mut console);
    console.press("g").send(TerminalEvent::Paste("Storgatan 5".into()));
    console.press("\r");
    while !console.screen().contains("@ Storgatan 5, Vaxholm") {
        wakes.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
    }
}
