//! The map's last row: north, the scale bar, and whom the map is credited to.

use super::canvas::Canvas;
use super::picture_data::PictureData;
use crate::map::credit::Credit;
use crate::map::{Cell, Foreground};
use crate::position::words;

/// The shortest that the bar is made, in cells.
const SHORTEST_BAR: f64 = 5.0;

/// Where no wording of the credit fits beside the scale, it is written on the ground above.
pub fn row(canvas: &mut Canvas, fetched: &PictureData) -> Vec<Cell> {
    let cols = canvas.view.cols;
    let street_map = fetched.street_map.filter(|_| !fetched.streets.is_empty());
    let drawn = fetched.streets.iter().map(|patch| &*patch.tile);
    let credit = street_map.map_or_else(Credit::overview, |map| Credit::of(map, drawn));
    let credits = credit.wordings().map(|credit| canvas.spell(&credit));

    let bar = scale_bar(canvas, (cols as f64 / 3.0).clamp(SHORTEST_BAR, 24.0));
    // In ASCII, ^ is a mast.
    let north = if canvas.style.ascii { "" } else { " N↑" };
    let scales = [format!("{north} {bar}"), format!(" {}", scale_bar(canvas, SHORTEST_BAR))];
    let scales = scales.map(|scale| canvas.spell(&scale));
    let both = scales.iter().find_map(|scale| {
        Some((scale, credits.iter().find(|credit| scale.len() + 2 + credit.len() <= cols)?))
    });
    let mut row = Cell::text(both.map_or(&scales[0], |it| it.0), Foreground::ScaleAndGrid);
    match (both, credits.last()) {
        (Some((_, credit)), _) => {
            row.resize(cols - credit.len(), Cell::BLANK);
            row.extend(Cell::text(credit, Foreground::Grid));
        }
        (None, Some(credit)) => canvas.write_in_corner(credit, Foreground::StreetName),
        (None, None) => {}
    }
    row
}

/// "├── 1 km ──┤". The length is from the middle of one end to the middle of the other.
fn scale_bar(canvas: &Canvas, most_cells: f64) -> String {
    let cell_m = 2.0 * canvas.view.metres_per_dot();
    let longest_m = (cell_m * most_cells).max(1.0);
    let power = 10f64.powf(longest_m.log10().floor());
    let metres = [5.0, 2.0, 1.0]
        .map(|times| times * power)
        .into_iter()
        .find(|it| *it <= longest_m)
        .unwrap_or(power);
    let length = words::distance(metres).replace(".0 ", " ").replace(",0 ", " ");
    let between = ((metres / cell_m).round() as usize).saturating_sub(1).min(canvas.view.cols);
    let [left, right] = if canvas.style.ascii { ['|', '|'] } else { ['├', '┤'] };
    match format!(" {length} ") {
        inside if inside.len() + 2 <= between => format!("{left}{inside:─^between$}{right}"),
        _ => format!("{left}{:─^between$}{right} {length}", ""),
    }
}
