//! `[signalling]`: what to make of calls from a capture or a HEP mirror.

use std::collections::BTreeMap;

use serde::Deserialize;
use toml::Spanned;

use super::values::{Name, Seconds};
use crate::call::{CalledNumbers, Pattern};
use crate::desk::Policy;

#[derive(Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SignallingSection {
    emergency_numbers: Vec<Pattern>,
    areas: BTreeMap<Pattern, Name>,
    pub network: Option<Spanned<Name>>,
    pub silence_seconds: Seconds<0, 86_400>,
    pub max_ringing_seconds: Seconds<1, 86_400>,
    pub max_call_seconds: Seconds<1, 86_400>,
}

impl Default for SignallingSection {
    fn default() -> Self {
        let Policy { max_ringing, max_call, .. } = Policy::default();
        Self {
            emergency_numbers: Vec::new(),
            areas: BTreeMap::new(),
            network: None,
            silence_seconds: Seconds(900),
            max_ringing_seconds: Seconds(max_ringing.as_secs() as u32),
            max_call_seconds: Seconds(max_call.as_secs() as u32),
        }
    }
}

impl SignallingSection {
    pub fn called(&self) -> CalledNumbers {
        let areas = self.areas.iter().map(|(pattern, area)| (pattern.clone(), area.0.clone()));
        CalledNumbers { emergency: self.emergency_numbers.clone(), areas: areas.collect() }
    }
}
