//! Writes the IAM of an emergency call, as a Swedish switch would.

use super::number::{FROM_NETWORK, INTERNATIONAL, NATIONAL, Number, RESTRICTED};
use super::{IAM, code};
use crate::call::{CountryCode, Setup};

/// Pass the Location Number on, and discard it only where that is impossible (SS 636394 7.3.3).
const LOCATION_COMPATIBILITY: [u8; 2] = [code::LOCATION_NUMBER, 0xc0];

/// Writes the A-number, its restriction, the GT and the called number of `setup`.
pub fn write_iam(setup: &Setup, home: CountryCode) -> Vec<u8> {
    let number =
        |nature, flags, digits: &str| Number { nature, flags, digits: digits.into() }.write();
    let with_length = |value: &[u8]| [&[value.len() as u8], value].concat();
    let called = number(NATIONAL, 0x90, &format!("{}F", setup.called.as_deref().unwrap_or("112")));

    // An ordinary subscriber's speech call, ISUP all the way; then the two pointers.
    let mut iam = vec![IAM, 0x00, 0x60, 0x01, 0x0a, 0x00, 2, called.len() as u8 + 2];
    iam.extend(with_length(&called));
    let mut optional = |code: u8, value: &[u8]| {
        iam.push(code);
        iam.extend(with_length(value));
    };
    if let Some(a_number) = &setup.a_number {
        let flags = FROM_NETWORK | if setup.restricted { RESTRICTED } else { 0 };
        let calling = match a_number.digits().strip_prefix(&home.to_string()) {
            Some(national) => number(NATIONAL, flags, national),
            None => number(INTERNATIONAL, flags, a_number.digits()),
        };
        optional(code::CALLING_NUMBER, &calling);
    }
    if let Some(gt) = &setup.gt {
        optional(
            code::LOCATION_NUMBER,
            &number(INTERNATIONAL, FROM_NETWORK | RESTRICTED, gt.digits()),
        );
        optional(code::COMPATIBILITY, &LOCATION_COMPATIBILITY);
    }
    iam.push(code::END);
    iam
}
