//! The time at a desk in a hall, whose own clock may be behind that of the server that leads.

use jiff::{SignedDuration, Timestamp};

/// Less than this is no error worth moving the clock on the screen for.
const SLACK: SignedDuration = SignedDuration::from_secs(2);

#[derive(Debug, Default)]
pub struct HallClock {
    behind: SignedDuration,
    own: Timestamp,
}

impl HallClock {
    /// The hall's time, from our own and that of a record that has just come. By our own alone,
    /// fixes would look younger than they are (safety rule 2).
    pub fn now(&mut self, own: Timestamp, recorded: Option<Timestamp>) -> Timestamp {
        let counted = |gap: SignedDuration| if gap > SLACK { gap } else { SignedDuration::ZERO };
        let set_back = counted(std::mem::replace(&mut self.own, own).duration_since(own));
        self.behind = recorded.map_or(self.behind + set_back, |at| counted(at.duration_since(own)));
        own.saturating_add(self.behind).unwrap_or(own)
    }
}
