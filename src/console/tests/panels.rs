//! What the panels say, in which order, and that all of it fits.

use super::screens::busy;
use super::*;
use crate::call::{Ending, Network};
use crate::desk::tests::{report, site};
use crate::desk::{LinkNews, Site};
use crate::position::{Cause, Fix, Occasion, Source, Warning};
use crate::text::Language;

impl TestConsole {
    #[track_caller]
    fn row_of(&mut self, text: &str) -> usize {
        self.shows(text).screen().lines().position(|row| row.contains(text)).unwrap()
    }

    /// The network has said the same twice, and then the phone says somewhere far off.
    fn in_conflict(cols: u16, rows: u16) -> Self {
        let (mut console, call) = Self::positioned(cols, rows);
        console.desk.wait(10);
        console.desk.locate(call, samples::arc());
        let far = samples::circle(VAXHOLM.travel(250.0, 16_000.0), 12.0);
        let fix = Fix { source: Source::Aml, ..console.desk.fix(far, 0) };
        console.desk.push(Occasion::Handset, report(NUMBER, Ok(fix)));
        console
    }
}

#[test]
fn rule_10_a_standing_note_gives_way_to_a_fault_and_is_never_counted_as_one() {
    let network = |n| Network { name: format!("Net {n}"), unencrypted: true, ..Network::default() };
    let at = |count| {
        let site = Site { networks: (1..=count).map(network).collect(), ..site() };
        TestConsole::with(TestDesk::at(site), MapFiles::default(), 80, 24)
    };
    let status = |console: &mut TestConsole| console.screen().lines().next().unwrap().to_owned();
    assert!(!status(&mut at(6)).contains("to check"));

    let mut console = at(2);
    assert!(status(&mut console).contains("Net 1 untried (no TLS)"));
    let main = Some(Cause::Unreachable.into());
    console.desk.send(Command::Link(LinkNews::Probed {
        network: "Net 2".into(),
        main,
        standby: None,
    }));
    let line = status(&mut console);
    assert!(line.contains("Net 2 DOWN") && !line.contains("TLS"), "{line}");
    console.desk.ring(NUMBER, TELIA);
    console.press("d").shows("server cannot be reached").shows("unencrypted");
}
