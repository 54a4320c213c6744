//! Downloads from a range server on loopback.

mod builds;
mod resuming;
mod servers;

use std::cell::RefCell;
use std::time::Duration;

use super::extract::tests::archives::{Recipe, tiles_of, tiles_within};
use super::{Bounds, ClientOptions, Download, Progress, Source, Stopped};
use crate::range_server::{Answer, RangeServer, Request};

const EAST: Bounds = Bounds { west: 1.0, south: 1.0, east: 179.0, north: 80.0 };

/// A server with an archive, and a folder to fetch [`EAST`] into.
struct Trial {
    archive: Vec<u8>,
    server: RangeServer,
    folder: tempfile::TempDir,
    download: Download,
    told: RefCell<Vec<String>>,
}

impl Trial {
    fn new() -> Self {
        Self::of(Recipe::PLAIN)
    }

    fn of(recipe: Recipe) -> Self {
        let (archive, folder) = (recipe.archive(), tempfile::tempdir().unwrap());
        let server = RangeServer::start(&archive);
        let download = Download {
            source: Source::archive(&server.url()).unwrap(),
            area: EAST.into(),
            max_zoom: None,
            output: folder.path().join("map.pmtiles"),
            client: ClientOptions {
                first_pause: Duration::from_millis(1),
                use_proxies: false,
                ..ClientOptions::default()
            },
        };
        Self { archive, server, folder, download, told: RefCell::default() }
    }

    fn run(&self) -> Result<(), Stopped> {
        self.told.take();
        let tell = |progress: Progress| {
            self.told.borrow_mut().push(match progress {
                Progress::Source(url) => url.into(),
                Progress::StartsAgain => "starts again".into(),
                Progress::Resumes(_) => "resumes".into(),
                Progress::Retries { after, .. } => format!("retries after {after:?}"),
                Progress::Listing(_) | Progress::Size(_) | Progress::Fetched { .. } => return,
            })
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(self.download.run(&tell)).map(drop)
    }

    fn has_told(&self, what: &str) -> bool {
        self.told.borrow().iter().any(|it| it == what)
    }

    fn files(&self) -> Vec<String> {
        let entries = self.folder.path().read_dir().unwrap();
        let mut names: Vec<_> =
            entries.map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    #[track_caller]
    fn assert_succeeds(&self) {
        self.run().unwrap();
        let map = std::fs::read(&self.download.output).unwrap();
        assert!(tiles_of(&map) == tiles_within(&self.archive, EAST));
        assert_eq!(self.files(), ["map.pmtiles"]);
    }

    /// Says whether the download can be resumed.
    #[track_caller]
    fn assert_fails(&self, said: &str) -> bool {
        let Stopped { why, can_resume } = self.run().unwrap_err();
        assert!(why.to_string().contains(said), "{why}");
        let kept: &[&str] =
            if can_resume { &["map.pmtiles.part", "map.pmtiles.resume"] } else { &[] };
        assert_eq!(self.files(), kept);
        can_resume
    }

    /// Runs until the last request of tiles breaks for good, near its end.
    fn break_off(&self, mut twist: impl FnMut(&Request, &mut Answer) + Send + 'static) {
        let mut broken_at = None;
        self.server.answer(move |request, answer| {
            if broken_at == Some(request.range.start) {
                *answer = Answer::plain(503, "");
            } else if answer.body.len() > 50_000 {
                answer.body.truncate(answer.body.len() - 5_000);
                broken_at = Some(request.range.start + answer.body.len());
            }
            twist(request, answer);
        });
        assert!(self.assert_fails("503"));
    }

    fn replace_archive(&mut self, archive: Vec<u8>) {
        self.server.replace(&archive);
        self.archive = archive;
    }
}
