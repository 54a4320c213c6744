//! Erasing calls from the hall's stream.

use std::collections::{BTreeMap, HashSet};

use anyhow::Result;
use futures_util::{StreamExt, TryStreamExt, future};

use super::Nats;
use super::stream::TOMBSTONES;
use crate::desk::{Call, CallId, Query};
use crate::hall::entry::{Entry, Term};
use crate::hall::tombstone::Tombstone;
use crate::journal::Erasure;

const AT_ONCE: usize = 16;
/// More than a tombstone takes.
const TOMBSTONE_BYTES: usize = 320;

impl Nats {
    /// The closed calls in the stream that match, or that a journal has found to.
    pub async fn erasable(
        &self,
        query: &Query,
        in_journal: &HashSet<CallId>,
    ) -> Result<Vec<CallId>> {
        let subjects = self.stream.info_with_subjects(self.call_subject("*")).await?;
        let ids = subjects.try_filter_map(|(subject, _)| {
            future::ok(subject.rsplit('.').next().and_then(|id| id.parse::<CallId>().ok()))
        });
        let ids: Vec<CallId> = ids.try_collect().await?;
        let judge = async |id: CallId| -> Result<Option<CallId>> {
            if in_journal.contains(&id) {
                return Ok(Some(id));
            }
            let call = Call::from_records(&self.history(id, u64::MAX).await?);
            Ok(call.filter(|call| call.closed.is_some() && query.admits(call)).map(|call| call.id))
        };
        let candidates = ids.into_iter().filter(|id| query.id.is_none_or(|wanted| wanted == *id));
        futures_util::stream::iter(candidates)
            .map(judge)
            .buffered(AT_ONCE)
            .try_filter_map(future::ok)
            .try_collect()
            .await
    }

    /// Gives those that are kept, since the hall has them open. `in_journal` may have calls that the
    /// stream has lost. Tombstones go first, so that no server can hand a call in again.
    pub async fn erase(
        &self,
        calls: &[CallId],
        in_journal: impl Iterator<Item = Call>,
        erasure: &Erasure,
    ) -> Result<HashSet<CallId>> {
        let mut tombstones: BTreeMap<CallId, Tombstone> =
            in_journal.map(|call| (call.id, Tombstone::of(&call))).collect();
        let mut open = HashSet::new();
        let read = async |id: &CallId| self.history(*id, u64::MAX).await;
        let mut histories = futures_util::stream::iter(calls).map(read).buffered(AT_ONCE);
        while let Some(records) = histories.try_next().await? {
            match Call::from_records(&records) {
                Some(call) if call.closed.is_none() => _ = open.insert(call.id),
                call => tombstones.extend(call.map(|call| (call.id, Tombstone::of(&call)))),
            }
        }
        let tombstones =
            Vec::from_iter(tombstones.into_values().filter(|it| !open.contains(&it.call)));
        let room = self
            .max_bytes()
            .saturating_sub(Entry::of_purge(Vec::new(), erasure.clone()).write().len());
        for some in tombstones.chunks((room / TOMBSTONE_BYTES).max(1)) {
            // Under a term of its own, as any entry that the leader has not appended.
            let entry =
                Entry::of_purge(some.into(), erasure.clone()).in_term(Term(fastrand::u64(1..)));
            self.context.publish(self.subject(TOMBSTONES), entry.write().into()).await?.await?;
        }
        for call in calls.iter().filter(|call| !open.contains(call)) {
            self.stream.purge().filter(self.call_subject(call)).await?;
        }
        Ok(open)
    }
}
