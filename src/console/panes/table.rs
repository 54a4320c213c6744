//! Rows in columns. Where room is short a whole column gives way, so that no figure is cut.

use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::{Look, Tone};

const GAP: usize = 2;

pub type Cell = (String, Tone);

pub struct Column {
    pub heading: &'static str,
    /// It grows with its cells, from the first of these to the second.
    pub width: (usize, usize),
    /// The highest gives way first, and 0 never does.
    pub gives_way: u8,
}

pub struct Table<const N: usize> {
    look: Look,
    headings: [&'static str; N],
    /// With its gap; 0 for a column that has given way. The last one has whatever is left.
    widths: [usize; N],
}

impl<const N: usize> Table<N> {
    pub fn fitting(look: Look, columns: [Column; N], rows: &[[Cell; N]], width: usize) -> Self {
        let mut widths: [usize; N] = std::array::from_fn(|index| {
            let (least, most) = columns[index].width;
            let widest = rows.iter().map(|row| look.fit(&row[index].0).width()).max();
            if most == 0 { 0 } else { widest.unwrap_or(0).clamp(least, most) + GAP }
        });
        let mut optional: Vec<usize> = (0..N).filter(|it| columns[*it].gives_way > 0).collect();
        optional.sort_by_key(|index| columns[*index].gives_way);
        while widths.iter().sum::<usize>() > width + GAP
            && let Some(index) = optional.pop()
        {
            widths[index] = 0;
        }
        if let Some(last) = widths.iter().rposition(|it| *it > 0) {
            widths[last] = (width + GAP).saturating_sub(widths[..last].iter().sum());
        }
        Self { look, headings: columns.map(|column| column.heading), widths }
    }

    pub fn headings(&self) -> Line<'static> {
        self.row(&self.headings.map(|heading| (heading.into(), Tone::Title)))
    }

    pub fn row(&self, cells: &[Cell; N]) -> Line<'static> {
        let shown = cells.iter().zip(self.widths).filter(|(_, width)| *width > GAP);
        let spans = shown.flat_map(|((text, tone), width)| {
            [" ".repeat(GAP).into(), self.look.column(text, width - GAP, *tone)]
        });
        spans.skip(1).collect()
    }
}
