//! Where and when a call was seen in signalling. Every listener gives one call the same leg, so a
//! call is known again by another server, and after a restart. It holds no number.

use std::hash::Hasher;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sighting {
    pub leg: Leg,
    /// The exchange or the SIP tag that the message came from.
    pub sender: Digest,
    /// The two ends that it went between.
    pub hop: Digest,
    pub time: MessageTime,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Leg {
    /// An ISUP circuit, which one call after another uses.
    Circuit(Digest),
    /// A SIP Call-ID.
    Dialog(Digest),
    /// The first release recorded none, so its calls are known again only by their A-numbers.
    Unrecorded,
}

impl Sighting {
    pub fn unrecorded(read: Timestamp) -> Self {
        let nothing = Digest::of(&[]);
        Self {
            leg: Leg::Unrecorded,
            sender: nothing,
            hop: nothing,
            time: MessageTime::read_at(read),
        }
    }
}

/// FNV-1a. It is stored, so the function can never change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest(u64);

impl Digest {
    pub fn of(parts: &[&[u8]]) -> Self {
        let mut hasher = fnv::FnvHasher::default();
        parts.iter().for_each(|part| hasher.write(part));
        Self(hasher.finish())
    }

    pub fn number(self) -> u64 {
        self.0
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct MessageTime {
    /// By the clock of the mirror or the capture, where that gives one.
    pub sent: Option<Timestamp>,
    /// By our own.
    pub read: Timestamp,
    /// It may have waited this long to be read, since the process stood still.
    pub waited: SignedDuration,
}

impl MessageTime {
    /// Two servers hear one mirrored message within this time of each other.
    pub const MIRRORED: SignedDuration = SignedDuration::from_secs(2);

    pub fn read_at(read: Timestamp) -> Self {
        Self { read, ..Self::default() }
    }

    /// From the mirror's date until it was read.
    pub fn lag(self) -> Option<SignedDuration> {
        Some(self.read.duration_since(self.sent?))
    }

    /// The least time that can lie between two messages.
    pub fn gap_to(self, other: Self) -> SignedDuration {
        match self.sent.zip(other.sent) {
            Some((ours, theirs)) => ours.duration_since(theirs).abs(),
            None => self.ahead_of(other).max(other.ahead_of(self)).max(SignedDuration::ZERO),
        }
    }

    pub fn is_mirror_of(self, other: Self) -> bool {
        self.gap_to(other) <= Self::MIRRORED
    }

    /// How long after the other it came at the least. It is negative if it may have come before.
    pub fn since(self, other: Self) -> SignedDuration {
        match self.sent.zip(other.sent) {
            Some((ours, theirs)) => ours.duration_since(theirs),
            None => self.ahead_of(other).saturating_add(other.waited),
        }
    }

    fn ahead_of(self, other: Self) -> SignedDuration {
        self.read.duration_since(other.read).saturating_sub(self.waited)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_digest_is_the_published_fnv_1a() {
        assert_eq!(Digest::of(&[b"foo", b"bar"]).number(), 0x8594_4171_f739_67e8);
    }
}
