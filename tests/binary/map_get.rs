//! `pejl map get`, against a range server on loopback. Every run here names it with `--from`.

use std::fs;
use std::process::Stdio;

use crate::support::range_server::{Answer, RangeServer, Then};
use crate::support::*;

const COAST: &[u8] = include_bytes!("../../assets/map/coast.pmtiles");
const INLAND: &[u8] = include_bytes!("../../assets/map/inland.pmtiles");
const HELSINKI: &[u8] = include_bytes!("../../assets/map/helsinki.pmtiles");

/// All of an archive, which is one request for its tiles.
fn whole(url: &str) -> [&str; 6] {
    ["map", "get", "--from", url, "--bbox", "-180,-85,180,85"]
}

fn maps(site: &Site) -> Vec<String> {
    let names = site.path("").read_dir().unwrap().map(|it| it.unwrap().file_name());
    let mut maps: Vec<_> =
        names.map(|it| it.into_string().unwrap()).filter(|it| it.contains(".pmtiles")).collect();
    maps.sort();
    maps
}

#[track_caller]
fn assert_has_the_tiles_of(site: &Site, archive: &[u8]) {
    let data = u64::from_le_bytes(archive[56..64].try_into().unwrap()) as usize;
    assert!(fs::read(site.path("map.pmtiles")).unwrap().ends_with(&archive[data..]));
    assert_eq!(maps(site), ["map.pmtiles", "map.pmtiles.names"]);
}

/// A run that has written the first 2 MB of the coast's 3, and waits for the rest.
fn stalled(site: &Site, server: &RangeServer) -> Process {
    server.answer(|request, answer| {
        if request.number > 0 {
            answer.body.truncate(2_100_000);
            answer.then = Then::Stall;
        }
    });
    let process = Process::start(site.command(&whole(&server.url())).stderr(Stdio::null()));
    let written = || site.path("map.pmtiles.part").metadata().map_or(0, |it| it.len());
    eventually("2 MB", || (written() > 2_000_000).then_some(()));
    process
}

#[test]
fn it_says_the_source_and_size_first_and_then_how_to_use_the_map() {
    let (site, server) = (Site::bare(), RangeServer::start(HELSINKI));
    site.write("pejl.toml", "[map]\ntiles = \"finland.pmtiles\"");
    let ran = site.run(&["map", "get", "suomi", "--from", &server.url()]);
    let lines: Vec<_> = ran.out.lines().collect();
    assert_eq!((ran.status, lines[0]), (0, &*format!("Source  {}", server.url())), "{}", ran.err);
    assert_eq!(lines[1], "Area    Finland, zoom 10 to 14");
    assert!(
        lines[2].starts_with("Size    77.2 kB on disk, for 6 tiles") && !ran.err.contains('\r')
    );
    assert!(
        ran.err.starts_with("  0%") && ran.err.contains("100%  77.0 kB of 77.0 kB\npejl: indexing")
    );

    site.write("pejl.toml", &ran.out[ran.out.find("[map]").unwrap()..]);
    let checked = site.run(&["config", "check"]).out;
    assert!(checked.lines().any(|it| it.starts_with("ok") && it.contains("finland")), "{checked}");
    let to_try = lines.iter().find_map(|line| line.strip_prefix("  pejl ")).unwrap();
    let tried = site.run(&to_try.split(' ').collect::<Vec<_>>());
    assert!(tried.status == 0 && tried.out.contains("OpenStreetMap"), "{}", tried.out);
    assert_eq!(server.requests().len(), 2, "only the download asks");
}

#[test]
fn sweden_is_the_default_and_a_dry_run_fetches_no_tile() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    let ran = site.run(&["map", "get", "--from", &server.url(), "--dry-run", "--max-zoom", "8"]);
    assert!(ran.status == 0 && ran.out.contains("Sweden, zoom 1 to 8 of 9"), "{}", ran.out);
    assert!(server.requests().len() == 1 && maps(&site).is_empty());
    assert_eq!(site.run(&["map", "get", "--from", &server.url()]).status, 0);
    assert_eq!(maps(&site), ["sweden.pmtiles", "sweden.pmtiles.names"]);
}

#[test]
fn a_terminal_gets_one_line_of_progress_and_no_question() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    let mut pty = Pty::start(&site.command(&whole(&server.url())), 100, 24);
    let screen = pty.wait_for("tiles = ");
    assert_eq!((pty.exit_status(), screen.matches("%  ").count()), (0, 1), "{screen}");
    assert!(screen.find("Size") < screen.find("100%"));
}

#[test]
fn a_killed_run_resumes_and_the_old_map_stays_until_the_new_one_is_whole() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    site.write("map.pmtiles", "the old map");
    stalled(&site, &server).kill();
    assert_eq!(site.read("map.pmtiles"), "the old map");

    server.behave();
    let ran = site.run(&whole(&server.url()));
    assert!(ran.status == 0 && ran.out.contains("Resuming"), "{}{}", ran.out, ran.err);
    assert!(server.sent() < 1_600_000, "{}", server.sent());
    assert_has_the_tiles_of(&site, COAST);
}

#[test]
fn a_second_run_on_the_same_file_is_turned_away() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    let _first = stalled(&site, &server);
    let ran = site.run(&whole(&server.url()));
    assert!(ran.status == 1 && ran.err.contains("another `pejl map get`"), "{}", ran.err);
    assert!(site.path("map.pmtiles.part").exists() && site.path("map.pmtiles.resume").exists());
}

#[test]
fn an_archive_that_changed_between_runs_is_fetched_anew() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    stalled(&site, &server).kill();
    server.behave();
    server.replace(INLAND);
    assert!(site.run(&whole(&server.url())).out.contains("starts again"));
    assert_has_the_tiles_of(&site, INLAND);
}

#[test]
fn an_archive_that_changes_midway_leaves_nothing() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    server.answer(|request, answer| match request.number {
        0 => {}
        1 => answer.body.truncate(1_000_000),
        _ => *answer = Answer::plain(412, ""),
    });
    let ran = site.run(&whole(&server.url()));
    assert!(ran.status == 1 && ran.err.contains("changed on the server"), "{}", ran.err);
    assert!(maps(&site).is_empty());
}

#[test]
fn a_server_that_ignores_ranges_is_left_with_its_endless_body() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    server.answer(|_, answer| {
        *answer = Answer::plain(200, COAST).with("Content-Length", "120000000000");
        answer.then = Then::GoOn;
    });
    let ran = site.run(&whole(&server.url()));
    assert!(ran.status == 1 && ran.err.contains("ignores range requests"), "{}", ran.err);
    // The sockets' buffers take some.
    assert!(server.sent() < 32 << 20 && server.requests().len() == 1 && maps(&site).is_empty());
}

#[test]
fn a_wrong_content_range_is_refused() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    server.answer(|request, answer| {
        let from_zero = format!("bytes 0-{}/{}", request.range.len() - 1, COAST.len());
        answer.headers.insert("Content-Range", from_zero);
    });
    let ran = site.run(&whole(&server.url()));
    assert!(ran.status == 1 && ran.err.contains("Content-Range") && maps(&site).is_empty());
}

#[test]
fn rule_12_a_login_or_token_in_the_url_is_sent_but_never_shown_or_kept() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    server.answer(|request, answer| match request.number {
        0 => {}
        1 => answer.body.truncate(1_000_000),
        _ => *answer = Answer::plain(403, ""),
    });
    let url = server.url().replace("//", &format!("//me:{PASSWORD}@")) + "?key=" + TOKEN;
    let (ran, mistyped) = (site.run(&whole(&url)), site.run(&whole(&url[1..])));
    assert!(ran.status == 1 && ran.err.contains("the same command resumes"), "{}", ran.err);
    assert!(mistyped.status == 2 && !site.path("map.pmtiles").exists());

    let asked = &server.requests()[0];
    assert!(asked.target.ends_with(TOKEN) && asked.headers.contains_key("authorization"));
    let kept = fs::read(site.path("map.pmtiles.resume")).unwrap();
    let all = [ran.out, ran.err, mistyped.err, String::from_utf8_lossy(&kept).into()].concat();
    assert!(!all.contains(PASSWORD) && !all.contains(TOKEN), "{all}");
}

#[test]
fn a_proxy_in_the_environment_is_used() {
    let (site, server, proxy) = (Site::bare(), RangeServer::start(b""), RangeServer::start(INLAND));
    let ran = site.command(&whole(&server.url())).env("http_proxy", &proxy.origin).output();
    assert!(ran.unwrap().status.success() && server.requests().is_empty());
    assert_eq!(proxy.requests()[0].target, server.url());
}

#[test]
fn wrong_arguments_end_with_2_before_anything_is_asked() {
    let (site, server) = (Site::bare(), RangeServer::start(COAST));
    for (args, said) in [
        (&["atlantis"][..], "--bbox"),
        (&["norway", "--bbox", "1,2,3,4"], "cannot be used with"),
        (&["--bbox", "18,59,17,60"], "west must be less than east"),
        (&["--bbox", "18,59"], "such as"),
        (&["--output", "."], "not a file"),
        (&["--output", "maps/"], "not a file"),
    ] {
        let ran = site.run(&[&["map", "get", "--from", &server.url()], args].concat());
        assert!(ran.status == 2 && ran.err.contains(said), "{args:?}: {}", ran.err);
    }
    assert!(server.requests().is_empty());
}

#[test]
fn config_init_points_to_it() {
    let site = Site::bare();
    let ran = site.run(&["config", "init", "--config", "new.toml"]);
    assert!(ran.out.contains("`pejl map get`") && site.read("new.toml").contains("`pejl map get`"));
}
