//! The journal, as a supervisor meets it.

use crate::support::*;

/// A journal with one phone that was positioned by hand, and the call's id.
fn with_one_call() -> (Site, String) {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111", "--reason", "Police case 7"]);
    let id = site.run(&["journal", "list", "--json"]).json()[0]["id"].as_str().unwrap().into();
    (site, id)
}

fn accesses(site: &Site, filter: &[&str]) -> Vec<String> {
    let records = site.run(&[&["journal", "access", "--json"], filter].concat()).json();
    records.iter().rev().map(|record| record["how"].as_str().unwrap().into()).collect()
}

#[test]
fn every_command_that_gives_a_call_away_is_in_the_access_log_also_after_a_purge() {
    let (site, id) = with_one_call();
    site.run(&["journal", "show", "--number", "0701740605"]);
    site.run(&["journal", "show", "--number", "0701740699"]);
    site.run(&["journal", "export", "-o", "0701740605.csv"]);
    site.run(&["journal", "backup", "monday.db"]);
    assert_eq!(accesses(&site, &[]), ["list", "show", "export csv", "backup"]);

    site.run(&["journal", "purge", "--all", "--yes"]);
    assert_eq!(accesses(&site, &[&id]), ["list", "show", "export csv"]);
    let journal = std::fs::read(site.path("journal.db")).unwrap();
    assert_eq!(memchr::memmem::find(&journal, b"701740605"), None);
}

#[test]
fn a_locked_journal_still_shows_its_calls_and_says_that_this_is_not_logged() {
    let (site, id) = with_one_call();
    let lock = rusqlite::Connection::open(site.path("journal.db")).unwrap();
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    let ran = site.run(&["journal", "show"]);
    assert!(ran.status == 0 && ran.out.contains(&id), "{}", ran.err);
    assert!(ran.err.contains("NOT in the access log"), "{}", ran.err);
}

#[test]
fn a_file_is_not_written_under_the_name_of_another_format() {
    let (site, _) = with_one_call();
    for (name, remedy) in [("x.pdf", "browser"), ("x.XLSX", "--excel"), ("x.docx", ".kml")] {
        let ran = site.run(&["journal", "export", "-o", name]);
        assert!(ran.status == 2 && ran.err.contains(remedy), "{}", ran.err);
        assert!(!site.path(name).exists());
    }
    assert_eq!(site.run(&["journal", "report", "-o", "x.kml"]).status, 2);
    let insisted = site.run(&["journal", "export", "--format", "csv", "-o", "x.xls"]);
    assert!(insisted.status == 0 && insisted.err.contains("its name says"), "{}", insisted.err);
    site.run(&["journal", "export", "-o", "x.monday"]);
    assert!(site.read("x.monday").contains("FeatureCollection"));
}

#[test]
fn a_period_that_ends_before_it_begins_is_not_empty_in_silence() {
    let (site, _) = with_one_call();
    let ran = site.run(&["journal", "list", "--since", "2026-12-20", "--until", "2026-12-20"]);
    assert!(ran.status == 0 && ran.err.contains("--until is not after --since"), "{}", ran.err);
}

#[test]
fn a_dossier_has_its_map_its_messages_and_its_reader_and_no_password() {
    let (site, id) = with_one_call();
    assert_eq!(site.run(&["journal", "export", &id, "-o", "call.html"]).status, 0);
    let page = site.read("call.html");
    for part in ["<svg class=\"map\"", "Police case 7", "&lt;eme_lir", "export html"] {
        assert!(page.contains(part), "{part}");
    }
    assert!(!page.contains(PASSWORD));
    let none = site.run(&["journal", "export", "1", "-o", "none.html"]);
    assert!(none.status == 1 && !site.path("none.html").exists());
}

#[test]
fn a_report_comes_as_text_json_csv_and_a_page_and_never_with_a_number() {
    let (site, _) = with_one_call();
    let report =
        |more: &[&str]| site.run(&[&["journal", "report", "--since", "1h"], more].concat());
    let [record] = &report(&["--json"]).json()[..] else { panic!("one network") };
    assert_eq!([&record["calls"], &record["positioned"], &record["by_hand"]], [1, 1, 1]);
    report(&["-o", "report.html"]);
    report(&["-o", "report.csv", "--excel"]);
    for (written, part) in [
        (report(&[]).out, "100.0 %"),
        (site.read("report.html"), "class=\"bar\""),
        (site.read("report.csv"), ";1;1;100,0;"),
    ] {
        assert!(
            written.contains(part) && !written.replace(' ', "").contains("1740605"),
            "{written}"
        );
    }
    assert_eq!(
        [report(&["-o", "report.pdf"]).status, report(&["-o", "report.csv"]).status],
        [2, 2]
    );
}

#[test]
fn a_call_becomes_a_scenario_far_from_where_it_was_and_that_is_logged() {
    let (site, id) = with_one_call();
    site.run(&["exercise", "from-call", &id, "-o", "moved.toml"]);
    site.run(&["exercise", "from-call", &id, "--keep-place", "-o", "kept.toml"]);
    let [moved, kept] =
        ["moved.toml", "kept.toml"].map(|file| site.run(&["exercise", "check", file]).out);
    assert!(
        moved.starts_with("ok") && !moved.contains("Vaxholm") && !moved.contains("06 05"),
        "{moved}"
    );
    assert!(kept.contains("near Vaxholm"), "{kept}");
    assert_eq!(accesses(&site, &[&id]), ["list", "scenario", "scenario"]);
}
