//! The calls that are up. One call may be seen as several legs: on a trunk, and then in SIP.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::Duration;

use super::{Rules, Serial, Signal};
use crate::call::{ANumber, Ending, Setup, Wanted};
use crate::protocol::recent::Recent;

/// A second leg of the same call begins within this time of the first.
const SAME_CALL: Duration = Duration::from_secs(3);
/// For each of ISUP and SIP. Twice as many are held at most.
pub const LEGS_KEPT: (usize, Duration) = (14_000, Duration::from_secs(24 * 3_600));

/// Between which two exchanges or hosts a leg runs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Trunk([u32; 2]),
    Hosts([IpAddr; 2]),
}

/// A call's key here. It gets its [`Serial`] only once it is known to be an emergency call.
pub type Handle = u64;

struct Call {
    serial: Option<Serial>,
    /// Without the message field by field, which is large and is not amended.
    setup: Setup,
    began: Duration,
    routes: Vec<Route>,
    legs: usize,
    is_answered: bool,
    /// The latest PIDF-LO, since each hop and retransmission repeats it.
    location: Vec<u8>,
}

pub struct Calls {
    pub rules: Rules,
    pub now: Duration,
    pub signals: Vec<(Serial, Signal)>,
    up: HashMap<Handle, Call>,
    latest: Recent<ANumber, Handle>,
    handles: Handle,
    serials: Serial,
}

impl Calls {
    pub fn new(rules: Rules) -> Self {
        let latest = Recent::new(3_500, SAME_CALL);
        Self {
            rules,
            now: Duration::ZERO,
            signals: Vec::new(),
            up: HashMap::new(),
            latest,
            handles: 0,
            serials: 0,
        }
    }

    /// Adds a leg. There is no handle for one that is plainly no emergency call.
    pub fn begin(&mut self, setup: Setup, route: Route) -> Option<Handle> {
        if let Some(handle) = self.same_call(&setup, route) {
            self.amend(handle, |known| known.fill_in(setup));
            return Some(handle);
        }
        if self.rules.called.wants(setup.called.as_deref()) == Wanted::No {
            return None;
        }
        self.handles += 1;
        if let Some(number) = &setup.a_number {
            self.latest.age(self.now, drop);
            self.latest.insert(number.clone(), self.handles);
        }
        let call = Call {
            serial: None,
            setup,
            began: self.now,
            routes: vec![route],
            legs: 1,
            is_answered: false,
            location: Vec::new(),
        };
        self.up.insert(self.handles, call);
        self.announce(self.handles);
        Some(self.handles)
    }

    /// Two legs on one route are two calls: a switchboard can place both from one number.
    /// Calls with no number are never taken for one (safety rules 4 and 6).
    fn same_call(&mut self, setup: &Setup, route: Route) -> Option<Handle> {
        let handle = *self.latest.get(setup.a_number.as_ref()?)?;
        let call = self.up.get_mut(&handle)?;
        let is_other_gt = call
            .setup
            .gt
            .as_ref()
            .zip(setup.gt.as_ref())
            .is_some_and(|(ours, theirs)| ours != theirs);
        if is_other_gt
            || call.serial.is_none()
            || call.routes.contains(&route)
            || self.now.abs_diff(call.began) > SAME_CALL
        {
            return None;
        }
        call.routes.push(route);
        call.legs += 1;
        Some(handle)
    }

    fn announce(&mut self, handle: Handle) {
        let Some(call) = self.up.get_mut(&handle) else { return };
        if self.rules.called.wants(call.setup.called.as_deref()) == Wanted::Yes {
            let signalling = std::mem::take(&mut call.setup.signalling);
            self.signals
                .push((self.serials, Signal::Began(Setup { signalling, ..call.setup.clone() })));
            call.serial = Some(self.serials);
            self.serials += 1;
        }
    }

    pub fn amend(&mut self, handle: Handle, change: impl FnOnce(&mut Setup)) {
        let Some(call) = self.up.get_mut(&handle) else { return };
        let before = call.setup.clone();
        change(&mut call.setup);
        match call.serial {
            None => self.announce(handle),
            Some(serial) if call.setup != before => {
                let signalling = std::mem::take(&mut call.setup.signalling);
                self.signals
                    .push((serial, Signal::Amended(Setup { signalling, ..call.setup.clone() })));
            }
            Some(_) => {}
        }
    }

    pub fn locate(&mut self, handle: Handle, document: &[u8]) {
        if let Some(Call { serial: Some(serial), location, .. }) =
            self.up.get_mut(&handle).filter(|call| call.location != document)
        {
            *location = document.into();
            self.signals.push((*serial, Signal::Located(document.into())));
        }
    }

    pub fn ring(&mut self, handle: Handle) {
        let ringing = self.up.get(&handle).filter(|call| !call.is_answered);
        self.signals
            .extend(ringing.and_then(|call| call.serial).map(|serial| (serial, Signal::Ringing)));
    }

    pub fn answer(&mut self, handle: Handle) {
        if let Some(call) = self.up.get_mut(&handle).filter(|call| !call.is_answered) {
            call.is_answered = true;
            self.signals.extend(call.serial.map(|serial| (serial, Signal::Answered)));
        }
    }

    pub fn is_answered(&self, handle: Handle) -> bool {
        self.up.get(&handle).is_some_and(|call| call.is_answered)
    }

    /// Ends the call, whatever other legs it has, and gives its serial.
    pub fn end(&mut self, handle: Handle, ending: Ending) -> Option<Serial> {
        let serial = self.up.remove(&handle)?.serial?;
        self.signals.push((serial, Signal::Ended(ending)));
        Some(serial)
    }

    /// Ends a leg that has failed. On another, the call may still get through.
    pub fn drop_leg(&mut self, handle: Handle, ending: Ending) -> Option<Serial> {
        let call = self.up.get_mut(&handle)?;
        call.legs -= 1;
        if call.legs == 0 { self.end(handle, ending) } else { None }
    }

    /// Takes up a call again that had seemed to fail.
    pub fn resume(&mut self, serial: Serial) -> Handle {
        self.handles += 1;
        let call = Call {
            serial: Some(serial),
            setup: Setup::default(),
            began: self.now,
            routes: vec![],
            legs: 1,
            is_answered: false,
            location: Vec::new(),
        };
        self.up.insert(self.handles, call);
        self.ring(self.handles);
        self.handles
    }

    pub fn abandon_all(&mut self) {
        let mut serials: Vec<Serial> =
            self.up.drain().filter_map(|(_, call)| call.serial).collect();
        serials.sort_unstable();
        self.signals
            .extend(serials.into_iter().map(|serial| (serial, Signal::Ended(Ending::Unseen))));
    }
}
