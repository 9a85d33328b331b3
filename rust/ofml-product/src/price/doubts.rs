//! All that could make a sum wrong although each of its rows is right.

use ofml_scene::{Code, Diagnostics};

use crate::Configuration;
use crate::configuration::{Failure, Findings};
use crate::definition::Role;

impl Configuration {
    /// `priced` is what the price relations have found. A fault counts only if it can reach them.
    pub(super) fn doubts(&self, priced: &Findings) -> Diagnostics {
        let definition = &self.definition;
        let mut doubts = Diagnostics::from_iter(self.findings.unsettled.clone());
        doubts.include(&definition.doubts);
        let missing = self.missing_values();
        if missing.is_empty() && self.findings.all_faults().chain(&priced.faults).next().is_none() {
            return doubts;
        }
        let mut inputs = definition.price_inputs(&self.running_links(Role::Price));
        if self.sums_items() && self.passes_values_on() {
            inputs.at_start.fill(true);
        }
        let of_pricing =
            priced.faults.iter().filter(|failure| failure.touches(&inputs.at_any_time));
        let of_state =
            self.findings.all_faults().filter(|failure| failure.touches(&inputs.at_start));
        doubts.extend(of_pricing.chain(of_state).map(|failure| failure.fault.clone()));
        for slot in missing.into_iter().filter(|slot| inputs.at_start[*slot]) {
            let property = &definition.properties[slot];
            let message = format!("{} needs a value", property.name);
            doubts.push(property.location.warning(Code::IncompletePrice, message));
        }
        doubts
    }
}

impl Failure {
    fn touches(&self, inputs: &[bool]) -> bool {
        self.reaches_price || self.doubted.iter().any(|slot| inputs[*slot])
    }
}
