//! Values as they stand at one scrape.

use std::collections::BTreeMap;

use prometheus::{CounterVec, GaugeVec, Opts, Registry, Result};

#[derive(Default)]
pub struct Gauges(BTreeMap<&'static str, Family>);

struct Family {
    help: &'static str,
    labels: Vec<&'static str>,
    samples: Vec<(Vec<String>, f64)>,
}

impl Gauges {
    /// A name that ends in `_total` is a counter that is kept elsewhere.
    pub fn set(
        &mut self,
        name: &'static str,
        help: &'static str,
        labels: &[(&'static str, &str)],
        value: impl Into<f64>,
    ) {
        let (labels, values) =
            labels.iter().map(|(label, value)| (*label, value.to_string())).unzip();
        let family = self.0.entry(name).or_insert(Family { help, labels, samples: Vec::new() });
        family.samples.push((values, value.into()));
    }

    pub(super) fn register(self, registry: &Registry) -> Result<()> {
        for (name, Family { help, labels, samples }) in self.0 {
            if name.ends_with("_total") {
                let counters = CounterVec::new(Opts::new(name, help), &labels)?;
                for (values, value) in samples {
                    counters.get_metric_with_label_values(&values)?.inc_by(value);
                }
                registry.register(Box::new(counters))?;
            } else {
                let gauges = GaugeVec::new(Opts::new(name, help), &labels)?;
                for (values, value) in samples {
                    gauges.get_metric_with_label_values(&values)?.set(value);
                }
                registry.register(Box::new(gauges))?;
            }
        }
        Ok(())
    }
}
