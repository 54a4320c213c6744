//! The operator's work, key by key.

use crossterm::event::{KeyEventKind, MouseButton, MouseEvent, MouseEventKind};

use super::*;

#[test]
fn a_call_is_entered_with_a_gt_or_with_a_chosen_network() {
    let mut console = TestConsole::new(80, 24);
    console.press("n174 06 05\r").shows("Start with 0").press(ESC);
    console
        .press("n070-174 06 05\t46705000111")
        .shows("In Telia's series")
        .press("\r")
        .shows("Why? Enter again")
        .press("\r")
        .shows("Asking Telia");
    console
        .press("n0046701740605\t\tA relative rang\t→→\r")
        .shows("Asking Tele2")
        .shows("Called before");
}

#[test]
fn an_unknown_gt_leaves_the_network_to_the_operator() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, "4679900");
    console.shows("pick network").press("p↓\r").shows("Asking Tele2");
    assert_eq!(console.desk.call(call).attempts.len(), 1);
}

#[test]
fn a_closed_call_is_found_by_its_note_and_reopened() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.press("eRöd båt\rx").shows("may still be on the line").press("n").shows("taken ");
    console
        .press("x\r")
        .shows("No calls")
        .press("/RÖD")
        .shows("closed")
        .press("\r")
        .shows("taken ")
        .shows("Röd båt");
}

#[test]
fn any_fix_in_the_history_can_be_seen_and_chosen() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.locate(call, samples::circle(samples::arc().point(), 50.0));
    console.shows("Circle").press("h↓").shows("Arc 1.1").press(ESC).shows("Circle");
    console
        .press("h↓\r")
        .shows("Fix 1, chosen")
        .shows("Passed over for fix 2")
        .press("h\r")
        .shows("Circle");
}

#[test]
fn repeating_counts_down_and_is_switched_for_one_call() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.desk.wait(12);
    console
        .shows("repeat in 18 s")
        .press("A")
        .shows("repeat is off")
        .press("a")
        .shows("repeat in 18 s");
}

#[test]
fn the_selection_stays_in_sight_in_a_long_list() {
    let mut console = TestConsole::new(80, 24);
    (10..17).for_each(|n| _ = console.desk.ring(&format!("467017406{n}"), TELIA));
    console
        .shows("4 below")
        .press("\r\t\r\t↓↓")
        .shows("▶! 0:00  +46 70 174 06 14")
        .shows("2 above, 2 below");
}

#[test]
fn o_cycles_through_the_formats_that_apply_here() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    for name in ["RT 90", "UTM", "MGRS", "WGS 84 degrees", "WGS 84 DMS", "SWEREF 99 TM"] {
        console.press("o").desk.wait(6);
        console.shows(name).shows("WGS 84 deg min");
    }
}

#[test]
fn a_place_is_marked_and_checked_against_the_area() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.press("gvaxholm\r").shows("@ Vaxholm").shows("SW of X, OUTSIDE the area");
    console.press("gN 59 24,63 O 18 22,2\r").shows("INSIDE the area").press(ESC).hides("INSIDE");
    console.press("g59 24 18 22").shows("2 readings").press("↓\r").shows("59°14.400′N");
}

#[test]
fn the_cursor_reads_out_the_point_under_it() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.press("+i").shows("0 m").shows("INSIDE").press("44").shows("W of X, OUTSIDE");
}

#[test]
fn the_mouse_drags_and_zooms_the_map_and_selects_a_call() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let roamer = console.desk.ring(ROAMER, TELIA);
    let mut mouse = |kind, column, row| {
        console.send(TerminalEvent::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        }));
        (console.view(), console.state.model.selection.call)
    };
    let (before, _) = mouse(MouseEventKind::Down(MouseButton::Left), 50, 10);
    let (dragged, _) = mouse(MouseEventKind::Drag(MouseButton::Left), 55, 12);
    assert!(before.point_at(8, 3).distance_to(dragged.point_at(13, 5)) < 0.1);
    assert!(mouse(MouseEventKind::ScrollUp, 55, 12).0.scale > dragged.scale);
    assert_eq!(mouse(MouseEventKind::Down(MouseButton::Left), 10, 4).1, Some(roamer));
}

#[test]
fn neither_a_released_key_nor_pasted_text_is_a_command() {
    let mut console = TestConsole::new(80, 24);
    console.send(TerminalEvent::Key(KeyEvent::new_with_kind(
        KeyCode::Char('q'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    )));
    console.send(TerminalEvent::Paste("q".into()));
    assert_eq!(console.effects, []);
    assert_eq!(console.press("q").effects, [Effect::Quit]);
}

#[test]
fn pasting_works_in_every_field() {
    for keys in ["e", "/", "g", "n", "n\t", "n\t\t"] {
        let (mut console, _) = TestConsole::positioned(80, 24);
        console.press(keys).send(TerminalEvent::Paste("070-174\n06 99".into()));
        console.shows("070-174 06 99");
    }
}

#[test]
fn a_rebound_key_works_and_is_the_one_that_every_text_names() {
    let mut console = TestConsole::new(80, 24);
    console.state.model.keys = Bindings::new(&[("new", "Ä")]).unwrap();
    console.send(TerminalEvent::Resize(120, 35));
    console
        .shows("No calls. ä enters")
        .shows(" ä new ")
        .press("n")
        .shows("does nothing")
        .press("?")
        .shows("ä     enter a call")
        .press(ESC)
        .press("ä")
        .shows("A-number");
}

#[test]
fn a_desk_that_is_cut_off_does_not_count_down_to_a_repeat_that_will_not_come() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let state = FeedState {
        condition: crate::desk::Condition::CutOff("no way".into()),
        ..FeedState::default()
    };
    console.state.update(Input::Link("hall", state), console.desk.now);
    console.shows("hall CUT OFF").hides("repeat in").hides("Telia ok");
}

#[test]
fn an_open_hand_over_tells_of_a_newer_fix() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.press("c").hides("NEWER FIX");
    console
        .desk
        .locate(call, crate::position::samples::circle(crate::position::samples::VAXHOLM, 20.0));
    console.shows("A NEWER FIX has come");
}

#[test]
fn closing_another_desks_call_is_refused_without_a_question() {
    use crate::desk::{Act, Command, LinkNews, tests::operator};
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.send(Command::Link(LinkNews::Desks(vec!["desk 3".into(), "desk 4".into()])));
    console
        .desk
        .send_as(&operator("desk 3"), Command::Act(call, Act::Give("desk 4".into())))
        .unwrap();
    console.shows("desk 4").press("x").shows("desk 4 has this call").hides("stop positioning?");
}

#[test]
fn enter_is_recorded_as_what_it_did_and_not_at_all_if_it_did_nothing() {
    use crate::desk::{Act, Event};
    let (mut console, call) = TestConsole::positioned(80, 24);
    let enter = |console: &mut TestConsole| -> Vec<Act> {
        console.pause(5_000).update(Input::Terminal(key_event('\r')));
        let acts = console.desk.records.iter().map(|record| match &record.event {
            Event::Acted { act, .. } => act.clone(),
            other => panic!("{other:?}"),
        });
        acts.collect()
    };
    assert_eq!(enter(&mut console), []);

    let back = crate::desk::tests::report(NUMBER, Ok(console.desk.fix(samples::arc(), 1)));
    console.desk.push(crate::position::Occasion::Return, back);
    assert_eq!((enter(&mut console), console.desk.attention(call)), (vec![Act::SeeReturn], None));

    console.desk.send(Command::HangUp(call, crate::call::Ending::HungUp));
    assert_eq!((enter(&mut console), console.desk.attention(call)), (vec![Act::SeeHangUp], None));
}
