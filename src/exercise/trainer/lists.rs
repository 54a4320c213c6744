//! The trainer's two lists: the calls in time, and how each trainee does with the selected one.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::state::TrainerScreen;
use crate::console::Tone;
use crate::exercise::class::Member;
use crate::exercise::scenario::{Trouble, minutes};
use crate::position::{LatLon, words};
use crate::text::{t, tr};

/// A name, a state, how far off the fix is, and how many calls are open.
struct Standing([String; 4], Tone);

impl TrainerScreen {
    pub(super) fn timeline_lines(&self, area: Rect) -> Vec<Line<'static>> {
        let (look, order, (selected, _)) = (self.look, self.timeline(), self.selected());
        let (now, width, troubles) = (
            self.class.simulation.elapsed(),
            usize::from(area.width),
            self.troubles(area.width.into()),
        );
        let (scenario, room) = (
            self.class.simulation.scenario(),
            usize::from(area.height).saturating_sub(1 + troubles.len()),
        );
        let place = order.iter().position(|index| *index == selected).unwrap_or(0);
        let count = if order.len() > room {
            tr!("{} of {}", place + 1, order.len())
        } else {
            String::new()
        };
        let top = place.saturating_sub(room / 2).min(order.len().saturating_sub(room));
        let rows = order.into_iter().skip(top).take(room).map(|index| {
            let caller = &scenario.callers[index];
            let (state, tone) = match now {
                now if now < caller.at || !self.class.simulation.has_begun() => {
                    (tr!("in {}", minutes(caller.at - now)), Tone::Inherit)
                }
                now if now < caller.end() => {
                    (tr!("{} left", minutes(caller.end() - now)), Tone::Good)
                }
                _ => (t("over").into(), Tone::Dim),
            };
            let (mark, row) =
                if index == selected { ("▶", Tone::Selected) } else { (" ", Tone::Inherit) };
            let line = look.line(&[
                (mark, Tone::Strong),
                (&format!("{:>5} ", minutes(caller.at)), Tone::Inherit),
            ]) + look.column(&caller.name(), 18, Tone::Strong);
            let state = look.span(&format!(" {state}"), tone);
            let rest = width.saturating_sub(line.width() + state.width());
            let network =
                look.column(&scenario.networks[caller.network].network.name, rest, Tone::Dim);
            (line + network + state).style(look.tone(row))
        });
        [look.rule(t("Timeline"), (&count, Tone::Dim), width)]
            .into_iter()
            .chain(troubles)
            .chain(rows)
            .collect()
    }

    fn troubles(&self, width: usize) -> Vec<Line<'static>> {
        let (now, scenario) = (self.class.simulation.elapsed(), self.class.simulation.scenario());
        let troubles =
            Vec::from_iter(scenario.networks.iter().enumerate().filter_map(|(index, operator)| {
                let word = match scenario.trouble(index, now)? {
                    Trouble::Down => t("DOWN"),
                    Trouble::Error => t("ERRORS"),
                    Trouble::Slow => t("SLOW"),
                };
                Some(format!("{} {word}", operator.network.name))
            }));
        let lines = (!troubles.is_empty())
            .then(|| self.look.wrap((" ! ", Tone::Bad), &troubles.join(", "), Tone::Bad, width));
        lines.unwrap_or_default()
    }

    /// Where they do not all fit, those in trouble come first.
    pub(super) fn trainee_lines(&self, area: Rect) -> Vec<Line<'static>> {
        let (look, (index, caller), width) = (self.look, self.selected(), usize::from(area.width));
        let (truth, room) = (
            caller.truth(self.class.simulation.elapsed()),
            usize::from(area.height.saturating_sub(1)),
        );
        let mut all = Vec::from_iter(
            self.class.members().iter().map(|member| standing(member, index, truth)),
        );
        let aside = match all.len().saturating_sub(room) {
            0 => t("on this call").into(),
            hidden => {
                all.sort_by_key(|Standing(_, tone)| *tone != Tone::Bad);
                tr!("{} not shown", hidden)
            }
        };
        let title = look.rule(&tr!("Trainees {}", all.len()), (&aside, Tone::Dim), width);
        if all.is_empty() {
            let none = t("Nobody has joined. Each trainee runs the command at the top.");
            return [vec![title], look.wrap((" ", Tone::Dim), none, Tone::Dim, width)].concat();
        }
        let widest = |column: usize| {
            1 + all.iter().map(|it| look.fit(&it.0[column]).width()).max().unwrap_or(0)
        };
        let widths = [widest(0), widest(1).max(13), widest(2).max(12), widest(3)];
        let columns = if widths.iter().sum::<usize>() <= width { 4 } else { 3 };
        let rows = all.iter().map(|Standing(cells, tone)| {
            let tones = [Tone::Strong, *tone, Tone::Inherit, Tone::Dim];
            Line::from_iter(
                (0..columns)
                    .map(|it| look.column(&format!(" {}", cells[it]), widths[it], tones[it])),
            )
        });
        [title].into_iter().chain(rows).collect()
    }
}

fn standing(member: &Member, caller: usize, truth: LatLon) -> Standing {
    let (participant, call) = (&member.participant, member.participant.call_from(caller));
    let (state, tone) = match &call {
        _ if !member.is_present() => (t("DROPPED OUT"), Tone::Bad),
        None => (t("ready"), Tone::Dim),
        Some(call) if call.handed_over.is_some() => (t("handed over"), Tone::Good),
        Some(call) if call.closed.is_some() => (t("closed"), Tone::Warn),
        Some(call) if call.taken_by.is_some() => (t("taken"), Tone::Inherit),
        Some(_) => (t("NOT TAKEN"), Tone::Bad),
    };
    let fix = call.as_ref().and_then(|call| call.headline());
    let off = fix.map(|it| tr!("{} off", words::distance(it.point.distance_to(truth))));
    let open = tr!("{} open", participant.desk.engine.desk().open_calls().len());
    Standing([participant.name.clone(), state.into(), off.unwrap_or_default(), open], tone)
}
