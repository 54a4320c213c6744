//! Calls that may be about one incident. They are pointed out, and never merged.

use jiff::SignedDuration;

use super::{Call, Desk};

const SAME_TIME: SignedDuration = SignedDuration::from_mins(10);
/// Two areas that are larger than this overlap merely by sharing a mast.
const MAX_REACH_M: f64 = 600.0;
/// Witnesses stand about this far apart.
const SCENE_M: f64 = 100.0;
const METRES_A_DEGREE: f64 = 110_000.0;

impl Desk {
    /// The other open calls from the same place and time.
    pub fn nearby<'a>(&'a self, call: &'a Call) -> impl Iterator<Item = &'a Call> {
        let place = |call: &Call| {
            let headline = call.headline().filter(|it| !it.is_stated()).or(call.best())?;
            Some((headline.point, headline.reach_m.filter(|reach| *reach <= MAX_REACH_M)?))
        };
        let ours = place(call);
        self.open_calls().take_while(move |_| ours.is_some()).filter(move |other| {
            let is_another_caller = other.id != call.id
                && (call.setup.a_number.is_none() || other.setup.a_number != call.setup.a_number);
            let is_close = || {
                ours.zip(place(other)).is_some_and(|((here, reach), (there, other_reach))| {
                    let limit = reach.max(other_reach) + SCENE_M;
                    (here.lat - there.lat).abs() * METRES_A_DEGREE <= limit
                        && here.distance_to(there) <= limit
                })
            };
            is_another_caller
                && other.arrived.duration_since(call.arrived).abs() <= SAME_TIME
                && is_close()
                // Safety rule 11.
                && other.is_simulated() == call.is_simulated()
        })
    }
}
