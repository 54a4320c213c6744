//! What a terminal lets a map be drawn with.

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub ascii: bool,
    /// Backgrounds are not painted, so glyphs must tell water from land.
    pub colourless: bool,
}

impl Style {
    /// Whether glyphs, and not only backgrounds, show the ground.
    pub(super) fn is_plain(self) -> bool {
        self.ascii || self.colourless
    }
}
