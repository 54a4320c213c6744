//! The flags that pick calls from the journal.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::app::Error;
use crate::call::ANumber;
use crate::cli::atlas::atlas;
use crate::cli::values::across;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::{self, CallId, Query};
use crate::map::NotOnePlace;

#[derive(clap::Args, Default, PartialEq)]
pub struct Filter {
    /// One call, by the id that `journal list` gives
    id: Option<CallId>,
    /// Calls from this A-number
    #[arg(long)]
    number: Option<String>,
    /// From this time: 2026-12-20, "2026-12-20 14:05", 14:05, or 2h or 30d ago
    #[arg(long, visible_alias = "from", value_name = "TIME")]
    since: Option<String>,
    /// Before this time
    #[arg(long, visible_alias = "before", alias = "to", value_name = "TIME")]
    until: Option<String>,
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
        let [since, until] = self.period()?;
        let number = self.number.as_ref().map(|typed| {
            ANumber::typed(typed, settings.sections.desk.country_code)
                .map_err(|why| Error::misused(format!("{typed} is no A-number: {why}")))
        });
        let near = self.near.as_ref().map(|typed| match atlas(settings.map_files()).only_place(typed) {
            Ok(at) => Ok((at, self.within.unwrap_or(5_000.0))),
            Err(NotOnePlace::Unknown(why)) => Err(Error::Misused(why)),
            Err(NotOnePlace::Readings(_)) => Err(Error::misused(format!("{typed} is not the name of exactly one place; `pejl where` gives coordinates to use"))),
        });
        Ok(Query {
            id: self.id,
            number: number.transpose()?,
            since,
            until,
            near: near.transpose()?,
            operator: self.by.clone(),
            by_hand: self.by_hand,
        })
    }

    fn period(&self) -> Result<[Option<Timestamp>; 2], Error> {
        let (zone, now) = (TimeZone::system(), Timestamp::now());
        let read = |typed: &String| {
            desk::moment(typed, &zone, now).ok_or_else(|| {
                Error::misused(format!(
                    "{typed} is no time; write 2026-12-20, \"2026-12-20 14:05\", 14:05, 2h or 30d"
                ))
            })
        };
        let [since, until] = [&self.since, &self.until].map(|it| it.as_ref().map(read).transpose());
        let each = [since?, until?];
        let both = self.since.as_deref().zip(self.until.as_deref());
        let Some([since, until]) = both.and_then(|it| desk::from_until(it.into(), &zone, now))
        else {
            return Ok(each);
        };
        if until <= since {
            warn(
                "--until is not after --since, so no call can match; a date alone means its first moment",
            );
        }
        Ok([since, until].map(Some))
    }
}
