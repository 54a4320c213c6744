//! Settings as technicians write them, mistakes included.

use super::*;

const NETWORK: &str = r#"[[network]]
name = "Telia"
gt_prefixes = ["467050"]
url = "http://127.0.0.1:9211/"
id = "SOS"
"#;

/// Reads everything that a console would, with a file `secret` beside the settings.
fn read(text: &str) -> Result<(Settings, Vec<Endpoint>), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("pejl.toml"), text).unwrap();
    std::fs::write(folder.path().join("secret"), "\u{feff}hemligt\r\n").unwrap();
    let whole = Settings::load(&folder.path().join("pejl.toml")).and_then(|settings| {
        let endpoints = settings.endpoints().collect::<Result<_, _>>()?;
        settings.listener()?;
        settings.hep()?;
        settings.hall()?;
        Ok((settings, endpoints))
    });
    let folder = format!("{}{}", folder.path().display(), std::path::MAIN_SEPARATOR);
    whole.map_err(|why| why.to_string().replace(&folder, ""))
}

#[test]
fn the_sample_shows_the_defaults() {
    let (sample, defaults) = (read(SAMPLE).unwrap().0.sections, Sections::default());
    assert_eq!((sample.desk, sample.positioning), (defaults.desk, defaults.positioning));
    assert_eq!(sample.signalling, defaults.signalling);
}

#[test]
fn every_key_in_the_samples_is_a_real_one() {
    let body = SAMPLE.lines().skip_while(|line| !line.starts_with("##"));
    let uncommented: Vec<&str> = body.map(|line| line.strip_prefix("# ").unwrap_or(line)).collect();
    let sections: Sections = toml::from_str(&uncommented.join("\n")).unwrap();
    assert_eq!(sections.network.len(), 1);
    let hep = sections.listen.hep(&Source::default()).unwrap().unwrap();
    assert!(hep.admits(hep.address.ip()), "a trial on loopback must get in");
    let sections: Sections =
        toml::from_str(include_str!("../../config/two-networks.toml")).unwrap();
    assert_eq!(sections.network.len(), 2);
}

#[test]
fn a_password_file_is_found_beside_the_settings_and_read_as_saved() {
    let (settings, endpoints) = read(&format!("{NETWORK}password_file = \"secret\"")).unwrap();
    assert_eq!(endpoints[0].login.password.reveal(), "hemligt");
    assert!(settings.site().networks[0].unencrypted);
}

#[test]
fn a_mistake_is_named_with_its_file_line_and_remedy() {
    let network = |rest: &str| format!("{NETWORK}password = \"x\"\n{rest}");
    let mistakes = [
        "[desk]\nnmae = \"3\"".into(),
        "[desk]\ncolour = 1".into(),
        "[desk]\nbell = true,\nmouse = true".into(),
        "[desk]\nname = \"3\",\nmouse = true".into(),
        "[desk]\nformats = [\n\"minutes\"\n\"utm\"\n]".into(),
        "[desk]\nformats = [\n\"minutes\",\n\"gps\"\n]".into(),
        "```toml\n[desk]\n```".into(),
        "[desk]\ncountry_code = 46".into(),
        "[desk]\nname = “desk 3”".into(),
        "[desk]\nname = desk".into(),
        "[desk]\nbell = \"yes\"".into(),
        "[desk]\nbell = true\nbell = false".into(),
        "[positioning]\n\nrepeat_seconds = 0".into(),
        "[positioning]\nrepeat_seconds = \"30\"".into(),
        "[network]\nname = \"Telia\"".into(),
        "[[network]]\nname = \"Telia\"".into(),
        NETWORK.into(),
        NETWORK.replace("http://", ""),
        NETWORK.replace("[\"467050\"]", "\"467050\""),
        NETWORK.replace("467050", "4670*"),
        network("profile = \"ETSY\""),
        network("password_env = \"X\""),
        network("ca_file = \"secret\""),
        network("ca_file = \"C:\\certs\\ca.pem\""),
        network("http_user = \"sos\""),
        network("proxy_password = \"x\""),
        network("proxy_user = \"sos\"\nproxy_password_file = \"secret\""),
        network("key_file = \"secret\""),
        network("pinned_cert_file = \"secret\""),
        network("pinned_cert_file = \"secret\"\nca_file = \"secret\""),
        network("standby_pinned_cert_file = \"secret\""),
        network(&network("")),
        network(&network("").replace("Telia", "Tre")),
        format!("{NETWORK}password_env = \"PEJL_NOT_SET\""),
        "[keys]\nnote = \"n\"".into(),
        "[keys]\nnote = \"p\"".into(),
        "[keys]\nquit = \"z\"".into(),
        "[keys]\nnote = \"alt-n\"".into(),
        "[desk]\nlanguage = \"se\"".into(),
        network("services = [\"tracking\"]"),
        "[hall]\nservers = [\"nats://192.0.2.7\"]".into(),
        "[hall]\nservers = [\"127.0.0.1:4222\"]".into(),
        "[listen]\nhttp = \"9112\"".into(),
        "[listen]\nhep = \"0.0.0.0:9060\"".into(),
        "[listen]\nhep_senders = [\"proxy\"]".into(),
        "[signalling]\nemergency_numbers = [\"1*2\"]".into(),
        "[signalling]\nnetwork = \"Tre\"".into(),
        "[listen]\nhttp = \"127.0.0.1:9112\"".into(),
        "[listen]\nhttp = \"0.0.0.0:9112\"\ntoken = \"a\"".into(),
        "[listen]\nhttp = \"127.0.0.1:9112\"\ntoken = \"a\"\nread_token = \"a\"".into(),
    ];
    let said = mistakes
        .map(|text: String| read(&text).err().unwrap_or_else(|| panic!("accepted: {text}")));
    insta::assert_snapshot!(said.join("\n"));
}

#[test]
fn rule_12_no_error_repeats_a_password() {
    for line in [
        "password = hemligt",
        "password = \"hemligt",
        "password = [\"hemligt\"]",
        "pasword = \"hemligt\"",
        "password = \"hemligt\" x",
        "standby_url = \"https://sos:hemligt@gmlc.example/\"",
        "proxy = \"http://sos:hemligt@proxy.example/\"",
        "push_url = \"https://sos:hemligt@psap.example/\"\npassword = \"a\"\npush_password = \"b\"",
    ] {
        let said = read(&format!("{NETWORK}{line}")).err().unwrap();
        assert!(said.contains("line 6") && !said.contains("hemligt"), "{said}");
    }
}

#[test]
fn plain_http_beyond_loopback_can_be_waived() {
    assert!(
        read("[listen]\nhttp = \"0.0.0.0:9112\"\ntoken = \"a\"\nallow_plain_http = true").is_ok()
    );
}

#[test]
fn a_word_from_a_list_may_be_in_any_case() {
    let text = format!(
        "[desk]\nlanguage = \"SV\"\ntheme = \"Dark\"\nglyphs = \"ASCII\"\nformats = [\"SWEREF99TM\"]\n\
         {NETWORK}password = \"Hemligt\"\nprofile = \"ETSI\"\nstop_angle = \"Sweep \"\nservices = [\"Choices\"]"
    );
    let [(typed, its), (lower, theirs)] =
        [text.clone(), text.to_lowercase()].map(|it| read(&it).unwrap());
    assert_eq!(typed.sections.desk, lower.sections.desk);
    assert_eq!((its[0].dialect, &its[0].services), (theirs[0].dialect, &theirs[0].services));
    assert_eq!((typed.language(), its[0].login.password.reveal()), (Language::Swedish, "Hemligt"));
}
