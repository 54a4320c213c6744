//! One step of a member: something that it has heard by itself, or news of the hall.

use std::sync::Arc;
use std::time::Duration;

use jiff::SignedDuration;

use super::alone::Alone;
use super::election::STREAM;
use super::follow::NO_LEADER;
use super::state::{Identity, Link, Member, Role};
use super::{Effect, Input, Message, Now};
use crate::desk::{Actor, CERTIFICATE, CallId, Command, Heard, LinkNews, Refusal, Site, Stamp};
use crate::hall::entry::Term;

const HEARTBEAT: Duration = Duration::from_secs(1);
/// The leader appends every second, and a standby takes over in less than this.
const SILENCE: Duration = Duration::from_secs(4);
/// With a longer time between two steps, the process has stood still.
const STALL: Duration = Duration::from_secs(2);
/// The wall clock has been set when it parts from the uptime by more than this.
const CLOCK_STEP: SignedDuration = SignedDuration::from_secs(1);
const OWN_CALLS_KEPT: usize = 10_000;

impl Member {
    /// Gives the stamp under which it will be [decided](Effect::Decided), and the id of the call
    /// that it may begin. That id is good for later commands here, whichever the hall gives it.
    pub fn hear(&mut self, by: &Actor, command: Command, now: Now) -> (Stamp, Option<CallId>) {
        self.keep_time(now);
        let stamp = Stamp(self.random.u64(..));
        let id = if matches!(command, Command::Link(_) | Command::Watched(..)) {
            self.handle_here(by, command);
            None
        } else {
            let heard = self.describe(stamp, by, command);
            let id = heard.command.proposed_id();
            self.keep(heard);
            id
        };
        self.advance();
        (stamp, id)
    }

    pub fn handle(&mut self, input: Input, now: Now) {
        self.keep_time(now);
        let is_joining = matches!(self.link, Link::Joining);
        match input {
            Input::Tick => self.tick(),
            Input::Joined(joined) if is_joining => self.join(*joined),
            Input::Resumed(backlog) if is_joining => self.resume(backlog),
            Input::Unreachable(why) if is_joining => self.cut_off(&why),
            Input::Disconnected if !is_joining => self.rejoin(self.picture.position),
            Input::Joined(_) | Input::Resumed(_) | Input::Unreachable(_) | Input::Disconnected => {}
            Input::JournalReadable if !is_joining => self.rejoin(None),
            Input::JournalReadable => {}
            Input::Erased(calls) => {
                if let Role::Leading(leader) = &mut self.role {
                    leader.forget(&calls);
                }
            }
            Input::Reconfigured(site) => self.reconfigure(site),
            Input::Entry(stored) => self.receive(&stored),
            Input::Appended(outcome) => self.appended(outcome),
            Input::Answer(stamp, decision) => self.outbox.settle(stamp, decision),
            Input::Message(message) => {
                if let Role::Leading(leader) = &mut self.role {
                    leader.receive(message, now);
                }
            }
        }
        self.advance();
    }

    fn reconfigure(&mut self, new: Arc<Site>) {
        let Identity::Server { site, .. } = &mut self.identity else { return };
        site.clone_from(&new);
        match &mut self.role {
            Role::Leading(leader) => leader.reconfigure(new, self.now),
            Role::Alone(_) => {
                self.work_alone(|alone, now| alone.reconfigure(new, now));
                self.show_anew();
            }
            Role::Following => {}
        }
    }

    fn keep_time(&mut self, now: Now) {
        let before = std::mem::replace(&mut self.now, now);
        let passed = now.uptime - before.uptime;
        if passed > STALL {
            self.times.woke = Some(now.uptime);
        }
        let passed = SignedDuration::try_from(passed).unwrap_or_default();
        let step = now.wall.duration_since(before.wall) - passed;
        if step.abs() > CLOCK_STEP {
            self.outbox.move_times(step);
        }
    }

    /// What holds only for this process is never handed in.
    fn handle_here(&mut self, by: &Actor, command: Command) {
        if let Command::Link(LinkNews::Feed { name, state }) = &command {
            if state.is_ok() || name == STREAM {
                self.faults.remove(name);
            } else {
                self.faults.insert(name.clone());
            }
            if name == CERTIFICATE {
                self.certificate_notice.clone_from(&state.notice);
            }
        }
        match &mut self.role {
            Role::Leading(leader) => leader.handle(by, command, self.now),
            _ => self.work_alone(|alone, now| alone.handle(by, command, now)),
        }
    }

    fn describe(&mut self, stamp: Stamp, by: &Actor, mut command: Command) -> Heard {
        let asked = |(id, number, _): &(CallId, usize, _)| matches!(command, Command::Reply { call, attempt, .. } if (call, attempt) == (*id, *number));
        let request = self.requests.iter().position(asked).map(|it| self.requests.remove(it).2);
        match &mut command {
            Command::Arrive(arrival) if arrival.id.is_none() => arrival.id = Some(self.next_id()),
            Command::Push(push) if push.call.is_none() => push.id = Some(self.next_id()),
            _ => {}
        }
        let names =
            if let Role::Alone(alone) = &self.role { &alone.names } else { &self.outbox.names };
        let bare = Heard::new(stamp, self.now.wall, by.clone(), command, None);
        let call = self.desk().call_for(&names.translate(self.desk(), &bare));
        Heard { request, ..Heard::new(stamp, bare.at, bare.by, bare.command, call) }
    }

    fn next_id(&mut self) -> CallId {
        let last = self.last_id.max(self.desk().last_id());
        self.last_id = last.after_in_hall(self.now.wall, self.random.u16(..));
        self.last_id
    }

    fn keep(&mut self, heard: Heard) {
        if self.outbox.is_full() && !matches!(heard.command, Command::Arrive(_)) {
            return self.emit(Effect::Decided(heard.stamp, Err(Refusal::Backlog)));
        }
        self.outbox.add(heard.clone());
        self.own_calls.extend(heard.call().filter(|_| heard.request.is_none()));
        if self.own_calls.len() > OWN_CALLS_KEPT {
            self.own_calls.pop_first();
        }
        if matches!(self.role, Role::Alone(_)) {
            self.decide_alone(&heard);
            self.work_alone(Alone::tick);
        } else if heard.command.call().is_some_and(|it| !self.outbox.can_reach(it, self.desk())) {
            self.emit(Effect::Decided(heard.stamp, Err(Refusal::NoSuchCall)));
        }
    }

    fn tick(&mut self) {
        let uptime = self.now.uptime;
        self.outbox.drop_stale_keys(self.now.wall);
        if let Role::Leading(leader) = &mut self.role {
            leader.tick(self.now);
        } else if uptime - self.times.last_entry > SILENCE {
            self.give_up_on_link(NO_LEADER);
        } else if self.outbox.unanswered_for(self.now) > SILENCE {
            self.give_up_on_link("the server that leads does not answer");
        }
        self.work_alone(Alone::tick);
        if uptime - self.times.last_heartbeat >= HEARTBEAT {
            self.times.last_heartbeat = uptime;
            self.outbox.age_out(self.oldest_kept(), None);
            if self.is_in_hall() {
                self.outbox.drop_orphans(&self.picture.desk, self.now.wall);
            }
            self.send_heartbeat();
        }
    }

    /// A node that has lost its cluster keeps its clients, and tells them nothing.
    fn give_up_on_link(&mut self, why: &str) {
        if matches!(self.role, Role::Following) {
            self.cut_off(why);
        }
        if matches!(self.link, Link::Joined) && self.now.uptime - self.times.joined > SILENCE {
            self.rejoin(self.picture.position);
        }
    }

    fn send_heartbeat(&mut self) {
        match (&self.identity, &self.role, &self.link) {
            (_, _, Link::Joining) => {}
            (Identity::Desk(name), ..) => self.emit(Effect::Send(Message::Desk(name.clone()))),
            (_, Role::Following, _) => {
                self.emit(Effect::Send(Message::Standby(self.faults.iter().cloned().collect())));
                if let Some(notice) = self.certificate_notice.clone() {
                    self.emit(Effect::Send(Message::StandbyCertificate(notice)));
                }
            }
            _ => {}
        }
    }

    fn advance(&mut self) {
        self.hand_in();
        self.append_next();
    }

    fn hand_in(&mut self) {
        if !self.is_in_hall() {
            return;
        }
        let is_first_release = self.picture.leader == Some(Term::FIRST_RELEASE);
        // It knows only an operator's commands, and fixes only by their numbers.
        let desk = &self.picture.desk;
        let is_understood = |heard: &Heard| {
            let call = heard.command.call().and_then(|id| desk.call(id));
            let is_numbered_alike = |(id, fix): &(_, _)| {
                call.and_then(|it| it.fix(*id)).is_some_and(|it| it.fix == *fix)
            };
            !is_first_release
                || heard.by.desk().is_some() && heard.fixes.iter().all(is_numbered_alike)
        };
        let Some(batch) = self.outbox.next_batch(desk, self.now, is_understood) else {
            return;
        };
        match &mut self.role {
            Role::Leading(leader) => leader.receive(Message::HandIn(batch), self.now),
            _ if is_first_release => self.emit(Effect::AskFirstRelease(batch.inputs)),
            _ => self.emit(Effect::Send(Message::HandIn(batch))),
        }
    }
}
