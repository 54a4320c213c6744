//! `pejl journal access`: who has shown or exported which calls.

use std::io::{self, BufWriter, Write};

use jiff::tz::TimeZone;
use serde_json::json;

use super::filter::a_number;
use super::period::Period;
use super::print::local;
use super::reader::Reader;
use crate::app::Error;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::{CallId, Query};
use crate::journal::AccessQuery;
use crate::position;
use crate::text::{self, plural};

#[derive(clap::Args)]
pub struct Args {
    /// Only of this call
    id: Option<CallId>,
    /// Only of calls from this A-number
    #[arg(long)]
    number: Option<String>,
    #[command(flatten)]
    period: Period,
    /// Only at this desk, or by this user
    #[arg(long, value_name = "NAME")]
    by: Option<String>,
    /// At most this many; 0 for all
    #[arg(long, default_value_t = 100)]
    limit: usize,
    /// One JSON object a line, with every call's id
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, settings: &Settings) -> Result<(), Error> {
    let ([since, until], number) =
        (args.period.read()?, a_number(args.number.as_deref(), settings)?);
    let query = AccessQuery { call: args.id, number, since, until, by: args.by };
    let (reader, zone) = (Reader::with(Query::default(), settings)?, TimeZone::system());
    let most = if args.limit == 0 { usize::MAX } else { args.limit };
    let accesses = reader.store.accesses(&query, most).map_err(|why| reader.failed(why))?;
    let mut out = BufWriter::new(io::stdout());
    for (key, access) in &accesses {
        let calls = reader.store.accessed(*key).map_err(|why| reader.failed(why))?;
        if args.json {
            let record = json!({
                "type": "access",
                "time": position::json::time(access.at),
                "desk": access.desk,
                "user": access.user,
                "how": access.how,
                "calls": Vec::from_iter(calls.iter().map(CallId::to_string)),
            });
            writeln!(out, "{record}")?;
        } else {
            let (at, by) = (local(access.at, &zone), access.by().to_string());
            let line = format!("{at}  {by:<24} {:<14} {}", access.how, in_short(&calls));
            writeln!(out, "{}", text::clean(&line))?;
        }
    }
    out.flush()?;
    match accesses.len() {
        0 => warn("nothing in the access log matches"),
        count if count == most => {
            warn(&format!("these are the latest {most}; --limit 0 lists all"))
        }
        _ => {}
    }
    Ok(())
}

fn in_short(calls: &[CallId]) -> String {
    match calls {
        [] => "every call".into(),
        [call] => call.to_string(),
        _ => plural!(calls.len(), "{} call", "{} calls"),
    }
}
