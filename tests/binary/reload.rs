//! New settings, while calls come.

use crate::signalling::{send, with_hep};
use crate::support::packets::*;
use crate::support::*;

#[test]
fn sighup_brings_a_new_server_password_and_token_and_the_refused_call_is_positioned() {
    let (old, new) = (Network::start(), Network::start());
    let site = Site::with(&old, "");
    let (mut server, address) = site.serve();
    let id = post(&address, CALL);
    old.next().answer(&error(3, "UNAUTHORIZED APPLICATION"));
    eventually("the refusal", || open_calls(&address)[0]["failure"].as_str().map(drop));

    site.change(&old.url, &new.url);
    site.change(PASSWORD, "nytt-losen");
    site.change("read_token = \"read\"", "read_token = \"new\"");
    site.reload(&server);
    let asked = new.next();
    assert!(asked.body.contains("<pwd>nytt-losen</pwd>"));
    asked.answer(&circle(40));
    let call = |token| request(&address, &format!("GET /calls/{id}"), token, "");
    eventually("the fix", || call("new").1["positions"].get(0).map(drop));
    assert_eq!(call("read").0, 401);

    assert_eq!(server.stop(), Some(0));
    let log = site.read("pejl.log");
    let steps = ["started", "settings reloaded", "stopping on SIGTERM", "stopped"];
    assert!(steps.map(|step| log.find(step).unwrap()).is_sorted(), "{log}");
    assert!(!log.contains("restart") && !log.contains("nytt-losen"), "{log}");
}

#[test]
fn a_request_that_is_out_during_a_reload_is_still_answered() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (server, address) = site.serve();
    post(&address, CALL);
    let asked = network.next();
    site.reload(&server);
    asked.answer(&circle(40));
    eventually("the fix", || open_calls(&address)[0]["positions"].get(0).map(drop));
    assert!(network.is_unasked());
}

#[test]
fn wrong_settings_change_nothing_not_even_their_right_parts() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (server, address) = site.serve();
    let right = site.read("pejl.toml");
    let changed = right.replace(PASSWORD, "nytt-losen").replace(TOKEN, "new");
    for (wrong, said) in [
        (changed.clone() + "cert_file = \"missing.pem\"", "missing.pem"),
        (changed.clone() + "tokn = 1", "did you mean token?"),
        (changed[..changed.find("nytt").unwrap()].into(), "line 7"),
        (String::new(), "name no network"),
    ] {
        site.write("pejl.toml", wrong);
        let logged = site.reload(&server);
        assert!(logged.contains("the old ones are kept") && logged.contains(said), "{logged}");
    }
    post(&address, CALL);
    assert!(network.next().body.contains(PASSWORD));
    let notice = || {
        let health = request(&address, "GET /health", "", "").1;
        let mut feeds = health["feeds"].as_array().unwrap().iter();
        feeds.find(|it| it["name"] == "settings").unwrap()["notice"].clone()
    };
    assert_eq!(notice(), "not reloaded");
    site.write("pejl.toml", right);
    site.reload(&server);
    eventually("the notice to go", || notice().is_null().then_some(()));
}

#[test]
fn a_mirror_gets_its_new_key_and_numbers_and_a_call_in_progress_keeps_its_thread() {
    let network = Network::start();
    let site = with_hep(&network, "emergency_numbers = [\"112\"]", "hep_key = \"old\"");
    network.answer_all();
    let ((server, http), address) = (site.serve(), site.address("HEP"));
    let mirror = |key, cic, isup: &[u8]| send(&address, &hep(9, key, &m3ua([1, 2], cic, isup)));
    mirror("old", 1, &iam("701740605", "46705000111", "112F"));
    eventually("the first call", || open_calls(&http).pop());

    site.change("\"old\"", "\"new\"");
    site.change("[\"112\"]", "[\"112\", \"90000\"]");
    site.reload(&server);
    mirror("old", 2, &iam("701740606", "46705000111", "112F"));
    mirror("new", 3, &iam("701740607", "46705000111", "90000F"));
    mirror("new", 1, &rel(16));
    eventually("the release", || open_calls(&http)[0]["hung_up"].as_str().map(drop));
    let numbers = Vec::from_iter(open_calls(&http).iter().map(|it| it["a_number"].clone()));
    assert_eq!(numbers, ["46701740605", "46701740607"]);
}

/// What `config check` says of the listener at `address`, with this certificate pinned.
fn checked_with_pin(site: &Site, address: &str, pin: &str) -> String {
    let other = Site::asking(&format!("https://{address}/"), "");
    other.change("id = ", &format!("pinned_cert_file = {:?}\nid = ", site.path(pin)));
    other.run(&["config", "check"]).out
}

#[test]
fn the_listener_gets_its_new_certificate_and_a_new_address_takes_no_tls_away() {
    let site = Site::with(&Network::start(), "");
    let plain = site.read("pejl.toml");
    ["first", "second"].iter().for_each(|name| site.certify(name, 99));
    site.write("pejl.toml", plain.clone() + "cert_file = \"first.pem\"\nkey_file = \"first.key\"");
    let (server, address) = site.serve();
    assert!(checked_with_pin(&site, &address, "second.pem").contains("is not the pinned one"));

    site.change("first.", "second.");
    site.certify("second", -1);
    assert!(site.reload(&server).contains("are kept: listener: the certificate for second"));
    assert!(checked_with_pin(&site, &address, "first.pem").contains(" answers"));
    site.certify("second", 99);
    site.reload(&server);
    assert!(checked_with_pin(&site, &address, "second.pem").contains(" answers"));

    site.write("pejl.toml", plain.replace("127.0.0.1:0", "127.0.0.2:0"));
    site.reload(&server);
    eventually("what is left", || {
        site.read("pejl.log").find("a restart is needed for [listen] http")
    });
    assert!(checked_with_pin(&site, &address, "second.pem").contains(" answers"));
}

#[test]
fn a_console_reloads_by_its_key_and_says_how_that_went() {
    const RELOAD: &str = "\x12";
    let network = Network::start();
    let site = Site::with(&network, "");
    site.change("467050", "467099");
    network.answer_all();
    let (mut pty, address) = site.console();
    post(&address, CALL);
    pty.wait_for("+46 70 174 06 05");

    site.change("\"467099\"]", "\"467050\"");
    pty.press(RELOAD);
    assert!(pty.wait_for("so the old are kept").contains("pejl.toml, line "));

    site.change("\"467050\"", "\"467050\"]");
    site.change("gt_prefixes", "gt_prefixs");
    pty.press(RELOAD);
    assert!(!pty.wait_for("gt_prefixes?").contains("?."));

    site.change("gt_prefixs", "gt_prefixes");
    site.change("Telia", "Tre");
    site.change("journal.db", "other.db");
    pty.press(RELOAD);
    assert!(pty.wait_for("some need a restart").contains("A restart is needed for [journal] path"));
    pty.press("\x1b");
    assert!(pty.wait_for("±40 m").contains("Tre"));
}

#[test]
fn a_certificate_of_ours_or_a_servers_is_warned_of_until_it_is_renewed() {
    let far = Site::with(&Network::start(), "");
    far.certify("gmlc", 20);
    far.write(
        "pejl.toml",
        far.read("pejl.toml") + "cert_file = \"gmlc.pem\"\nkey_file = \"gmlc.key\"",
    );
    let (server, address) = far.serve();
    let site = Site::asking(&format!("https://{address}/"), "");
    site.certify("desk", 9);
    far.certify("renewed", 400);
    site.write("ca.pem", far.read("gmlc.pem") + &far.read("renewed.pem"));
    site.change(
        "id = ",
        "ca_file = \"ca.pem\"\ncert_file = \"desk.pem\"\nkey_file = \"desk.key\"\nid = ",
    );

    let checked = site.run(&["config", "check"]);
    assert_eq!(checked.status, 0);
    for said in
        ["note  Telia: the certificate for desk (cert_file) expires", "for gmlc (server) expires"]
    {
        assert!(checked.out.contains(said), "{}", checked.out);
    }
    let (mut pty, _) = site.console();
    pty.wait_for("certificate expires in 9 days");
    eventually("the first probe", || site.read("pejl.log").find("for gmlc (server) expires"));

    // The server is no longer trusted, so its date can only be one that is remembered.
    site.certify("desk", 400);
    site.write("ca.pem", far.read("renewed.pem"));
    pty.press("\x12");
    pty.wait_for("certificate expires in 20 days");
    far.change("gmlc.", "renewed.");
    far.reload(&server);
    pty.press("\x12");
    pty.wait_for("certificate ok");

    site.certify("desk", -1);
    let checked = site.run(&["config", "check"]);
    assert!(
        checked.status == 2 && checked.out.contains("(cert_file) expired on"),
        "{}",
        checked.out
    );
}

#[test]
fn a_new_retention_counts_at_once_but_not_one_that_is_meant_for_another_journal() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    let journal = rusqlite::Connection::open(site.path("journal.db")).unwrap();
    journal.execute_batch("UPDATE calls SET arrived = 0").unwrap();
    let calls =
        || journal.query_row("SELECT count(*) FROM calls", [], |row| row.get::<_, i64>(0)).unwrap();
    let (server, address) = site.serve();

    site.change("\"journal.db\"", "\"other.db\"\nretention_days = 1");
    site.reload(&server);
    // The journal works in turn, so whatever the reload gave it to do is done after these.
    (1..=2).for_each(|n| _ = post(&address, &caller(n)));
    assert_eq!(calls(), 3);
    site.change("other.db", "journal.db");
    site.reload(&server);
    eventually("the old call to go", || (calls() == 2).then_some(()));
}
