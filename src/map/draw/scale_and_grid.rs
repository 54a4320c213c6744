//! The scale bar, north, the grid and the credits. They need no map data (safety rule 9).

use super::canvas::Canvas;
use super::picture_data::PictureData;
use crate::map::credit::Credit;
use crate::map::data::GET;
use crate::map::{Foreground, Ground, View};
use crate::position::{LatLon, words};
use crate::text::{plural, t, tr};

/// Closer than this across, the overview's coast and its inland stop being a fair picture.
const OVERVIEW_GOOD_M: (f64, f64) = (10_000.0, 50_000.0);
/// The grid's steps in thousandths of a minute.
const GRID_STEPS: [i64; 19] = [
    10, 20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000, 30_000, 60_000, 120_000,
    300_000, 600_000, 1_200_000, 1_800_000, 5_400_000,
];
const STEPS_A_DEGREE: f64 = 60_000.0;

pub fn caption(canvas: &mut Canvas, fetched: &PictureData) {
    let View { cols, rows, .. } = canvas.view;
    let bottom = rows.saturating_sub(1);
    let scale = canvas.spell(&scale_bar(canvas));
    canvas.write(0, bottom, &scale, Foreground::ScaleAndGrid);

    let street_map = fetched.street_map.filter(|_| !fetched.streets.is_empty());
    let drawn = fetched.streets.iter().map(|patch| &*patch.tile);
    let credit = street_map.map_or_else(Credit::overview, |map| Credit::of(map, drawn));
    let credits = credit.wordings().map(|credit| canvas.spell(&credit));
    // Where it does not fit beside the scale, the credit has a row of its own.
    let beside = credits.iter().find(|credit| scale.len() + credit.len() < cols);
    let row = bottom.saturating_sub(usize::from(beside.is_none()));
    if let Some(credit) = beside.or(credits.last()).filter(|_| row > 0) {
        canvas.write(cols.saturating_sub(credit.len()), row, credit, Foreground::StreetName);
    }
    let notes = notes(canvas, fetched).into_iter().map(|note| canvas.spell(&format!(" {note} ")));
    let notes: Vec<_> = notes.collect();
    let beside_scale = notes.iter().find(|note| row < bottom && scale.len() + note.len() <= cols);
    let above = notes.iter().find(|note| note.len() <= cols).or(notes.last());
    if let Some(note) = beside_scale.or(above) {
        let row = if beside_scale.is_some() { bottom } else { row.saturating_sub(1) };
        canvas.write(cols.saturating_sub(note.len()), row, note, Foreground::ScaleAndGrid);
    }
}

/// What the map does not know, the longest wording first.
fn notes(canvas: &Canvas, fetched: &PictureData) -> Vec<String> {
    let view = &canvas.view;
    let (covered, only) = (fetched.street_dots(), t("overview map only"));
    let good_m =
        if canvas.ground.contains(&Ground::Water) { OVERVIEW_GOOD_M.0 } else { OVERVIEW_GOOD_M.1 };
    match fetched.street_map.map_or(0, |map| map.bad_tiles()) {
        _ if canvas.ground.iter().all(|ground| *ground == Ground::Unknown) => {
            vec![if fetched.is_whole { t("no map here") } else { t("loading the map") }.into()]
        }
        _ if !fetched.is_whole => vec![],
        bad @ 1.. => vec![tr!("{} skipped", plural!(bad, "{} bad tile", "{} bad tiles"))],
        _ if view.across_m() >= good_m || covered == canvas.ground.len() => vec![],
        _ if covered > 0 => {
            vec![t("beyond the streets, overview map only").into(), t("streets end here").into()]
        }
        _ if fetched.data.files.tiles.is_some() => vec![only.into()],
        _ => vec![tr!("{}; {} adds streets", only, GET), format!("{only}: {GET}"), only.into()],
    }
}

/// " N↑ ├── 1 km ──┤ ". The length is from the middle of one end to the middle of the other.
fn scale_bar(canvas: &Canvas) -> String {
    let cell_m = 2.0 * canvas.view.metres_per_dot();
    let longest_m = cell_m * (canvas.view.cols as f64 / 3.0).clamp(4.0, 24.0);
    let power = 10f64.powf(longest_m.log10().floor());
    let metres = [5.0, 2.0, 1.0]
        .map(|times| times * power)
        .into_iter()
        .find(|it| *it <= longest_m)
        .unwrap_or(power);
    let (length, between) = (
        words::distance(metres).replace(".0 ", " ").replace(",0 ", " "),
        ((metres / cell_m).round() as usize).saturating_sub(1),
    );
    let [left, right] = if canvas.style.ascii { ['|', '|'] } else { ['├', '┤'] };
    match format!(" {length} ") {
        inside if inside.len() + 2 <= between => format!(" N↑ {left}{inside:─^between$}{right} "),
        after => format!(" N↑ {left}{:─^between$}{right}{after}", ""),
    }
}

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

pub fn grid_labels(canvas: &mut Canvas) {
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
pub fn grid(canvas: &mut Canvas) {
    let [parallels, meridians] = lines(&canvas.view);
    for (col, row) in
        parallels.iter().flat_map(|(_, row)| meridians.iter().map(|(_, col)| (*col, *row)))
    {
        let cell = row * canvas.view.cols + col;
        if canvas.letters[cell].is_none() && canvas.strokes[cell].is_none() {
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
