//! Percentiles of any number of values, in flat memory.

use std::collections::BTreeMap;

/// Values are rounded up to a tenth and to three figures, which leaves 900 for each power of ten.
#[derive(Debug, Clone, Default)]
pub struct Histogram {
    by_tenths: BTreeMap<u64, u64>,
}

impl Histogram {
    pub fn add(&mut self, value: f64) {
        // The slack keeps 50.0000001, an artefact of arithmetic, within 50.
        let tenths = (value * 10.0 - 1e-5).ceil().clamp(0.0, 1e15) as u64;
        let step = 10_u64.pow(tenths.max(1).ilog10().saturating_sub(2));
        *self.by_tenths.entry(tenths.next_multiple_of(step)).or_default() += 1;
    }

    pub fn count(&self) -> u64 {
        self.by_tenths.values().sum()
    }

    pub fn count_up_to(&self, limit: u32) -> u64 {
        self.by_tenths.range(..=u64::from(limit) * 10).map(|(_, count)| count).sum()
    }

    /// The least value that at least this share does not exceed.
    pub fn percentile(&self, percent: u64) -> Option<f64> {
        let (rank, mut seen) = ((self.count() * percent).div_ceil(100), 0);
        let (tenths, _) = self.by_tenths.iter().find(|(_, count)| {
            seen += **count;
            seen >= rank
        })?;
        Some(*tenths as f64 / 10.0)
    }

    pub fn median_and_90th(&self) -> [Option<f64>; 2] {
        [50, 90].map(|percent| self.percentile(percent))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_percentile_is_never_below_the_true_one_and_at_most_a_hundredth_above() {
        let (mut rng, mut histogram) = (fastrand::Rng::with_seed(112), Histogram::default());
        let mut values = Vec::from_iter((0..100_000).map(|_| 10_f64.powf(1.0 + 4.0 * rng.f64())));
        values.iter().for_each(|value| histogram.add(*value));
        values.sort_by(f64::total_cmp);
        for percent in 1..=100 {
            let exact = values[percent * 1_000 - 1];
            let found = histogram.percentile(percent as u64).unwrap();
            assert!((exact..=exact * 1.01).contains(&found), "{percent}: {found} for {exact}");
        }
        assert!(histogram.by_tenths.len() <= 3_601);
    }
}
