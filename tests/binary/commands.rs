//! The commands that need no screen: their output and their exit statuses.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::*;

fn locate(answer: &str, flags: &[&str]) -> Ran {
    let network = Network::start();
    let site = Site::with(&network, "");
    std::thread::scope(|scope| {
        let ran = scope.spawn(|| {
            site.run(&[&["locate", "070-174 06 05", "--gt", "46705000111"], flags].concat())
        });
        network.next().answer(answer);
        ran.join().unwrap()
    })
}

#[test]
fn locate_prints_a_position_and_flags_plain_http() {
    let ran = locate(&arc(), &["--json"]);
    let position = &ran.json()[0];
    assert_eq!(
        (ran.status, &position["type"], &position["confidence"]),
        (0, &json!("position"), &json!(80))
    );
    assert_eq!(position["shape"]["sweep_deg"], 60.0);
    assert!(ran.err.contains("unencrypted"));
}

#[test]
fn locate_without_a_position_says_why_and_ends_with_1() {
    let ran = locate(&error(5, "ABSENT SUBSCRIBER"), &["--json"]);
    assert_eq!((ran.status, &ran.json()[0]["code"]), (1, &json!(5)));
    let ran = locate(&arc().replace("46701740605", "46701740699"), &[]);
    assert!(
        ran.status == 1 && ran.out.contains("another phone") && !ran.out.contains("59°"),
        "{}",
        ran.out
    );
}

#[test]
fn a_proxy_in_the_environment_is_not_used() {
    let (network, proxy) = (Network::start(), Network::start());
    let site = Site::with(&network, "");
    let mut command = site.command(&["locate", "0701740605", "--gt", "46705000111"]);
    command.envs(["http_proxy", "ALL_PROXY"].map(|name| (name, &proxy.url)));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    network.next().answer(&arc());
    assert!(child.wait().unwrap().success() && proxy.is_unasked());
}

#[test]
fn wrong_arguments_and_settings_end_with_2() {
    let site = Site::with(&Network::start(), "");
    for (args, said) in [
        (&["locate", "112", "--gt", "46705000111"][..], "no A-number"),
        (&["locate", "0701740605", "--gt", "4999"], "--network: Telia"),
        (&["locate", "none", "--gt", "46705000111"], "no_number_msid"),
        (&["where", "oslo", "--map", "--across", "5"], "unit"),
        (&[], "needs a terminal"),
    ] {
        let ran = site.run(args);
        assert!(ran.status == 2 && ran.err.contains(said), "{args:?}: {}", ran.err);
    }
    site.write("pejl.toml", "[desk]\n\nbel = true");
    assert_eq!(
        site.run(&["config", "check"]).err,
        "pejl: pejl.toml, line 3: unknown key \"bel\"; did you mean bell?\n"
    );
}

#[test]
fn decode_reads_each_file_by_content_and_goes_on_past_a_bad_one() {
    let site = Site::bare();
    site.write("call", IAM);
    site.write("bad", "hello");
    site.write(
        "answer",
        [0xfeff]
            .into_iter()
            .chain(circle(40).encode_utf16())
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    let ran = site.run(&["decode", "--json", "call", "bad", "answer"]);
    let records = ran.json();
    assert_eq!(
        [&records[0]["a_number"], &records[0]["gt"], &records[1]["type"]],
        ["46701740605", "46705000111", "position"]
    );
    assert!(ran.status == 1 && ran.err.starts_with("pejl: bad: it is not MLP"), "{}", ran.err);
    insta::assert_snapshot!(site.run(&["decode", "call"]).out);
}

#[test]
fn geojson_is_one_collection_of_areas() {
    let site = Site::bare();
    site.write("arc", arc());
    site.write("absent", error(5, "ABSENT"));
    let features = |files: &[&str]| {
        serde_json::from_str::<Value>(&site.run(&[&["decode", "--geojson"], files].concat()).out)
            .unwrap()["features"]
            .take()
    };
    assert_eq!(features(&["absent"]), json!([]));
    let both = features(&["arc", "absent", "arc"]);
    assert_eq!(
        [&both[0]["geometry"]["type"], &both[1]["properties"]["type"]],
        ["Polygon", "position"]
    );
}

#[test]
fn where_gives_every_format_and_names_its_reading() {
    let site = Site::bare();
    let found = &site.run(&["where", "6", "580", "743", "674", "572", "--json"]).json()[0];
    assert!(
        (found["lat"].as_f64().unwrap() - 59.3293).abs() < 1e-5
            && (found["rt90"]["e"].as_f64().unwrap() - 1_628_833.0).abs() < 1.0
    );
    assert_eq!([&found["near"], &found["reading"]], ["Stockholm", "Read as SWEREF 99 TM"]);
    assert!(site.run(&["where", "-33.9", "18.4", "--json"]).json()[0]["sweref99tm"].is_null());
    assert_eq!(site.run(&["where", "nowhereatall"]).status, 1);

    let map = site.run(&[
        "where",
        "vaxjo",
        "--map",
        "--size",
        "60x20",
        "--ascii",
        "--tiles",
        "missing.pmtiles",
    ]);
    assert!(map.status == 0 && map.out.is_ascii() && map.out.contains("@ Vaxjo"), "{}", map.out);
    assert!(map.err.contains("missing.pmtiles: it cannot be read"));
}

#[test]
fn a_layer_that_cannot_be_used_is_named_once_by_a_command_that_would_have_used_it() {
    let site = Site::bare();
    site.write("pejl.toml", "[map]\nlayers = [\"districts.geojson\"]");
    site.write("districts.geojson", "{\"type\": \"Point\",\n\"coordinates\": [18, 59],\n}");
    site.write("arc.xml", arc());
    for args in
        [&["where", "vaxjo"][..], &["where", "vaxjo", "--map"], &["decode", "arc.xml", "arc.xml"]]
    {
        let ran = site.run(args);
        assert_eq!((ran.status, ran.err.lines().count()), (0, 1), "{args:?}: {}", ran.err);
        assert!(ran.err.contains("districts.geojson") && ran.err.contains("line 2"), "{}", ran.err);
    }
}

#[test]
fn config_init_writes_private_settings_that_pass_the_check_and_never_overwrites() {
    let site = Site::bare();
    let written = site.run(&["config", "init"]).out;
    let path = written.lines().next().unwrap().trim_start_matches("Wrote ").trim_end_matches('.');
    assert_eq!(std::os::unix::fs::MetadataExt::mode(&std::fs::metadata(path).unwrap()) & 0o077, 0);
    assert_eq!(
        (site.run(&["config", "check"]).status, site.run(&["config", "init"]).status),
        (0, 2)
    );
}

#[test]
fn config_check_asks_for_the_stop_angle_and_positions_nobody() {
    let network = Network::start();
    let site = Site::with(&network, "");
    site.write("pejl.toml", site.read("pejl.toml").replace("stop_angle = \"sweep\"", ""));
    let ran = site.run(&["config", "check"]);
    assert!(
        ran.status == 0 && ran.out.contains("set stop_angle") && ran.out.contains("unencrypted"),
        "{}",
        ran.out
    );
    assert!(network.is_unasked());
}
