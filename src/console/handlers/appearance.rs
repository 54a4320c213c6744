//! The keys that change the glyphs, the theme and the coordinate format.

use super::request::{Request, say};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::position::{Format, LatLon};
use crate::text::tr;

/// `map_centre` stands in where no fix is shown.
pub fn press(
    action: Action,
    model: &Model,
    map_centre: impl FnOnce() -> LatLon,
) -> Option<Vec<Request>> {
    Some(match action {
        Action::Glyphs => vec![Request::Look(model.look.next_glyphs())],
        Action::Theme => vec![Request::Look(model.look.next_theme())],
        Action::Format => {
            let point = model.shown().map_or_else(map_centre, |shown| shown.point);
            next_format(&model.formats, point).unwrap_or_default()
        }
        _ => return None,
    })
}

/// Steps the last format on to the next one that applies at the point.
fn next_format(formats: &[Format], point: LatLon) -> Option<Vec<Request>> {
    let (&last, fixed) = formats.split_last()?;
    let following = Format::ALL.into_iter().cycle().skip_while(|format| *format != last).skip(1);
    let mut others = following.take(Format::ALL.len()).filter(|format| !fixed.contains(format));
    let (next, written) = others.find_map(|format| Some((format, format.write(point)?)))?;
    Some(vec![
        Request::Formats([fixed, &[next]].concat()),
        say(tr!("Coordinates in {}.", written.name)),
    ])
}
