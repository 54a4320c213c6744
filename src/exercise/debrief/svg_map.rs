//! A call's map: what was handed over, a better point that was known, and the truth.

use super::marks::Marks;
use crate::map::{Atlas, Mark, Scene};
use crate::pages::SvgMap;
use crate::position::Shape;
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
    /// With no hand-over, it has the best fix that there was.
    pub(super) fn scene(&self) -> Scene<'_> {
        let (work, last) = (&self.work, self.work.hand_overs.last());
        let better = match last {
            Some(last) => last.better().map(|it| &it.fix),
            None => work.call.headline().map(|it| &it.fix),
        };
        let end = work.released().unwrap_or(work.truth.lasts).min(work.time_had());
        Scene {
            fix: work.passed_on().map(|it| &*it.fix),
            rivals: Vec::from_iter(better.map(|fix| (&fix.shape, t("best known").into()))),
            pin: Some((last.map_or(work.truth.route.after(end), |it| it.truth), t("truth").into())),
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
    let whole = Scene {
        rivals: [&passed[..], &better].concat(),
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
