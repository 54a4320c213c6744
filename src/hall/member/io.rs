//! What a member is told, and what it asks to have done.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::desk::{CallId, Desk, Heard, Notice, Record, Site, Stamp};
use crate::engine::Decision;
use crate::hall::entry::{Entry, Position, each_known};
use crate::hall::tombstone::Tombstone;
use crate::journal::{Change, Unsettled};

#[derive(Debug, Clone, Copy)]
pub struct Now {
    /// It may be set, and differs between machines. It dates things, and times nothing.
    pub wall: Timestamp,
    /// It only ever goes forward, also while the process is stopped.
    pub uptime: Duration,
}

impl Now {
    /// For each of several inputs that are decided in one step. Two records that are alike down to
    /// their time would be one to a journal.
    pub(super) fn next_instant(&mut self) {
        self.wall = self.wall.saturating_add(Duration::from_nanos(1)).unwrap_or(self.wall);
    }
}

pub enum Input {
    /// Several times a second.
    Tick,
    /// Answers [`Effect::Join`], where the stream no longer has that position.
    Joined(Box<Joined>),
    /// Answers [`Effect::Join`] with the entries after that position.
    Resumed(Vec<Stored>),
    /// A try to join has failed. Another follows by itself.
    Unreachable(String),
    /// The next entry, as it is appended.
    Entry(Box<Stored>),
    /// Answers [`Effect::Append`].
    Appended(Result<u64, AppendError>),
    Disconnected,
    /// It could not be read on joining, and now can.
    JournalReadable,
    /// This server's journal no longer has these calls.
    Erased(HashSet<CallId>),
    /// A desk has the site of the server that leads, and so takes no notice.
    Reconfigured(Arc<Site>),
    Message(Message),
    /// Answers [`Effect::AskFirstRelease`].
    Answer(Stamp, Decision),
}

#[derive(Debug, Clone)]
pub enum AppendError {
    /// The stream does not end where it was thought to.
    Conflict,
    /// The entry may be there, or may yet get there.
    Unconfirmed(String),
}

pub enum Effect {
    /// Drop the connection, and make a new one.
    Join(Option<Position>),
    /// On condition that the stream ends at this position.
    Append(Arc<Entry>, Position),
    /// To whoever leads. It may be lost.
    Send(Message),
    /// A leader of the first release takes one command at a time, and answers it directly.
    AskFirstRelease(Vec<Heard>),
    /// Those of one step are written together.
    Journal(Change),
    /// Send a network what this record asks.
    Request(Record),
    /// It has been applied to [`super::Member::desk`].
    Show(Record),
    /// That has changed by more than records.
    Replace(Box<Desk>),
    /// Nothing may show these calls any more, not even as found in a journal.
    Erased(HashSet<CallId>),
    /// It comes twice for what is decided while cut off, and then by the hall.
    Decided(Stamp, Decision),
    Standing(Standing),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Standing {
    Leading,
    Following,
    CutOff(String),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Message {
    HandIn(HandIn),
    /// A desk of this name is alive.
    Desk(String),
    /// A server stands by, and these links of its own do not work.
    Standby(Vec<String>),
    /// What it says of its certificates. Sent apart, since an older leader would drop the whole.
    StandbyCertificate(Notice),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct HandIn {
    /// By the same clock as the inputs, so that their ages hold whatever that clock shows.
    pub sent: Timestamp,
    #[serde(deserialize_with = "each_known")]
    pub inputs: Vec<Heard>,
    pub tombstones: Vec<Tombstone>,
}

#[derive(Debug, Clone)]
pub struct Stored {
    pub sequence: u64,
    pub entry: Entry,
    /// Where it reopens a call, that call's records so far.
    pub earlier: Vec<Record>,
}

/// Each call's records, in order.
pub type Histories = BTreeMap<CallId, Vec<Record>>;

/// A stream read afresh. A desk reads only the first three.
#[derive(Default)]
pub struct Joined {
    /// From before the latest snapshot: of the calls that are open in it, those in `journal`, and
    /// those from around the time of what is unsettled.
    pub histories: Histories,
    /// That snapshot, and all since.
    pub entries: Vec<Stored>,
    pub last_sequence: u64,
    /// Every entry that has tombstones.
    pub burials: Vec<Entry>,
    /// Entries up to this time have aged out unread.
    pub aged_out: Option<Timestamp>,
    /// The server's own: its open and recent calls, and those in `histories`. There is none
    /// while it cannot be read.
    pub journal: Option<Histories>,
    pub unsettled: Unsettled,
}

impl Joined {
    pub fn tombstones(&self) -> impl Iterator<Item = &Tombstone> {
        self.burials.iter().flat_map(|entry| &entry.tombstones)
    }
}
