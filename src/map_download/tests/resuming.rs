//! What a broken run leaves, and what the next one makes of it.

use std::{fs, io};

use super::{EAST, Recipe, Trial};
use crate::map_download::error::Error;
use crate::map_download::{Bounds, Source};
use crate::range_server::Answer;

fn broken() -> Trial {
    let trial = Trial::new();
    trial.break_off(|_, _| {});
    trial.server.behave();
    trial
}

#[test]
fn a_second_run_fetches_only_the_directories_and_what_is_missing() {
    let trial = broken();
    trial.assert_succeeds();
    assert!(trial.has_told("resumes") && trial.server.sent() < 50_000, "{}", trial.server.sent());
}

#[test]
fn a_run_that_cannot_even_begin_keeps_what_was_fetched() {
    let trial = broken();
    trial.server.answer(|_, answer| *answer = Answer::plain(403, ""));
    assert!(trial.assert_fails("403"));
    trial.server.behave();
    trial.assert_succeeds();
    assert!(trial.has_told("resumes"));
}

#[test]
fn damage_to_either_file_does_not_reach_the_map() {
    type Damage = fn(&mut Vec<u8>);
    let damages: [Damage; 4] = [
        |it| it.truncate(it.len() / 2),
        |it| it.iter_mut().rev().step_by(1_000).for_each(|byte| *byte ^= 1),
        |it| it.iter_mut().rev().take(8).for_each(|byte| *byte = 0xff),
        |it| it.resize(500_000, 7),
    ];
    for (damage, name) in damages.into_iter().flat_map(|it| [(it, "part"), (it, "resume")]) {
        let trial = broken();
        let path = trial.download.output.with_added_extension(name);
        let mut bytes = fs::read(&path).unwrap();
        damage(&mut bytes);
        fs::write(path, bytes).unwrap();
        trial.assert_succeeds();
    }
    let trial = broken();
    fs::remove_file(trial.download.output.with_added_extension("part")).unwrap();
    trial.assert_succeeds();
}

#[test]
fn another_area_starts_again() {
    let mut trial = Trial::new();
    trial.download.area = Bounds { north: 84.0, ..EAST }.into();
    trial.break_off(|_, _| {});
    trial.server.behave();
    trial.download.area = EAST.into();
    trial.assert_succeeds();
    assert!(trial.has_told("starts again"));
}

#[test]
fn new_tiles_behind_the_same_directories_start_again() {
    let mut trial = broken();
    let mut archive = trial.archive.clone();
    archive[100_000..].iter_mut().for_each(|byte| *byte ^= 1);
    trial.replace_archive(archive);
    trial.assert_succeeds();
    assert!(trial.has_told("starts again"));
}

#[test]
fn a_server_without_etags_can_be_resumed_from_until_its_archive_changes() {
    for (seed, told) in [(Recipe::PLAIN.seed, "resumes"), (1, "starts again")] {
        let mut trial = Trial::new();
        trial.break_off(|_, answer| drop(answer.headers.remove("ETag")));
        trial.server.answer(|_, answer| drop(answer.headers.remove("ETag")));
        trial.replace_archive(Recipe { seed, ..Recipe::PLAIN }.archive());
        trial.assert_succeeds();
        assert!(trial.has_told(told));
    }
}

#[test]
fn a_url_with_a_fresh_token_resumes() {
    let mut trial = broken();
    trial.download.source = Source::archive(&(trial.server.url() + "?token=2")).unwrap();
    trial.assert_succeeds();
    assert!(trial.has_told("resumes"));
}

#[test]
fn a_full_disk_is_named() {
    let why = Error::from(io::Error::from(io::ErrorKind::StorageFull));
    assert!(why.to_string().starts_with("the disk is full") && !why.spoils_the_download());
}
