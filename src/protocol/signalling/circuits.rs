//! ISUP: which call is on each circuit.

use std::hash::BuildHasher;
use std::time::Duration;

use foldhash::quality::RandomState;

use super::calls::{Calls, Handle, LEGS_KEPT};
use super::route::Route;
use super::stray::{LATE_COPY, News, Stray};
use crate::call::{self, Digest, Ending, Setup, Sighting};
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::isup::{self, Message};
use crate::protocol::sigtran::{Circuit, IsupFrame};

/// Within this time, the same IAM again is the same message by another path. An answer shortens
/// it, since only a slow mirror is then behind.
const REPEAT: (Duration, Duration) = (Duration::from_secs(10), Duration::from_secs(2));

#[derive(Clone, Copy)]
struct Leg {
    call: Handle,
    route: Route,
    began: Duration,
    iam: u64,
    /// A copy by a second path must not add its digits twice.
    latest_digits: Option<(u64, Duration)>,
}

pub struct Circuits {
    busy: ExpiringMap<Circuit, Leg>,
    hasher: RandomState,
}

impl Default for Circuits {
    fn default() -> Self {
        Self { busy: ExpiringMap::new(LEGS_KEPT.0, LEGS_KEPT.1), hasher: RandomState::default() }
    }
}

impl Circuits {
    pub fn receive(&mut self, frame: IsupFrame, calls: &mut Calls) -> Option<Stray> {
        let IsupFrame { circuit, origin, body } = frame;
        let route = Route::of_trunk(circuit.point_codes, origin);
        let stray = |news| Some(Stray { sighting: sighting(circuit, origin), news });
        match (Message::read(body), self.busy.get(&circuit).copied()) {
            (Message::Iam, leg) => self.seize(frame, route, leg, calls),
            (Message::Reset(steps), _) => {
                let circuits = steps
                    .into_iter()
                    .map(|step| Circuit { code: circuit.code + u16::from(step), ..circuit });
                for leg in circuits.filter_map(|circuit| self.busy.remove(&circuit)) {
                    calls.release(
                        leg.call,
                        leg.route,
                        Ending::Released("the circuit was reset".into()),
                    );
                }
            }
            (Message::MoreDigits(digits), Some(leg)) => {
                let hash = self.hasher.hash_one(body);
                let same = leg.latest_digits.filter(|(last, _)| *last == hash);
                calls.add_digits(leg.call, &digits, same.map(|(_, at)| calls.now.abs_diff(at)));
                self.busy.insert(circuit, Leg { latest_digits: Some((hash, calls.now)), ..leg });
            }
            (Message::MoreParameters(parameters), Some(leg)) => {
                let more = isup::read_parameters(parameters, calls.rules.home);
                calls.fill_in(leg.call, more);
            }
            (Message::AddressComplete, Some(leg)) => calls.ring(leg.call),
            (Message::Answer, Some(leg)) => calls.answer(leg.call),
            (Message::Release(cause), Some(leg)) => {
                self.busy.remove(&circuit);
                let ending = Ending::by(route == leg.route, cause.map(isup::cause_in_words));
                if route == leg.route || calls.is_answered(leg.call) {
                    calls.release(leg.call, leg.route, ending);
                } else {
                    calls.drop_leg(leg.call, leg.route, ending);
                }
            }
            // On a mirror of one direction this is all there is.
            (Message::ReleaseComplete, Some(leg)) if calls.now.abs_diff(leg.began) > LATE_COPY => {
                self.busy.remove(&circuit);
                calls.drop_leg(leg.call, leg.route, Ending::HungUp);
            }
            (Message::Answer, None) => return stray(News::Answer),
            (Message::Release(cause), None) => {
                return stray(News::Release(cause.map(isup::cause_in_words)));
            }
            (Message::ReleaseComplete, None) => return stray(News::ReleaseComplete),
            _ => {}
        }
        None
    }

    /// The call that was on the circuit is over, even though its release was not seen.
    fn seize(
        &mut self,
        IsupFrame { circuit, origin, body }: IsupFrame,
        route: Route,
        before: Option<Leg>,
        calls: &mut Calls,
    ) {
        let (iam, began) = (self.hasher.hash_one(body), calls.now);
        let signalling = if calls.rules.explain { isup::explain(body) } else { Vec::new() };
        let sighting = Some(sighting(circuit, origin));
        let setup = Setup {
            signalling,
            sighting,
            ..isup::read_iam(body, calls.rules.home).unwrap_or_default()
        };
        if let Some(leg) = before {
            let (age, is_answered) = (began.abs_diff(leg.began), calls.is_answered(leg.call));
            let is_copy = leg.iam == iam && age < if is_answered { REPEAT.1 } else { REPEAT.0 };
            // Both ends have seized the circuit at once, and either may win (Q.764).
            let is_rival =
                route != leg.route && age < REPEAT.1 && !is_answered && !calls.is_wanted(&setup);
            if is_copy || is_rival {
                return;
            }
            self.busy.remove(&circuit);
            calls.drop_leg(leg.call, leg.route, Ending::Unseen);
        }
        if let Some(call) = calls.begin(setup, route) {
            self.busy.age(began, |leg| _ = calls.drop_leg(leg.call, leg.route, Ending::Unseen));
            self.busy.insert(circuit, Leg { call, route, began, iam, latest_digits: None });
        }
    }
}

fn sighting(Circuit { network, point_codes, code }: Circuit, origin: u32) -> Sighting {
    let [lower, higher] = point_codes.map(u32::to_be_bytes);
    Sighting {
        leg: call::Leg::Circuit(Digest::of(&[&[network], &lower, &higher, &code.to_be_bytes()])),
        sender: Digest::of(&[&origin.to_be_bytes()]),
        hop: Digest::of(&[&lower, &higher]),
        time: Default::default(),
    }
}
