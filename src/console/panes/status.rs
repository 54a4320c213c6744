//! The top line: the exercise banner (safety rule 11) and the state of every link (rule 10).

use ratatui::text::{Line, Span};

use super::desk_name;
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

/// How much the line says.
#[derive(Clone, Copy)]
struct Brevity {
    has_notes: bool,
    has_full_banner: bool,
    /// So many of the links are named, the most urgent first.
    named: usize,
}

impl Status<'_> {
    /// Where room is short, what works gives way to what does not. A standing note is shown only
    /// while everything works, so that it never hides a fault or passes for one.
    pub fn line(&self, width: usize) -> Line<'static> {
        let all = self.links.len();
        let whole = Brevity {
            has_notes: self.links.iter().all(LinkState::works),
            has_full_banner: true,
            named: all,
        };
        let short = Brevity { has_notes: false, has_full_banner: false, ..whole };
        let briefer = (0..=all).rev().map(|named| Brevity { named, ..short });
        let steps = [whole, Brevity { has_full_banner: false, ..whole }].into_iter().chain(briefer);
        let both = |brevity| (self.left(brevity), self.right(brevity));
        let (left, right) = steps
            .map(both)
            .find(|(left, right)| left.width() + right.width() <= width)
            .unwrap_or_else(|| both(Brevity { named: 0, ..short }));
        let gap = Span::raw(" ".repeat(width.saturating_sub(left.width() + right.width())));
        let tone = if self.banner().is_some() { Tone::Exercise } else { Tone::Bar };
        Line::from([left.spans, vec![gap], right.spans].concat()).style(self.look.tone(tone))
    }

    fn left(&self, brevity: Brevity) -> Line<'static> {
        let faults = self.links.iter().filter(|link| !link.works()).count();
        let needs_room = brevity.named < self.links.len() && brevity.named <= faults;
        let name = (!needs_room).then(|| desk_name(&self.calls.name));
        let banner = self.banner().map(|words| words[usize::from(brevity.has_full_banner)]);
        let words = name.into_iter().chain(banner).map(|words| self.word(words, Tone::Inherit));
        std::iter::once(self.word("PEJL", Tone::Title)).chain(words).collect()
    }

    fn right(&self, brevity: Brevity) -> Line<'static> {
        let mut links: Vec<&LinkState> = self.links.iter().collect();
        if brevity.named < links.len() {
            links.sort_by_key(|link| link.urgency());
        }
        let (named, unnamed) = links.split_at(brevity.named);
        let mut line = Line::default();
        for link in named {
            let tone = if link.tone == Tone::Bad { Tone::Alert } else { link.tone };
            line.push_span(self.word(&format!("{} {}", link.name, link.state), tone));
            let note = link.note.filter(|_| brevity.has_notes);
            line.extend(
                note.map(|[word, _]| self.look.span(&format!("({word}) "), self.calm(Tone::Dim))),
            );
        }
        line.extend(match unnamed.iter().filter(|link| !link.works()).count() {
            _ if unnamed.is_empty() => None,
            0 => Some(self.word(&format!("+{} {}", unnamed.len(), t("ok")), Tone::Good)),
            ailing => {
                let key = self.keys.key(Action::Details);
                Some(self.word(&format!("+{ailing} {}: {key}", t("to check")), Tone::Alert))
            }
        });
        let date = (self.calls.mode == Mode::Replay)
            .then(|| self.time.zone.to_datetime(self.time.now).date().to_string());
        line.extend(date.map(|date| self.look.span(&date, Tone::Inherit)));
        line + self.word(&self.time.format(self.time.now), Tone::Strong)
    }

    fn banner(&self) -> Option<[&'static str; 2]> {
        self.calls.banner(self.call)
    }

    fn word(&self, words: &str, tone: Tone) -> Span<'static> {
        self.look.span(&format!(" {words} "), self.calm(tone))
    }

    /// On the banner's yellow, only a fault has a colour of its own.
    fn calm(&self, tone: Tone) -> Tone {
        if self.banner().is_some() && tone != Tone::Alert { Tone::Inherit } else { tone }
    }
}
