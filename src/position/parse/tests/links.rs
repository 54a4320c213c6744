//! Links to maps, and `geo:` addresses.

use super::*;

#[test]
fn a_geo_address_is_read_with_its_parameters() {
    let texts = [
        "geo:59.3293,18.0686",
        "GEO:59.3293,18.0686,28;CRS=wgs84?z=15",
        "geo:0,0?q=59.3293,18.0686(Vid bron)",
        "geo:59.1,18.2?q=Bron%4059.3293%2C18.0686",
    ];
    assert_only(STOCKHOLM, "geo: link", &texts);
    assert_only(STOCKHOLM, "geo: link, ±35 m", &["geo:59.3293,18.0686;u=35"]);
    assert_only(STOCKHOLM, "WGS 84 degrees", &["geo:59,3293,18,0686"]);
    assert_refused(Unreadable::UnknownSystem("ed50".into()), &["geo:59.3293,18.0686;crs=ed50"]);
}

#[test]
fn a_pin_outranks_the_view() {
    let google = [
        "https://www.google.com/maps/place/Bron/@59.4,18.2,12z/data=!3m1!4b1!8m2!3d59.3293!4d18.0686",
        "https://www.google.se/maps/place/59%C2%B019'45.5%22N+18%C2%B004'07.0%22E/@59.4,18.2,17z",
        "https://www.google.com/maps/search/59.3293,+18.0686?entry=tts",
        "https://www.google.com/maps/search/?api=1&query=9FFW83H9%2BPC",
        "https://www.google.com/maps/dir/?api=1&origin=59.4,18.2&destination=59.3293%2C18.0686",
        "https://www.google.com/maps/dir/59.4,18.2/59.3293,18.0686/@59.5,18.1,9z/data=!3m1!4b1",
        "maps.google.com/maps?ll=59.4,18.2&q=loc:59.3293+18.0686",
        "Position: <http://maps.google.com/?q=59.3293, 18.0686>",
    ];
    assert_only(STOCKHOLM, "Google Maps", &google);
    for (name, link) in [
        ("Apple Maps", "https://maps.apple.com/place?coordinate=59.3293,18.0686&name=Bron"),
        ("Apple Maps", "https://maps.apple.com/?ll=59.3293,18.0686&q=Min%20plats"),
        ("OpenStreetMap", "https://osm.org/?mlat=59.3293&mlon=18.0686#map=12/59.4/18.2"),
        ("Bing Maps", "https://bing.com/maps?cp=59.4~18.2&sp=point.59.3293_18.0686_Bron"),
        ("Waze", "https://www.waze.com/live-map/directions?to=ll.59.3293%2C18.0686"),
        ("hitta.se", "https://www.hitta.se/kartan!~59.4,18.2,14z/search!aic=59.3293:18.0686"),
        ("Eniro", "https://kartor.eniro.se/?c=59.4,18.2&z=14&g=59.3293,18.0686"),
        ("Lantmäteriet", "https://minkarta.lantmateriet.se/plats/3006/v2.0/?e=674572&n=6580743"),
        ("plus.codes", "https://plus.codes/9FFW83H9+PC"),
    ] {
        assert_only(STOCKHOLM, name, &[link]);
    }
}

#[test]
fn the_middle_of_a_view_is_named_as_only_that() {
    for (name, link) in [
        ("Google Maps", "https://www.google.com/maps/search/apotek/@59.3293,18.0686,15z"),
        ("Apple Maps", "https://maps.apple.com/?ll=59.3293,18.0686&z=12"),
        ("OpenStreetMap", "https://www.openstreetmap.org/#map=17/59.3293/18.0686&layers=C"),
        ("Bing Maps", "https://www.bing.com/maps?cp=59.3293%7E18.0686&lvl=16"),
        ("hitta.se", "https://www.hitta.se/kartan!~59.3293,18.0686,14z"),
        ("Eniro", "https://www.eniro.se/kartor?c=59.3293,18.0686&z=15"),
        ("Lantmäteriet", "https://minkarta.lantmateriet.se/?e=674572&n=6580743&z=9"),
        ("geo: link", "geo:59.3293,18.0686?q=apotek"),
    ] {
        assert_only(STOCKHOLM, &format!("{name}, only the middle of the view"), &[link]);
    }
}

#[test]
fn a_link_without_a_whole_place_is_refused_with_the_reason() {
    let shortened = ["https://maps.app.goo.gl/AbCdEf", "Här är jag https://goo.gl/maps/AbC"];
    assert_refused(Unreadable::ShortenedLink, &shortened);
    let placeless = [
        "geo:0,0?q=Storgatan+1",
        "https://maps.google.com/?q=Storgatan+1",
        "https://www.google.com/maps/place/Bron/@59.4,18.2,12z/data=!8m2!3d59.3293",
        "https://www.openstreetmap.org/?mlat=59.3293#map=12/59.4/18.2",
    ];
    assert_refused(Unreadable::LinkWithoutPlace, &placeless);
    assert_refused(not_understood("norrut"), &["https://waze.com/ul?ll=59.3,18.0&z=9 norrut"]);
    let unknown = Unreadable::UnknownSite("example.org".into());
    assert_refused(unknown, &["https://anna:hemligt@example.org/?q=59.3293,18.0686"]);
}
