//! Angles whose stated unit cannot be right.

/// A hair over a full turn, for senders that round it up.
const MOST_RADIANS: f64 = 6.3;

/// Whether a shape's angles, which are said to be radians, can only be degrees. One that is more
/// than a turn speaks for them all.
pub fn are_degrees(radians: impl IntoIterator<Item = f64>) -> bool {
    radians.into_iter().any(|angle| angle.abs() > MOST_RADIANS)
}
