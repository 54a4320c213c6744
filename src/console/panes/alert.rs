//! The band that stays up until every new call and every hang-up has been seen (safety rule 6).

use ratatui::text::Line;

use crate::call::Ending;
use crate::console::look::Tone;
use crate::console::{Console, Focus, Mode};
use crate::desk::{Attention, Call};
use crate::text::{t, tr};

impl Console {
    pub(super) fn alert(&self, width: usize) -> Option<Line<'static>> {
        let waiting: Vec<(&Call, Attention)> = self.waiting().collect();
        // The latest news is named, so that the band changes with every call.
        let (latest, attention) =
            waiting.iter().max_by_key(|(call, _)| call.hung_up.unwrap_or(call.arrived))?;
        let what = match attention {
            Attention::New if latest.is_unclaimed() => t("NEW REPORT"),
            Attention::New => t("NEW CALL"),
            Attention::HungUp if latest.ending == Some(Ending::Unseen) => t("NO RELEASE SEEN"),
            Attention::HungUp if latest.was_missed() => t("HUNG UP UNANSWERED"),
            Attention::HungUp => t("HUNG UP"),
            Attention::Back => t("PHONE IS BACK"),
            Attention::Given => t("SENT TO YOU"),
            Attention::Orphaned => t("ITS DESK IS GONE"),
        };
        let more =
            if waiting.len() > 1 { tr!("+{} waiting", waiting.len() - 1) } else { String::new() };
        let selected = self.call().filter(|call| self.attention(call).is_some());
        let advice = match selected {
            _ if self.options.mode == Mode::Replay => "",
            _ if self.dialog.is_some() || self.focus != Focus::Calls => t("Esc, then Tab"),
            Some(_) if waiting.len() > 1 => t("Enter takes ▶, Tab next"),
            Some(call) if call.taken_by.as_ref() == Some(&self.options.name) => t("Enter: seen"),
            Some(_) => t("Enter takes it"),
            None => t("Tab goes to it"),
        };
        let news = self.look.span(&format!(" {what}  {}  {more}", latest.caller()), Tone::Inherit);
        let gap = width.saturating_sub(news.width() + 1);
        let advice = if advice.chars().count() < gap { advice } else { "Tab" };
        Some(
            (news + self.look.span(&format!("{advice:>gap$} "), Tone::Inherit))
                .style(self.look.tone(Tone::Alert)),
        )
    }
}
