//! Callers, the network that positions them, and the operators. Each call has a GT of its own and
//! each fix a radius, by which the checks know them.

use std::time::Duration;

use jiff::SignedDuration;

use super::checks::{Fact, caller_of};
use super::process::wall;
use super::world::{DESKS, SERVERS, TROUBLE, Without, World};
use crate::call::{ANumber, Digest, Ending, Leg, MessageTime, Setup, Sighting};
use crate::desk::tests::{operator, push, report};
use crate::desk::{
    Act, Actor, Arrival, Call, CallId, Command, Event, Line, Origin, Progress, Record, Reply,
    Stamp, Step,
};
use crate::position::samples::{VAXHOLM, circle};
use crate::position::{Fix, Occasion, RequestKind, Source};

const MOST_CALLS: usize = 8;
const KEY_PRESSES: usize = 40;
/// A server that has been cut off for this long has asked about the calls that it heard before.
const POSITIONED_WITHIN: Duration = Duration::from_secs(3);

#[derive(Clone, Copy)]
pub struct Caller {
    /// A redial has the phone, and the circuit, of the call before.
    phone: usize,
}

fn number(phone: usize) -> String {
    format!("4477009000{phone:02}")
}

fn feed() -> Actor {
    Actor::Sender("feed".into())
}

impl World {
    pub fn plan_traffic(&mut self) {
        let span = 0..TROUBLE.as_millis() as u64;
        for _ in 0..self.random.usize(1..=MOST_CALLS) {
            self.after(span.start..span.end - 10_000, Self::ring);
        }
        (0..KEY_PRESSES).for_each(|_| self.after(span.clone(), Self::press_key));
        self.after(span, Self::purge);
    }

    fn ring(&mut self) {
        let n = self.callers.len();
        self.callers.push(Caller { phone: n });
        match self.random.u8(..5) {
            0 if self.is_mirror_dated => {
                let length = self.mirror(n);
                self.after(length + 1_600..length + 4_000, move |world| {
                    world.callers.push(Caller { phone: n });
                    world.mirror(world.callers.len() - 1);
                });
                return;
            }
            0..3 => _ = self.mirror(n),
            _ => {
                let first = self.random.usize(SERVERS);
                self.post(n, first, 3)
            }
        }
        if self.random.bool() {
            self.after(0..5_000, move |world| world.send_aml(n));
        }
    }

    fn setup(&self, n: usize) -> Setup {
        let number = number(self.callers[n].phone);
        Setup {
            a_number: ANumber::international(&number).ok(),
            calling: Some(number),
            gt: format!("467050{n:05}").parse().ok(),
            ..Setup::default()
        }
    }

    /// Gives the call's length in milliseconds.
    fn mirror(&mut self, n: usize) -> u64 {
        self.note("mirrored calls", || n.to_string());
        let length = self.random.u64(500..12_000);
        let sent = Some(wall(self.time)).filter(|_| self.is_mirror_dated);
        self.mirror_to_each(move |world, who| world.hear_start(who, n, sent));
        for (at, step) in
            [(length / 3, Step::Line(Line::Answered)), (length, Step::Ended(Ending::HungUp))]
        {
            self.after(at..at + 1, move |world| {
                world.mirror_to_each(move |world, who| world.hear_step(who, n, step.clone()))
            });
        }
        length
    }

    /// A packet may be lost on its way to either.
    fn mirror_to_each(&mut self, hear: impl Fn(&mut Self, usize) + Clone + 'static) {
        for who in SERVERS {
            let hear = hear.clone();
            if self.random.f64() < 0.8 {
                self.after(0..5, move |world| world.within(who, move |world| hear(world, who)));
            }
        }
    }

    fn hear_start(&mut self, who: usize, n: usize, sent: Option<jiff::Timestamp>) {
        let (process, phone) = (&self.processes[who], self.callers[n].phone);
        let has_just_woken = self.time == process.frozen_until;
        let waited = if has_just_woken { self.time - process.last_step } else { Duration::ZERO };
        let (read, waited) =
            (process.now(self.time).wall, SignedDuration::try_from(waited).unwrap());
        let circuit = Digest::of(&[&phone.to_be_bytes()]);
        let time = MessageTime { sent, read, waited };
        let sighting = Sighting { leg: Leg::Circuit(circuit), sender: circuit, hop: circuit, time };
        let sighting = Some(sighting).filter(|_| self.without != Some(Without::Sightings));
        let earlier = process.own_ids.iter().filter(|(it, _)| self.callers[**it].phone == phone);
        let arrival = Arrival {
            other_than: earlier.map(|(_, id)| *id).collect(),
            ..Arrival::new(Setup { sighting, ..self.setup(n) }, Origin::Feed)
        };
        self.hear_arrival(who, n, arrival);
        self.hear_step(who, n, Step::Line(Line::Ringing));
    }

    fn hear_arrival(&mut self, who: usize, n: usize, arrival: Arrival) {
        let (_, id) = self.hear_fact(who, &feed(), Command::Arrive(arrival), Fact::Call(n));
        self.processes[who].own_ids.insert(n, id.unwrap());
        let life = self.processes[who].life;
        self.after(3_000..12_000, move |world| {
            let process = &world.processes[who];
            let is_due =
                world.time > process.last_halt.max(process.last_in_hall) + POSITIONED_WITHIN;
            if process.life == life && process.is_alone() && is_due {
                world.ledger.check_positioned(n, &process.screen);
            }
        });
    }

    fn hear_fact(
        &mut self,
        who: usize,
        by: &Actor,
        command: Command,
        fact: Fact,
    ) -> (Stamp, Option<CallId>) {
        let (stamp, id) = self.hear(who, by, command);
        self.trace(|| format!("{who}: hears {fact:?} as {stamp:?}, {id:?}"));
        self.ledger.heard(stamp, fact);
        if self.without == Some(Without::KeptInputs) && self.processes[who].is_server {
            self.ledger.promised(stamp);
        }
        (stamp, id)
    }

    /// A server that did not hear the start finds the call among those that it shows.
    fn hear_step(&mut self, who: usize, n: usize, step: Step) {
        let process = &self.processes[who];
        let shown = process.screen.open_calls().find(|call| caller_of(call) == Some(n));
        if let Some(call) = process.own_ids.get(&n).copied().or(shown.map(|call| call.id)) {
            let fact = if matches!(step, Step::Ended(_)) { Fact::Release(n) } else { Fact::Other };
            self.hear_fact(who, &feed(), Command::Signal(call, Progress { round: 0, step }), fact);
        }
    }

    /// Without a timely answer, the feed tries the other server.
    fn post(&mut self, n: usize, who: usize, tries: u32) {
        self.note("posts", || format!("{n} to {who}"));
        let arrival =
            Arrival { key: Some(n.to_string()), ..Arrival::new(self.setup(n), Origin::Feed) };
        self.within(who, move |world| world.hear_arrival(who, n, arrival));
        self.after(500..3_000, move |world| match world.ledger.id_given_to(n) {
            Some(call) if world.processes[who].own_ids.contains_key(&n) => {
                world.within(who, move |world| {
                    let hang_up = Command::HangUp(call, Ending::HungUp);
                    world.hear_fact(who, &feed(), hang_up, Fact::Delete(n, call));
                })
            }
            None if tries > 1 => world.post(n, 1 - who, tries - 1),
            _ => {}
        });
    }

    fn new_fix(&mut self) -> (u32, Fix) {
        let radius = 100 + self.tally.get("fixes").copied().unwrap_or_default() as u32;
        self.note("fixes", || radius.to_string());
        let shape = circle(VAXHOLM, radius.into());
        (radius, Fix { time: Some(wall(self.time)), confidence: Some(80), ..shape.into() })
    }

    fn send_aml(&mut self, n: usize) {
        let ((radius, fix), who) = (self.new_fix(), self.random.usize(SERVERS));
        let report = report(&format!("+{}", number(n)), Ok(Fix { source: Source::Aml, ..fix }));
        let command = Command::Push(push(Occasion::Handset, report).into());
        self.within(who, move |world| {
            _ = world.hear_fact(who, &feed(), command, Fact::Fix(n, radius))
        });
    }

    pub fn ask_network(&mut self, who: usize, record: &Record) {
        let Event::Asked { call, attempt, trigger, question } = record.event.clone() else {
            return;
        };
        let n = question.gt.as_ref().map(|gt| gt.digits()[6..].parse().unwrap()).unwrap();
        let Some(member) = &self.processes[who].member else { return };
        self.ledger.asked(n, trigger, member.is_leading());
        let life = self.processes[who].life;
        self.after(50..3_000, move |world| {
            let (radius, fix) = world.new_fix();
            let reply =
                Reply { reports: vec![report(&question.msid, Ok(fix))], ..Reply::default() };
            let (by, command) =
                (Actor::Sender("Telia".into()), Command::Reply { call, attempt, reply });
            if world.processes[who].life == life {
                world.within(who, move |world| {
                    _ = world.hear_fact(who, &by, command, Fact::Fix(n, radius))
                });
            }
        });
    }

    /// Sometimes two operators reach for one call at once.
    fn press_key(&mut self) {
        let (who, place, key) =
            (self.random.usize(DESKS), self.random.usize(..), self.random.u8(..8));
        self.within(who, move |world| world.act(who, place, key));
        if key == 0 {
            let other = self.random.usize(DESKS);
            self.after(0..10, move |world| {
                world.within(other, move |it| it.act(other, place, key))
            });
        }
    }

    fn act(&mut self, who: usize, place: usize, key: u8) {
        let process = &self.processes[who];
        let calls = Vec::from_iter(process.screen.open_calls().filter(|call| !call.is_unclaimed()));
        let Some(&call): Option<&&Call> = calls.get(place % calls.len().max(1)) else { return };
        let (id, n, by) = (call.id, caller_of(call).unwrap(), operator(&process.name));
        let (act, fact) = match (key, call.fixes.last()) {
            (0, _) => (Act::Take, Fact::Other),
            (1 | 2, Some(fix)) => {
                self.ledger.chosen(n, fix);
                (Act::ChooseFix(Some(fix.id)), Fact::Other)
            }
            (3 | 4, _) => (Act::Position(RequestKind::Current), Fact::Other),
            (5 | 6, _) if call.hung_up.is_some() => (Act::Close, Fact::Close(n)),
            _ => {
                let text = format!("note {:x}", self.random.u32(..));
                (Act::Note(text.clone()), Fact::Note(n, text))
            }
        };
        self.note("key presses", String::new);
        self.hear_fact(who, &by, Command::Act(id, act), fact);
    }
}
