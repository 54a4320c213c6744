//! Who leads. A server claims the lead by appending a snapshot under a new term, on condition that
//! the stream ends where it has read to. It holds the lead for as long as its appends succeed.

use std::sync::Arc;
use std::time::Duration;

use super::leader::Leader;
use super::presence::STANDBY;
use super::state::{Identity, Link, Member, Role};
use super::{AppendError, Effect, Standing, Stored};
use crate::desk::{CERTIFICATE, SETTINGS, Site};
use crate::hall::entry::{Entry, Snapshot, Term};

/// A leader that has appended nothing for this long is dead, also in its own eyes.
const DEAD: Duration = Duration::from_millis(2_500);
const TERMS_KEPT: usize = 16;
/// The name under which a fault in the stream's settings stands among the feeds.
pub const STREAM: &str = "stream";

impl Member {
    /// Appends the next entry, or claims the lead, if it is time to.
    pub(super) fn append_next(&mut self) {
        let (Link::Joined, Some(position)) = (&self.link, self.picture.position) else { return };
        let is_dead = self.now.uptime - self.times.last_entry > DEAD;
        let is_vacant = is_dead || self.is_vacant();
        let entry = match &mut self.role {
            Role::Leading(_) if is_dead => return self.rejoin(Some(position)),
            Role::Leading(leader) => {
                let entry = leader.next_entry(&self.picture.desk, self.now);
                entry.map(|entry| entry.in_term(position.term))
            }
            _ if is_vacant => self.claim(),
            _ => None,
        };
        if let Some(mut entry) = entry {
            entry.follows = Some(position.term);
            let entry = Arc::new(entry);
            self.link = Link::Appending(Arc::clone(&entry));
            self.emit(Effect::Append(entry, position));
        }
    }

    /// A leader of the first release would not hear what is handed in, so it is replaced at once.
    fn is_vacant(&self) -> bool {
        self.led_last() || self.picture.leader.is_none_or(|term| term == Term::FIRST_RELEASE)
    }

    fn claim(&mut self) -> Option<Entry> {
        let Identity::Server { site, has_standby } = &self.identity else { return None };
        let mut snapshot = Snapshot { site: Site::clone(site), ..Snapshot::of(&self.picture.desk) };
        [STREAM, CERTIFICATE, SETTINGS].into_iter().for_each(|own| snapshot.health.forget(own));
        if !has_standby {
            snapshot.health.forget(STANDBY);
        }
        let term = Term(self.random.u64(1..));
        let leader = self.picture.leader;
        let is_kept = |(age, term): &(usize, &Term)| *age < TERMS_KEPT || Some(**term) == leader;
        let kept = self.own_terms.iter().enumerate().filter(is_kept).map(|(_, term)| *term);
        self.own_terms = [term].into_iter().chain(kept).collect();
        Some(Entry::of_snapshot(snapshot).in_term(term))
    }

    pub(super) fn appended(&mut self, outcome: Result<u64, AppendError>) {
        let Link::Appending(entry) = &self.link else { return };
        let entry = Entry::clone(entry);
        match outcome {
            Ok(sequence) => {
                self.link = Link::Joined;
                // A network is asked only once the stream shows that nobody else will ask it.
                self.request(&entry.records);
                self.follow(&Stored { sequence, entry, earlier: Vec::new() });
                self.take_lead();
            }
            Err(error) => {
                self.rejoin(self.picture.position);
                if let AppendError::Unconfirmed(why) = error {
                    self.cut_off(&why);
                }
            }
        }
    }

    fn take_lead(&mut self) {
        if !self.is_leading() && matches!(self.link, Link::Joined) {
            let own = self.outbox.next_batch(&self.picture.desk, self.now, |_| true);
            let (desk, buried) = (self.picture.desk.clone(), self.outbox.buried.clone());
            self.role = Role::Leading(Leader::new(desk, buried, own, self.now).into());
            self.stand(Standing::Leading);
        }
    }
}
