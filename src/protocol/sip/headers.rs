//! The headers of a SIP message, or of a part of its body.

/// Whole lines only: a line that is cut off may hold half a number.
#[derive(Debug, Clone, Copy)]
pub struct Headers<'a> {
    bytes: &'a [u8],
    /// The same, where all of it is UTF-8, as it nearly always is.
    text: Option<&'a str>,
    /// Where the first value of each header that has a [`slot`] starts and ends. No value ends at 0.
    noted: [[u32; 2]; SLOTS],
    /// A bit for each slot whose header comes more than once.
    repeated: u32,
}

const SLOTS: usize = 17;

/// The headers that are looked for in every call, by either form of their names. Inlined, it costs
/// nothing for a name that is written in the code.
#[inline(always)]
fn slot(name: &[u8]) -> Option<usize> {
    let is = |it: &str| name.eq_ignore_ascii_case(it.as_bytes());
    Some(match (name.len(), name.first()?.to_ascii_lowercase()) {
        (1, b'i') => 0,
        (7, b'c') if is("Call-ID") => 0,
        (1, b'f') => 1,
        (4, b'f') if is("From") => 1,
        (1, b't') => 2,
        (2, b't') if is("To") => 2,
        (1, b'c') => 3,
        (12, b'c') if is("Content-Type") => 3,
        (1, b'l') => 4,
        (14, b'c') if is("Content-Length") => 4,
        (4, b'c') if is("CSeq") => 5,
        (19, b'p') if is("P-Asserted-Identity") => 6,
        (15, b'r') if is("Remote-Party-ID") => 7,
        (7, b'p') if is("Privacy") => 8,
        (11, b'g') if is("Geolocation") => 9,
        (6, b'r') if is("Reason") => 10,
        (1, b'e') => 11,
        (16, b'c') if is("Content-Encoding") => 11,
        (1, b'm') => 12,
        (7, b'c') if is("Contact") => 12,
        (21, b'p') if is("P-Access-Network-Info") => 13,
        (1, b'v') => 14,
        (3, b'v') if is("Via") => 14,
        (12, b'm') if is("Max-Forwards") => 15,
        (20, b'p') if is("P-Preferred-Identity") => 16,
        _ => return None,
    })
}

impl<'a> Headers<'a> {
    /// The headers, and what follows the blank line if there is one.
    pub fn split(bytes: &'a [u8]) -> (Self, Option<&'a [u8]>) {
        let (mut length, mut noted, mut repeated, mut body) = (0, [[0; 2]; SLOTS], 0, None);
        for line in lines(bytes) {
            if is_blank(line) {
                body = Some(&bytes[length + line.len()..]);
                break;
            }
            // Some handsets leave out the blank line before a document.
            if matches!(line, [b'<', ..] | [0xef, 0xbb, 0xbf, b'<', ..]) {
                body = Some(&bytes[length..]);
                break;
            }
            if let Some((name, value)) = name_and_value(line)
                && let Some(slot) = slot(name)
            {
                let end = length + line.len();
                match &mut noted[slot] {
                    first @ [_, 0] => *first = [end - value.len(), end].map(|at| at as u32),
                    _ => repeated |= 1 << slot,
                }
            }
            length += line.len();
        }
        let bytes = &bytes[..length];
        (Self { bytes, text: str::from_utf8(bytes).ok(), noted, repeated }, body)
    }

    #[inline]
    pub fn all(&self, name: &'static str) -> impl Iterator<Item = &'a str> + use<'a> {
        let wanted = slot(name.as_bytes());
        let sole = wanted.filter(|slot| self.repeated >> slot & 1 == 0);
        let is_it = move |found: &[u8]| match wanted {
            Some(_) => slot(found) == wanted,
            None => found.eq_ignore_ascii_case(name.as_bytes()),
        };
        let headers =
            lines(if sole.is_some() { &[] } else { self.bytes }).filter_map(name_and_value);
        let found = headers.filter(move |(found, _)| is_it(found)).map(|(_, value)| text(value));
        sole.and_then(|slot| self.first(slot)).into_iter().chain(found)
    }

    #[inline(always)]
    pub fn get(&self, name: &'static str) -> Option<&'a str> {
        match slot(name.as_bytes()) {
            Some(slot) => self.first(slot),
            None => self.all(name).next(),
        }
    }

    #[inline]
    fn first(&self, slot: usize) -> Option<&'a str> {
        let [start, end] = self.noted[slot].map(|at| at as usize);
        match self.text {
            _ if end == 0 => None,
            Some(whole) => whole.get(start..end).map(str::trim_ascii),
            None => self.bytes.get(start..end).map(text),
        }
    }

    /// A parameter of a header, such as the `tag` of `From`.
    #[inline]
    pub fn parameter(&self, name: &'static str, key: &str) -> Option<&'a str> {
        let value = self.get(name)?;
        let from_the_end = value.as_bytes().iter().enumerate().rev();
        let after_uri = from_the_end.take_while(|(_, byte)| **byte != b'>');
        let mut end = value.len();
        after_uri.filter(|(_, byte)| **byte == b';').find_map(|(at, _)| {
            let pair = value[at + 1..std::mem::replace(&mut end, at)].trim_ascii();
            let (found, rest) = pair.split_at_checked(key.len())?;
            let value = rest.trim_ascii_start().strip_prefix('=')?.trim_ascii_start();
            found.eq_ignore_ascii_case(key).then(|| value.trim_matches('"'))
        })
    }

    pub fn content_length(&self) -> Option<usize> {
        self.get("Content-Length")?.parse().ok()
    }
}

/// Each with its line break. A line that starts with a space goes on from the one before.
fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    let ends = memchr::memchr_iter(b'\n', bytes).map(|end| end + 1);
    let mut start = 0;
    ends.filter(|end| !matches!(bytes.get(*end), Some(b' ' | b'\t')) || is_blank(&bytes[..*end]))
        .map(move |end| &bytes[std::mem::replace(&mut start, end)..end])
}

fn is_blank(up_to_its_end: &[u8]) -> bool {
    matches!(
        up_to_its_end,
        [b'\n'] | [b'\r', b'\n'] | [.., b'\n', b'\n'] | [.., b'\n', b'\r', b'\n']
    )
}

fn name_and_value(line: &[u8]) -> Option<(&[u8], &[u8])> {
    let (name, value) = line.split_at(line.iter().position(|byte| *byte == b':')?);
    Some((name.trim_ascii_end(), &value[1..]))
}

/// A display name may be in any encoding. What matters comes after it, and is ASCII.
pub fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes)
        .unwrap_or_else(|_| bytes.utf8_chunks().last().map_or("", |chunk| chunk.valid()))
        .trim_ascii()
}
