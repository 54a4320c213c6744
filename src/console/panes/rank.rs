//! How soon a paragraph about a call gives way where room is short.

/// It never does.
pub const FIGURES: u8 = 0;
pub const WARNING: u8 = 1;
pub const GUIDANCE: u8 = 2;
pub const CONTEXT: u8 = 3;
pub const EXTRA: u8 = 4;
/// It is for a technician, and only among the details.
pub const TECHNICAL: u8 = 5;
