//! A choice among fixed words, in a file that a person has typed: "SV" is "sv".

use serde::de::IntoDeserializer;
use serde::{Deserialize, Deserializer};

#[derive(Debug, Clone, Copy)]
pub struct AnyCase<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for AnyCase<T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        let word = String::deserialize(from)?.trim().to_lowercase();
        T::deserialize(word.into_deserializer()).map(Self)
    }
}

/// These two are for `deserialize_with`.
pub fn one<'de, D: Deserializer<'de>, T: Deserialize<'de>>(from: D) -> Result<T, D::Error> {
    AnyCase::deserialize(from).map(|word| word.0)
}

pub fn optional<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    one(from).map(Some)
}
