//! The grid of latitude and longitude. It needs no map data (safety rule 9).

use super::canvas::Canvas;
use crate::map::{Foreground, View};
use crate::position::LatLon;

/// On a narrower map, a grid is more in the way than of use.
pub const FROM_COLS: usize = 72;
const DATUM: &str = "WGS 84";
/// The grid's steps in thousandths of a minute.
const GRID_STEPS: [i64; 19] = [
    10, 20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 30_000, 60_000, 120_000,
    300_000, 600_000, 1_200_000, 1_800_000, 5_400_000,
];
const STEPS_A_DEGREE: f64 = 60_000.0;

/// The parallels and the meridians in sight, in thousandths of a minute, with their row or column.
fn lines(view: &View) -> [Vec<(i64, usize)>; 2] {
    let [low, high] = view.corners();
    let ticks = |from: f64, to: f64, most: usize| {
        let (from, to) = ((from * STEPS_A_DEGREE) as i64, (to * STEPS_A_DEGREE) as i64);
        let step = GRID_STEPS
            .into_iter()
            .find(|step| (to - from) / step < most.max(2) as i64)
            .unwrap_or(5_400_000);
        (from.div_euclid(step)..=to.div_euclid(step) + 1).map(move |n| n * step)
    };
    let centre = LatLon::from(view.centre);
    let cell = |point: LatLon| view.cell(view.dot_of(point));
    let parallels = ticks(high.lat, low.lat, view.rows / 6);
    let meridians = ticks(low.lon, high.lon.min(low.lon + 359.0), view.cols / 16);
    [
        parallels
            .filter_map(|lat| {
                Some((lat, cell(LatLon { lat: lat as f64 / STEPS_A_DEGREE, ..centre })?.1))
            })
            .collect(),
        meridians
            .filter_map(|lon| {
                Some((lon, cell(LatLon { lon: lon as f64 / STEPS_A_DEGREE, ..centre })?.0))
            })
            .collect(),
    ]
}

/// There are no figures without the name of their datum (safety rule 8).
pub fn draw(canvas: &mut Canvas) {
    let (datum, rows) = (canvas.spell(DATUM), canvas.view.rows);
    let Some(row) = (0..rows).find(|row| canvas.is_free(0, *row, datum.len() + 2)) else { return };
    canvas.write(0, row, &datum, Foreground::Grid);
    labels(canvas);
    crosses(canvas);
}

fn labels(canvas: &mut Canvas) {
    let [parallels, meridians] = lines(&canvas.view);
    let half_turn = 180 * STEPS_A_DEGREE as i64;
    let along_top = meridians.into_iter().map(|(lon, col)| {
        let letters = canvas
            .spell(&angle((lon + half_turn).rem_euclid(2 * half_turn) - half_turn, ['E', 'W']));
        (col.wrapping_sub(letters.len() / 2), 0, letters)
    });
    let down_left =
        parallels.into_iter().map(|(lat, row)| (0, row, canvas.spell(&angle(lat, ['N', 'S']))));
    for (col, row, letters) in along_top.chain(down_left).collect::<Vec<_>>() {
        if col < canvas.view.cols && canvas.is_free(col, row, letters.len()) {
            canvas.write(col, row, &letters, Foreground::Grid);
        }
    }
}

/// Crosses where the grid's lines meet. Whole lines would be taken for roads.
fn crosses(canvas: &mut Canvas) {
    let [parallels, meridians] = lines(&canvas.view);
    for (col, row) in
        parallels.iter().flat_map(|(_, row)| meridians.iter().map(|(_, col)| (*col, *row)))
    {
        let cell = row * canvas.view.cols + col;
        let is_bare = canvas.strokes[cell].is_none() && !canvas.is_in_area(col, row);
        if is_bare && canvas.is_free(col, row, 1) {
            canvas.letters[cell] =
                Some((if canvas.style.ascii { '+' } else { '┼' }, Foreground::Grid));
        }
    }
}

/// "59°24.5′N", with its unit marks (safety rule 8).
fn angle(steps: i64, [positive, negative]: [char; 2]) -> String {
    let (side, steps) = (if steps < 0 { negative } else { positive }, steps.abs());
    match (steps / 60_000, steps % 60_000) {
        (degrees, 0) => format!("{degrees}°{side}"),
        (degrees, rest) => {
            let minutes = format!("{:06.3}", rest as f64 / 1_000.0);
            format!("{degrees}°{}′{side}", minutes.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}
