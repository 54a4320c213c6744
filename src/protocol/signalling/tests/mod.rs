//! The life of a call, as a line of words for each thing that is signalled.

mod copies;
mod invites;

use crate::protocol::sigtran;
use std::net::IpAddr;
use std::time::Duration;

use super::*;
use crate::call::Pattern;
use crate::packets::*;

const OUT: [u32; 2] = [1, 2];
const BACK: [u32; 2] = [2, 1];
const ASSERTED: &str = "P-Asserted-Identity: \"Åsa <sip:0701740699@x>\" <sip:+46701740605;cpc=ordinary@gw.example>\r\n";
const BEGAN: &str = "0 began 46701740605 46705000111 112";
const BEGAN_BY_SIP: &str = "0 began 46701740605 - 112";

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
        self.tracker
            .receive(Message::Isup(sigtran::mtp3(&msu).unwrap().unwrap()), self.now)
            .unwrap();
        self
    }

    /// Twice, as a proxy shows it.
    fn sip(&mut self, bytes: &[u8]) -> &mut Self {
        self.hop([1, 2], bytes).hop([2, 3], bytes)
    }

    fn hop(&mut self, hosts: [u8; 2], bytes: &[u8]) -> &mut Self {
        let hosts = hosts.map(|host| IpAddr::from([192, 0, 2, host]));
        self.tracker.receive(Message::Sip { hosts, bytes }, self.now).unwrap();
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
fn rule_12_no_credential_of_a_senders_is_kept() {
    let headers =
        "Authorization: Digest response=\"hemligt\"\r\nFrom: <sip:sos:hemligt@x>;tag=a\r\n";
    let kept =
        format!("{:?}", Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", headers, b"")).setup());
    assert!(kept.contains("sip:sos:********@x") && !kept.contains("hemligt"), "{kept}");
}

fn invite(call_id: &str, uri: &str, cseq: u32) -> Vec<u8> {
    sip(&format!("INVITE {uri} SIP/2.0"), call_id, &format!("{cseq} INVITE"), ASSERTED, b"")
}

#[test]
fn a_call_outlasts_its_onward_legs() {
    let mut line = Line::new(&["112"]);
    line.hop([1, 2], &invite("a", "tel:1-1-2", 1)).says(&[BEGAN_BY_SIP]);
    line.hop([2, 3], &invite("b", "sip:desk1@x", 1))
        .after(20)
        .hop([2, 3], &sip(BYE, "b", "2 BYE", "", b""));
    line.hop([2, 4], &invite("c", "sip:desk2@x", 1)).says(&[]);
    line.hop([1, 2], &sip(BYE, "a", "2 BYE", "", b"")).says(&["0 from the caller's side"]);
}

#[test]
fn a_call_outlasts_a_proxys_branches_and_a_second_answer() {
    let response = |status: &str, tag: &str| {
        sip(
            &format!("SIP/2.0 {status}"),
            "a",
            "1 INVITE",
            &format!("t:<sip:112@x>;tag={tag}\r\n"),
            b"",
        )
    };
    let bye = |tag: &str| sip(BYE, "a", "2 BYE", &format!("t:<sip:112@x>;tag={tag}\r\n"), b"");
    let mut line = Line::new(&[]);
    line.sip(&invite("a", "sip:112@x", 1)).says(&[BEGAN_BY_SIP]);
    line.hop([2, 3], &sip("CANCEL sip:112@x SIP/2.0", "a", "1 CANCEL", "", b""));
    line.hop([4, 2], &response("486 Busy", "t0")).says(&[]);
    line.sip(&response("200 OK", "t1"))
        .sip(&response("200 OK", "t2"))
        .sip(&bye("t2"))
        .says(&["0 Answered"]);
    line.sip(&bye("t1")).says(&["0 from the caller's side"]);
}

#[test]
fn rule_6_calls_from_a_switchboard_or_with_a_stand_in_are_never_taken_for_one() {
    let mut line = Line::new(&["112"]);
    line.isup(OUT, 5, &emergency_iam()).says(&[BEGAN]);
    line.isup([1, 3], 9, &iam("701740605", "", "701740699")).isup([1, 3], 9, &rel(16)).says(&[]);
    line.isup([7, 2], 5, &emergency_iam()).says(&["1 began 46701740605 46705000111 112"]);
    for route in [[4, 5], [5, 6]] {
        line.isup(route, 1, &iam("9110000001", "", "112"));
    }
    line.says(&["2 began 469110000001 - 112", "3 began 469110000001 - 112"]);
}

#[test]
fn rule_6_a_call_that_becomes_an_emergency_call_is_shown() {
    let to = |uri: &str, cseq: u32| {
        String::from_utf8(invite("a", uri, cseq))
            .unwrap()
            .replace("112@psap", "1@psap")
            .into_bytes()
    };
    let mut overlap = Line::new(&["112"]);
    overlap
        .sip(&to("sip:11@x", 1))
        .status("484 More", "1 INVITE")
        .sip(&to("sip:112@x", 2))
        .says(&[BEGAN_BY_SIP]);
    Line::new(&["*112"])
        .sip(&to("sip:90000@x", 1))
        .says(&[])
        .sip(&to("sip:112@x", 1))
        .says(&[BEGAN_BY_SIP]);
    Line::new(&["112"]).sip(&invite("a", "sip:desk7@x", 1)).says(&[BEGAN_BY_SIP]);

    let mut by_digits = Line::new(&["379112"]);
    by_digits.isup(OUT, 5, &iam("", "", "379"));
    [1, 1, 1, 1, 2, 2]
        .into_iter()
        .for_each(|digit| _ = by_digits.isup(OUT, 5, &[0x02, 2, 0, 2, 0x80, digit]));
    by_digits.says(&["0 began - - 379112"]);
}

#[test]
fn a_call_outlasts_a_dual_seizure_and_not_a_hardware_failure() {
    let mut line = Line::new(&["112"]);
    line.isup(OUT, 5, &emergency_iam()).isup(BACK, 5, &iam("701740606", "", "701740699"));
    line.isup(BACK, 5, ANM).isup(OUT, 4, &[0x18, 1, 1, 2, 1, 0b01]).says(&[BEGAN, "0 Answered"]);
    line.isup(OUT, 4, &[0x18, 1, 1, 2, 1, 0b10]).says(&["0 the circuit was reset"]);
}
