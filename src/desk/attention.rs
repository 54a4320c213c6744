//! Which calls a desk must look at, and who has the others (safety rule 6).

use super::{Attention, Call, Desk};

impl Desk {
    /// The desk that has a call, provided that it is alive in a hall.
    pub fn holder<'a>(&self, call: &'a Call) -> Option<&'a str> {
        call.taken_by.as_ref().filter(|desk| self.health.desks().contains(desk)).map(String::as_str)
    }

    /// The desk that has a call, unless it is the one that asks.
    pub fn other_holder<'a>(&self, call: &'a Call, asker: Option<&str>) -> Option<&'a str> {
        self.holder(call).filter(|holder| Some(*holder) != asker)
    }

    pub fn attention(&self, call: &Call, desk: &str) -> Option<Attention> {
        match call.taken_by.as_deref() {
            _ if call.closed.is_some() => None,
            _ if self.must_see_better_fix(call, desk) => Some(Attention::BetterFix),
            None => call.unseen.or(Some(Attention::New)),
            Some(taker) if taker == desk || self.health.desks().is_empty() => call.unseen,
            Some(_) => self.holder(call).is_none().then_some(Attention::Orphaned),
        }
    }

    /// The desk that handed over must, or every desk if that one is gone.
    fn must_see_better_fix(&self, call: &Call, desk: &str) -> bool {
        let handed_by = call.handed_over.as_ref().and_then(|handed| handed.desk.as_ref());
        call.unseen_better_fix().is_some()
            && handed_by.is_none_or(|it| it == desk || !self.health.desks().contains(it))
    }
}
