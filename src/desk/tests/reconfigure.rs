//! New settings, while calls are open.

use super::*;
use crate::position::samples;

const LOGIN_REFUSED: Cause = Cause::Result(3);

fn reload(desk: &mut TestDesk, change: impl FnOnce(&mut Site)) {
    let mut site = desk.state.site().clone();
    change(&mut site);
    desk.records.extend(desk.state.reconfigure(site.into(), desk.now));
    desk.wait(1);
}

#[test]
fn a_call_whose_login_was_refused_is_asked_about_again_and_no_other_is() {
    let mut desk = TestDesk::new();
    let calls = ["46701740605", "46701740606", "46701740607", "46701740608"];
    let [refused, forbidden, switched_off, found] = calls.map(|number| desk.ring(number, TELIA));
    desk.fail(refused, LOGIN_REFUSED);
    desk.fail(forbidden, Cause::Result(204));
    desk.fail(switched_off, LOGIN_REFUSED);
    desk.act(switched_off, Act::Repeat(false));
    desk.locate(found, samples::arc());

    reload(&mut desk, |_| {});
    let asked = [refused, forbidden, switched_off, found].map(|it| desk.call(it).attempts.len());
    assert_eq!(asked, [2, 1, 1, 1]);
}

#[test]
fn rule_13_new_settings_position_no_call_whose_time_is_up() {
    let mut desk = TestDesk::new();
    let [refused, unknown] =
        [(NUMBER, TELIA), ("46701740606", "46735000111")].map(|(number, gt)| desk.ring(number, gt));
    desk.fail(refused, LOGIN_REFUSED);
    desk.wait(3_601);
    reload(&mut desk, |site| site.networks[1].gt_prefixes.push("46735".parse().unwrap()));
    assert_eq!([refused, unknown].map(|it| desk.call(it).attempts.len()), [1, 0]);
}

#[test]
fn a_call_follows_its_gt_to_a_new_or_renamed_network_unless_an_operator_chose_another() {
    let mut desk = TestDesk::new();
    let [unknown, renamed, chosen] =
        [(NUMBER, "46735000111"), ("46701740606", TELIA), ("46701740607", TELIA)]
            .map(|(number, gt)| desk.ring(number, gt));
    desk.act(chosen, Act::ChooseNetwork("Tele2".into()));
    reload(&mut desk, |site| {
        site.networks[0].name = "Telia 5G".into();
        let gt_prefixes = vec!["46735".parse().unwrap()];
        site.networks.push(Network { name: "Tre".into(), gt_prefixes, ..Network::default() });
    });
    let networks = [unknown, renamed, chosen].map(|it| desk.call(it).network.as_deref());
    assert_eq!(networks, ["Tre", "Telia 5G", "Tele2"].map(Some));
    assert_eq!(desk.question(unknown, 1).network, "Tre");
}
