//! The simulated networks, through the real client.

use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::measure::by_network;
use super::standalone::serve;
use super::*;
use crate::call::Service;
use crate::desk::tests::operator;
use crate::desk::{Act, Call, Command, Event, Record, Trigger, WatchStep};
use crate::exercise::scenario::Method;
use crate::exercise::{Participant, Scenario, Simulation};
use crate::link::tls::{self, Trust};
use crate::link::{Client, Endpoint, Server};
use crate::position::{Fix, Occasion, RequestKind, Shape};
use crate::protocol::mlp::{Login, Operation, Phone};
use crate::text::Secret;

#[test]
fn over_2000_fixes_the_truth_is_inside_as_often_as_the_confidence_says() {
    let scenario = Scenario::of(
        "[[call]]\nplace = '59.4, 18.3'\ncount = 2000\nspread_m = 50000\nhandset = true",
    );
    let methods = [Method::Sector, Method::Arc, Method::Polygon, Method::EOtd, Method::AGps];
    for method in methods.map(Some).into_iter().chain([None]) {
        let mut rng = Rng::with_seed(112);
        let fixes = scenario.callers.iter().map(|caller| {
            let fix: Fix = match method {
                Some(method) => by_network(caller, method, (caller.at, 0), &mut rng).unwrap(),
                None => by_handset(caller, caller.at, &mut rng).unwrap(),
            };
            100.0 * f64::from(fix.shape.contains(caller.route.start))
                - f64::from(fix.confidence.unwrap())
        });
        let off = fixes.sum::<f64>() / 2_000.0;
        assert!(off.abs() <= 3.0, "{method:?} is {off} points off");
    }
}

const NETWORKS: &str = "
network = [{ name = 'Home', kind = 'ordinary' }, { name = 'Switch' }, { name = 'Cell', kind = 'cell' }]
call = [
  { network = 'Home', place = '59.4, 18.3', number = '0701740605' },
  { network = 'Home', place = '59.4, 18.3', number = '+447700900123' },
  { network = 'Switch', place = '59.4, 18.3', number = '+447700900456' },
  { network = 'Cell', route = ['59.4, 18.3', '59.9, 18.3'], number = 'none' },
]";

#[tokio::test]
async fn each_kind_of_network_finds_the_phones_that_a_real_one_would() {
    let (simulation, port) =
        (Simulation::new(Scenario::of(NETWORKS)), "127.0.0.1:0".parse().unwrap());
    simulation.set_speed(100);
    let login = |password| Login { id: "SOS".into(), password: Secret::new(password) };
    let (ports, pem) =
        serve(Arc::clone(&simulation), login("right"), Ports { plain: port, secure: port })
            .await
            .unwrap();
    let ask = async |caller: usize, gt_of: usize, password| {
        let (caller, gt) = {
            let callers = &simulation.scenario().callers;
            (callers[caller].clone(), callers[gt_of].gt.clone())
        };
        let trust = Trust::Only(tls::certificates(pem.as_bytes()).unwrap());
        let server = Server {
            url: format!("https://{}/{}/", ports.secure, caller.network + 1).parse().unwrap(),
            tls: tls::client(trust, None).unwrap().into(),
        };
        let client = Client::new(Endpoint::new(
            String::new(),
            server,
            login(password),
            Duration::from_secs(60),
        ));
        let phone = Phone {
            msid: caller.number.as_ref().map_or("0", |it| it.digits()),
            is_imei: false,
            gt: Some(&gt),
        };
        let mut reply = client.unwrap().ask(Operation::Locate(phone, RequestKind::Current)).await;
        assert!(reply.simulated, "rule 11");
        reply
            .reports
            .remove(0)
            .outcome
            .map(|fix| fix.shape)
            .map_err(|failure| failure.code().unwrap())
    };
    assert!(matches!(ask(0, 0, "right").await, Ok(Shape::Arc { .. })));
    assert_eq!(ask(0, 0, "wrong").await, Err(3));
    assert_eq!(ask(1, 1, "right").await, Err(4), "the home register knows no roamer");
    assert!(ask(2, 2, "right").await.is_ok(), "the switch does");
    assert_eq!(ask(2, 0, "right").await, Err(4), "but no other switch");
    let cell = ask(3, 3, "right").await.unwrap();
    assert_eq!(ask(3, 3, "right").await, Ok(cell), "a cell database never follows the caller");
}

async fn until(participant: &Participant, is_wanted: impl Fn(&Record) -> bool) -> Vec<Record> {
    let mut news = participant.news();
    let came = news.wait_for(|()| participant.records_from(0).iter().any(&is_wanted));
    let came = tokio::time::timeout(Duration::from_secs(90), came).await.is_ok();
    assert!(
        came,
        "{:#?}",
        participant.records_from(0).iter().map(crate::journal::describe).collect::<Vec<_>>()
    );
    participant.records_from(0)
}

#[tokio::test]
async fn a_desk_is_reported_to_told_of_a_return_and_tracked_until_it_closes_the_call() {
    let scenario = Scenario::of(
        "repeat = 5\n[[network]]\nname = 'Telia'\nreports = true\nservices = ['standard', 'deferred', 'session', 'tracking', 'availability']\n\
[[call]]\nplace = '59.4, 18.3'\nlasts = 3000\nabsent_for = 40\nhandset = true",
    );
    assert!(scenario.networks[0].network.offers(Service::Deferred));
    let simulation = Simulation::new(scenario);
    let participant = Participant::new("kim".into(), &simulation).await.unwrap();
    simulation.set_speed(20);
    let is_tracked = |record: &Record| {
        matches!(record.event, Event::Pushed { occasion: Occasion::Interval, .. })
    };
    let records = until(&participant, is_tracked).await;

    let call = Call::from_records(&records).unwrap();
    assert_eq!(participant.desk.engine.desk().open_calls().len(), 1);
    for occasion in [Occasion::Origination, Occasion::Handset] {
        assert!(
            call.attempts.iter().any(|it| it.trigger == Trigger::Pushed(occasion)),
            "{occasion:?}"
        );
    }
    let requests: Vec<&str> = call
        .attempts
        .iter()
        .flat_map(|it| &it.deferred)
        .map(|it| &*it.exchanges[0].request)
        .collect();
    assert!(
        requests[0].contains("<slir") && requests.last().unwrap().contains("<sessionid>********"),
        "{requests:?}"
    );

    participant.desk.engine.submit(&operator("kim"), Command::Act(call.id, Act::Close)).unwrap();
    let steps = |is_it: fn(&WatchStep) -> bool| {
        participant
            .records_from(0)
            .iter()
            .filter(|it| matches!(&it.event, Event::Watched { step, .. } if is_it(step)))
            .count()
    };
    until(&participant, |_| {
        steps(|step| matches!(step, WatchStep::Stopped { failure: None, .. })) == 2
    })
    .await;
    assert_eq!(steps(|step| matches!(step, WatchStep::Start { .. })), 2);
}
