//! The forms that start with a zone or a lettered square: UTM, MGRS and the British grid.

use super::halves::Pair;
use super::metres::Metres;
use super::names::{Named, PUNCTUATION};
use super::reading::Reading;
use super::tokens;
use super::typography::split_digits;
use super::unreadable::Unreadable;
use crate::position::format::SQUARES;
use crate::position::{Grid, LatLon};
use crate::text::tr;

/// The latitude bands of UTM and MGRS, 8° each from 80° S. The last has 12°.
const BANDS: &str = "CDEFGHJKLMNPQRSTUVWX";
const BAND_SLACK_DEG: f64 = 0.5;
/// The 500 km squares that Great Britain and its waters touch.
const BRITISH_SQUARES: [char; 6] = ['H', 'J', 'N', 'O', 'S', 'T'];

/// Nothing, unless the text has one of these forms.
pub fn read(text: &str, named: &Named) -> Option<Result<Vec<Reading>, Unreadable>> {
    let (zone, rest) = split_digits(text);
    let (grid, readings) = if zone.is_empty() {
        let square = Square::of(text).filter(|it| it.letters.starts_with(BRITISH_SQUARES))?;
        (
            Grid::British,
            square.digits().map(|digits| Vec::from_iter(british(square.letters, digits))),
        )
    } else {
        let zone = zone.parse().ok().filter(|zone| (1..=60).contains(zone))?;
        let (band, rest) = rest.trim_start().split_at_checked(1)?;
        let band = band.chars().find(|band| BANDS.contains(*band))?;
        let readings = match Square::of(rest.trim_start()) {
            Some(square) => square.digits().map(|digits| {
                Vec::from_iter(mgrs(&format!("{zone}{band}{}", square.letters), digits))
            }),
            None => Ok(utm(zone, band, rest)?),
        };
        (Grid::Utm { zone, north: band >= 'N' }, readings)
    };
    Some(readings.and_then(|readings| match named.misfit() {
        Some(misfit) if !named.allows(grid) => Err(misfit),
        _ if readings.is_empty() => Err(Unreadable::NotIn(grid.name().into())),
        _ => Ok(readings),
    }))
}

/// Two letters, and the groups of digits after them.
struct Square<'a> {
    letters: &'a str,
    groups: Vec<&'a str>,
}

impl<'a> Square<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let (letters, rest) = text.split_at_checked(2)?;
        let groups: Vec<&str> = rest.split([' ', ',']).filter(|it| !it.is_empty()).collect();
        let is_square = letters.bytes().all(|b| b.is_ascii_uppercase())
            && !groups.is_empty()
            && groups.iter().all(|group| split_digits(group).1.is_empty());
        is_square.then_some(Self { letters, groups })
    }

    /// The digits east and north. Where they are in groups, a gap must fall in the middle.
    fn digits(&self) -> Result<[String; 2], Unreadable> {
        let parted = |at| [self.groups[..at].concat(), self.groups[at..].concat()];
        let halves = match self.groups[..] {
            [packed] => {
                Some(<[&str; 2]>::from(packed.split_at(packed.len() / 2)).map(String::from))
            }
            _ => (1..self.groups.len()).map(parted).find(|[east, north]| east.len() == north.len()),
        };
        let is_even = |[east, north]: &[String; 2]| east.len() == north.len() && east.len() <= 5;
        halves.filter(is_even).ok_or(Unreadable::UnevenSquare)
    }
}

fn side_m(digits: &str) -> f64 {
    10f64.powi(5 - digits.len() as i32)
}

fn mgrs(square: &str, [east, north]: [String; 2]) -> Option<Reading> {
    let point = geoconvert::Mgrs::parse_str(&format!("{square}{east}{north}")).ok()?.to_latlon();
    let at = LatLon::new(point.latitude(), point.longitude());
    Some(Reading::of_square(at, "MGRS", side_m(&east)))
}

fn british(letters: &str, [east, north]: [String; 2]) -> Option<Reading> {
    let square = |letter: u8| {
        let at = SQUARES.iter().position(|it| *it == letter)?;
        Some(((at % 5) as f64, (4 - at / 5) as f64))
    };
    let (large, small) = (square(letters.bytes().next()?)?, square(letters.bytes().last()?)?);
    // A short reference names a square, whose middle is the best guess.
    let step = side_m(&east);
    let within = |digits: &str| digits.parse::<f64>().ok().map(|n| n * step + (step / 2.0).floor());
    let east = (large.0 - 2.0) * 500_000.0 + small.0 * 100_000.0 + within(&east)?;
    let north = (large.1 - 1.0) * 500_000.0 + small.1 * 100_000.0 + within(&north)?;
    Some(Reading::of_square(Grid::British.unproject(north, east)?, Grid::British.name(), step))
}

/// Nothing, unless two numbers of metres follow. N and S may be a band, or just the hemisphere.
fn utm(zone: u8, band: char, rest: &str) -> Option<Vec<Reading>> {
    let cuts = tokens::split(rest.trim_start_matches(PUNCTUATION)).ok()?;
    let pairs: Vec<Pair> = cuts.iter().flat_map(|tokens| Pair::all(tokens)).collect();
    let metres = pairs.iter().filter_map(Metres::of).find(|metres| metres.is_full_length())?;
    let south_edge = BANDS.find(band)? as f64 * 8.0 - 80.0;
    let north_edge = south_edge + if band == 'X' { 12.0 } else { 8.0 };
    let by_band = metres.in_grid(Grid::Utm { zone, north: band >= 'N' }).filter(|reading| {
        (south_edge - BAND_SLACK_DEG..north_edge + BAND_SLACK_DEG).contains(&reading.at.lat)
    });
    let by_hemisphere =
        ['N', 'S'].contains(&band).then(|| metres.in_grid(Grid::Utm { zone, north: band == 'N' }));
    let by_hemisphere = by_hemisphere.flatten().map(|reading| match band {
        'S' => Reading::new(reading.at, tr!("{}, as south", reading.name)),
        _ => reading,
    });
    Some(by_band.into_iter().chain(by_hemisphere).collect())
}
