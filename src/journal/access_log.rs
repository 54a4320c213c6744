//! Writing to the access log from a command, and searching it.

use jiff::Timestamp;
use rusqlite::{Transaction, TransactionBehavior, params};

use super::schema::{has_table, ids, key};
use super::{Access, Fault, Store, access};
use crate::call::ANumber;
use crate::desk::CallId;

/// An access must meet every part that is given.
#[derive(Debug, Default)]
pub struct AccessQuery {
    pub call: Option<CallId>,
    pub number: Option<ANumber>,
    pub since: Option<Timestamp>,
    pub until: Option<Timestamp>,
    /// A desk or a user.
    pub by: Option<String>,
}

impl Store {
    /// It is on the disk when this returns, and may be called while calls are being read.
    pub fn log_access(&self, access: &Access, calls: &[CallId]) -> Result<(), Fault> {
        let writing = Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)?;
        access::add(&writing, access, calls)?;
        Ok(writing.commit()?)
    }

    /// The latest first, each with its key for [`Self::accessed`].
    pub fn accesses(&self, query: &AccessQuery, most: usize) -> Result<Vec<(i64, Access)>, Fault> {
        if !has_table(&self.db, "accesses")? {
            return Ok(Vec::new());
        }
        let mut select = self.db.prepare_cached(
            "SELECT seq, at, desk, user, how FROM accesses
             WHERE (?1 IS NULL OR seq IN (SELECT access FROM accessed WHERE call = ?1))
               AND (?2 IS NULL OR seq IN (SELECT access FROM calls JOIN accessed ON call = id WHERE number = ?2))
               AND (?3 IS NULL OR at >= ?3) AND (?4 IS NULL OR at < ?4) AND (?5 IS NULL OR ?5 IN (desk, user))
             ORDER BY at DESC LIMIT ?6",
        )?;
        let values = params![
            query.call.map(key),
            query.number.as_ref().map(ANumber::digits),
            query.since.map(|time| time.as_microsecond()),
            query.until.map(|time| time.as_microsecond()),
            query.by,
            i64::try_from(most).unwrap_or(-1),
        ];
        let rows = select.query_map(values, |row| {
            let (seq, at, desk, user, how) = row.try_into()?;
            let at = Timestamp::from_microsecond(at).unwrap_or_default();
            Ok((seq, Access { at, desk, user, how }))
        })?;
        Ok(rows.collect::<Result<_, _>>()?)
    }

    /// The calls of one access. A backup has none, since it is of them all.
    pub fn accessed(&self, access: i64) -> Result<Vec<CallId>, Fault> {
        ids(&self.db, "SELECT call FROM accessed WHERE access = ? ORDER BY call DESC", [access])
    }
}
