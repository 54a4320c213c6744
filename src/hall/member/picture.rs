//! The hall as the stream has it, up to a position.

use crate::desk::Desk;
use crate::hall::entry::{Entry, Position, Term};

use super::Stored;

pub struct Picture {
    pub desk: Desk,
    /// There is none until the stream has been read.
    pub position: Option<Position>,
    /// That of the latest snapshot. There is none in a new stream.
    pub leader: Option<Term>,
}

impl Picture {
    pub fn unread(desk: Desk) -> Self {
        Self { desk, position: None, leader: None }
    }

    pub fn has_passed(&self, sequence: u64) -> bool {
        self.position.is_some_and(|position| sequence <= position.sequence)
    }

    /// False if the stream has lost its tail, and has grown again since.
    pub fn leads_to(&self, entry: &Entry) -> bool {
        let term = self.position.map(|position| position.term);
        entry.follows.is_none() || entry.follows == term || Some(entry.term) == term
    }

    /// True if the desk has changed by more than the entry's records.
    pub fn apply(&mut self, Stored { sequence, entry, earlier }: &Stored) -> bool {
        self.position = Some(Position { sequence: *sequence, term: entry.term });
        let is_recalled =
            !earlier.is_empty() && entry.call().is_some_and(|call| self.desk.call(call).is_none());
        let earlier = earlier.iter().filter(|_| is_recalled);
        earlier.chain(&entry.records).for_each(|record| self.desk.apply(record));

        let has_erased = !entry.tombstones.is_empty() && self.desk.forget(&entry.buried());
        let news = entry.snapshot.as_ref().filter(|snapshot| {
            self.leader.replace(entry.term) != Some(entry.term)
                || snapshot.site != *self.desk.site()
        });
        if let Some(snapshot) = news {
            self.desk.adopt(snapshot.site.clone(), snapshot.health.clone());
        }
        is_recalled || has_erased || news.is_some()
    }
}
