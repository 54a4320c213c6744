//! The messages that follow an IAM through the life of a call.

use super::IAM;
use super::number::Number;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Message<'a> {
    Iam,
    /// SAM: more digits of the called number.
    MoreDigits(String),
    /// INF or SGM: optional parameters that were not in the IAM.
    MoreParameters(&'a [u8]),
    /// ACM: the called side has all that it needs.
    AddressComplete,
    /// ANM or CON.
    Answer,
    /// REL, with its Q.850 cause.
    Release(Option<u8>),
    ReleaseComplete,
    /// RSC, GRS, or CGB for a hardware failure: the circuits so many steps from this one are free.
    Reset(Vec<u8>),
    Other,
}

impl<'a> Message<'a> {
    pub fn read(message: &'a [u8]) -> Self {
        let pointed = |at: usize| {
            message
                .get(at)
                .filter(|by| **by > 0)
                .and_then(|by| message.get(at + usize::from(*by)..))
        };
        let value = |at| {
            pointed(at)
                .and_then(<[u8]>::split_first)
                .and_then(|(length, rest)| rest.get(..usize::from(*length)))
        };
        match message.first() {
            Some(&IAM) => Self::Iam,
            // A Subsequent Number has one header octet where the others have two.
            Some(0x02) => match value(1).and_then(<[u8]>::split_first) {
                Some((odd, digits)) => Number::read(&[&[*odd, 0], digits].concat())
                    .map_or(Self::Other, |number| Self::MoreDigits(number.digits)),
                None => Self::Other,
            },
            Some(0x04) => pointed(3).map_or(Self::Other, Self::MoreParameters),
            Some(0x38) => pointed(1).map_or(Self::Other, Self::MoreParameters),
            Some(0x06) => Self::AddressComplete,
            Some(0x07 | 0x09) => Self::Answer,
            Some(0x0c) => Self::Release(match value(1) {
                Some([0x80..=0xff, cause, ..] | [_, _, cause, ..]) => Some(cause & 0x7f),
                _ => None,
            }),
            Some(0x10) => Self::ReleaseComplete,
            Some(0x12) => Self::Reset(vec![0]),
            Some(0x17) => {
                Self::Reset((0..=value(1).and_then(<[u8]>::first).copied().unwrap_or(0)).collect())
            }
            Some(0x18) => match (message.get(1).map(|kind| kind & 3), value(2)) {
                (Some(1), Some([range, status @ ..])) => {
                    let is_set = |step: &u8| {
                        status
                            .get(usize::from(step / 8))
                            .is_some_and(|bits| bits >> (step % 8) & 1 == 1)
                    };
                    Self::Reset((0..=*range).filter(is_set).collect())
                }
                _ => Self::Other,
            },
            _ => Self::Other,
        }
    }
}

/// A Q.850 cause in a dispatcher's words.
pub fn cause_in_words(cause: u8) -> String {
    let words = match cause {
        1 | 22 | 28 => "the number was not accepted",
        2 | 3 => "there was no route",
        16 => "an ordinary hang-up",
        17 => "the line was busy",
        18 | 19 => "nobody answered",
        20 => "the phone was out of reach",
        21 => "the call was rejected",
        27 => "the line is out of order",
        31 => "no reason was given",
        34 | 42 | 44 | 47 => "the network was congested",
        38 | 41 => "the network failed",
        102 => "a timer ran out",
        49..=94 => "the network could not carry this kind of call",
        95..=127 => "the signalling went wrong",
        _ => "a network cause",
    };
    format!("{words} (cause {cause})")
}
