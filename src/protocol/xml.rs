//! XML as a small tree: bounded, blind to DTDs, and forgiving where that leaves no doubt.

use encoding_rs::{Encoding, WINDOWS_1252};
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::text::{self, MAX_BYTES, NotText};

const MAX_DEPTH: usize = 64;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum BadXml {
    #[error("it is larger than 1 MiB")]
    TooLarge,
    #[error("it is more than {MAX_DEPTH} levels deep")]
    TooDeep,
    #[error(transparent)]
    NotText(#[from] NotText),
    #[error("it is empty")]
    Empty,
    #[error("it is not XML")]
    NotXml,
    #[error("it is not well-formed XML at line {0}")]
    Syntax(usize),
}

#[derive(Debug)]
pub struct Document {
    pub root: Element,
    /// Elements without an end tag of their own, closed by that of an ancestor.
    pub unclosed: Vec<String>,
    /// The targets of its processing instructions.
    pub instructions: Vec<String>,
}

#[derive(Debug, Default)]
pub struct Element {
    /// A prefix is kept unless the root has the same, so a vendor's `v:msid` is no `msid`.
    pub name: String,
    attributes: Vec<(String, String)>,
    text: String,
    pub children: Vec<Element>,
    /// False where the message ended before this element did.
    pub whole: bool,
}

impl Element {
    /// Case is ignored: SS 636394 itself prints both `coord` and `Coord`.
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.is(name))
    }

    pub fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.is(name))
    }

    pub fn at(&self, path: &[&str]) -> Option<&Element> {
        path.iter().try_fold(self, |element, name| element.child(name))
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }

    /// The text of a child, unless it is missing or empty.
    pub fn text_of(&self, name: &str) -> Option<&str> {
        self.child(name).map(Self::text).filter(|text| !text.is_empty())
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.trim())
    }
}

/// The message as text. Bytes that are valid Unicode win over what is declared, since servers
/// declare one thing and send another.
pub fn decode(bytes: &[u8]) -> Result<String, BadXml> {
    if bytes.len() > MAX_BYTES {
        return Err(BadXml::TooLarge);
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.split_once("encoding").and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let declared = label.and_then(|label| Encoding::for_label(label.as_bytes()));
    Ok(text::decode_as(bytes, declared.filter(|e| e.is_single_byte()).unwrap_or(WINDOWS_1252))?)
}

/// Reads one document. Entities are neither expanded nor fetched.
pub fn parse(bytes: &[u8]) -> Result<Document, BadXml> {
    let source = decode(bytes)?;
    match source.trim_start().chars().next() {
        None => return Err(BadXml::Empty),
        Some('<') => {}
        Some(_) => return Err(BadXml::NotXml),
    }
    // ETSI TS 102 164 itself prints a DOCTYPE whose entity never ends.
    let past_doctype = || {
        let (subset, rest) = source.split_once("<!DOCTYPE")?.1.split_once("]>")?;
        read(rest).ok().filter(|_| !subset.contains("</"))
    };
    read(&source).or_else(|why| past_doctype().ok_or(why))
}

fn read(source: &str) -> Result<Document, BadXml> {
    let mut reader = Reader::from_str(source);
    let config = reader.config_mut();
    config.expand_empty_elements = true;
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;

    let mut tree = Builder::default();
    loop {
        let start = reader.buffer_position() as usize;
        let syntax =
            || BadXml::Syntax(1 + source.bytes().take(start).filter(|b| *b == b'\n').count());
        match reader.read_event() {
            Ok(Event::Start(tag)) => tree.open(&tag).ok_or(BadXml::TooDeep)?,
            Ok(Event::End(tag)) => {
                if let Some(root) = tree.close(tag.name().into_inner()).map_err(|()| syntax())? {
                    return Ok(tree.finish(root));
                }
            }
            Ok(Event::Text(text)) => tree.write(&text),
            Ok(Event::CData(text)) => tree.write(&text),
            Ok(Event::GeneralRef(reference)) => tree.write(&resolve(&reference)),
            Ok(Event::PI(instruction)) => tree.instructions.push(instruction.target().into()),
            // A syntax error is quick-xml's word for markup that the input ends inside.
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) => {
                return tree.cut_off().map(|root| tree.finish(root)).ok_or_else(syntax);
            }
            Ok(_) => {}
            Err(_) => return Err(syntax()),
        }
    }
}

/// An unknown entity stays as written, so a number that holds one is unreadable, not shorter.
fn resolve(reference: &BytesRef) -> String {
    match reference.resolve_char_ref() {
        Ok(Some(c)) => c.into(),
        _ => resolve_predefined_entity(reference)
            .map_or_else(|| format!("&{};", &**reference), str::to_owned),
    }
}

#[derive(Default)]
struct Builder {
    open: Vec<Element>,
    root_prefix: String,
    unclosed: Vec<String>,
    instructions: Vec<String>,
}

impl Builder {
    fn open(&mut self, tag: &BytesStart) -> Option<()> {
        let name = tag.name().into_inner();
        if self.open.is_empty() {
            self.root_prefix = name.find(':').map_or("", |colon| &name[..=colon]).into();
        }
        let mut attributes = tag.html_attributes();
        // Looking for duplicates takes quadratic time.
        attributes.with_checks(false);
        let attributes = attributes.map_while(Result::ok).map(|attribute| {
            let value = attribute.normalized_value(XmlVersion::Explicit1_0);
            (attribute.key.into_inner().to_owned(), value.unwrap_or(attribute.value).into_owned())
        });
        let name = self.plain(name).into();
        self.open.push(Element { name, attributes: attributes.collect(), ..Element::default() });
        (self.open.len() <= MAX_DEPTH).then_some(())
    }

    fn plain<'a>(&self, name: &'a str) -> &'a str {
        name.strip_prefix(&self.root_prefix).unwrap_or(name)
    }

    fn write(&mut self, text: &str) {
        if let Some(element) = self.open.last_mut() {
            element.text.push_str(text);
        }
    }

    /// Closes `name` and whatever was left open inside it. Gives the root once that is closed.
    fn close(&mut self, name: &str) -> Result<Option<Element>, ()> {
        let name = self.plain(name);
        let depth = self.open.iter().rposition(|element| element.is(name)).ok_or(())?;
        while let Some(mut element) = self.open.pop() {
            if self.open.len() > depth {
                // A value without its end tag may have lost digits too.
                if !element.text().is_empty() {
                    return Err(());
                }
                self.unclosed.push(element.name.clone());
            }
            element.whole = true;
            match self.open.last_mut() {
                Some(parent) => parent.children.push(element),
                None => return Ok(Some(element)),
            }
            if self.open.len() == depth {
                break;
            }
        }
        Ok(None)
    }

    fn cut_off(&mut self) -> Option<Element> {
        self.open.drain(..).rev().reduce(|child, mut parent| {
            parent.children.push(child);
            parent
        })
    }

    fn finish(&mut self, root: Element) -> Document {
        let Self { unclosed, instructions, .. } = std::mem::take(self);
        Document { root, unclosed, instructions }
    }
}

/// Text for an element, in ASCII with character references: one real server refuses all else.
pub fn escape(text: &str) -> String {
    let spell = |c: char| if c.is_ascii() { c.to_string() } else { format!("&#{};", u32::from(c)) };
    quick_xml::escape::escape(text).chars().map(spell).collect()
}
