//! The selected call: who is calling, and then as much about the position as there is room for.

use jiff::SignedDuration;
use ratatui::text::Line;

use super::caller::Caller;
use super::position::{Paragraph, Position};
use super::{closer, desk_name, rank};
use crate::console::Tone;
use crate::console::keymap::Action;
use crate::desk::{self, Call, ReceivedFix};
use crate::position::words;
use crate::text::{t, tr};

/// From this many rows, the time of an ordinary call stands with the caller. With fewer it comes last.
const ROOMY: usize = 17;

pub struct Detail<'a> {
    pub shown: Option<&'a ReceivedFix>,
    pub call: &'a Call,
    pub position: Position<'a>,
}

impl Detail<'_> {
    pub fn lines(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let (Position { look, calls, time, .. }, call) = (self.position, self.call);
        let (state, tone) = self.state();
        let mut lines = vec![look.rule(t("Caller"), (&state, tone), width)];
        // No text touches the divider.
        let text_width = width - 1;
        let [who, ordinary] = Caller { look, calls, time }.lines(call, text_width);
        let mut paragraphs = self.position.paragraphs(call, self.shown, text_width);
        lines.extend(who);
        if rows >= ROOMY {
            lines.extend(ordinary);
        } else {
            paragraphs.push((rank::CONTEXT, ordinary));
        }
        lines.push(self.position.title(call, self.shown, width));
        let room = (rows + 1).saturating_sub(lines.len());
        lines.extend(self.fitted(paragraphs, room));
        lines
    }

    fn state(&self) -> (String, Tone) {
        let (Position { calls, time, .. }, call) = (self.position, self.call);
        let with_line = |state: String| match call.line {
            Some((desk::Line::Ringing, _)) => format!("{}, {state}", t("ringing")),
            Some((desk::Line::Answered, _)) => format!("{}, {state}", t("answered")),
            None => state,
        };
        match (call.hung_up.map(|at| time.now.duration_since(at)), &call.taken_by) {
            _ if calls.desk.call(call.id).is_none() => {
                (t("EARLIER CALL; Esc leaves").into(), Tone::Alert)
            }
            _ if call.closed.is_some() => (tr!("CLOSED by {}", closer(call)), Tone::Alert),
            (Some(since), _) if since < SignedDuration::from_secs(1) => {
                (t("hung up").into(), Tone::Warn)
            }
            (Some(since), _) => (tr!("ended {} ago", words::duration(since)), Tone::Warn),
            (_, Some(desk)) => (with_line(tr!("taken by {}", desk_name(desk))), Tone::Dim),
            (_, None) => (with_line(t("not taken").into()), Tone::Bad),
        }
    }

    /// The least important give way. A warning never does so in silence (safety rule 2).
    fn fitted(&self, mut paragraphs: Vec<Paragraph>, room: usize) -> Vec<Line<'static>> {
        let Position { look, keys, .. } = self.position;
        paragraphs.retain(|(rank, _)| *rank < rank::TECHNICAL);
        let length = |all: &[Paragraph]| all.iter().map(|(_, lines)| lines.len()).sum::<usize>();
        let hides_warning = |left_out: Option<u8>| left_out.is_some_and(|it| it <= rank::WARNING);
        let mut left_out = None;
        while length(&paragraphs) + usize::from(hides_warning(left_out)) > room
            && let Some(least) = (0..paragraphs.len()).max_by_key(|index| paragraphs[*index].0)
        {
            left_out = Some(paragraphs.remove(least).0);
        }
        let key = keys.key(Action::Details);
        let note = if hides_warning(left_out) {
            look.line(&[(" ! ", Tone::Bad), (&tr!("More warnings: press {}", key), Tone::Bad)])
        } else {
            look.hints([(key, "shows more")])
        };
        let lines = paragraphs.into_iter().flat_map(|(_, lines)| lines);
        lines.chain(left_out.map(|_| note)).take(room).collect()
    }
}
