//! Coordinates beside PROJ.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::*;

fn cs2cs(epsg: u32, lat: f64, lon: f64) -> [f64; 2] {
    let mut command = Command::new("cs2cs");
    command.args(["-d", "3", "EPSG:4326", &format!("EPSG:{epsg}")]).env("PROJ_NETWORK", "OFF");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    writeln!(child.stdin.take().unwrap(), "{lat} {lon}").unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let mut numbers = output.split_whitespace().map(|number| number.parse().unwrap());
    [numbers.next().unwrap(), numbers.next().unwrap()]
}

#[test]
#[ignore = "needs PROJ's cs2cs"]
fn every_grid_is_within_a_metre_of_proj() {
    let sweden = [
        (55.4, 13.2),
        (57.7, 11.9),
        (57.6, 18.3),
        (59.4, 18.4),
        (63.2, 14.6),
        (65.8, 24.1),
        (68.4, 18.8),
    ];
    let grids = [
        ("SWEREF 99 TM", 3006, &sweden[..]),
        ("RT 90 2.5 gon V", 3021, &sweden),
        ("Polish PL-1992", 2180, &[(52.2, 21.0), (49.3, 19.9), (53.4, 14.6)]),
        ("british", 27700, &[(51.5, -0.1), (57.1, -2.1), (50.1, -5.5)]),
        ("UTM WGS 84", 32634, &[(59.4, 18.4), (67.9, 20.2)]),
        ("UTM WGS 84", 32632, &[(60.4, 5.3)]),
        ("UTM WGS 84", 32756, &[(-33.9, 151.2)]),
    ];
    for (name, epsg, points) in grids {
        for &(lat, lon) in points {
            let found = Site::bare()
                .run(&["where", &format!("{lat:.4}"), &format!("{lon:.4}"), "--json"])
                .json()
                .remove(0);
            let ours: Vec<f64> = match found["formats"][name].as_str() {
                Some(written) => written.split(' ').filter_map(|word| word.parse().ok()).collect(),
                None => ["e", "n"].map(|axis| found[name][axis].as_f64().unwrap()).into(),
            };
            let theirs = cs2cs(epsg, lat, lon);
            let apart = (ours[0] - theirs[0]).hypot(ours[1] - theirs[1]);
            assert!(apart < 1.0, "{name} at {lat} {lon}: {ours:?} and {theirs:?}");
        }
    }
}

#[test]
#[ignore = "needs PROJ's cs2cs"]
fn every_local_zone_is_read_within_a_decimetre_of_proj() {
    let zones = [
        (3007, "12 00", 58.94, 11.17),
        (3008, "13 30", 55.60, 13.00),
        (3009, "15 00", 59.27, 15.21),
        (3010, "16 30", 56.66, 16.36),
        (3011, "18 00", 59.76, 18.70),
        (3012, "14 15", 63.40, 13.08),
        (3013, "15 45", 60.61, 15.63),
        (3014, "17 15", 65.71, 15.28),
        (3015, "18 45", 57.64, 18.30),
        (3016, "20 15", 66.05, 17.89),
        (3017, "21 45", 65.32, 21.48),
        (3018, "23 15", 65.84, 24.13),
    ];
    for (epsg, zone, lat, lon) in zones {
        let [north, east] = cs2cs(epsg, lat, lon);
        for name in [format!("SWEREF 99 {zone}"), format!("EPSG:{epsg}")] {
            let typed = format!("{name} N {north} E {east}");
            let found = Site::bare().run(&["where", &typed, "--json"]).json().remove(0);
            let off = |key: &str, degrees: f64| found[key].as_f64().unwrap() - degrees;
            let apart = off("lat", lat).hypot(off("lon", lon) * lat.to_radians().cos()) * 111_400.0;
            assert!(apart < 0.1, "{typed}: {found}");
        }
    }
}
