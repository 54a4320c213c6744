//! Puts a finished map on the screen, or prints it.

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::prelude::IntoCrossterm;

use super::{Look, Theme};
use crate::map::{self, Picture};

impl Look {
    pub fn paint(self, picture: &Picture, area: Rect, buffer: &mut Buffer) {
        for (row, y) in picture.rows().zip(area.top()..area.bottom()) {
            let start = buffer.index_of(area.x, y);
            let mut cells = buffer.content[start..][..area.width.into()].iter_mut();
            for run in runs(row) {
                let style = self.map_cell(run[0]);
                run.iter()
                    .zip(&mut cells)
                    .for_each(|(from, to)| _ = to.set_char(from.glyph).set_style(style));
            }
        }
    }

    /// Writes a map for the shell.
    pub fn print(self, picture: &Picture, out: &mut impl Write) -> io::Result<()> {
        if self.theme == Theme::Colourless {
            return write!(out, "{picture}");
        }
        for row in picture.rows() {
            for run in runs(row) {
                let glyphs: String = run.iter().map(|cell| cell.glyph).collect();
                write!(out, "{}", self.map_cell(run[0]).into_crossterm().apply(glyphs))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

/// Neighbouring cells that look alike.
fn runs(row: &[map::Cell]) -> impl Iterator<Item = &[map::Cell]> {
    row.chunk_by(|a, b| (a.foreground, a.background) == (b.foreground, b.background))
}
