//! Scenarios as trainers write them, mistakes included.

use std::path::Path;

use super::*;
use crate::text::Source;

fn read(text: &str) -> Result<Scenario, String> {
    build::build(&Source::new(Path::new("mine.toml"), text), &Default::default())
        .map_err(|why| why.to_string())
}

#[test]
fn every_shipped_scenario_loads_and_has_only_numbers_set_aside_for_fiction() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenarios");
    assert_eq!(BUILT_IN.len(), std::fs::read_dir(folder).unwrap().count());
    for (name, _) in BUILT_IN {
        let scenario =
            Scenario::load(name, &Default::default()).unwrap_or_else(|why| panic!("{why}"));
        for number in scenario.callers.iter().filter_map(|caller| caller.number.as_ref()) {
            let digits: u64 = number.digits().parse().unwrap();
            assert!(
                matches!(digits, 46_701_740_605..=46_701_740_699 | 447_700_900_000..=447_700_900_999),
                "{name}"
            );
        }
    }
}

#[test]
fn a_seed_decides_all_that_is_left_to_chance() {
    let callers = |seed| {
        format!(
            "{:?}",
            read(&format!(
                "seed = {seed}\n[[call]]\nplace = '59.4, 18.3'\ncount = 5\nspread_m = 900"
            ))
            .unwrap()
            .callers
        )
    };
    assert!(callers(1) == callers(1) && callers(1) != callers(2));
}

#[test]
fn a_route_is_followed_at_its_speed_and_lines_are_said_in_their_time() {
    let scenario = read("[[call]]\nat = '1:00'\nroute = ['59.4, 18.3', '59.5, 18.3']\nspeed_kmh = 36\nsays = ['Help', '0:30 Hurry']").unwrap();
    let caller = &scenario.callers[0];
    assert_eq!(caller.truth(160.0).distance_to(caller.route.start).round(), 1_000.0);
    assert_eq!(caller.truth(9_000.0), LatLon::new(59.5, 18.3));
    assert_eq!(
        [59.0, 89.0, 90.0].map(|time| caller.said(time).next_back()),
        [None, Some("Help"), Some("Hurry")]
    );
}

#[test]
fn a_word_from_a_list_may_be_in_any_case() {
    let text = "[[network]]\nname = 'a'\nkind = 'Ordinary'\nprofile = 'ETSI'\nservices = ['Choices']\n\
                [[call]]\nplace = '59.4, 18.3'\nmethods = ['A-GPS']\nvehicle = { kind = 'Bus', fuels = ['Diesel', 'LPG'] }\n\
                [[outage]]\nat = 1\nlasts = 9\nkind = 'Slow'\n[[hint]]\ntext = '-'\nuntil = 'Hand-Over'";
    let [typed, lower] =
        [text.into(), text.to_lowercase()].map(|it| format!("{:?}", read(&it).unwrap()));
    assert_eq!(typed, lower);
}

#[test]
fn a_scenario_saved_on_windows_reads_like_a_clean_one() {
    let text = "title = \"Båt på grund\"\r\n[[call]]\r\nplace = \"Växjö\"\r\n";
    let utf_16 =
        [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let folder = tempfile::tempdir().unwrap();
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        encoding_rs::WINDOWS_1252.encode(text).0.into(),
        utf_16,
    ] {
        let path = folder.path().join("mine.toml");
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(
            format!("{:?}", Scenario::load(path.to_str().unwrap(), &Default::default()).unwrap()),
            format!("{:?}", read(text).unwrap())
        );
    }
}

#[test]
fn a_mistake_is_named_with_its_line_and_remedy() {
    let in_a_call = [
        "plase = 1",
        "at = 1:30",
        "at = '90 s'",
        "number = '112'",
        "network = 'Tre'",
        "methods = ['gps']",
        "speed_kmh = 9",
        "count = 0",
        "mast = 'Berg'",
        "mast = 'Xqzzy'",
        "says = 'Help'",
        "expect = { within = 3 }",
        "vehicle = { kind = 'tank' }",
        "vehicle = { fuels = ['coal'] }",
        "vehicle = { occupants = 2 }",
    ];
    let texts = in_a_call.map(|line| format!("[[call]]\nplace = '59.4, 18.3'\n{line}"));
    let whole = [
        "title = 'Nobody'",
        "[[call]]\nat = 3",
        "[call]\nplace = 'Kiruna'",
        "[[network]]\nname = 'A'\n[[network]]\nname = 'a'",
        "[[hint]]\ntext = 'A'\nat = 9\n[[hint]]\ntext = 'B'\nat = 3",
        "[[hint]]\ntext = 'A'\n[[hint]]\ntext = 'B'",
    ];
    let said: Vec<String> =
        texts.iter().map(String::as_str).chain(whole).map(|text| read(text).unwrap_err()).collect();
    insta::assert_snapshot!(said.join("\n"));
}
