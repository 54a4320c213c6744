//! The names of towns and villages. Every map has one, if only as a pointer from its edge.

use std::collections::HashSet;

use super::canvas::Canvas;
use super::{country, labels, pointers};
use crate::map::places::{self, Place};
use crate::map::view::Dot;
use crate::map::{Foreground, View, words};
use crate::position::LatLon;

/// At most one name for this many cells.
const CELLS_A_PLACE: usize = 140;
/// Closer than this many metres a dot, a town is an area, and a dot for it would claim too much.
const DOTS_FROM_M: f64 = 4.0;
/// On a wider map, the nearest place is named only if it is large enough.
const NEAREST_TO_ACROSS_M: f64 = 25_000.0;
const TOWN: [char; 2] = ['•', '*'];
/// No two names are nearer than this, in dots across and down.
const APART: Dot = [18.0, 10.0];

/// Names that have been written, with where they belong.
#[derive(Default)]
struct Written<'a>(Vec<(&'a str, Dot)>);

impl<'a> Written<'a> {
    fn add(&mut self, canvas: &mut Canvas, name: &'a str, dot: Dot, has_dot: bool) {
        // Suburbs give way to smaller places where there would be no name at all.
        let is_crowded = self.0.iter().any(|(other, at)| {
            *other == name || (0..2).all(|axis| (at[axis] - dot[axis]).abs() < APART[axis])
        });
        let is_written = match has_dot {
            _ if is_crowded => false,
            true => labels::beside(canvas, dot, TOWN, name, Foreground::PlaceName),
            false => labels::over(canvas, dot, name, Foreground::PlaceName),
        };
        self.0.extend(is_written.then_some((name, dot)));
    }

    /// Without its dot, if that lies under a mark or an outline.
    fn insist_on(&mut self, canvas: &mut Canvas, town: Place) {
        let (name, dot) = (town.name, canvas.view.dot_of(town.at));
        self.add_towns(canvas, [town].into_iter());
        let cell = canvas.view.cell(dot).filter(|_| self.0.iter().all(|(it, _)| *it != name));
        if cell.is_some_and(|cell| labels::nearest_free(canvas, cell, name, Foreground::PlaceName))
        {
            self.0.push((name, dot));
        }
    }

    fn is_full(&self, view: &View) -> bool {
        self.0.len() > view.cols * view.rows / CELLS_A_PLACE + 1
    }

    /// They stand close together, with their names on the side away from the middle of the country.
    fn add_cities(&mut self, canvas: &mut Canvas) {
        let view = canvas.view;
        for city in country::CITIES.iter().take(view.rows / 3 + 1) {
            let (dot, is_west) = (view.dot_of(city.at), city.at.lon < country::MIDDLE_LON);
            let is_written = labels::to_one_side(canvas, dot, TOWN, city.name, is_west);
            self.0.extend(is_written.then_some((city.name, dot)));
        }
    }

    fn add_towns(&mut self, canvas: &mut Canvas, towns: impl Iterator<Item = Place>) {
        let view = canvas.view;
        for town in towns {
            if self.is_full(&view) {
                break;
            }
            self.add(canvas, town.name, view.dot_of(town.at), view.metres_per_dot() > DOTS_FROM_M);
        }
    }
}

/// The one that the place in words is told by, and far out at sea the nearest of all.
pub fn nearest(point: LatLon) -> Option<Place> {
    words::nearest_place(point).or_else(|| places::nearest(point))
}

/// The built-in towns, and then the street map's `local` places. Gives the names that it wrote.
pub fn write<'a>(
    canvas: &mut Canvas,
    origin: LatLon,
    pin: Option<&'a (LatLon, String)>,
    local: impl Iterator<Item = (&'a str, Dot)>,
) -> HashSet<&'a str> {
    let (view, nearest, mut written) = (canvas.view, nearest(origin), Written::default());
    // A town that has been gone to has its name beside the mark already.
    let is_town = |(at, name): &&(LatLon, String)| {
        view.shows(*at) && in_sight(&view).any(|town| town.name == name)
    };
    written.0.extend(pin.filter(is_town).map(|(at, name)| (name.as_str(), view.dot_of(*at))));
    if canvas.is_country {
        written.add_cities(canvas);
    }
    let mut towns = in_sight(&view);
    written.add_towns(canvas, towns.next().into_iter());
    // After the largest comes the one that the operator is about to say.
    let is_wanted = written.0.is_empty() || view.across_m() <= NEAREST_TO_ACROSS_M;
    if let Some(place) = nearest.filter(|_| is_wanted) {
        written.insist_on(canvas, place);
    }
    written.add_towns(canvas, towns);
    if let Some(place) = nearest.filter(|_| written.0.is_empty()) {
        pointers::to_place(canvas, origin, place);
        written.0.push((place.name, view.dot_of(place.at)));
    }
    for (name, dot) in local {
        if written.is_full(&view) {
            break;
        }
        written.add(canvas, name, dot, false);
    }
    written.0.into_iter().map(|(name, _)| name).collect()
}

/// For an inset, which has neither pointers nor a street map.
pub fn write_largest(canvas: &mut Canvas) {
    let (mut towns, mut written) = (in_sight(&canvas.view), Written::default());
    towns.next().into_iter().for_each(|largest| written.insist_on(canvas, largest));
    written.add_towns(canvas, towns);
}

/// The most populous first.
fn in_sight(view: &View) -> impl Iterator<Item = Place> + use<> {
    let least = least_population(view);
    let towns = places::within(view.corners()).take_while(move |place| place.population >= least);
    towns.take(view.cols * view.rows)
}

/// The wider the view, the larger a place must be to count.
fn least_population(view: &View) -> u32 {
    (view.metres_per_dot().powi(2) / 4_000.0).min(1e6) as u32 / 100 * 100
}
