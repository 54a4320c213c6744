//! `vehicle` in a call: what its eCall says.

use super::fields::{Field, Table};
use crate::position::Vehicle;
use crate::position::vehicle::{CATEGORIES, FUELS};

const MAX_MESSAGES: usize = 20;
const USUAL_INTERVAL: f64 = 30.0;

/// The vehicle as each of its messages describes it, with the seconds from the start of the call.
pub fn messages(table: &Table) -> Option<Vec<(f64, Vehicle)>> {
    let fuels =
        table.read("fuels", Field::list).map(|all| all.into_iter().filter_map(fuel).collect());
    let vehicle = Vehicle {
        category: Some(table.read("kind", category).unwrap_or(CATEGORIES[0].0).into()),
        fuels: fuels.unwrap_or(vec![FUELS[0].into()]),
        heading_deg: table.read("heading", |it| it.whole(0..=359)),
        automatic: table.read("automatic", Field::flag).unwrap_or(true),
        test: table.read("test", Field::flag).unwrap_or(false),
        position_trusted: table.read("trusted", Field::flag).unwrap_or(true),
        vin: "PEJL0EXERC1SE0001".into(),
        ..Vehicle::default()
    };
    let every = table.read("every", Field::time).unwrap_or(USUAL_INTERVAL);
    let counts = table.read("occupants", occupants).unwrap_or(vec![1]);
    let message = |(count, turn): (u8, u8)| {
        (
            f64::from(turn) * every,
            Vehicle { occupants: Some(count), message: turn + 1, ..vehicle.clone() },
        )
    };
    Some(counts.into_iter().zip(0..).map(message).collect())
}

fn category(field: Field) -> Option<&'static str> {
    let kind = field.as_written()?;
    let known = CATEGORIES
        .iter()
        .find(|it| [it.0, it.1].iter().any(|name| name.eq_ignore_ascii_case(kind)));
    known.map(|(category, _)| *category).or_else(|| {
        field.refuse(
            "give a kind such as \"car\", \"bus\" or \"lorry\", or a category such as \"N3\"",
        )
    })
}

fn fuel(field: Field) -> Option<String> {
    let fuel = field.as_written()?;
    let known = FUELS.into_iter().find(|it| it.eq_ignore_ascii_case(fuel));
    known.map(String::from).or_else(|| field.refuse(format!("the fuels are {}", FUELS.join(", "))))
}

fn occupants(field: Field) -> Option<Vec<u8>> {
    let counts = field.list()?;
    if !(1..=MAX_MESSAGES).contains(&counts.len()) {
        return field
            .refuse(format!("give the occupants of 1 to {MAX_MESSAGES} messages, such as [2]"));
    }
    Some(counts.into_iter().filter_map(|count| count.whole(0..=u8::MAX)).collect())
}
