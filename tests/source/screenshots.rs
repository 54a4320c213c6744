//! The README's animation is small enough to load at once.

#[test]
fn the_animation_is_under_1_mib() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/screenshots/demo.gif");
    let bytes = std::fs::metadata(path).unwrap().len();
    assert!(bytes < 1 << 20, "{bytes} bytes");
}
