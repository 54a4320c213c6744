//! The top line: the exercise banner (safety rule 11) and the state of every link (rule 10).

use jiff::SignedDuration;
use ratatui::text::{Line, Span};

use crate::console::keymap::Action;
use crate::console::look::Tone;
use crate::console::{Console, Mode};
use crate::desk::{Condition, FeedState, NetworkState, offset_in_words};
use crate::position::words;
use crate::text::{self, plural, t, tr, translate_message};

/// A network, a feed, or anything else that can stop working.
pub struct LinkState {
    pub name: String,
    pub state: String,
    pub tone: Tone,
    pub explanation: Vec<String>,
}

const UNENCRYPTED: &str =
    "It is reached over http://, so passwords and positions travel unencrypted.";

const UNFILTERED: &str =
    "No emergency_numbers are set, so every call on it is shown and positioned.";

fn feed(name: &str, state: &FeedState) -> LinkState {
    let sentence = |words: &str| format!("{}.", text::capitalised(&translate_message(words)));
    let (word, tone, why) = match &state.condition {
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
    let remarks = [
        unread.as_ref().map(|_| tr!("{} unread", state.unread)),
        state.unfiltered.then(|| t("unfiltered").into()),
    ];
    let remarks: Vec<String> = remarks.into_iter().flatten().collect();
    LinkState {
        name: t(name).into(),
        tone: if tone == Tone::Good && !remarks.is_empty() { Tone::Warn } else { tone },
        state: [vec![word.into()], remarks].concat().join(", "),
        explanation: why
            .into_iter()
            .chain(unread)
            .chain(state.unfiltered.then(|| t(UNFILTERED).into()))
            .collect(),
    }
}

impl Console {
    pub(in crate::console) fn links(&self) -> Vec<LinkState> {
        if self.model.calls.mode == Mode::Replay {
            return Vec::new();
        }
        let health = self.model.calls.desk.health();
        let fault = |name: &str, why: String| LinkState {
            name: name.into(),
            state: t("FAULT").into(),
            tone: Tone::Bad,
            explanation: vec![why],
        };
        let networks = self.model.calls.desk.site().networks.iter().map(|network| {
            let state = health.network(&network.name);
            let clock = health.clock_ahead(&network.name).map(|ahead| {
                tr!("Its clock is {}, so its fixes are ordered by arrival.", offset_in_words(ahead))
            });
            let (tone, failure) = match state {
                NetworkState::Down(failure) => (Tone::Bad, Some(failure)),
                NetworkState::StandbyDown(failure) => (Tone::Warn, Some(failure)),
                NetworkState::OnStandby => (Tone::Warn, None),
                _ if network.unencrypted || clock.is_some() => (Tone::Warn, None),
                NetworkState::Unknown | NetworkState::Ok => (Tone::Good, None),
            };
            let explanation = failure
                .into_iter()
                .flat_map(|failure| [Some(failure.happened()), failure.evidence()]);
            let label =
                if clock.is_some() { tr!("{}, clock off", state.label()) } else { state.label() };
            LinkState {
                name: network.name.clone(),
                state: if network.unencrypted && tone != Tone::Bad {
                    tr!("{} (no TLS)", label)
                } else {
                    label
                },
                tone,
                explanation: explanation
                    .flatten()
                    .chain(clock)
                    .chain(network.unencrypted.then(|| t(UNENCRYPTED).into()))
                    .collect(),
            }
        });
        let own = self.model.links.states.iter().map(|(name, state)| (*name, state));
        let feeds = health.feeds().chain(own).map(|(name, state)| feed(name, state));
        let mut links: Vec<LinkState> = networks.chain(feeds).collect();
        // What the hall last said of its links may no longer hold.
        links.retain(|link| link.tone != Tone::Good || !self.model.links.is_cut_off());
        if self.model.calls.desk.site().networks.is_empty() {
            links.push(LinkState {
                state: t("NONE").into(),
                ..fault(
                    t("networks"),
                    t("The settings name no network, so no call can be positioned.").into(),
                )
            });
        }
        let map = self.model.atlas.faults();
        links.extend(
            (!map.is_empty())
                .then(|| LinkState { explanation: map, ..fault(t("map"), String::new()) }),
        );
        links.extend(self.model.links.broken.iter().map(|place| {
            fault("Pejl", tr!("A part of Pejl failed at {}. Restart it when you can.", place))
        }));
        links
    }

    /// Where room is short, what works gives way to what does not.
    pub(super) fn status(&self, width: usize) -> Line<'static> {
        let (look, links) = (self.model.look, self.links());
        let exercise = self.model.calls.banner().is_some();
        let calm = |tone| if exercise { Tone::Inherit } else { tone };
        let working = links.iter().filter(|link| link.tone == Tone::Good).count();
        let compose = |brevity: usize| {
            let mut left = vec![look.span(" PEJL ", calm(Tone::Title))];
            left.extend(
                (brevity < 3 || brevity <= 1 + working)
                    .then(|| look.span(&format!(" {} ", self.model.calls.name), Tone::Inherit)),
            );
            left.extend(self.model.calls.banner().map(|words| {
                look.span(&format!(" {} ", words[usize::from(brevity < 1)]), Tone::Inherit)
            }));

            let mut shown: Vec<&LinkState> = links.iter().collect();
            if brevity >= 2 {
                shown.sort_by_key(|link| (link.tone != Tone::Bad, link.tone == Tone::Good));
                shown.truncate((links.len() + 1).saturating_sub(brevity));
            }
            let mut right = Vec::new();
            for link in &shown {
                let tone = if link.tone == Tone::Bad { Tone::Alert } else { calm(link.tone) };
                right.push(look.span(&format!(" {} {} ", link.name, link.state), tone));
            }
            let ailing = |links: &mut dyn Iterator<Item = &LinkState>| {
                links.filter(|link| link.tone != Tone::Good).count()
            };
            match (
                links.len() - shown.len(),
                ailing(&mut links.iter()) - ailing(&mut shown.iter().copied()),
            ) {
                (0, _) => {}
                (hidden, 0) => {
                    right.push(look.span(&format!(" +{hidden} {} ", t("ok")), calm(Tone::Good)))
                }
                (_, ailing) => right.push(look.span(
                    &format!(
                        " +{ailing} {}: {} ",
                        t("to check"),
                        self.model.keys.key(Action::Details)
                    ),
                    Tone::Alert,
                )),
            }
            let date = (self.model.calls.mode == Mode::Replay)
                .then(|| self.model.time.zone.to_datetime(self.model.time.now).date().to_string());
            right.extend(date.map(|date| look.span(&date, Tone::Inherit)));
            right.push(look.span(
                &format!(" {} ", self.model.time.format(self.model.time.now)),
                calm(Tone::Strong),
            ));
            (left, right)
        };
        let length = |(left, right): &(Vec<Span>, Vec<Span>)| {
            left.iter().chain(right).map(Span::width).sum::<usize>()
        };
        let parts = (0..links.len() + 2).map(compose).find(|parts| length(parts) <= width);
        let parts = parts.unwrap_or_else(|| compose(links.len() + 3));
        let gap = Span::raw(" ".repeat(width.saturating_sub(length(&parts))));
        Line::from([parts.0, vec![gap], parts.1].concat()).style(look.tone(if exercise {
            Tone::Exercise
        } else {
            Tone::Bar
        }))
    }
}
