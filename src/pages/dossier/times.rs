//! Times as a dossier writes them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::desk::Call;
use crate::text::time_in_full;

pub struct Times<'a> {
    zone: &'a TimeZone,
    arrived: Timestamp,
}

impl<'a> Times<'a> {
    pub fn of(call: &Call, zone: &'a TimeZone) -> Self {
        Self { zone, arrived: call.arrived }
    }

    pub fn in_full(&self, time: Timestamp) -> String {
        time_in_full(time, self.zone)
    }

    /// With the date only on another day than the call's.
    pub fn clock(&self, time: Timestamp) -> String {
        let local = self.zone.to_datetime(time);
        let is_same_day = local.date() == self.zone.to_datetime(self.arrived).date();
        local.strftime(if is_same_day { "%T" } else { "%F %T" }).to_string()
    }

    /// "+1:05", from the call's arrival.
    pub fn offset(&self, time: Timestamp) -> String {
        let seconds = time.duration_since(self.arrived).as_secs();
        let (sign, seconds) = (if seconds < 0 { '−' } else { '+' }, seconds.abs());
        format!("{sign}{}:{:02}", seconds / 60, seconds % 60)
    }

    pub fn with_offset(&self, time: Timestamp) -> String {
        format!("{} ({})", self.clock(time), self.offset(time))
    }
}
