//! Degrees, minutes and seconds, with their marks, labels and separators.

use super::*;

#[test]
fn degrees_are_read_with_any_separator_label_or_bracket() {
    let texts = [
        "59.3293, 18.0686",
        "59.3293,18.0686",
        "59,3293 18,0686",
        "59,3293, 18,0686",
        "59,3293,18,0686",
        "59.3293\t18.0686.",
        "59.3293\u{a0}|\u{2009}18.0686",
        "\u{202a}59.3293 · 18.0686\u{202c}",
        "n59,3293 ö18,0686",
        "18.0686 O 59.3293 N",
        "lat: 59.3293 long: 18.0686",
        "Längd 18,0686 Bredd 59,3293",
        "Lat. 59.3293 N, Lng. 18.0686 E",
        "Position (lon/lat): 18.0686, 59.3293",
        "18.0686, 59.3293 (long, lat)",
        "WGS84 decimal (lat, lon) 59.3293, 18.0686",
        "[59.3293, 18.0686] EPSG:4326",
        "”59.3293, 18.0686”",
        r#"{"lat": "59.3293", "lng": "18.0686"}"#,
        "59 3293 18 0686",
    ];
    assert_only(STOCKHOLM, "WGS 84 degrees", &texts);
}

#[test]
fn minutes_and_seconds_are_read_with_any_marks() {
    let minutes = [
        "N 59 19,758 O 18 04,116",
        "59 19.758 18 4.116",
        "59°19,758'N 018°04,116'E",
        "59º19.758’N 18º04.116’E (WGS 84 DDM)",
        "N59d19.758m E18d04.116m",
        "N 59 19 758 E 18 04 116",
        "N 59 19,758 E 18 04 116",
    ];
    assert_only(STOCKHOLM, "WGS 84 deg min", &minutes);
    let seconds = [
        "59°19'45.5\"N 18°04'07''E",
        "\"59°19'45.5\"N 18°04'07\"E\"",
        "nord 59 grader 19 minuter 45,5 sekunder ost 18 4 7",
        "59 deg. 19 min. 45.5 sec. N, 18 deg. 4 min. 7 sec. E",
        "59d19m45.5sN 18d04m07sE",
        "59:19:45.5N 18:04:07E",
    ];
    assert_only(STOCKHOLM, "WGS 84 DMS", &seconds);
}

#[test]
fn rule_8_decimals_count_after_a_unit_mark_or_a_space() {
    assert_only(STOCKHOLM, "WGS 84 degrees", &["59°.3293N 18°.0686E", "59, 3293, 18, 0686"]);
    let minutes =
        ["59°19'.758N 18°04'.116E", "59°19′,758 18°04′,116", "N 59° 19. 758 E 18° 04. 116"];
    assert_only(STOCKHOLM, "WGS 84 deg min", &minutes);
    assert_only(STOCKHOLM, "WGS 84 DMS", &["59°19'45\".5N 18°04'07\".0E"]);
}

#[test]
fn packed_figures_are_angles() {
    let minutes = ["5919.758N 01804.116E", "5919.758,N,01804.116,E", "5919.758N/1804.116E"];
    assert_only(STOCKHOLM, "WGS 84 deg min", &minutes);
    assert_only(STOCKHOLM, "WGS 84 DMS", &["591945.5N0180407.0E", "N591945,5 E0180407"]);
    assert_eq!(names("591945N 180407E"), ["WGS 84 DMS"]);
}

#[test]
fn south_and_west_are_read_by_sign_or_letter() {
    for typed in [
        "-34.5, -56.25",
        "−34.5 –56.25",
        "34,5 S 56,25 V",
        "S34 30 W56 15",
        "-34.5°S -56.25°W",
        "34d30m00S 56d15m00W",
    ] {
        assert_eq!(readings(typed)[0].at, LatLon::new(-34.5, -56.25), "{typed}");
    }
}

#[test]
fn rule_8_a_dash_between_the_halves_is_never_silently_a_minus() {
    for dash in ["-", "‐", "–", "—", "−"] {
        let with = |text: &str| text.replace('~', dash);
        let lettered = ["N 59°19.758' ~ E 18°04.116'", "59~19.758N~018~04.116E"].map(with);
        assert_only(STOCKHOLM, "WGS 84 deg min", &lettered.each_ref().map(String::as_str));
        for typed in ["59.3293 ~ 18.0686", "59.3293~18.0686", "59.3293N ~18.0686E"].map(with) {
            assert_eq!(names(&typed), ["WGS 84 degrees, as east", "WGS 84 degrees, as west"]);
        }
        assert_only(LatLon::new(59.3293, -18.0686), "WGS 84 degrees", &[&with("59.3293 ~18.0686")]);
    }
}

#[test]
fn an_ambiguous_entry_gives_every_reading() {
    assert_eq!(names("59 19 18 04"), ["WGS 84 deg min", "WGS 84 degrees"]);
    assert_eq!(names("59 19 45 18 04 07"), ["WGS 84 DMS", "WGS 84 deg min"]);
    assert_eq!(names("18.0686 59.3293"), ["WGS 84 degrees", "WGS 84 degrees, longitude first"]);
    assert_eq!(names("N 51.5 0.12"), ["WGS 84 degrees, as east", "WGS 84 degrees, as west"]);
}

#[test]
fn a_named_notation_settles_an_ambiguity() {
    assert_eq!(names("DDM 59 19 45 18 04 07"), ["WGS 84 deg min"]);
    assert!(read("DMS 59.3293 18.0686").is_err());
}

#[test]
fn a_second_half_that_is_much_coarser_is_flagged_or_refused() {
    assert_eq!(names("59.32930, 18.0"), ["WGS 84 degrees, perhaps cut short"]);
    assert_eq!(names("59°19.758'N 18°E"), ["WGS 84 deg min"]);
    assert_refused(Unreadable::Unalike, &["N 59°19.758' E 18°", "N 59.3293 E 1 8.0686"]);
}

#[test]
fn rule_3_half_a_coordinate_is_no_place() {
    let halves = [
        "59,3293",
        "59,3",
        "59.3293",
        "N 59 19,758",
        "59° 19.758",
        "59 19 45,5",
        "59°19'45\"N",
        "E 018 04,116",
        "5919.758,N",
        "6580743",
    ];
    assert_refused(Unreadable::Half, &halves);
    for typed in [
        "N 59 19,758 E",
        "N 59.1 N 18.1",
        "59 61.5 18 04.1",
        "E4 123",
        "302930.8N 147552",
        "070-174 06 05",
    ] {
        assert!(read(typed).is_err(), "{typed}");
    }
}

#[test]
fn rule_3_a_placeholder_or_a_number_out_of_range_is_no_place() {
    assert_refused(Unreadable::Placeholder, &["0.0, 0.0", "N 0 E 0", "-1.0 -1.0", "geo:0,0"]);
    assert_refused(Unreadable::OutOfRange, &["91.0 18.0", "N 59 61.5 E 18 04.1", "geo:59.3,181.0"]);
}

#[test]
fn rule_8_every_character_is_accounted_for() {
    assert_refused(not_understood("UNGEFÄR"), &["59.3293 18.0686 (ungefär)"]);
    assert_refused(not_understood("?"), &["59.3293 18.06?6"]);
    assert_refused(not_understood("\u{fffd}"), &["\u{202e}59.3293 18.0686", "59.3\x1b 18.0"]);
    assert_refused(Unreadable::Unpaired, &["(59.3293, 18.06", "9.3293, 18.0686]"]);
    assert_refused(Unreadable::UnknownSystem("ED 50".into()), &["59.3293 18.0686 (ED 50)"]);
}
