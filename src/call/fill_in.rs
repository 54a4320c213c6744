//! How a later message, or another copy of the first, adds to a call's setup.

use super::{ANumber, Flaw, Setup};

const MAX_FLAWS: usize = 16;

impl Setup {
    /// Takes from a later message what is missing here. A number that is known changes only where
    /// the later one has outranked it.
    pub fn fill_in(&mut self, later: Self) {
        let before = (self.a_number.clone(), self.gt.is_some());
        let is_whole_copy = self.is_cut_off() && later.sighting.is_some() && !later.is_cut_off();
        let knows_more = later.outranked.len() > self.outranked.len();
        if knows_more
            || self.a_number.is_none() && (later.a_number.is_some() || self.calling.is_none())
        {
            (self.a_number, self.calling) = (later.a_number.clone(), later.calling);
        }
        if knows_more {
            self.outranked = later.outranked;
        }
        self.gt = self.gt.take().or(later.gt);
        self.cell =
            [later.cell, self.cell.take()].into_iter().flatten().max_by_key(|cell| cell.trust());
        self.imei = self.imei.take().or(later.imei);
        self.imsi = self.imsi.take().or(later.imsi);
        // A late copy does not make a call old that came in time.
        self.dating = self.dating.map(|known| later.dating.unwrap_or(known));
        self.restricted |= later.restricted;
        if later.called.as_ref().is_some_and(|longer| {
            self.called.as_ref().is_none_or(|known| longer.starts_with(known))
        }) {
            self.called = later.called;
        }
        let has_gained =
            is_whole_copy || before.0 != self.a_number || before.1 != self.gt.is_some();
        if has_gained {
            self.drop_mended_flaws(before.0 != self.a_number);
            self.signalling.extend(later.signalling);
        }
        let number = self.a_number.clone().filter(|_| later.a_number == self.a_number);
        let is_news = |flaw: &Flaw| match (flaw, &number) {
            (Flaw::UnverifiedNumber, Some(_)) => true,
            (Flaw::OtherNumber(claimed), Some(number)) => !is_the_same(claimed, number),
            _ => has_gained,
        };
        for flaw in later.flaws.into_iter().filter(is_news) {
            if !self.flaws.contains(&flaw) && self.flaws.len() < MAX_FLAWS {
                self.flaws.push(flaw);
            }
        }
    }

    /// What was wrong with an earlier message has been made up for.
    fn drop_mended_flaws(&mut self, has_new_number: bool) {
        let (was_cut_off, number) =
            (self.is_cut_off(), self.a_number.as_ref().filter(|_| has_new_number));
        self.flaws.retain(|flaw| match flaw {
            Flaw::BadNumber { .. } | Flaw::StandIn(_) | Flaw::UnverifiedNumber => number.is_none(),
            // What the caller claimed is still worth knowing where the network says otherwise.
            Flaw::OtherNumber(claimed) => number.is_none_or(|number| !is_the_same(claimed, number)),
            Flaw::BadGt(_) => self.gt.is_none(),
            Flaw::CutOff(_) => false,
            Flaw::UnreadPosition => !was_cut_off,
            _ => true,
        });
    }
}

fn is_the_same(claimed: &str, number: &ANumber) -> bool {
    let digits = claimed.replace(|c: char| !c.is_ascii_digit(), "");
    number.digits().ends_with(digits.trim_start_matches('0'))
}
