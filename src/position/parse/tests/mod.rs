//! Coordinates as callers read them out and as people paste them.

mod angles;
mod codes;
mod grids;
mod links;
mod properties;
mod ways;

use super::*;
use crate::position::LatLon;

const STOCKHOLM: LatLon = LatLon::new(59.3293, 18.0686);

#[track_caller]
fn readings(typed: &str) -> Vec<Reading> {
    read(typed).unwrap_or_else(|why| panic!("{typed}: {why}"))
}

#[track_caller]
fn names(typed: &str) -> Vec<String> {
    readings(typed).into_iter().map(|reading| reading.name).collect()
}

#[track_caller]
fn assert_only(place: LatLon, name: &str, texts: &[&str]) {
    for typed in texts {
        assert_eq!(names(typed), [name], "{typed}");
        let at = readings(typed)[0].at;
        assert!(at.distance_to(place) < 3.0, "{typed}: {at:?}");
    }
}

#[track_caller]
fn assert_refused(why: Unreadable, texts: &[&str]) {
    for typed in texts {
        assert_eq!(read(typed), Err(why.clone()), "{typed}");
    }
}

fn not_understood(part: &str) -> Unreadable {
    Unreadable::NotUnderstood(part.into())
}
