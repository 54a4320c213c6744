//! SIP: which call each Call-ID is. A proxy shows every message twice, so all is idempotent.

use std::hash::BuildHasher;
use std::net::IpAddr;
use std::time::Duration;

use foldhash::quality::RandomState;

use super::calls::{Calls, Handle, LEGS_KEPT};
use super::route::Route;
use super::stray::{News, Stray};
use super::trace::Trace;
use super::{Attachment, Serial};
use crate::call::{self, Digest, Ending, Setup, Sighting, Wanted};
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::isup;
use crate::protocol::sip::{Sip, Start};
use crate::text;

/// An INVITE is retransmitted for up to 32 s (RFC 3261 timer B).
const ENDED_KEPT: (usize, Duration) = (14_000, Duration::from_secs(64));
/// These ask for another INVITE, and end nothing.
const TRY_AGAIN: [u16; 4] = [401, 407, 422, 491];

#[derive(Clone, Copy)]
struct Leg {
    call: Handle,
    /// The hash of the caller's tag.
    caller: u64,
    /// The CSeq of the latest INVITE that tried to set the call up.
    invite: u32,
    route: Route,
    /// Nothing but its number has joined it to its call, and that may be a false claim.
    is_by_number: bool,
    /// The hashes of the tags that have answered, each with whether it is still there. A call that
    /// is forked may be answered twice, and one of the two is then sent away.
    callees: [Option<(u64, bool)>; 2],
}

impl Leg {
    fn is_answered(&self) -> bool {
        self.callees[0].is_some()
    }

    fn answered_by(mut self, callee: u64) -> Self {
        let mut places = self.callees.iter_mut();
        places
            .find(|it| it.is_none_or(|(known, _)| known == callee))
            .map(|it| it.get_or_insert((callee, true)));
        self
    }

    /// The leg as it goes on without one of two that have answered.
    fn without(mut self, callee: u64) -> Option<Self> {
        self.callees[1]?;
        self.callees
            .iter_mut()
            .flatten()
            .for_each(|(known, is_there)| *is_there &= *known != callee);
        self.callees.iter().flatten().any(|(_, is_there)| *is_there).then_some(self)
    }
}

/// Dialogs are known by the hash of their Call-ID.
pub struct Dialogs {
    up: ExpiringMap<u64, Leg>,
    /// With its call, where it was refused: another branch or another try may yet be answered.
    ended: ExpiringMap<u64, (Option<Serial>, Leg)>,
    hasher: RandomState,
}

impl Default for Dialogs {
    fn default() -> Self {
        Self {
            up: ExpiringMap::new(LEGS_KEPT.0, LEGS_KEPT.1),
            ended: ExpiringMap::new(ENDED_KEPT.0, ENDED_KEPT.1),
            hasher: RandomState::default(),
        }
    }
}

impl Dialogs {
    pub fn receive(
        &mut self,
        hosts: [IpAddr; 2],
        bytes: &[u8],
        calls: &mut Calls,
    ) -> Result<Option<Stray>, &'static str> {
        let (start, rest) = match Start::read(bytes) {
            Some(read) => read,
            // A keep-alive.
            None if bytes.len() <= 4 => return Ok(None),
            None => return Err("a SIP message is damaged"),
        };
        if matches!(start, Start::Request { method, .. } if !matches!(method, "INVITE" | "UPDATE" | "INFO" | "BYE" | "CANCEL"))
            || matches!(start, Start::Response { status: ..180, .. })
        {
            return Ok(None);
        }
        let sip = Sip::after(start, rest);
        let (number, method) =
            sip.headers.get("CSeq").and_then(|it| it.split_once([' ', '\t'])).unwrap_or_default();
        let (number, is_of_invite) = (number.parse().unwrap_or(0), method.trim() == "INVITE");
        if matches!(start, Start::Response { .. }) && !is_of_invite {
            return Ok(None);
        }
        // An INVITE that is cut off before its Call-ID is a call all the same.
        let call_id = sip.headers.get("Call-ID").map_or(bytes, str::as_bytes);
        let id = self.hasher.hash_one(call_id);
        let tag = |header| sip.headers.parameter(header, "tag");
        let cause = || sip.cause().map(isup::cause_in_words);
        let (hop, from_tag) = (Route::of_hosts(hosts), tag("From"));
        let from = self.hasher.hash_one(from_tag);
        let hasher = self.hasher.clone();
        let callee = |leg: Leg| if from == leg.caller { hasher.hash_one(tag("To")) } else { from };
        let sighting = || sighting(call_id, from_tag, hosts);

        let leg = self.up.get(&id).copied();
        if leg.is_none()
            && let Some(news) = stray_news(&sip)
            && self.ended.get(&id).is_none()
        {
            return Ok(Some(Stray { sighting: sighting(), news }));
        }
        match (sip.start, leg) {
            (Start::Request { method: "UPDATE" | "INFO", .. }, _) => {}
            (Start::Request { method: "INVITE", .. }, _) if tag("To").is_some() => {}
            (Start::Request { method: "INVITE", .. }, Some(leg)) => {
                let (copy, trace) = self.read_invite(&sip, sighting(), hop, calls);
                self.up.insert(id, Leg { invite: leg.invite.max(number), ..leg });
                if !leg.is_by_number {
                    calls.take_copy(leg.call, copy, trace);
                } else if calls.is_of_another(leg.call, &copy) {
                    calls.drop_leg(leg.call, leg.route, Ending::Unseen);
                    self.begin(id, (copy, trace), from, number, calls);
                } else {
                    calls.fill_in(leg.call, copy);
                }
            }
            (Start::Request { method: "INVITE", .. }, None) => match self.ended.get(&id) {
                Some((_, leg)) if leg.caller == from && number <= leg.invite => {}
                Some((_, leg)) if leg.caller == from => _ = self.resume(id, number, calls),
                _ => self.begin(
                    id,
                    self.read_invite(&sip, sighting(), hop, calls),
                    from,
                    number,
                    calls,
                ),
            },
            // A proxy cancels the branches that it has given up, or that lost.
            (Start::Request { method: "CANCEL", .. }, Some(leg))
                if leg.is_answered() || leg.route.leads_to(hop) || is_answered_elsewhere(&sip) => {}
            (Start::Request { method, .. }, Some(leg)) => match leg.without(callee(leg)) {
                Some(leg) => _ = self.up.insert(id, leg),
                None => {
                    let serial =
                        calls.release(leg.call, leg.route, Ending::by(from == leg.caller, cause()));
                    self.end(id, serial.filter(|_| method == "CANCEL"), leg, calls.now);
                }
            },
            (Start::Response { status: 200..300, .. }, leg) => {
                if let Some(leg) = leg.or_else(|| self.resume(id, number, calls)) {
                    calls.answer(leg.call);
                    self.up.insert(id, leg.answered_by(callee(leg)));
                }
            }
            (Start::Response { status: ..200, .. }, Some(leg)) => calls.ring(leg.call),
            // A refusal on one of a proxy's branches counts only once the proxy passes it on.
            (Start::Response { status: status @ 300.., reason }, Some(leg))
                if !leg.is_answered()
                    && number >= leg.invite
                    && !TRY_AGAIN.contains(&status)
                    && !leg.route.leads_to(hop.reversed()) =>
            {
                let words = refusal_in_words(&sip, status, reason);
                let was_announced = calls.is_announced(leg.call);
                let serial = calls.drop_leg(leg.call, leg.route, Ending::by(false, Some(words)));
                self.end(id, serial, leg, calls.now);
                // It may come again with more digits (RFC 3578).
                if !was_announced {
                    self.ended.remove(&id);
                }
            }
            _ => {}
        }
        // Within a dialog, the answering side may send a position too.
        if let Start::Request { method: "INVITE" | "UPDATE" | "INFO", .. } = sip.start
            && let Some(leg) = self.up.get(&id).filter(|leg| leg.caller == from)
        {
            Attachment::all_in(&sip).for_each(|attachment| calls.locate(leg.call, attachment));
        }
        Ok(None)
    }

    fn begin(
        &mut self,
        id: u64,
        (setup, trace): (Setup, Trace),
        caller: u64,
        invite: u32,
        calls: &mut Calls,
    ) {
        let route = trace.route;
        if let Some((call, is_by_number)) = calls.begin_dialog(setup, trace) {
            self.up.age(calls.now, |leg| _ = calls.drop_leg(leg.call, leg.route, Ending::Unseen));
            self.up
                .insert(id, Leg { call, caller, invite, route, is_by_number, callees: [None; 2] });
        }
    }

    fn read_invite(
        &self,
        sip: &Sip,
        sighting: Sighting,
        route: Route,
        calls: &Calls,
    ) -> (Setup, Trace) {
        let signalling = if calls.rules.explain { sip.explain() } else { Vec::new() };
        let setup = Setup { signalling, sighting: Some(sighting), ..setup(sip, calls) };
        let trace = Trace::new(sip, &setup, route, &self.hasher);
        let is_unproxied = trace.is_first_hop() && setup.a_number.is_some() && setup.gt.is_none();
        (Setup { is_unproxied, ..setup }, trace)
    }

    fn resume(&mut self, id: u64, invite: u32, calls: &mut Calls) -> Option<Leg> {
        let (serial, leg) = *self.ended.get(&id)?;
        let leg = Leg { call: calls.resume(serial?, leg.route), invite, ..leg };
        self.ended.remove(&id);
        self.up.insert(id, leg);
        Some(leg)
    }

    fn end(&mut self, id: u64, resumable: Option<Serial>, leg: Leg, now: Duration) {
        self.up.remove(&id);
        self.ended.age(now, drop);
        self.ended.insert(id, (resumable, leg));
    }
}

/// A proxy may have put a desk's own address in place of the number that was dialled.
fn setup(sip: &Sip, calls: &Calls) -> Setup {
    let setup = sip.setup(calls.rules.home);
    if calls.is_wanted(&setup) {
        return setup;
    }
    let dialled = sip.dialled().filter(|it| calls.rules.wants(Some(it)) == Wanted::Yes);
    Setup { called: dialled.or(setup.called), ..setup }
}

fn is_answered_elsewhere(cancel: &Sip) -> bool {
    cancel.headers.parameter("Reason", "cause") == Some("200")
}

fn refusal_in_words(sip: &Sip, status: u16, reason: &str) -> String {
    let as_sent = || format!("{} (SIP {status})", text::excerpt(reason, 40).to_lowercase());
    sip.cause().map_or_else(as_sent, isup::cause_in_words)
}

fn stray_news(sip: &Sip) -> Option<News> {
    let cause = || sip.cause().map(isup::cause_in_words);
    match sip.start {
        Start::Request { method: "INFO", .. } => {
            Some(News::Located(Attachment::Msd(sip.msd()?.into())))
        }
        Start::Request { method: "BYE", .. } => Some(News::Release(cause())),
        Start::Request { method: "CANCEL", .. } if !is_answered_elsewhere(sip) => {
            Some(News::Cancel(cause()))
        }
        Start::Response { status: 200..300, .. } => Some(News::Answer),
        Start::Response { status: status @ 300.., reason } if !TRY_AGAIN.contains(&status) => {
            Some(News::Refusal(refusal_in_words(sip, status, reason)))
        }
        _ => None,
    }
}

fn sighting(call_id: &[u8], tag: Option<&str>, mut hosts: [IpAddr; 2]) -> Sighting {
    hosts.sort();
    let [lower, higher] = hosts.map(|host| match host {
        IpAddr::V4(host) => host.to_ipv6_mapped().octets(),
        IpAddr::V6(host) => host.octets(),
    });
    Sighting {
        leg: call::Leg::Dialog(Digest::of(&[call_id])),
        sender: Digest::of(&[tag.unwrap_or_default().as_bytes()]),
        hop: Digest::of(&[&lower, &higher]),
        time: Default::default(),
    }
}
