//! Where a map comes from: an archive that the user names, or Protomaps' newest build.

use reqwest::Url;

use super::client::Client;
use super::error::Error;
use super::progress::Progress;
use super::remote_archive::RemoteArchive;

const PROTOMAPS_LIST: &str = "https://build-metadata.protomaps.dev/builds.json";
const PROTOMAPS_FOLDER: &str = "https://build.protomaps.com/";
const MAX_LIST_BYTES: usize = 8 << 20;

/// Has no `Debug`, since a URL may hold a password or a token.
pub enum Source {
    Archive(Url),
    /// `list` is a JSON array of objects, each with a `key` that names a file in `folder`.
    NewestBuild {
        list: String,
        folder: String,
    },
}

impl Source {
    pub fn protomaps() -> Self {
        Self::NewestBuild { list: PROTOMAPS_LIST.into(), folder: PROTOMAPS_FOLDER.into() }
    }

    /// `None` for anything but an http or https URL.
    pub fn archive(url: &str) -> Option<Self> {
        let url = Url::parse(url).ok();
        url.filter(|url| matches!(url.scheme(), "http" | "https")).map(Self::Archive)
    }

    /// Keeps to the build at the URL `begun` while it is there, since a new one comes every day.
    pub(super) async fn open<'a>(
        &self,
        client: &'a Client<'a>,
        begun: Option<&str>,
        tell: &dyn Fn(Progress),
    ) -> Result<RemoteArchive<'a>, Error> {
        let (list, folder) = match self {
            Self::NewestBuild { list, folder } => (list, folder),
            Self::Archive(url) => return announce_and_open(client, url.clone(), tell).await,
        };
        let build = |key: &str| Url::parse(&format!("{folder}{key}")).ok().filter(|_| is_key(key));
        if let Some(url) = begun.and_then(|url| build(url.strip_prefix(folder)?)) {
            match announce_and_open(client, url, tell).await {
                // A bucket that may not be listed answers 403 for what is gone.
                Err(Error::Status { status, .. }) if matches!(status.as_u16(), 403 | 404 | 410) => {
                }
                opened => return opened,
            }
        }
        tell(Progress::Listing(list));
        let newest = keys(client, list).await.map_err(Error::NoBuild)?;
        let newest = newest.iter().filter_map(|key| build(key)).max();
        let url = newest.ok_or(Error::NoBuild("the list names none".into()))?;
        announce_and_open(client, url, tell).await
    }
}

/// Without the login, the query and the fragment (safety rule 12).
pub fn without_secrets(url: &Url) -> String {
    format!("{}{}", url.origin().ascii_serialization(), url.path())
}

async fn announce_and_open<'a>(
    client: &'a Client<'a>,
    url: Url,
    tell: &dyn Fn(Progress),
) -> Result<RemoteArchive<'a>, Error> {
    tell(Progress::Source(&without_secrets(&url)));
    RemoteArchive::open(client, url).await
}

async fn keys(client: &Client<'_>, list: &str) -> Result<Vec<String>, String> {
    #[derive(serde::Deserialize)]
    struct Build {
        key: Option<String>,
    }
    let url = Url::parse(list).map_err(|why| why.to_string())?;
    let json = client.whole(&url, MAX_LIST_BYTES).await.map_err(|why| why.to_string())?;
    let builds: Vec<Build> = serde_json::from_slice(&json.ok_or("the list is too long")?)
        .map_err(|_| "the list cannot be read")?;
    Ok(builds.into_iter().filter_map(|build| build.key).collect())
}

/// Like "20260730.pmtiles": it sorts by date, and cannot lead out of its folder.
fn is_key(key: &str) -> bool {
    let date = key.strip_suffix(".pmtiles");
    date.is_some_and(|date| date.len() == 8 && date.bytes().all(|it| it.is_ascii_digit()))
}
