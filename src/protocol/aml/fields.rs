//! The fields that every form of AML has, and the fix that they make.

use jiff::Timestamp;

use crate::position::{Cause, Fix, LatLon, Shape, Source, Subscriber, Warning};
use crate::text;

const MAX_LANGUAGES: usize = 4;
const MAX_RADIUS_M: f64 = 2_000_000.0;

/// The figures that every form has, as they were sent.
pub struct Figures<'a> {
    pub lat: Option<&'a str>,
    pub lon: Option<&'a str>,
    pub radius: Option<&'a str>,
    pub time: Option<Timestamp>,
    pub percent: Option<f64>,
    pub method: Option<&'a str>,
}

impl Figures<'_> {
    pub fn fix(self) -> Result<Fix, Cause> {
        let method = self.method.map(str::to_ascii_uppercase);
        let Some((lat, lon)) = self.lat.zip(self.lon).filter(|_| method.as_deref() != Some("N"))
        else {
            return Err(Cause::NoPlace("the handset has no fix".into()));
        };
        let refuse = |why: &str| {
            Cause::NoPlace(text::excerpt(
                &format!("latitude \"{lat}\" and longitude \"{lon}\" {why}"),
                200,
            ))
        };
        let centre = number(lat)
            .zip(number(lon))
            .map(|(lat, lon)| LatLon::new(lat, lon))
            .ok_or_else(|| refuse("are unreadable"))?;
        centre.flaw().map_or(Ok(()), |flaw| Err(refuse(flaw)))?;
        let radius_m =
            self.radius.and_then(number).filter(|metres| *metres > 0.0 && *metres <= MAX_RADIUS_M);
        let warnings = [
            (radius_m.is_none(), Warning::SizeUnusable),
            (self.time.is_none(), Warning::TimeUnreadable),
            (centre.lat == 0.0 || centre.lon == 0.0, Warning::ZeroOrdinate),
        ];
        Ok(Fix {
            source: Source::Aml,
            time: self.time,
            confidence: self
                .percent
                .filter(|percent| (1.0..=100.0).contains(percent))
                .map(|percent| (percent + 1e-9) as u8),
            method: method.and_then(|method| match method.as_str() {
                "G" | "GPS" => Some("GPS".into()),
                "W" | "WIFI" => Some("Wi-Fi".into()),
                "C" | "CELL" => Some("CELL".into()),
                "U" | "UNKNOWN" => None,
                "F" | "FUSED" => Some("FUSED".into()),
                other => Some(text::excerpt(other, 20)),
            }),
            warnings: warnings
                .into_iter()
                .filter(|(is, _)| *is)
                .map(|(_, warning)| warning)
                .collect(),
            ..Fix::from(
                radius_m.map_or(Shape::Point { at: centre }, |radius_m| Shape::Circle {
                    centre,
                    radius_m,
                }),
            )
        })
    }
}

/// The number as a gateway or a handset gives it. In a form, a plus that was not escaped is a space.
pub fn subscriber(number: &str) -> Option<Subscriber> {
    let is_international = number.starts_with(['+', ' ']);
    let id = text::excerpt(number.trim().trim_start_matches('+'), 40);
    let is_number = !id.is_empty();
    // A short international number must keep its plus, or it could be read as a national one.
    let id = if is_international && id.len() <= 10 { format!("+{id}") } else { id };
    is_number.then_some(Subscriber { id, is_number })
}

/// BCP 47 tags with commas between them.
pub fn languages(tags: Option<&str>) -> Vec<String> {
    let is_tag = |tag: &&str| {
        (2..=35).contains(&tag.len())
            && tag.starts_with(|c: char| c.is_ascii_alphabetic())
            && tag.bytes().all(|b| b.is_ascii_alphanumeric() || b"-_".contains(&b))
    };
    let tags = tags.unwrap_or_default().split(',').map(str::trim);
    tags.filter(is_tag).take(MAX_LANGUAGES).map(Into::into).collect()
}

pub fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// The value of a key. An empty one is missing, and so are two that differ.
pub fn value<'a, K: AsRef<str>>(pairs: &'a [(K, K)], key: &str) -> Option<&'a str> {
    let mut values =
        pairs.iter().filter(|(it, _)| it.as_ref() == key).map(|(_, value)| value.as_ref());
    values.next().filter(|first| !first.trim().is_empty() && values.all(|other| other == *first))
}
