//! The top line: the exercise banner (safety rule 11) and the state of every link (rule 10).

use ratatui::text::{Line, Span};

use super::links::LinkState;
use crate::console::keymap::Action;
use crate::console::state::{Calls, Time};
use crate::console::{Bindings, Look, Mode, Tone};
use crate::desk::Call;
use crate::text::t;

pub struct Status<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub calls: &'a Calls,
    pub call: Option<&'a Call>,
    pub time: &'a Time,
    pub links: &'a [LinkState],
}

impl Status<'_> {
    /// Where room is short, what works gives way to what does not.
    pub fn line(&self, width: usize) -> Line<'static> {
        let (look, links) = (self.look, self.links);
        let banner = self.calls.banner(self.call);
        let exercise = banner.is_some();
        let calm = |tone| if exercise { Tone::Inherit } else { tone };
        let working = links.iter().filter(|link| link.tone == Tone::Good).count();
        let compose = |brevity: usize| {
            let mut left = vec![look.span(" PEJL ", calm(Tone::Title))];
            left.extend(
                (brevity < 3 || brevity <= 1 + working)
                    .then(|| look.span(&format!(" {} ", self.calls.name), Tone::Inherit)),
            );
            left.extend(banner.map(|words| {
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
                    &format!(" +{ailing} {}: {} ", t("to check"), self.keys.key(Action::Details)),
                    Tone::Alert,
                )),
            }
            let date = (self.calls.mode == Mode::Replay)
                .then(|| self.time.zone.to_datetime(self.time.now).date().to_string());
            right.extend(date.map(|date| look.span(&date, Tone::Inherit)));
            right.push(
                look.span(&format!(" {} ", self.time.format(self.time.now)), calm(Tone::Strong)),
            );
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
