//! What the handlers and the dialogs share. They read it, and only the console changes it.

use super::panes::closer;
use super::panes::links::{self, LinkState};
use super::panes::position::Position;
use super::state::{Calls, Focus, OwnLinks, Selection, Time};
use super::{Bindings, Look};
use crate::desk::{Call, CallId, Query, ReceivedFix};
use crate::map::Atlas;
use crate::position::{Format, Shape};
use crate::text::{t, tr};

pub struct Model {
    pub calls: Calls,
    pub selection: Selection,
    pub time: Time,
    pub links: OwnLinks,
    pub atlas: Atlas,
    pub look: Look,
    pub formats: Vec<Format>,
    pub keys: Bindings,
}

impl Model {
    /// One at the desk, or the earlier one that is being looked at.
    pub fn find(&self, id: CallId) -> Option<&Call> {
        self.calls.desk.call(id).or(self
            .selection
            .from_journal
            .as_ref()
            .filter(|call| call.id == id))
    }

    pub fn call(&self) -> Option<&Call> {
        self.find(self.selection.call?)
    }

    /// Why the selected call can no longer be worked on, if it was at the desk and is not open there.
    pub fn why_gone(&self) -> Option<String> {
        Some(match self.find(self.selection.call?) {
            Some(call) if call.closed.is_none() || self.calls.is_past(call) => return None,
            Some(call) => tr!("{} closed {}. Esc goes on.", closer(call), call.caller()),
            None => t("The selected call is no longer listed. Esc goes on.").into(),
        })
    }

    /// The fix on the screen: the headline, unless the history is being looked through.
    pub fn shown(&self) -> Option<&ReceivedFix> {
        match self.selection.focus {
            Focus::History(id) => self.call()?.fix(id),
            _ => self.call()?.headline(),
        }
    }

    /// What a place that the caller names is measured against: a fix, and never their own earlier word.
    pub fn area(&self) -> Option<&Shape> {
        let measured = self.shown().filter(|shown| !shown.is_stated());
        Some(&measured.or_else(|| self.call()?.best())?.fix.shape)
    }

    /// For the selected caller's earlier calls.
    pub fn caller_query(&self) -> Option<Query> {
        let call = self.call()?;
        let number = Some(call.setup.a_number.clone()?);
        Some(Query { number, until: Some(call.arrived), ..Query::default() })
    }

    pub fn link_states(&self) -> Vec<LinkState> {
        links::states(&self.calls, &self.links, &self.atlas)
    }

    pub fn position_pane(&self) -> Position<'_> {
        let Self { look, ref keys, ref formats, ref atlas, ref calls, ref time, .. } = *self;
        let (focus, is_cut_off) = (self.selection.focus, self.links.is_cut_off());
        Position { look, keys, formats, atlas, calls, time, focus, is_cut_off }
    }
}
