//! Takes the places out of a link's parts, from where its site keeps them.

use super::sites::Source;
use super::value;
use crate::position::parse::plus_code;
use crate::position::parse::typography::is_decimal;
use crate::position::parse::unreadable::{Unreadable, quoted};
use crate::position::{Grid, LatLon};

/// None where the link lacks the source. A damaged one is refused, and nothing stands in for it.
pub fn places(source: Source, parts: &[String]) -> Result<Vec<LatLon>, Unreadable> {
    let values = |start: &str| -> Vec<&str> {
        parts.iter().filter_map(|it| it.strip_prefix(start)).collect()
    };
    let after =
        |is_it: &dyn Fn(&str) -> bool| Some(&parts[parts.iter().position(|it| is_it(it))? + 1..]);
    let damaged = Err(Unreadable::LinkWithoutPlace);
    match source {
        Source::PairWith(_, other) if values(other).is_empty() => Ok(Vec::new()),
        Source::Pair(start) | Source::PairWith(start, _) => {
            values(start).into_iter().filter(|it| !it.is_empty()).map(value::pair).collect()
        }
        // Google puts the place that was chosen after any that was looked at on the way.
        Source::Apart(lat, lon) => match (values(lat), values(lon)) {
            (lats, lons) if lats.len() != lons.len() => damaged,
            (lats, lons) => {
                lats.iter().zip(lons).rev().map(|(lat, lon)| value::point(lat, lon)).collect()
            }
        },
        Source::Following(start) => match after(&|part| part.starts_with(start)) {
            Some([lat, lon, rest @ ..]) if !rest.iter().any(|it| is_decimal(it)) => {
                Ok(vec![value::point(lat, lon)?])
            }
            Some(_) => damaged,
            None => Ok(Vec::new()),
        },
        Source::Search(start) => {
            let found: Result<Vec<_>, _> = values(start).into_iter().map(value::search).collect();
            Ok(found?.concat())
        }
        Source::Path(name) => {
            let path = after(&|part| part == name).unwrap_or_default().iter();
            let last = path
                .take_while(|part| !part.starts_with('@') && !part.contains('=') && *part != "data")
                .last();
            last.map_or(Ok(Vec::new()), |part| value::search(part))
        }
        Source::MetresAfter(name) => {
            match after(&|part| part == name).and_then(<[String]>::first) {
                Some(code) => {
                    let grid = code.parse().ok().and_then(Grid::from_epsg);
                    metres(
                        grid.ok_or_else(|| Unreadable::UnknownSystem(quoted(code)))?,
                        &values("n="),
                        &values("e="),
                    )
                }
                None => Ok(Vec::new()),
            }
        }
        Source::Metres => metres(Grid::Sweref99Tm, &values("n="), &values("e=")),
        Source::PlusCode => {
            // Decoding has made a space of the plus.
            let code = parts.first().map(|part| part.to_uppercase().replacen(' ', "+", 1));
            code.and_then(|code| plus_code::read(&code)).into_iter().map(|it| Ok(it?.at)).collect()
        }
    }
}

fn metres(grid: Grid, north: &[&str], east: &[&str]) -> Result<Vec<LatLon>, Unreadable> {
    let number = |values: &[&str]| match values {
        [value] if is_decimal(value) => value.parse().ok(),
        _ => None,
    };
    let (north, east) = number(north).zip(number(east)).ok_or(Unreadable::LinkWithoutPlace)?;
    Ok(vec![grid.unproject(north, east).ok_or_else(|| Unreadable::NotIn(grid.name().into()))?])
}
