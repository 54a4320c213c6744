//! Latitude and longitude in degrees, with or without minutes and seconds.

use super::Reading;
use super::tokens::{Half, Token, halves};
use crate::position::{Grid, LatLon, sexagesimal};

const NAMES: [&str; 3] = ["WGS 84 degrees", "WGS 84 deg min", "WGS 84 DMS"];

pub fn read(tokens: &[Token]) -> Vec<Reading> {
    let is_bare =
        tokens.iter().all(|token| matches!(token, Token::Number { unit: None, .. } | Token::Break));
    let mut readings = Vec::new();
    // Spoken figures lose their decimal comma: "59 19 45" may be 59°19.45′.
    for lost_comma in [false, true].into_iter().take(1 + usize::from(is_bare)) {
        for [first, second] in halves(tokens) {
            let is_swapped =
                matches!(first.axis, Some('E' | 'W')) || matches!(second.axis, Some('N' | 'S'));
            let [lat, lon] = if is_swapped { [second, first] } else { [first, second] };
            let Some(((lat, fields), (lon, lon_fields))) =
                angle(lat, 'N', lost_comma).zip(angle(lon, 'E', lost_comma))
            else {
                continue;
            };
            let is_parted_plainly = first.axis.is_some() || second.axis.is_some() || !is_bare;
            let name = NAMES[fields.max(lon_fields) - 1];
            if fields == lon_fields || is_parted_plainly {
                readings.push((LatLon::new(lat, lon), name.to_owned()));
                let in_sweden = Grid::Sweref99Tm.project(LatLon::new(lon, lat)).is_some();
                let swapped = (LatLon::new(lon, lat), format!("{name}, longitude first"));
                readings.extend(
                    (in_sweden && first.axis.is_none() && second.axis.is_none()).then_some(swapped),
                );
            }
        }
    }
    readings.retain(|(point, _)| point.is_on_earth());
    readings
}

/// Signed degrees, and the number of fields that they were given in.
fn angle(half: Half, positive: char, lost_comma: bool) -> Option<(f64, usize)> {
    let (mut fields, mut sign) = (Vec::new(), 1.0);
    for (index, token) in half.numbers.iter().enumerate() {
        let Token::Number { digits, is_negative, unit } = token else { return None };
        (unit.is_none_or(|unit| unit == index) && (index == 0 || !is_negative)).then_some(())?;
        sign *= if *is_negative { -1.0 } else { 1.0 };
        fields.push(digits.clone());
    }
    match (half.axis, positive) {
        (Some('S'), 'N') | (Some('W'), 'E') if sign > 0.0 => sign = -1.0,
        (axis, _) if axis.is_none_or(|axis| axis == positive) => {}
        _ => return None,
    }
    if lost_comma {
        let decimals = fields.pop()?;
        *fields.last_mut()? += &format!(".{decimals}");
    } else if let [packed] = fields.as_slice()
        && let Some(whole @ 4..=5) = packed.find('.').filter(|_| half.axis.is_some())
    {
        // As a plotter shows it: 5919.76N 01804.12E.
        fields = vec![packed[..whole - 2].into(), packed[whole - 2..].into()];
    } else if matches!((fields.as_slice(), half.axis, half.numbers), ([whole], None, [Token::Number { unit: None, .. }]) if !whole.contains('.'))
    {
        // "59,3" is half a coordinate, not 59° N 3° E.
        return None;
    }
    Some((
        sign * sexagesimal(&fields.iter().map(String::as_str).collect::<Vec<_>>())?,
        fields.len(),
    ))
}
