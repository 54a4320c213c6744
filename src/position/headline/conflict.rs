//! Which fixes are strays: apart from the others in a way that movement does not explain.

use super::Evidence;

/// 250 km/h, a fast train.
const TOP_SPEED_M_S: f64 = 70.0;
/// Nobody goes away and comes back to the same place within this time.
const ROUND_TRIP_S: f64 = 180.0;
/// A caller whom the network has just seen in one place twice is taken to be there for this long.
const SETTLED_S: f64 = 60.0;

/// A call's measured fixes, oldest first, sorted into those that are believed and the rest.
#[derive(Debug, Default)]
pub struct Sorted<'a> {
    pub sound: Vec<Evidence<'a>>,
    pub strays: Vec<Evidence<'a>>,
}

impl<'a> Sorted<'a> {
    pub fn new(fixes: impl Iterator<Item = Evidence<'a>>) -> Self {
        let measured: Vec<Evidence> = fixes.filter(Evidence::is_measured).collect();
        let mut sorted = Self::default();
        for (index, fix) in measured.iter().enumerate() {
            let later = &measured[index + 1..];
            let is_stray = (fix.is_handset() && sorted.network_denies(fix, later))
                || sorted.is_lone_jump(fix, later);
            if is_stray { &mut sorted.strays } else { &mut sorted.sound }.push(*fix);
        }
        sorted
    }

    /// The fix that disagrees with the headline, for as long as it is its sender's last word.
    pub fn rival(&self, headline: &Evidence) -> Option<&Evidence<'a>> {
        let is_last_word = |stray: &&Evidence| {
            !self
                .sound
                .iter()
                .rev()
                .take_while(|it| it.seconds > stray.seconds)
                .any(|later| later.is_handset() == stray.is_handset())
        };
        // With nothing to tell which of two fixes is wrong, the newer leads and the older is shown.
        let overtaken = match &self.sound[..] {
            [.., older, newer] if older.is_beyond(newer, TOP_SPEED_M_S) => Some(older),
            _ => None,
        };
        let mut rivals = self.strays.iter().rev().filter(is_last_word).chain(overtaken);
        rivals.find(|rival| rival.is_beyond(headline, 0.0))
    }

    /// A handset can be far wrong, again and again, so only the network can judge it.
    fn network_denies(&self, fix: &Evidence, later: &[Evidence]) -> bool {
        let mut earlier = self.sound.iter().rev().filter(|it| !it.is_handset());
        let (before, after) = (earlier.next(), later.iter().find(|it| !it.is_handset()));
        let around = || before.into_iter().chain(after);
        if around().next().is_none() || !around().all(|it| it.is_beyond(fix, 0.0)) {
            return false;
        }
        let stays = |older: &Evidence, newer: &Evidence| {
            older.seconds < newer.seconds && !older.is_elsewhere(newer)
        };
        let network_stayed = match (before, after) {
            (Some(before), Some(after)) => {
                after.seconds - before.seconds <= ROUND_TRIP_S && stays(before, after)
            }
            // A handset that has been right in this call is believed when it says that it has left.
            (Some(before), None) => {
                fix.seconds - before.seconds <= SETTLED_S
                    && earlier.next().is_some_and(|older| stays(older, before))
                    && !self.sound.iter().any(Evidence::is_handset)
            }
            (None, _) => false,
        };
        let repeats_a_stray = || {
            let last = self.strays.iter().rfind(|it| it.is_handset());
            last.is_some_and(|stray| !stray.is_elsewhere(fix))
        };
        network_stayed || around().any(|it| it.is_beyond(fix, TOP_SPEED_M_S)) || repeats_a_stray()
    }

    /// Out of reach from two fixes that fit each other, and not borne out by its sender's next.
    fn is_lone_jump(&self, fix: &Evidence, later: &[Evidence]) -> bool {
        let [.., older, last] = &self.sound[..] else { return false };
        let next = later.iter().find(|it| it.is_handset() == fix.is_handset());
        last.is_beyond(fix, TOP_SPEED_M_S)
            && !older.is_beyond(last, TOP_SPEED_M_S)
            && next.is_none_or(|next| next.is_beyond(fix, TOP_SPEED_M_S))
    }
}
