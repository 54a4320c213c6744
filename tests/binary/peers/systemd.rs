//! The sample unit, as far as it can be checked without running systemd.

use std::process::Command;

use crate::support::*;

#[test]
#[ignore = "needs systemd-analyze"]
fn systemd_finds_nothing_wrong_with_the_sample_unit() {
    let site = Site::bare();
    site.write(
        "pejl.service",
        include_str!("../../../config/pejl.service").replace("/usr/local/bin/pejl", PEJL),
    );
    let output = Command::new("systemd-analyze")
        .arg("verify")
        .arg(site.path("pejl.service"))
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !said.contains("pejl.service"), "{said}");
}
