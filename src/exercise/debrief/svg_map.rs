//! A call's map as SVG: the console's own cartography, with the areas drawn sharply over it.

use std::collections::BTreeMap;

use quick_xml::escape::escape;

use super::marks::Marks;
use crate::console::Look;
use crate::map::{Atlas, Picture, Scene, View};
use crate::position::{LatLon, Shape};
use crate::text;

const SIZE: (usize, usize) = (96, 30);
/// In the order of the quarters that they fill: 1 and 2 are the upper ones, 4 and 8 the lower.
const QUADRANTS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
/// The column and row of each braille dot, by its bit.
const DOTS: [(usize, usize); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];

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

/// One unit is a braille dot. `all` are the trainees who had the call.
pub fn map(atlas: &Atlas, all: &[&Marks]) -> Option<String> {
    let scenes: Vec<Scene> = all.iter().map(|marks| marks.scene()).collect();
    let shapes = scenes.iter().filter_map(|scene| Some((&scene.fix?.shape, String::new())));
    let view = atlas.fit(
        &Scene { rivals: shapes.collect(), pin: scenes.first()?.pin.clone(), ..Scene::default() },
        SIZE,
    )?;
    let backdrop = Scene { is_backdrop: true, ..Scene::default() };
    let mut svg = ground(&atlas.draw(&view, &backdrop, Look::PAPER.map_style()));
    let route = &all.first()?.truth.route;
    svg += &format!(
        "<path class=\"route\" d=\"{}\"/>",
        path(&view, [route.start].iter().chain(&route.onward))
    );
    for (class, is_passed_on) in [("area unused", false), ("area", true)] {
        let theirs =
            all.iter().zip(&scenes).filter(|(marks, _)| marks.passed_on.is_some() == is_passed_on);
        for (shape, names) in
            shared(theirs.filter_map(|(marks, scene)| {
                Some((&scene.fix?.shape, marks.trainee.name.as_str()))
            }))
        {
            svg += &format!("<path class=\"{class}\" d=\"{}\"/>", outline(&view, shape));
            svg += &mark(&view, shape.point(), "point", if all.len() > 1 { &names } else { "" });
        }
    }
    scenes
        .iter()
        .filter_map(|scene| scene.pin.as_ref())
        .for_each(|(truth, _)| svg += &mark(&view, *truth, "truth", ""));
    let (width, height) = (2 * SIZE.0, 4 * SIZE.1);
    Some(format!("<svg class=\"map\" viewBox=\"0 0 {width} {height}\" role=\"img\">{svg}</svg>"))
}

fn ground(picture: &Picture) -> String {
    let ([mut backgrounds, mut foregrounds], mut words) =
        (<[BTreeMap<u32, String>; 2]>::default(), String::new());
    let square = |x: usize, y: usize, width: usize, height: usize| {
        format!("M{x} {y}h{width}v{height}h-{width}z")
    };
    for (y, row) in (0..).step_by(4).zip(picture.rows()) {
        let mut x = 0;
        for run in row.chunk_by(|a, b| a.background == b.background) {
            *backgrounds.entry(Look::PAPER.rgb(run[0])[1]).or_default() +=
                &square(x, y, 2 * run.len(), 4);
            x += 2 * run.len();
        }
        for (x, cell) in (0..).step_by(2).zip(row) {
            let (foreground, bits) =
                (Look::PAPER.rgb(*cell)[0], (cell.glyph as usize).wrapping_sub(0x2800));
            match QUADRANTS.chars().position(|glyph| glyph == cell.glyph) {
                Some(quarters) => foregrounds.entry(foreground).or_default().extend(
                    (0..4)
                        .filter(|n| quarters >> n & 1 == 1)
                        .map(|n| square(x + n % 2, y + n / 2 * 2, 1, 2)),
                ),
                None if bits < 256 => foregrounds.entry(foreground).or_default().extend(
                    (0..8)
                        .filter(|n| bits >> n & 1 == 1)
                        .map(|n| format!("M{}.2 {}.2h.6v.6h-.6z", x + DOTS[n].0, y + DOTS[n].1)),
                ),
                None => {
                    words += &format!(
                        "<text x=\"{x}\" y=\"{}\">{}</text>",
                        y + 3,
                        escape(text::clean(&cell.glyph.to_string()))
                    )
                }
            }
        }
    }
    let paths = backgrounds
        .iter()
        .chain(&foregrounds)
        .map(|(colour, path)| format!("<path fill=\"#{colour:06x}\" d=\"{path}\"/>"));
    format!("<g class=\"ground\">{}{words}</g>", paths.collect::<String>())
}

fn path<'a>(view: &View, points: impl IntoIterator<Item = &'a LatLon>) -> String {
    let dots =
        view.path(points.into_iter().copied()).into_iter().map(|[x, y]| format!("{x:.1} {y:.1}"));
    format!("M{}", dots.collect::<Vec<_>>().join("L"))
}

fn outline(view: &View, shape: &Shape) -> String {
    shape
        .outlines(view.metres_per_dot() / 4.0)
        .iter()
        .flat_map(|outline| outline.paths())
        .map(|ring| path(view, ring))
        .collect()
}

fn mark(view: &View, at: LatLon, class: &str, name: &str) -> String {
    let [x, y] = view.dot_of(at);
    let sign = if class == "truth" {
        "<circle r=\"1.6\"/>"
    } else {
        "<path d=\"M-1.5-1.5l3 3m0-3l-3 3\"/>"
    };
    format!(
        "<g class=\"{class}\" transform=\"translate({x:.1} {y:.1})\">{sign}<text x=\"2.5\" y=\"-1.5\">{}</text></g>",
        escape(text::clean(name))
    )
}
