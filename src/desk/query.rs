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

/// A local date or time, a time with its offset, or how long ago: `2h`, `90d`.
pub fn moment(text: &str, zone: &TimeZone, now: Timestamp) -> Option<Timestamp> {
    let here = now.to_zoned_datetime(zone.clone());
    let local = |time: DateTime| zone.to_timestamp(time).ok();
    let latest = |time: Time| {
        let day = if time <= here.time() { here.date() } else { here.date().yesterday().ok()? };
        local(day.to_datetime(time))
    };
    (text.parse().ok())
        .or_else(|| local(text.parse().ok()?))
        .or_else(|| {
            latest(Time::strptime("%H:%M:%S", text).or(Time::strptime("%H:%M", text)).ok()?)
        })
        .or_else(|| {
            Some(
                here.checked_sub(text.parse::<Span>().ok().filter(Span::is_positive)?)
                    .ok()?
                    .timestamp(),
            )
        })
}
