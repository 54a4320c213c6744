//! A titled pane that shows its lines a page at a time.

use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::console::{Look, Tone};
use crate::text::{t, tr};

/// After the last page comes the first again. The title names the `key` that turns them.
pub fn paged(
    look: Look,
    title: &str,
    lines: Vec<Line<'static>>,
    (key, turns): (&str, usize),
    area: Rect,
) -> Vec<Line<'static>> {
    let rows = usize::from(area.height.saturating_sub(1).max(1));
    let pages = lines.len().div_ceil(rows).max(1);
    let page = turns % pages;
    let more = (pages > 1).then(|| format!("{}: {}", t(key), tr!("{} of {}", page + 1, pages)));
    let title = look.rule(title, (&more.unwrap_or_default(), Tone::Warn), area.width.into());
    [title].into_iter().chain(lines.into_iter().skip(page * rows)).collect()
}
