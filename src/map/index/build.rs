//! Fills an empty index from a map's deepest zoom. SQLite does the sorting, in temporary files, so
//! the memory needed hardly grows with the map.

use std::sync::{Mutex, mpsc};

use rusqlite::{Connection, Result};

use super::houses::{bounds, numbers_of};
use super::key::{keys_of, name_key};
use super::lines::{Units, from_bytes, to_bytes};
use super::merge::merged;
use super::read_tiles::Block;
use super::tables::{TABLES, cell_of};
use crate::map::tiles::{Kind, TileId, Tileset};
use crate::sync::locked;

/// Tiles are read in blocks of 2⁴ a side, so that a house's street is seldom in another.
const BLOCK_ZOOMS: u8 = 4;
/// The percentages at which the tiles have been read, and the pieces merged.
const STAGES: [usize; 2] = [70, 90];

const UNSORTED: &str = "
    PRAGMA journal_mode = OFF; PRAGMA cache_size = -32000; PRAGMA temp.cache_size = -8000;
    CREATE TEMP TABLE pieces (name, kind, line);
    CREATE TEMP TABLE unsorted_keys AS SELECT * FROM keys;
    CREATE TEMP TABLE unsorted_houses AS SELECT * FROM houses;";
const SORTED: [&str; 3] = [
    "INSERT OR IGNORE INTO houses SELECT * FROM unsorted_houses ORDER BY 1, 2, 3, 4",
    "INSERT OR IGNORE INTO keys SELECT * FROM unsorted_keys ORDER BY 1, 2",
    "CREATE INDEX keys_by_cell ON keys (cell, key, kind, x, y, half_width, half_height);
     INSERT INTO counts SELECT kind, count(*) FROM things GROUP BY kind",
];

pub struct Build<'a> {
    pub map: &'a Tileset,
    pub ids: Vec<TileId>,
    /// How many threads read tiles.
    pub readers: usize,
    /// Is told the percentage, often.
    pub tell: &'a dyn Fn(usize),
}

#[derive(Default)]
struct Tally {
    pieces: usize,
    houses: u32,
    tiles_with_roads: u32,
    bad_tiles: u32,
}

impl Build<'_> {
    pub fn fill(mut self, file: &mut Connection, source: &str) -> Result<()> {
        file.execute_batch(&[TABLES, UNSORTED].concat())?;
        let file = file.transaction()?;
        let Tally { pieces, houses, tiles_with_roads, bad_tiles } = self.read_tiles(&file)?;
        self.merge(&file, pieces)?;
        for (step, sql) in SORTED.iter().enumerate() {
            (self.tell)(STAGES[1] + step * (100 - STAGES[1]) / SORTED.len());
            file.execute_batch(sql)?;
        }
        file.execute("INSERT INTO counts VALUES (?, ?)", (Kind::House as u8, houses))?;
        file.execute("INSERT INTO about VALUES (?, ?, ?)", (source, tiles_with_roads, bad_tiles))?;
        file.commit()
    }

    fn read_tiles(&mut self, file: &Connection) -> Result<Tally> {
        let block_of = |id: &TileId| (id.x >> BLOCK_ZOOMS, id.y >> BLOCK_ZOOMS);
        let mut ids = std::mem::take(&mut self.ids);
        ids.sort_unstable_by_key(|id| (block_of(id), id.x, id.y));
        let (map, queue) = (self.map, Mutex::new(ids.chunk_by(|a, b| block_of(a) == block_of(b))));
        let mut add_piece = file.prepare("INSERT INTO pieces VALUES (?, ?, ?)")?;
        let mut add_house =
            file.prepare("INSERT INTO unsorted_houses VALUES (?, ?, ?, ?, ?, ?, ?)")?;
        std::thread::scope(|scope| {
            let (sender, blocks) = mpsc::sync_channel(1);
            for sender in std::iter::repeat_n(sender, self.readers) {
                let mut next = std::iter::from_fn(|| locked(&queue).next());
                scope.spawn(move || {
                    next.try_for_each(|ids| sender.send((ids.len(), Block::read(map, ids))).ok())
                });
            }
            let (mut done, mut tally) = (0, Tally::default());
            for (tiles, block) in blocks {
                done += tiles;
                tally.pieces += block.pieces.len();
                tally.tiles_with_roads += block.tiles_with_roads;
                tally.houses += block.houses;
                tally.bad_tiles += block.bad_tiles;
                for piece in block.pieces {
                    add_piece.execute((piece.name, piece.kind as u8, to_bytes(&[piece.line])))?;
                }
                for it in block.addresses {
                    let (key, [x, y]) = (name_key(&it.street), it.at);
                    for number in numbers_of(&it.label) {
                        add_house.execute((
                            &key,
                            number,
                            x,
                            y,
                            &it.street,
                            &it.label,
                            it.is_corner,
                        ))?;
                    }
                }
                (self.tell)(STAGES[0] * done / ids.len());
            }
            Ok(tally)
        })
    }

    fn merge(&self, file: &Connection, pieces: usize) -> Result<()> {
        // The line is in the order too, so that the threads' timing does not change the result.
        let mut sorted = file.prepare("SELECT name, kind, line FROM pieces ORDER BY 1, 2, 3")?;
        let (mut rows, mut done) = (sorted.query([])?, 0);
        let (mut named, mut lines) = ((String::new(), 0), Vec::new());
        while let Some(row) = rows.next()? {
            let this = (row.get(0)?, row.get(1)?);
            if this != named {
                add_things(file, &std::mem::replace(&mut named, this), std::mem::take(&mut lines))?;
            }
            lines.extend(from_bytes(row.get_ref(2)?.as_blob()?));
            done += 1;
            (self.tell)(STAGES[0] + (STAGES[1] - STAGES[0]) * done / pieces);
        }
        add_things(file, &named, lines)
    }
}

fn add_things(
    file: &Connection,
    (name, number): &(String, u8),
    pieces: Vec<Vec<Units>>,
) -> Result<()> {
    let kind = Kind::numbered(*number);
    let keys = keys_of(name, kind);
    for mut lines in merged(pieces, kind) {
        lines.truncate(if kind.is_line() { usize::MAX } else { 1 });
        let [low, high] = bounds(lines.iter().flatten());
        let [x, y] = [0, 1].map(|axis| low[axis].midpoint(high[axis]));
        let id = file.prepare_cached("INSERT INTO things VALUES (NULL, ?, ?, ?)")?.insert((
            name,
            number,
            to_bytes(&lines),
        ))?;
        for key in &keys {
            let row = (key, id, cell_of([x, y]), number, x, y, x - low[0], y - low[1]);
            file.prepare_cached("INSERT INTO unsorted_keys VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?
                .execute(row)?;
        }
        if kind.is_settlement() {
            file.prepare_cached("INSERT INTO settlements VALUES (?, ?, ?, ?)")?
                .execute((y, id, x, number))?;
        }
    }
    Ok(())
}
