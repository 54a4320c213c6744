//! One version of a PMTiles archive on a server: reading its directories and its tiles.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use futures_util::{TryStreamExt, stream};
use reqwest::Url;

use super::client::Client;
use super::error::Error;
use super::extract::{Area, FIRST_BYTES, Header, Piece, Plan, Selection, Splitter, merge, span};
use super::response::Version;

const REQUESTS_AT_ONCE: usize = 4;

pub struct RemoteArchive<'a> {
    client: &'a Client<'a>,
    pub url: Url,
    pub header: Header,
    version: Version,
    first_bytes: Vec<u8>,
}

/// What one chunk of an answer has brought.
pub struct Arrived<'a, T> {
    /// The request's place among those that were given.
    pub request: usize,
    pub bytes: usize,
    /// The pieces that are now whole.
    pub pieces: &'a [(&'a T, &'a [u8])],
}

impl<'a> RemoteArchive<'a> {
    pub async fn open(client: &'a Client<'a>, url: Url) -> Result<Self, Error> {
        let (first_bytes, version) = client.start_of(&url, FIRST_BYTES).await?;
        let header = Header::read(&first_bytes, version.length)?;
        Ok(Self { client, url, header, version, first_bytes })
    }

    /// Reads the metadata and the directories that the area needs, but no tile.
    pub async fn plan(&self, area: &Area, max_zoom: Option<u8>) -> Result<Plan, Error> {
        let source = &self.header;
        let (least, deepest) = source.zooms.clone().into_inner();
        let zooms = least..=deepest.min(max_zoom.unwrap_or(deepest));
        if zooms.is_empty() {
            return Err(Error::NoZooms(least));
        }
        let bounds = area.bounds_within(&source.bounds).ok_or(Error::NoTiles(source.bounds))?;

        let root = self.read(source.root.clone()).await?;
        let mut selection = Selection::new(source, area.tile_ids(zooms.clone()), &root)?;
        while let Some(leaves) = selection.next_leaves()? {
            let requests = merge(&leaves).into_iter().map(|request| &leaves[request]);
            self.fetch(requests, |Arrived { pieces, .. }| {
                Ok(pieces.iter().try_for_each(|(ids, leaf)| selection.read(ids, leaf))?)
            })
            .await?;
        }
        let tiles = selection.into_tiles();
        if tiles.is_empty() {
            return Err(Error::NoTiles(source.bounds));
        }
        let metadata = self.read(source.metadata.clone()).await?;
        Ok(Plan::new(Header { zooms, bounds, ..source.clone() }, &metadata, tiles))
    }

    /// Makes one request for each list of pieces, and several at once.
    pub async fn fetch<'p, T: 'p>(
        &self,
        requests: impl Iterator<Item = &'p [Piece<T>]>,
        take: impl FnMut(Arrived<T>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let take = &RefCell::new(take);
        let one = |(request, pieces)| {
            let mut splitter = Splitter::new(pieces);
            self.client.range(&self.url, &self.version, span(pieces), move |chunk| {
                let pieces = &splitter.push(chunk);
                take.borrow_mut()(Arrived { request, bytes: chunk.len(), pieces })
            })
        };
        stream::iter(requests.enumerate().map(Ok))
            .try_for_each_concurrent(REQUESTS_AT_ONCE, one)
            .await
    }

    /// Without a strong ETag a change can pass unseen, but it will hardly leave the header and the
    /// root directory as they were.
    pub async fn confirm_unchanged(&self) -> Result<(), Error> {
        if self.version.strong_etag().is_some() {
            return Ok(());
        }
        let (first_bytes, version) = self.client.start_of(&self.url, FIRST_BYTES).await?;
        let is_same = first_bytes == self.first_bytes && version == self.version;
        if is_same { Ok(()) } else { Err(Error::Changed) }
    }

    /// Differs if the archive or the plan does.
    pub fn fingerprint(&self, plan: &Plan) -> u64 {
        let mut hasher = fnv::FnvHasher::default();
        (&self.version, &self.first_bytes, &plan.front).hash(&mut hasher);
        plan.requests().for_each(|pieces| pieces.hash(&mut hasher));
        hasher.finish()
    }

    async fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Error> {
        if range.end <= self.first_bytes.len() as u64 {
            return Ok(self.first_bytes[range.start as usize..range.end as usize].to_vec());
        }
        let mut bytes = Vec::new();
        let keep = |chunk: &[u8]| {
            bytes.extend(chunk);
            Ok(())
        };
        self.client.range(&self.url, &self.version, range, keep).await?;
        Ok(bytes)
    }
}
