//! The map sites whose links are read, and where each keeps its pin and the middle of its view.

use Source::*;

/// A place in a link, among the parts that `/ ? & # !` divide it into.
#[derive(Debug, Clone, Copy)]
pub enum Source {
    /// A latitude and a longitude, in the part that starts so.
    Pair(&'static str),
    /// The same, but only where a part starts with the second text too.
    PairWith(&'static str, &'static str),
    /// A latitude and a longitude, each in a part of its own.
    Apart(&'static str, &'static str),
    /// A latitude and a longitude in the two parts after the one that starts so.
    Following(&'static str),
    /// A coordinate in any form, or a name, in the part that starts so.
    Search(&'static str),
    /// The same, in the last part of the path between this one and the view.
    Path(&'static str),
    /// Metres in `n=` and `e=`, in the grid whose EPSG code follows this part.
    MetresAfter(&'static str),
    /// Metres in `n=` and `e=`, in SWEREF 99 TM.
    Metres,
    PlusCode,
}

pub struct Site {
    /// Any of these, as a whole label of the host's name.
    pub labels: &'static [&'static str],
    pub name: &'static str,
    /// The first that a link has is its place.
    pub pins: &'static [Source],
    pub views: &'static [Source],
}

pub const SITES: [Site; 9] = [
    Site {
        labels: &["google"],
        name: "Google Maps",
        pins: &[
            Search("destination="),
            Search("daddr="),
            Path("dir"),
            Apart("3d", "4d"),
            Search("q="),
            Search("query="),
            Path("place"),
            Path("search"),
        ],
        views: &[Pair("@"), Pair("ll="), Pair("center="), Pair("viewpoint=")],
    },
    Site {
        labels: &["apple"],
        name: "Apple Maps",
        pins: &[
            Pair("coordinate="),
            Search("destination="),
            Search("daddr="),
            Search("q="),
            PairWith("ll=", "q="),
        ],
        views: &[Pair("ll="), Pair("center="), Pair("sll=")],
    },
    Site {
        labels: &["openstreetmap", "osm"],
        name: "OpenStreetMap",
        pins: &[Apart("mlat=", "mlon="), Search("query=")],
        views: &[Following("map="), Apart("lat=", "lon=")],
    },
    Site {
        labels: &["bing"],
        name: "Bing Maps",
        pins: &[Pair("sp=point."), Search("q="), Search("where1=")],
        views: &[Pair("cp=")],
    },
    Site {
        labels: &["waze"],
        name: "Waze",
        pins: &[Pair("to=ll."), Pair("ll="), Search("q=")],
        views: &[Pair("latlng=")],
    },
    Site { labels: &["hitta"], name: "hitta.se", pins: &[Pair("aic=")], views: &[Pair("~")] },
    Site {
        labels: &["eniro"],
        name: "Eniro",
        pins: &[Pair("g="), Search("q=")],
        views: &[Pair("c=")],
    },
    Site {
        labels: &["lantmateriet"],
        name: "Lantmäteriet",
        pins: &[MetresAfter("plats")],
        views: &[Metres],
    },
    Site { labels: &["plus"], name: "plus.codes", pins: &[PlusCode], views: &[] },
];

/// How links begin whose place only their server knows, or that are packed in a code of its own.
pub const SHORTENED: &str = "maps.app.goo.gl/ goo.gl/ g.co/ g.page/ share.google/ maps.apple/ \
    osm.org/go/ openstreetmap.org/go/ binged.it/ waze.com/ul/h ul.waze.com/ul/h kartor.eniro.se/m/ \
    bit.ly/ tinyurl.com/ t.co/";
