//! The one way by which text reaches the screen (safety rule 12).

use ratatui::text::{Line, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Look, Tone};
use crate::console::keymap::spelled;
use crate::text::{self, t};

impl Look {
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

    /// As many whole clauses as there is room for. Only a first one that is too long is cut.
    pub fn clauses(self, text: &str, width: usize, tone: Tone) -> Span<'static> {
        let ends = text.rmatch_indices(", ").map(|(end, _)| end);
        let mut starts = std::iter::once(text.len()).chain(ends).map(|end| &text[..end]);
        self.column(starts.find(|it| self.fit(it).width() <= width).unwrap_or(text), width, tone)
    }

    /// Text broken into lines that hang from a lead, such as "! ".
    pub fn wrap(
        self,
        lead: (&str, Tone),
        text: &str,
        tone: Tone,
        width: usize,
    ) -> Vec<Line<'static>> {
        let (lead, text) = (self.span(lead.0, lead.1), with_numbers_tied(&self.fit(text)));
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

    /// A line with an aside at its right end. Its last spans give way to that, and none is cut.
    pub fn with_aside(
        self,
        mut line: Line<'static>,
        aside: (&str, Tone),
        width: usize,
    ) -> Line<'static> {
        if aside.0.is_empty() {
            return line;
        }
        let aside = self.span(&format!(" {} ", aside.0), aside.1);
        while let Some(last) = line.spans.pop() {
            let last = last.clone().content(last.content.trim_end().to_owned());
            if line.width() + last.width() + aside.width() <= width {
                line.push_span(last);
                break;
            }
        }
        let gap = " ".repeat(width.saturating_sub(line.width() + aside.width()));
        line + Span::raw(gap) + aside
    }

    /// Keys, each with a word on what it does.
    pub fn hints<'a>(self, hints: impl IntoIterator<Item = (&'a str, &'a str)>) -> Line<'static> {
        let hint = |(key, word)| {
            [
                self.span(&format!(" {}", spelled(key, self.ascii)), Tone::Key),
                self.span(&format!(" {} ", t(word)), Tone::Inherit),
            ]
        };
        hints.into_iter().flat_map(hint).collect()
    }
}

/// So many characters at most are kept together, so that a row of figures still breaks at a space.
const LONGEST_TIE: usize = 22;

/// A number stays with what follows it, so that no line ends between "250" and "m", after the "2" of
/// "2 occupants", or within "+46 70 174 06 05".
fn with_numbers_tied(text: &str) -> String {
    let (mut tied, mut run) = (String::new(), 0);
    for (index, word) in text.split(' ').enumerate() {
        run += 1 + word.width();
        let is_tied = tied.ends_with(|c: char| c.is_ascii_digit()) && run <= LONGEST_TIE;
        if !is_tied {
            run = word.width();
        }
        tied.extend((index > 0).then_some(if is_tied { '\u{a0}' } else { ' ' }));
        tied.push_str(word);
    }
    tied
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_row_of_figures_breaks_between_two_of_them() {
        let lines =
            Look::PAPER.wrap(("", Tone::Dim), ["112"; 40].join(" ").as_str(), Tone::Dim, 30);
        assert!(lines.iter().all(|line| line.to_string().split(' ').all(|it| it == "112")));
    }

    #[test]
    fn a_clause_gives_way_whole() {
        let place = "On road 274, near Rindö, 200 m SW of Vaxholm";
        let within = |width| Look::PAPER.clauses(place, width, Tone::Dim).content.trim().to_owned();
        assert_eq!([44, 28, 8].map(within), [place, "On road 274, near Rindö", "On road…"]);
    }

    #[test]
    fn at_no_width_does_a_number_part_from_its_unit() {
        let ties = [
            "±1.3 km",
            "68 %",
            "2 min",
            "5 s",
            "80 km/h",
            "6.4 km²",
            "25°",
            "2 occupants",
            "+46 70 174 06 05",
        ];
        for (ascii, width) in
            [false, true].into_iter().flat_map(|it| (18..60).map(move |w| (it, w)))
        {
            let look = Look { ascii, ..Look::PAPER };
            let lines = look.wrap((" ", Tone::Dim), &ties.join(", or "), Tone::Dim, width);
            for tie in ties.map(|tie| look.fit(tie)) {
                assert!(lines.iter().any(|line| line.to_string().contains(&tie)), "{lines:?}");
            }
        }
    }
}
