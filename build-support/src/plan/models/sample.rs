//! Values for the mock: a schema's own example, or else one made from its rules and then checked.

use std::collections::HashMap;

use serde_json::{Map, Number, Value};
use specbake::__private::{Format, Kinds, Num};

use super::live::num;
use super::sets::{Atom, Set};
use super::table::{Bound, Count, Keyword};
use super::{Planner, View};
use crate::spec::SchemaId;

/// Optional arrays and objects are filled in down to this depth.
const RICH_DEPTH: usize = 2;
/// Required ones are given up below this depth.
const MAX_DEPTH: usize = 24;
/// No list or text is made longer.
const MAX_LENGTH: u64 = 4096;

/// What is asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Ask {
    view: View,
    depth: usize,
    /// Different numbers give different values where they can, for `uniqueItems`.
    variation: usize,
}

impl Ask {
    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

#[derive(Debug, Default)]
pub(super) struct Samples {
    made: HashMap<(Set, Ask), Option<Value>>,
}

impl Planner<'_> {
    /// A value that `schema` accepts: one of its examples, or else one made from its rules.
    pub fn sample(&mut self, schema: SchemaId, view: View) -> Option<Value> {
        let set = self.set_of(&[schema]);
        self.sample_of(&set, &[schema], Ask { view, depth: 0, variation: 0 })
    }

    fn sample_of(&mut self, set: &Set, schemas: &[SchemaId], ask: Ask) -> Option<Value> {
        let spec = self.spec;
        // An inherited example lacks what the child adds, so only the schema's own are used.
        let owners: Vec<SchemaId> = schemas.iter().rev().flat_map(|id| [*id, self.target(*id)]).collect();
        let written = owners.iter().map(|id| &spec[*id].notes).filter(|_| ask.variation == 0);
        let mut written =
            written.flat_map(|notes| notes.examples.iter().map(|example| &example.value).chain(&notes.default));
        written.find(|value| self.accepts(set, value, ask.view.side())).cloned().or_else(|| self.made(set, ask))
    }

    fn made(&mut self, set: &Set, ask: Ask) -> Option<Value> {
        let key = (set.key(), ask);
        if let Some(known) = self.samples.made.get(&key) {
            return known.clone();
        }
        self.samples.made.insert(key.clone(), None);
        let made = (ask.depth < MAX_DEPTH).then(|| self.make(&set.not_null(), ask)).flatten();
        let made = made.or(set.kinds.overlaps(Kinds::NULL).then_some(Value::Null));
        self.samples.made.insert(key, made.clone());
        made
    }

    fn make(&mut self, set: &Set, ask: Ask) -> Option<Value> {
        if let Some(values) = self.constants(set) {
            return values.get(ask.variation % values.len().max(1)).cloned();
        }
        for atom in set.atoms.iter().filter(|atom| atom.is_union()) {
            let variants: Vec<(SchemaId, Option<Atom>)> = match self.tags_of(*atom) {
                Some(tags) => tags.variants.iter().map(|variant| (variant.schema, variant.narrowing)).collect(),
                None => self.branches(*atom).iter().map(|branch| (*branch, None)).collect(),
            };
            // A fuller or a barer value may be what keeps it out of the other branches.
            for depth in [ask.depth, ask.depth.max(RICH_DEPTH) + 1] {
                for (schema, narrowing) in &variants {
                    let mut merged = set.clone().without(*atom).and(&self.variant_set(*atom, *schema));
                    merged.atoms.extend(*narrowing);
                    let value = self.sample_of(&merged, &[*schema], Ask { depth, ..ask });
                    if let Some(value) = value.filter(|value| self.accepts(set, value, ask.view.side())) {
                        return Some(value);
                    }
                }
            }
        }
        let kinds = self.kinds_of(set);
        kinds.split().find_map(|(_, kind)| {
            let narrowed = set.narrowed(kind);
            let candidates = match kind {
                Kinds::OBJECT => self.objects(&narrowed, ask),
                Kinds::ARRAY => self.arrays(&narrowed, ask),
                Kinds::STRING => self.strings(&narrowed, ask.variation),
                Kinds::BOOLEAN => {
                    vec![ask.variation.is_multiple_of(2).into(), (!ask.variation.is_multiple_of(2)).into()]
                }
                _ => numbers(&self.keywords(&narrowed), ask.variation),
            };
            candidates.into_iter().find(|value| self.accepts(set, value, ask.view.side()))
        })
    }

    fn objects(&mut self, set: &Set, ask: Ask) -> Vec<Value> {
        let (mut required, mut optional) = (Map::new(), Vec::new());
        let min = self.locals(set).filter_map(|local| local.object.min_properties).max().unwrap_or(0).min(MAX_LENGTH);
        let has_rules = min > 0 || self.has_table_rules(set);
        for property in self.properties(set).into_iter().filter(|property| property.access.is_in(ask.view)) {
            let value_set = self.value_set(&property);
            let is_scalar = !self.kinds_of(&value_set).overlaps(Kinds::ARRAY.or(Kinds::OBJECT));
            let is_wanted = has_rules || ask.depth + usize::from(!is_scalar) < RICH_DEPTH;
            if property.required || is_wanted {
                match (self.sample_of(&value_set, &property.schemas, ask.deeper()), property.required) {
                    (Some(value), true) => drop(required.insert(property.name, value)),
                    (Some(value), false) => optional.push((property.name, value)),
                    (None, true) => return Vec::new(),
                    (None, false) => {}
                }
            }
        }
        for number in (required.len() + optional.len()) as u64..min {
            let name = format!("key{number}");
            let value_set = self.property_set(set, &name);
            optional.extend(self.made(&value_set, ask.deeper()).map(|value| (name, value)));
        }
        let with = |added: &[(String, Value)]| {
            Value::Object(required.clone().into_iter().chain(added.iter().cloned()).collect())
        };
        let singles = optional.chunks(1).filter(|_| has_rules).map(with);
        [with(&optional), with(&[])].into_iter().chain(singles).collect()
    }

    fn arrays(&mut self, set: &Set, ask: Ask) -> Vec<Value> {
        let rules = self.locals(set).map(|local| &local.array);
        let contains = rules.clone().find_map(|rules| rules.contains.as_ref());
        let min =
            rules.clone().filter_map(|rules| rules.min_items).chain(contains.map(|rule| rule.min)).max().unwrap_or(0);
        let prefix = rules.clone().map(|rules| rules.prefix_items.len() as u64).max().unwrap_or(0);
        let is_unique = rules.clone().any(|rules| rules.unique_items);
        let length = min.max(prefix).max(u64::from(ask.depth < RICH_DEPTH)).min(MAX_LENGTH);
        let items = (0..length).map_while(|position| {
            let mut schemas = self.item_schemas(set, position as usize);
            schemas.extend(contains.filter(|rule| position < rule.min).map(|rule| rule.schema));
            let (item, variation) =
                (self.set_of(&schemas), ask.variation + if is_unique { position as usize } else { 0 });
            self.sample_of(&item, &schemas, Ask { variation, ..ask.deeper() })
        });
        let items: Vec<Value> = items.collect();
        let shortest = items.iter().take(min as usize).cloned().collect();
        vec![items.into(), shortest]
    }

    fn strings(&mut self, set: &Set, variation: usize) -> Vec<Value> {
        let (mut min, mut max, mut texts, mut patterns) = (0, MAX_LENGTH, Vec::new(), Vec::new());
        for keyword in self.keywords(set) {
            match keyword {
                Keyword::Count(Count::MinLength, count) => min = count.clamp(min, MAX_LENGTH),
                Keyword::Count(Count::MaxLength, count) => max = max.min(count),
                Keyword::Format(format) => texts.push(formatted(format, variation)),
                Keyword::Pattern(pattern) => patterns.push(pattern),
                _ => {}
            }
        }
        let (min, max) = (min as usize, max as usize);
        for shortest in [min.max(1) + variation, min] {
            texts.extend(patterns.iter().filter_map(|pattern| self.patterns.plans[pattern.0].example(shortest, max)));
        }
        let word = if variation == 0 { "string".to_owned() } else { format!("{variation}string") };
        texts.push(format!("{word:s<min$}").chars().take(max).collect());
        texts.into_iter().map(Value::from).collect()
    }
}

fn formatted(format: Format, variation: usize) -> String {
    let (year, small) = (2000 + variation % 8000, 1 + variation % 250);
    match format {
        Format::Byte => format!("{:04}", variation % 10_000),
        Format::Date => format!("{year}-01-01"),
        Format::DateTime => format!("{year}-01-01T00:00:00Z"),
        Format::Duration => format!("P{}D", variation + 1),
        Format::Email => format!("user{small}@example.com"),
        Format::Hostname => format!("host{small}.example.com"),
        Format::Ipv4 => format!("192.0.2.{small}"),
        Format::Ipv6 => format!("2001:db8::{small}"),
        Format::Time => format!("00:{:02}:00Z", variation % 60),
        Format::Uri | Format::UriReference => format!("https://example.com/{small}"),
        Format::Uuid => format!("00000000-0000-4000-8000-{variation:012}"),
    }
}

/// Numbers near zero, near each bound and between the bounds, as they are and as multiples.
fn numbers(keywords: &[Keyword], variation: usize) -> Vec<Value> {
    let (mut anchors, mut step) = (vec![Num::Int(0)], Num::Int(1));
    for keyword in keywords {
        match keyword {
            Keyword::Bound(Bound::MultipleOf, number) => step = num(number),
            Keyword::Bound(_, number) => anchors.push(num(number)),
            _ => {}
        }
    }
    let middle = anchors[1..].iter().map(|anchor| anchor.as_f64()).sum::<f64>() / (anchors.len() - 1).max(1) as f64;
    let offsets = [variation as i128, variation as i128 + 1, -(variation as i128), -1 - variation as i128];
    let near = anchors.iter().flat_map(|anchor| offsets.map(|offset| (*anchor, offset))).filter_map(
        |(anchor, offset)| match (anchor, step) {
            (Num::Int(anchor), Num::Int(step)) => {
                Number::from_i128((anchor.checked_div(step)? + offset).checked_mul(step)?)
            }
            _ => {
                // Rounding to twelve digits undoes what binary arithmetic adds to a decimal step.
                let float = ((anchor.as_f64() / step.as_f64()).trunc() + offset as f64) * step.as_f64();
                Number::from_f64(format!("{float:.12e}").parse().ok()?)
            }
        },
    );
    near.chain(Number::from_f64(middle)).map(|number| super::values::canonical(&number.into())).collect()
}
