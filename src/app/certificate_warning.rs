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
        _ if !first.is_valid(now) => {
            ("not valid".into(), Condition::Fault("one is not valid today".into()))
        }
        0 | 1 => ("expires within 2 days".into(), Condition::Ok),
        days => (format!("expires in {days} days"), Condition::Ok),
    };
    let in_full = due.iter().map(|it| format!("{}: {}", it.owner, it.in_words(now))).collect();
    FeedState { condition, notice: Some(Notice { in_short, in_full }), ..FeedState::default() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::tls::samples::server;
    use crate::text::{Language, translate_message};

    #[test]
    fn the_warning_counts_down_to_a_fault_and_can_be_said_in_swedish() {
        let expiries = Expiries::default();
        expiries
            .watch("Telia", "cert_file")
            .note_chain(&[server().expiring_in(99).self_signed().der]);
        let end = expiries.all()[0].at;
        let before = |hours| state(&expiries, end - jiff::SignedDuration::from_hours(hours));
        let said =
            [721, 719, 47, -1].map(before).map(|it| (it.is_ok(), it.notice.map(|it| it.in_short)));
        let words =
            [None, Some("expires in 29 days"), Some("expires within 2 days"), Some("not valid")];
        assert_eq!(said.clone().map(|it| it.1), words.map(|it| it.map(String::from)));
        assert_eq!(said.map(|it| it.0), [true, true, true, false]);

        Language::Swedish.make_current();
        let swedish = translate_message(&before(47).notice.unwrap().in_full[0]);
        assert!(
            swedish.starts_with("Telia: certifikatet för gmlc (cert_file) går ut "),
            "{swedish}"
        );
    }
}
