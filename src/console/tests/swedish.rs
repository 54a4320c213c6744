//! The console in Swedish. `tests/source` holds the catalogue whole.

use std::collections::HashMap;

use super::screens::busy;
use super::*;
use crate::text::Language;

fn catalogue() -> impl Iterator<Item = (String, String)> {
    let files = [
        include_str!("../../../assets/sv/screens.toml"),
        include_str!("../../../assets/sv/map.toml"),
        include_str!("../../../assets/sv/keys.toml"),
    ];
    files.into_iter().flat_map(|file| toml::from_str::<HashMap<String, String>>(file).unwrap())
}

#[test]
fn no_pane_or_dialog_shows_english_or_cuts_its_swedish_short() {
    let english: Vec<String> = catalogue()
        .filter(|(english, swedish)| !swedish.contains(english.as_str()))
        .map(|(english, _)| english)
        .collect();
    Language::Swedish.make_current();
    for keys in [
        "", "↓", "↓↓", "?", "? ", "c", "d", "d ", "r", "h", "w", "e", "n", "n17\r", "/", "g",
        "gberg", "i", "m", "4", "x", "u", "q", "z", "s", "l",
    ] {
        let screen = busy(80, 24).press(keys).screen().replace("pejl map get", "");
        let is_cut =
            screen.split('…').skip(1).any(|after| !after.starts_with(|c: char| c.is_ascii_digit()));
        let words = format!(" {} ", screen.replace(['\n', ':', '│'], " "));
        let left = english.iter().find(|text| {
            words.contains(&format!(" {text} "))
                && !["point", "position", "start"].contains(&text.as_str())
        });
        assert!(left.is_none() && !is_cut, "{keys:?} shows {left:?}:\n{screen}");
    }
}

#[test]
fn rule_11_the_banner_and_the_hand_over_say_ovning() {
    Language::Swedish.make_current();
    let mut console = busy(80, 24);
    let calls = &mut console.state.model.calls;
    let mode = Mode::Exercise { caption_rows: 0 };
    *calls = super::super::state::Calls::new(calls.desk.clone(), calls.name.clone(), mode);
    insta::assert_snapshot!(format!("{}\n\n{}", console.screen(), console.press("c").screen()));
}

#[test]
fn the_swedish_keeps_to_one_word_for_each_thing() {
    let wrong =
        ["båge", "bågen", "bågar", "repris", "taget", "mätt", "hjälpsökande", "stängt", "sett"];
    for (english, swedish) in catalogue() {
        let swedish = swedish.to_lowercase();
        let mut words = swedish.split(|c: char| !c.is_alphabetic());
        assert!(!words.any(|word| wrong.contains(&word)), "{english}: {swedish}");
    }
}
