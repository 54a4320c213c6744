//! Every screen, at every size.

use crossterm::event::{Event, KeyCode};
use jiff::tz::TimeZone;
use ratatui::backend::TestBackend;

use crate::console::{Bindings, Console, Input, Look, Mode, Options, Replay, Screen, Topic};
use crate::desk::tests::{NUMBER, TELIA, TestDesk};
use crate::exercise::class::Class;
use crate::exercise::debrief::{Debrief, End, Run, Trainee};
use crate::exercise::*;
use crate::map::Atlas;
use crate::position::{Format, samples};
use crate::text::{Language, t};

/// Every size up to 6×6, and then sizes on both sides of each point where a layout changes.
fn draws_at_every_size(screen: &mut dyn Screen, keys: &str, title: &str) {
    let larger = [
        (1, 50),
        (200, 1),
        (9, 9),
        (33, 7),
        (44, 12),
        (46, 3),
        (79, 24),
        (80, 23),
        (129, 29),
        (130, 30),
        (80, 24),
    ];
    screen.take(Input::Terminal(Event::Resize(80, 24)));
    keys.chars()
        .for_each(|key| drop(screen.take(Input::Terminal(Event::Key(KeyCode::Char(key).into())))));
    let mut drawn = String::new();
    for (cols, rows) in (0..36).map(|n| (1 + n % 6, 1 + n / 6)).chain(larger) {
        screen.take(Input::Terminal(Event::Resize(cols, rows)));
        let mut terminal = ratatui::Terminal::new(TestBackend::new(cols, rows)).unwrap();
        drawn = terminal
            .draw(|frame| screen.draw(frame))
            .unwrap()
            .buffer
            .content
            .iter()
            .map(|cell| cell.symbol())
            .collect();
    }
    assert!(drawn.contains(title), "{keys}: {drawn}");
}

#[tokio::test]
async fn every_screen_and_dialog_is_drawn_from_one_cell_up() {
    let (mut desk, atlas) = (TestDesk::new(), Atlas::default());
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, samples::arc());
    let options = Options {
        name: "desk 3".into(),
        formats: vec![Format::Minutes],
        bell: false,
        keys: Bindings::default(),
        zone: TimeZone::UTC,
        centre: None,
        mode: Mode::Exercise { caption_rows: 3 },
    };
    let console = || Console::new(desk.state.clone(), atlas.clone(), options.clone(), Look::PAPER);
    for keys in ["", "?", "c", "d", "r", "h", "w", "e", "y", "n", "/", "g", "mi", "q"] {
        draws_at_every_size(&mut console(), keys, "EXERCISE");
    }
    draws_at_every_size(
        &mut Replay::new(console(), desk.records.clone(), crate::journal::describe),
        "",
        "REPLAY",
    );

    let simulation = Simulation::new(Scenario::built_in("first-steps"));
    let run = Run::of(
        &simulation,
        vec![Trainee {
            name: "Kim".into(),
            calls: vec![(0, call)],
            told: vec![],
            records: desk.records.clone(),
        }],
        End::Finished,
    );
    draws_at_every_size(
        &mut Debrief::new(&run, atlas.clone(), options.clone(), Look::PAPER),
        "",
        "Debrief",
    );
    let class = Class::open(simulation, "127.0.0.1:0".parse().unwrap()).await.unwrap();
    draws_at_every_size(&mut TrainerScreen::new(class, atlas, Look::PAPER), "n", "Timeline");
}

fn at_80_columns(screen: &mut dyn Screen, key: KeyCode) -> String {
    screen.take(Input::Terminal(Event::Resize(80, 24)));
    screen.take(Input::Terminal(Event::Key(key.into())));
    let mut terminal = ratatui::Terminal::new(TestBackend::new(80, 24)).unwrap();
    terminal.draw(|frame| screen.draw(frame)).unwrap();
    terminal.backend().to_string()
}

#[tokio::test]
async fn the_trainer_has_every_key_and_every_word_at_80_columns_in_both_languages_and_in_ascii() {
    for (name, _) in scenario::BUILT_IN {
        let simulation = Simulation::led(Scenario::built_in(name));
        let caller = simulation.scenario().callers[0].clone();
        let class = Class::open(simulation, "127.0.0.1:0".parse().unwrap()).await.unwrap();
        for (language, ascii) in [(Language::English, false), (Language::Swedish, true)] {
            language.make_current();
            let mut look = Look::PAPER;
            look.ascii = ascii;
            let mut screen = TrainerScreen::new(class.clone(), Atlas::default(), look);
            let pages = [KeyCode::Esc, KeyCode::Tab, KeyCode::Tab]
                .map(|key| at_80_columns(&mut screen, key));
            let answers =
                Topic::ALL.into_iter().flat_map(|topic| caller.answers.current(topic, 0.0));
            let texts = caller.says.iter().map(|(_, words)| words.as_str()).chain(answers);
            let wanted = texts
                .chain(["start", "speed", "end", "hang up", "outage"])
                .map(|it| look.fit(t(it)));
            for word in Vec::from_iter(wanted).join(" ").split(' ').chain([class.code.reveal()]) {
                assert!(pages.concat().contains(word), "{word} is not in\n{}", pages[0]);
            }
        }
    }
}
