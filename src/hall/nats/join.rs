//! Reading the stream on joining: from where it was left, or else afresh, beside the journal.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use futures_util::{StreamExt, TryStreamExt, stream};
use jiff::{SignedDuration, Timestamp};
use tokio::sync::oneshot;
use tokio::time::timeout;

use super::Nats;
use super::parts::Joiner;
use super::reader::{MAX_BEHIND, Reader};
use super::stream::{Extent, SNAPSHOTS, TOMBSTONES, start_of, term_of};
use crate::desk::CallId;
use crate::hall::entry::{Entry, Position};
use crate::hall::member::{Histories, Input, Joined};
use crate::journal::{Fault, Journal, Store, Unsettled};

const JOURNAL_TIMEOUT: Duration = Duration::from_secs(5);
const FETCHED_AT_ONCE: usize = 16;
/// Closed calls are compared for this long before the journal's end, in up to this many records.
/// NATS syncs to its disk every two minutes.
const COMPARED: (SignedDuration, u32) = (SignedDuration::from_mins(10), 20_000);
/// Our clock and that of NATS may differ by this much.
const OVERLAP: SignedDuration = SignedDuration::from_mins(2);

/// Where a journal stands.
struct Local {
    unsettled: Unsettled,
    recent: BTreeSet<CallId>,
    /// When it last had a record from the hall.
    latest: Option<Timestamp>,
}

pub async fn join(
    nats: &Nats,
    from: Option<Position>,
    journal: Option<&Arc<Journal>>,
) -> Result<(Input, Reader)> {
    let mut reader = Reader::subscribe(nats).await?;
    if let Some(from) = from
        && let Some(message) = nats.at(from.sequence).await?
        && term_of(&message) == from.term
        && let Extent { last, .. } = nats.extent().await?
        && last <= from.sequence + MAX_BEHIND
    {
        return Ok((Input::Resumed(reader.read(start_of(&message), last).await?), reader));
    }

    let snapshot = nats.last(&nats.subject(SNAPSHOTS)).await?;
    let extent = nats.extent().await?;
    let start = snapshot.as_ref().map_or(extent.first, start_of);
    let entries = reader.read(start, extent.last).await?;
    let open = entries.iter().find_map(|it| it.entry.snapshot.as_ref()).map(|it| it.open.clone());
    let mut wanted = BTreeSet::from_iter(open.unwrap_or_default());
    let mut joined = Joined { entries, last_sequence: extent.last, ..Joined::default() };

    if let Some(journal) = journal {
        // A journal that does not work says so by itself, and must not keep a server out.
        if let Ok(local) = read_journal(journal, read_local).await {
            wanted.extend(fill_journal(nats, journal, &local, (extent.first, start)).await?);
            wanted.extend(local.recent);
            joined.unsettled = local.unsettled;
            let calls = wanted.clone();
            let histories = move |store: &Store| {
                calls.into_iter().map(|call| Ok((call, store.records(call)?))).collect()
            };
            joined.journal = read_journal(journal, histories).await.ok();
        }
        joined.burials = nats.entries(&nats.subject(TOMBSTONES), extent.last + 1).await?;
        let next = from.map_or(0, |from| from.sequence) + 1;
        joined.aged_out = (extent.first > next).then_some(extent.begins);
    }
    joined.histories = read_histories(nats, wanted, start).await?;
    Ok((Input::Joined(joined.into()), reader))
}

async fn read_histories(nats: &Nats, calls: BTreeSet<CallId>, before: u64) -> Result<Histories> {
    let history = async |call| Ok((call, nats.history(call, before).await?));
    stream::iter(calls).map(history).buffered(FETCHED_AT_ONCE).try_collect().await
}

/// With all that has been written so far.
async fn read_journal<T: Send + 'static>(
    journal: &Journal,
    read: impl FnOnce(&Store) -> Result<T, Fault> + Send + 'static,
) -> Result<T> {
    let ((tell, told), path) = (oneshot::channel(), journal.path.clone());
    journal.when_stored(|is_stored| tell.send(is_stored).unwrap_or_default());
    timeout(JOURNAL_TIMEOUT, told).await??;
    let reading = tokio::task::spawn_blocking(move || read(&Store::open(&path)?));
    Ok(timeout(JOURNAL_TIMEOUT, reading).await???)
}

/// Ends when a journal that was of no use on joining can be read.
pub async fn wait_for_journal(journal: &Journal) {
    loop {
        tokio::time::sleep(JOURNAL_TIMEOUT).await;
        if read_journal(journal, read_local).await.is_ok() {
            return;
        }
    }
}

fn read_local(store: &Store) -> Result<Local, Fault> {
    let unsettled = store.unsettled()?;
    // What is later than an unsettled input may have been decided here, while cut off.
    let before = unsettled.span().map_or(Timestamp::MAX, |(first, _)| earlier(first, OVERLAP));
    let latest = store.latest(before)?;
    let since = latest.map_or(Timestamp::MIN, |latest| earlier(latest, COMPARED.0));
    Ok(Local {
        recent: store.recent_calls(since, COMPARED.1)?.into_iter().collect(),
        unsettled,
        latest,
    })
}

/// Writes what the hall did while this server was away. Recent calls are left to be compared.
/// Gives the calls that an unsettled input may be a copy of.
async fn fill_journal(
    nats: &Nats,
    journal: &Journal,
    local: &Local,
    (mut from, end): (u64, u64),
) -> Result<BTreeSet<CallId>> {
    let since = local.latest.map_or(Timestamp::MIN, |latest| earlier(latest, OVERLAP));
    let (calls, mut beyond) = (nats.call_subject("*"), end);
    while from < beyond {
        let middle = from.midpoint(beyond);
        match nats.first(&calls, middle).await? {
            Some(message) if message.time.unix_timestamp() < since.as_second() => {
                from = message.sequence + 1
            }
            _ => beyond = middle,
        }
    }
    let near = local.unsettled.span().map(|(first, last)| {
        earlier(first, COMPARED.0).as_second()..=(last.as_second() + COMPARED.0.as_secs())
    });
    let (mut joiner, mut wanted) = (Joiner::default(), BTreeSet::new());
    while let Some(message) = nats.first(&calls, from).await?.filter(|it| it.sequence < end) {
        from = message.sequence + 1;
        let Some(entry) = joiner.add(&message.payload).map(|it| Entry::read(&it)) else { continue };
        if near.as_ref().is_some_and(|near| near.contains(&message.time.unix_timestamp())) {
            wanted.extend(entry.call());
        }
        if entry.call().is_some_and(|call| !local.recent.contains(&call)) {
            journal.append(&entry.records);
        }
    }
    Ok(wanted)
}

fn earlier(time: Timestamp, by: SignedDuration) -> Timestamp {
    time.saturating_sub(by).unwrap_or(time)
}
