//! Advanced Mobile Location: a handset's own position, as an HTTPS form or an SMS.

mod data_sms;
mod fields;
mod form;
mod sms;

use crate::position::{Occasion, Report};
use crate::text;

pub use fields::subscriber;
pub use form::write_form;

/// An SMS has 160 characters, and a form a few thousand at most.
pub const MAX_BYTES: usize = 16 << 10;

/// Tells the forms apart by content. `None` where the bytes are not AML in any of them.
pub fn read(bytes: &[u8]) -> Option<Report> {
    let bytes = Some(bytes).filter(|bytes| bytes.len() <= MAX_BYTES)?;
    let as_text = text::decode(bytes)
        .ok()
        .and_then(|text| sms::read_text_or_hex(&text).or_else(|| form::read(text.trim())));
    let report = as_text.or_else(|| sms::read_octets(bytes))?;
    Some(Report { occasion: Some(Occasion::Handset), ..report })
}

#[cfg(test)]
mod tests;
