//! eCall: the Minimum Set of Data (MSD) that a vehicle sends with its emergency call.

mod bits;
mod msd;
mod write;

use jiff::Timestamp;

pub use msd::BadMsd;
pub use write::write;

use super::hex;
use crate::position::{
    Cause, Circumstances, Failure, Fix, LatLon, Occasion, Report, Shape, Source, Warning,
};
use msd::{Msd, PER_DEGREE, PER_STEP};

/// What a vehicle promises by trusting its position: the radius, and the percent of times.
pub const TRUSTED: (f64, u8) = (150.0, 95);
/// No MSD is longer. Senders may pad it to this.
pub const MAX_BYTES: usize = 140;
const UNKNOWN_ORDINATE: i64 = i32::MAX as i64;

/// An MSD with no usable position still tells of its vehicle.
pub fn read(bytes: &[u8]) -> Result<Report, BadMsd> {
    let msd = Msd::read(bytes)?;
    let outcome = fix(&msd).map_err(|why| Cause::NoPlace(why).into());
    Ok(report(outcome, Circumstances { vehicle: Some(msd.vehicle), ..Circumstances::default() }))
}

/// An MSD that is refused never costs its call, which says why (safety rule 6).
pub fn refused(why: String) -> Report {
    let outcome = Err(Cause::Unreadable(why.clone()).into());
    report(outcome, Circumstances { unread_msd: Some(why), ..Circumstances::default() })
}

fn report(outcome: Result<Fix, Failure>, circumstances: Circumstances) -> Report {
    Report { circumstances, occasion: Some(Occasion::Handset), ..outcome.into() }
}

fn fix(Msd { vehicle, time, place, steps, is_cut_off }: &Msd) -> Result<Fix, String> {
    if place.contains(&UNKNOWN_ORDINATE) {
        return Err("the vehicle does not know where it is".into());
    }
    let point =
        |[lat, lon]: [i64; 2]| LatLon::new(lat as f64 / PER_DEGREE, lon as f64 / PER_DEGREE);
    let centre = point(*place);
    if let Some(flaw) = centre.flaw() {
        return Err(format!("the vehicle's coordinates {flaw}"));
    }
    let trail = steps.iter().scan(*place, |at, step| {
        *at = [0, 1].map(|axis| at[axis] + PER_STEP * step[axis]);
        Some(point(*at)).filter(|at| at.is_on_earth())
    });
    let additional = vehicle.additional_data.as_ref().and_then(|it| hex::decode(&it.hex).ok());
    let warnings = [
        (!vehicle.position_trusted, Warning::Untrusted),
        (place.contains(&0), Warning::ZeroOrdinate),
        (*time == 0, Warning::TimeUnreadable),
        (*is_cut_off, Warning::CutOff),
        (additional.as_deref() == Some(write::EXERCISE_MARK), Warning::Simulated),
    ];
    let (shape, confidence) = match vehicle.position_trusted {
        true => (Shape::Circle { centre, radius_m: TRUSTED.0 }, Some(TRUSTED.1)),
        false => (Shape::Point { at: centre }, None),
    };
    Ok(Fix {
        source: Source::Ecall,
        time: Timestamp::from_second((*time).into()).ok().filter(|_| *time > 0),
        confidence,
        heading_deg: vehicle.heading_deg.map(f64::from),
        trail: trail.collect(),
        message: Some(vehicle.message),
        warnings: warnings.into_iter().filter(|(is, _)| *is).map(|(_, warning)| warning).collect(),
        ..shape.into()
    })
}

#[cfg(test)]
mod tests;
