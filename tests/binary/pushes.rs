//! Positions that come by themselves, and who may send them.

use std::io::Write;
use std::net::{TcpStream, UdpSocket};

use crate::signalling::with_hep;
use crate::support::*;

const SMS: &str = "A\"ML=1;lt=+59.42000;lg=+018.40000;rd=12;top=20261220105712;lc=68;pm=G;";

fn with_senders(network: &Network, more: &str) -> Site {
    let site = Site::with(network, "");
    site.change("id = \"SOS\"", &format!("id = \"SOS\"\npush_password = \"telias-own\"\n{more}"));
    site.change("feed_token", "aml_token = \"gateway\"\nfeed_token");
    site
}

#[test]
fn a_report_is_shown_joined_by_its_call_and_ended_by_the_release() {
    let network = Network::start();
    let site = with_senders(&network, "");
    let (mut pty, address) = site.console();
    let header = "<svc_result><hdr><client><id>gmlc</id><pwd>telias-own</pwd></client></hdr>";
    let origination = report("EME_ORG", &arc())
        .replace("<svc_result>", header)
        .replace("</pd>", "</pd><esrk>4610700002</esrk>");
    assert_eq!(request(&address, "POST /mlp", "", &origination), (200, "".into()));
    pty.wait_for("NEW REPORT  +46 70 174 06 05");
    post(&address, CALL);
    pty.wait_for("NEW CALL");
    assert_eq!(
        request(&address, "POST /mlp", "telias-own", &report("EME_REL", &error(6, "NONE"))).0,
        200
    );
    assert!(pty.wait_for("reported by the network").contains("59°24.626′N"));
    pty.press("d");
    pty.wait_for("ESRK 4610700002");
    assert_eq!(open_calls(&address).len(), 1);
    assert!(!site.run(&["journal", "show", "--raw"]).out.contains("telias-own"), "rule 12");
}

#[test]
fn a_handset_is_drawn_beside_the_network_and_their_disagreement_is_said() {
    let network = Network::start();
    let site = with_senders(&network, "");
    let (mut pty, address) = site.console();
    post(&address, CALL);
    network.next().answer(&circle(300));
    pty.wait_for("±300 m");
    let sms =
        SMS.replace("20261220105712", &jiff::Timestamp::now().strftime("%Y%m%d%H%M%S").to_string());
    assert_eq!(request(&address, "POST /aml?from=%2B46701740605", "gateway", &sms).0, 200);
    pty.wait_for("DISAGREE: the phone says 3.4 km");
    pty.press("m");
    // The call list, which the whole map replaces, has the word "network" too.
    pty.wait_until("both fixes named on the whole map", |seen| {
        let screen = seen.screen().contents();
        let are_named = screen.contains("x phone's fix") && screen.contains("network");
        (are_named && !screen.contains("A-number")).then_some(())
    });
}

#[test]
fn a_handsets_late_fix_brings_a_closed_call_back_and_the_journal_tells_of_it() {
    let network = Network::start();
    let site = with_senders(&network, "");
    let (mut pty, address) = site.console();
    post(&address, CALL);
    network.next().answer(&circle(4000));
    pty.wait_for("±4.0 km");
    pty.press("\rc");
    pty.wait_for("sent to the clipboard");
    pty.press("\rx\r");
    pty.wait_for("No calls");
    let now = jiff::Timestamp::now().strftime("%Y%m%d%H%M%S").to_string();
    let sms = SMS.replace("20261220105712", &now);
    assert_eq!(request(&address, "POST /aml?from=%2B46701740605", "gateway", &sms).0, 200);
    pty.wait_for("BETTER FIX  +46 70 174 06 05  ±12 m, 3.4 km NE");
    assert!(open_calls(&address)[0]["handed_over"]["better_fix"].is_string());
    let timeline = site.run(&["journal", "show"]).out;
    assert!(
        timeline.contains("fix 2 becomes the best") && timeline.contains("alert: fix 2"),
        "{timeline}"
    );
}

#[test]
fn a_location_in_an_invite_is_the_calls_first_fix() {
    let site = with_hep(&Network::start(), "", "");
    let (pty, _) = site.console();
    let pidf = "<presence><tuple><status><geopriv><location-info><Circle><pos>59.4025 18.3514</pos><radius>25</radius></Circle></location-info></geopriv></status></tuple></presence>";
    let invite = packets::sip(
        packets::INVITE,
        "a",
        "1 INVITE",
        "Content-Type: application/pidf+xml\r\n",
        pidf.as_bytes(),
    );
    UdpSocket::bind("127.0.0.1:0")
        .unwrap()
        .send_to(&packets::hep(1, "", &invite), site.address("HEP"))
        .unwrap();
    assert!(pty.wait_for("±25 m").contains("The phone's own"));
}

#[test]
fn a_senders_credentials_open_only_its_own_route() {
    let site = with_senders(&Network::start(), "");
    let (_server, address) = site.serve();
    let statuses = |token| {
        [
            ("POST /mlp", &*report("EME_ORG", &arc())),
            ("POST /aml", SMS),
            ("POST /calls", "{}"),
            ("GET /calls", ""),
        ]
        .map(|(route, body)| request(&address, route, token, body).0)
    };
    assert_eq!(statuses("telias-own"), [200, 403, 403, 403]);
    assert_eq!(statuses("gateway"), [403, 200, 403, 403]);
    assert_eq!(statuses("feed"), [403, 403, 201, 403]);
    assert_eq!(statuses(""), [401; 4]);
}

#[test]
fn what_cannot_be_read_is_answered_counted_and_logged_and_changes_no_call() {
    let site = with_senders(&Network::start(), "");
    let (pty, address) = site.console();
    let whole = report("EME_ORG", &circle(1200));
    for (route, body, status, why) in [
        ("POST /mlp", &whole[..whole.find("00</radius>").unwrap()], 400, "cut off"),
        ("POST /mlp", &arc(), 400, "it is an answer"),
        ("POST /aml", "hello", 200, "not AML"),
    ] {
        let answer = request(&address, route, TOKEN, body);
        assert!(
            answer.0 == status && answer.1["error"].as_str().unwrap().contains(why),
            "{answer:?}"
        );
    }
    pty.wait_for("A report was refused");
    pty.wait_for("reports FAULT, 2 unread");
    eventually("the log", || site.read("pejl.log").find("not AML"));
    assert!(open_calls(&address).is_empty());
}

#[test]
fn a_standard_report_gets_its_receipt() {
    let site = with_senders(&Network::start(), "");
    let (_server, address) = site.serve();
    let slrep = arc().replace("eme_lia", "slrep").replace("eme_pos", "pos");
    assert!(request(&address, "POST /mlp", TOKEN, &slrep).1.as_str().unwrap().contains("<slra"));
}

#[test]
fn senders_that_never_finish_keep_out_no_other() {
    let site = with_senders(&Network::start(), "");
    let (_server, address) = site.serve();
    let _slow: Vec<TcpStream> = (0..300)
        .map(|_| {
            let mut stream = TcpStream::connect(&address).unwrap();
            stream.write_all(b"POST /mlp HTTP/1.1\r\nContent-Length: 9\r\n\r\n<").ok();
            stream
        })
        .collect();
    post(&address, CALL);
}

#[test]
fn the_listener_can_require_a_client_certificate() {
    let (network, issued) =
        (Network::start(), rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap());
    let pem = issued.cert.pem() + &issued.signing_key.serialize_pem();
    let site = Site::with(&network, "");
    site.write("both.pem", &pem);
    site.change(
        "feed_token",
        "cert_file = \"both.pem\"\nclient_ca_file = \"both.pem\"\nfeed_token",
    );
    let (_server, address) = site.serve();

    // A desk takes the server for a network, and so is a client with or without a certificate.
    for (more, said) in
        [("", "wants a client certificate"), ("cert_file = \"both.pem\"", "HTTP 404")]
    {
        let desk = Site::with(&network, "");
        desk.write("both.pem", &pem);
        desk.change(
            &format!("{}\"", network.url),
            &format!("https://{address}/\"\nca_file = \"both.pem\"\n{more}"),
        );
        let ran = desk.run(&["locate", "0701740605", "--network", "telia"]);
        assert!(ran.out.contains(said), "{}", ran.out);
    }
}

#[test]
fn a_push_login_in_the_url_is_sent_there_opens_the_route_and_is_not_kept() {
    for keys in [
        "push_url = \"http://gmlc:a%2Fb%40c@psap.example/mlp\"",
        "push_url = \"http://gmlc@psap.example/mlp\"\npush_password = \"a/b@c\"",
    ] {
        let network = Network::start();
        let site = Site::with(&network, "");
        site.change(
            "id = \"SOS\"",
            &format!("id = \"SOS\"\nservices = [\"standard\", \"deferred\"]\n{keys}"),
        );
        let (_server, address) = site.serve();
        post(&address, CALL);
        let asked = network.next();
        let url = "http://gmlc:a%2Fb%40c@psap.example/mlp";
        assert!(asked.body.contains(&format!("<url>{url}</url>")), "{}", asked.body);
        asked.answer(&error(2, &format!("cannot reach {url}")));

        // What an HTTP client makes of that address.
        let basic = "Basic Z21sYzphL2JAYw==";
        assert_eq!(request(&address, "POST /mlp", basic, &report("EME_HO", &arc())).0, 200);
        let shown = || {
            Some(site.run(&["journal", "show", "--raw"]).out)
                .filter(|it| it.contains("cannot reach"))
        };
        let kept = eventually("the failure", shown);
        assert!(
            kept.contains("gmlc:********@") && !kept.contains("a%2Fb") && !kept.contains("a/b@c"),
            "{kept}"
        );
    }
}
