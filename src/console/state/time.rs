//! The time on the screen.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::hall_clock::HallClock;

pub struct Time {
    pub now: Timestamp,
    /// By the real clock, which times the keys and the notices.
    pub real: Timestamp,
    pub zone: TimeZone,
    hall: HallClock,
}

impl Time {
    pub fn new(zone: TimeZone) -> Self {
        Self {
            now: Timestamp::UNIX_EPOCH,
            real: Timestamp::UNIX_EPOCH,
            zone,
            hall: HallClock::default(),
        }
    }

    /// `recorded` is the time of a record that has just come.
    pub fn set(&mut self, own: Timestamp, recorded: Option<Timestamp>, is_in_hall: bool) {
        self.now = if is_in_hall { self.hall.now(own, recorded) } else { own };
    }

    /// With the date, unless it is today's.
    pub fn format(&self, time: Timestamp) -> String {
        let [then, now] = [time, self.now].map(|time| self.zone.to_datetime(time));
        then.strftime(if then.date() == now.date() { "%T" } else { "%F %R" }).to_string()
    }
}
