//! A finished map: cells that say what they show, and leave the colours to a theme.

#[derive(Debug, Clone, PartialEq)]
pub struct Picture {
    pub cols: usize,
    /// Row by row.
    pub cells: Vec<Cell>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cell {
    pub glyph: char,
    pub foreground: Foreground,
    pub background: Background,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Background {
    pub ground: Ground,
    /// Within the caller's area.
    pub in_area: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ground {
    /// No map data, or none yet.
    #[default]
    Unknown,
    Land,
    /// Land in Sweden, in a view so wide that it is told from its neighbours.
    Sweden,
    Green,
    Building,
    Water,
}

/// What a glyph stands for. Where two lines meet in a cell, the later one here wins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Foreground {
    /// The glyph is a block that shows a second ground in part of the cell.
    Background(Background),
    Grid,
    Ripple,
    Shore,
    Municipality,
    Border,
    Ferry,
    Path,
    Metro,
    Street,
    Railway,
    Road,
    Highway,
    SiteLayer,
    /// A road that the caller names.
    NamedRoad,
    /// An earlier fix: 0 is the faintest, and 2 the latest.
    Trail(u8),
    Rival,
    /// How far an arc reaches, if the network means its angles the other way.
    OtherReading,
    Shading,
    /// The network's fix beside the phone's, or the other way round; a crossing's arcs.
    Counterpart,
    Outline,
    /// A vehicle's direction.
    Heading,
    /// The named road's stretch through the area.
    Stretch,
    HouseNumber,
    WaterName,
    /// Of a station, a peak or a landmark.
    LandmarkName,
    StreetName,
    RoadNumber,
    PlaceName,
    ScaleAndGrid,
    OtherCall,
    Mast,
    Pin,
    Cursor,
    Caller,
}

impl Cell {
    pub(super) const BLANK: Self = Self {
        glyph: ' ',
        foreground: Foreground::ScaleAndGrid,
        background: Background { ground: Ground::Unknown, in_area: false },
    };

    /// Letters with no ground beneath them.
    pub(super) fn text(letters: &[char], foreground: Foreground) -> Vec<Self> {
        letters.iter().map(|glyph| Self { glyph: *glyph, foreground, ..Self::BLANK }).collect()
    }
}

impl Picture {
    /// Adds a row at the bottom, padded or cut to the width.
    pub(super) fn push_row(&mut self, mut row: Vec<Cell>) {
        row.resize(self.cols, Cell::BLANK);
        self.cells.extend(row);
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Cell]> {
        self.cells.chunks(self.cols.max(1))
    }
}

impl std::fmt::Display for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.rows().try_for_each(|row| {
            writeln!(f, "{}", row.iter().map(|cell| cell.glyph).collect::<String>().trim_end())
        })
    }
}
