//! Values for the mock: a schema's own example, or else one made from its rules and then checked.

mod scalar;

use std::collections::HashMap;

use serde_json::{Map, Value};
use specbake::__private::Kinds;

use self::scalar::{notations, numbers, shifted, unchecked};
use super::compiled::{Count, Keyword, PatternId};
use super::sets::{Atom, Set};
use super::{Planner, View};
use crate::spec::SchemaId;

/// Optional arrays and objects are filled in down to this depth.
const RICH_DEPTH: usize = 2;
/// Required ones are given up below this depth.
const MAX_DEPTH: usize = 24;
/// No list or text is made longer.
const MAX_LENGTH: u64 = 4096;

/// Which sample of a set is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Request {
    view: View,
    depth: usize,
    /// Different numbers give different values where they can, for `uniqueItems`.
    variation: usize,
}

impl Request {
    fn deeper(self) -> Self {
        Self { depth: self.depth + 1, ..self }
    }
}

#[derive(Debug, Default)]
pub(super) struct Samples {
    made: HashMap<(Set, Request), Option<Value>>,
}

impl Planner<'_> {
    /// A value that `schema` accepts: one of its examples, or else one made from its rules.
    pub fn sample(&mut self, schema: SchemaId, view: View) -> Option<Value> {
        let set = self.set_of(&[schema]);
        self.sample_of(&set, &[schema], Request { view, depth: 0, variation: 0 })
    }

    fn sample_of(&mut self, set: &Set, schemas: &[SchemaId], request: Request) -> Option<Value> {
        let spec = self.spec;
        // An inherited example lacks what the child adds, so only the schema's own are used.
        let owners: Vec<SchemaId> = schemas.iter().rev().flat_map(|id| [*id, self.target(*id)]).collect();
        let written = owners.iter().map(|id| &spec[*id].notes).filter(|_| request.variation == 0);
        let mut written =
            written.flat_map(|notes| notes.examples.iter().map(|example| &example.value).chain(&notes.default));
        written.find(|value| self.accepts(set, value, request.view.side())).cloned().or_else(|| self.made(set, request))
    }

    fn made(&mut self, set: &Set, request: Request) -> Option<Value> {
        let key = (set.key(), request);
        if let Some(known) = self.samples.made.get(&key) {
            return known.clone();
        }
        self.samples.made.insert(key.clone(), None);
        let made = (request.depth < MAX_DEPTH).then(|| self.make(&set.not_null(), request)).flatten();
        let made = made.or(set.kinds.overlaps(Kinds::NULL).then_some(Value::Null));
        self.samples.made.insert(key, made.clone());
        made
    }

    fn make(&mut self, set: &Set, request: Request) -> Option<Value> {
        if let Some(values) =
            self.constants(set).or_else(|| self.known_values(set).filter(|it| request.variation < it.len()))
        {
            return values.get(request.variation % values.len().max(1)).cloned();
        }
        for atom in set.atoms.iter().filter(|atom| atom.is_union()) {
            let variants: Vec<(SchemaId, Option<Atom>)> = match self.tags_of(*atom) {
                Some(tags) => tags.variants.iter().map(|variant| (variant.schema, variant.narrowing)).collect(),
                None => {
                    let inherited = self.tags.inherited.get(atom);
                    let own_tag = |branch: SchemaId| inherited?.own_tag(branch);
                    self.branches(*atom).iter().map(|branch| (*branch, own_tag(*branch))).collect()
                }
            };
            // A fuller or a barer value may be what keeps it out of the other branches.
            for depth in [request.depth, request.depth.max(RICH_DEPTH) + 1] {
                for (schema, narrowing) in &variants {
                    let mut merged = set.clone().without(*atom).and(&self.variant_set(*atom, *schema));
                    merged.atoms.extend(*narrowing);
                    let value = self.sample_of(&merged, &[*schema], Request { depth, ..request });
                    if let Some(value) = value.filter(|value| self.accepts(set, value, request.view.side())) {
                        return Some(value);
                    }
                }
            }
        }
        let kinds = self.kinds_of(set);
        kinds.split().find_map(|(_, kind)| {
            let narrowed = set.narrowed(kind);
            let candidates = match kind {
                Kinds::OBJECT => self.objects(&narrowed, request),
                Kinds::ARRAY => self.arrays(&narrowed, request),
                Kinds::STRING => self.strings(&narrowed, request.variation),
                Kinds::BOOLEAN => {
                    vec![request.variation.is_multiple_of(2).into(), (!request.variation.is_multiple_of(2)).into()]
                }
                _ => numbers(&self.keywords(&narrowed), request.variation),
            };
            candidates.into_iter().find(|value| self.accepts(set, value, request.view.side()))
        })
    }

    fn objects(&mut self, set: &Set, request: Request) -> Vec<Value> {
        let (mut required, mut optional) = (Map::new(), Vec::new());
        let min = self.locals(set).filter_map(|local| local.object.min_properties).max().unwrap_or(0).min(MAX_LENGTH);
        let has_rules = min > 0 || self.has_checker_rules(set);
        let properties = self.properties(set).into_iter().filter(|property| property.access.is_in(request.view));
        for (position, property) in properties.enumerate() {
            // Each property changes at its own rate, like a digit of a counter. Otherwise an object of booleans would
            // have only two different samples.
            let variation = request.variation + if position == 0 { 0 } else { request.variation >> position.min(16) };
            let value_set = self.value_set(&property);
            let is_scalar = !self.kinds_of(&value_set).overlaps(Kinds::ARRAY.or(Kinds::OBJECT));
            let is_wanted = has_rules || request.depth + usize::from(!is_scalar) < RICH_DEPTH;
            if property.required || is_wanted {
                match (
                    self.sample_of(&value_set, &property.schemas, Request { variation, ..request.deeper() }),
                    property.required,
                ) {
                    (Some(value), true) => drop(required.insert(property.name, value)),
                    (Some(value), false) => optional.push((property.name, value)),
                    (None, true) => return Vec::new(),
                    (None, false) => {}
                }
            }
        }
        for number in 0..(min as usize).saturating_sub(required.len() + optional.len()) {
            let name = self.undeclared_name(set, Request { variation: number, ..request.deeper() });
            let value_set = self.property_set(set, &name);
            optional.extend(self.made(&value_set, request.deeper()).map(|value| (name, value)));
        }
        let with = |added: &[(String, Value)]| {
            Value::Object(required.clone().into_iter().chain(added.iter().cloned()).collect())
        };
        let singles = optional.chunks(1).filter(|_| has_rules).map(with);
        [with(&optional), with(&[])].into_iter().chain(singles).collect()
    }

    /// A name for a property that only `minProperties` asks for.
    fn undeclared_name(&mut self, set: &Set, request: Request) -> String {
        let locals: Vec<_> = self.locals(set).collect();
        let rules: Vec<_> = locals.iter().filter_map(|local| local.object.property_names).collect();
        let name = if rules.is_empty() {
            let pattern = locals.into_iter().find_map(|local| self.undeclared_rules(local).0.first().copied());
            pattern.and_then(|(pattern, _)| {
                self.patterns.plans[pattern.0].example(4 + request.variation, MAX_LENGTH as usize)
            })
        } else {
            let names = self.set_of(&rules).narrowed(Kinds::STRING);
            self.made(&names, request).and_then(|name| name.as_str().map(str::to_owned))
        };
        name.unwrap_or_else(|| format!("key{}", request.variation))
    }

    fn arrays(&mut self, set: &Set, request: Request) -> Vec<Value> {
        let rules = self.locals(set).map(|local| &local.array);
        let contains = rules.clone().find_map(|rules| rules.contains.as_ref());
        let min =
            rules.clone().filter_map(|rules| rules.min_items).chain(contains.map(|rule| rule.min)).max().unwrap_or(0);
        let prefix = rules.clone().map(|rules| rules.prefix_items.len() as u64).max().unwrap_or(0);
        let is_unique = rules.clone().any(|rules| rules.unique_items);
        let length = min.max(prefix).max(u64::from(request.depth < RICH_DEPTH)).min(MAX_LENGTH);
        let items = (0..length).map_while(|position| {
            let mut schemas = self.item_schemas(set, position as usize);
            schemas.extend(contains.filter(|rule| position < rule.min).map(|rule| rule.schema));
            let (item, variation) =
                (self.set_of(&schemas), request.variation + if is_unique { position as usize } else { 0 });
            self.sample_of(&item, &schemas, Request { variation, ..request.deeper() })
        });
        let items: Vec<Value> = items.collect();
        let shortest = items.iter().take(min as usize).cloned().collect();
        vec![items.into(), shortest]
    }

    fn strings(&mut self, set: &Set, variation: usize) -> Vec<Value> {
        let (mut min, mut max, mut formats, mut patterns) = (0, MAX_LENGTH, Vec::new(), Vec::new());
        for keyword in self.keywords(set) {
            match keyword {
                Keyword::Count(Count::MinLength, count) => min = count.clamp(min, MAX_LENGTH),
                Keyword::Count(Count::MaxLength, count) => max = max.min(count),
                Keyword::Format(format) => formats.push(format),
                Keyword::Pattern(pattern) => patterns.push(pattern),
                _ => {}
            }
        }
        let (min, max) = (min as usize, max as usize);
        let mut texts: Vec<_> = formats.into_iter().flat_map(|format| notations(format, variation, min)).collect();
        for shortest in [min.max(1) + variation, min] {
            let example = |pattern: &PatternId| self.patterns.plans[pattern.0].example(shortest, max);
            let examples = patterns.iter().filter_map(example);
            texts.extend(examples.flat_map(|example| [shifted(&example, variation), example]));
        }
        let names = self.locals(set).filter_map(|local| local.format.as_deref());
        texts.extend(names.filter_map(|name| unchecked(name, variation)));
        let word = if variation == 0 { "string".to_owned() } else { format!("{variation}string") };
        // The second is for a schema that rules the first out.
        texts.extend(
            [word, format!("text{variation}")].map(|word| format!("{word:s<min$}").chars().take(max).collect()),
        );
        texts.into_iter().map(Value::from).collect()
    }
}
