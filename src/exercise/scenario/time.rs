//! A time in a scenario.

/// Seconds, from "1:30".
pub fn read_minutes(text: &str) -> Option<f64> {
    let (minutes, seconds) = text.split_once(':').filter(|(_, seconds)| seconds.len() == 2)?;
    let seconds = seconds.parse::<u8>().ok().filter(|it| *it < 60)?;
    Some(f64::from(minutes.parse::<u16>().ok()?) * 60.0 + f64::from(seconds))
}

/// "2:30" for "2.30", which is how a Swedish clock is written.
pub fn meant_as_minutes(text: &str) -> Option<String> {
    Some(text.replacen(['.', ','], ":", 1)).filter(|it| it != text && read_minutes(it).is_some())
}

/// "1:05".
pub fn minutes(seconds: f64) -> String {
    let seconds = seconds.max(0.0) as u64;
    format!("{}:{:02}", seconds / 60, seconds % 60)
}
