//! A search among calls, in memory or in the journal.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ToSpan};
use serde::{Deserialize, Serialize};

use super::{Call, CallId};
use crate::call::{ANumber, CountryCode};
use crate::position::LatLon;

/// A call must meet every part that is given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Query {
    pub id: Option<CallId>,
    pub number: Option<ANumber>,
    pub since: Option<Timestamp>,
    pub until: Option<Timestamp>,
    /// A point, and the metres from it within which the call's own point lies.
    pub near: Option<(LatLon, f64)>,
    /// A desk or a user that worked on it.
    pub operator: Option<String>,
    /// Only numbers that were entered by hand, or positioned with a reason.
    pub by_hand: bool,
}

impl Query {
    /// A whole number or a period, as an operator types it.
    pub fn typed(text: &str, home: CountryCode, zone: &TimeZone, now: Timestamp) -> Option<Self> {
        if let Some([since, until]) = period(text, zone, now) {
            return Some(Self { since: Some(since), until: Some(until), ..Self::default() });
        }
        ANumber::typed(text, home)
            .ok()
            .map(|number| Self { number: Some(number), ..Self::default() })
    }

    /// Of the parts, all but `operator` and `by_hand`, which only the journal can tell.
    pub fn admits(&self, call: &Call) -> bool {
        self.id.is_none_or(|id| id == call.id)
            && (self.number.is_none() || call.setup.a_number == self.number)
            && self.since.is_none_or(|since| call.arrived >= since)
            && self.until.is_none_or(|until| call.arrived < until)
            && self.near.is_none_or(|(at, metres)| {
                call.headline().is_some_and(|it| it.point.distance_to(at) <= metres)
            })
    }
}

/// From and until: a day for `2026-12-20`, and a quarter of an hour each way for `14:05` or
/// `2026-12-20 14:05`. A bare time is the latest one that has been.
pub fn period(text: &str, zone: &TimeZone, now: Timestamp) -> Option<[Timestamp; 2]> {
    let text = text.trim();
    if !text.contains(':') {
        let start = Date::strptime("%Y-%m-%d", text).ok().filter(|_| text.len() == 10)?;
        let midnight = |day: Date| zone.to_timestamp(day.into()).ok();
        return Some([midnight(start)?, midnight(start.tomorrow().ok()?)?]);
    }
    let middle = moment(text, zone, now)?;
    Some([middle.checked_sub(15.minutes()).ok()?, middle.checked_add(15.minutes()).ok()?])
}

/// The start and the end of a period, each a [`moment`]. Where that would put the end before the
/// start, a bare time is taken from the other: 06:00 to 14:00 at ten is the shift that is going on.
pub fn from_until(
    [from, until]: [&str; 2],
    zone: &TimeZone,
    now: Timestamp,
) -> Option<[Timestamp; 2]> {
    let (start, end) = (moment(from, zone, now)?, moment(until, zone, now)?);
    if start < end {
        return Some([start, end]);
    }
    let day_after = start.to_zoned_datetime(zone.clone()).tomorrow().ok()?.timestamp();
    Some(match (time_of_day(from), time_of_day(until)) {
        (_, Some(time)) => [start, latest(time, zone, day_after)?],
        (Some(time), None) => [latest(time, zone, end.checked_sub(1.second()).ok()?)?, end],
        (None, None) => [start, end],
    })
}

/// A local date or time, a time with its offset, or how long ago: `2h`, `90d`.
pub fn moment(text: &str, zone: &TimeZone, now: Timestamp) -> Option<Timestamp> {
    let here = now.to_zoned_datetime(zone.clone());
    (text.parse().ok())
        .or_else(|| zone.to_timestamp(text.parse::<DateTime>().ok()?).ok())
        .or_else(|| latest(time_of_day(text)?, zone, now))
        .or_else(|| {
            Some(
                here.checked_sub(text.parse::<Span>().ok().filter(Span::is_positive)?)
                    .ok()?
                    .timestamp(),
            )
        })
}

fn time_of_day(text: &str) -> Option<Time> {
    Time::strptime("%H:%M:%S", text).or(Time::strptime("%H:%M", text)).ok()
}

/// The last time that the clock showed this, up to a moment.
fn latest(time: Time, zone: &TimeZone, up_to: Timestamp) -> Option<Timestamp> {
    let here = zone.to_datetime(up_to);
    let day = if time <= here.time() { here.date() } else { here.date().yesterday().ok()? };
    zone.to_timestamp(day.to_datetime(time)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_period_of_bare_times_is_the_latest_that_has_begun() {
        let zone = TimeZone::posix("CET-1CEST,M3.5.0,M10.5.0/3").unwrap();
        for (now, typed, expected) in [
            ("12-20 10:00", ["06:00", "14:00"], ["12-20 06:00", "12-20 14:00"]),
            ("12-20 15:00", ["06:00", "14:00"], ["12-20 06:00", "12-20 14:00"]),
            ("12-20 05:00", ["06:00", "14:00"], ["12-19 06:00", "12-19 14:00"]),
            ("12-20 23:00", ["22:00", "06:00"], ["12-20 22:00", "12-21 06:00"]),
            ("12-20 02:00", ["22:00", "06:00"], ["12-19 22:00", "12-20 06:00"]),
            ("12-20 10:00", ["06:00", "06:00"], ["12-20 06:00", "12-21 06:00"]),
            ("12-20 10:00", ["2h", "14:00"], ["12-20 08:00", "12-20 14:00"]),
            ("12-20 10:00", ["2026-12-01", "14:00"], ["12-01 00:00", "12-19 14:00"]),
            ("12-20 10:00", ["06:00", "2026-12-10 14:00"], ["12-10 06:00", "12-10 14:00"]),
            // The night on which summer time ends.
            ("10-24 23:00", ["22:00", "06:00"], ["10-24 22:00", "10-25 06:00"]),
        ] {
            let at = |time| zone.to_timestamp(format!("2026-{time}").parse().unwrap()).unwrap();
            assert_eq!(
                from_until(typed, &zone, at(now)),
                Some(expected.map(at)),
                "{now} {typed:?}"
            );
        }
    }
}
