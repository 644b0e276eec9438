//! From sets to the keywords of their compiled schemas.
//!
//! Each distinct set gets one compiled schema, with the keywords of all its atoms. Keywords for a JSON type that the set
//! rules out are left out. The set of `{type: [string, "null"], maxLength: 8, minimum: 1}` gives two:
//! `[Nullable, Also(inner)]`, and `inner = [Type(STRING), MaxLength(8)]`, which the type inside the `Option` uses.

use std::collections::HashMap;

use serde_json::Value;
use specbake::__private::{Format, Kinds};

use super::compiled::{Bound, CompiledId, Count, Keyword, TagMap, Width};
use super::sets::{Atom, Set};
use super::values::kind_of;
use super::{Access, Planner};
use crate::spec::{ObjectRules, Schema, SchemaId};

/// Compiled schemas are numbered when first asked for and filled in later, since they can refer to themselves.
#[derive(Debug, Default)]
pub(super) struct CompiledSchemas {
    by_set: HashMap<Set, CompiledId>,
    pub keywords: Vec<Vec<Keyword>>,
    /// A schema that each compiled schema comes from, to name it and to point at.
    pub origins: Vec<Option<SchemaId>>,
    unfilled: Vec<Option<Set>>,
}

impl CompiledSchemas {
    pub fn add(&mut self, keywords: Vec<Keyword>, origin: Option<SchemaId>) -> CompiledId {
        self.keywords.push(keywords);
        self.origins.push(origin);
        self.unfilled.push(None);
        CompiledId(self.keywords.len() - 1)
    }
}

impl<'a> Planner<'a> {
    pub(super) fn compiled(&mut self, set: &Set) -> CompiledId {
        let key = set.key();
        if let Some(known) = self.compiled_schemas.by_set.get(&key) {
            return *known;
        }
        let id = self.compiled_schemas.add(Vec::new(), set.atoms.iter().rev().find_map(|atom| atom.schema()));
        self.compiled_schemas.by_set.insert(key, id);
        self.compiled_schemas.unfilled[id.0] = Some(set.clone());
        id
    }

    /// `compiled`, with the `xml` object of `schema` if it has one.
    pub(super) fn with_xml(&mut self, compiled: CompiledId, schema: SchemaId) -> CompiledId {
        match self.annotation(&[schema], |notes| notes.xml.clone()) {
            Some(xml) => self.compiled_schemas.add(vec![Keyword::Xml(xml), Keyword::Also(compiled)], Some(schema)),
            None => compiled,
        }
    }

    pub(super) fn compiled_of(&mut self, schema: SchemaId) -> CompiledId {
        let set = self.set_of(&[schema]);
        let compiled = self.compiled(&set);
        self.with_xml(compiled, schema)
    }

    pub(super) fn compiled_of_each(&mut self, schemas: &[SchemaId]) -> Vec<CompiledId> {
        schemas.iter().map(|schema| self.compiled_of(*schema)).collect()
    }

    fn maybe_compiled_of(&mut self, schema: Option<SchemaId>) -> Option<CompiledId> {
        schema.map(|schema| self.compiled_of(schema))
    }

    /// Fills in every compiled schema that has been asked for.
    pub(super) fn fill_all_compiled(&mut self) {
        let mut next = 0;
        while next < self.compiled_schemas.keywords.len() {
            self.fill_compiled(CompiledId(next));
            next += 1;
        }
    }

    pub(super) fn fill_compiled(&mut self, id: CompiledId) {
        if let Some(set) = self.compiled_schemas.unfilled[id.0].take() {
            self.compiled_schemas.keywords[id.0] = self.keywords(&set);
        }
    }

    pub(super) fn keywords(&mut self, set: &Set) -> Vec<Keyword> {
        let kinds = set.kinds;
        if kinds.without(Kinds::NULL) == Kinds::NONE || set.atoms.is_empty() {
            return if kinds == Kinds::ANY { Vec::new() } else { vec![Keyword::Type(kinds)] };
        }
        if kinds.overlaps(Kinds::NULL) {
            return vec![Keyword::Nullable, Keyword::Also(self.compiled(&set.not_null()))];
        }
        let mut keywords = Vec::new();
        if kinds.overlaps(Kinds::OBJECT) {
            self.add_access(set, &mut keywords);
        }
        for atom in &set.atoms {
            let siblings = self.sibling_properties(set, *atom);
            match *atom {
                Atom::Local(id) if !siblings.is_empty() => {
                    self.add_local(&self.spec[id], kinds, &mut keywords);
                    let own = keywords.iter_mut().rfind(|keyword| matches!(keyword, Keyword::Properties(..)));
                    if let Some(Keyword::Properties(named, ..)) = own {
                        named.extend(siblings);
                    }
                }
                // Refer to a list of properties, so that a parent's list is not copied into each child.
                Atom::Local(id) if set.atoms.len() > 1 && !self.spec[id].object.properties.is_empty() => {
                    keywords.push(Keyword::Also(self.compiled(&Set { kinds, atoms: vec![*atom] })));
                }
                Atom::Local(id) => self.add_local(&self.spec[id], kinds, &mut keywords),
                _ => self.add_applicator(*atom, &mut keywords),
            }
        }
        // `Type` is not needed before an enum, whose values have the right type, or before a union whose branches all
        // refuse `null`. Their own messages say more.
        let is_typed = matches!(keywords.first(), Some(Keyword::Texts(_) | Keyword::Enum(_)));
        let is_union = kinds == Kinds::ANY.without(Kinds::NULL) && self.refuses_null_itself(set);
        if !is_typed && !is_union {
            keywords.insert(0, Keyword::Type(kinds));
        }
        keywords.extend(self.keeps_digits(set).then_some(Keyword::KeepsDigits));
        keywords
    }

    fn refuses_null_itself(&mut self, set: &Set) -> bool {
        let refuses = |atom: &Atom| {
            let branches = self.branches(*atom);
            !branches.is_empty() && branches.iter().all(|branch| !self.kinds(*branch).overlaps(Kinds::NULL))
        };
        set.atoms.iter().any(refuses)
    }

    /// Lists the `readOnly` and `writeOnly` properties, which the checker skips in one direction.
    fn add_access(&mut self, set: &Set, keywords: &mut Vec<Keyword>) {
        let properties = self.properties(set);
        let named = |access: Access| {
            let names = properties.iter().filter(|property| property.access == access);
            Some(names.map(|property| property.name.clone()).collect::<Vec<_>>()).filter(|names| !names.is_empty())
        };
        keywords.extend(named(Access::ReadOnly).map(Keyword::ReadOnly));
        keywords.extend(named(Access::WriteOnly).map(Keyword::WriteOnly));
    }

    fn add_local(&mut self, local: &'a Schema, kinds: Kinds, keywords: &mut Vec<Keyword>) {
        if let Some(values) = &local.values {
            keywords
                .push(Keyword::one_of(values.iter().filter(|value| kinds.overlaps(kind_of(value))).cloned().collect()));
        }
        if kinds.overlaps(Kinds::NUMBER) {
            let rules = &local.number;
            let bounds = [
                (Bound::Minimum, &rules.minimum),
                (Bound::Maximum, &rules.maximum),
                (Bound::ExclusiveMinimum, &rules.exclusive_minimum),
                (Bound::ExclusiveMaximum, &rules.exclusive_maximum),
                (Bound::MultipleOf, &rules.multiple_of),
            ];
            keywords
                .extend(bounds.into_iter().filter_map(|(bound, value)| Some(Keyword::Bound(bound, value.clone()?))));
            let is_asserted = self.options.assert_formats && !kinds.overlaps(Kinds::FRACTION);
            keywords.extend(local.format.as_deref().filter(|_| is_asserted).and_then(Width::named).map(Keyword::Width));
        }
        if kinds.overlaps(Kinds::STRING) {
            add_counts(
                (Count::MinLength, local.string.min_length),
                (Count::MaxLength, local.string.max_length),
                keywords,
            );
            keywords.extend(local.format.as_deref().and_then(|format| self.string_format(format)));
            keywords.extend(self.pattern_of(local).map(Keyword::Pattern));
        }
        if kinds.overlaps(Kinds::ARRAY) {
            let rules = &local.array;
            add_counts((Count::MinItems, rules.min_items), (Count::MaxItems, rules.max_items), keywords);
            if rules.items.is_some() || !rules.prefix_items.is_empty() {
                keywords.push(Keyword::Items(
                    self.compiled_of_each(&rules.prefix_items),
                    self.maybe_compiled_of(rules.items),
                ));
            }
            keywords.extend(rules.unique_items.then_some(Keyword::UniqueItems));
            keywords.extend(
                rules
                    .contains
                    .as_ref()
                    .map(|rule| Keyword::Contains(self.compiled_of(rule.schema), rule.min, rule.max)),
            );
        }
        if kinds.overlaps(Kinds::OBJECT) {
            self.add_object(local, keywords);
        }
    }

    fn string_format(&self, format: &str) -> Option<Keyword> {
        match self.options.formats.iter().rfind(|custom| custom.name == format) {
            Some(custom) => Some(Keyword::Custom(custom.name.clone(), custom.function.clone())),
            None if format == "binary" => Some(Keyword::Binary),
            // A user's type is told by the format which notation to write, so there it always counts.
            None if !self.options.assert_formats && !self.options.format_types.contains_key(format) => None,
            None => Format::named(format).map(Keyword::Format),
        }
    }

    fn add_object(&mut self, local: &'a Schema, keywords: &mut Vec<Keyword>) {
        let rules: &ObjectRules = &local.object;
        add_counts(
            (Count::MinProperties, rules.min_properties),
            (Count::MaxProperties, rules.max_properties),
            keywords,
        );
        let named: Vec<_> = rules.properties.iter().map(|(name, id)| (name.clone(), self.compiled_of(*id))).collect();
        let (patterned, other) = self.undeclared_rules(local);
        let patterned: Vec<_> = patterned.into_iter().map(|(pattern, id)| (pattern, self.compiled_of(id))).collect();
        if !named.is_empty() || !patterned.is_empty() || other.is_some() {
            keywords.push(Keyword::Properties(named, patterned, self.maybe_compiled_of(other)));
        }
        if !rules.required.is_empty() {
            keywords.push(Keyword::Required(rules.required.clone()));
        }
        let names = rules.property_names.filter(|id| !self.accepts_every_name(*id));
        keywords.extend(self.maybe_compiled_of(names).map(Keyword::PropertyNames));
        keywords.extend(
            rules
                .dependent_required
                .iter()
                .map(|(name, names)| Keyword::DependentRequired(name.clone(), names.clone())),
        );
        keywords.extend(
            rules
                .dependent_schemas
                .iter()
                .map(|(name, id)| Keyword::DependentSchema(name.clone(), self.compiled_of(*id))),
        );
    }

    pub(super) fn accepts_every_name(&mut self, schema: SchemaId) -> bool {
        let set = self.set_of(&[schema]);
        set.atoms.is_empty() && set.kinds.overlaps(Kinds::STRING)
    }

    /// Adds the keyword of an atom other than `Local`.
    fn add_applicator(&mut self, atom: Atom, keywords: &mut Vec<Keyword>) {
        if let Some(tags) = self.tags_of(atom) {
            let branches = tags.variants.iter().map(|variant| {
                let set = self.variant_set(atom, variant.schema);
                self.compiled(&set)
            });
            let (property, branches) = (tags.property.clone(), branches.collect());
            return keywords.push(Keyword::Tagged(TagMap {
                property,
                tags: tags.entries(),
                fallback: tags.fallback,
                branches,
            }));
        }
        if let Some(inherited) = self.tags.inherited.get(&atom).cloned() {
            return keywords.push(self.inherited_keyword(atom, &inherited));
        }
        let spec = self.spec;
        match atom {
            Atom::OneOf(id) => keywords.push(Keyword::OneOf(self.compiled_of_each(&spec[id].one_of))),
            Atom::AnyOf(id) => keywords.push(Keyword::AnyOf(self.compiled_of_each(&spec[id].any_of))),
            Atom::Not(id) => keywords.extend(self.maybe_compiled_of(spec[id].not).map(Keyword::Not)),
            Atom::If(id) => keywords.extend(spec[id].condition.as_ref().map(|rule| {
                Keyword::If(
                    self.compiled_of(rule.test),
                    self.maybe_compiled_of(rule.then),
                    self.maybe_compiled_of(rule.otherwise),
                )
            })),
            Atom::Unevaluated(id) => {
                let scope = self.scope_of(id);
                let members = self.maybe_compiled_of(spec[id].object.unevaluated_properties);
                let items = self.maybe_compiled_of(spec[id].array.unevaluated_items);
                keywords.push(Keyword::Unevaluated(self.compiled(&scope), members, items));
            }
            Atom::Tag(rule) => {
                let property = self.tags.rules[rule.0].property.clone();
                let value = self.compiled(&Set::ANY.not_null().with(Atom::TagValue(rule)));
                keywords.push(Keyword::Properties(vec![(property.clone(), value)], Vec::new(), None));
                keywords.push(Keyword::Required(vec![property]));
            }
            Atom::NotTag(rule) => {
                keywords.push(Keyword::Not(self.compiled(&Set::ANY.not_null().with(Atom::Tag(rule)))))
            }
            Atom::TagValue(rule) => {
                let values: Vec<Value> = self.tags.rules[rule.0].values.clone();
                keywords.push(Keyword::one_of(values));
            }
            Atom::Local(_) | Atom::Subtypes(_) | Atom::Foreign(_) => {}
        }
    }

    /// The set whose keywords count as evaluating a property or item, for the `unevaluated*` keywords of `id`.
    pub(super) fn scope_of(&mut self, id: SchemaId) -> Set {
        let mut scope = self.set_of(&[id]).not_null().without(Atom::Unevaluated(id));
        // The children of `id` include `id`, so a union of them would lead back here without end.
        scope.atoms.retain(|atom| !self.has_children(*atom) && !matches!(atom, Atom::Subtypes(_)));
        scope
    }
}

fn add_counts(min: (Count, Option<u64>), max: (Count, Option<u64>), keywords: &mut Vec<Keyword>) {
    keywords.extend(min.1.filter(|count| *count > 0).map(|count| Keyword::Count(min.0, count)));
    keywords.extend(max.1.map(|count| Keyword::Count(max.0, count)));
}
