//! The flags that pick calls from the journal.

use super::period::Period;
use crate::app::Error;
use crate::call::ANumber;
use crate::cli::atlas::atlas;
use crate::cli::values::across;
use crate::config::Settings;
use crate::desk::{CallId, Query};
use crate::map::NotOnePlace;

#[derive(clap::Args, Default, PartialEq)]
pub struct Filter {
    /// One call, by the id that `journal list` gives
    id: Option<CallId>,
    /// Calls from this A-number
    #[arg(long)]
    number: Option<String>,
    #[command(flatten)]
    period: Period,
    /// Positioned near this place or coordinate
    #[arg(long, value_name = "PLACE")]
    near: Option<String>,
    /// How near; 5km unless it is given
    #[arg(long, value_name = "5km", value_parser = across, requires = "near")]
    within: Option<f64>,
    /// Worked on at this desk, or by this user
    #[arg(long, value_name = "NAME")]
    by: Option<String>,
    /// Only phones that were positioned without calling
    #[arg(long)]
    by_hand: bool,
}

impl Filter {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn query(&self, settings: &Settings) -> Result<Query, Error> {
        let [since, until] = self.period.read()?;
        let near = self.near.as_ref().map(|typed| match atlas(settings.map_files()).only_place(typed) {
            Ok(at) => Ok((at, self.within.unwrap_or(5_000.0))),
            Err(NotOnePlace::Unknown(why)) => Err(Error::Misused(why)),
            Err(NotOnePlace::Readings(_)) => Err(Error::misused(format!("{typed} is not the name of exactly one place; `pejl where` gives coordinates to use"))),
        });
        Ok(Query {
            id: self.id,
            number: a_number(self.number.as_deref(), settings)?,
            since,
            until,
            near: near.transpose()?,
            operator: self.by.clone(),
            by_hand: self.by_hand,
        })
    }
}

pub fn a_number(typed: Option<&str>, settings: &Settings) -> Result<Option<ANumber>, Error> {
    let read = |typed| {
        ANumber::typed(typed, settings.sections.desk.country_code)
            .map_err(|why| Error::misused(format!("{typed} is no A-number: {why}")))
    };
    typed.map(read).transpose()
}
