//! Metres in a national grid, UTM, MGRS and the British grid's lettered squares.

use super::Reading;
use super::tokens::{self, Half, Token, halves};
use crate::position::Grid;
use crate::position::format::SQUARES;

/// The latitude bands of UTM and MGRS, 8° each from 80° S.
const BANDS: &str = "CDEFGHJKLMNPQRSTUVWX";

/// Two numbers of metres. Sweden's grids cannot be mistaken for each other, in either order.
pub fn read(tokens: &[Token]) -> Vec<Reading> {
    // Six digits in pairs are degrees, minutes and seconds, not metres in Poland.
    let numbers = tokens.iter().filter(|token| matches!(token, Token::Number { .. })).count();
    let abroad = [Grid::Polish, Grid::British].into_iter().filter(|_| numbers <= 4);
    let grids = [Grid::Sweref99Tm, Grid::Rt90].into_iter().chain(abroad);
    grids.flat_map(|grid| in_grid(grid, tokens)).collect()
}

fn in_grid(grid: Grid, tokens: &[Token]) -> Vec<Reading> {
    let mut readings = Vec::new();
    for [first, second] in halves(tokens) {
        let Some((a, b)) = metres(first).zip(metres(second)) else { continue };
        let north_first = match (first.axis, second.axis) {
            (Some('S' | 'W'), _) | (_, Some('S' | 'W')) => continue,
            (Some('N'), _) | (_, Some('E')) => true,
            (Some('E'), _) | (_, Some('N')) => false,
            // Only a northing has as many as seven digits and is the larger.
            _ if a.max(b) >= 1e6 && !matches!(grid, Grid::Polish | Grid::British) => a > b,
            (Some('Y'), _) => !grid.is_north_first(),
            _ => grid.is_north_first(),
        };
        let point = if north_first { grid.unproject(a, b) } else { grid.unproject(b, a) };
        readings.extend(point.map(|point| (point, grid.name().to_owned())));
    }
    readings
}

/// Six or seven digits, however they are grouped.
fn metres(half: Half) -> Option<f64> {
    let group = |token: &Token| match token {
        Token::Number { digits, is_negative: false, unit: None } => Some(digits.clone()),
        _ => None,
    };
    let groups: Vec<String> = half.numbers.iter().map(group).collect::<Option<_>>()?;
    let (last, leading) = groups.split_last()?;
    let digits = leading.concat() + last;
    let whole = digits.find('.').unwrap_or(digits.len());
    ((6..=7).contains(&whole) && !leading.concat().contains('.')).then(|| digits.parse().ok())?
}

/// The forms that start with a zone or a square.
pub fn lettered(text: &str) -> Option<Reading> {
    let text = text.trim();
    let packed: String = text.split_whitespace().collect();
    let zone_digits = packed.bytes().take_while(u8::is_ascii_digit).count();
    let letters = packed[zone_digits..].bytes().take_while(u8::is_ascii_uppercase).count();
    let (head, digits) = packed.split_at(zone_digits + letters);
    let is_square =
        digits.bytes().all(|b| b.is_ascii_digit()) && matches!(digits.len(), 2 | 4 | 6 | 8 | 10);
    match (zone_digits, letters) {
        (0, 2) if is_square => british(head.as_bytes(), digits),
        (1..=2, 3) if is_square => {
            let point = geoconvert::Mgrs::parse_str(&packed).ok()?.to_latlon();
            Some((crate::position::LatLon::new(point.latitude(), point.longitude()), "MGRS".into()))
        }
        (1..=2, 1..=2) => {
            let band = char::from(head.as_bytes()[zone_digits]);
            utm(head[..zone_digits].parse().ok()?, band, text.split_once(band)?.1)
        }
        _ => None,
    }
}

/// N and S may be a band, or just the hemisphere.
fn utm(zone: u8, band: char, rest: &str) -> Option<Reading> {
    let south_edge = BANDS.find(band).filter(|_| (1..=60).contains(&zone))? as f64 * 8.0 - 80.0;
    let grid = Grid::Utm { zone, north: band >= 'N' };
    let in_band = |(point, _): &Reading| {
        band == 'N' || (south_edge - 0.5..south_edge + 12.5).contains(&point.lat)
    };
    tokens::split(rest).iter().flat_map(|tokens| in_grid(grid, tokens)).find(in_band)
}

fn british(letters: &[u8], digits: &str) -> Option<Reading> {
    let square = |letter: &u8| {
        SQUARES.iter().position(|it| it == letter).map(|at| ((at % 5) as f64, (4 - at / 5) as f64))
    };
    let (large, small) = (square(letters.first()?)?, square(letters.last()?)?);
    let (east, north) = digits.split_at(digits.len() / 2);
    // A short reference names a square, whose middle is the best guess.
    let step = 10f64.powi(5 - east.len() as i32);
    let within = |digits: &str| digits.parse::<f64>().ok().map(|n| n * step + (step / 2.0).floor());
    let east = (large.0 - 2.0) * 500_000.0 + small.0 * 100_000.0 + within(east)?;
    let north = (large.1 - 1.0) * 500_000.0 + small.1 * 100_000.0 + within(north)?;
    Some((Grid::British.unproject(north, east)?, Grid::British.name().into()))
}
