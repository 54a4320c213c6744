//! The map's pane: its title, its framing and its readout.

use super::*;

#[test]
fn one_key_steps_between_the_fix_and_its_surroundings() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let close = console.shows("f zooms out").view();
    let wide = console.press("f").shows("f to the fix").view();
    assert!(wide.across_m() > 2.0 * close.across_m());
    for keys in ["f", "+f", "4f", "f-f", "f4f"] {
        assert_eq!(console.press(keys).shows("f zooms out").view(), close, "{keys}");
    }
}

#[test]
fn rule_8_the_readout_takes_three_rows_and_its_figures_keep_their_formats_name() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let rows = console.view().rows;
    console.press("i").shows("+ Cursor");
    assert_eq!(console.view().rows, rows - 3);
    let (area, buffer) = (console.state.layout().readout, console.buffer());
    let readout: String = area.positions().map(|at| buffer[at].symbol()).collect();
    assert!(readout.contains("′N") && readout.contains("WGS 84"), "{readout}");
    assert_eq!(readout.contains(" m E "), readout.contains("SWEREF"), "{readout}");
}
