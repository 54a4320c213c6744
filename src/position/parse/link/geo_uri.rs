//! `geo:` addresses (RFC 5870), and Android's `geo:0,0?q=lat,lon(label)`.

use super::value;
use crate::position::parse::plain_text;
use crate::position::parse::reading::Reading;
use crate::position::parse::typography::is_decimal;
use crate::position::parse::unreadable::{Unreadable, quoted};
use crate::position::{LatLon, words};
use crate::text::t;

/// `uri` is what follows "geo:".
pub fn read(uri: &str) -> Result<Vec<Reading>, Unreadable> {
    let (path, query) = uri.split_once('?').unwrap_or((uri, ""));
    let mut parts = path.split(';');
    let coordinates = parts.next().unwrap_or_default();
    let mut name = t("geo: link").to_owned();
    for parameter in parts {
        if let Some(metres) = uncertainty(parameter)? {
            name = format!("{name}, ±{}", words::distance(metres));
        }
    }
    let search =
        form_urlencoded::parse(query.as_bytes()).find(|(key, _)| key.eq_ignore_ascii_case("q"));
    let Some((_, search)) = search else { return places(coordinates, &name) };
    let pins = value::search(&search)?;
    if !pins.is_empty() {
        return Ok(pins.into_iter().map(|at| Reading::new(at, &name)).collect());
    }
    // With a name to search for, the coordinates only say where to look.
    let around = point(coordinates).ok().filter(|at| at.flaw().is_none());
    Ok(vec![Reading::of_view(around.ok_or(Unreadable::LinkWithoutPlace)?, &name)])
}

fn places(coordinates: &str, name: &str) -> Result<Vec<Reading>, Unreadable> {
    match point(coordinates) {
        Ok(at) => Ok(vec![Reading::new(at, name)]),
        Err(Unreadable::Placeholder) => Err(Unreadable::Placeholder),
        // An app that follows the phone's language writes decimal commas.
        Err(_) if coordinates.split(',').count() != 3 => plain_text::read(coordinates),
        Err(why) => Err(why),
    }
}

fn point(coordinates: &str) -> Result<LatLon, Unreadable> {
    match coordinates.split(',').collect::<Vec<_>>()[..] {
        [lat, lon] => value::point(lat, lon),
        [lat, lon, altitude] if is_decimal(altitude.trim().trim_start_matches('-')) => {
            value::point(lat, lon)
        }
        _ => Err(Unreadable::LinkWithoutPlace),
    }
}

/// Checks a parameter, and gives its metres if it is `u`. Section 3.3 allows further parameters.
fn uncertainty(parameter: &str) -> Result<Option<f64>, Unreadable> {
    let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
    let is_name = key.starts_with(char::is_alphabetic)
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    match key.to_ascii_lowercase().as_str() {
        "crs" if value.eq_ignore_ascii_case("wgs84") => Ok(None),
        "crs" => Err(Unreadable::UnknownSystem(quoted(value))),
        "u" if is_decimal(value) => Ok(value.parse().ok()),
        key if key != "u" && is_name && !value.contains(' ') => Ok(None),
        _ => Err(Unreadable::not_understood(&format!(";{parameter}"))),
    }
}
