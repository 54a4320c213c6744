//! Erasing calls from the hall's stream.

use std::collections::HashSet;

use anyhow::Result;
use futures_util::{StreamExt, TryStreamExt, future};

use super::Nats;
use crate::desk::{Call, CallId, Query};

const AT_ONCE: usize = 16;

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

    pub async fn erase(&self, calls: &[CallId]) -> Result<()> {
        for call in calls {
            self.stream.purge().filter(self.call_subject(call)).await?;
        }
        Ok(())
    }
}
