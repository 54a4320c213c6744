//! Finding the newest build in a list, and keeping to the one that was begun.

use super::Trial;
use crate::map_download::Source;
use crate::range_server::{Answer, RangeServer};

fn with_list(json: &'static str) -> (Trial, RangeServer) {
    let (mut trial, lister) = (Trial::new(), RangeServer::start(b""));
    list(&lister, json);
    let folder = format!("{}/", trial.server.origin);
    trial.download.source = Source::NewestBuild { list: lister.url(), folder };
    (trial, lister)
}

fn list(lister: &RangeServer, json: &'static str) {
    lister.answer(move |_, answer| *answer = Answer::plain(200, json));
}

fn has_only_asked_for(trial: &Trial, path: &str) -> bool {
    trial.server.requests().iter().all(|request| request.target == path)
}

#[test]
fn the_greatest_key_is_the_newest_build() {
    let (trial, _) = with_list(
        r#"[{"key": "20260729.pmtiles", "size": 1}, {"key": "20260730.pmtiles"}, {},
            {"key": "20260101.pmtiles"}, {"key": "zz/../other.pmtiles"}, {"key": "readme"}]"#,
    );
    trial.assert_succeeds();
    assert!(has_only_asked_for(&trial, "/20260730.pmtiles"));
    assert!(trial.has_told(&format!("{}/20260730.pmtiles", trial.server.origin)));
}

#[test]
fn a_list_without_builds_points_to_from() {
    for json in ["[]", "<html>", r#"{"key": 1}"#] {
        with_list(json).0.assert_fails("name an archive with --from");
    }
}

#[test]
fn a_begun_build_is_kept_to_when_a_newer_one_has_come() {
    let (trial, lister) = with_list(r#"[{"key": "20260730.pmtiles"}]"#);
    trial.break_off(|_, _| {});
    list(&lister, r#"[{"key": "20260730.pmtiles"}, {"key": "20260731.pmtiles"}]"#);
    trial.server.behave();
    trial.assert_succeeds();
    assert!(trial.has_told("resumes") && has_only_asked_for(&trial, "/20260730.pmtiles"));
}

#[test]
fn a_begun_build_that_has_gone_gives_way_to_the_newest() {
    let (trial, lister) = with_list(r#"[{"key": "20260730.pmtiles"}]"#);
    trial.break_off(|_, _| {});
    list(&lister, r#"[{"key": "20260810.pmtiles"}]"#);
    trial.server.answer(|request, answer| {
        if request.target != "/20260810.pmtiles" {
            *answer = Answer::plain(404, "");
        }
    });
    trial.assert_succeeds();
    assert!(trial.has_told("starts again"));
}
