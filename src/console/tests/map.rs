//! The map's pane: its title, its framing and its readout.

use super::*;

#[test]
fn one_key_steps_between_the_fix_and_its_surroundings() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let close = console.shows("f surroundings").view();
    let wide = console.press("f").shows("f the fix").view();
    assert!(wide.across_m() > 2.0 * close.across_m());
    for keys in ["f", "+f", "4f", "f-f", "f4f"] {
        assert_eq!(console.press(keys).shows("f surroundings").view(), close, "{keys}");
    }
}
