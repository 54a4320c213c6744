//! ISUP (ITU-T Q.763), with the Location Number of SS 636394 7.3.2.
//!
//! A message starts at its type octet, as in SIP-I: no routing label and no circuit code.

mod explain;
mod message;
mod number;
mod read;
mod write;

pub use explain::explain;
pub use message::{Message, cause_in_words};
pub use read::{has_iam_layout, read_iam, read_parameters};
pub use write::write_iam;

const IAM: u8 = 0x01;

/// Parameter codes, Q.763 table 5.
mod code {
    pub const END: u8 = 0x00;
    pub const CALLED_NUMBER: u8 = 0x04;
    pub const CALLING_NUMBER: u8 = 0x0a;
    pub const COMPATIBILITY: u8 = 0x39;
    pub const LOCATION_NUMBER: u8 = 0x3f;
    pub const GEODETIC_LOCATION: u8 = 0x81;
    pub const GENERIC_NUMBER: u8 = 0xc0;

    pub fn name(code: u8) -> String {
        match code {
            CALLED_NUMBER => "Called Party Number",
            CALLING_NUMBER => "Calling Party Number",
            COMPATIBILITY => "Parameter Compatibility",
            LOCATION_NUMBER => "Location Number",
            GEODETIC_LOCATION => "Geodetic Location",
            GENERIC_NUMBER => "Generic Number",
            0x03 => "Access Transport",
            0x08 => "Optional Forward Indicators",
            0x0b => "Redirecting Number",
            0x13 => "Redirection Information",
            0x1d => "User Service Information",
            0x28 => "Original Called Number",
            0x31 => "Propagation Delay",
            0x3d => "Hop Counter",
            other => return format!("Parameter 0x{other:02x}"),
        }
        .into()
    }
}

#[cfg(test)]
mod tests;
