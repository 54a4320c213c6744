//! Places and routes.

use super::fields::{Field, Table};
use super::relative;
use crate::exercise::scenario::Route;
use crate::map::{Atlas, NotOnePlace};
use crate::position::{LatLon, words};

const MAX_PLACES: usize = 50;
const USUAL_KMH: f64 = 50.0;
/// GSM's extended cells reach about this far.
const MAST_REACH_M: f64 = 120_000.0;

/// A name, a coordinate, or a way from one of those.
pub fn find(typed: &str, atlas: &Atlas) -> Result<LatLon, String> {
    match relative::read(typed).transpose()? {
        Some(way) => Ok(named(way.origin, atlas)?.travel(way.bearing_deg, way.metres)),
        None => named(typed, atlas)
            .map_err(|why| if relative::is_attempt(typed) { relative::REMEDY.into() } else { why }),
    }
}

/// A guess would put the truth in the wrong place, so a name must fit one place exactly.
fn named(typed: &str, atlas: &Atlas) -> Result<LatLon, String> {
    atlas.only_place(typed).map_err(|why| match why {
        NotOnePlace::Unknown(why) => why,
        NotOnePlace::Readings(found) => {
            let readings = found.iter().map(|it| format!("{} is \"{:.4}, {:.4}\"", it.reading, it.at.lat, it.at.lon));
            format!(
                "this is not the name of exactly one place; add its town, or write its coordinates: {}",
                Vec::from_iter(readings).join("; ")
            )
        }
    })
}

pub fn place(field: Field, atlas: &Atlas) -> Option<LatLon> {
    let at = find(field.as_written()?, atlas).map_or_else(|why| field.refuse(why), Some)?;
    if atlas.nearest_place(at).is_none()
        && atlas.nearest_place(LatLon { lat: at.lon.clamp(-90.0, 90.0), lon: at.lat }).is_some()
    {
        field.warn("this is far from any town; the latitude comes first, as in \"59.40, 18.35\"");
    }
    Some(at)
}

/// The key for one and the key for several, as one list.
fn one_and_more<'a>(table: &Table<'a>, [one, more]: [&'static str; 2]) -> Vec<Field<'a>> {
    let mut fields = Vec::from_iter(table.get(one).into_iter().chain(table.list(more)));
    if let Some(extra) = fields.get(MAX_PLACES) {
        extra.refuse::<()>(format!("give at most {MAX_PLACES} places in {more}"));
    }
    fields.truncate(MAX_PLACES);
    fields
}

pub fn masts(call: &Table, route: Option<&Route>, atlas: &Atlas) -> Vec<LatLon> {
    let mast = |field: Field| {
        let mast = place(field, atlas)?;
        let places = route.into_iter().flat_map(|route| route.onward.iter().chain([&route.start]));
        if let Some(far @ MAST_REACH_M..) = places.map(|it| it.distance_to(mast)).reduce(f64::min) {
            field.warn(format!(
                "this mast is {} from the caller, further than any can hear",
                words::distance(far)
            ));
        }
        Some(mast)
    };
    one_and_more(call, ["mast", "masts"]).into_iter().filter_map(mast).collect()
}

pub fn route(call: &Table, atlas: &Atlas) -> Option<Route> {
    const NOWHERE: &str = "say where the caller is: place = \"Vaxholm\", or a route of places";
    call.need(&["place", "route"], NOWHERE);
    let named = one_and_more(call, ["place", "route"]);
    if named.is_empty() && call.read("route", Field::list).is_some() {
        call.field.refuse::<()>(NOWHERE);
    }
    let speed_kmh = call.read("speed_kmh", |field| match named.len() {
        1 => field.refuse("a speed needs somewhere to go; add a route"),
        _ => field.number(0.1..=400.0),
    });
    let (places, stops): (Vec<_>, _) =
        named.into_iter().filter_map(|it| waypoint(it, atlas)).unzip();
    let (start, onward) = places.split_first()?;
    Some(Route {
        start: *start,
        onward: onward.into(),
        speed_m_s: speed_kmh.unwrap_or(USUAL_KMH) / 3.6,
        stops,
    })
}

/// A place, or `{ place = "…", stop = 30 }`.
fn waypoint(field: Field, atlas: &Atlas) -> Option<(LatLon, f64)> {
    if !field.is_table() {
        return Some((place(field, atlas)?, 0.0));
    }
    field.table(|table| {
        table.need(&["place"], "say where it stops: { place = \"Vaxholm\", stop = 30 }");
        let (at, stop) =
            (table.read("place", |it| place(it, atlas)), table.read("stop", Field::time));
        Some((at?, stop.unwrap_or(0.0)))
    })
}
