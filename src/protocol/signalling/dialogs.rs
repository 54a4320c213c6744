//! SIP: which call each Call-ID is. A proxy shows every message twice, so all is idempotent.

use std::hash::{BuildHasher, RandomState};
use std::net::IpAddr;
use std::time::Duration;

use super::Serial;
use super::calls::{Calls, Handle, LEGS_KEPT, Route};
use crate::call::{Ending, Setup};
use crate::protocol::isup;
use crate::protocol::recent::Recent;
use crate::protocol::sip::{Sip, Start};
use crate::text;

/// An INVITE is retransmitted for up to 32 s (RFC 3261 timer B).
const ENDED_KEPT: (usize, Duration) = (14_000, Duration::from_secs(64));
/// These ask for another INVITE, and end nothing.
const TRY_AGAIN: [u16; 5] = [401, 407, 422, 491, 302];

#[derive(Clone, Copy)]
struct Leg {
    call: Handle,
    /// The hash of the caller's tag.
    caller: u64,
    /// The CSeq of the latest INVITE that tried to set the call up.
    invite: u32,
    is_answered: bool,
}

/// Dialogs are known by the hash of their Call-ID.
pub struct Dialogs {
    up: Recent<u64, Leg>,
    /// With its call, where it was refused: another branch or another try may yet be answered.
    ended: Recent<u64, Option<(Serial, Leg)>>,
    hasher: RandomState,
}

impl Default for Dialogs {
    fn default() -> Self {
        Self {
            up: Recent::new(LEGS_KEPT.0, LEGS_KEPT.1),
            ended: Recent::new(ENDED_KEPT.0, ENDED_KEPT.1),
            hasher: RandomState::new(),
        }
    }
}

impl Dialogs {
    pub fn hear(
        &mut self,
        hosts: [IpAddr; 2],
        bytes: &[u8],
        calls: &mut Calls,
    ) -> Result<(), &'static str> {
        let sip = match Sip::read(bytes) {
            Some(sip) => sip,
            // A keep-alive.
            None if bytes.len() <= 4 => return Ok(()),
            None => return Err("a SIP message is damaged"),
        };
        if matches!(sip.start, Start::Request { method, .. } if !matches!(method, "INVITE" | "BYE" | "CANCEL"))
            || matches!(sip.start, Start::Response { status: ..180, .. })
        {
            return Ok(());
        }
        // An INVITE that is cut off before its Call-ID is a call all the same.
        let id = self.hasher.hash_one(sip.headers.get("Call-ID").map_or(bytes, str::as_bytes));
        let (number, method) =
            sip.headers.get("CSeq").and_then(|it| it.split_once([' ', '\t'])).unwrap_or_default();
        let (number, is_of_invite) = (number.parse().unwrap_or(0), method.trim() == "INVITE");
        let tag = |header| sip.headers.parameter(header, "tag");
        let cause = || sip.cause().map(isup::cause_in_words);

        match (sip.start, self.up.get(&id).copied()) {
            (Start::Request { method: "INVITE", .. }, _) if tag("To").is_some() => {}
            (Start::Request { method: "INVITE", .. }, Some(leg)) => {
                // A proxy may add the asserted identity, and a retransmission may be more whole.
                let more = sip.setup(calls.rules.home);
                calls.amend(leg.call, |setup| setup.fill_in(more));
                self.up.insert(id, Leg { invite: leg.invite.max(number), ..leg });
            }
            (Start::Request { method: "INVITE", .. }, None) => match self.ended.get(&id) {
                None => self.begin(id, &sip, hosts, number, calls),
                Some(Some((_, leg))) if number > leg.invite => _ = self.resume(id, number, calls),
                Some(_) => {}
            },
            (Start::Request { method: "CANCEL", .. }, Some(leg)) if leg.is_answered => {}
            // A proxy cancels the branches that lost, and says so.
            (Start::Request { method: "CANCEL", .. }, Some(_))
                if sip.headers.parameter("Reason", "cause") == Some("200") => {}
            (Start::Request { method, .. }, Some(leg)) => {
                let ending = Ending::by(self.hasher.hash_one(tag("From")) == leg.caller, cause());
                let serial = calls.end(leg.call, ending);
                self.end(
                    id,
                    serial.filter(|_| method == "CANCEL").map(|serial| (serial, leg)),
                    calls.now,
                );
            }
            (Start::Response { status: 200..300, .. }, leg) if is_of_invite => {
                if let Some(leg) = leg.or_else(|| self.resume(id, number, calls)) {
                    calls.answer(leg.call);
                    self.up.insert(id, Leg { is_answered: true, ..leg });
                }
            }
            (Start::Response { status: ..200, .. }, Some(leg)) => calls.ring(leg.call),
            (Start::Response { status: status @ 300.., reason }, Some(leg))
                if is_of_invite
                    && !leg.is_answered
                    && number >= leg.invite
                    && !TRY_AGAIN.contains(&status) =>
            {
                let words = cause().unwrap_or_else(|| {
                    format!("{} (SIP {status})", text::excerpt(reason, 40).to_lowercase())
                });
                let serial = calls.drop_leg(leg.call, Ending::by(false, Some(words)));
                self.end(id, serial.map(|serial| (serial, leg)), calls.now);
            }
            _ => {}
        }
        if let Start::Request { method: "INVITE", .. } = sip.start
    && let Some(document) = sip.part("application/pidf+xml")
    && let Some(leg) = self.up.get(&id)
    // Within a dialog, the answering side may send a position too.
    && self.hasher.hash_one(tag("From")) == leg.caller
        {
            calls.locate(leg.call, &document);
        }
        Ok(())
    }

    fn begin(&mut self, id: u64, sip: &Sip, hosts: [IpAddr; 2], invite: u32, calls: &mut Calls) {
        let signalling = if calls.rules.explain { sip.explain() } else { Vec::new() };
        if let Some(call) =
            calls.begin(Setup { signalling, ..sip.setup(calls.rules.home) }, Route::Hosts(hosts))
        {
            let caller = self.hasher.hash_one(sip.headers.parameter("From", "tag"));
            self.up.age(calls.now, |leg| _ = calls.drop_leg(leg.call, Ending::Unseen));
            self.up.insert(id, Leg { call, caller, invite, is_answered: false });
        }
    }

    fn resume(&mut self, id: u64, invite: u32, calls: &mut Calls) -> Option<Leg> {
        let (serial, leg) = (*self.ended.get(&id)?)?;
        let leg = Leg { call: calls.resume(serial), invite, ..leg };
        self.ended.remove(&id);
        self.up.insert(id, leg);
        Some(leg)
    }

    fn end(&mut self, id: u64, resumable: Option<(Serial, Leg)>, now: Duration) {
        self.up.remove(&id);
        self.ended.age(now, drop);
        self.ended.insert(id, resumable);
    }
}
