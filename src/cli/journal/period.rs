//! `--since` and `--until`.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::app::Error;
use crate::cli::warn::warn;
use crate::desk;

#[derive(clap::Args, Default, PartialEq)]
pub struct Period {
    /// From this time: 2026-12-20, "2026-12-20 14:05", 14:05, or 2h or 30d ago
    #[arg(long, visible_alias = "from", value_name = "TIME")]
    since: Option<String>,
    /// Before this time
    #[arg(long, visible_alias = "before", alias = "to", value_name = "TIME")]
    until: Option<String>,
}

impl Period {
    pub fn read(&self) -> Result<[Option<Timestamp>; 2], Error> {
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
