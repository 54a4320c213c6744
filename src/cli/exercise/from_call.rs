//! `pejl exercise from-call`.

use std::io::Write;
use std::path::PathBuf;

use fastrand::Rng;

use crate::app::Error;
use crate::cli::journal::Reader;
use crate::cli::output;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::{Call, CallId, Query};
use crate::exercise::from_call::{Retelling, TOWNS};
use crate::exercise::scenario::find_place;
use crate::map::Atlas;
use crate::position::LatLon;

/// Unless the trainer chooses the place, a call is moved at least this far.
const FAR_ENOUGH_M: f64 = 100_000.0;

#[derive(clap::Args)]
pub struct Args {
    /// As `journal list` gives it
    id: CallId,
    /// Move it here, and not to a town far from the real one
    #[arg(long)]
    place: Option<String>,
    /// Leave it where it really was
    #[arg(long, conflicts_with = "place")]
    keep_place: bool,
    /// Keep the caller's real number
    #[arg(long)]
    keep_number: bool,
    /// Keep the operator's notes, as the caller's lines
    #[arg(long)]
    keep_notes: bool,
    /// A new file, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, atlas: &Atlas, settings: &Settings) -> Result<(), Error> {
    let chosen =
        args.place.map(|typed| find_place(&typed, atlas)).transpose().map_err(Error::Misused)?;
    output::check_is_new(args.output.as_deref())?;
    let reader = Reader::with(Query { id: Some(args.id), ..Query::default() }, settings)?;
    for (call, _) in reader.all("scenario", 1)? {
        let rng = &mut Rng::new();
        let moved_to = if args.keep_place {
            None
        } else {
            Some(chosen.map_or_else(|| far_town(&call, atlas, rng), Ok)?)
        };
        let retelling =
            Retelling { moved_to, keeps_number: args.keep_number, keeps_notes: args.keep_notes };
        let text = retelling.scenario(&call, rng);
        let text =
            text.ok_or(Error::failed("this call had no position to keep; leave out --keep-place"))?;
        let mut out = output::create(args.output.as_deref())?;
        out.write_all(text.as_bytes())?;
        out.flush()?;
    }
    if args.keep_place || args.keep_number || args.keep_notes {
        warn("this scenario holds a real caller's data, and no purge reaches it or its runs");
    }
    Ok(())
}

fn far_town(call: &Call, atlas: &Atlas, rng: &mut Rng) -> Result<LatLon, Error> {
    let is_far =
        |town: &LatLon| call.headline().is_none_or(|it| it.point.distance_to(*town) > FAR_ENOUGH_M);
    let towns = TOWNS.iter().filter_map(|town| find_place(town, atlas).ok()).filter(is_far);
    rng.choice(Vec::from_iter(towns)).ok_or(Error::misused("say where to move it, with --place"))
}
