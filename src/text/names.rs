//! The names of countries and languages, by their codes.

use super::translate::Language;

/// By its ISO 3166 code.
pub fn country_name(code: &str) -> Option<&'static str> {
    name_in(include_str!("../../assets/countries.tsv"), code)
}

/// "Ukrainian (uk-UA)" for a BCP 47 tag, which by itself could be taken for a country.
pub fn language_in_words(tag: &str) -> String {
    let code = tag.split(['-', '_']).next().unwrap_or_default().to_ascii_lowercase();
    let name = name_in(include_str!("../../assets/languages.tsv"), &code);
    name.map_or(tag.into(), |name| format!("{name} ({tag})"))
}

/// Each line of a table has a code, the English name and the Swedish one.
fn name_in(table: &'static str, code: &str) -> Option<&'static str> {
    let (english, swedish) = table
        .lines()
        .find_map(|line| line.strip_prefix(code)?.strip_prefix('\t')?.split_once('\t'))?;
    Some(if Language::current() == Language::Swedish { swedish } else { english })
}
