//! One INVITE from before and after a proxy, and two that only look alike (safety rule 4).

use super::*;

const CLAIMED: &str = "46701740699";
const TRUE: &str = "46701740605";
const IN: [u8; 2] = [1, 2];
const OUT: [u8; 2] = [2, 3];
const IMEI: &str = "m: <sip:x>;+sip.instance=\"<urn:gsma:imei:00499901-064000-0>\"\r\n";

/// Its Call-ID, its branch and its tag are all `name`, unless `more` gives others first.
fn copy(name: &str, number: &str, more: &str, body: &str) -> Vec<u8> {
    let asserted = if number.is_empty() {
        String::new()
    } else {
        format!("P-Asserted-Identity: <tel:+{number}>\r\n")
    };
    let headers = format!("{more}{asserted}f: <sip:anonymous@x>;tag={name}\r\n");
    sip(INVITE, name, "1 INVITE", &headers, body.as_bytes())
}

/// Each call's number, and then what is wrong with it.
fn calls(copies: &[([u8; 2], &[u8])]) -> Vec<String> {
    let (mut line, mut calls) = (Line::new(&["112"]), Vec::<Setup>::new());
    copies.iter().for_each(|(hosts, bytes)| _ = line.hop(*hosts, bytes));
    for (serial, signal) in line.tracker.signals() {
        match signal {
            Signal::Began(setup) => calls.push(setup),
            Signal::Amended(setup) => calls[serial as usize].fill_in(setup),
            _ => {}
        }
    }
    let said =
        |it: Setup| [vec![it.calling.clone().unwrap_or_default()], it.faults()].concat().join(" ");
    calls.into_iter().map(said).collect()
}

#[test]
fn the_proxys_number_stands_on_any_evidence_and_in_either_order() {
    let (via, tag) = ("Via: SIP/2.0/UDP x;branch=z9hG4bKa\r\n", "f: <sip:anonymous@x>;tag=a\r\n");
    let sdp = "v=0\r\no=- 3920 3920 IN IP4 192.0.2.1\r\n";
    let replaced =
        format!("{TRUE} The phone claimed +46 70 174 06 99, but the network's number is used.");
    for (evidence, before, after) in [
        ("the Call-ID", copy("a", CLAIMED, "", ""), copy("b", TRUE, "i: a\r\n", "")),
        ("a branch", copy("a", CLAIMED, "", ""), copy("b", TRUE, via, "")),
        ("the tag", copy("a", CLAIMED, "", ""), copy("b", TRUE, tag, "")),
        ("the origin", copy("a", CLAIMED, "", sdp), copy("b", TRUE, "", sdp)),
        ("the IMEI", copy("a", CLAIMED, IMEI, ""), copy("b", TRUE, IMEI, "")),
    ] {
        let (before, after) = ((IN, &before[..]), (OUT, &after[..]));
        for order in [[before, after, before], [after, before, after]] {
            assert_eq!(calls(&order), [replaced.as_str()], "{evidence}");
        }
    }
}

#[test]
fn on_one_host_the_via_headers_or_the_hops_left_tell_which_copy_is_the_proxys() {
    let sdp = |version: u8| format!("v=0\r\no=- 3920417760 {version} IN IP4 x\r\n");
    let hops = |left: u8| format!("Max-Forwards: {left}\r\nf: <sip:x>;tag=5f3a9c1e\r\n");
    for (before, after) in [
        (copy("a", CLAIMED, "", ""), copy("b", TRUE, "v: SIP/2.0/UDP x;branch=z9hG4bKa\r\n", "")),
        (copy("a", CLAIMED, &hops(70), ""), copy("b", TRUE, &hops(69), "")),
        (
            copy("a", CLAIMED, "Max-Forwards: 70\r\n", &sdp(1)),
            copy("b", TRUE, "Max-Forwards: 69\r\n", &sdp(2)),
        ),
    ] {
        let calls = calls(&[([1, 1], &after), ([1, 1], &before)]);
        assert!(calls.len() == 1 && calls[0].starts_with(TRUE), "{calls:?}");
    }
}

#[test]
fn an_identity_that_is_added_or_removed_is_warned_of_where_the_phone_said_otherwise() {
    let pair = |before: Vec<u8>, after: &str| {
        calls(&[(IN, &before), (OUT, &copy("a", after, "", ""))]).concat()
    };
    let preferring =
        |number| copy("a", "", &format!("P-Preferred-Identity: <tel:{number}>\r\n"), "");
    assert_eq!(pair(preferring("070-174-06-05"), TRUE), TRUE);
    assert_eq!(
        pair(preferring("0701740699"), TRUE),
        format!("{TRUE} The call also names 0701740699, which is not positioned.")
    );
    let reversed = calls(&[(OUT, &copy("a", TRUE, "", "")), (IN, &preferring("0701740699"))]);
    assert_eq!(reversed, [pair(preferring("0701740699"), TRUE)]);
    assert_eq!(
        pair(copy("a", CLAIMED, "", ""), ""),
        format!("{CLAIMED} The network has not verified the A-number.")
    );
}

#[test]
fn rule_6_without_evidence_both_are_shown() {
    let (tag, sdp) = ("f: <sip:x>;tag=1\r\n", "v=0\r\no=user1 53655765 2353687637 IN IP4 x\r\n");
    let masked = IMEI.replace("064000", "000000");
    let other_phone = IMEI.replace("064000", "064001");
    for (why, first, hosts, second) in [
        ("only their time", copy("a", CLAIMED, "", ""), OUT, copy("b", TRUE, "", "")),
        ("a masked IMEI", copy("a", CLAIMED, &masked, ""), OUT, copy("b", TRUE, &masked, "")),
        ("two IMEIs", copy("a", CLAIMED, IMEI, sdp), OUT, copy("b", TRUE, &other_phone, sdp)),
        ("a gateway's constants", copy("a", CLAIMED, tag, sdp), IN, copy("b", TRUE, tag, sdp)),
    ] {
        assert_eq!(calls(&[(IN, &first), (hosts, &second)]), [CLAIMED, TRUE], "{why}");
    }
    let long = "f: <sip:x>;tag=5f3a9c1e\r\n";
    assert_eq!(
        calls(&[(IN, &copy("a", CLAIMED, long, "")), (IN, &copy("b", "", long, ""))]).len(),
        2
    );
    let plain = "v=0\r\no=- 0 0 IN IP4 0.0.0.0\r\n";
    assert_eq!(
        calls(&[(IN, &copy("a", CLAIMED, tag, plain)), ([7, 8], &copy("b", TRUE, tag, plain))])
            .len(),
        2
    );
    let [a, b] = [("a", CLAIMED), ("b", TRUE)].map(|(name, number)| copy(name, number, tag, sdp));
    let hidden = copy("c", "46701740606", tag, sdp);
    assert_eq!(calls(&[(IN, &a), (IN, &b), (OUT, &hidden)]).len(), 3, "a mark that two calls have");
}

#[test]
fn a_whole_copy_makes_up_for_one_that_was_cut_off() {
    let whole = copy("a", TRUE, "", "v=0\r\n");
    assert_eq!(calls(&[(IN, &whole[..whole.len() - 3]), (IN, &whole)]), [TRUE]);
}

#[test]
fn a_piece_that_ends_before_its_call_id_is_completed_too() {
    let whole = copy("a", TRUE, "", "");
    assert_eq!(calls(&[(IN, &whole[..90]), (IN, &whole)]), [TRUE]);
}

#[test]
fn rule_4_an_ordinary_call_lends_no_number_to_an_emergency_call() {
    let tag = "f: <sip:x>;tag=5f3a9c1e\r\n";
    let ordinary =
        String::from_utf8(copy("b", TRUE, tag, "")).unwrap().replace("112@", "0701740698@");
    assert_eq!(calls(&[(IN, &copy("a", "", tag, "")), (OUT, ordinary.as_bytes())]), [""]);
}

#[test]
fn rule_6_a_redial_or_a_second_try_is_a_call_of_its_own() {
    let tag = "f: <sip:x>;tag=5f3a9c1e\r\n";
    for (more, hosts) in [(IMEI, IN), (tag, [1, 9])] {
        assert_eq!(
            calls(&[(IN, &copy("a", TRUE, more, "")), (hosts, &copy("b", TRUE, more, ""))]),
            [TRUE, TRUE]
        );
    }
}

#[test]
fn rule_4_a_false_claim_to_a_callers_number_takes_nothing_from_that_caller() {
    let (real, claim, asserted) =
        (copy("a", CLAIMED, "", ""), copy("b", CLAIMED, "", ""), copy("b", TRUE, "", ""));
    assert_eq!(calls(&[(IN, &real), ([7, 8], &claim), ([8, 9], &asserted)]), [CLAIMED, TRUE]);
}

#[test]
fn an_identity_that_a_proxy_has_removed_is_unverified_whichever_copy_comes_first() {
    let calls = calls(&[(OUT, &copy("a", "", "", "")), (IN, &copy("a", CLAIMED, "", ""))]);
    assert_eq!(calls, [format!("{CLAIMED} The network has not verified the A-number.")]);
}
