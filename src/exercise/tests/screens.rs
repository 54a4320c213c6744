//! Every screen, at every size.

use crossterm::event::{Event, KeyCode};
use jiff::tz::TimeZone;
use ratatui::backend::TestBackend;

use crate::console::{Bindings, Console, Input, Look, Mode, Options, Replay, Screen};
use crate::desk::tests::{NUMBER, TELIA, TestDesk};
use crate::exercise::class::Class;
use crate::exercise::debrief::{Debrief, End, Run, Trainee};
use crate::exercise::*;
use crate::map::Atlas;
use crate::position::{Format, samples};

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
