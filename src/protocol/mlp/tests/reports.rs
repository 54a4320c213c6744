//! What a server pushes, and what the simulated one writes.

use super::super::server::{Found, Writer};
use super::super::*;
use super::ETSI;
use crate::position::{Fix, Labels, Occasion, Shape, Warning, samples};

const WRITER: Writer =
    Writer { dialect: ETSI, is_standard: false, session: None, now: jiff::Timestamp::UNIX_EPOCH };

fn read(xml: &str) -> Answer {
    read_answer(xml.as_bytes(), ETSI, &Hider::default()).unwrap()
}

fn found(fix: Fix) -> Found {
    Found { msid: "46701740621".into(), labels: Labels::default(), outcome: Ok(fix) }
}

#[test]
fn rule_11_what_a_simulated_server_writes_reads_back_marked() {
    for shape in
        [samples::arc(), samples::frame(), Shape::ellipse(samples::VAXHOLM, 80.0, 30.0, 45.0)]
    {
        let sent = Fix { confidence: Some(67), speed_m_s: Some(4.0), ..Fix::from(shape.clone()) };
        let got = read(&WRITER.answer(&found(sent))).reports.remove(0).outcome.unwrap();
        assert!(got.shape.contains(shape.point()));
        assert!((got.shape.area_m2() / shape.area_m2() - 1.0).abs() < 0.01);
        assert_eq!((got.confidence, got.speed_m_s), (Some(67), Some(4.0)));
        assert_eq!(got.warnings, [Warning::Simulated]);
    }
}

#[test]
fn every_kind_of_report_says_why_it_was_sent() {
    use Occasion::*;
    for occasion in [Origination, Handover, Release, Interval, Return, Deferred, Unstated] {
        for is_standard in [false, true] {
            let answer = read(&Writer { is_standard, ..WRITER }.report(
                occasion,
                "7",
                &found(samples::arc().into()),
            ));
            assert_eq!(answer.reports[0].occasion, Some(occasion));
            assert_eq!(answer.ticket.is_some(), occasion.was_asked_for());
            assert_eq!(
                answer.kind,
                if occasion == Unstated { Kind::StandardReport } else { Kind::Report }
            );
        }
    }
}

#[test]
fn a_report_gives_its_labels_and_its_senders_password() {
    let xml = "<svc_result><hdr><client><id>gmlc</id><pwd>a&amp;b</pwd></client></hdr><emerep><eme_event eme_trigger='eme_org'><eme_pos>\
<msid type='IMEI'>004999010000017</msid><poserr><result resid='6'/></poserr><esrd>4610700001</esrd><esrk>4610700002</esrk></eme_pos></eme_event></emerep></svc_result>";
    let report = read(xml).reports.remove(0);
    assert!(
        report.occasion == Some(Occasion::Origination) && !report.subscriber.unwrap().is_number
    );
    assert_eq!(
        report.labels.named().collect::<Vec<_>>(),
        [("IMEI", "00499901000001"), ("ESRD", "4610700001"), ("ESRK", "4610700002")]
    );
    assert_eq!(read_password(&xml.as_bytes()[..90]).unwrap().reveal(), "a&b");
}

#[test]
fn rule_4_an_address_in_an_event_belongs_to_that_events_one_phone() {
    let event = |numbers: &[&str], name: &str| {
        let phones = numbers.iter().map(|it| format!("<eme_pos><msid>{it}</msid></eme_pos>"));
        format!(
            "<eme_event>{}<caller_location><customer_name>{name}</customer_name></caller_location></eme_event>",
            phones.collect::<String>()
        )
    };
    let events = [event(&["46701740621"], "Kim"), event(&["46701740622", "46701740623"], "Alex")];
    let reports = read(&format!("<emerep>{}</emerep>", events.concat())).reports;
    let names: Vec<_> = reports.iter().map(|report| report.address.name.as_deref()).collect();
    assert_eq!(names, [Some("Kim"), None, None]);
}
