//! Location servers behind real TLS front ends and a real proxy, with certificates made by OpenSSL.

use std::net::TcpStream;
use std::process::{Command, Stdio};

use crate::support::*;

const STUNNEL: &str = include_str!("../../../config/stunnel.conf");

/// A CA, one below it, and what they have issued. `old` is self-signed, version 1 and named only in CN.
const CERTIFICATES: &str = r#"
set -e
new() { openssl req -newkey rsa:${3:-2048} -nodes -keyout $1.key -subj "/CN=$2" -out $1.csr; }
issue() { echo "$3" > ext; openssl x509 -req -in $1.csr -CA $2.pem -CAkey $2.key -days 99 -extfile ext -out $1.pem $4; }
openssl req -x509 -newkey rsa:2048 -nodes -keyout root.key -subj /CN=Root -days 99 -out root.pem
new issuing Issuing; issue issuing root basicConstraints=CA:true
new gmlc gmlc; issue gmlc root subjectAltName=IP:127.0.0.1
new sha1 gmlc; issue sha1 root subjectAltName=IP:127.0.0.1 -sha1
new short gmlc 1024; issue short root subjectAltName=IP:127.0.0.1
new desk desk; issue desk issuing extendedKeyUsage=clientAuth
new old 127.0.0.1; openssl x509 -req -in old.csr -signkey old.key -days 99 -out old.pem
cat root.pem issuing.pem desk.pem > reversed.pem
for form in "" -legacy; do
  openssl pkcs12 -export $form -inkey desk.key -in desk.pem -certfile issuing.pem -passout pass:kod -out desk$form.p12
done
openssl pkey -in desk.key -aes256 -passout pass:kod -out locked.key
echo "sos:$(openssl passwd -apr1 dorr)" > users
"#;

struct Bench {
    site: Site,
    /// That of a location server which positions everybody.
    backend: String,
}

impl Bench {
    fn new() -> Self {
        let (site, network) = (Site::bare(), Network::start());
        let made = Command::new("sh")
            .args(["-c", CERTIFICATES])
            .current_dir(site.path(""))
            .output()
            .unwrap();
        assert!(made.status.success(), "{}", String::from_utf8_lossy(&made.stderr));
        let backend = network.url.split('/').nth(2).unwrap().into();
        network.answer_all();
        Self { site, backend }
    }

    /// `settings` is given the port to listen on.
    fn start(&self, program: &[&str], settings: impl Fn(u16) -> String) -> (Process, u16) {
        let port = free_port();
        let file = format!("{port}.conf");
        self.site.write(&file, settings(port));
        let mut command = Command::new(program[0]);
        command.args(&program[1..]).arg(self.site.path(&file)).current_dir(self.site.path(""));
        let process = Process::start(command.stderr(Stdio::null()));
        eventually(program[0], || TcpStream::connect(("127.0.0.1", port)).ok());
        (process, port)
    }

    fn stunnel(&self, certificate: &str, more: &str) -> (Process, u16) {
        self.start(&["stunnel"], |port| {
            format!(
                "foreground = yes\n[gmlc]\naccept = 127.0.0.1:{port}\nconnect = {}\nsecurityLevel = 0\n\
                 cert = {certificate}.pem\nkey = {certificate}.key\n{more}",
                self.backend
            )
        })
    }

    /// Positions a phone with these keys in the network, and demands that the outcome holds `said`.
    #[track_caller]
    fn expect(&self, url: &str, keys: &str, said: &str) {
        let network = "name = 'Telia'\ngt_prefixes = ['467050']\nid = 'SOS'\npassword = 'hemligt'";
        self.site.write("pejl.toml", format!("[[network]]\n{network}\nurl = '{url}'\n{keys}"));
        let ran = self.site.run(&["locate", "0701740605", "--gt", "46705000111", "--json"]);
        let outcome = ran.out + &ran.err;
        assert!(outcome.contains(said), "{keys}\n{outcome}");
    }
}

const POSITIONED: &str = r#""radius_m":40"#;
const CA: &str = "ca_file = 'root.pem'\n";

fn https(port: u16) -> String {
    format!("https://127.0.0.1:{port}/mlp")
}

#[test]
#[ignore = "needs OpenSSL and stunnel"]
fn an_old_certificate_is_refused_for_its_true_cause_and_works_when_it_is_pinned() {
    let bench = Bench::new();
    for version in ["TLSv1.2", "TLSv1.3"] {
        for (certificate, cause) in [("old", "self-signed"), ("sha1", "signed with SHA-1")] {
            let (_front, port) = bench.stunnel(certificate, &format!("sslVersion = {version}"));
            bench.expect(&https(port), CA, cause);
            bench.expect(
                &https(port),
                &format!("pinned_cert_file = '{certificate}.pem'"),
                POSITIONED,
            );
            bench.expect(&https(port), "pinned_cert_file = 'gmlc.pem'", "is not the pinned one");
        }
    }
}

#[test]
#[ignore = "needs OpenSSL and stunnel"]
fn tls_that_is_too_old_is_named_and_is_reached_by_the_stunnel_sample() {
    let bench = Bench::new();
    for (certificate, more, cause) in [
        ("gmlc", "sslVersion = TLSv1.2\nciphers = AES128-SHA:ECDHE-RSA-AES128-SHA", "only CBC"),
        ("gmlc", "sslVersion = TLSv1\nciphers = ALL", "only TLS before 1.2"),
        ("short", "", "shorter than 2048 bits"),
    ] {
        let (_front, port) = bench.stunnel(certificate, more);
        bench.expect(&https(port), CA, cause);
        let (_proxy, near) = bench.start(&["stunnel"], |near| {
            STUNNEL
                .replace("19211", &near.to_string())
                .replace("gmlc.example:9211", &format!("127.0.0.1:{port}"))
                .replace("/etc/pejl/gmlc", certificate)
        });
        bench.expect(&format!("http://127.0.0.1:{near}/mlp"), "", POSITIONED);
    }
}

#[test]
#[ignore = "needs OpenSSL and stunnel"]
fn our_certificate_is_taken_in_each_form_that_openssl_writes() {
    let bench = Bench::new();
    for version in ["TLSv1.2", "TLSv1.3"] {
        let demand = format!("sslVersion = {version}\nverifyChain = yes\nCAfile = root.pem");
        let (_front, port) = bench.stunnel("gmlc", &demand);
        for (keys, said) in [
            ("", "none is set; add cert_file"),
            ("cert_file = 'desk.pem'\nkey_file = 'desk.key'", "does not know the CA of our"),
            ("cert_file = 'old.pem'\nkey_file = 'old.key'", "does not know the CA of our"),
            ("cert_file = 'reversed.pem'\nkey_file = 'desk.key'", POSITIONED),
            (
                "cert_file = 'reversed.pem'\nkey_file = 'locked.key'\nkey_password = 'kod'",
                POSITIONED,
            ),
            (
                "cert_file = 'reversed.pem'\nkey_file = 'locked.key'\nkey_password = 'fel'",
                "does not open it",
            ),
            ("cert_file = 'desk.p12'\nkey_password = 'kod'", POSITIONED),
            ("key_file = 'desk-legacy.p12'\nkey_password = 'kod'", POSITIONED),
            ("cert_file = 'desk.p12'", "add key_password"),
        ] {
            bench.expect(&https(port), &format!("{CA}{keys}"), said);
        }
    }
}

#[test]
#[ignore = "needs OpenSSL, nginx and tinyproxy"]
fn nginx_with_mutual_tls_and_a_login_is_reached_through_a_proxy_with_a_login() {
    let bench = Bench::new();
    let temporary =
        ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(|it| format!("{it}_temp_path .;"));
    let (_nginx, port) =
        bench.start(&["/usr/sbin/nginx", "-e", "stderr", "-p", ".", "-c"], |port| {
            format!(
                "daemon off; master_process off; pid nginx.pid; events {{}}
             http {{ access_log off; {} server {{
               listen 127.0.0.1:{port} ssl; ssl_certificate gmlc.pem; ssl_certificate_key gmlc.key;
               ssl_verify_client on; ssl_verify_depth 2; ssl_client_certificate root.pem;
               auth_basic MLP; auth_basic_user_file users;
               location / {{ proxy_pass http://{}; }}
             }} }}",
                temporary.concat(),
                bench.backend
            )
        });
    let (_proxy, proxy) = bench.start(&["tinyproxy", "-d", "-c"], |port| {
        format!("Port {port}\nListen 127.0.0.1\nTimeout 60\nBasicAuth pejl ombud\n")
    });
    let mut keys = format!("{CA}proxy = 'http://127.0.0.1:{proxy}'\n");
    for (said, remedy) in [
        ("add proxy_user and proxy_password", "proxy_user = 'pejl'\nproxy_password = 'ombud'\n"),
        ("add cert_file and key_file", "cert_file = 'desk.p12'\nkey_password = 'kod'\n"),
        ("add http_user and http_password", "http_user = 'sos'\nhttp_password = 'dorr'\n"),
        (POSITIONED, ""),
    ] {
        bench.expect(&https(port), &keys, said);
        keys += remedy;
    }
    assert_eq!(bench.site.run(&["config", "check"]).status, 0);
    let stranger = keys.replace("'desk.p12'", "'old.pem'\nkey_file = 'old.key'");
    bench.expect(&https(port), &stranger, "it refuses our certificate");
    let checked = bench.site.run(&["config", "check"]);
    assert!(
        checked.status == 2 && checked.out.contains("it refuses our certificate"),
        "{}",
        checked.out
    );
    bench.expect(
        &https(port),
        &keys.replace("ombud", "fel"),
        "check proxy_user and proxy_password",
    );
    bench.expect(&format!("http://127.0.0.1:{port}/mlp"), "", "write https:// in url");
}
