//! Finds elements whatever their namespace prefix.

use crate::protocol::xml::Element;

pub fn local_name(element: &Element) -> &str {
    element.name.rsplit(':').next().unwrap_or_default()
}

pub fn locals<'a>(parent: &'a Element, name: &'a str) -> impl Iterator<Item = &'a Element> {
    parent.children.iter().filter(move |child| local_name(child).eq_ignore_ascii_case(name))
}

pub fn local<'a>(parent: &'a Element, name: &'a str) -> Option<&'a Element> {
    locals(parent, name).next()
}
