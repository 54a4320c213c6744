//! The band that stays up until every new call, hang-up and better fix has been seen (safety
//! rules 5 and 6).

use ratatui::text::{Line, Span};

use crate::call::Ending;
use crate::console::keymap::Action;
use crate::console::state::Calls;
use crate::console::{Bindings, Look, Mode, Tone};
use crate::desk::{Attention, Call};
use crate::position::words;
use crate::text::{t, tr};

pub struct Alert<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub calls: &'a Calls,
    pub call: Option<&'a Call>,
    /// The keys go to a dialog, the history or the cursor.
    pub is_busy: bool,
}

impl Alert<'_> {
    pub fn line(&self, width: usize) -> Option<Line<'static>> {
        let waiting: Vec<(&Call, Attention)> = self.calls.waiting().collect();
        // The latest news is named, so that the band changes with every call.
        let since = |(call, _): &&(&Call, _)| {
            call.unseen_better_fix().or(call.hung_up).unwrap_or(call.arrived)
        };
        let (latest, attention) = waiting.iter().max_by_key(since)?;
        let is_better = *attention == Attention::BetterFix;
        let what = match attention {
            Attention::New if latest.is_unclaimed() => t("NEW REPORT"),
            Attention::New => t("NEW CALL"),
            Attention::HungUp if latest.ending == Some(Ending::Unseen) => t("NO RELEASE SEEN"),
            Attention::HungUp if latest.was_missed() => t("HUNG UP UNANSWERED"),
            Attention::HungUp => t("HUNG UP"),
            Attention::Back => t("PHONE IS BACK"),
            Attention::Given => t("SENT TO YOU"),
            Attention::Orphaned => t("ITS DESK IS GONE"),
            Attention::BetterFix => t("BETTER FIX"),
        };
        let more =
            if waiting.len() > 1 { tr!("+{} waiting", waiting.len() - 1) } else { String::new() };
        let selected = self.call.filter(|call| self.calls.attention(call).is_some());
        let hands_over = tr!("{} hands over", self.keys.key(Action::Copy));
        let advice = match selected {
            _ if self.calls.mode == Mode::Replay => "",
            _ if self.is_busy => t("Esc, then Tab"),
            Some(call) if is_better && call.id == latest.id && call.chosen.is_none() => &hands_over,
            // Otherwise the key that is named here would act on another call than the one named.
            Some(call) if is_better && call.id != latest.id => t("Tab goes to it"),
            Some(_) if waiting.len() > 1 => t("Enter takes ▶, Tab next"),
            Some(call) if self.calls.is_mine(call) => t("Enter: seen"),
            Some(_) => t("Enter takes it"),
            None => t("Tab goes to it"),
        };
        let news = |detail: &str| {
            let parts = [what, latest.caller(), detail, &more];
            let parts: Vec<&str> = parts.into_iter().filter(|part| !part.is_empty()).collect();
            self.look.span(&format!(" {}  ", parts.join("  ")), Tone::Inherit)
        };
        let details = if is_better { better_fix_ever_briefer(latest) } else { Vec::new() };
        let fits = |news: &Span| news.width() + advice.chars().count() < width;
        let news = details.iter().map(|it| news(it)).find(fits).unwrap_or_else(|| news(""));
        let gap = width.saturating_sub(news.width() + 1);
        let advice = if advice.chars().count() <= gap { advice } else { "Tab" };
        Some(
            (news + self.look.span(&format!("{advice:>gap$} "), Tone::Inherit))
                .style(self.look.tone(Tone::Alert)),
        )
    }
}

fn better_fix_ever_briefer(call: &Call) -> Vec<String> {
    let Some(best) = call.best() else { return Vec::new() };
    let accuracy = words::accuracy(best.reach_m);
    let way = call.handed_fix().filter(|it| it.point != best.point).map(|it| it.way_to(best));
    let shorter = way.into_iter().flat_map(|way| {
        [tr!("{}, {} of the old point", accuracy, way), format!("{accuracy}, {way}")]
    });
    call.better_fix_in_words().into_iter().chain(shorter).chain([accuracy.clone()]).collect()
}
