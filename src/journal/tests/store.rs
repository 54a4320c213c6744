//! What is written and found.

use super::*;
use crate::call::{ANumber, Setup};
use crate::desk::{Arrival, Command, Desk, Origin};

#[test]
fn a_restart_has_the_open_calls_whole_and_knows_who_has_called() {
    let mut desk = TestDesk::new();
    let (open, closed) =
        (work(&mut desk, NUMBER, "on the jetty"), work(&mut desk, "46701740606", "-"));
    desk.act(closed, Act::Close);
    let (_folder, mut store) = Folder::holding(&desk.records);
    store.write(&appended(&desk.records)).unwrap();

    let Restored { records, callers, last_id, .. } = store.restore(desk.now).unwrap();
    let restored = Desk::restored(desk.state.site().clone().into(), &records);
    assert_eq!(
        format!("{:?}", restored.open_calls().collect::<Vec<_>>()),
        format!("{:?}", [desk.call(open)])
    );
    assert_eq!((callers.len(), last_id), (2, closed));
}

#[test]
fn calls_are_found_by_number_time_place_operator_and_reason() {
    let mut desk = TestDesk::new();
    let first = work(&mut desk, NUMBER, "-");
    desk.wait(20);
    let (since, second) = (Some(desk.now), desk.ring("46701740606", TELIA));
    desk.locate(second, samples::circle(samples::VAXHOLM.travel(0.0, 9_000.0), 50.0));
    let typed = desk
        .send(Command::Arrive(Arrival::new(Setup::default(), Origin::Hand { reason: None })))
        .unwrap();
    let (_folder, store) = Folder::holding(&desk.records);

    let all = Query::default;
    for (query, calls) in [
        (Query { number: ANumber::international(NUMBER).ok(), ..all() }, vec![first]),
        (Query { since, ..all() }, vec![typed, second]),
        (Query { until: since, ..all() }, vec![first]),
        (Query { near: Some((samples::VAXHOLM, 5_000.0)), ..all() }, vec![first]),
        (Query { operator: Some("kim".into()), ..all() }, vec![typed, first]),
        (Query { by_hand: true, ..all() }, vec![typed]),
    ] {
        assert_eq!(found(&store, &query), calls, "{query:?}");
    }
}

#[test]
fn a_newer_format_and_another_programs_database_are_refused_untouched() {
    for (change, said) in
        [("user_version = 2", "upgrade Pejl"), ("application_id = 7", "another program's")]
    {
        let (folder, store) = Folder::holding(&[]);
        store.db.execute_batch(&format!("PRAGMA {change}")).unwrap();
        drop(store);
        let before = std::fs::read(folder.path()).unwrap();
        assert!(Store::open(&folder.path()).err().unwrap().to_string().contains(said));
        assert!(
            Journal::take(JournalOptions { path: folder.path(), retention: None })
                .unwrap()
                .0
                .close()
                .is_err()
        );
        assert_eq!(std::fs::read(folder.path()).unwrap(), before);
    }
}

/// The fixture holds every kind of event, and is never written anew.
#[test]
fn a_journal_of_format_1_opens_whole() {
    let folder = Folder::new();
    std::fs::write(folder.path(), include_bytes!("../../../tests/fixtures/journal-1.db")).unwrap();
    let store = Store::open(&folder.path()).unwrap();
    let records: Vec<Record> = found(&store, &Query::default())
        .into_iter()
        .rev()
        .flat_map(|call| store.records(call).unwrap())
        .collect();
    let stored: u32 =
        store.db.query_row("SELECT count(*) FROM events", [], |row| row.get(0)).unwrap();
    assert_eq!(records.len(), stored as usize);
    let told =
        records.iter().map(|record| format!("{} {}: {}", record.at, record.by, describe(record)));
    insta::assert_snapshot!(told.collect::<Vec<_>>().join("\n"));
}

/// The kinds of record that `journal-1.db` lacks. This fixture is never written anew either.
#[test]
fn records_of_headlines_crossings_alerts_and_clocks_are_read_whole() {
    let lines = include_str!("../../../tests/fixtures/records-1.jsonl").lines();
    let records: Vec<Record> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    let told: Vec<String> = records.iter().map(describe).filter(|it| !it.is_empty()).collect();
    insta::assert_snapshot!(told.join("\n"));
    assert!(!Call::from_records(&records).unwrap().is_weighed_anew());
}

#[test]
fn the_records_of_confirmed_news_are_read() {
    let lines = include_str!("../../../tests/fixtures/records-1-seen.jsonl").lines();
    let told = lines.map(|line| describe(&serde_json::from_str(line).unwrap()));
    assert_eq!(Vec::from_iter(told), ["saw that the phone is back", "saw the hang-up"]);
}

#[test]
fn the_record_of_an_undone_hang_up_is_read() {
    let record = serde_json::from_str(include_str!("../../../tests/fixtures/records-1-undo.jsonl"));
    assert_eq!(describe(&record.unwrap()), "took back the mark of a hang-up");
}

#[test]
fn pages_of_any_size_give_each_call_once_also_where_several_came_in_one_instant() {
    let mut desk = TestDesk::new();
    for turn in 0..7 {
        desk.wait(i64::from(turn % 3 == 0));
        desk.ring(&format!("4670174061{turn}"), TELIA);
    }
    let (_folder, store) = Folder::holding(&desk.records);
    let query = Query { until: Some(desk.now), ..Query::default() };
    let all = store.find(&query, usize::MAX).unwrap();
    assert_eq!(all.len(), 6);
    for size in 1..=7 {
        assert_eq!(Vec::from_iter(store.find_in_pages(&query, size).map(Result::unwrap)), all);
    }
}

#[test]
fn a_record_that_is_read_without_its_raw_messages_loses_nothing_else() {
    use crate::desk::{Command, Exchange, Reply, Stamp};
    use crate::journal::store::{Raw, rows};
    const TRAP: &str = r#"],"exchanges":[]"#;
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    let reports = vec![crate::desk::tests::report(NUMBER, Ok(desk.fix(samples::frame(), 0)))];
    let exchanges = vec![Exchange::pushed(TRAP, TRAP.into()); 2];
    desk.send(Command::Reply {
        call,
        attempt: 1,
        reply: Reply { reports, exchanges, ..Reply::default() },
    });
    desk.act(call, Act::Note(TRAP.into()));
    desk.records.iter_mut().for_each(|record| record.stamp = Some(Stamp(7)));

    let (_folder, store) = Folder::holding(&desk.records);
    let cut =
        Vec::from_iter(rows(&store.db, call, Raw::Without).unwrap().into_iter().map(|it| it.1));
    assert_ne!(cut, desk.records);
    assert_eq!(cut, Vec::from_iter(desk.records.iter().map(Record::slimmed)));
}
