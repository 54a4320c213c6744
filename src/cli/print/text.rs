//! Calls, positions and places as labelled lines of text.

use jiff::Timestamp;

use crate::call::{Cell, Network, Setup};
use crate::desk::Site;
use crate::map::{Atlas, Found};
use crate::position::json;
use crate::position::{Format, Report, Shape, words};

type Lines = Vec<(String, String)>;

fn labelled(label: &str, texts: impl IntoIterator<Item = String>) -> Lines {
    texts.into_iter().map(|text| (label.to_owned(), text)).collect()
}

pub fn call(
    setup: &Setup,
    seen: Option<Timestamp>,
    network: Option<&Network>,
    site: &Site,
) -> Lines {
    let number = setup.a_number.as_ref().map_or("none".into(), |number| {
        let parts = [
            Some(number.grouped()),
            number.country().map(Into::into),
            setup.restricted.then(|| "restricted".into()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    });
    let gt = setup.gt.as_ref().map_or("none".into(), |gt| {
        match network.and_then(|it| Some((it, it.split(gt)?))) {
            Some((network, (series, rest))) => format!("{series} {rest}, {}", network.name),
            None => gt.to_string(),
        }
    });
    let fields = setup.signalling.iter().map(|field| (field.name.clone(), field.to_string()));
    [
        labelled("Seen", seen.map(json::time)),
        labelled("A-number", [number]),
        labelled("GT", [gt]),
        labelled("Cell", setup.cell.as_deref().map(Cell::in_words)),
        labelled("Network", network.filter(|_| setup.gt.is_none()).map(|it| it.name.clone())),
        labelled("IMEI", setup.imei.clone()),
        labelled("IMSI", setup.imsi.clone()),
        labelled("Called", setup.called.as_ref().map(|called| site.called.in_words(called))),
        labelled("Warning", setup.warnings()),
        labelled("", (!setup.signalling.is_empty()).then(String::new)),
        fields.collect(),
    ]
    .concat()
}

pub fn report(
    report: &Report,
    formats: &[Format],
    whereabouts: Lines,
    warnings: Vec<String>,
) -> Lines {
    let outcome = match &report.outcome {
        Ok(fix) => {
            let formats = [formats, &[Format::Degrees]].concat();
            let measured = fix.time.map_or("age unknown".into(), |time| {
                match Timestamp::now().duration_since(time) {
                    age if age.as_secs() < -5 => {
                        format!("{}, which is in the future: age unknown", json::time(time))
                    }
                    age => format!("{}, {} old", json::time(time), words::duration(age)),
                }
            });
            [
                labelled(
                    "Position",
                    Format::write_each(&formats, fix.shape.point()).iter().map(ToString::to_string),
                ),
                labelled("Uncertainty", [words::accuracy(fix.shape.reach_m())]),
                labelled("Area", [words::shape(&fix.shape)]),
                labelled(
                    "Mast",
                    fix.shape.masts().filter_map(|mast| {
                        Some(format!("{}, not the caller", Format::Degrees.write(mast)?))
                    }),
                ),
                labelled("Confidence", [words::confidence(fix.confidence)]),
                labelled("Measured", [measured]),
                whereabouts,
                labelled("Source", [words::source(fix)]),
                labelled(
                    "Motion",
                    Some(words::motion(fix).join(", ")).filter(|motion| !motion.is_empty()),
                ),
            ]
            .concat()
        }
        Err(failure) => {
            [labelled("No position", [failure.sentence()]), labelled("Server", failure.evidence())]
                .concat()
        }
    };
    let circumstances = report.circumstances.in_words(json::time);
    let subscriber =
        labelled("Subscriber", report.subscriber.as_ref().map(|subscriber| subscriber.id.clone()));
    [
        subscriber,
        report.labels.named().map(|(name, value)| (name.into(), value.into())).collect(),
        labelled("Occasion", report.occasion.map(|it| it.label().into())),
        outcome,
        circumstances.into_iter().map(|(label, words)| (label.into(), words)).collect(),
        labelled("Address", report.address.in_words()),
        labelled("Warning", warnings),
    ]
    .concat()
}

pub fn place(found: &Found, atlas: &Atlas) -> Lines {
    let formats =
        Format::write_all(found.at).map(|written| (written.name.to_owned(), written.figures));
    // A typed coordinate is exact, unlike a network's bare point.
    let spot = Shape::Circle { centre: found.at, radius_m: 1.0 };
    let whereabouts = if found.name.is_none() { atlas.whereabouts(&spot) } else { Vec::new() };
    labelled("Found", [found.reading.clone()])
        .into_iter()
        .chain(formats)
        .chain(whereabouts)
        .collect()
}
