//! Whether two branches of a union can match the same value.
//!
//! If none can, decoding may stop at the first branch that matches, and writing needs no check. The exact answer is as
//! hard as JSON Schema itself, so each branch is reduced to an [`Outline`], and only outlines are compared. When they
//! prove nothing, the answer is "they can", which costs time but is never wrong.
//!
//! ```yaml
//! A: {type: object, required: [id], properties: {id: {type: integer}}}
//! B: {type: object, properties: {id: {type: string}}}
//! C: {type: object, required: [name], properties: {name: {type: string}}}
//! ```
//!
//! `A` and `B` cannot overlap: `A` requires an `id`, and no `id` suits both. `A` and `C` can, in
//! `{"id": 1, "name": "x"}`. They could not if `C` had `additionalProperties: false`.

use std::collections::HashMap;

use serde_json::Value;
use specbake::__private::Kinds;

use super::compiled::TagMap;
use super::sets::Set;
use super::{Access, Planner};

/// A summary of a set. It accepts every value that the set accepts, and usually more.
#[derive(Debug)]
pub(super) struct Outline {
    pub kinds: Kinds,
    /// Every value, if the set lists them.
    constants: Option<Vec<Value>>,
    /// The outline of each property, without properties of its own.
    properties: HashMap<String, Outline>,
    /// The properties that are required in requests and in responses, in the order written.
    required: Vec<String>,
    /// It refuses properties that it does not name.
    is_sealed: bool,
}

impl Planner<'_> {
    fn shallow_outline(&mut self, set: &Set) -> Outline {
        let (kinds, constants) = (self.kinds_of(set), self.constants(set));
        Outline { kinds, constants, properties: HashMap::new(), required: Vec::new(), is_sealed: false }
    }

    pub(super) fn outline(&mut self, set: &Set) -> Outline {
        let mut outline = self.shallow_outline(set);
        if !outline.kinds.overlaps(Kinds::OBJECT) {
            return outline;
        }
        for property in self.properties(set) {
            // A `readOnly` or `writeOnly` property is ignored in one direction, so it cannot tell branches apart.
            let value = if property.access == Access::Both { self.value_set(&property) } else { Set::ANY };
            if property.required && property.access == Access::Both {
                outline.required.push(property.name.clone());
            }
            outline.properties.insert(property.name, self.shallow_outline(&value));
        }
        outline.is_sealed = self.locals(set).any(|local| {
            local.object.pattern_properties.is_empty()
                && local.object.additional_properties.is_some_and(|id| self.is_false(id))
        });
        outline
    }
}

impl Outline {
    /// Whether no value at all is accepted.
    pub fn is_empty(&self) -> bool {
        self.kinds == Kinds::NONE
            || self.constants.as_ref().is_some_and(Vec::is_empty)
            || (self.kinds == Kinds::OBJECT && self.required.iter().any(|name| self.properties[name].is_empty()))
    }

    /// Whether it is certain that no value matches both.
    pub fn excludes(&self, other: &Self) -> bool {
        let shared = self.kinds.and(other.kinds);
        shared == Kinds::NONE
            || matches!((&self.constants, &other.constants), (Some(own), Some(others)) if !own.iter().any(|value| others.contains(value)))
            || (shared == Kinds::OBJECT && (self.requires_refused(other) || other.requires_refused(self)))
    }

    /// Whether `self` requires a property that `other` forbids, or for which the two share no value.
    fn requires_refused(&self, other: &Self) -> bool {
        let is_refused = |name: &String| {
            other.properties.get(name).map_or(other.is_sealed, |theirs| self.properties[name].excludes(theirs))
        };
        self.required.iter().any(is_refused)
    }
}

/// Whether any two of `outlines` can match the same value.
pub(super) fn can_overlap(outlines: &[&Outline]) -> bool {
    outlines
        .iter()
        .enumerate()
        .any(|(index, outline)| outlines[..index].iter().any(|earlier| !earlier.excludes(outline)))
}

/// A required property whose constants tell all of `outlines` apart, as a discriminator would.
pub(super) fn implied_tags(outlines: &[&Outline]) -> Option<TagMap> {
    outlines.first()?.required.iter().find_map(|property| {
        let mut tags: Vec<(Value, usize)> = Vec::new();
        for (index, outline) in outlines.iter().enumerate() {
            let is_tagged = outline.kinds == Kinds::OBJECT && outline.required.contains(property);
            let constants = outline.properties.get(property).filter(|_| is_tagged)?.constants.as_ref()?;
            tags.extend(constants.iter().map(|tag| (tag.clone(), index)));
        }
        let distinct: std::collections::HashSet<&Value> = tags.iter().map(|(tag, _)| tag).collect();
        (distinct.len() == tags.len()).then(|| TagMap {
            property: property.clone(),
            tags,
            fallback: None,
            branches: Vec::new(),
        })
    })
}
