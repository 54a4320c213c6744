//! A scenario that plays as a journalled call did, with nothing in it that tells whose call it was.

use fastrand::Rng;
use jiff::Timestamp;
use serde_json::json;

use super::scenario::{Method, minutes};
use crate::call::CountryCode;
use crate::desk::{Attempt, Call, ReceivedFix, Trigger};
use crate::position::vehicle::CATEGORIES;
use crate::position::{Cause, FixId, LatLon, Shape, Source, Warning};
use crate::text;

/// A call is moved to one of these. They lie inland, so that its masts are likely to stay ashore.
pub const TOWNS: [&str; 8] =
    ["Vetlanda", "Sala", "Ljusdal", "Lycksele", "Skara", "Sävsjö", "Enköping", "Eslöv"];
const MAX_REQUESTS: usize = 20;
/// An ellipse is taken for A-GPS up to the first size, for E-OTD up to the second, and then for a cell.
const ELLIPSES_M: [f64; 2] = [100.0, 600.0];

pub struct Retelling {
    /// Where the caller is to be. Without it, they stay where they were.
    pub moved_to: Option<LatLon>,
    pub keeps_number: bool,
    pub keeps_notes: bool,
}

impl Retelling {
    /// `None` if the place is to be kept, and the call had none.
    pub fn scenario(&self, call: &Call, rng: &mut Rng) -> Option<String> {
        let was_at = call.headline().map(|it| it.point).or(self.moved_to)?;
        // It is turned too, so that the pattern of its masts gives nothing away.
        let turn = self.moved_to.map_or(0.0, |_| 30.0 + 300.0 * rng.f64());
        let place = |at: LatLon| {
            let moved =
                |to: LatLon| to.travel(was_at.bearing_to(at) + turn, was_at.distance_to(at));
            let at = self.moved_to.map_or(at, moved);
            format!("\"{:.4}, {:.4}\"", at.lat, at.lon)
        };
        let latest = call.attempts.last().map(|it| it.asked);
        let lasts = call.hung_up.or(call.closed).or(latest).map_or(0.0, |end| seconds(call, end));
        let lasts = lasts.clamp(5.0, 3_600.0);
        let is_automatic = call.attempts.iter().any(|it| it.trigger == Trigger::Arrival);

        let mut lines = vec!["title = \"A call from the journal\"".into()];
        lines.extend((!is_automatic).then(|| "automatic = false".into()));
        lines.push(network(call));
        lines.push(format!("\n[[call]]\nat = 3\nlasts = \"{}\"", minutes(lasts)));
        lines.extend(self.number(call).map(|number| format!("number = \"{number}\"")));
        lines.extend(call.setup.restricted.then(|| "restricted = true".into()));
        lines.push(whereabouts(call, was_at, lasts, &place));
        lines.extend(measurements(call, &place));
        lines.extend(vehicle(call, turn));
        lines.push(self.words(call));
        Some(lines.join("\n"))
    }

    /// Without one, the scenario has a fictional number of its own.
    fn number(&self, call: &Call) -> Option<String> {
        match &call.setup.a_number {
            None => Some("none".into()),
            Some(number) if self.keeps_number => Some(format!("+{}", number.digits())),
            Some(number) => {
                number.is_foreign(CountryCode::default()).then(|| "+44 7700 900123".into())
            }
        }
    }

    fn words(&self, call: &Call) -> String {
        let notes = call.notes.iter().filter(|_| self.keeps_notes);
        let said = notes.map(|it| {
            json!(format!("{} {}", minutes(seconds(call, it.at)), text::clean(&it.text)))
        });
        let says = match Vec::from_iter(said.map(|line| format!("  {line},\n"))).concat() {
            none if none.is_empty() => "# says = [\"What the caller tells first.\"]".into(),
            lines => format!("says = [\n{lines}]"),
        };
        says + "\n\n[call.answers]\n# where = \"\"\n# see = \"\"\n# road = \"\"\n"
    }
}

fn seconds(call: &Call, time: Timestamp) -> f64 {
    time.duration_since(call.connected).as_secs_f64()
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

fn network(call: &Call) -> String {
    let is_cell = call.fixes.iter().any(|it| it.fix.warnings.contains(&Warning::CellDatabase));
    let name = call.network.as_deref().map_or("Telia".into(), |name| text::excerpt(name, 19));
    let kind = match (is_cell, &call.setup.a_number) {
        (true, _) => "\nkind = \"cell\"",
        // A phone with no SIM is found by its IMEI, which the network's report brings.
        (false, None) => "\nreports = true",
        (false, Some(_)) => "",
    };
    format!("\n[[network]]\nname = {}{kind}", json!(name))
}

/// The point that was passed on in the end is taken for the truth.
fn whereabouts(call: &Call, end: LatLon, lasts: f64, place: &dyn Fn(LatLon) -> String) -> String {
    let first = call.fixes.iter().find(|it| !it.is_from_memory() && !it.is_stated());
    match first.filter(|_| call.motion().is_some()) {
        Some(first) => {
            let speed_kmh = (3.6 * first.point.distance_to(end) / lasts).clamp(1.0, 400.0);
            format!("route = {}\nspeed_kmh = {speed_kmh:.0}", list([first.point, end].map(place)))
        }
        None => format!("place = {}", place(end)),
    }
}

fn measurements(call: &Call, place: &dyn Fn(LatLon) -> String) -> impl Iterator<Item = String> {
    let mut methods =
        Vec::from_iter(call.attempts.iter().filter_map(|it| method(call, it)).take(MAX_REQUESTS));
    while methods.last_chunk().is_some_and(|[before, last]| before == last) {
        methods.pop();
    }
    let mut masts =
        Vec::from_iter(call.fixes.iter().flat_map(|it| it.fix.shape.masts()).map(place));
    masts.dedup();
    masts.truncate(MAX_REQUESTS);
    let is_phone = |it: &&ReceivedFix| matches!(it.fix.source, Source::Aml | Source::Sip);
    let handset_after = call.fixes.iter().filter(is_phone).map(|it| it.received_at).min();
    let misplaced = call.rival().into_iter().chain(call.best()).filter(is_phone);
    let misplaced = misplaced
        .filter(|_| call.rival().is_some())
        .find(|it| Some(it.id) != call.headline().map(|it| it.id));
    [
        (!methods.is_empty())
            .then(|| format!("methods = {}", list(methods.iter().map(|it| json!(it).to_string())))),
        (!masts.is_empty()).then(|| format!("masts = {}", list(masts))),
        call.fixes
            .iter()
            .find(|it| it.is_from_memory())
            .map(|it| format!("last_seen = {}", place(it.point))),
        handset_after
            .map(|at| format!("handset_after = {:.0}", seconds(call, at).clamp(0.0, 3_600.0))),
        misplaced.map(|it| format!("handset_place = {}", place(it.point))),
    ]
    .into_iter()
    .flatten()
}

/// The one that is most like what a request gave.
fn method(call: &Call, attempt: &Attempt) -> Option<Method> {
    let answer = attempt.question.as_ref().and(attempt.answer())?;
    let fix = match &answer.outcome {
        Ok(fix) => fix,
        Err(failure) => {
            return Some(match failure.cause {
                Cause::Result(4) => Method::Unknown,
                Cause::Result(5) => Method::Absent,
                Cause::Result(101 | 102) => Method::Congestion,
                Cause::Timeout { .. } => Method::Timeout,
                _ => Method::Failure,
            });
        }
    };
    let received = call.fix(FixId::Attempt(attempt.number))?;
    Some(match (&fix.shape, received.reach_m) {
        _ if received.is_from_memory() => Method::Stale,
        (Shape::Arc { inner_m, .. }, _) if *inner_m > 0.0 => Method::Arc,
        (Shape::Arc { .. }, _) => Method::Sector,
        (Shape::Polygon { .. } | Shape::Multi { .. }, _) => Method::Polygon,
        (_, Some(reach)) if reach <= ELLIPSES_M[0] => Method::AGps,
        (_, Some(reach)) if reach <= ELLIPSES_M[1] => Method::EOtd,
        _ => Method::Sector,
    })
}

/// Without its VIN.
fn vehicle(call: &Call, turn: f64) -> Option<String> {
    let vehicle = call.circumstances().vehicle?;
    let is_known = |category: &&String| CATEGORIES.iter().any(|it| it.0 == *category);
    let keys = [
        vehicle.category.as_ref().filter(is_known).map(|category| format!("kind = \"{category}\"")),
        Some(format!("fuels = {}", list(vehicle.fuels.iter().map(|fuel| json!(fuel).to_string())))),
        vehicle.occupants.map(|count| format!("occupants = [{count}]")),
        vehicle.heading_deg.map(|degrees| format!("heading = {}", (degrees + turn as u16) % 360)),
        Some(format!("automatic = {}", vehicle.automatic)),
    ];
    Some(format!("vehicle = {{ {} }}", Vec::from_iter(keys.into_iter().flatten()).join(", ")))
}
