//! Draws a map: the ground, then the caller's area, then whatever words there is room for.

mod base;
mod canvas;
mod capabilities;
mod country;
mod glyphs;
mod grid;
mod inset;
mod labels;
mod legend;
mod marks;
mod named_road;
mod names;
mod notes;
mod other_reading;
mod outlines;
mod picture_data;
mod pointers;
mod scale_and_credit;
mod scene;
mod street_names;
mod towns;
mod vehicle;

pub use capabilities::Style;
pub use country::view as whole_country;
pub(super) use inset::{Grounds, ground as inset_ground};
pub use scene::{Scene, whose};

use super::data::MapData;
use super::tiles::Wait;
use super::{Foreground, Picture, View};
use canvas::Canvas;
use inset::Inset;

/// The picture, and whether all the data for it was at hand.
pub(super) fn draw(
    data: &MapData,
    insets: &Grounds,
    wait: Wait,
    view: &View,
    scene: &Scene,
    style: Style,
) -> (Picture, bool) {
    let mut canvas = Canvas::new(*view, style);
    let mut fetched = picture_data::PictureData::new(data, wait);
    base::paint(&mut canvas, &mut fetched);
    canvas.is_country = country::is_wanted(view, scene);
    if canvas.is_country {
        country::paint(&mut canvas, &mut fetched);
    }
    outlines::draw(scene, &mut canvas);
    let scale = scale_and_credit::row(&mut canvas, &fetched);
    if let Some(fault) = notes::fault(&canvas, &fetched) {
        canvas.write_in_corner(&canvas.spell(&fault), Foreground::ScaleAndGrid);
    }
    marks::draw(scene, &mut canvas);
    scene.fix.into_iter().for_each(|fix| other_reading::label(fix, &mut canvas));
    pointers::to_marks(scene, &mut canvas);
    let origin = pointers::origin(scene, view);
    let inset = if scene.is_backdrop { None } else { Inset::place(&mut canvas, origin, insets) };
    names::write(&mut canvas, &mut fetched, scene, origin);
    let has_room = view.cols >= grid::FROM_COLS && !canvas.is_country;
    if has_room || (fetched.is_whole && notes::has_no_ground(&canvas)) {
        grid::draw(&mut canvas);
    }

    let mut picture = glyphs::compose(&canvas);
    let legend = legend::row(&canvas, &picture, scene, &notes::roughness(&canvas, &fetched));
    inset.into_iter().for_each(|inset| inset.lay_on(&mut picture));
    let foot = [legend, scale];
    let left_out = foot.len().saturating_sub(view.foot_rows);
    foot.into_iter().skip(left_out).for_each(|row| picture.push_row(row));
    (picture, fetched.is_whole)
}
