//! IAMs as tshark reads them.

use std::process::Command;

use crate::support::packets::*;
use crate::support::*;

fn assert_read_alike(iams: &[Vec<u8>]) {
    let site = Site::bare();
    site.write(
        "iams.pcap",
        pcap(
            141,
            &iams.iter().zip(0..).map(|(iam, cic)| mtp3([1, 2], cic, iam)).collect::<Vec<_>>(),
        ),
    );
    let fields = ["isup.calling", "isup.location_number", "isup.called", "_ws.malformed"]
        .map(|field| ["-e", field]);
    let mut tshark = Command::new("tshark");
    let theirs = tshark
        .args(["-n", "-T", "fields", "-r"])
        .arg(site.path("iams.pcap"))
        .args(fields.as_flattened())
        .output()
        .unwrap()
        .stdout;
    let theirs = String::from_utf8(theirs).unwrap().replace("F\t", "\t");
    let ours = site.run(&["decode", "--json", "iams.pcap"]).json();
    let ours = ours.iter().map(|call| {
        ["calling", "gt", "called"]
            .map(|key| format!("{}\t", call[key].as_str().unwrap_or_default()))
            .concat()
    });
    assert_eq!(ours.collect::<Vec<_>>(), theirs.lines().collect::<Vec<_>>());
    assert_eq!(theirs.lines().count(), iams.len());
}

#[test]
#[ignore = "needs tshark"]
fn generated_iams_are_read_as_tshark_reads_them() {
    let mut rng = fastrand::Rng::with_seed(112);
    let mut digits = |most| (0..rng.usize(..=most)).map(|_| rng.digit(10)).collect::<String>();
    let iams: Vec<_> = (0..1_000)
        .map(|n| iam(&digits(12), &digits(16), &format!("112{}{}", digits(6), ["", "F"][n % 2])))
        .collect();
    assert_read_alike(&iams);
}

#[test]
#[ignore = "needs tshark"]
fn the_simulators_iams_are_read_as_tshark_reads_them() {
    let site = Site::bare();
    let mut pty = Pty::start(&site.command(&["demo"]), 160, 45);
    // A Swedish caller, a roamer and one without a number, as the drill-down shows them.
    let iams = ["+46 70 174 06 05", "+44 7700 900123", "no number"].map(|caller| {
        pty.wait_for(&format!("NEW CALL  {caller}"));
        pty.press("\t\rr");
        let screen = pty.wait_for(&format!("Raw messages of {caller}"));
        let shown = screen.split_once("octets  [").unwrap().1.split_once(']').unwrap().0;
        pty.press("r");
        let rows = shown.lines().enumerate().map(|(row, line)| {
            if row == 0 { line } else { line.split_once("│    ").map_or(line, |it| it.1) }
        });
        let octets = rows.flat_map(|row| row.split('│').next().unwrap().split_whitespace());
        octets.map(|octet| u8::from_str_radix(octet, 16).unwrap()).collect()
    });
    assert_read_alike(&iams);
}
