//! What the trainer's keys do.

use std::sync::Arc;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use jiff::Timestamp;

use super::state::{Deed, SPEEDS, TrainerScreen, ZOOM_STEP};
use crate::console::{Caution, Effect, Verdict, typing_notice};
use crate::exercise::scenario::{Injected, Outage, Route, Trouble, minutes};
use crate::map::View;
use crate::text::{t, tr};

const TROUBLE_SECONDS: f64 = 45.0;

impl TrainerScreen {
    pub(super) fn press(&mut self, key: KeyEvent, now: Timestamp) -> Option<Effect> {
        self.notice.clear();
        self.last_key = now;
        match self.guard.press(key, caution(key.code), now) {
            Verdict::Obey(held) => {
                held.into_iter().for_each(|deed| self.carry_out(deed));
                return self.obey(key);
            }
            Verdict::Confirmed(deed) => self.carry_out(deed),
            Verdict::Cancelled => {}
            Verdict::Typed => {
                (self.is_ending, self.placing) = (false, None);
                self.notice = typing_notice().into();
            }
        }
        None
    }

    pub(super) fn carry_out(&mut self, deed: Deed) {
        match deed {
            Deed::HangUp(caller) => self.hang_up(caller),
            Deed::Disturb(caller, kind) => self.disturb(caller, kind),
        }
    }

    fn obey(&mut self, KeyEvent { code: key, modifiers, .. }: KeyEvent) -> Option<Effect> {
        let simulation = Arc::clone(&self.class.simulation);
        let is_interrupt = (key, modifiers) == (KeyCode::Char('c'), KeyModifiers::CONTROL);
        self.page = if key == KeyCode::Tab { self.page + 1 } else { 0 };
        match (key, self.placing) {
            _ if std::mem::take(&mut self.is_ending) => {
                return (key == KeyCode::Enter || is_interrupt).then_some(Effect::Quit);
            }
            _ if key == KeyCode::Char('q') || is_interrupt => self.is_ending = true,
            (KeyCode::Char(' '), _) => {
                simulation.set_speed(if simulation.speed() == 0 { SPEEDS[self.speed] } else { 0 })
            }
            (KeyCode::Char(sign @ ('<' | '>')), _) => {
                self.speed = self
                    .speed
                    .saturating_add_signed(if sign == '>' { 1 } else { -1 })
                    .min(SPEEDS.len() - 1);
                simulation.set_speed(simulation.speed().min(1) * SPEEDS[self.speed]);
            }
            (KeyCode::Char(sign @ ('+' | '=' | '-')), placing) => {
                let steps = if sign == '-' { -1 } else { 1 };
                match placing {
                    Some(view) => {
                        self.placing = Some(view.scaled(view.scale * ZOOM_STEP.powi(steps)))
                    }
                    None => self.zoom = (self.zoom + steps).clamp(-20, 8),
                }
            }
            (_, Some(view)) => self.place(key, view),
            (KeyCode::Up | KeyCode::Down, None) => {
                let (order, (index, _)) = (self.timeline(), self.selected());
                let row = order
                    .iter()
                    .position(|it| *it == index)
                    .unwrap_or(0)
                    .saturating_add_signed(if key == KeyCode::Up { -1 } else { 1 });
                self.picked = order.get(row).copied().or(Some(index));
            }
            (KeyCode::Esc, None) => (self.picked, self.zoom) = (None, 0),
            (KeyCode::Char('n'), None) => self.placing = Some(self.view()),
            (KeyCode::Char('u'), None) => self.hold(Deed::HangUp),
            (KeyCode::Char('e'), None) => self.hold(|it| Deed::Disturb(it, Trouble::Error)),
            (KeyCode::Char('d'), None) => self.hold(|it| Deed::Disturb(it, Trouble::Slow)),
            (KeyCode::Char('o'), None) => self.hold(|it| Deed::Disturb(it, Trouble::Down)),
            _ => {}
        }
        None
    }

    fn hold(&mut self, deed: impl FnOnce(usize) -> Deed) {
        self.guard.hold(deed(self.selected().0));
        self.notice = t("In a moment. Esc cancels.").into();
    }

    fn place(&mut self, key: KeyCode, view: View) {
        self.placing = match key {
            KeyCode::Left => Some(view.panned(-4.0, 0.0)),
            KeyCode::Right => Some(view.panned(4.0, 0.0)),
            KeyCode::Up => Some(view.panned(0.0, -2.0)),
            KeyCode::Down => Some(view.panned(0.0, 2.0)),
            KeyCode::Esc => None,
            KeyCode::Enter => {
                let (network, now) = (self.selected().1.network, self.class.simulation.elapsed());
                let mut scenario = self.class.simulation.scenario();
                let caller = scenario.ordinary_caller(now, Route::at(view.centre.into()), network);
                (self.picked, self.notice) = (
                    Some(scenario.callers.len()),
                    tr!("{} calls at {}.", caller.name(), minutes(now)),
                );
                scenario.callers.push(caller);
                scenario.injected.extend(self.picked.map(Injected::Call));
                None
            }
            _ => Some(view),
        };
    }

    fn hang_up(&mut self, index: usize) {
        let now = self.class.simulation.elapsed();
        let caller = self.class.simulation.scenario().callers[index].clone();
        self.notice = if (caller.at..caller.end()).contains(&now) {
            let mut scenario = self.class.simulation.scenario();
            scenario.callers[index].lasts = now - caller.at;
            scenario.injected.push(Injected::HangUp(index));
            tr!("{} hangs up.", caller.name())
        } else {
            t("This caller is not on the line.").into()
        };
    }

    /// Troubles a caller's network. The same key again ends that.
    fn disturb(&mut self, caller: usize, kind: Trouble) {
        let at = self.class.simulation.elapsed();
        let mut scenario = self.class.simulation.scenario();
        let network = scenario.callers[caller].network;
        let is_ending = scenario.trouble(network, at) == Some(kind);
        let current = scenario.outages.iter_mut().filter(|it| it.network == network && it.at <= at);
        current.for_each(|outage| outage.lasts = outage.lasts.min(at - outage.at));
        scenario.outages.extend((!is_ending).then_some(Outage {
            network,
            at,
            lasts: TROUBLE_SECONDS,
            kind,
            is_injected: true,
        }));
        let name = &scenario.networks[network].network.name;
        self.notice = if is_ending {
            tr!("{} works again.", name)
        } else {
            tr!("{} is troubled for {} s. The same key ends that.", name, TROUBLE_SECONDS)
        };
    }
}

fn caution(key: KeyCode) -> Caution {
    match key {
        KeyCode::Char('+' | '=' | '-' | '<' | '>') | KeyCode::Tab => Caution::Harmless,
        KeyCode::Char(' ' | 'q' | 'n' | 'u' | 'e' | 'd' | 'o') | KeyCode::Enter => Caution::Lone,
        _ => Caution::Unbound,
    }
}
