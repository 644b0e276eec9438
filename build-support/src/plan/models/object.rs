//! Structs and maps.
//!
//! An object without named properties is a map, and any other a struct. Field types enforce the rules of single
//! properties. A rule across properties, such as `minProperties` or `dependentRequired`, *closes* the struct: its public
//! fields move to `<Name>Fields`, inside a wrapper that only a check can make.

use std::collections::HashSet;

use specbake::__private::Kinds;

use super::properties::{Conditional, Property};
use super::sets::{Atom, Set};
use super::shape::{Draft, Naming};
use super::{Access, Argument, Body, Check, Field, Planner, Struct, Unknown};
use crate::diagnostic::nearest;
use crate::plan::names::{Case, NameRequest, Scope, fragment};
use crate::spec::SchemaId;

/// What becomes of the properties that a set does not name.
struct Others {
    unknown: Unknown,
    /// The schemas of each one that is kept.
    schemas: Vec<SchemaId>,
    /// The type of the kept values does not enforce all their rules, so the checker must run.
    needs_checker: bool,
    /// Every one that is accepted is kept.
    keeps_all: bool,
}

impl Planner<'_> {
    pub(super) fn object(&mut self, draft: &Draft) -> Body {
        let set = &draft.set;
        let mut properties = self.properties(set);
        let conditional = self.conditional(set);
        let is_free_form = !properties.iter().any(|property| property.declared || !property.tags.is_empty());
        let others = self.others(set, &properties, is_free_form || conditional.is_open, draft.origin);
        let has_counts = self.locals(set).any(|local| {
            local.object.min_properties.is_some_and(|min| min > 0) || local.object.max_properties.is_some()
        });
        let needs_checker = others.needs_checker || self.has_checker_rules(set) || self.has_rules_across_fields(set);
        let value_place = format!("{}Value", draft.name);

        if properties.is_empty() && others.keeps_all {
            let map = Body::Map(self.type_of_all(&others.schemas, &value_place));
            let check = if needs_checker { Check::Buffered } else { Check::Direct };
            return if needs_checker || has_counts {
                Body::Checked { plain: self.drafts.anonymous(map), check, secret: false }
            } else {
                map
            };
        }
        if !is_free_form {
            self.warn_of_undeclared(set, &properties, &conditional);
        }
        if !others.keeps_all && others.unknown != Unknown::Refuse {
            self.add_conditional(set, &conditional, &mut properties);
        }
        let mut body = self.fields(draft, properties);
        if matches!(others.unknown, Unknown::Keep | Unknown::KeepMatching(_)) {
            let taken: Vec<&str> = body.fields.iter().map(|field| field.name.as_str()).collect();
            let name = Scope::new(Case::Snake, &taken).take("additional_properties");
            body.extra = Some((name, self.type_of_all(&others.schemas, &value_place)));
        }
        body.unknown = others.unknown;
        if !needs_checker && !has_counts {
            return Body::Struct(body);
        }
        let open = self.drafts.add(Body::Struct(body), Naming::Part(draft.id, "Fields"));
        self.drafts.types[open.0].compiled = Some(self.compiled(set));
        Body::Closed { open, check: Check::Buffered }
    }

    fn has_rules_across_fields(&mut self, set: &Set) -> bool {
        self.locals(set).map(|local| &local.object).any(|rules| {
            !rules.dependent_required.is_empty()
                || !rules.dependent_schemas.is_empty()
                || rules.property_names.is_some_and(|names| !self.accepts_every_name(names))
        })
    }

    /// Reads `additionalProperties`, `patternProperties` and `unevaluatedProperties`. `is_open` asks to keep undeclared
    /// properties even if none of these is there.
    fn others(&mut self, set: &Set, properties: &[Property], is_open: bool, origin: Option<SchemaId>) -> Others {
        // An `additionalProperties` beside `patternProperties` does not apply to the names that match, so it is kept apart.
        let (mut patterned, mut additional, mut beside_patterns) = (Vec::new(), Vec::new(), Vec::new());
        for local in self.locals(set) {
            let (own, other) = self.undeclared_rules(local);
            if own.is_empty() {
                additional.extend(other)
            } else {
                beside_patterns.extend(other)
            }
            patterned.extend(own);
        }
        let unevaluated: Vec<(SchemaId, SchemaId)> = set
            .atoms
            .iter()
            .filter_map(|atom| match *atom {
                Atom::Unevaluated(id) => Some((id, self.spec[id].object.unevaluated_properties?)),
                _ => None,
            })
            .collect();
        let is_bare = patterned.is_empty() && additional.is_empty();
        if let ([(owner, rest)], true) = (&unevaluated[..], is_bare)
            && self.evaluates_exactly(*owner, properties)
        {
            // Without conditional subschemas, `unevaluatedProperties` equals `additionalProperties`.
            additional.push(*rest);
        } else if !unevaluated.is_empty() || !patterned.is_empty() {
            let only_patterns = beside_patterns.iter().any(|id| self.is_false(*id));
            let has_schema_for_rest = !additional.is_empty()
                || !beside_patterns.is_empty()
                || unevaluated.iter().any(|(_, id)| !self.is_false(*id));
            let keeps = !only_patterns
                && (has_schema_for_rest
                    || self.options.keep_unknown_fields
                    || (is_open && patterned.is_empty())
                    || is_open && !properties.is_empty());
            let unknown = match (keeps, patterned.is_empty()) {
                (true, _) => Unknown::Keep,
                (false, true) => Unknown::Drop,
                (false, false) => Unknown::KeepMatching(patterned.iter().map(|(pattern, _)| *pattern).collect()),
            };
            match (&patterned[..], keeps) {
                ([(_, only)], false) => additional.push(*only),
                ([_, ..], _) => {
                    self.fall_back(origin, "its properties have several schemas, by the pattern of their names")
                }
                ([], _) => {}
            }
            return Others { unknown, schemas: additional, needs_checker: true, keeps_all: keeps || only_patterns };
        }
        let unknown = if additional.iter().any(|id| self.is_false(*id)) {
            Unknown::Refuse
        } else if !additional.is_empty() || is_open || self.options.keep_unknown_fields {
            Unknown::Keep
        } else {
            Unknown::Drop
        };
        Others { keeps_all: unknown == Unknown::Keep, unknown, schemas: additional, needs_checker: false }
    }

    /// Whether `owner` and what it includes always evaluate just `properties`, whatever the value.
    fn evaluates_exactly(&mut self, owner: SchemaId, properties: &[Property]) -> bool {
        let scope = self.scope_of(owner);
        let declared: HashSet<&str> =
            self.locals(&scope).flat_map(|local| &local.object.properties).map(|(name, _)| name.as_str()).collect();
        scope.atoms.iter().all(|atom| matches!(atom, Atom::Local(_)))
            && self.locals(&scope).all(|local| local.object.dependent_schemas.is_empty())
            && properties.iter().all(|property| declared.contains(property.name.as_str()))
    }

    /// Gives a field to each property that only a conditional subschema mentions, so that it is not lost.
    fn add_conditional(&mut self, set: &Set, conditional: &Conditional<'_>, properties: &mut Vec<Property>) {
        let mut known: HashSet<String> = properties.iter().map(|property| property.name.clone()).collect();
        for (name, schema) in &conditional.names {
            if known.insert((*name).to_owned()) {
                self.fall_back(*schema, "the property has its type only under a condition");
                let (name, schemas) = ((*name).to_owned(), self.applying(set, name));
                properties.push(Property {
                    name,
                    schemas,
                    declared: false,
                    required: false,
                    access: Access::Both,
                    tags: Vec::new(),
                });
            }
        }
    }

    fn warn_of_undeclared(&mut self, set: &Set, properties: &[Property], conditional: &Conditional<'_>) {
        let declared = || properties.iter().filter(|property| property.declared).map(|property| property.name.as_str());
        let undeclared = properties.iter().filter(|property| !property.declared && property.tags.is_empty());
        for Property { name, schemas, .. } in undeclared {
            let is_described = !schemas.is_empty() && !schemas.iter().any(|id| self.is_false(*id));
            if is_described || conditional.names.iter().any(|(other, schema)| other == name && schema.is_some()) {
                continue;
            }
            let help = match nearest(name, declared()) {
                Some(near) => format!("did you mean `{near}`?"),
                None => format!("declare `{name}` under `properties`, or take it out of `required`"),
            };
            for local in self.locals(set) {
                if let Some(position) = local.object.required.iter().position(|required| required == name) {
                    let at = local.location.child("required").child(&position.to_string());
                    self.report.warn(
                        &at,
                        format!("`{name}` is required but is not a property; its field holds any JSON"),
                        help.clone(),
                    );
                }
            }
        }
    }

    fn fields(&mut self, draft: &Draft, properties: Vec<Property>) -> Struct {
        let mut body = Struct { fields: Vec::new(), unknown: Unknown::Drop, extra: None, tag: None };
        // The `x-rust-name` of each field.
        let mut fixed: Vec<Option<&str>> = Vec::new();
        for property in properties {
            let set = self.value_set(&property);
            // A tag with one possible value needs no field.
            if body.tag.is_none()
                && !property.tags.is_empty()
                && let Some([tag]) = self.constants(&set).as_deref()
            {
                body.tag = Some((property.name, tag.clone()));
                continue;
            }
            let Property { name, schemas, required, access, tags, .. } = property;
            if self.kinds_of(&set) == Kinds::NONE && (required || schemas.len() > 1) {
                self.warn_of_conflict(&name, &schemas);
            }
            let origin = schemas.last().copied().filter(|_| tags.is_empty());
            let ty = self.type_of_set(&set, origin, &format!("{}{}", draft.name, fragment(&name)));
            let own_names = schemas.iter().rev().filter(|id| !self.component_names.contains_key(id));
            let mut own_names = own_names.filter_map(|id| self.spec[*id].notes.rust_name.as_deref());
            fixed.push(own_names.find(|name| !name.starts_with(char::is_uppercase)));
            body.fields.push(Field {
                name: String::new(),
                property: name,
                ty,
                via: None,
                holds_foreign: false,
                required,
                access,
                default: self.default_of_all(&schemas, &set),
                argument: Argument::unconverted(ty),
                docs: self.docs_of(&schemas),
                schemas,
            });
        }
        let requests: Vec<NameRequest<'_>> =
            body.fields.iter().zip(fixed).map(|(field, fixed)| NameRequest { text: &field.property, fixed }).collect();
        let names = Scope::new(Case::Snake, &[]).assign(&requests);
        body.fields.iter_mut().zip(names).for_each(|(field, name)| field.name = name);
        body
    }

    fn warn_of_conflict(&mut self, name: &str, schemas: &[SchemaId]) {
        let Some(declared) = schemas.iter().rev().find(|id| !self.is_false(**id)) else { return };
        self.report.warn(
            &self.spec[*declared].location,
            format!("no value of `{name}` fits all the schemas that are merged here, so it is always refused"),
            "make the types agree; `additionalProperties: false` does not see into `allOf`, but `unevaluatedProperties` does",
        );
    }
}
