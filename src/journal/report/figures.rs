//! The figures of many calls: of all their fixes, or of those from one source.

use super::Histogram;
use super::measure::Measure;

/// The upper ends of the bands that accuracy is spread over.
pub const BANDS_M: [u32; 4] = [50, 150, 500, 2_000];

#[derive(Debug, Clone, Default)]
pub struct Figures {
    pub positioned: u64,
    pub handed_over: u64,
    pub first_fix_s: Histogram,
    pub hand_over_s: Histogram,
    pub accuracy_m: Histogram,
}

impl Figures {
    pub(super) fn add(&mut self, measure: &Measure) {
        self.positioned += u64::from(measure.is_positioned);
        self.handed_over += u64::from(measure.is_handed_over);
        for (histogram, value) in [
            (&mut self.first_fix_s, measure.first_fix_s),
            (&mut self.hand_over_s, measure.hand_over_s),
            (&mut self.accuracy_m, measure.accuracy_m.map(|metres| (metres - 1e-6).ceil())),
        ] {
            value.into_iter().for_each(|value| histogram.add(value));
        }
    }

    pub fn within_50_m(&self) -> u64 {
        self.accuracy_m.count_up_to(50)
    }

    /// The positioned calls in each of [`BANDS_M`], beyond them, and with no accuracy stated.
    pub fn spread(&self) -> [u64; 6] {
        let [a, b, c, d] = BANDS_M.map(|limit| self.accuracy_m.count_up_to(limit));
        let stated = self.accuracy_m.count();
        [a, b - a, c - b, d - c, stated - d, self.positioned - stated]
    }
}

/// Rounded down to a tenth, so that only all is 100.
pub fn percent(part: u64, whole: u64) -> Option<f64> {
    Some((part * 1_000).checked_div(whole)? as f64 / 10.0)
}
