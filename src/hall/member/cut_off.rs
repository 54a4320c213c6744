//! Into and out of working alone.

use std::time::Duration;

use jiff::Timestamp;

use super::alone::Alone;
use super::state::{Identity, Member, Role};
use super::{Effect, Standing};
use crate::desk::{Act, Command, Heard, Record, Site};

/// A process that has stood still is given this long to find the hall again. What it then reads,
/// another server has most likely heard too.
const AFTER_STALL: Duration = Duration::from_secs(3);

impl Member {
    pub(super) fn cut_off(&mut self, why: &str) {
        if self.times.woke.is_some_and(|woke| self.now.uptime - woke < AFTER_STALL) {
            return;
        }
        if matches!(self.role, Role::Following) {
            self.role = Role::Alone(self.start_alone().into());
            self.show_anew();
            let inputs = Vec::from_iter(self.outbox.inputs().cloned());
            inputs.iter().for_each(|heard| self.decide_alone(heard));
            if self.is_server() {
                self.work_alone(Alone::resume);
            }
            self.work_alone(Alone::tick);
        }
        self.stand(Standing::CutOff(why.into()));
    }

    /// A standby positions only the calls that it has heard, since the hall may well go on.
    fn start_alone(&self) -> Alone {
        let (mut desk, names) = (self.picture.desk.clone(), self.outbox.names.clone());
        let Identity::Server { site, .. } = &self.identity else {
            return Alone::new(desk.passive(), names, Some([].into()));
        };
        desk.adopt(Site::clone(site), desk.health().clone());
        let own = self.own_calls.iter().map(|call| names.at(&desk, *call));
        let own = (!self.may_have_led()).then(|| own.collect());
        Alone::new(desk, names, own)
    }

    pub(super) fn decide_alone(&mut self, heard: &Heard) {
        let Role::Alone(alone) = &mut self.role else { return };
        self.now.next_instant();
        let (decision, records) = alone.take_in(heard, self.now.wall);
        self.carry_out(&records);
        // The answer to a key is handed in, and not the key. What an operator has been refused
        // must not happen later, while a server leaves the last word to the hall.
        let is_key = matches!(heard.command, Command::Act(_, Act::Position(_)));
        if is_key || decision.is_err() && heard.by.desk().is_some() {
            self.outbox.settle(heard.stamp, decision);
        } else {
            self.emit(Effect::Decided(heard.stamp, decision));
        }
    }

    pub(super) fn work_alone(&mut self, work: impl FnOnce(&mut Alone, Timestamp) -> Vec<Record>) {
        if let Role::Alone(alone) = &mut self.role {
            let records = work(alone, self.now.wall);
            self.carry_out(&records);
        }
    }

    fn carry_out(&mut self, records: &[Record]) {
        self.request(records);
        self.write(records);
        self.show(records);
    }

    /// True if it was working alone. It must then be shown the hall's picture.
    pub(super) fn stop_working_alone(&mut self) -> bool {
        match std::mem::replace(&mut self.role, Role::Following) {
            Role::Alone(alone) => {
                alone.retract().for_each(|change| self.emit(Effect::Journal(change)));
                self.outbox.start_over();
                true
            }
            role => {
                self.role = role;
                false
            }
        }
    }
}
