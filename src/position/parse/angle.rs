//! The ways that one half can be an angle: as written, packed, or without its decimal comma.

use super::halves::Half;
use super::typography::is_decimal;
use super::vocabulary::{Axis, Number, Unit};
use crate::position::sexagesimal;

const UNITS: [Unit; 3] = [Unit::Degrees, Unit::Minutes, Unit::Seconds];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    AsWritten,
    /// 5919.76 or 591945, as a plotter or a flight plan has it.
    Packed,
    /// Spoken figures lose their decimal comma: "59 19 45" may be 59°19.45′.
    LostComma,
}

#[derive(Debug, Clone, Copy)]
pub struct Angle {
    /// Without its sign.
    pub degrees: f64,
    pub form: Form,
    /// From 1 for degrees alone to 3 with seconds.
    pub fields: usize,
    /// How many the last field has.
    pub decimals: usize,
    /// Every field has its unit mark.
    pub is_marked: bool,
}

impl Angle {
    /// The most literal first.
    pub fn all(half: &Half, axis: Axis) -> Vec<Self> {
        let forms = [
            (Form::AsWritten, Some(half.numbers.clone())),
            (Form::Packed, unpacked(&half.numbers, axis)),
            (Form::LostComma, with_comma(&half.numbers)),
        ];
        forms.into_iter().filter_map(|(form, fields)| Self::of(&fields?, form)).collect()
    }

    fn of(fields: &[Number], form: Form) -> Option<Self> {
        let fits = |(field, unit): (&Number, Unit)| {
            let most_digits = if unit == Unit::Degrees { 3 } else { 2 };
            field.whole.len() <= most_digits && field.unit.is_none_or(|it| it == unit)
        };
        fields.iter().zip(UNITS).all(fits).then_some(())?;
        let digits: Vec<String> = fields.iter().map(Number::digits).collect();
        Some(Self {
            degrees: sexagesimal(&digits.iter().map(String::as_str).collect::<Vec<_>>())?,
            form,
            fields: fields.len(),
            decimals: fields.last()?.decimals.len(),
            is_marked: fields.iter().all(|field| field.unit.is_some()),
        })
    }
}

/// Degrees in two digits, or three for a longitude, then minutes and perhaps seconds in two each.
fn unpacked(numbers: &[Number], axis: Axis) -> Option<Vec<Number>> {
    let [packed] = numbers else { return None };
    let degree_digits = match (packed.whole.len(), axis) {
        (4 | 6, _) => 2,
        (5 | 7, Axis::East) => 3,
        // Some plotters pad the latitude as they do the longitude.
        (5, _) if packed.whole.starts_with('0') => 3,
        _ => return None,
    };
    let (leading, last) = packed.whole.split_at(packed.whole.len() - 2);
    let (degrees, minutes) = leading.split_at(degree_digits);
    let field = |whole: &str| Number { whole: whole.into(), decimals: String::new(), unit: None };
    let leading = [degrees, minutes].into_iter().filter(|it| !it.is_empty()).map(field);
    Some(leading.chain([Number { whole: last.into(), ..packed.clone() }]).collect())
}

fn with_comma(numbers: &[Number]) -> Option<Vec<Number>> {
    let [leading @ .., whole, decimals] = numbers else { return None };
    let are_bare = [whole, decimals].iter().all(|it| it.unit.is_none() && it.decimals.is_empty());
    let joined = Number { decimals: decimals.whole.clone(), ..whole.clone() };
    are_bare.then(|| [leading, &[joined]].concat())
}

/// Unsigned degrees from digits that are packed to the full width, as NMEA and ISO 6709 have them.
pub fn fixed_width(digits: &str, axis: Axis) -> Option<Angle> {
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let number = [Number { whole: whole.into(), decimals: decimals.into(), unit: None }];
    match whole.len().checked_sub(if axis == Axis::East { 3 } else { 2 })? {
        _ if !is_decimal(digits) => None,
        0 => Angle::of(&number, Form::AsWritten),
        2 | 4 => Angle::of(&unpacked(&number, axis)?, Form::Packed),
        _ => None,
    }
}
