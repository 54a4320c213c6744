//! A call's map for the debrief's page.

use super::marks::Marks;
use crate::map::{Atlas, Scene};
use crate::pages::SvgMap;
use crate::position::Shape;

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

/// `all` are the trainees who had the call.
pub fn map(atlas: &Atlas, all: &[&Marks]) -> Option<String> {
    let scenes: Vec<Scene> = all.iter().map(|marks| marks.scene()).collect();
    let shapes = scenes.iter().filter_map(|scene| Some((&scene.fix?.shape, String::new())));
    let whole =
        Scene { rivals: shapes.collect(), pin: scenes.first()?.pin.clone(), ..Scene::default() };
    let (mut map, route) = (SvgMap::fitting(&whole, atlas)?, &all.first()?.truth.route);
    map.line("route", [route.start].into_iter().chain(route.onward.iter().copied()));
    for (class, is_passed_on) in [("unused", false), ("area", true)] {
        let theirs =
            all.iter().zip(&scenes).filter(|(marks, _)| marks.passed_on.is_some() == is_passed_on);
        let named = theirs
            .filter_map(|(marks, scene)| Some((&scene.fix?.shape, marks.trainee.name.as_str())));
        for (shape, names) in shared(named) {
            map.area(class, shape);
            map.cross("point", shape.point(), if all.len() > 1 { &names } else { "" });
        }
    }
    scenes.iter().flat_map(|scene| &scene.pin).for_each(|(truth, _)| map.dot("truth", *truth, ""));
    Some(map.finish())
}
