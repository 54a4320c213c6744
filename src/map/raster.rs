//! Lines and areas on a grid of dots. The cost follows what is in sight, however far off the
//! ends of a line lie.

use std::ops::Range;

use crate::map::view::Dot;

/// The dots that may be touched.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Clip {
    pub xs: Range<usize>,
    pub ys: Range<usize>,
}

impl Clip {
    /// The part of this one that lies between two corners.
    pub fn narrowed(&self, low: Dot, high: Dot) -> Option<Self> {
        let within = |range: &Range<usize>, axis: usize| {
            range.start.max(low[axis].round() as usize)..range.end.min(high[axis].round() as usize)
        };
        Some(Self { xs: within(&self.xs, 0), ys: within(&self.ys, 1) })
            .filter(|it| !it.xs.is_empty() && !it.ys.is_empty())
    }

    pub fn meets(&self, low: Dot, high: Dot) -> bool {
        let meets = |range: &Range<usize>, axis: usize| {
            high[axis] >= f64::from(range.start as u32) && low[axis] < f64::from(range.end as u32)
        };
        meets(&self.xs, 0) && meets(&self.ys, 1)
    }

    /// The part of a segment that lies within (Liang and Barsky).
    pub fn trim(&self, from: Dot, to: Dot) -> Option<[Dot; 2]> {
        if self.meets(from, from) && self.meets(to, to) {
            return Some([from, to]);
        }
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for (axis, range) in [&self.xs, &self.ys].into_iter().enumerate() {
            let (low, high) = (range.start as f64, range.end as f64 - 1e-6);
            let (start, run) = (from[axis], to[axis] - from[axis]);
            if start.max(to[axis]) < low || start.min(to[axis]) > high {
                return None;
            }
            if run != 0.0 {
                let (a, b) = ((low - start) / run, (high - start) / run);
                (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
            }
        }
        let at = |t: f64| [from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1])];
        (enter <= leave).then(|| [at(enter), at(leave)])
    }
}

/// Gives each dot of a path once, in order.
pub fn trace(path: impl IntoIterator<Item = Dot>, clip: &Clip, mut plot: impl FnMut(usize, usize)) {
    let (mut from, mut last) = (None, None);
    for to in path {
        let Some([a, b]) = clip.trim(from.replace(to).unwrap_or(to), to) else { continue };
        let steps = (b[0] - a[0]).abs().max((b[1] - a[1]).abs()) as u32 + 1;
        let stride = [(b[0] - a[0]) / f64::from(steps), (b[1] - a[1]) / f64::from(steps)];
        for step in (0..steps + 1).map(f64::from) {
            let dot = (
                (a[0] + step * stride[0]) as u32 as usize,
                (a[1] + step * stride[1]) as u32 as usize,
            );
            if last.replace(dot) != Some(dot)
                && clip.xs.contains(&dot.0)
                && clip.ys.contains(&dot.1)
            {
                plot(dot.0, dot.1);
            }
        }
    }
}

/// Fills any number of rings in one sweep, by counting how often they wind round each dot.
pub struct Filler {
    width: usize,
    /// The change in winding at each dot, going east.
    turns: Vec<i16>,
    touched: Range<usize>,
}

impl Filler {
    pub fn new([width, height]: [usize; 2]) -> Self {
        Self { width, turns: vec![0; width * height], touched: 0..0 }
    }

    pub fn add(&mut self, ring: impl DoubleEndedIterator<Item = Dot> + Clone, clip: &Clip) {
        let Some(mut from) = ring.clone().next_back() else { return };
        // The first row whose middle lies below a point.
        let row = |y: f64| ((y + 0.5) as usize).clamp(clip.ys.start, clip.ys.end);
        let mut from_row = row(from[1]);
        for to in ring {
            let to_row = row(to[1]);
            if from_row != to_row {
                let rows = from_row.min(to_row)..from_row.max(to_row);
                self.cross(from, to, rows, clip);
            }
            (from, from_row) = (to, to_row);
        }
    }

    fn cross(&mut self, from: Dot, to: Dot, rows: Range<usize>, clip: &Clip) {
        let (slope, turn) =
            ((to[0] - from[0]) / (to[1] - from[1]), if to[1] > from[1] { 1 } else { -1 });
        let first =
            if self.touched.is_empty() { rows.start } else { self.touched.start.min(rows.start) };
        self.touched = first..self.touched.end.max(rows.end);
        for y in rows {
            let x =
                ((from[0] + (y as f64 + 0.5 - from[1]) * slope + 0.5) as usize).max(clip.xs.start);
            if x < clip.xs.end {
                let turns = &mut self.turns[y * self.width + x];
                *turns = turns.wrapping_add(turn);
            }
        }
    }

    /// Sets each dot whose winding `is_inside`, and forgets the rings.
    pub fn fill<T: Copy>(
        &mut self,
        clip: &Clip,
        dots: &mut [T],
        value: T,
        is_inside: impl Fn(i16) -> bool,
    ) {
        for y in std::mem::take(&mut self.touched) {
            let row = y * self.width + clip.xs.start..y * self.width + clip.xs.end;
            let mut winding = 0i16;
            for (turns, dot) in self.turns[row.clone()].iter_mut().zip(&mut dots[row]) {
                winding = winding.wrapping_add(std::mem::take(turns));
                *dot = if is_inside(winding) { value } else { *dot };
            }
        }
    }
}
