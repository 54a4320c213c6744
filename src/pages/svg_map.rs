//! A map as SVG: the console's own cartography, with the areas drawn sharply over it.

use std::collections::BTreeMap;

use super::html::{element, escaped};
use crate::console::Look;
use crate::map::{Atlas, Picture, Scene, View};
use crate::position::{LatLon, Shape};
use crate::text::t;

const SIZE: (usize, usize) = (96, 30);
/// In dots.
const NAME_ROOM: f64 = 4.0;
/// In the order of the quarters that they fill: 1 and 2 are the upper ones, 4 and 8 the lower.
const QUADRANTS: &str = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";
/// The column and row of each braille dot, by its bit.
const DOTS: [(usize, usize); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];

/// One unit is a braille dot.
pub struct SvgMap {
    view: View,
    ground: String,
    areas: String,
    /// Later marks go under earlier ones.
    marks: Vec<([f64; 2], String)>,
}

impl SvgMap {
    /// The ground under what the scene holds. Nothing of the scene itself is drawn.
    pub fn fitting(scene: &Scene, atlas: &Atlas) -> Option<Self> {
        let (view, backdrop) =
            (atlas.fit(scene, SIZE)?, Scene { is_backdrop: true, ..Scene::default() });
        Some(Self {
            view,
            marks: Vec::new(),
            areas: String::new(),
            ground: ground(&atlas.draw(&view, &backdrop, Look::PAPER.map_style())),
        })
    }

    pub fn across_m(&self) -> f64 {
        self.view.across_m()
    }

    pub fn line(&mut self, class: &str, points: impl IntoIterator<Item = LatLon>) {
        self.areas += &format!("<path class=\"{class}\" d=\"{}\"/>", self.path(points));
    }

    pub fn area(&mut self, class: &str, shape: &Shape) {
        let outlines = shape.outlines(self.view.metres_per_dot() / 4.0);
        let rings = outlines.iter().flat_map(|outline| outline.paths());
        let path: String = rings.map(|ring| self.path(ring.iter().copied())).collect();
        self.areas += &format!("<path class=\"{class}\" d=\"{path}\"/>");
    }

    pub fn cross(&mut self, class: &str, at: LatLon, name: &str) {
        self.mark(class, at, "<path d=\"M-1.5-1.5l3 3m0-3l-3 3\"/>", name);
    }

    pub fn dot(&mut self, class: &str, at: LatLon, name: &str) {
        self.mark(class, at, "<circle r=\"1.1\"/>", name);
    }

    /// What is drawn over the ground keeps off the scale and the credit below it.
    pub fn finish(self) -> String {
        let (Self { ground, areas, .. }, [width, height]) = (&self, self.view.dots());
        let marks: String = self.marks.iter().rev().map(|(_, mark)| mark.as_str()).collect();
        format!(
            "<svg class=\"map\" viewBox=\"0 0 {width} {}\" role=\"img\">{ground}<svg width=\"{width}\" height=\"{height}\">{areas}{marks}</svg></svg>",
            4 * SIZE.1
        )
    }

    /// For the foot of a page with maps.
    pub fn credit() -> String {
        element("p", t("Maps © OpenStreetMap contributors, GSHHG, GeoNames, SCB, Trainline"))
    }

    /// Its name is left out where an earlier mark is in the way.
    fn mark(&mut self, class: &str, at: LatLon, sign: &str, name: &str) {
        let [x, y] = self.view.dot_of(at);
        let is_clear = |(other, _): &([f64; 2], _)| (other[0] - x).hypot(other[1] - y) > NAME_ROOM;
        let name = if self.marks.iter().all(is_clear) { escaped(name) } else { String::new() };
        self.marks.push(([x, y], format!(
            "<g class=\"{class}\" transform=\"translate({x:.1} {y:.1})\">{sign}<text x=\"2.2\" y=\"-1.5\">{name}</text></g>"
        )));
    }

    fn path(&self, points: impl IntoIterator<Item = LatLon>) -> String {
        let dots = self.view.path(points).into_iter().map(|[x, y]| format!("{x:.1} {y:.1}"));
        format!("M{}", dots.collect::<Vec<_>>().join("L"))
    }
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
                        escaped(&cell.glyph.to_string())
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
