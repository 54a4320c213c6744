//! Lines that are not TOML. Each is named in a trainer's words and stood in for, so that the rest
//! of the file can still be checked.

use toml::de::DeTable;

use crate::exercise::scenario::findings::MAX_FINDINGS;
use crate::exercise::scenario::time::{meant_as_minutes, read_minutes};
use crate::text;

/// A list or a table is followed for this many lines.
const MAX_LINES: usize = 200;

pub struct Mended {
    /// It has as many lines as the original.
    pub text: String,
    pub slips: Vec<Slip>,
}

pub struct Slip {
    /// Where the stand-in is.
    pub first_line: usize,
    pub line: usize,
    pub words: String,
}

pub fn mended(text: &str) -> Mended {
    let mut mended = Mended { text: String::new(), slips: Vec::new() };
    if DeTable::parse(text).is_ok() {
        return Mended { text: text.into(), ..mended };
    }
    let (lines, mut start) = (Vec::from_iter(text.split_inclusive('\n')), 0);
    while start < lines.len() && mended.slips.len() < MAX_FINDINGS {
        let rest = &lines[start..lines.len().min(start + MAX_LINES)];
        let length = whole_length(rest).unwrap_or_else(|| broken_length(rest));
        match slip(&rest[..length]) {
            Some((offset, words)) => {
                mended.slips.push(Slip { first_line: start + 1, line: start + 1 + offset, words });
                mended.text += &(stand_in(rest[0]) + &"\n".repeat(length));
            }
            None => mended.text += &rest[..length].concat(),
        }
        start += length;
    }
    mended
}

/// How many lines the first setting has, if it can be read.
fn whole_length(lines: &[&str]) -> Option<usize> {
    let most = if may_go_on(lines[0]) { lines.len() } else { 1 };
    let may_end =
        |length: &usize| *length == 1 || lines[length - 1].contains([']', '}', '"', '\'']);
    (1..=most).filter(may_end).find(|length| DeTable::parse(&lines[..*length].concat()).is_ok())
}

fn broken_length(lines: &[&str]) -> usize {
    let goes_on = |line: &&&str| may_go_on(lines[0]) && key_of(line).is_none() && !is_heading(line);
    1 + lines[1..].iter().take_while(goes_on).count()
}

fn may_go_on(line: &str) -> bool {
    let opens_more = line.matches(['[', '{']).count() > line.matches([']', '}']).count();
    key_of(line).is_some() && (opens_more || line.contains("\"\"\"") || line.contains("'''"))
}

fn key_of(line: &str) -> Option<&str> {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
    Some(line.split_once('=')?.0.trim()).filter(|key| !key.is_empty() && key.chars().all(is_bare))
}

fn is_heading(line: &str) -> bool {
    line.trim_start().starts_with('[')
}

/// The key stays, so that it is not reported as missing too.
fn stand_in(line: &str) -> String {
    match key_of(line) {
        Some(key) => format!("{key} = 0"),
        None if is_heading(line) => {
            let name =
                String::from_iter(line.chars().filter(|c| c.is_ascii_alphabetic() || *c == '.'));
            if name.contains('.') { format!("[{name}]") } else { format!("[[{name}]]") }
        }
        None => String::new(),
    }
}

/// With the index of its line.
fn slip(lines: &[&str]) -> Option<(usize, String)> {
    let text = lines.concat();
    let error = DeTable::parse(&text).err()?;
    let is_comma = error.message().starts_with("missing comma");
    let at = error.span().map_or(0, |span| text.floor_char_boundary(span.start));
    // A missing comma or bracket is noticed only at what follows.
    let before =
        if is_comma || text[at..].trim().is_empty() { text[..at].trim_end() } else { &text[..at] };
    let index = before.matches('\n').count().min(lines.len() - 1);
    let (line, count) = (lines[index], |signs: [char; 2]| text.matches(signs).count());
    let value = key_of(line).and(line.split_once('=')).map(|(_, value)| value.trim());
    let words = match text::remedy_for_syntax(error.message(), line) {
        Some(remedy) => remedy.into(),
        None if line.matches('"').count() % 2 == 1 => {
            "a quote is missing; text has a \" at each end".into()
        }
        None if is_heading(lines[0]) => "write a heading as [[call]], on a line of its own".into(),
        None if key_of(lines[0]).is_none() => {
            "this is neither a heading nor key = value; put # before a remark".into()
        }
        None if count(['[', '{']) > count([']', '}']) => "a closing ] or } is missing".into(),
        None if let Some(words) = value.and_then(for_value) => words,
        None if is_comma => "a comma is missing between two things in the list".into(),
        None => {
            "this cannot be read; text needs \"quotes\", and a list has commas between its parts"
                .into()
        }
    };
    Some((index, words))
}

fn for_value(value: &str) -> Option<String> {
    let value = value.split('#').next()?.trim();
    let is_figure = |c: char| c.is_ascii_digit() || c == ' ';
    let is_decimal =
        value.split_once(',').is_some_and(|(a, b)| (a.to_owned() + b).parse::<u32>().is_ok());
    Some(match value.to_lowercase().as_str() {
        "" => "nothing follows the =; give a value, or remove the line".into(),
        "true" | "false" | "yes" | "no" | "ja" | "nej" => "write true or false, in small letters".into(),
        _ if value.starts_with(['[', '{']) => return None,
        _ if value.starts_with('"') => {
            "the text ends at its second \"; use 'single quotes' within it, and [brackets] round a list".into()
        }
        _ if read_minutes(value).is_some() => format!("put a time in quotes, such as \"{value}\""),
        _ if let Some(time) = meant_as_minutes(value) => {
            format!("write a time as \"{time}\", and decimals with a point")
        }
        _ if is_decimal => "write decimals with a point".into(),
        _ if value.starts_with(|c| ('1'..='9').contains(&c))
            && value.trim_end_matches(|c: char| c.is_alphabetic() || "/%".contains(c)).chars().all(is_figure) =>
        {
            "write the number alone, with no unit and no spaces".into()
        }
        _ => format!("put this in quotes: \"{}\"", text::excerpt(value, 40)),
    })
}
