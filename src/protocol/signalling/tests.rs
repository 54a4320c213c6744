//! The life of a call, as a line of words for each thing that is signalled.

use super::*;
use crate::call::Pattern;
use crate::packets::*;

const OUT: [u32; 2] = [1, 2];
const BACK: [u32; 2] = [2, 1];
const ASSERTED: &str = "P-Asserted-Identity: \"Åsa <sip:0701740699@x>\" <sip:+46701740605;cpc=ordinary@gw.example>\r\n";
const BEGAN: &str = "0 began 46701740605 46705000111 112";

struct Line {
    tracker: Tracker,
    now: Duration,
}

impl Line {
    fn new(emergency: &[&str]) -> Self {
        let emergency =
            emergency.iter().map(|number| Pattern::try_from(number.to_string()).unwrap()).collect();
        let rules = Rules {
            called: CalledNumbers { emergency, areas: vec![] },
            explain: true,
            ..Rules::default()
        };
        Self { tracker: Tracker::new(rules), now: Duration::ZERO }
    }

    fn after(&mut self, seconds: u64) -> &mut Self {
        self.now += Duration::from_secs(seconds);
        self
    }

    fn isup(&mut self, point_codes: [u32; 2], cic: u16, message: &[u8]) -> &mut Self {
        let msu = mtp3(point_codes, cic, message);
        self.tracker.hear(Message::Isup(sigtran::mtp3(&msu).unwrap().unwrap()), self.now).unwrap();
        self
    }

    /// Twice, as a proxy shows it.
    fn sip(&mut self, bytes: &[u8]) -> &mut Self {
        for host in [1, 2] {
            let hosts = [host, host + 1].map(|host| IpAddr::from([192, 0, 2, host]));
            self.tracker.hear(Message::Sip { hosts, bytes }, self.now).unwrap();
        }
        self
    }

    fn status(&mut self, status: &str, cseq: &str) -> &mut Self {
        self.sip(&sip(&format!("SIP/2.0 {status}"), "a", cseq, "", b""))
    }

    fn setup(&mut self) -> Setup {
        let Some((_, Signal::Began(setup))) = self.tracker.signals().next() else {
            panic!("no call began")
        };
        setup
    }

    #[track_caller]
    fn says(&mut self, expected: &[&str]) -> &mut Self {
        let numbers = |Setup { a_number, gt, called, .. }: Setup| {
            let numbers =
                [a_number.map(|it| it.digits().into()), gt.map(|it| it.to_string()), called];
            numbers.map(|number| number.unwrap_or("-".into())).join(" ")
        };
        let said = self.tracker.signals().map(|(serial, signal)| match signal {
            Signal::Began(setup) => format!("{serial} began {}", numbers(setup)),
            Signal::Amended(setup) => format!("{serial} is {}", numbers(setup)),
            Signal::Ended(Ending::Released(cause)) => format!("{serial} {cause}"),
            other => format!("{serial} {other:?}"),
        });
        assert_eq!(said.collect::<Vec<_>>(), expected);
        self
    }
}

#[test]
fn an_isup_call_rings_is_answered_and_is_released_with_its_cause() {
    let mut line = Line::new(&[]);
    line.isup(OUT, 5, &emergency_iam()).isup(OUT, 5, &emergency_iam()).says(&[BEGAN]);
    line.isup(BACK, 5, ACM)
        .isup(BACK, 5, ANM)
        .isup(BACK, 6, ANM)
        .says(&["0 Ringing", "0 Answered"]);
    line.isup(OUT, 5, &rel(16))
        .isup(BACK, 5, RLC)
        .says(&["0 an ordinary hang-up (cause 16), from the caller's side"]);
}

#[test]
fn a_circuit_that_is_reused_or_reset_ends_its_call() {
    let mut line = Line::new(&[]);
    line.isup(OUT, 5, &emergency_iam()).says(&[BEGAN]);
    line.isup(OUT, 5, &iam("701740606", "", "112"))
        .says(&["0 Ended(Unseen)", "1 began 46701740606 - 112"]);
    line.isup(OUT, 8, &emergency_iam())
        .isup(BACK, 3, &[0x17, 1, 1, 4])
        .says(&["2 began 46701740605 46705000111 112", "1 the circuit was reset"]);
    line.isup(BACK, 8, &[0x12]).says(&["2 the circuit was reset"]);
}

#[test]
fn numbers_that_come_late_are_added_and_never_changed() {
    let information =
        |calling| [&[0x04, 0x03, 0x00, 1, 0x0a][..], &number(3, 0x13, calling), &[0]].concat();
    let segment = [&[0x38, 1, 0x3f][..], &number(4, 0x17, "46705000111"), &[0]].concat();
    let mut line = Line::new(&["112"]);
    line.isup(OUT, 5, &iam("", "", "11")).says(&[]);
    line.isup(OUT, 5, &[0x02, 2, 0, 2, 0x00, 0xf2]).says(&["0 began - - 112"]);
    line.isup(OUT, 5, &information("701740605")).says(&["0 is 46701740605 - 112"]);
    line.isup(OUT, 5, &information("701740699"))
        .isup(OUT, 5, &segment)
        .says(&["0 is 46701740605 46705000111 112"]);
}

#[test]
fn rule_13_only_emergency_calls_count_once_their_numbers_are_named() {
    let mut line = Line::new(&["112", "379112*"]);
    line.isup(OUT, 1, &iam("701740605", "", "701740699"))
        .isup(BACK, 1, ANM)
        .isup(OUT, 2, &iam("701740605", "", "1123"))
        .says(&[]);
    line.isup(OUT, 3, &iam("701740605", "", "379112001"))
        .says(&["0 began 46701740605 - 379112001"]);
    line.sip(&sip("INVITE urn:service:sos.fire SIP/2.0", "a", "1 INVITE", "", b""))
        .says(&["1 began - - urn:service:sos.fire"]);
    line.isup(OUT, 4, &emergency_iam()[..10]).says(&["2 began - - -"]);
}

#[test]
fn one_call_on_two_paths_is_one_and_two_calls_on_one_path_are_two() {
    let mut line = Line::new(&[]);
    line.sip(&sip(INVITE, "a", "1 INVITE", ASSERTED, b"")).says(&["0 began 46701740605 - 112"]);
    line.isup(OUT, 5, &emergency_iam()).says(&["0 is 46701740605 46705000111 112"]);
    line.isup(OUT, 6, &emergency_iam()).says(&["1 began 46701740605 46705000111 112"]);
    line.isup(BACK, 5, &rel(34)).says(&[]).status("200 OK", "1 INVITE").says(&["0 Answered"]);
    line.after(9).isup([3, 4], 5, &emergency_iam()).says(&["2 began 46701740605 46705000111 112"]);
}

#[test]
fn a_sip_call_survives_challenges_and_re_invites_and_ends_once() {
    let mut line = Line::new(&[]);
    line.sip(&sip_i("a", &emergency_iam())).status("407 Login", "1 INVITE").says(&[BEGAN]);
    line.sip(&sip(INVITE, "a", "2 INVITE", "", b""))
        .status("200 OK", "2 INVITE")
        .says(&["0 Answered"]);
    line.sip(&sip(INVITE, "a", "3 INVITE", "t:<sip:112@x>;tag=b\r\n", b""))
        .status("488 No", "3 INVITE")
        .says(&[]);
    line.sip(&sip(BYE, "a", "1 BYE", "f:<sip:112@x>;tag=b\r\nReason: Q.850;cause=41\r\n", b""));
    line.says(&["0 the network failed (cause 41), from the centre's side"]);
    line.sip(&sip_i("a", &emergency_iam())).status("200 OK", "2 INVITE").says(&[]);
}

#[test]
fn a_sip_call_is_cancelled_or_refused_and_may_yet_be_answered_elsewhere() {
    let cancel = sip("CANCEL sip:112@psap.example SIP/2.0", "a", "1 CANCEL", "", b"");
    let mut line = Line::new(&[]);
    line.sip(&sip_i("a", &emergency_iam()))
        .sip(&cancel)
        .status("487 Terminated", "1 INVITE")
        .says(&[BEGAN, "0 from the caller's side"]);
    let mut line = Line::new(&[]);
    line.sip(&sip_i("a", &emergency_iam()))
        .status("486 Busy Here", "1 INVITE")
        .says(&[BEGAN, "0 busy here (SIP 486), from the centre's side"]);
    line.status("200 OK", "1 INVITE").says(&["0 Ringing", "0 Answered"]);
}

#[test]
fn rule_4_only_an_asserted_identity_becomes_the_a_number() {
    let setup =
        |headers: &str| Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", headers, b"")).setup();
    let asserted = setup(&format!("{ASSERTED}Privacy: id\r\n"));
    assert_eq!((asserted.a_number.unwrap().digits(), asserted.restricted), ("46701740605", true));
    let claimed = setup("From: <sip:0701740699@x>;tag=a\r\n");
    assert!(claimed.a_number.is_none() && claimed.warnings().concat().contains("0701740699"));
}

#[test]
fn rule_12_no_credential_of_a_senders_is_kept() {
    let headers =
        "Authorization: Digest response=\"hemligt\"\r\nFrom: <sip:sos:hemligt@x>;tag=a\r\n";
    let kept =
        format!("{:?}", Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", headers, b"")).setup());
    assert!(kept.contains("sip:sos:********@x") && !kept.contains("hemligt"), "{kept}");
}
