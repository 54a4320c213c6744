//! An MSD of version 3, as a simulated vehicle sends it.

use super::msd::{
    ORDINATE_OFFSET, PER_DEGREE, PER_STEP, STEP_OFFSET, UNKNOWN, VIN_LENGTH, VIN_LETTERS,
};
use crate::position::vehicle::{CATEGORIES, FUELS};
use crate::position::{Fix, LatLon, Vehicle};

/// The additional data with which a simulated vehicle marks its message (safety rule 11).
pub const EXERCISE_MARK: &[u8] = b"pejl exercise";

#[derive(Default)]
struct Writer(Vec<bool>);

impl Writer {
    fn number(&mut self, width: usize, number: i64) {
        self.0.extend((0..width).rev().map(|bit| number >> bit & 1 == 1));
    }

    fn octets(&mut self, octets: &[u8]) {
        self.number(8, octets.len() as i64);
        octets.iter().for_each(|octet| self.number(8, (*octet).into()));
    }

    fn finish(self) -> Vec<u8> {
        let octet = |bits: &[bool]| {
            (0..8).fold(0, |it, at| it << 1 | u8::from(bits.get(at) == Some(&true)))
        };
        self.0.chunks(8).map(octet).collect()
    }
}

pub fn write(vehicle: &Vehicle, fix: &Fix) -> Vec<u8> {
    let mut body = Writer::default();
    // No newer fields anywhere, and both additional data and occupants.
    body.0.extend([false, true, false, true]);
    body.number(8, vehicle.message.into());
    body.0.extend([vehicle.automatic, vehicle.test, vehicle.position_trusted, false]);
    let category = CATEGORIES.iter().position(|(it, _)| Some(*it) == vehicle.category.as_deref());
    body.number(5, category.unwrap_or(CATEGORIES.len() - 1) as i64);
    for letter in vehicle.vin.bytes().chain(std::iter::repeat(b'0')).take(VIN_LENGTH) {
        body.number(6, VIN_LETTERS.iter().position(|it| *it == letter).unwrap_or(0) as i64);
    }
    body.0.push(false);
    body.0.extend([true; FUELS.len()]);
    body.0.extend(FUELS.map(|fuel| vehicle.fuels.iter().any(|it| it == fuel)));
    body.number(32, fix.time.map_or(0, |time| time.as_second()));

    let ordinates =
        |at: LatLon| [at.lat, at.lon].map(|degrees| (degrees * PER_DEGREE).round() as i64);
    let mut place = ordinates(fix.shape.point());
    place.into_iter().for_each(|ordinate| body.number(32, ordinate + ORDINATE_OFFSET));
    body.number(8, vehicle.heading_deg.map_or(UNKNOWN.into(), |degrees| i64::from(degrees) / 2));
    for index in 0..2 {
        let earlier = fix.trail.get(index).copied().map_or(place, ordinates);
        for (from, to) in place.iter_mut().zip(earlier) {
            let step = ((to - *from) / PER_STEP).clamp(-STEP_OFFSET, STEP_OFFSET - 1);
            body.number(10, step + STEP_OFFSET);
            *from += step * PER_STEP;
        }
    }
    body.number(8, vehicle.occupants.unwrap_or(UNKNOWN).into());
    body.octets(&[0]);
    body.octets(EXERCISE_MARK);

    let mut message = Writer::default();
    message.number(8, 3);
    message.octets(&body.finish());
    message.finish()
}
