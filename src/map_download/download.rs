//! One download from start to end: the source, the plan, the tiles, and the final name.

use std::path::PathBuf;

use super::client::{Client, ClientOptions};
use super::error::Error;
use super::extract::{Area, Bounds, Plan, span};
use super::partial_file::PartialFile;
use super::progress::{Progress, Size};
use super::remote_archive::{Arrived, RemoteArchive};
use super::resume_file::Begun;
use super::source::{Source, without_secrets};
use crate::position::LatLon;

pub struct Download {
    pub source: Source,
    pub area: Area,
    pub max_zoom: Option<u8>,
    pub output: PathBuf,
    pub client: ClientOptions,
}

/// The map is whole, and under its final name.
#[derive(Debug)]
pub struct Saved {
    pub bytes: u64,
    /// A place within it.
    pub sample: LatLon,
}

#[derive(Debug)]
pub struct Stopped {
    pub why: Error,
    /// Whether the same download would carry on from tiles that are kept.
    pub can_resume: bool,
}

impl Download {
    /// Tells the source and the size. It fetches no tile, and writes nothing.
    pub async fn measure(&self, tell: &dyn Fn(Progress)) -> Result<(), Error> {
        let client = Client::new(self.client, tell)?;
        self.plan(&self.source.open(&client, None, tell).await?, tell).await.map(drop)
    }

    /// It may be cut off at any point, so it needs no signal handler.
    pub async fn run(&self, tell: &dyn Fn(Progress)) -> Result<Saved, Stopped> {
        let mut partial =
            PartialFile::claim(&self.output).map_err(|why| Stopped { why, can_resume: false })?;
        let saved = self.save(&mut partial, tell).await;
        let can_resume = partial.close(saved.as_ref().is_err_and(Error::spoils_the_download));
        saved.map_err(|why| Stopped { why, can_resume })
    }

    async fn save(
        &self,
        partial: &mut PartialFile,
        tell: &dyn Fn(Progress),
    ) -> Result<Saved, Error> {
        let (client, asked) = (Client::new(self.client, tell)?, self.asked());
        let begun = partial.begun().filter(|begun| begun.asked == asked);
        let archive = self.source.open(&client, begun.map(|it| it.url.as_str()), tell).await?;
        let plan = self.plan(&archive, tell).await?;

        let (url, fingerprint) = (without_secrets(&archive.url), archive.fingerprint(&plan));
        let download = Begun { url, asked, fingerprint };
        if partial.begun().is_some_and(|begun| *begun != download) {
            tell(Progress::StartsAgain);
        }
        let mut writer = partial.open(download, &plan)?;
        let (left, of) = (writer.left(&plan), plan.bytes_to_fetch());
        let mut done = of - left.iter().map(|it| span(it)).map(|it| it.end - it.start).sum::<u64>();
        if done > 0 {
            tell(Progress::Resumes(done));
        }
        tell(Progress::Fetched { done, of });
        let write = |Arrived { request, bytes, pieces }: Arrived<u64>| {
            writer.write(request, pieces)?;
            done += bytes as u64;
            tell(Progress::Fetched { done, of });
            Ok(())
        };
        archive.fetch(left.into_iter(), write).await?;
        archive.confirm_unchanged().await?;
        writer.finish(&plan)?;

        let (bounds, sample) = (plan.header.bounds, self.area.sample);
        let sample = if bounds.contains(sample) { sample } else { bounds.middle() };
        Ok(Saved { bytes: plan.file_bytes(), sample })
    }

    async fn plan(
        &self,
        archive: &RemoteArchive<'_>,
        tell: &dyn Fn(Progress),
    ) -> Result<Plan, Error> {
        let plan = archive.plan(&self.area, self.max_zoom).await?;
        tell(Progress::Size(Size {
            tiles: plan.header.tiles,
            zooms: plan.header.zooms.clone(),
            source_zoom: *archive.header.zooms.end(),
            file_bytes: plan.file_bytes(),
            bytes_to_fetch: plan.bytes_to_fetch(),
            requests: plan.requests().len(),
        }));
        Ok(plan)
    }

    fn asked(&self) -> String {
        let bounds = self.area.bounds_within(&Bounds::WORLD).unwrap_or(Bounds::WORLD);
        let area = self.area.country.map_or_else(|| bounds.to_string(), str::to_owned);
        self.max_zoom.map_or(area.clone(), |zoom| format!("{area} to zoom {zoom}"))
    }
}
