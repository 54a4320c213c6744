//! What a failure means to an operator, and what to do about it.

/// A cause in a dispatcher's words.
pub(super) struct Meaning {
    /// For a column of the call list: 12 characters at most.
    pub label: &'static str,
    pub happened: String,
    pub advice: &'static str,
    /// Whether the same request may succeed a moment later.
    pub passing: bool,
}

pub(super) const ASK: &str = "Ask the caller where they are.";

pub(super) const REPORT: &str = "Ask the caller where they are, and tell the technician.";

impl Meaning {
    pub(super) fn passing(label: &'static str, happened: &str, advice: &'static str) -> Self {
        Self { label, happened: happened.into(), advice, passing: true }
    }

    pub(super) fn lasting(label: &'static str, happened: &str, advice: &'static str) -> Self {
        Self { passing: false, ..Self::passing(label, happened, advice) }
    }
}
