//! A time in a scenario.

use serde::Deserialize;
use toml::Value;

const MAX_SECONDS: f64 = 86_400.0;

/// Seconds, written as a number or as "1:30".
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "Value")]
pub struct Time(pub f64);

impl Time {
    pub fn read(text: &str) -> Option<f64> {
        let (minutes, seconds) = text.split_once(':').filter(|(_, seconds)| seconds.len() == 2)?;
        Some(
            f64::from(minutes.parse::<u16>().ok()?) * 60.0
                + f64::from(seconds.parse::<u8>().ok().filter(|it| *it < 60)?),
        )
    }
}

impl TryFrom<Value> for Time {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let seconds = match &value {
            Value::Integer(seconds) => Some(*seconds as f64),
            Value::Float(seconds) => Some(*seconds),
            Value::String(text) => Self::read(text).or(text.parse().ok()),
            _ => None,
        };
        seconds
            .filter(|it| (0.0..=MAX_SECONDS).contains(it))
            .map(Self)
            .ok_or("write a time of up to a day as seconds, such as 90, or in quotes as \"1:30\"")
    }
}
