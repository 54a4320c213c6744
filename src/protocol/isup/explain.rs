//! An IAM in words, field by field.

use super::code;
use super::number::{INTERNATIONAL, NATIONAL, Number};
use super::read::{POINTERS, Parameters};
use crate::call::Field;
use crate::protocol::hex;

/// Q.763 limits a message to this many octets; no more of a longer one is kept.
const MAX_OCTETS: usize = 272;

pub fn explain(iam: &[u8]) -> Vec<Field> {
    let field = |name: &str, bytes: &[u8], meaning: String| Field {
        name: name.into(),
        hex: hex::encode(bytes),
        meaning,
    };
    let length = format!("{} octets", iam.len());
    let iam = &iam[..iam.len().min(MAX_OCTETS)];
    let mut fields = vec![field("Initial Address Message", iam, length)];
    if let Some(&[_, connection, forward_1, forward_2, category, medium]) = iam.get(..POINTERS) {
        let origin = if forward_1 & 1 == 0 { "national call" } else { "international call" };
        fields.extend([
            field("Nature of Connection", &[connection], String::new()),
            field("Forward Call Indicators", &[forward_1, forward_2], origin.into()),
            field("Calling Party's Category", &[category], category_name(category).into()),
            field("Transmission Medium", &[medium], medium_name(medium).into()),
        ]);
    }
    let parameters = Parameters::of(iam).whole.into_iter();
    fields.extend(parameters.map(|(id, value)| field(&code::name(id), value, meaning(id, value))));
    fields
}

fn category_name(category: u8) -> &'static str {
    match category {
        0x00 => "unknown",
        0x0a => "ordinary subscriber",
        0x0b => "subscriber with priority",
        0x0d => "test call",
        0x0f => "payphone",
        _ => "",
    }
}

fn medium_name(medium: u8) -> &'static str {
    match medium {
        0 => "speech",
        2 => "64 kbit/s unrestricted",
        3 => "3.1 kHz audio",
        _ => "",
    }
}

fn meaning(id: u8, value: &[u8]) -> String {
    let number = match id {
        code::COMPATIBILITY => return compatibility(value),
        code::CALLED_NUMBER | code::CALLING_NUMBER | code::LOCATION_NUMBER => Number::read(value),
        code::GENERIC_NUMBER => value.get(1..).and_then(Number::read),
        _ => None,
    };
    let Some(number) = number else { return String::new() };
    if number.digits.is_empty() {
        return "not available".into();
    }
    let nature = match number.nature {
        1 => "subscriber number",
        NATIONAL => "national",
        INTERNATIONAL => "international",
        _ => "of unknown kind",
    };
    if id == code::CALLED_NUMBER {
        return format!("{}, {nature}", number.digits);
    }
    let presentation = if number.is_restricted() { "restricted" } else { "not restricted" };
    let screening = if number.is_verified() { "verified" } else { "not verified" };
    format!("{}, {nature}, {presentation}, {screening}", number.digits)
}

/// What an exchange that does not know a parameter is told to do with it (SS 636394 7.3.3).
fn compatibility(mut value: &[u8]) -> String {
    let mut entries = Vec::new();
    while let [id, bits, ..] = *value {
        let if_unknown = match bits {
            _ if bits & 0x02 != 0 => "release the call",
            _ if bits & 0x08 != 0 => "discard the message",
            _ if bits & 0x10 != 0 => "discard it",
            _ => [
                "pass on, else release the call",
                "pass on, else discard the message",
                "pass on, else discard it",
                "pass on",
            ][usize::from(bits >> 5 & 3)],
        };
        let notify = if bits & 0x04 != 0 { ", and notify" } else { "" };
        entries.push(format!("{}: {if_unknown}{notify}", code::name(id)));
        // Instruction octets go on until one has its top bit set.
        let last = value[1..].iter().position(|octet| octet & 0x80 != 0);
        value = last.and_then(|last| value.get(last + 2..)).unwrap_or_default();
    }
    entries.join("; ")
}
