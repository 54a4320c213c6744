//! The state of every network, feed and file, in words (safety rule 10).

use jiff::SignedDuration;
use ratatui::text::Line;

use crate::console::state::{Calls, OwnLinks};
use crate::console::{Look, Mode, Tone};
use crate::desk::{Condition, FeedState, NetworkState, offset_in_words};
use crate::map::Atlas;
use crate::position::words;
use crate::text::{self, plural, t, tr, translate_message};

/// A network, a feed, or anything else that can stop working.
pub struct LinkState {
    pub name: String,
    pub state: String,
    pub tone: Tone,
    pub explanation: Vec<String>,
    /// What always holds for it as it is set up, in a word and in full. That is no fault.
    pub note: Option<[&'static str; 2]>,
}

const UNENCRYPTED: &str =
    "It is reached over http://, so passwords and positions travel unencrypted.";

const UNFILTERED: &str =
    "No emergency_numbers are set, so every call on it is shown and positioned.";

fn feed(name: &str, state: &FeedState) -> LinkState {
    let sentence =
        |words: &str| text::with_full_stop(&text::capitalised(&translate_message(words)));
    let notice = state.notice.as_ref().map(|notice| translate_message(&notice.in_short));
    let (word, tone, why) = match &state.condition {
        Condition::Ok if let Some(notice) = &notice => (notice.as_str(), Tone::Warn, None),
        Condition::Ok => (t("ok"), Tone::Good, None),
        Condition::Finished(words) => (t("done"), Tone::Good, Some(sentence(words))),
        Condition::Silent { seconds } => {
            let time = words::duration(SignedDuration::from_secs(*seconds as i64));
            (t("SILENT"), Tone::Bad, Some(tr!("Nothing has come for over {}.", time)))
        }
        Condition::CutOff(why) => (t("CUT OFF"), Tone::Bad, Some(sentence(why))),
        Condition::Fault(why) => (t("FAULT"), Tone::Bad, Some(sentence(why))),
    };
    let unread = state.last_unread.as_ref().map(|why| {
        tr!(
            "{} could not be read. The latest: {}.",
            plural!(state.unread, "{} message", "{} messages"),
            translate_message(why)
        )
    });
    let count = unread.as_ref().map(|_| match &state.unread_carrier {
        Some(name) => {
            format!("{}: {}", tr!("{} unread", state.unread), translate_message(name))
        }
        None => tr!("{} unread", state.unread),
    });
    let notices = state.notice.iter().flat_map(|notice| &notice.in_full);
    let notices = notices.map(|words| text::with_full_stop(&translate_message(words)));
    LinkState {
        name: t(name).into(),
        tone: if tone == Tone::Good && count.is_some() { Tone::Warn } else { tone },
        state: count.map_or(word.into(), |count| format!("{word}, {count}")),
        explanation: why.into_iter().chain(unread).chain(notices).collect(),
        note: state.unfiltered.then(|| [t("unfiltered"), t(UNFILTERED)]),
    }
}

pub fn states(calls: &Calls, own: &OwnLinks, atlas: &Atlas) -> Vec<LinkState> {
    if calls.mode == Mode::Replay {
        return Vec::new();
    }
    let health = calls.desk.health();
    let fault = |name: &str, why: String| LinkState {
        name: name.into(),
        state: t("FAULT").into(),
        tone: Tone::Bad,
        explanation: vec![why],
        note: None,
    };
    let networks = calls.desk.site().networks.iter().map(|network| {
        let state = health.network(&network.name);
        let clock = health.clock_ahead(&network.name).map(|ahead| {
            tr!("Its clock is {}, so its fixes are ordered by arrival.", offset_in_words(ahead))
        });
        let (tone, failure) = match state {
            NetworkState::Down(failure) => (Tone::Bad, Some(failure)),
            NetworkState::StandbyDown(failure) => (Tone::Warn, Some(failure)),
            NetworkState::OnStandby => (Tone::Warn, None),
            _ if clock.is_some() => (Tone::Warn, None),
            NetworkState::Unknown | NetworkState::Ok => (Tone::Good, None),
        };
        let explanation =
            failure.into_iter().flat_map(|failure| [Some(failure.happened()), failure.evidence()]);
        let label =
            if clock.is_some() { tr!("{}, clock off", state.label()) } else { state.label() };
        LinkState {
            name: network.name.clone(),
            state: label,
            tone,
            explanation: explanation.flatten().chain(clock).collect(),
            note: network.unencrypted.then(|| [t("no TLS"), t(UNENCRYPTED)]),
        }
    });
    let own_feeds = own.states.iter().map(|(name, state)| (*name, state));
    let feeds = health.feeds().chain(own_feeds).map(|(name, state)| feed(name, state));
    let mut links: Vec<LinkState> = networks.chain(feeds).collect();
    // What the hall last said of its links may no longer hold.
    links.retain(|link| link.tone != Tone::Good || !own.is_cut_off());
    if calls.desk.site().networks.is_empty() {
        links.push(LinkState {
            state: t("NONE").into(),
            ..fault(
                t("networks"),
                t("The settings name no network, so no call can be positioned.").into(),
            )
        });
    }
    links.extend(atlas.percent_indexed().map(|percent| LinkState {
        name: t("map").into(),
        state: tr!("indexing {} %", percent),
        tone: Tone::Warn,
        explanation: vec![t("Streets and roads can be searched for once the map's names are indexed. That is done once.").into()],
        note: None,
    }));
    let map = atlas.faults();
    links.extend(
        (!map.is_empty()).then(|| LinkState { explanation: map, ..fault(t("map"), String::new()) }),
    );
    links.extend(own.broken.iter().map(|place| {
        fault("Pejl", tr!("A part of Pejl failed at {}. Restart it when you can.", place))
    }));
    links
}

impl LinkState {
    pub fn works(&self) -> bool {
        self.tone == Tone::Good
    }

    /// What is broken sorts first, and what works last.
    pub fn urgency(&self) -> impl Ord + use<> {
        (self.tone != Tone::Bad, self.works())
    }
}

pub fn lines(look: Look, links: &[LinkState], width: usize) -> Vec<Line<'static>> {
    let mut links: Vec<&LinkState> = links.iter().collect();
    links.sort_by_key(|link| link.urgency());
    let mut lines = Vec::new();
    for link in links {
        lines.extend(look.wrap(
            (&format!(" {} ", link.name), Tone::Strong),
            &link.state,
            link.tone,
            width,
        ));
        let explanation = link.explanation.iter().map(|text| (text.as_str(), Tone::Inherit));
        for (text, tone) in explanation.chain(link.note.map(|[_, in_full]| (in_full, Tone::Dim))) {
            lines.extend(look.wrap(("   ", Tone::Dim), text, tone, width));
        }
    }
    lines
}
