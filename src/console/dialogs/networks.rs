//! Choosing the network to ask about a call.

use crossterm::event::{KeyCode, KeyEvent};

use super::{Dialog, Panel, Then, choice, is_cancel, stepped};
use crate::console::Console;
use crate::desk::{Act, Call, CallId, Site};

pub struct Networks {
    call: CallId,
    index: usize,
    then_position: bool,
}

impl Networks {
    pub fn new(call: &Call, site: &Site) -> Self {
        let index =
            site.networks.iter().position(|network| Some(&network.name) == call.network.as_ref());
        Self { call: call.id, index: index.unwrap_or(0), then_position: false }
    }

    pub fn then_position(self) -> Self {
        Self { then_position: true, ..self }
    }
}

impl Dialog for Networks {
    fn panel(&self, console: &Console, (width, rows): (usize, usize)) -> Panel {
        let caller = console.desk.call(self.call).map_or("", |call| call.caller());
        let lines = console.desk.site().networks.iter().enumerate().map(|(index, network)| {
            let series: Vec<&str> =
                network.gt_prefixes.iter().map(|prefix| prefix.digits()).collect();
            let state = console.desk.health().network(&network.name).label();
            let text = format!("{:<14} {state:<12} GT {}", network.name, series.join(", "));
            choice(console.look, &text, index == self.index, width)
        });
        let lines = lines.skip((self.index + 1).saturating_sub(rows)).collect();
        Panel { title: format!("Network to ask about {caller}"), lines, ..Panel::default() }
    }

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then {
        let site = console.desk.site();
        self.index = stepped(self.index, key, site.networks.len());
        let Some(network) = site.networks.get(self.index).filter(|_| key.code == KeyCode::Enter)
        else {
            return if is_cancel(key) { Then::Close } else { Then::Stay };
        };
        // A call that is positioned by itself is asked about as soon as it has a network.
        let is_automatic = console
            .desk
            .call(self.call)
            .is_some_and(|call| site.is_repeating(call) && call.hung_up.is_none());
        console.act(self.call, Act::ChooseNetwork(network.name.clone()));
        if self.then_position && !is_automatic {
            console.act(self.call, Act::Position);
        }
        Then::Close
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "choose"), ("Esc", "cancel")]
    }
}
