//! Reads an IAM. One that is damaged part-way still gives a call (safety rule 6).

use super::number::{INTERNATIONAL, NATIONAL, Number};
use super::{IAM, code};
use crate::call::{ANumber, BadNumber, CountryCode, Flaw, Setup, looks_like_imsi};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NotAnIam {
    #[error("it is empty")]
    Empty,
    #[error(
        "it starts with {0:02x} and an IAM with 01; leave out any routing label and circuit code"
    )]
    OtherType(u8),
}

/// Where the pointers to the called number and to the optional part stand.
pub(super) const POINTERS: usize = 6;

/// An IAM's whole parameters, and the name of the part that it is cut off in, if it is.
pub(super) struct Parameters<'a> {
    pub whole: Vec<(u8, &'a [u8])>,
    pub cut_in: Option<String>,
}

impl<'a> Parameters<'a> {
    pub fn of(iam: &'a [u8]) -> Self {
        let mut found = Self { whole: Vec::new(), cut_in: None };
        let Some(&[to_called, to_optional]) = iam.get(POINTERS..POINTERS + 2) else {
            return Self { cut_in: Some("fixed part".into()), ..found };
        };
        found.take(code::CALLED_NUMBER, iam.get(POINTERS + usize::from(to_called)..));
        if to_optional == 0 {
            return found;
        }
        found.optional(iam.get(POINTERS + 1 + usize::from(to_optional)..).unwrap_or_default())
    }

    fn optional(self, mut rest: &'a [u8]) -> Self {
        let mut found = self;
        loop {
            match rest {
                [code::END, ..] => return found,
                [code, tail @ ..] => match found.take(*code, Some(tail)) {
                    Some(tail) => rest = tail,
                    None => return found,
                },
                [] => {
                    found.cut_in.get_or_insert("optional part".into());
                    return found;
                }
            }
        }
    }

    /// Takes a length octet and that many more. A cut-off number is someone else's, so what is
    /// not whole is left out.
    fn take(&mut self, code: u8, bytes: Option<&'a [u8]>) -> Option<&'a [u8]> {
        let split = bytes.and_then(<[u8]>::split_first);
        let Some((value, rest)) =
            split.and_then(|(n, tail)| tail.split_at_checked(usize::from(*n)))
        else {
            self.cut_in.get_or_insert(code::name(code));
            return None;
        };
        self.whole.push((code, value));
        Some(rest)
    }
}

/// The call that an IAM sets up. National A-numbers get `home` put before them.
pub fn read_iam(iam: &[u8], home: CountryCode) -> Result<Setup, NotAnIam> {
    match iam.first() {
        None => return Err(NotAnIam::Empty),
        Some(&IAM) => {}
        Some(other) => return Err(NotAnIam::OtherType(*other)),
    }
    Ok(interpret(Parameters::of(iam), home))
}

/// Whether the called number follows the pointers at once, as it always does, or the message ends
/// before it can be told.
pub fn has_iam_layout(iam: &[u8]) -> bool {
    iam.get(POINTERS).is_none_or(|to_called| *to_called == 2)
}

/// What the optional part of a later message says about the call.
pub fn read_parameters(optional: &[u8], home: CountryCode) -> Setup {
    interpret(Parameters { whole: Vec::new(), cut_in: None }.optional(optional), home)
}

fn interpret(Parameters { whole, cut_in }: Parameters, home: CountryCode) -> Setup {
    let mut setup = Setup::default();
    for (code, value) in whole {
        let number = |value| Number::read(value).filter(|number| !number.digits.is_empty());
        match code {
            code::CALLED_NUMBER => setup.called = number(value).map(|number| number.digits),
            code::CALLING_NUMBER if setup.calling.is_none() => {
                if let Some(number) = number(value).filter(Number::is_available) {
                    read_calling(number, home, &mut setup);
                }
            }
            code::LOCATION_NUMBER if setup.gt.is_none() => {
                if let Some(Number { digits, .. }) = number(value) {
                    setup.gt =
                        digits.parse().map_err(|_| setup.flaws.push(Flaw::BadGt(digits))).ok();
                }
            }
            code::GENERIC_NUMBER => {
                let other = value.get(1..).and_then(number);
                setup.flaws.extend(other.map(|number| Flaw::OtherNumber(number.digits)));
            }
            code::GEODETIC_LOCATION => setup.flaws.push(Flaw::UnreadPosition),
            _ => {}
        }
    }
    setup.flaws.extend(cut_in.map(Flaw::CutOff));
    setup
}

fn read_calling(number: Number, home: CountryCode, setup: &mut Setup) {
    let digits = &number.digits;
    let a_number = match number.nature {
        _ if number.is_incomplete() => Err("the switch marks it as incomplete".into()),
        _ if looks_like_imsi(digits) => Err(BadNumber::Imsi.to_string()),
        NATIONAL => ANumber::national(digits, home).map_err(|why| why.to_string()),
        INTERNATIONAL => ANumber::international(digits).map_err(|why| why.to_string()),
        _ => Err("it is marked as neither national nor international".into()),
    };
    match a_number {
        Ok(a_number) => setup.a_number = Some(a_number),
        Err(why) => setup.flaws.push(Flaw::BadNumber { sent: digits.clone(), why }),
    }
    if number.nature == NATIONAL && digits.len() > 10 && digits.starts_with(&home.to_string()) {
        setup.flaws.push(Flaw::DoubtfulNature);
    }
    if !number.is_verified() {
        setup.flaws.push(Flaw::UnverifiedNumber);
    }
    setup.restricted = number.is_restricted();
    setup.calling = Some(number.digits);
}
