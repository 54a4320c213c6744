//! Steps the members, and carries out their effects.

use std::ops::Range;

use super::world::{END, Without, World};
use crate::desk::{Actor, CallId, Command, Stamp};
use crate::hall::member::{Effect, Input};
use crate::journal::Change;

const TICK: Range<u64> = 200..300;

impl World {
    pub fn start(&mut self, who: usize) {
        if self.processes[who].member.is_none() {
            self.processes[who].start(self.random.u64(..), self.time);
            self.tick(who, self.processes[who].life);
        }
    }

    fn tick(&mut self, who: usize, life: u32) {
        if self.processes[who].life == life && self.time < END {
            self.handle(who, Input::Tick);
            self.after(TICK, move |world| world.within(who, move |world| world.tick(who, life)));
        }
    }

    pub fn handle(&mut self, who: usize, input: Input) {
        let process = &mut self.processes[who];
        let now = process.now(self.time);
        process.member.as_mut().unwrap().handle(input, now);
        self.carry_out(who);
    }

    pub fn hear(&mut self, who: usize, by: &Actor, command: Command) -> (Stamp, Option<CallId>) {
        let process = &mut self.processes[who];
        let now = process.now(self.time);
        let heard = process.member.as_mut().unwrap().hear(by, command, now);
        self.carry_out(who);
        heard
    }

    fn carry_out(&mut self, who: usize) {
        let mut changes = Vec::new();
        for effect in self.processes[who].member.as_mut().unwrap().effects() {
            match effect {
                Effect::Join(from) => self.connect(who, from),
                Effect::Append(entry, after) => self.append(who, entry, after),
                Effect::Send(message) => self.send(who, message),
                Effect::AskFirstRelease(_) => unreachable!("every server is of this release"),
                Effect::Journal(Change::Keep(_)) if self.without == Some(Without::KeptInputs) => {}
                Effect::Journal(change) => changes.push(change),
                Effect::Request(record) => self.ask_network(who, &record),
                Effect::Show(record) => self.processes[who].screen.apply(&record),
                Effect::Replace(desk) => self.processes[who].screen = *desk,
                Effect::Erased(calls) => _ = self.processes[who].screen.forget(&calls),
                Effect::Decided(stamp, decision) => {
                    self.trace(|| format!("{who}: {stamp:?} is {decision:?}"));
                    self.ledger.decided(stamp, decision);
                }
                Effect::Standing(standing) => {
                    self.trace(|| format!("{who}: {standing:?}"));
                    let process = &mut self.processes[who];
                    if !process.is_alone() {
                        process.last_in_hall = self.time;
                    }
                    process.standing = Some(standing);
                }
            }
        }
        if self.processes[who].is_server && !changes.is_empty() {
            self.processes[who].journal.unsynced.push_back(changes);
            self.after(0..40, move |world| world.within(who, move |world| world.sync(who)));
        }
    }

    fn sync(&mut self, who: usize) {
        let journal = &mut self.processes[who].journal;
        for change in journal.unsynced.pop_front().into_iter().flatten() {
            self.ledger.stored(&change);
            journal.apply(change);
        }
    }

    pub fn sync_all(&mut self, who: usize) {
        (0..self.processes[who].journal.unsynced.len()).for_each(|_| self.sync(who));
    }
}
