//! The demo's callers, in the Stockholm archipelago. All numbers are from ranges set aside for
//! fiction.

use std::time::Duration;

use fastrand::Rng;

use super::caller::{Caller, Method};
use crate::call::{ANumber, Setup};
use crate::position::LatLon;

pub const TELIA_SERIES: &str = "467050";
pub const TELE2_SERIES: &str = "467075";
const TELIA_GT: &str = "46705000111";

const METHOD_FAILURE: Method = Method::Fail((6, "POSITION METHOD FAILURE"));
const ABSENT: Method = Method::Fail((5, "ABSENT SUBSCRIBER"));

const PLACES: [LatLon; 8] = [
    LatLon::new(59.4030, 18.3430), // Vaxholm
    LatLon::new(59.4290, 18.3350), // Resarö
    LatLon::new(59.3260, 18.3900), // Gustavsberg
    LatLon::new(59.5120, 18.6150), // Ljusterö
    LatLon::new(59.2870, 18.9100), // Sandhamn
    LatLon::new(59.1340, 18.4050), // Dalarö
    LatLon::new(59.4180, 18.8800), // Möja
    LatLon::new(59.2800, 18.3050), // Saltsjöbaden
];

/// An opening minute that shows one of everything, and then calls without end.
pub fn callers(mut rng: Rng) -> impl Iterator<Item = Caller> {
    use Method::{Agps, Arc, Eotd, Fingerprint, Sector};
    let boat = Caller {
        heading_deg: 340.0,
        speed_m_s: 12.0,
        methods: vec![Arc(255.0, 1_400.0), Fingerprint, Eotd, METHOD_FAILURE, Agps],
        ..caller(0, 95, "46701740605", TELIA_GT, LatLon::new(59.4072, 18.3606))
    };
    let roamer =
        Caller { methods: vec![Eotd], ..caller(9, 200, "447700900123", TELIA_GT, PLACES[4]) };
    let no_sim = Caller {
        methods: vec![Sector(300.0, 1_500.0)],
        ..caller(9, 180, "", "467075620173281", PLACES[3])
    };
    let mut car = Caller {
        heading_deg: 70.0,
        speed_m_s: 22.0,
        ..caller(9, 130, "46701740633", TELIA_GT, LatLon::new(59.3080, 18.3300))
    };
    car.setup.restricted = true;
    let dropped = Caller {
        methods: vec![ABSENT, ABSENT, ABSENT, Arc(20.0, 2_900.0)],
        ..caller(10, 6, "46701740648", TELIA_GT, PLACES[5])
    };
    let again = Caller {
        methods: vec![Arc(20.0, 2_900.0), Agps],
        ..caller(25, 160, "46701740648", TELIA_GT, PLACES[5])
    };
    let no_gt =
        Caller { methods: vec![Fingerprint], ..caller(20, 160, "46701740652", "", PLACES[2]) };
    let later = (0..).map(move |turn| anyone(turn, &mut rng));
    [boat, roamer, no_sim, car, dropped, again, no_gt].into_iter().chain(later)
}

fn anyone(turn: usize, rng: &mut Rng) -> Caller {
    let place = PLACES[rng.usize(..PLACES.len())].travel(rng.f64() * 360.0, rng.f64() * 400.0);
    let (bearing, metres) = (rng.f64() * 360.0, 700.0 + rng.f64() * 3_000.0);
    let arc = Method::Arc(bearing, metres);
    let (gt, methods) = match rng.u8(..4) {
        0 => (
            format!("{TELE2_SERIES}62{:07}", rng.u32(..10_000_000)),
            vec![Method::Sector(bearing, metres)],
        ),
        1 => (TELIA_GT.into(), vec![arc, Method::Agps]),
        2 => (TELIA_GT.into(), vec![Method::Fail((2, "UNSPECIFIED ERROR")), arc, Method::Eotd]),
        _ => (TELIA_GT.into(), vec![Method::Fingerprint]),
    };
    let number = format!("467017406{}", 60 + turn % 40);
    Caller { methods, ..caller(rng.u64(35..60), rng.u64(90..240), &number, &gt, place) }
}

/// An empty number or GT is a missing one.
fn caller(after: u64, lasts: u64, number: &str, gt: &str, start: LatLon) -> Caller {
    Caller {
        setup: Setup {
            a_number: ANumber::international(number).ok(),
            gt: gt.parse().ok(),
            ..Setup::default()
        },
        after: Duration::from_secs(after),
        lasts: Duration::from_secs(lasts),
        start,
        heading_deg: 0.0,
        speed_m_s: 0.0,
        methods: vec![Method::Agps],
    }
}

/// Whoever has a number that is typed in by hand.
pub fn stranger(number: &str) -> Caller {
    let mut rng = Rng::with_seed(number.parse().unwrap_or_default());
    let place = PLACES[rng.usize(..PLACES.len())];
    Caller {
        methods: vec![Method::Arc(rng.f64() * 360.0, 1_900.0)],
        ..caller(0, 0, number, "", place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_caller_is_inside_the_area_that_the_network_gives() {
        let mut rng = Rng::with_seed(112);
        for caller in callers(rng.fork()).take(60) {
            for request in 0..5 {
                let since = Duration::from_secs(10 * request as u64);
                if let Ok(fix) = caller.measure(caller.method(request), since, &mut rng) {
                    assert!(fix.shape.contains(caller.truth(since)), "{caller:?} {fix:?}");
                }
            }
        }
    }
}
