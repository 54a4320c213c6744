//! When each certificate expires: those in our files, and those that servers have shown.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use jiff::{SignedDuration, Timestamp};
use rustls::pki_types::CertificateDer;

use super::certificate::Certificate;
use crate::sync::locked;

const WARNING_TIME: SignedDuration = SignedDuration::from_hours(30 * 24);

/// Clones share their contents.
#[derive(Debug, Clone, Default)]
pub struct Expiries(Arc<Mutex<BTreeMap<(String, &'static str), Slot>>>);

#[derive(Debug, Default)]
struct Slot {
    /// Where it is a server's.
    address: Option<String>,
    expiry: Option<Expiry>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Expiry {
    /// A network, the listener or the hall.
    pub owner: String,
    /// The key that names its file, or which server has shown it.
    pub source: &'static str,
    pub subject: String,
    pub at: Timestamp,
    pub begins: Timestamp,
}

/// Where one file's or one server's certificates are noted.
#[derive(Debug, Clone, Default)]
pub struct Watch {
    all: Expiries,
    owner: String,
    source: &'static str,
}

impl Expiries {
    pub fn watch(&self, owner: &str, source: &'static str) -> Watch {
        Watch { all: self.clone(), owner: owner.into(), source }
    }

    pub fn watch_server(&self, owner: &str, source: &'static str, address: &str) -> Watch {
        locked(&self.0).entry((owner.into(), source)).or_default().address = Some(address.into());
        self.watch(owner, source)
    }

    /// New settings know what the same servers have shown, without waiting for a connection.
    pub fn inherit(&self, older: &Self) {
        let older = locked(&older.0);
        for (key, slot) in locked(&self.0).iter_mut().filter(|(_, it)| it.expiry.is_none()) {
            let same = older.get(key).filter(|it| it.address == slot.address);
            slot.expiry = same.and_then(|it| it.expiry.clone());
        }
    }

    /// One that is not valid, in the place of an older one that still is.
    pub fn worse_than(&self, older: &Self, now: Timestamp) -> Option<Expiry> {
        let working = Vec::from_iter(older.all().into_iter().filter(|it| it.is_valid(now)));
        let replaces = |new: &Expiry| {
            working.iter().any(|it| (&it.owner, it.source) == (&new.owner, new.source))
        };
        self.all().into_iter().find(|new| !new.is_valid(now) && replaces(new))
    }

    /// The earliest first.
    pub fn all(&self) -> Vec<Expiry> {
        let mut all = Vec::from_iter(locked(&self.0).values().filter_map(|it| it.expiry.clone()));
        all.sort_by_key(|expiry| expiry.at);
        all
    }

    /// Those that are not valid now, or will not be in 30 days. The invalid ones come first.
    pub fn due(&self, now: Timestamp) -> Vec<Expiry> {
        let mut all = self.all();
        all.retain(|expiry| !expiry.is_valid(now) || now.duration_until(expiry.at) <= WARNING_TIME);
        all.sort_by_key(|expiry| expiry.is_valid(now));
        all
    }
}

impl Watch {
    /// The first certificate is the one in use, and the others may be its issuers.
    pub fn note_chain(&self, chain: &[CertificateDer]) {
        let all = Certificate::read_all(chain);
        all.first().inspect(|own| self.note(&(*own).clone().path(&all), Timestamp::now()));
    }

    /// A CA that has expired beside one that has not is a leftover.
    pub fn note_authorities(&self, authorities: &[CertificateDer]) {
        let (all, now) = (Certificate::read_all(authorities), Timestamp::now());
        let next = all.iter().filter(|it| it.expires() >= now).min_by_key(|it| it.expires());
        next.or(all.iter().max_by_key(|it| it.expires()))
            .inspect(|it| self.set(it, Timestamp::MIN));
    }

    /// Chains are often sent with an expired issuer at their end, which nobody needs.
    pub(super) fn note(&self, path: &[Certificate], now: Timestamp) {
        let Some((own, issuers)) = path.split_first() else { return };
        let issuers = issuers.iter().filter(|it| it.expires() >= now && own.begins() <= now);
        let first =
            issuers.fold(own, |first, it| std::cmp::min_by_key(first, it, |it| it.expires()));
        self.set(first, own.begins());
    }

    fn set(&self, certificate: &Certificate, begins: Timestamp) {
        let Self { all, owner, source } = self.clone();
        let key = (owner.clone(), source);
        let expiry = Expiry {
            owner,
            source,
            subject: certificate.subject(),
            at: certificate.expires(),
            begins,
        };
        locked(&all.0).entry(key).or_default().expiry = Some(expiry);
    }
}

impl Expiry {
    pub fn is_valid(&self, now: Timestamp) -> bool {
        (self.begins..=self.at).contains(&now)
    }

    pub fn in_words(&self, now: Timestamp) -> String {
        let Self { source, subject, .. } = self;
        let [begins, at] = [self.begins, self.at].map(|time| time.strftime("%F %R UTC"));
        if now < self.begins {
            format!(
                "the certificate for {subject} ({source}) is valid only from {begins}; keep the old one until then"
            )
        } else if now > self.at {
            format!("the certificate for {subject} ({source}) expired on {at}; have it renewed")
        } else {
            format!("the certificate for {subject} ({source}) expires on {at}; have it renewed")
        }
    }
}
