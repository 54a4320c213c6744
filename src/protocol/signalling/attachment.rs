//! What a SIP message carries about where its caller is.

use crate::position::{Cause, Failure, Occasion, Report};
use crate::protocol::mlp::Hider;
use crate::protocol::sip::Sip;
use crate::protocol::{ecall, hex, pidf};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Attachment {
    Pidf(Vec<u8>),
    Msd(Vec<u8>),
}

impl Attachment {
    pub(super) fn all_in(sip: &Sip) -> impl Iterator<Item = Self> + use<> {
        let pidf = Vec::from_iter(sip.locations().into_iter().map(|it| Self::Pidf(it.into())));
        pidf.into_iter().chain(sip.msd().map(|msd| Self::Msd(msd.into())))
    }

    /// The first counts most. One that cannot be read is a failure, so that the operator knows of it.
    pub fn reports(&self) -> Vec<Report> {
        match self {
            Self::Pidf(document) => pidf::read(document).unwrap_or_else(|why| {
                let failure = Failure::from(Cause::Unreadable(why));
                vec![Report { occasion: Some(Occasion::Handset), ..failure.into() }]
            }),
            Self::Msd(msd) => {
                vec![ecall::read(msd).unwrap_or_else(|why| ecall::refused(why.to_string()))]
            }
        }
    }

    /// Fit to show and to store.
    pub fn as_text(&self) -> String {
        match self {
            Self::Pidf(document) => Hider::default().message(document),
            Self::Msd(msd) => hex::encode(&msd[..msd.len().min(ecall::MAX_BYTES)]),
        }
    }
}
