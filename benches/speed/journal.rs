//! A journal of a million calls beside one of a thousand.

use std::time::Instant;

use crate::measure::*;
use crate::support::*;

const QUARTER_MS: i64 = 91 * 86_400_000;

/// Copies the one call that is there back over a quarter of a year. Each copy has a number of its
/// own, under a country code that no country has.
const MULTIPLY: &str = "
    CREATE TEMP TABLE copies AS
        WITH RECURSIVE turns(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM turns WHERE n < $CALLS - 1)
        SELECT id AS original, id - ($CALLS - n) * $STEP AS id, number AS old,
               printf('999%09d', n * 7919 % 1000003) AS number FROM turns, calls;
    CREATE TEMP TABLE life AS SELECT * FROM events;
    CREATE TEMP TABLE place AS SELECT * FROM places;
    INSERT INTO calls SELECT id, id * 1000, number, 0, 0 FROM copies;
    INSERT INTO places SELECT id, lat + id % 997 / 500.0, lon FROM copies CROSS JOIN place;
    INSERT INTO events (call, at, record)
        SELECT id, at - (original - id) * 1000, replace(replace(record, original, id), old, number)
        FROM copies CROSS JOIN life;";

pub fn measure() {
    let sites = [1_000_000, 1_000].map(site_with);
    let start = |site: &Site| {
        let (started, console) = (Instant::now(), on_a_wall(site.command(&[])));
        ms(shown(&console, "q quit") - started)
    };
    let search = |site: &Site| {
        let started = Instant::now();
        assert_eq!(
            site.run(&["journal", "list", "--json", "--number", "0701740605"]).json().len(),
            1
        );
        ms(started.elapsed())
    };
    for (what, time) in [("start-up", start as fn(&Site) -> f64), ("search by number", search)] {
        let (million, thousand) = (0..31).map(|_| (time(&sites[0]), time(&sites[1]))).unzip();
        compare(
            &format!("{what}, a million calls"),
            "ms",
            median(million),
            ("a thousand", median(thousand)),
        );
    }
    report(&sites);
    let size = sites[0].path("journal.db").metadata().unwrap().len();
    println!(
        "  a million calls with one fix each take {:.1} GiB",
        size as f64 / f64::from(1 << 30)
    );
}

/// The floor is SQLite checking on one core that the same records are JSON.
fn report([million, thousand]: &[Site; 2]) {
    let [(time, memory), (_, least)] = [million, thousand].map(|site| {
        run(&[PEJL, "journal", "report", "--config", site.path("pejl.toml").to_str().unwrap()])
    });
    let (started, db) =
        (Instant::now(), rusqlite::Connection::open(million.path("journal.db")).unwrap());
    let checked = "SELECT count(*) FROM events WHERE NOT json_valid(record)";
    assert_eq!(db.query_row(checked, [], |row| row.get(0)), Ok(0));
    compare(
        "report, a million calls",
        "s",
        time / 1e3,
        ("json_valid", started.elapsed().as_secs_f64()),
    );
    compare("its peak memory", "MiB", memory, ("a thousand", least));
    assert_eq!(million.run(&["journal", "report", "--json"]).json()[0]["positioned"], 1_000_000);
}

fn site_with(calls: i64) -> Site {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    let (mut console, address) = site.console();
    post(&address, &format!(r#"{{"isup": "{IAM}"}}"#));
    console.wait_for("±40 m");
    console.press("x\r");
    console.wait_for("No calls.");
    console.press("q");
    assert_eq!(console.exit_status(), 0);

    let sql = MULTIPLY
        .replace("$CALLS", &calls.to_string())
        .replace("$STEP", &(QUARTER_MS / calls).to_string());
    let db = rusqlite::Connection::open(site.path("journal.db")).unwrap();
    db.execute_batch(&format!(
        "PRAGMA journal_mode = OFF; BEGIN; {sql} COMMIT; PRAGMA journal_mode = WAL"
    ))
    .unwrap();
    assert_eq!(db.query_row("SELECT count(*) FROM calls", [], |row| row.get(0)), Ok(calls));
    std::fs::File::open(site.path("journal.db")).unwrap().sync_all().unwrap();
    site
}
