//! Reads a coordinate as a caller reads it out. Where there are two readings, both are given.

mod angles;
mod grids;
mod reading;
mod tokens;

pub use reading::Reading;

pub const MAX_CHARS: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error(
    "this is no coordinate that Pejl can read; write it as 59,3293 18,0686, as N 59 19,76 O 18 04,12, \
     as 6580743 674572 or as 34V CL 33230 80391"
)]
pub struct Unreadable;

/// The most literal reading comes first.
pub fn read(typed: &str) -> Result<Vec<Reading>, Unreadable> {
    // The format's name, where a coordinate is pasted from Pejl itself.
    let figures = typed.split('(').next().unwrap_or_default().to_uppercase();
    let mut readings: Vec<Reading> = grids::lettered(&figures).into_iter().collect();
    if readings.is_empty() {
        for tokens in tokens::split(&figures) {
            for reading in grids::read(&tokens).into_iter().chain(angles::read(&tokens)) {
                if readings.iter().all(|(known, _)| known.distance_to(reading.0) > 1.0) {
                    readings.push(reading);
                }
            }
        }
    }
    Some(readings).filter(|readings| !readings.is_empty()).ok_or(Unreadable)
}

#[cfg(test)]
mod tests;
