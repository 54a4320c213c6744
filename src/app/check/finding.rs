//! What a check comes to.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Ok,
    Note,
    /// Something outside does not answer.
    Down,
    /// The settings, or a file that they name, must be changed.
    Wrong,
}

pub type Finding = (Verdict, String);
