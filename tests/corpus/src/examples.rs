//! The examples that the oracle accepts, and what their generated types say to them.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::document::{Holder, Inventory};
use crate::oracle::{Oracle, Side};

#[derive(Default)]
pub struct Trials<'a> {
    /// The schemas whose types are needed, each in the view of one side.
    pub probes: Vec<(&'a str, Side)>,
    /// A position among the probes, and a value for it.
    pub values: Vec<(usize, &'a Value)>,
    /// The holder of each example that either side accepts.
    valid: Vec<Holder>,
    invalid: usize,
    schemaless: usize,
}

impl<'a> Trials<'a> {
    /// An example is tried on each side on which the oracle accepts it.
    pub fn new(inventory: &'a Inventory<'_>, oracles: &[Oracle]) -> Self {
        let (mut trials, mut positions) = (Self::default(), BTreeMap::new());
        for example in &inventory.examples {
            let Some(schema) = example.schema.as_deref() else {
                trials.schemaless += 1;
                continue;
            };
            let before = trials.values.len();
            for oracle in oracles.iter().filter(|oracle| oracle.accepts(schema, example.value)) {
                let position = *positions.entry((schema, oracle.side)).or_insert_with(|| {
                    trials.probes.push((schema, oracle.side));
                    trials.probes.len() - 1
                });
                trials.values.push((position, example.value));
            }
            if trials.values.len() > before { trials.valid.push(example.holder) } else { trials.invalid += 1 }
        }
        trials
    }

    /// `refusals` has text or null for each of the values.
    pub fn faults(&self, refusals: &Value) -> Vec<String> {
        let fault = |(at, (probe, _)): (usize, &(usize, &Value))| {
            let refusal = refusals.get(at).map_or(Some("it was not tried"), Value::as_str)?;
            Some(format!("a valid example of {} is refused: {refusal}", self.probes[*probe].0))
        };
        let mut faults: Vec<_> = self.values.iter().enumerate().filter_map(fault).collect();
        faults.dedup();
        faults
    }

    pub fn figures(&self, refused: usize) -> String {
        let [components, properties, parameters, media] =
            [Holder::Component, Holder::Property, Holder::Parameter, Holder::Media]
                .map(|holder| self.valid.iter().filter(|known| **known == holder).count());
        format!(
            "{} valid examples ({components} of components, {properties} of properties, {parameters} of parameters, \
             {media} of media), {refused} refused; not tried: {} invalid, {} with no schema",
            self.valid.len(),
            self.invalid,
            self.schemaless
        )
    }
}
