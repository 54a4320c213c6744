//! The colours. Each theme paints its own background, so it is legible on any terminal,
//! and no meaning rests on a colour alone (safety rule 12).

use std::ops::RangeInclusive;

use ratatui::style::{Color, Modifier, Style};

use super::{Look, Theme};
use crate::map::{Background, Cell, Foreground, Ground};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tone {
    /// Takes the colours of what it is written on.
    Inherit,
    Page,
    Dialog,
    Strong,
    Dim,
    Title,
    Rule,
    Key,
    Good,
    Warn,
    Bad,
    Selected,
    Bar,
    Exercise,
    Alert,
}

/// A colour in the dark theme and in the light one, each as RGB and as the nearest fitting one
/// of 256. Rounding by formula would turn the dark tints grey.
type Pair = [(u32, u8); 2];

const TEXT: Pair = [(0xd4d8de, 252), (0x1c2128, 234)];
const BRIGHT: Pair = [(0xffffff, 231), (0x000000, 16)];
const DIM: Pair = [(0x939ca8, 246), (0x59626d, 241)];
const PAGE: Pair = [(0x111418, 233), (0xfcfcfa, 231)];
const RAISED: Pair = [(0x232932, 235), (0xe9ebee, 254)];
const RULE: Pair = [(0x46505c, 239), (0xb4bac2, 249)];
const ACCENT: Pair = [(0x74bdf7, 117), (0x0b5cad, 25)];
const AMBER: Pair = [(0xffc857, 221), (0x8a5200, 94)];
const CALLER: Pair = [(0xffd166, 221), (0xb03a00, 130)];
const PIN: Pair = [(0x6ee7d8, 86), (0x00736b, 30)];
const GOOD: Pair = [(0x7fd68b, 114), (0x17702e, 22)];
const BAD: Pair = [(0xff8078, 210), (0xb81414, 124)];
const SELECTED: Pair = [(0x24405e, 24), (0xcfe3f8, 153)];
const LAND: Pair = [(0x2c302b, 236), (0xf3f0e6, 255)];
const WATER: Pair = [(0x16467c, 25), (0x9cc8ec, 153)];
const AREA: Pair = [(0x9c5c00, 130), (0xffc875, 222)];
const GRID: Pair = [(0x86949f, 245), (0x76828e, 244)];
const BLACK: Pair = [(0x000000, 16); 2];
const WHITE: Pair = [(0xffffff, 231); 2];
const RED: Pair = [(0xc81e1e, 160); 2];

/// Their own colours are too dim on the caller's area.
const GROUND_NAMES: RangeInclusive<Foreground> = Foreground::HouseNumber..=Foreground::StreetName;

/// The high-contrast theme: the dark one, with all text at 7:1 or more (WCAG level AAA).
fn stark(pair: Pair) -> (u32, u8) {
    match pair {
        PAGE | RAISED | LAND => (0x000000, 16),
        TEXT | DIM => (0xffffff, 231),
        RULE | GRID => (0xd0d0d0, 252),
        ACCENT => (0x00ffff, 51),
        AMBER | CALLER => (0xffff00, 226),
        GOOD => (0x00ff00, 46),
        BAD => (0xffafaf, 217),
        SELECTED | WATER => (0x0000af, 19),
        RED => (0xaf0000, 124),
        AREA => (0x7d4a00, 94),
        _ => pair[0],
    }
}

impl Look {
    fn colour(self, pair: Pair) -> Color {
        let (rgb, index) = match self.theme {
            Theme::Light => pair[1],
            Theme::Contrast => stark(pair),
            _ => pair[0],
        };
        if self.true_colour { Color::from_u32(rgb) } else { Color::Indexed(index) }
    }

    /// A map cell's foreground and background.
    pub fn rgb(self, cell: Cell) -> [u32; 2] {
        [foreground(cell.foreground), background(cell.background)]
            .map(|pair| pair[usize::from(self.theme == Theme::Light)].0)
    }

    pub fn tone(self, tone: Tone) -> Style {
        let (bold, plain) = (Modifier::BOLD, Modifier::empty());
        let (foreground, background, weight) = match tone {
            Tone::Inherit => (None, None, plain),
            Tone::Page => (Some(TEXT), Some(PAGE), plain),
            Tone::Dialog | Tone::Bar => (Some(TEXT), Some(RAISED), plain),
            Tone::Strong => (Some(BRIGHT), None, bold),
            Tone::Dim => (Some(DIM), None, plain),
            Tone::Title | Tone::Key => (Some(ACCENT), None, bold),
            Tone::Rule => (Some(RULE), None, plain),
            Tone::Good => (Some(GOOD), None, plain),
            Tone::Warn => (Some(AMBER), None, plain),
            Tone::Bad => (Some(BAD), None, bold),
            Tone::Selected => (Some(BRIGHT), Some(SELECTED), plain),
            Tone::Exercise => (Some(BLACK), Some([(0xf5c542, 220); 2]), bold),
            Tone::Alert => (Some(WHITE), Some(RED), bold),
        };
        if self.theme == Theme::Colourless {
            let is_band = matches!(tone, Tone::Selected | Tone::Exercise | Tone::Alert);
            return Style::new()
                .add_modifier(weight | if is_band { Modifier::REVERSED } else { plain });
        }
        let [fg, bg] = [foreground, background].map(|pair| pair.map(|pair| self.colour(pair)));
        Style { fg, bg, ..Style::new().add_modifier(weight) }
    }

    pub(super) fn map_cell(self, cell: Cell) -> Style {
        let mut style = Style::new();
        if matches!(
            cell.foreground,
            Foreground::Outline
                | Foreground::Heading
                | Foreground::Mast
                | Foreground::Pin
                | Foreground::Caller
                | Foreground::OtherCall
                | Foreground::RoadNumber
        ) {
            style = style.bold();
        }
        match (self.theme, cell.foreground) {
            (Theme::Colourless, Foreground::Caller | Foreground::Cursor) => style.reversed(),
            (Theme::Colourless, faint) if faint < Foreground::Road => style.dim(),
            (Theme::Colourless, _) => style,
            (_, Foreground::Caller) => style.fg(self.colour(WHITE)).bg(self.colour(RED)),
            (_, Foreground::Cursor) => style.fg(self.colour(PAGE)).bg(self.colour(PIN)),
            (_, name) if cell.background.in_area && GROUND_NAMES.contains(&name) => {
                style.fg(self.colour(BRIGHT)).bg(self.colour(AREA))
            }
            (_, other) => style
                .fg(self.colour(foreground(other)))
                .bg(self.colour(background(cell.background))),
        }
    }
}

fn background(background: Background) -> Pair {
    match (background.ground, background.in_area) {
        (_, true) => AREA,
        (Ground::Unknown, _) => PAGE,
        (Ground::Land, _) => LAND,
        (Ground::Sweden, _) => [(0x5a6b50, 65), (0xcfe0b4, 151)],
        (Ground::Green, _) => [(0x263f2a, 235), (0xd8e8c8, 194)],
        (Ground::Building, _) => [(0x454942, 238), (0xddd7cc, 252)],
        (Ground::Water, _) => WATER,
    }
}

fn foreground(foreground: Foreground) -> Pair {
    match foreground {
        Foreground::Background(second) => background(second),
        Foreground::Grid => GRID,
        Foreground::Ripple => [(0x8cc0f2, 117), (0x1f66b0, 25)],
        Foreground::Shading => [(0xd08f2c, 179), (0xd9923a, 173)],
        Foreground::Shore => [(0x4f8fd0, 32), (0x4f93cc, 68)],
        Foreground::Municipality => [(0x8d80a8, 103), (0xa797bd, 140)],
        Foreground::Border => [(0xa08cc0, 140), (0x7d5fa6, 97)],
        Foreground::Path => [(0x747b72, 242), (0xb0aa9e, 249)],
        Foreground::Street => [(0x8f978d, 245), (0x938d82, 246)],
        Foreground::Railway => [(0x8a84a0, 103), (0x686078, 60)],
        Foreground::Metro => [(0x6f8fc4, 67), (0x5f7fb8, 67)],
        Foreground::Ferry => [(0x7fa9d6, 110), (0x2f6aa3, 25)],
        Foreground::Road => [(0xb4bbb0, 249), (0x6b665c, 242)],
        Foreground::Highway => [(0xdadfcf, 253), (0x44413a, 238)],
        Foreground::SiteLayer => [(0x7fd68b, 114), (0x17702e, 28)],
        Foreground::Trail(0) => [(0x85704f, 101), (0xc9a78a, 180)],
        Foreground::Trail(1) => [(0xa8854e, 137), (0xbf8557, 173)],
        Foreground::Trail(_) => [(0xd09f52, 179), (0xad6128, 130)],
        Foreground::Rival => [(0xf29ae0, 213), (0x9c1f86, 126)],
        Foreground::Counterpart | Foreground::Heading => [(0x5ff59a, 84), (0x007a33, 28)],
        Foreground::OtherReading | Foreground::Outline | Foreground::Caller => CALLER,
        Foreground::HouseNumber => [(0xa9b0a6, 248), (0x6b665c, 242)],
        Foreground::WaterName => [(0x9cc6f0, 153), (0x17508a, 24)],
        Foreground::LandmarkName => [(0xb9afd9, 146), (0x5c4d8c, 60)],
        Foreground::StreetName => [(0xc6ccd2, 251), (0x4a525c, 239)],
        Foreground::PlaceName
        | Foreground::RoadNumber
        | Foreground::ScaleAndGrid
        | Foreground::Mast => BRIGHT,
        Foreground::Pin | Foreground::Cursor | Foreground::Stretch => PIN,
        Foreground::NamedRoad => [(0x49a89c, 73), (0x3aa399, 37)],
        Foreground::OtherCall => ACCENT,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As WCAG 2 defines it.
    fn luminance(colour: Option<Color>) -> f64 {
        let Some(Color::Rgb(red, green, blue)) = colour else { panic!("{colour:?}") };
        let linear = |level: u8| ((f64::from(level) / 255.0 + 0.055) / 1.055).powf(2.4);
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue)
    }

    #[test]
    fn in_every_theme_the_area_is_one_colour_and_land_and_water_are_two_others() {
        for theme in [Theme::Dark, Theme::Light, Theme::Contrast] {
            for look in [true, false].map(|true_colour| Look { theme, true_colour, ascii: false }) {
                let of = |ground, in_area| look.colour(background(Background { ground, in_area }));
                let area = of(Ground::Land, true);
                for ground in [Ground::Water, Ground::Building, Ground::Green, Ground::Unknown] {
                    assert_eq!(of(ground, true), area);
                    assert!(of(ground, false) != area);
                }
                assert_ne!(of(Ground::Land, false), of(Ground::Water, false));
            }
        }
    }

    #[test]
    fn in_the_contrast_theme_all_text_is_seven_to_one_or_more() {
        use Tone::*;
        let look = Look { theme: Theme::Contrast, ..Look::PAPER };
        for background in [Page, Dialog, Selected] {
            for foreground in [Inherit, Strong, Dim, Title, Rule, Good, Warn, Bad, Exercise, Alert]
            {
                let style = look.tone(background).patch(look.tone(foreground));
                let ratio = (luminance(style.fg) + 0.05) / (luminance(style.bg) + 0.05);
                assert!(ratio.max(1.0 / ratio) >= 7.0, "{foreground:?} on {background:?}: {ratio}");
            }
        }
    }
}
