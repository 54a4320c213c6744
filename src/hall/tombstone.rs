//! What stays in the stream of a call that is closed and is no longer there. It holds no number
//! and no position: only enough to stop a server that was away from handing the call in again.

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use crate::call::{Digest, Leg, MessageTime, Setup, Sighting};
use crate::desk::{Arrival, Call, CallId, Desk};

/// A post is repeated within this time of its call.
const REPOSTED: SignedDuration = SignedDuration::from_mins(10);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Tombstone {
    pub call: CallId,
    time: MessageTime,
    leg: Option<Leg>,
    key: Option<PostKey>,
}

/// The digest of an Idempotency-Key, and one byte of the caller's. That names nobody, and nearly
/// always tells apart two callers under one key.
type PostKey = (Digest, u8);

impl Tombstone {
    pub fn of(call: &Call) -> Self {
        let sighting = call.setup.sighting;
        Self {
            call: call.id,
            time: sighting.map_or(MessageTime::read_at(call.connected), |it| it.time),
            leg: sighting.map(|it| it.leg).filter(|leg| *leg != Leg::Unrecorded),
            key: key_of(call),
        }
    }

    pub fn is_of(&self, arrival: &Arrival, heard: Timestamp) -> bool {
        let key = arrival.key.as_ref().map(|key| post_key(key, &arrival.setup));
        arrival.id == Some(self.call) || self.is_alike(arrival.setup.sighting, key, heard)
    }

    pub fn is_of_call(&self, call: &Call) -> bool {
        call.id == self.call || self.is_alike(call.setup.sighting, key_of(call), call.connected)
    }

    pub fn is_at(&self, desk: &Desk) -> bool {
        desk.open_calls().chain(desk.closed_calls()).any(|call| self.is_of_call(call))
    }

    fn is_alike(&self, sighting: Option<Sighting>, key: Option<PostKey>, heard: Timestamp) -> bool {
        let is_mirrored = sighting.is_some_and(|theirs| {
            self.leg == Some(theirs.leg) && self.time.is_mirror_of(theirs.time)
        });
        is_mirrored
            || key.is_some()
                && key == self.key
                && self.time.gap_to(MessageTime::read_at(heard)) <= REPOSTED
    }
}

fn key_of(call: &Call) -> Option<PostKey> {
    call.posted.as_ref().map(|(key, setup)| post_key(key, setup))
}

fn post_key(key: &str, setup: &Setup) -> PostKey {
    let number = setup.a_number.as_ref().map_or("", |number| number.digits());
    (Digest::of(&[key.as_bytes()]), Digest::of(&[number.as_bytes()]).number() as u8)
}
