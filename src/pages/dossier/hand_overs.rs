//! Each hand-over word for word, with what the screen then said of its fix.

use super::on_screen::{HandOver, OnScreen};
use super::times::Times;
use crate::desk::ReceivedFix;
use crate::pages::html::{self, around, element};
use crate::position::words;
use crate::text::{t, tr};

pub fn write(screen: &OnScreen, times: &Times) -> String {
    let section = |handed: &HandOver| {
        let heading = format!("{}, {}", times.with_offset(handed.at), handed.by);
        let shown = on_screen(handed).map(|line| element("p", &line));
        around(
            "section",
            [element("h3", &heading)].into_iter().chain(shown).chain([html::verbatim(handed.text)]),
        )
    };
    screen.hand_overs.iter().map(section).collect()
}

fn on_screen(HandOver { fix, best, call, .. }: &HandOver) -> impl Iterator<Item = String> {
    // Its age is in the text. The record is made a moment later, and would seem to contradict that.
    let in_brief = |it: &ReceivedFix| {
        let (size, chance) = (words::accuracy(it.reach_m), words::likelihood(it.fix.confidence));
        format!("{}, {}, {size}, {chance}", tr!("fix {}", it.id), it.fix.origin())
    };
    let [led, best] = [fix, best].map(|id| call.fix((*id)?));
    let shown = tr!("On the screen: {}.", led.map_or(t("no position").into(), in_brief));
    let passed_over = best.map(|best| {
        let way = led.map(|led| format!(", {}", led.way_to(best))).unwrap_or_default();
        tr!("Pejl's best fix was another: {}.", in_brief(best) + &way)
    });
    let alert = call.better_fix_in_words().map(|words| tr!("An alert had been raised: {}.", words));
    [Some(shown), passed_over, alert].into_iter().flatten()
}
