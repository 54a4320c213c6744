//! The screen as it was before a run of keys, to go back to if that proves to be typing.

use super::Focus;
use crate::console::Look;
use crate::desk::CallId;
use crate::position::Format;

pub struct ScreenBefore {
    pub look: Look,
    pub formats: Vec<Format>,
    pub call: Option<CallId>,
    pub focus: Focus,
    pub is_full_map: bool,
    pub only_mine: bool,
    pub had_dialog: bool,
}
