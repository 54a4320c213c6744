//! The calls that are up. One call may be seen as several legs: on a trunk, and then in SIP.

use std::time::Duration;

use foldhash::HashMap;

use super::copies::{Copies, Marks};
use super::route::Route;
use super::trace::Trace;
use super::{Attachment, Rules, Serial, Signal};
use crate::call::{ANumber, Ending, Setup, Wanted};
use crate::protocol::expiring_map::ExpiringMap;

/// A further leg of a call begins within this time of the first, or of the end of another.
const SAME_CALL: Duration = Duration::from_secs(3);
/// A copy of a message by a second path comes within this time.
const SECOND_PATH: Duration = Duration::from_millis(50);
const ATTACHMENTS_KEPT: usize = 4;
/// For each of ISUP and SIP. Twice as many are held at most.
pub const LEGS_KEPT: (usize, Duration) = (14_000, Duration::from_secs(24 * 3_600));

/// A call's key here. It gets its [`Serial`] only once it is known to be an emergency call.
pub type Handle = u64;

struct Call {
    serial: Option<Serial>,
    /// Without the message field by field, which is large and is not amended.
    setup: Setup,
    /// When it began, or last lost a leg.
    changed: Duration,
    /// The one nearest the caller comes first.
    legs: Vec<Route>,
    copies: Copies,
    is_answered: bool,
    /// The latest, since each hop and retransmission repeats them.
    attachments: Vec<Attachment>,
}

pub struct Calls {
    pub rules: Rules,
    pub now: Duration,
    pub signals: Vec<(Serial, Signal)>,
    up: HashMap<Handle, Box<Call>>,
    latest: ExpiringMap<ANumber, Handle>,
    marks: Marks<Handle>,
    handles: Handle,
    serials: Serial,
}

impl Calls {
    pub fn new(rules: Rules) -> Self {
        let latest = ExpiringMap::new(3_500, SAME_CALL);
        Self {
            rules,
            now: Duration::ZERO,
            signals: Vec::new(),
            up: HashMap::default(),
            latest,
            marks: Marks::new(),
            handles: 0,
            serials: 0,
        }
    }

    /// Adds a leg. There is no handle for one that is plainly no emergency call.
    pub fn begin(&mut self, setup: Setup, route: Route) -> Option<Handle> {
        let is_wanted = self.rules.wants(setup.called.as_deref()) != Wanted::No;
        if let Some(handle) = self.join(&setup, route, is_wanted) {
            self.fill_in(handle, setup);
            return Some(handle);
        }
        let handle = is_wanted.then(|| self.add(None, setup, route))?;
        self.announce(handle);
        Some(handle)
    }

    /// As [`Self::begin`], for an INVITE with a new Call-ID. Also gives whether nothing but its
    /// number has joined it to a call.
    pub fn begin_dialog(&mut self, setup: Setup, trace: Trace) -> Option<(Handle, bool)> {
        if let Some(handle) = self.original_of(&setup, &trace) {
            let call = self.up.get_mut(&handle)?;
            let place = if call.copies.are_all_beyond(&trace) { 0 } else { call.legs.len() };
            call.legs.insert(place, trace.route);
            self.take_copy(handle, setup, trace);
            return Some((handle, false));
        }
        let newest = self.handles;
        let handle = self.begin(setup, trace.route)?;
        let is_by_number = handle <= newest;
        if !is_by_number {
            self.marks.add(&trace, handle, self.now);
            self.up.get_mut(&handle)?.copies = Copies::of(trace);
        }
        Some((handle, is_by_number))
    }

    fn original_of(&self, setup: &Setup, trace: &Trace) -> Option<Handle> {
        let fitting = self.marks.owners(trace, self.now).filter(|(handle, evidence)| {
            let call = self.up.get(handle).filter(|_| self.is_wanted(setup));
            call.is_some_and(|call| call.copies.admit(&call.setup, (setup, trace), *evidence))
        });
        fitting.max_by_key(|(_, evidence)| *evidence).map(|(handle, _)| handle)
    }

    /// A proxy may add or replace the asserted identity, and a retransmission may be more whole.
    pub fn take_copy(&mut self, handle: Handle, mut copy: Setup, trace: Trace) {
        // A leg that goes on to a desk may carry the switchboard's own number.
        let is_wanted = self.is_wanted(&copy);
        if let Some(call) = self.up.get_mut(&handle).filter(|_| is_wanted) {
            self.marks.add(&trace, handle, self.now);
            call.copies.settle(&call.setup, &mut copy, trace);
        }
        self.fill_in(handle, copy);
    }

    /// Whether an emergency call's number is another than that of this call.
    pub fn is_of_another(&self, handle: Handle, setup: &Setup) -> bool {
        let ours = self.up.get(&handle).and_then(|call| call.setup.a_number.as_ref());
        self.is_wanted(setup)
            && ours.zip(setup.a_number.as_ref()).is_some_and(|(ours, its)| ours != its)
    }

    fn add(&mut self, serial: Option<Serial>, setup: Setup, route: Route) -> Handle {
        self.handles += 1;
        let call = Call {
            serial,
            setup,
            changed: self.now,
            legs: vec![route],
            copies: Copies::default(),
            is_answered: false,
            attachments: Vec::new(),
        };
        self.up.insert(self.handles, call.into());
        self.await_legs(self.handles);
        self.handles
    }

    /// Calls with no number, or only a stand-in, are never taken for one (safety rules 4 and 6).
    fn await_legs(&mut self, handle: Handle) {
        let Some(call) = self.up.get_mut(&handle) else { return };
        call.changed = self.now;
        if let Some(number) = &call.setup.a_number
            && !call.setup.has_stand_in(&self.rules.networks, self.rules.home)
        {
            self.latest.age(self.now, drop);
            self.latest.insert(number.clone(), handle);
        }
    }

    /// A switchboard can place several calls from one number, so the routes must fit too. Only a
    /// leg that goes on from another may be to any number, such as a desk's own.
    fn join(&mut self, setup: &Setup, route: Route, is_wanted: bool) -> Option<Handle> {
        let handle = *self.latest.get(setup.a_number.as_ref()?)?;
        let call = self.up.get_mut(&handle)?;
        let goes_on =
            call.legs.iter().any(|leg| leg.leads_to(route)) && !call.legs.contains(&route);
        let fits = goes_on || is_wanted && !call.legs.iter().any(|leg| leg.runs_beside(route));
        if !fits
            || call.setup.is_another_phone_than(setup)
            || call.serial.is_none()
            || self.now.abs_diff(call.changed) > SAME_CALL
        {
            return None;
        }
        let comes_first = call.legs.first().is_some_and(|first| route.leads_to(*first));
        call.legs.insert(if comes_first { 0 } else { call.legs.len() }, route);
        Some(handle)
    }

    fn announce(&mut self, handle: Handle) {
        let Some(call) = self.up.get_mut(&handle) else { return };
        if self.rules.wants(call.setup.called.as_deref()) == Wanted::Yes {
            let signalling = std::mem::take(&mut call.setup.signalling);
            self.signals
                .push((self.serials, Signal::Began(Setup { signalling, ..call.setup.clone() })));
            call.serial = Some(self.serials);
            self.serials += 1;
        }
    }

    /// A proxy may turn another number into an emergency number.
    pub fn fill_in(&mut self, handle: Handle, later: Setup) {
        let is_retargeted = !self.is_announced(handle) && self.is_wanted(&later);
        self.amend(handle, |known| {
            known.called.take_if(|_| is_retargeted && later.called.is_some());
            known.fill_in(later)
        });
    }

    /// Digits like the last may be a copy by a second path. Where a called number is waiting to
    /// become an emergency number, the reading that lets it counts.
    pub fn add_digits(&mut self, handle: Handle, digits: &str, since_the_same: Option<Duration>) {
        let called = self.up.get(&handle).and_then(|call| call.setup.called.as_deref());
        let longer = self.rules.wants(Some(&[called.unwrap_or_default(), digits].concat()));
        let is_new = since_the_same.is_none_or(|time| {
            longer != Wanted::No && (time > SECOND_PATH || !self.is_announced(handle))
        });
        if is_new {
            self.amend(handle, |setup| setup.add_called_digits(digits));
        }
    }

    pub fn is_wanted(&self, setup: &Setup) -> bool {
        self.rules.wants(setup.called.as_deref()) == Wanted::Yes
    }

    pub fn is_announced(&self, handle: Handle) -> bool {
        self.up.get(&handle).is_some_and(|call| call.serial.is_some())
    }

    fn amend(&mut self, handle: Handle, change: impl FnOnce(&mut Setup)) {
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

    pub fn locate(&mut self, handle: Handle, attachment: Attachment) {
        if let Some(Call { serial: Some(serial), attachments, .. }) = self
            .up
            .get_mut(&handle)
            .map(Box::as_mut)
            .filter(|call| !call.attachments.contains(&attachment))
        {
            attachments.drain(..attachments.len().saturating_sub(ATTACHMENTS_KEPT - 1));
            attachments.push(attachment.clone());
            self.signals.push((*serial, Signal::Located(attachment)));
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

    /// Ends a leg. That nearest the caller takes the whole call with it, whose serial is given.
    pub fn release(&mut self, handle: Handle, route: Route, ending: Ending) -> Option<Serial> {
        let call = self.up.get_mut(&handle)?;
        if call.legs.first() == Some(&route) {
            call.legs.clear();
        }
        self.drop_leg(handle, route, ending)
    }

    /// Ends a leg that has failed. On another, the call may still get through.
    pub fn drop_leg(&mut self, handle: Handle, route: Route, ending: Ending) -> Option<Serial> {
        let legs = &mut self.up.get_mut(&handle)?.legs;
        legs.retain(|leg| *leg != route);
        if !legs.is_empty() {
            self.await_legs(handle);
            return None;
        }
        let serial = self.up.remove(&handle)?.serial?;
        self.signals.push((serial, Signal::Ended(ending)));
        Some(serial)
    }

    /// Takes up a call again that had seemed to fail.
    pub fn resume(&mut self, serial: Serial, route: Route) -> Handle {
        let handle = self.add(Some(serial), Setup::default(), route);
        self.ring(handle);
        handle
    }

    pub fn abandon_all(&mut self) {
        let mut serials: Vec<Serial> =
            self.up.drain().filter_map(|(_, call)| call.serial).collect();
        serials.sort_unstable();
        self.signals
            .extend(serials.into_iter().map(|serial| (serial, Signal::Ended(Ending::Unseen))));
    }
}
