//! The sections of the file, and the defaults of the plain ones.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;

use toml::Spanned;

use super::hall::HallSection;
use super::listen::ListenSection;
use super::network::NetworkSection;
use super::signalling::SignallingSection;
use super::values::{Centre, Formats, Name, Seconds, Whole};
use crate::call::CountryCode;
use crate::console::{GlyphChoice, ThemeChoice};
use crate::desk::DEFAULT_DESK_NAME;
use crate::desk::Policy;
use crate::position::Format;
use crate::text::{Language, any_case};

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sections {
    pub desk: DeskSection,
    pub positioning: Positioning,
    pub(super) keys: BTreeMap<String, Spanned<String>>,
    pub(super) network: Vec<Spanned<NetworkSection>>,
    pub(super) listen: ListenSection,
    pub(super) signalling: SignallingSection,
    pub(super) map: MapSection,
    pub(super) log: Log,
    pub(super) journal: JournalSection,
    pub(super) serve: ServeSection,
    pub(super) hall: Option<Spanned<HallSection>>,
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct DeskSection {
    pub name: Name,
    pub country_code: CountryCode,
    pub bell: bool,
    pub mouse: bool,
    /// Without one, the locale decides.
    #[serde(deserialize_with = "any_case::optional")]
    pub language: Option<Language>,
    #[serde(deserialize_with = "any_case::one")]
    pub theme: ThemeChoice,
    #[serde(deserialize_with = "any_case::one")]
    pub glyphs: GlyphChoice,
    pub formats: Formats,
}

impl Default for DeskSection {
    fn default() -> Self {
        Self {
            name: Name(DEFAULT_DESK_NAME.into()),
            country_code: CountryCode::default(),
            bell: false,
            mouse: true,
            language: None,
            theme: ThemeChoice::Auto,
            glyphs: GlyphChoice::Auto,
            formats: Formats(vec![Format::Minutes, Format::Sweref99tm]),
        }
    }
}

#[derive(Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Positioning {
    pub automatic: bool,
    pub repeat_seconds: Seconds<1, 3_600>,
    pub timeout_seconds: Seconds<1, 600>,
    pub after_hang_up_seconds: Seconds<0, 86_400>,
    pub max_call_age_seconds: Seconds<1, 86_400>,
    pub probe_seconds: Seconds<0, 3_600>,
    pub require_reason: bool,
}

impl Default for Positioning {
    fn default() -> Self {
        let Policy {
            automatic, repeat, after_hang_up, max_call_age, timeout, require_reason, ..
        } = Policy::default();
        Self {
            automatic,
            repeat_seconds: Seconds(repeat.as_secs() as u32),
            timeout_seconds: Seconds(timeout.as_secs() as u32),
            after_hang_up_seconds: Seconds(after_hang_up.as_secs() as u32),
            max_call_age_seconds: Seconds(max_call_age.as_secs() as u32),
            probe_seconds: Seconds(30),
            require_reason,
        }
    }
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Log {
    pub path: Option<PathBuf>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct MapSection {
    pub tiles: Option<PathBuf>,
    pub layers: Vec<PathBuf>,
    pub centre: Option<Centre>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct JournalSection {
    pub path: Option<PathBuf>,
    pub retention_days: Option<Whole<1, 36_500>>,
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ServeSection {
    pub close_after_seconds: Seconds<1, 86_400>,
}

impl Default for ServeSection {
    fn default() -> Self {
        Self { close_after_seconds: Seconds(3_600) }
    }
}
