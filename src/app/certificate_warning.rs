//! Says on the status line and in the log that a certificate is about to expire (safety rule 10).

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use tokio::sync::watch;

use crate::desk::{Condition, FeedState, Notice};
use crate::link::tls::Expiries;

const POLL: Duration = Duration::from_secs(1);

/// Puts a state on the status line.
pub type Show = Arc<dyn Fn(FeedState) + Send + Sync>;

/// It shows nothing until there has been something to say.
pub async fn keep_up(expiries: watch::Receiver<Expiries>, show: Show) {
    let mut shown = FeedState::default();
    loop {
        let state = state(&expiries.borrow(), Timestamp::now());
        if state != shown {
            state
                .notice
                .iter()
                .flat_map(|it| &it.in_full)
                .for_each(|words| tracing::warn!("{words}"));
            shown.clone_from(&state);
            show(state);
        }
        tokio::time::sleep(POLL).await;
    }
}

fn state(expiries: &Expiries, now: Timestamp) -> FeedState {
    let due = expiries.due(now);
    let Some(first) = due.first() else { return FeedState::default() };
    let (in_short, condition) = match now.duration_until(first.at).as_hours() / 24 {
        _ if first.has_passed(now) => {
            ("expired".into(), Condition::Fault("one has expired".into()))
        }
        0 | 1 => ("expires within 2 days".into(), Condition::Ok),
        days => (format!("expires in {days} days"), Condition::Ok),
    };
    let in_full = due.iter().map(|it| format!("{}: {}", it.owner, it.in_words(now))).collect();
    FeedState { condition, notice: Some(Notice { in_short, in_full }), ..FeedState::default() }
}
