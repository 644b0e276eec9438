//! A spec's examples, valid and invalid, and what their generated types say to them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::document::{Holder, Inventory};
use crate::oracle::{Oracle, Side};

/// How many members of one example are each left out, and each given another type.
const DAMAGED_MEMBERS: usize = 4;

#[derive(Default)]
pub struct Trials<'a> {
    /// The schemas whose types are needed, each in the view of one side.
    pub probes: Vec<(&'a str, Side)>,
    /// A position among the probes, and a value for it.
    pub values: Vec<(usize, Value)>,
    probe_positions: BTreeMap<(&'a str, Side), usize>,
    /// The positions among the values that must be accepted.
    accepted: Vec<usize>,
    /// For each invalid value, its positions as a response and as a request. A view ignores the properties that it
    /// does not have, so one refusal of the two is enough.
    refused: Vec<Vec<usize>>,
    /// The holder of each example that either side accepts.
    valid: Vec<Holder>,
    invalid_as_published: usize,
    schemaless: usize,
}

impl<'a> Trials<'a> {
    /// An example is tried on each side on which the oracle accepts it. Few published examples are invalid, so
    /// damaged copies of the valid ones are tried too, where the oracle refuses them.
    pub fn new(inventory: &'a Inventory<'_>, oracles: &[Oracle]) -> Self {
        let mut trials = Self::default();
        for example in &inventory.examples {
            let Some(schema) = example.schema.as_deref().filter(|schema| oracles[0].knows(schema)) else {
                trials.schemaless += 1;
                continue;
            };
            let before = trials.accepted.len();
            for oracle in oracles.iter().filter(|oracle| oracle.accepts(schema, example.value)) {
                let position = trials.add(schema, oracle.side, example.value);
                trials.accepted.push(position);
            }
            let suspects = if trials.accepted.len() > before {
                trials.valid.push(example.holder);
                damaged(example.value)
            } else {
                trials.invalid_as_published += 1;
                vec![example.value.clone()]
            };
            for value in suspects.iter().filter(|value| oracles.iter().all(|oracle| oracle.refuses(schema, value))) {
                let positions = oracles.iter().map(|oracle| trials.add(schema, oracle.side, value)).collect();
                trials.refused.push(positions);
            }
        }
        trials
    }

    /// Gives the value's position.
    fn add(&mut self, schema: &'a str, side: Side, value: &Value) -> usize {
        let probe = *self.probe_positions.entry((schema, side)).or_insert_with(|| {
            self.probes.push((schema, side));
            self.probes.len() - 1
        });
        self.values.push((probe, value.clone()));
        self.values.len() - 1
    }

    /// `refusals` has text or null for each of the values.
    pub fn faults(&self, refusals: &Value) -> Vec<String> {
        if refusals.as_array().map(Vec::len) != Some(self.values.len()) {
            return vec!["some examples were not tried".to_owned()];
        }
        let schema = |position: usize| self.probes[self.values[position].0].0;
        let wrongly_refused = self.accepted.iter().filter_map(|&position| {
            Some(format!("a valid example of {} is refused: {}", schema(position), refusals[position].as_str()?))
        });
        let wrongly_accepted = self.refused.iter().filter(|views| views.iter().all(|&view| refusals[view].is_null()));
        let wrongly_accepted = wrongly_accepted.map(|views| {
            format!(
                "an invalid value of {} is accepted: {:.200}",
                schema(views[0]),
                self.values[views[0]].1.to_string()
            )
        });
        let mut faults: Vec<_> = wrongly_refused.chain(wrongly_accepted).collect();
        faults.dedup();
        faults
    }

    pub fn figures(&self, misjudged: usize) -> String {
        let [components, properties, parameters, media] =
            [Holder::Component, Holder::Property, Holder::Parameter, Holder::Media]
                .map(|holder| self.valid.iter().filter(|known| **known == holder).count());
        format!(
            "{} valid examples ({components} of components, {properties} of properties, {parameters} of parameters, \
             {media} of media), {} invalid values ({} as published), {misjudged} misjudged; not tried: {} with no schema",
            self.valid.len(),
            self.refused.len(),
            self.invalid_as_published,
            self.schemaless
        )
    }
}

/// Copies of `example` with one change each: another type, a member left out, or a member of another type.
fn damaged(example: &Value) -> Vec<Value> {
    let of_other_type = |value: &Value| if value.is_string() { json!(0.5) } else { json!("?") };
    let mut copies = vec![of_other_type(example)];
    if let Value::Object(members) = example {
        for (name, member) in members.iter().take(DAMAGED_MEMBERS) {
            let (mut lacking, mut changed) = (members.clone(), members.clone());
            lacking.remove(name);
            changed[name] = of_other_type(member);
            copies.extend([lacking.into(), changed.into()]);
        }
    }
    copies
}
