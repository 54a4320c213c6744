//! What each MLP result code means to an operator (LIF TS 101 clause 6.1, and OMA MLP 3.5).

use super::failure_meaning::{ASK, Meaning, REPORT};
use crate::text::{t, tr};

pub(super) fn meaning(code: u16) -> Meaning {
    let (passing, lasting) = (Meaning::passing, Meaning::lasting);
    let bad_request = |flaw: &str| {
        lasting(t("bad request"), &tr!("The network refused our request: {}.", flaw), REPORT)
    };
    match code {
        1 => passing(t("system fault"), t("The network's positioning has a fault."), ASK),
        2 => passing(t("failed"), t("The network failed without saying why."), ASK),
        3 => lasting(t("login failed"), t("The network refused our id or password."), REPORT),
        // SS 636394 table 3, note 1: a phone may call before the network has recognised it.
        4 => passing(
            t("unknown"),
            t("The network does not know this phone: common for a roamer, or early in a call."),
            ASK,
        ),
        5 => passing(t("absent"), t("The phone is switched off or out of coverage."), ASK),
        6 => {
            passing(t("not measured"), t("The network could not measure where the phone is."), ASK)
        }
        7 => passing(t("timeout"), t("The network ran out of time while measuring."), ASK),
        101 => passing(t("congestion"), t("The location server is overloaded."), ASK),
        102 => passing(t("congestion"), t("The mobile network is overloaded."), ASK),
        103 => bad_request(t("it does not speak this MLP version (see profile)")),
        104 => bad_request(t("it asks for too many positions")),
        105 => bad_request(t("an element has the wrong format (see profile)")),
        106 => bad_request(t("its syntax is wrong (see profile)")),
        107 => bad_request(t("an element is not supported (see profile)")),
        108 => bad_request(t("it does not offer this service (see services)")),
        109 => bad_request(t("an attribute is not supported")),
        110..=113 => bad_request(t("a value is invalid or not supported")),
        114 => lasting(t("cancelled"), t("The network has stopped following this phone."), ASK),
        115 | 116 => bad_request(t("it could not stop a running request")),
        // One server sends this slogan under 10.
        10 | 201 => {
            passing(t("too coarse"), t("The network could not position accurately enough."), ASK)
        }
        202 => lasting(
            t("not allowed"),
            t("The network does not allow positioning this phone."),
            REPORT,
        ),
        // "Call to user not set up" in MLP 2.3, and congestion in 3.5. Both can pass.
        203 => passing(
            t("not ready"),
            t("The network is overloaded, or does not see the call yet."),
            ASK,
        ),
        204 => {
            lasting(t("not allowed"), t("The network says that regulations forbid this."), REPORT)
        }
        207 => lasting(
            t("misconfig"),
            t("The location server is not set up to position here."),
            REPORT,
        ),
        208 => passing(t("moved switch"), t("The phone has moved to another switch."), ASK),
        100..=199 => bad_request(t("the reason has no standard meaning")),
        500..=599 => {
            passing(t("vendor error"), t("The server gave an error of its maker's own."), ASK)
        }
        600..=699 => lasting(t("refused"), t("A report was refused by its receiver."), REPORT),
        _ => passing(t("failed"), t("The network gave an error with no standard meaning."), ASK),
    }
}
