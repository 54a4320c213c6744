//! Scenarios as trainers write them, mistakes included.

use std::path::Path;

use super::*;
use crate::position::LatLon;
use crate::text::Source;

fn read(text: &str) -> Result<Scenario, String> {
    let source = Source::new(Path::new("mine.toml"), text);
    let (scenario, findings) = read::read(&source, &Default::default());
    Some(findings.to_string()).filter(|said| !said.is_empty()).map_or(Ok(scenario), Err)
}

#[test]
fn every_shipped_scenario_loads_and_has_only_numbers_set_aside_for_fiction() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenarios");
    assert_eq!(BUILT_IN.len(), std::fs::read_dir(folder).unwrap().count());
    for (name, _) in BUILT_IN {
        let scenario = Scenario::built_in(name);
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
        [59.0, 89.0, 90.0].map(|time| caller.said(time).next_back().map(|it| it.1)),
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
            format!("{:?}", Scenario::load(path.to_str().unwrap(), &Default::default()).unwrap().0),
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
        "call = []",
        "[[call]]\nat = 3",
        "[call]\nplace = 'Kiruna'",
        "[[network]]\nname = 'A'\n[[network]]\nname = 'a'",
        "[[hint]]\ntext = 'A'\nat = 9\n[[hint]]\ntext = 'B'\nat = 3",
        "[[hint]]\ntext = 'A'\n[[hint]]\ntext = 'B'",
    ];
    let said: Vec<String> =
        texts.iter().map(String::as_str).chain(whole).map(|text| read(text).unwrap_err()).collect();
    insta::assert_snapshot!(said.concat());
}

#[test]
fn a_line_that_is_not_toml_is_named_in_a_trainers_words_and_blames_no_other() {
    let slips = [
        "mast = Vaxholm",
        "mast = \"Vaxholm",
        "mast = “Vaxholm”",
        "mast =",
        "mast: Vaxholm",
        "The caller is a child",
        "lasts = 2:30",
        "lasts = 2,30",
        "lasts = 90 s",
        "spread_m = 1,5",
        "number = 070-174 06 05",
        "handset = Ja",
        "says = [\"Help\" \"Now\"]",
        "says = [\n  \"Help\",\n  \"Now\"\n  \"Please\",\n]",
        "says = [\n  \"Help\",\n  \"Now\",",
        "says = [\n  \"Help\",\n  \"Now,\n]",
        "says = [\"It says \"Stop\" here\"]",
        "says = \"Help\", \"Now\"",
        "methods = [arc, a-gps]",
        "expect = { within_m = 300",
        "expect = { within_m = 300 m }",
        "expect = { take_within = 0:30 }",
        "place = 'Kiruna'",
        "[[call]\nplace = 'Kiruna'",
    ];
    let said = slips.map(|slip| {
        let said = read(&format!("[[call]]\nplace = '59.4, 18.3'\n{slip}\nat = 3\n")).unwrap_err();
        assert_eq!(said.lines().count(), 1, "{said}");
        format!("{slip:?}\n    {said}")
    });
    insta::assert_snapshot!(said.concat());
}

#[test]
fn every_mistake_and_warning_comes_at_once_in_the_order_of_the_file() {
    let text = "titel = 'Båten'\n[[call]]\nplase = 'Vaxholm'\nat = 1:30\nlasts = 2.30\n\
                methods = ['arc', 'gps', 'agps']\nsays = [\n'Help',\n'0.40 Hurry',\n]\n\
                [[call]]\nhandset = 'yes'\n[[outage]]\nat = '1.05'";
    insta::assert_snapshot!(read(text).unwrap_err());
}

#[test]
fn a_time_with_a_point_is_still_read_as_seconds() {
    let scenario = Scenario::of("[[call]]\nplace = 'Vaxholm'\nlasts = 2.30");
    assert_eq!(scenario.callers[0].lasts, 2.3);
    assert!(read("[[call]]\nplace = 'Vaxholm'\nat = 2.5\nlasts = 2.75").is_ok());
}

#[test]
fn no_damage_to_a_scenario_panics_or_is_taken_for_toml_when_it_is_not() {
    let (mut rng, whole) = (fastrand::Rng::with_seed(112), Vec::from_iter(BUILT_IN[1].1.chars()));
    for _ in 0..300 {
        let mut damaged = whole.clone();
        for _ in 0..rng.usize(1..4) {
            damaged[rng.usize(..whole.len())] =
                rng.choice("[]{}\"'=,.#\n\r\\ö0 ".chars().collect::<Vec<_>>()).unwrap();
        }
        let text = String::from_iter(damaged);
        let is_fit = read(&text).is_ok_and(|scenario| !scenario.callers.is_empty());
        assert!(!is_fit || text.parse::<toml::Table>().is_ok(), "{text}");
    }
}

#[test]
fn a_place_may_be_told_from_another() {
    let place =
        |typed| Scenario::of(&format!("[[call]]\nplace = '{typed}'")).callers[0].route.start;
    let (town, north) = (place("Gränna"), place("5 km norr om Gränna"));
    assert_eq!(crate::position::words::way(town, north), "5.0 km N");
}

#[test]
fn a_route_stands_still_at_a_stop_and_then_goes_on() {
    let route = "['59.4, 18.3', { place = '1 km N of 59.4, 18.3', stop = '1:00' }, '59.5, 18.3']";
    let route =
        Scenario::of(&format!("[[call]]\nspeed_kmh = 36\nroute = {route}")).callers.remove(0).route;
    let state = |time| {
        let (place, heading) = route.state(time);
        (route.start.distance_to(place).round(), heading.is_some())
    };
    let expected = [(500.0, true), (1_000.0, false), (1_000.0, false), (1_400.0, true)];
    assert_eq!([50.0, 101.0, 159.0, 200.0].map(state), expected);
}

#[test]
fn asking_again_brings_the_next_answer_and_a_timed_one_replaces_those_before_it() {
    use crate::console::Topic;
    let text = "[[call]]\nplace = 'Vaxholm'\n[call.answers]\nsee = 'Trees'\n\
                where = ['No idea', 'Past Rimbo', '1:00 We have stopped', 'At a church']";
    let answers = Scenario::of(text).callers.remove(0).answers;
    let mut before = None;
    let heard = [0.0, 5.0, 10.0, 60.0, 65.0, 70.0].map(|seconds| {
        before = answers.next(Topic::Where, seconds, before);
        before.unwrap()
    });
    assert_eq!(
        heard,
        ["No idea", "Past Rimbo", "Past Rimbo", "We have stopped", "At a church", "At a church"]
    );
    assert_eq!(
        [Topic::See, Topic::Road].map(|it| answers.next(it, 0.0, None)),
        [Some("Trees"), None]
    );
}

#[test]
fn a_misplaced_key_is_sent_home_and_what_is_unlikely_is_warned_of() {
    let slips = [
        "[call.answers]\nwhere = 'Here'\nlasts = 30",
        "[answers]\nwhere = 'Here'",
        "pass_mark = 80",
        "within_m = 300\nexpect = {}",
        "expect = { within_m = '300 m' }",
        "mast = '3 km utanför Vaxholm'",
        "mast = 'norr om Riala'",
        "mast = 'Kiruna'",
        "last_seen = '18.32, 59.40'",
        "lasts = 2",
        "expect = { hand_over_within = 1 }",
        "[[outage]]\nat = 500\nlasts = 9",
        "[[hint]]\ntext = 'Press [copy] or [notes]'",
    ];
    let said =
        slips.map(|slip| read(&format!("[[call]]\nplace = '59.4, 18.3'\n{slip}")).expect_err(slip));
    insta::assert_snapshot!(said.concat());
}

#[test]
fn no_built_in_scenario_is_warned_of() {
    BUILT_IN.iter().for_each(|(name, text)| assert_eq!(read(text).err(), None, "{name}"));
}
