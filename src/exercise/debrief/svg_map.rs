//! A call's map: what was handed over, a better point that was known, and the truth.

use super::marks::Marks;
use crate::map::{Atlas, Mark, Scene};
use crate::pages::SvgMap;
use crate::position::{LatLon, Shape};
use crate::text::t;

/// Trainees with the same fix share a mark: "Åsa +2".
pub fn shared<'a>(fixes: impl Iterator<Item = (&'a Shape, &'a str)>) -> Vec<(&'a Shape, String)> {
    let mut marks: Vec<(&Shape, &str, usize)> = Vec::new();
    for (shape, name) in fixes {
        match marks.iter_mut().find(|(known, ..)| *known == shape) {
            Some((.., others)) => *others += 1,
            None => marks.push((shape, name, 0)),
        }
    }
    marks
        .into_iter()
        .map(|(shape, name, others)| {
            (shape, if others == 0 { name.into() } else { format!("{name} +{others}") })
        })
        .collect()
}

impl Marks<'_> {
    /// Where the caller was at the last hand-over, or else at the end.
    fn truth(&self) -> LatLon {
        let work = &self.work;
        work.hand_overs.last().map_or(work.truth.route.after(work.end()), |it| it.truth)
    }

    /// A small area round the truth, to be fitted and not drawn. Bare points alone would be shown
    /// from so far off that one hides the other.
    pub(super) fn frame(&self) -> Shape {
        Shape::Circle { centre: self.truth(), radius_m: 30.0 }
    }

    /// With no hand-over, it has the best fix that there was.
    pub(super) fn scene(&self) -> Scene<'_> {
        let (work, last) = (&self.work, self.work.hand_overs.last());
        let better = match last {
            Some(last) => {
                last.better().or(work.missed_alert().map(|it| &it.point)).map(|it| &it.fix)
            }
            None => work.call.headline().map(|it| &it.fix),
        };
        Scene {
            fix: work.passed_on().map(|it| &*it.fix),
            rivals: Vec::from_iter(better.map(|fix| (&fix.shape, t("best known").into()))),
            pin: Some((self.truth(), t("truth").into())),
            renamed: vec![
                (Mark::Pin, t("truth")),
                (Mark::Rival, t("best known")),
                (Mark::Caller, t("handed over")),
            ],
            ..Scene::default()
        }
    }
}

/// For the page. `all` are the trainees who had the call.
pub fn map(atlas: &Atlas, all: &[&Marks]) -> Option<String> {
    let scenes =
        Vec::from_iter(all.iter().map(|marks| (marks.scene(), marks.trainee.name.as_str())));
    let passed = shared(scenes.iter().filter_map(|(scene, name)| Some((&scene.fix?.shape, *name))));
    let better =
        shared(scenes.iter().filter_map(|(scene, name)| Some((scene.rivals.first()?.0, *name))));
    let frame = all.first()?.frame();
    let whole = Scene {
        rivals: [&passed[..], &better, &[(&frame, String::new())]].concat(),
        pin: scenes.first()?.0.pin.clone(),
        ..Scene::default()
    };
    let (mut map, route) = (SvgMap::fitting(&whole, atlas)?, &all.first()?.work.truth.route);
    map.line("route", [route.start].into_iter().chain(route.onward.iter().copied()));
    for (shape, names) in passed {
        map.area("area", shape);
        map.cross("point", shape.point(), if all.len() > 1 { &names } else { "" });
    }
    scenes
        .iter()
        .flat_map(|(scene, _)| &scene.pin)
        .for_each(|(truth, _)| map.dot("truth", *truth, ""));
    for (shape, _) in better {
        map.area("unused", shape);
        map.dot("fix", shape.point(), "");
    }
    Some(map.finish())
}
