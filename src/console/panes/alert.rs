//! The band that stays up until every new call and every hang-up has been seen (safety rule 6).

use ratatui::text::Line;

use crate::call::Ending;
use crate::console::look::Tone;
use crate::console::{Console, Focus, Mode};
use crate::desk::{Attention, Call};

impl Console {
    pub(super) fn alert(&self, width: usize) -> Option<Line<'static>> {
        let waiting: Vec<(&Call, Attention)> = self.waiting().collect();
        // The latest news is named, so that the band changes with every call.
        let (latest, attention) =
            waiting.iter().max_by_key(|(call, _)| call.hung_up.unwrap_or(call.arrived))?;
        let what = match attention {
            Attention::New if latest.is_unclaimed() => "NEW REPORT",
            Attention::New => "NEW CALL",
            Attention::HungUp if latest.ending == Some(Ending::Unseen) => "NO RELEASE SEEN",
            Attention::HungUp if latest.was_missed() => "HUNG UP UNANSWERED",
            Attention::HungUp => "HUNG UP",
            Attention::Back => "PHONE IS BACK",
            Attention::Given => "SENT TO YOU",
            Attention::Orphaned => "ITS DESK IS GONE",
        };
        let more = if waiting.len() > 1 {
            format!("  +{} waiting", waiting.len() - 1)
        } else {
            String::new()
        };
        let selected = self.call().filter(|call| self.attention(call).is_some());
        let advice = match selected {
            _ if self.options.mode == Mode::Replay => "",
            _ if self.dialog.is_some() || self.focus != Focus::Calls => "Esc, then Tab ",
            Some(_) if waiting.len() > 1 => "Enter takes ▶, Tab next ",
            Some(call) if call.taken_by.as_ref() == Some(&self.options.name) => "Enter: seen ",
            Some(_) => "Enter takes it ",
            None => "Tab goes to it ",
        };
        let news = self.look.span(&format!(" {what}  {}{more}", latest.caller()), Tone::Inherit);
        let gap = width.saturating_sub(news.width());
        let advice = if advice.chars().count() < gap { advice } else { "Tab " };
        Some(
            (news + self.look.span(&format!("{advice:>gap$}"), Tone::Inherit))
                .style(self.look.tone(Tone::Alert)),
        )
    }
}
