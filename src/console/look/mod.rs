//! The theme and the glyphs that the screen is drawn with.

mod colours;
mod map_cells;
mod text;

use serde::Deserialize;

pub use colours::Tone;

use crate::map;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ThemeChoice {
    Auto,
    Dark,
    Light,
    Contrast,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GlyphChoice {
    Auto,
    Unicode,
    Ascii,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Theme {
    Dark,
    Light,
    Contrast,
    Colourless,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Look {
    pub(super) theme: Theme,
    pub ascii: bool,
    pub(super) true_colour: bool,
}

impl Look {
    /// For a page that is printed.
    pub const PAPER: Self = Self { theme: Theme::Light, ascii: false, true_colour: true };

    pub fn detect(
        theme: ThemeChoice,
        glyphs: GlyphChoice,
        variable: impl Fn(&str) -> Option<String>,
    ) -> Self {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
        let background =
            variable("COLORFGBG").and_then(|pair| pair.rsplit(';').next()?.parse::<u8>().ok());
        let is_plain =
            variable("TERM").is_some_and(|term| term == "dumb" || term.starts_with("vt"));
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable);
        let is_utf8 = locale.map_or(cfg!(windows), |locale| {
            locale.to_lowercase().replace('-', "").contains("utf8")
        });
        Self {
            theme: match theme {
                ThemeChoice::Auto if variable("NO_COLOR").is_some() || is_plain => {
                    Theme::Colourless
                }
                ThemeChoice::Auto if matches!(background, Some(7 | 9..=15)) => Theme::Light,
                ThemeChoice::Auto | ThemeChoice::Dark => Theme::Dark,
                ThemeChoice::Light => Theme::Light,
                ThemeChoice::Contrast => Theme::Contrast,
                ThemeChoice::None => Theme::Colourless,
            },
            ascii: glyphs == GlyphChoice::Ascii || (glyphs == GlyphChoice::Auto && !is_utf8),
            true_colour: variable("COLORTERM")
                .is_some_and(|depth| depth == "truecolor" || depth == "24bit"),
        }
    }

    pub fn colourless(self) -> Self {
        Self { theme: Theme::Colourless, ..self }
    }

    pub(super) fn next_glyphs(self) -> Self {
        Self { ascii: !self.ascii, ..self }
    }

    pub(super) fn next_theme(self) -> Self {
        let theme = match self.theme {
            Theme::Dark => Theme::Light,
            Theme::Light => Theme::Contrast,
            Theme::Contrast => Theme::Colourless,
            Theme::Colourless => Theme::Dark,
        };
        Self { theme, ..self }
    }

    pub fn map_style(self) -> map::Style {
        map::Style { ascii: self.ascii, colourless: self.theme == Theme::Colourless }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detected(variables: &[(&str, &str)]) -> Look {
        let variable = |name: &str| {
            variables.iter().find(|(it, _)| *it == name).map(|(_, value)| (*value).into())
        };
        Look::detect(ThemeChoice::Auto, GlyphChoice::Auto, variable)
    }

    #[test]
    fn the_terminal_and_locale_choose_the_look() {
        assert!(!detected(&[("LANG", "sv_SE.UTF-8")]).ascii);
        assert!(detected(&[("LANG", "sv_SE.UTF-8"), ("LC_ALL", "C")]).ascii);
        assert_eq!(detected(&[("NO_COLOR", "1")]).theme, Theme::Colourless);
        assert_eq!(detected(&[("NO_COLOR", "")]).theme, Theme::Dark);
        assert_eq!(detected(&[("COLORFGBG", "0;default;15")]).theme, Theme::Light);
    }
}
