//! Makes places of two angles: which hemispheres they are in, and which of them is the latitude.

use super::angle::Angle;
use super::halves::{Half, Pair};
use super::reading::Reading;
use super::vocabulary::Sign;
use crate::position::{Grid, LatLon};
use crate::text::{t, tr};

/// One reading for each hemisphere and each order that the text leaves open.
pub fn readings(pair: &Pair, angles: [Angle; 2]) -> Vec<Reading> {
    let [north, east] = if pair.is_north_first() == Some(false) { [1, 0] } else { [0, 1] };
    let unsigned = LatLon::new(angles[north].degrees, angles[east].degrees);
    let is_swedish = Grid::Sweref99Tm.covers(unsigned);
    let lat_signs = signs(&pair.0[north], &pair.0[east], is_swedish);
    let lon_signs = signs(&pair.0[east], &pair.0[north], is_swedish);
    let mut readings = Vec::new();
    for &lat_sign in lat_signs {
        for &lon_sign in lon_signs {
            let at = LatLon::new(lat_sign * unsigned.lat, lon_sign * unsigned.lon);
            let mut name = name(pair, angles);
            let swapped =
                Reading::new(LatLon::new(at.lon, at.lat), tr!("{}, longitude first", name));
            if lat_signs.len() > 1 {
                name = if lat_sign > 0.0 {
                    tr!("{}, as north", name)
                } else {
                    tr!("{}, as south", name)
                };
            }
            if lon_signs.len() > 1 {
                name = if lon_sign > 0.0 {
                    tr!("{}, as east", name)
                } else {
                    tr!("{}, as west", name)
                };
            }
            readings.push(Reading::new(at, name));
            if pair.is_north_first().is_none() && (swapped.is_in_sweden() || pair.has_x_or_y()) {
                readings.push(swapped);
            }
        }
    }
    readings
}

/// The signs that a half may have, the most literal first.
fn signs(half: &Half, other: &Half, is_swedish: bool) -> &'static [f64] {
    // Where only the other half has a letter, this one's may have been lost.
    let lacks_letter = half.axis.is_none() && other.letter_is_negative.is_some();
    match (half.sign, half.letter_is_negative) {
        (Some(Sign::Plus), Some(true)) => &[],
        (_, Some(true)) | (Some(Sign::Minus), None) => &[-1.0],

        (Some(Sign::Dash), Some(false)) if half.is_named_after => &[1.0],
        (Some(Sign::Dash | Sign::Minus), _) => &[1.0, -1.0],
        (None, None) if lacks_letter && !is_swedish => &[1.0, -1.0],
        _ => &[1.0],
    }
}

fn name(pair: &Pair, [first, second]: [Angle; 2]) -> String {
    let name = match first.fields.max(second.fields) {
        1 => t("WGS 84 degrees"),
        2 => t("WGS 84 deg min"),
        _ => t("WGS 84 DMS"),
    };
    let is_coarser = second.fields < first.fields
        || (second.fields == first.fields && second.decimals + 3 <= first.decimals);
    if is_coarser && !pair.0[1].is_named_after {
        return tr!("{}, perhaps cut short", name);
    }
    name.into()
}
