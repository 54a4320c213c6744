//! The band that stays up until every new call and every hang-up has been seen (safety rule 6).

use ratatui::text::Line;

use crate::call::Ending;
use crate::console::look::Tone;
use crate::console::{Console, Focus};
use crate::desk::Call;

impl Console {
    pub(super) fn alert(&self, width: usize) -> Option<Line<'static>> {
        let waiting: Vec<&Call> = self.desk.open_calls().filter(|call| call.is_waiting()).collect();
        // The latest news is named, so that the band changes with every call.
        let latest = waiting.iter().max_by_key(|call| call.hung_up.unwrap_or(call.arrived))?;
        let what = match &latest.ending {
            None => "NEW CALL",
            Some(Ending::Unseen) => "NO RELEASE SEEN",
            Some(_) if latest.was_missed() => "HUNG UP UNANSWERED",
            Some(_) => "HUNG UP",
        };
        let more = if waiting.len() > 1 {
            format!("  +{} waiting", waiting.len() - 1)
        } else {
            String::new()
        };
        let selected = self.call().filter(|call| call.is_waiting());
        let advice = match selected {
            _ if self.dialog.is_some() || self.focus != Focus::Calls => "Esc, then Tab ",
            Some(_) if waiting.len() > 1 => "Enter takes ▶, Tab next ",
            Some(call) if call.taken_by.is_some() => "Enter: seen ",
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
