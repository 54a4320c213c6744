//! Glyphs and colours, and the one way by which text reaches the screen (safety rule 12).

use std::io::{self, Write};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::prelude::IntoCrossterm;
use ratatui::text::{Line, Span};
use serde::Deserialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

pub use super::palette::Tone;
use crate::map::{self, Picture};
use crate::text::{self, t};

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

    /// One line that is safe to show, in this glyph set.
    pub fn fit(self, text: &str) -> String {
        let text = text::clean(text);
        if self.ascii { text::ascii(&text) } else { text }
    }

    pub fn span(self, text: &str, tone: Tone) -> Span<'static> {
        Span::styled(self.fit(text), self.tone(tone))
    }

    pub fn line(self, parts: &[(&str, Tone)]) -> Line<'static> {
        parts.iter().map(|(text, tone)| self.span(text, *tone)).collect()
    }

    /// Padded or cut to a width. A cut is marked, so that part of a number never passes for one.
    pub fn column(self, text: &str, width: usize, tone: Tone) -> Span<'static> {
        let mut text = self.fit(text);
        if text.width() > width {
            let mut used = 0;
            let fits = |c: &char| {
                used += c.width().unwrap_or(0);
                used < width
            };
            text =
                text.chars().take_while(fits).chain([if self.ascii { '~' } else { '…' }]).collect();
        }
        let padding = " ".repeat(width.saturating_sub(text.width()));
        Span::styled(text + &padding, self.tone(tone))
    }

    /// Text broken into lines that hang from a lead, such as "! ".
    pub fn wrap(
        self,
        lead: (&str, Tone),
        text: &str,
        tone: Tone,
        width: usize,
    ) -> Vec<Line<'static>> {
        let (lead, text) = (self.span(lead.0, lead.1), self.fit(text).replace(" %", "\u{a0}%"));
        let indent = Span::raw(" ".repeat(lead.width()));
        let options = textwrap::Options::new(width.saturating_sub(lead.width()).max(1));
        let rows =
            textwrap::wrap(&text, options.word_splitter(textwrap::WordSplitter::NoHyphenation));
        let leads = std::iter::once(lead).chain(std::iter::repeat(indent));
        rows.into_iter()
            .zip(leads)
            .map(|(row, lead)| lead + Span::styled(row.replace('\u{a0}', " "), self.tone(tone)))
            .collect()
    }

    /// " Title ───── aside ".
    pub fn rule(self, title: &str, aside: (&str, Tone), width: usize) -> Line<'static> {
        let title = self.span(&format!(" {title} "), Tone::Title);
        let aside = self.span(
            &if aside.0.is_empty() { String::new() } else { format!(" {} ", aside.0) },
            aside.1,
        );
        let aside =
            Some(aside).filter(|aside| title.width() + aside.width() <= width).unwrap_or_default();
        let dashes = "─".repeat(width.saturating_sub(title.width() + aside.width()));
        Line::from(vec![title, self.span(&dashes, Tone::Rule), aside])
    }

    /// Keys, each with a word on what it does.
    pub fn hints<'a>(self, hints: impl IntoIterator<Item = (&'a str, &'a str)>) -> Line<'static> {
        let hint = |(key, word)| {
            [
                self.span(&format!(" {key}").replace("Space", t("Space")), Tone::Key),
                self.span(&format!(" {} ", t(word)), Tone::Inherit),
            ]
        };
        hints.into_iter().flat_map(hint).collect()
    }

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
