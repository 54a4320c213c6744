//! ISUP: which call is on each circuit.

use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::calls::{Calls, Handle, LEGS_KEPT, Route};
use crate::call::{Ending, Setup};
use crate::protocol::isup::{self, Message};
use crate::protocol::recent::Recent;
use crate::protocol::sigtran::{Circuit, IsupFrame};

/// Within this time, the same IAM again is the same message by another path. An answer shortens
/// it, since only a slow mirror is then behind.
const REPEAT: (Duration, Duration) = (Duration::from_secs(10), Duration::from_secs(2));

#[derive(Clone, Copy)]
struct Leg {
    call: Handle,
    /// The point code of the caller's side.
    origin: u32,
    began: Duration,
    iam: u64,
    /// A copy by a second path must not add its digits twice.
    latest_digits: Option<(u64, Duration)>,
}

pub struct Circuits {
    busy: Recent<Circuit, Leg>,
    hasher: RandomState,
}

impl Default for Circuits {
    fn default() -> Self {
        Self { busy: Recent::new(LEGS_KEPT.0, LEGS_KEPT.1), hasher: RandomState::new() }
    }
}

impl Circuits {
    pub fn hear(&mut self, frame: IsupFrame, calls: &mut Calls) {
        let IsupFrame { circuit, origin, body } = frame;
        match (Message::read(body), self.busy.get(&circuit).copied()) {
            (Message::Iam, leg) => self.seize(frame, leg, calls),
            (Message::Reset(more), _) => {
                for code in circuit.code..=circuit.code + u16::from(more) {
                    let leg = self.busy.remove(&Circuit { code, ..circuit });
                    leg.map(|leg| {
                        calls.end(leg.call, Ending::Released("the circuit was reset".into()))
                    });
                }
            }
            (Message::MoreDigits(digits), Some(leg)) => {
                let hash = self.hasher.hash_one(body);
                if leg.latest_digits.is_none_or(|(last, at)| {
                    last != hash || calls.now.abs_diff(at) > Duration::from_millis(50)
                }) {
                    calls.amend(leg.call, |setup| setup.add_called_digits(&digits));
                    self.busy
                        .insert(circuit, Leg { latest_digits: Some((hash, calls.now)), ..leg });
                }
            }
            (Message::MoreParameters(parameters), Some(leg)) => {
                let more = isup::read_parameters(parameters, calls.rules.home);
                calls.amend(leg.call, |setup| setup.fill_in(more));
            }
            (Message::AddressComplete, Some(leg)) => calls.ring(leg.call),
            (Message::Answer, Some(leg)) => calls.answer(leg.call),
            (Message::Release(cause), Some(leg)) => {
                self.busy.remove(&circuit);
                let ending = Ending::by(origin == leg.origin, cause.map(isup::cause_in_words));
                if origin == leg.origin || calls.is_answered(leg.call) {
                    calls.end(leg.call, ending);
                } else {
                    calls.drop_leg(leg.call, ending);
                }
            }
            // On a mirror of one direction this is all there is. Just after an IAM, it is a late
            // copy that belongs to the call before.
            (Message::ReleaseComplete, Some(leg)) if calls.now.abs_diff(leg.began) > REPEAT.1 => {
                self.busy.remove(&circuit);
                calls.drop_leg(leg.call, Ending::HungUp);
            }
            _ => {}
        }
    }

    /// The call that was on the circuit is over, even though its release was not seen.
    fn seize(
        &mut self,
        IsupFrame { circuit, origin, body }: IsupFrame,
        before: Option<Leg>,
        calls: &mut Calls,
    ) {
        let (iam, began) = (self.hasher.hash_one(body), calls.now);
        if let Some(leg) = before {
            if leg.iam == iam
                && began.abs_diff(leg.began)
                    < if calls.is_answered(leg.call) { REPEAT.1 } else { REPEAT.0 }
            {
                return;
            }
            self.busy.remove(&circuit);
            calls.drop_leg(leg.call, Ending::Unseen);
        }
        let signalling = if calls.rules.explain { isup::explain(body) } else { Vec::new() };
        let setup =
            Setup { signalling, ..isup::read_iam(body, calls.rules.home).unwrap_or_default() };
        if let Some(call) = calls.begin(setup, Route::Trunk(circuit.point_codes)) {
            self.busy.age(began, |leg| _ = calls.drop_leg(leg.call, Ending::Unseen));
            self.busy.insert(circuit, Leg { call, origin, began, iam, latest_digits: None });
        }
    }
}
