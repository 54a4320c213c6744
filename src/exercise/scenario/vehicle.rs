//! `vehicle` in a scenario's call: what its eCall says.

use serde::Deserialize;

use super::time::Time;
use crate::position::Vehicle;
use crate::position::vehicle::{CATEGORIES, FUELS};

const MAX_MESSAGES: usize = 20;

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Table {
    kind: String,
    fuels: Vec<String>,
    occupants: Vec<u8>,
    every: Time,
    heading: Option<u16>,
    automatic: bool,
    test: bool,
    trusted: bool,
}

impl Default for Table {
    fn default() -> Self {
        let (kind, fuels, occupants) = ("car".into(), vec!["petrol".into()], vec![1]);
        let every = Time(30.0);
        Self {
            kind,
            fuels,
            occupants,
            every,
            heading: None,
            automatic: true,
            test: false,
            trusted: true,
        }
    }
}

/// The vehicle as each of its messages describes it, with the seconds from the start of the call.
#[derive(Debug, Clone, Default, Deserialize)]
#[serde(try_from = "Table")]
pub struct Messages(pub Vec<(f64, Vehicle)>);

impl TryFrom<Table> for Messages {
    type Error = String;

    fn try_from(mut table: Table) -> Result<Self, String> {
        let Some((category, _)) = CATEGORIES
            .iter()
            .find(|it| [it.0, it.1].iter().any(|name| name.eq_ignore_ascii_case(&table.kind)))
        else {
            return Err(
                "give a kind such as \"car\", \"bus\" or \"lorry\", or a category such as \"N3\""
                    .into(),
            );
        };
        for fuel in &mut table.fuels {
            let known = FUELS.into_iter().find(|it| it.eq_ignore_ascii_case(fuel));
            *fuel = known.ok_or(format!("the fuels are {}", FUELS.join(", ")))?.into();
        }
        if table.heading.is_some_and(|degrees| degrees >= 360) {
            return Err("give a heading of 0 to 359 degrees".into());
        }
        if !(1..=MAX_MESSAGES).contains(&table.occupants.len()) {
            return Err(format!("give the occupants of 1 to {MAX_MESSAGES} messages, such as [2]"));
        }
        let vehicle = |(occupants, message): (&u8, u8)| Vehicle {
            automatic: table.automatic,
            test: table.test,
            vin: "PEJL0EXERC1SE0001".into(),
            occupants: Some(*occupants),
            category: Some(category.to_string()),
            fuels: table.fuels.clone(),
            heading_deg: table.heading,
            position_trusted: table.trusted,
            message,
            ..Vehicle::default()
        };
        let times = (0..).map(|turn| f64::from(turn) * table.every.0);
        Ok(Self(times.zip(table.occupants.iter().zip(1..).map(vehicle)).collect()))
    }
}
