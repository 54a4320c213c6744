//! What a call's screen showed as the call went on, from its records.

use jiff::Timestamp;

use crate::desk::{Act, Actor, Call, Event, Record};
use crate::position::FixId;

#[derive(Default)]
pub struct OnScreen<'a> {
    /// Each headline, from when it became that. A closed call has none.
    headlines: Vec<(Timestamp, Option<FixId>)>,
    pub hand_overs: Vec<HandOver<'a>>,
}

pub struct HandOver<'a> {
    pub at: Timestamp,
    pub by: &'a Actor,
    pub text: &'a str,
    /// The fix that it led with.
    pub fix: Option<FixId>,
    /// The best fix on the operator's screen, where that was another.
    pub best: Option<FixId>,
    /// As it stood just before.
    pub call: Call,
}

impl<'a> OnScreen<'a> {
    pub fn of(records: &'a [Record]) -> Self {
        let mut screen = Self::default();
        let Some(mut call) = records.iter().find_map(Call::begun_by) else { return screen };
        // A fix and the record of its weighing are of one moment, and no screen is drawn between.
        for moment in records.chunk_by(|a, b| a.at == b.at) {
            for record @ Record { at, by, event, .. } in moment {
                if let Event::Acted { act: Act::HandOver { text, fix, best }, .. } = event {
                    let (at, fix, best, call) = (*at, *fix, *best, call.clone());
                    screen.hand_overs.push(HandOver { at, by, text, fix, best, call });
                }
                call.apply(record);
            }
            let headline = call.headline().filter(|_| call.closed.is_none()).map(|it| it.id);
            if screen.headlines.last().and_then(|(_, last)| *last) != headline {
                screen.headlines.push((moment[0].at, headline));
            }
        }
        screen
    }

    pub fn was_handed_over(&self, fix: FixId) -> bool {
        self.hand_overs.iter().any(|it| it.fix == Some(fix))
    }

    /// Each time that a fix was the headline: from when, and until when unless it still is.
    pub fn turns_of(&self, fix: FixId) -> impl Iterator<Item = (Timestamp, Option<Timestamp>)> {
        let ends = self.headlines.iter().skip(1).map(|(at, _)| Some(*at)).chain([None]);
        let turns = self.headlines.iter().zip(ends).filter(move |((_, id), _)| *id == Some(fix));
        turns.map(|((from, _), until)| (*from, until))
    }
}
