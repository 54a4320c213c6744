//! The selected call: who is calling, and then as much about the position as there is room for.

use ratatui::text::Line;

use super::caller::{CALLER_ROWS, Caller};
use super::position::Position;
use super::rank;
use crate::console::Tone;
use crate::console::keymap::Action;
use crate::desk::{self, Call, ReceivedFix};
use crate::position::words;
use crate::text::{t, tr};

pub struct Detail<'a> {
    pub shown: Option<&'a ReceivedFix>,
    pub call: &'a Call,
    pub position: Position<'a>,
}

impl Detail<'_> {
    pub fn lines(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let (Position { look, keys, calls, time, .. }, call) = (self.position, self.call);
        let with_line = |state: String| match call.line {
            Some((desk::Line::Ringing, _)) => format!("{}, {state}", t("ringing")),
            Some((desk::Line::Answered, _)) => format!("{}, {state}", t("answered")),
            None => state,
        };
        let state = match (call.hung_up, &call.taken_by) {
            _ if calls.desk.call(call.id).is_none() => {
                (t("EARLIER CALL; Esc leaves").into(), Tone::Alert)
            }
            (Some(at), _) => {
                (tr!("ended {} ago", words::duration(time.now.duration_since(at))), Tone::Warn)
            }
            (_, Some(desk)) => (with_line(tr!("taken by {}", desk)), Tone::Dim),
            (_, None) => (with_line(t("not taken").into()), Tone::Bad),
        };
        let mut lines = vec![look.rule(t("Call"), (&state.0, state.1), width)];
        lines.extend(Caller { look, calls, time }.lines(call, width));
        lines.push(self.position.title(call, self.shown, width));

        let mut paragraphs = self.position.paragraphs(call, self.shown, width);
        let room = rows.saturating_sub(CALLER_ROWS + 1);
        let length = |paragraphs: &[(u8, Vec<Line>)]| {
            paragraphs.iter().map(|(_, lines)| lines.len()).sum::<usize>()
        };
        let mut gravest_left_out = None;
        while length(&paragraphs) + usize::from(gravest_left_out.is_some()) > room
            && !paragraphs.is_empty()
        {
            let least = (0..paragraphs.len()).max_by_key(|index| paragraphs[*index].0).unwrap_or(0);
            gravest_left_out = Some(paragraphs.remove(least).0);
        }
        lines.extend(paragraphs.into_iter().flat_map(|(_, lines)| lines));
        let key = keys.key(Action::Details);
        lines.extend(gravest_left_out.map(|rank| match rank {
            ..=rank::WARNING => {
                look.line(&[(" ! ", Tone::Bad), (&tr!("More warnings: press {}", key), Tone::Bad)])
            }
            _ => look.hints([(key, "shows more")]),
        }));
        lines
    }
}
