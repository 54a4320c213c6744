//! The index's tables, and what can be asked of them. Each question reads a bounded number of rows,
//! however large the map and however common the name.

use std::sync::Mutex;

use rusqlite::{Connection, OptionalExtension, Result, Row, named_params};

use super::houses::units_a_metre;
use super::key::slips;
use super::lines::{Units, from_bytes, tile_of, tiles_around, units, world};
use crate::map::World;
use crate::map::tiles::Kind;
use crate::position::LatLon;
use crate::sync::locked;

/// Raise it when the tables, the keys or the kinds change. An index of another version is built anew.
pub const VERSION: u32 = 1;
pub const TABLES: &str = "
    CREATE TABLE about (source, tiles_with_roads, bad_tiles);
    CREATE TABLE counts (kind, count);
    CREATE TABLE things (id INTEGER PRIMARY KEY, name, kind, lines);
    CREATE TABLE keys (key, id, cell, kind, x, y, half_width, half_height, PRIMARY KEY (key, id)) WITHOUT ROWID;
    CREATE TABLE houses (key, number, x, y, street, label, is_corner, PRIMARY KEY (key, number, x, y)) WITHOUT ROWID;
    CREATE TABLE settlements (y, id, x, kind, PRIMARY KEY (y, id)) WITHOUT ROWID;";

/// A cell is a tile of this zoom, 20 km wide in Stockholm.
const CELL_ZOOM: u8 = 10;
/// All keys in the nine cells round the caller are weighed, and this many from anywhere.
const KEYS_FROM_ANYWHERE: u32 = 1_500;
/// Of those, so many are given.
const MOST_GIVEN: u32 = 12;
/// In units, which makes it 115 m in Stockholm.
const NEXT_DOOR: i32 = 1_500;
/// Sorts after anything that a key can go on with.
const AFTER_ALL: char = '{';

pub struct Index(pub(super) Mutex<Connection>);

#[derive(Debug, Clone)]
pub struct Thing {
    pub id: i64,
    pub name: String,
    pub kind: Kind,
    /// A point is one line of one point.
    pub lines: Vec<Vec<World>>,
}

pub struct House {
    pub street: String,
    pub label: String,
    pub at: LatLon,
    /// False for a corner house, unless this street has the numbers next to its own close by.
    pub is_sure: bool,
}

pub struct Contents {
    pub counts: Vec<(Kind, u32)>,
    pub tiles_with_roads: u32,
    pub bad_tiles: u32,
}

pub fn cell_of(at: Units) -> i32 {
    number_of(tile_of(at, CELL_ZOOM))
}

fn number_of([x, y]: [i32; 2]) -> i32 {
    (x << CELL_ZOOM) + y
}

impl Index {
    /// What has this very key.
    pub fn named(&self, key: &str, near: Option<World>) -> Result<Vec<Thing>> {
        self.between(key, &format!("{key} "), near)
    }

    /// What has a key that goes on from this one.
    pub fn starting(&self, key: &str, near: Option<World>) -> Result<Vec<Thing>> {
        self.between(&format!("{key} "), &format!("{key}{AFTER_ALL}"), near)
    }

    /// The nearest first, or without a place to be near, the most prominent.
    fn between(&self, low: &str, high: &str, near: Option<World>) -> Result<Vec<Thing>> {
        let columns = "id, key, kind, max(abs(x - :x) - half_width, 0) AS east, max(abs(y - :y) - half_height, 0) AS south";
        let sql = format!(
            "SELECT id, name, kind, lines FROM things JOIN (
                 SELECT id FROM (
                     SELECT * FROM (SELECT {columns} FROM keys WHERE key >= :low AND key < :high LIMIT {KEYS_FROM_ANYWHERE})
                     UNION ALL
                     SELECT {columns} FROM keys INDEXED BY keys_by_cell
                     WHERE cell IN (SELECT value FROM json_each(:cells)) AND key >= :low AND key < :high)
                 ORDER BY coalesce(east * east + south * south, kind * 100 + length(key)) LIMIT 2 * {MOST_GIVEN}
             ) USING (id) GROUP BY id"
        );
        let at = near.map(units);
        let cells = Vec::from_iter(
            at.into_iter().flat_map(|at| tiles_around(at, CELL_ZOOM)).map(number_of),
        );
        let values = named_params! {
            ":low": low, ":high": high, ":cells": format!("{cells:?}"), ":x": at.map(|at| at[0]), ":y": at.map(|at| at[1]),
        };
        locked(&self.0).prepare_cached(&sql)?.query_map(values, thing)?.collect()
    }

    /// The keys one slip away that some key starts with, each with whether it is a whole key.
    pub fn near_misses(&self, key: &str) -> Result<Vec<(String, bool)>> {
        let file = locked(&self.0);
        let mut first_from = file.prepare_cached("SELECT key FROM keys WHERE key >= ? LIMIT 1")?;
        let (mut found, mut next) = (Vec::new(), String::new());
        // Both are in order, so one lookup passes over all the slips that lie before its answer.
        for slip in slips(key) {
            if next < slip {
                let Some(first) = first_from.query_row([&slip], |row| row.get(0)).optional()?
                else {
                    break;
                };
                next = first;
            }
            found.extend(next.starts_with(&slip).then(|| (slip.clone(), next == slip)));
        }
        Ok(found)
    }

    /// Those with this number on any street of this key, the nearest first.
    pub fn houses(&self, street: &str, number: u32, near: Option<World>) -> Result<Vec<House>> {
        let sql = format!(
            "SELECT street, label, x, y, NOT is_corner OR EXISTS (
                 SELECT 1 FROM houses WHERE key = ?1 AND number IN (?2 - 4, ?2 - 2, ?2 + 2, ?2 + 4)
                 AND NOT is_corner AND x BETWEEN it.x - {NEXT_DOOR} AND it.x + {NEXT_DOOR} AND abs(y - it.y) < {NEXT_DOOR})
             FROM houses AS it WHERE key = ?1 AND number = ?2
             ORDER BY (x - ?3) * (x - ?3) + (y - ?4) * (y - ?4) LIMIT 2 * {MOST_GIVEN}"
        );
        let house = |row: &Row| {
            let at = world([row.get(2)?, row.get(3)?]).into();
            Ok(House { street: row.get(0)?, label: row.get(1)?, at, is_sure: row.get(4)? })
        };
        let [x, y] = near.map(units).map_or([None; 2], |at| at.map(Some));
        locked(&self.0).prepare_cached(&sql)?.query_map((street, number, x, y), house)?.collect()
    }

    /// The towns, villages and hamlets within about so many metres.
    pub fn settlements(&self, near: World, metres: f64) -> Result<Vec<Thing>> {
        let sql = "SELECT id, name, things.kind, lines FROM settlements JOIN things USING (id)
                   WHERE y BETWEEN ?2 - ?3 AND ?2 + ?3 AND x BETWEEN ?1 - ?3 AND ?1 + ?3";
        let at @ [x, y] = units(near);
        let reach = (metres * units_a_metre(at)) as i64;
        locked(&self.0).prepare_cached(sql)?.query_map((x, y, reach), thing)?.collect()
    }

    pub fn contents(&self) -> Result<Contents> {
        let file = locked(&self.0);
        let count = |row: &Row| Ok((Kind::numbered(row.get(0)?), row.get(1)?));
        let counts = file
            .prepare("SELECT kind, count FROM counts")?
            .query_map([], count)?
            .collect::<Result<_>>()?;
        let sql = "SELECT tiles_with_roads, bad_tiles FROM about";
        file.query_row(sql, [], |row| {
            Ok(Contents { counts, tiles_with_roads: row.get(0)?, bad_tiles: row.get(1)? })
        })
    }
}

fn thing(row: &Row) -> Result<Thing> {
    let lines = from_bytes(row.get_ref(3)?.as_blob()?).into_iter();
    let lines: Vec<_> = lines.map(|line| line.into_iter().map(world).collect()).collect();
    if lines.is_empty() {
        return Err(rusqlite::Error::InvalidQuery);
    }
    Ok(Thing { id: row.get(0)?, name: row.get(1)?, kind: Kind::numbered(row.get(2)?), lines })
}
