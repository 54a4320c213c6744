//! The one table of the map's marks. It feeds the drawing, the legend and the help.

use super::Foreground;
use crate::text::t;

/// The most important first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Caller,
    Area,
    OtherReading,
    Cursor,
    Pin,
    Stretch,
    Mast,
    Rival,
    HandedOver,
    Counterpart,
    OtherArea,
    EarlierCall,
    OtherCall,
    Trail,
    Sweden,
    Water,
    Building,
    InInset,
    Station,
}

struct Row {
    mark: Mark,
    /// In Unicode and in ASCII. None is a compass point's letter, in English or Swedish.
    glyphs: [char; 2],
    foreground: Foreground,
    name: &'static str,
    meaning: &'static str,
}

const fn row(
    mark: Mark,
    glyphs: [char; 2],
    foreground: Foreground,
    name: &'static str,
    meaning: &'static str,
) -> Row {
    Row { mark, glyphs, foreground, name, meaning }
}

#[rustfmt::skip]
static TABLE: &[Row] = {
    use {Foreground as F, Mark as M};
    &[
        row(M::Caller,       ['X', 'X'], F::Caller,       "point to pass on",  "the point to pass on"),
        row(M::Area,         ['░', '#'], F::Outline,      "area",          "where the caller probably is"),
        row(M::OtherReading, ['⠶', '?'], F::OtherReading, "or here",       "how far else the arc may reach"),
        row(M::Cursor,       ['+', '+'], F::Cursor,       "cursor",        "the cursor"),
        row(M::Pin,          ['@', '@'], F::Pin,          "your mark",     "a place gone to"),
        row(M::Stretch,      ['⣿', '%'], F::Stretch,      "the road",      "a named road, within the area"),
        row(M::Mast,         ['▲', '^'], F::Mast,         "mast",          "a mast, which is not the caller"),
        row(M::Rival,        ['x', 'x'], F::Rival,        "disagrees",     "a fix that disagrees"),
        row(M::HandedOver,   ['!', '!'], F::Rival,        "old point", "the point that was handed over"),
        row(M::Counterpart,  ['◇', '$'], F::Counterpart,  "another fix",   "the network's or the phone's fix"),
        row(M::OtherArea,    ['⠒', '-'], F::Counterpart,  "arcs",          "another fix's edge, or an arc"),
        row(M::EarlierCall,  ['e', 'e'], F::Trail(2),     "earlier call",  "an earlier call from the number"),
        row(M::OtherCall,    ['◆', '&'], F::OtherCall,    "another call",  "another call"),
        row(M::Trail,        ['o', 'o'], F::Trail(2),     "earlier",       "earlier fixes"),
        row(M::Sweden,       ['▓', '#'], F::Road,         "Sweden",        "Sweden, from afar"),
        row(M::Water,        ['~', '~'], F::Ripple,       "water",         "water"),
        row(M::Building,     ['▪', ' '], F::Path,         "building",      "a building"),
        row(M::InInset,      ['▣', '0'], F::Pin,          "this view",     "this view, on the small map"),
        row(M::Station,      ['□', '='], F::LandmarkName, "station",       "a station or a stop"),
    ]
};

impl Mark {
    pub fn all() -> impl Iterator<Item = Self> {
        TABLE.iter().map(|row| row.mark)
    }

    /// In ASCII, buildings would drown the area.
    pub fn is_drawn(self, ascii: bool) -> bool {
        !(ascii && self == Self::Building)
    }

    pub fn glyph(self, ascii: bool) -> char {
        self.row().glyphs[usize::from(ascii)]
    }

    pub fn foreground(self) -> Foreground {
        self.row().foreground
    }

    /// For the legend.
    pub fn name(self) -> &'static str {
        t(self.row().name)
    }

    /// For the help, and not yet translated.
    pub fn meaning(self) -> &'static str {
        self.row().meaning
    }

    fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_in_order_and_no_glyph_is_used_twice_or_reads_as_a_compass_point() {
        assert!(Mark::all().enumerate().all(|(index, mark)| mark as usize == index));
        for ascii in [false, true] {
            // The country is never drawn beside an area.
            let marks = Mark::all().filter(|mark| *mark != Mark::Sweden);
            let glyphs: String = marks.map(|mark| mark.glyph(ascii)).collect();
            assert!(glyphs.chars().all(|glyph| glyphs.matches(glyph).count() == 1));
            assert!(!glyphs.contains(['N', 'E', 'S', 'W', 'O', 'V']) && glyphs.is_ascii() == ascii);
        }
    }
}
