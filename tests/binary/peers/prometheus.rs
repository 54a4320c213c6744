//! The metrics and the alert rules, by Prometheus's own `promtool`.

use std::fs::File;
use std::process::Command;

use super::small_hall::*;
use crate::support::*;

const RULES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/config/alerts.yml");
const RULE_TESTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/binary/peers/alerts.test.yml");

#[track_caller]
fn passes(promtool: &mut Command) {
    let output = promtool.output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat())
    );
}

#[test]
#[ignore = "needs promtool"]
fn the_rules_are_valid_and_each_fires_for_its_fault_alone() {
    passes(Command::new("promtool").args(["check", "rules", RULES]));
    passes(Command::new("promtool").args(["test", "rules", RULE_TESTS]));
}

#[test]
#[ignore = "needs promtool and nats-server"]
fn a_halls_metrics_pass_promtool_and_hold_all_that_the_rules_use() {
    let mut hall = SmallHall::start();
    let [leader, standby] = &hall.servers;
    leader.site.certify("ca", 99);
    leader.site.change("id = ", "ca_file = \"ca.pem\"\nid = ");
    leader.site.change("Telia", "Télia \\\"5G\\\"");
    leader.site.reload(&leader.process);
    post(&leader.http, &caller(1));
    wait_for_callers(&hall.desk, &[1]);
    let text = eventually("the standby", || {
        Some(metrics(&leader.http)).filter(|it| it.contains("pejl_hall_standby_up 1"))
    });
    leader.site.write("metrics", &text);
    passes(
        Command::new("promtool")
            .args(["check", "metrics"])
            .stdin(File::open(leader.site.path("metrics")).unwrap()),
    );

    let rules = std::fs::read_to_string(RULES).unwrap();
    let words = rules.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    for name in words.filter(|word| word.starts_with("pejl_")) {
        assert!(text.lines().any(|line| line.split(['{', ' ']).next() == Some(name)), "{name}");
    }
    for sample in ["pejl_hall_leading 1", "pejl_hall_connected 1", "pejl_hall_desks 1"] {
        assert!(text.contains(sample), "{sample}");
    }
    assert!(metrics(&standby.http).contains("pejl_hall_leading 0"));
    hall.nats.stop();
    eventually("the cut", || metrics(&hall.servers[0].http).find("pejl_hall_connected 0"));
}
