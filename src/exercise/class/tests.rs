//! The trainer's server, as a client sees it.

use std::sync::Arc;

use tokio::io::BufReader;
use tokio::net::TcpStream;
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};

use super::messages::{self, FromTrainee, FromTrainer};
use super::*;
use crate::call::Ending;
use crate::desk::{Act, CallId, Command, Event};
use crate::exercise::{Scenario, Simulation};

struct RawClient {
    from: BufReader<OwnedReadHalf>,
    to: OwnedWriteHalf,
    heard: String,
}

async fn class() -> Arc<Class> {
    let scenario = Scenario::of(
        "[[call]]\nplace = '59.412345, 18.312345'\nlasts = 3000\nsays = ['On the jetty']",
    );
    Class::open(Simulation::led(scenario), "127.0.0.1:0".parse().unwrap()).await.unwrap()
}

impl RawClient {
    /// With the name that it is given, or why it is refused.
    async fn join(class: &Class, code: &str, name: &str) -> (Self, String) {
        let (from, mut to) = TcpStream::connect(class.address).await.unwrap().into_split();
        let token = format!("{:032x}", fastrand::u128(..));
        messages::send(
            &mut to,
            &FromTrainee::Hello {
                version: messages::VERSION,
                code: code.into(),
                name: name.into(),
                token,
            },
        )
        .await
        .unwrap();
        let mut wire = Self { from: BufReader::new(from), to, heard: String::new() };
        let said = wire
            .until(|down| match down {
                FromTrainer::Welcome { name: said, .. } | FromTrainer::Denied(said) => Some(said),
                _ => None,
            })
            .await;
        (wire, said)
    }

    async fn until<T>(&mut self, mut wanted: impl FnMut(FromTrainer) -> Option<T>) -> T {
        loop {
            let down: FromTrainer = messages::receive(&mut self.from, 1 << 24).await.unwrap();
            self.heard += &serde_json::to_string(&down).unwrap();
            messages::send(&mut self.to, &FromTrainee::Heartbeat).await.ok();
            if let Some(found) = wanted(down) {
                return found;
            }
        }
    }

    async fn event<T>(&mut self, wanted: impl Fn(Event) -> Option<T>) -> T {
        self.until(
            |down| if let FromTrainer::Record(record) = down { wanted(record.event) } else { None },
        )
        .await
    }

    async fn positioned(&mut self) -> CallId {
        self.event(|event| match event {
            Event::Answered { call, answer, .. } => answer.outcome.ok().map(|_| call),
            _ => None,
        })
        .await
    }

    async fn order(&mut self, command: Command) {
        messages::send(&mut self.to, &FromTrainee::Command(command.into())).await.unwrap();
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn twelve_trainees_each_get_the_call_and_the_truth_only_with_their_own_debrief() {
    let class = class().await;
    let mut trainees = Vec::new();
    for _ in 0..12 {
        let (mut wire, name) = RawClient::join(&class, class.code.reveal(), "Kim").await;
        let (tell, is_positioned) = tokio::sync::oneshot::channel();
        let attending = tokio::spawn(async move {
            wire.positioned().await;
            tell.send(wire.heard.clone()).unwrap();
            let run = wire
                .until(|down| if let FromTrainer::Debrief(run) = down { Some(run) } else { None })
                .await;
            assert!(
                matches!(&run.trainees[..], [only] if only.name == name)
                    && wire.heard.contains("59.412345")
            );
        });
        trainees.push((is_positioned, attending));
    }
    class.simulation.set_speed(1);
    for (is_positioned, _) in &mut trainees {
        let heard = is_positioned.await.unwrap();
        assert!(!heard.contains("412345") && !heard.contains("jetty"), "{heard}");
    }
    assert_eq!(class.end().trainees[11].name, "Kim 12");
    for (_, attending) in trainees {
        attending.await.unwrap();
    }
}

#[tokio::test]
async fn one_who_drops_out_gets_their_work_back_and_none_can_act_as_a_link() {
    let class = class().await;
    let (mut wire, _) = RawClient::join(&class, &class.code.reveal().to_lowercase(), "Kim").await;
    class.simulation.set_speed(1);
    let call = wire.positioned().await;
    let note = |event| matches!(event, Event::Acted { act: Act::Note(_), .. }).then_some(());
    wire.order(Command::HangUp(call, Ending::HungUp)).await;
    wire.order(Command::Act(call, Act::Note("mine".into()))).await;
    wire.event(note).await;
    drop(wire);
    while class.members()[0].is_present() {
        tokio::task::yield_now().await;
    }

    let (mut wire, name) = RawClient::join(&class, class.code.reveal(), "Kim").await;
    wire.event(note).await;
    assert!(name == "Kim" && !wire.heard.contains("hung_up"));
}

#[tokio::test]
async fn a_wrong_code_is_refused_plainly_and_guessing_is_cut_short() {
    let class = class().await;
    for _ in 0..5 {
        assert!(RawClient::join(&class, "WRONG", "Kim").await.1.contains("the code is wrong"));
    }
    assert!(
        RawClient::join(&class, class.code.reveal(), "Kim")
            .await
            .1
            .contains("too many wrong codes")
    );
    assert!(class.members().is_empty());
}

#[tokio::test]
async fn two_names_that_differ_only_in_case_are_kept_apart_for_the_results() {
    let class = class().await;
    let (_present, _) = RawClient::join(&class, class.code.reveal(), "Bo").await;
    assert_eq!(RawClient::join(&class, class.code.reveal(), "bo").await.1, "bo 2");
}
