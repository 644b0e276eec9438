//! Gives each distinct set one type, and chooses what kind of type that is.
//!
//! A type can hold itself, so it is made in two steps. Asking for the type of a set returns an id at once, and queues a
//! [`Draft`]. `shape_drafts` later gives each draft its [`Body`], which asks for the types of its parts and so queues more.
//!
//! `null` is taken out of a set first, and put back as an `Option`. `body` then takes the first row that applies:
//!
//! | The set | Becomes |
//! |---|---|
//! | Accepts nothing, or only `null` | `Never`, or `()` |
//! | Has `x-rust-type` | The user's type |
//! | Has no `type`, and no schemas for its parts | Raw JSON |
//! | Lists its values, or some of them as an open enum does | An enum of constants ([`constants`](super::constants)) |
//! | Has a union whose branches differ in shape | An enum of the branches ([`union`](super::union)) |
//! | Allows several JSON types | An enum with a variant for each type |
//! | Allows one JSON type | A struct or map, a list or tuple, or a scalar |
//!
//! ```yaml
//! Tree:
//!   properties:
//!     label: {type: [string, "null"], maxLength: 20}
//!     children: {type: array, items: {$ref: "#/components/schemas/Tree"}}
//! ```
//!
//! `Tree` is drafted as type 0. Shaping it asks for the types of its properties, which drafts type 1 for the string
//! (inside an `Option`) and another for the array. Type 1 becomes a checked `String`. The array asks for the type of its
//! items, whose set is that of `Tree`: it gets type 0 back, and the queue is empty.

use std::collections::{HashMap, HashSet, VecDeque};

use specbake::__private::Kinds;

use super::compiled::CompiledId;
use super::inline_names::type_name;
use super::sets::{Atom, Set};
use super::{Body, Check, Plain, Planner, Type, TypeId};
use crate::plan::names::pascal;
use crate::spec::SchemaId;

/// Merging recursive schemas can make ever more types. A spec gets this many, and more for each schema.
const TYPE_ALLOWANCE: usize = 20_000;
const TYPES_PER_SCHEMA: usize = 16;
/// A name that merging has made longer than this is cut.
const MAX_NAME: usize = 160;

/// Every type so far. Those in `unshaped` have an id, and `Never` as a stand-in for their body.
#[derive(Debug, Default)]
pub(super) struct Drafts {
    pub types: Vec<Type>,
    /// An entry for each of `types`.
    pub naming: Vec<Naming>,
    pub by_set: HashMap<Set, TypeId>,
    /// The enums with an unlisted `null` that are also used where the spec does accept `null`.
    pub truly_nullable: HashSet<Set>,
    by_component: HashMap<SchemaId, TypeId>,
    plain: HashMap<Plain, TypeId>,
    optional: HashMap<TypeId, TypeId>,
    unshaped: VecDeque<Draft>,
}

/// Where the name of a type will come from.
#[derive(Debug, Clone)]
pub(super) enum Naming {
    /// An index into the spec's components. Such a type always gets a name.
    Component(usize),
    /// The first of these that is free, if it needs a name at all.
    Inline(Vec<String>),
    /// The name of another type, and a suffix.
    Part(TypeId, &'static str),
}

/// A type that is being shaped.
#[derive(Debug)]
pub(super) struct Draft {
    pub id: TypeId,
    pub set: Set,
    /// The schema that it is named and documented after.
    pub origin: Option<SchemaId>,
    /// What the names of its parts start with.
    pub name: String,
    /// A compiled schema to use in place of the set's own. An enum sets it to the plain list of its values.
    pub compiled: Option<CompiledId>,
}

impl Drafts {
    pub fn add(&mut self, body: Body, naming: Naming) -> TypeId {
        self.types.push(Type::new(body));
        self.naming.push(naming);
        TypeId(self.types.len() - 1)
    }

    pub fn anonymous(&mut self, body: Body) -> TypeId {
        self.add(body, Naming::Inline(Vec::new()))
    }

    pub fn plain(&mut self, plain: Plain) -> TypeId {
        let known = self.plain.get(&plain).copied();
        let id = known.unwrap_or_else(|| self.anonymous(Body::Plain(plain.clone())));
        *self.plain.entry(plain).or_insert(id)
    }

    fn optional(&mut self, inner: TypeId) -> TypeId {
        let known = self.optional.get(&inner).copied();
        let id = known.unwrap_or_else(|| self.anonymous(Body::Optional(inner)));
        *self.optional.entry(inner).or_insert(id)
    }
}

impl Planner<'_> {
    /// Drafts a type for each component. A component that has the set of another becomes an alias of it.
    pub(super) fn draft_components(&mut self) {
        let spec = self.spec;
        // A component comes before those that refer to it, so that it is the type and they are the aliases.
        let mut order: Vec<usize> = (0..spec.components.len()).collect();
        order.sort_by_cached_key(|&index| (self.closure(spec.components[index].1).len(), &spec.components[index].0));
        let ids: Vec<TypeId> = (0..order.len())
            .map(|index| self.drafts.add(Body::Plain(Plain::Never), Naming::Component(index)))
            .collect();
        for index in order {
            let ((key, schema), id) = (&spec.components[index], ids[index]);
            let name = spec[*schema].notes.rust_name.clone().unwrap_or_else(|| pascal(key));
            let set = self.set_of(&[*schema]);
            let (not_null, is_optional) = self.split_null(&set);
            let named =
                self.drafts.by_set.get(&not_null.key()).copied().or_else(|| self.referred_component(*schema, &set));
            self.drafts.types[id.0].origin = Some(*schema);
            self.drafts.types[id.0].docs = self.docs_of(&[*schema]);
            self.drafts.types[id.0].compiled = Some(self.compiled(&set));
            if let Some(other) = named {
                let is_wrapped = is_optional && !not_null.atoms.is_empty();
                self.drafts.types[id.0].body = if is_wrapped { Body::Optional(other) } else { Body::Same(other) };
            } else if is_optional {
                let inner = self.drafts.add(Body::Plain(Plain::Never), Naming::Part(id, "Value"));
                self.drafts.types[id.0].body = Body::Optional(inner);
                self.enqueue(Draft { id: inner, set: not_null, origin: Some(*schema), name, compiled: None });
            } else {
                self.enqueue(Draft { id, set: not_null, origin: Some(*schema), name, compiled: None });
            }
            self.drafts.by_component.entry(*schema).or_insert(id);
        }
        self.components = spec.components.iter().map(|(_, schema)| *schema).zip(ids).collect();
    }

    /// The component that `schema` refers to, if its set has no atoms.
    ///
    /// `UserId: {type: integer}` has the same set as any other integer, so only the `$ref` tells that it is meant.
    fn referred_component(&mut self, schema: SchemaId, set: &Set) -> Option<TypeId> {
        let closure = Some(self.closure(schema)).filter(|_| set.atoms.is_empty())?;
        let mut named = closure.iter().rev().filter_map(|part| Some((*part, *self.drafts.by_component.get(part)?)));
        let (part, id) = named.next()?;
        (self.set_of(&[part]) == *set).then_some(id)
    }

    fn enqueue(&mut self, draft: Draft) {
        if !draft.set.atoms.is_empty() {
            self.drafts.by_set.insert(draft.set.key(), draft.id);
        }
        self.drafts.unshaped.push_back(draft);
    }

    /// The set without `null`, and whether an `Option` must add it again. Raw JSON holds `null` itself.
    fn split_null(&mut self, set: &Set) -> (Set, bool) {
        if self.has_unlisted_null(set) {
            if set.kinds.overlaps(Kinds::NULL) {
                self.drafts.truly_nullable.insert(set.not_null().key());
            }
            return (set.not_null(), true);
        }
        let is_foreign = set.atoms.iter().any(|atom| matches!(atom, Atom::Foreign(_)));
        let keeps_null =
            set.kinds == Kinds::NULL || if is_foreign { set.kinds == Kinds::ANY } else { self.is_raw(set) };
        if set.kinds.overlaps(Kinds::NULL) && !keeps_null { (set.not_null(), true) } else { (set.clone(), false) }
    }

    /// Whether `set` allows every type and describes the parts of none.
    fn is_raw(&self, set: &Set) -> bool {
        let lists_values =
            |atom: &Atom| matches!(atom, Atom::Tag(_) | Atom::NotTag(_) | Atom::TagValue(_)) || atom.is_union();
        set.kinds.or(Kinds::NULL) == Kinds::ANY
            && !set.atoms.iter().any(lists_values)
            && self.locals(set).all(|local| local.values.is_none())
            && !self.has_parts(set)
    }

    /// Whether `set` gives schemas for properties or items.
    pub(super) fn has_parts(&self, set: &Set) -> bool {
        self.locals(set).any(|local| {
            let (array, object) = (&local.array, &local.object);
            array.items.or(object.additional_properties).is_some()
                || !(array.prefix_items.is_empty()
                    && object.properties.is_empty()
                    && object.pattern_properties.is_empty())
        })
    }

    /// The type for which all of `schemas` hold. `place` names it if none of them does.
    pub(super) fn type_of_all(&mut self, schemas: &[SchemaId], place: &str) -> TypeId {
        let set = self.set_of(schemas);
        self.type_of_set(&set, schemas.last().copied(), place)
    }

    /// The type of `set`, which is that of `schema` or a narrower one.
    pub(super) fn type_of_set(&mut self, set: &Set, schema: Option<SchemaId>, place: &str) -> TypeId {
        if let Some(named) = schema.and_then(|schema| self.referred_component(schema, set)) {
            return named;
        }
        let (not_null, is_optional) = self.split_null(set);
        let known = self.drafts.by_set.get(&not_null.key()).copied();
        let id = known.unwrap_or_else(|| self.draft(not_null, schema, place));
        if is_optional { self.drafts.optional(id) } else { id }
    }

    fn draft(&mut self, set: Set, schema: Option<SchemaId>, place: &str) -> TypeId {
        let target = schema.map(|schema| self.target(schema));
        // If the set has more atoms than the schema that is referred to, it is not that schema's type.
        let is_target = target.is_some_and(|target| self.set_of(&[target]).key().atoms == set.key().atoms);
        let origin = if is_target { target } else { schema };
        let mut candidates: Vec<String> = Vec::new();
        let inline_name = origin
            .filter(|origin| !self.component_names.contains_key(origin))
            .and_then(|origin| self.inline_names.get(&origin));
        candidates.extend(
            inline_name
                .into_iter()
                .flat_map(|inline_name| [inline_name.by_title.clone(), inline_name.by_place.clone()]),
        );
        candidates.push(place.chars().take(MAX_NAME).collect());
        if let Some(name) = schema.and_then(|schema| type_name(&self.spec[schema])) {
            candidates.insert(0, name.to_owned());
        }
        let name = candidates[0].clone();
        let id = self.drafts.add(Body::Plain(Plain::Never), Naming::Inline(candidates));
        // All plain strings are one type, so that an operation can tell that two media types agree.
        if set.atoms.is_empty() && (set.kinds.split().count() <= 1 || set.kinds == Kinds::ANY) {
            self.drafts.by_set.insert(set.key(), id);
        }
        self.enqueue(Draft { id, set, origin, name, compiled: None });
        id
    }

    /// Gives every type that has been asked for its body.
    pub(super) fn shape_drafts(&mut self) {
        while let Some(mut draft) = self.drafts.unshaped.pop_front() {
            if self.drafts.types.len() > TYPE_ALLOWANCE + TYPES_PER_SCHEMA * self.spec.schemas.len() {
                let at = draft.origin.map_or(&self.spec.location, |origin| &self.spec[origin].location);
                let help =
                    "name the combinations that are meant, in place of an `allOf` of recursive schemas or unions";
                return self.report.error(at, "merging these schemas makes too many types", help);
            }
            let body = self.body(&mut draft);
            let compiled = draft.compiled.unwrap_or_else(|| self.compiled(&draft.set));
            // The runtime reads the keywords of these types directly, so they must not be wrapped with an `xml` object.
            let is_read_directly = self.drafts.types[draft.id.0].is_format_type
                || matches!(body, Body::Enumeration(_) | Body::Checked { check: Check::Direct | Check::Unique, .. });
            let compiled =
                draft.origin.filter(|_| !is_read_directly).map_or(compiled, |origin| self.with_xml(compiled, origin));
            let docs = self.docs_of(draft.origin.as_slice());
            let unrecognized = self.unrecognized(&draft.set, &body);
            let ty = &mut self.drafts.types[draft.id.0];
            ty.unrecognized = unrecognized;
            (ty.body, ty.compiled, ty.origin, ty.docs) = (body, Some(compiled), draft.origin, docs);
        }
    }

    /// The table in this module's header.
    fn body(&mut self, draft: &mut Draft) -> Body {
        let set = draft.set.clone();
        let kinds = self.kinds_of(&set);
        if kinds == Kinds::NONE || kinds == Kinds::NULL {
            return Body::Plain(if kinds == Kinds::NONE { Plain::Never } else { Plain::Null });
        }
        if let Some(path) = self.foreign_type(&set) {
            let is_password = self.locals(&set).any(|local| local.format.as_deref() == Some("password"));
            return Body::Checked {
                plain: self.drafts.plain(Plain::Foreign(path)),
                check: Check::Foreign,
                secret: is_password,
            };
        }
        if self.is_raw(&set) {
            return self.raw(draft);
        }
        let has_properties =
            kinds.overlaps(Kinds::OBJECT) && self.locals(&set).any(|local| !local.object.properties.is_empty());
        if let Some(values) = (!has_properties).then(|| self.constants(&set)).flatten() {
            return self.enumeration(draft, values);
        }
        if let Some(values) = (!has_properties).then(|| self.known_values(&set)).flatten() {
            return self.open_enumeration(draft, values);
        }
        let is_one_kind = kinds.split().count() == 1;
        if let Some(atom) = (is_one_kind || !self.has_parts(&set)).then(|| self.shaping_union(&set)).flatten() {
            return self.union(draft, atom);
        }
        match kinds {
            _ if !is_one_kind => self.union_by_kind(draft, kinds),
            Kinds::OBJECT => self.object(draft),
            Kinds::ARRAY => self.array(draft),
            _ => self.scalar(draft, kinds),
        }
    }

    /// The `x-rust-type` of `set`. A schema that extends such a type with more properties needs a struct, and gets `None`.
    fn foreign_type(&mut self, set: &Set) -> Option<String> {
        let owner =
            set.atoms.iter().rev().find_map(|atom| if let Atom::Foreign(id) = atom { Some(*id) } else { None })?;
        let own = self.set_of(&[owner]);
        let added = Set {
            kinds: set.kinds,
            atoms: set.atoms.iter().filter(|atom| !own.atoms.contains(atom)).copied().collect(),
        };
        self.spec[owner].notes.rust_type.clone().filter(|_| !self.has_parts(&added))
    }

    /// Raw JSON, inside a `Checked` if the set has any rule.
    fn raw(&mut self, draft: &Draft) -> Body {
        let has_rules = draft.set.kinds != Kinds::ANY
            || !self.keywords(&draft.set.not_null()).iter().skip(1).all(|k| k == &super::compiled::Keyword::Binary);
        if !has_rules {
            let is_binary = self.locals(&draft.set).any(|local| local.format.as_deref() == Some("binary"));
            return Body::Plain(if is_binary { Plain::File } else { Plain::Raw });
        }
        if self.conditional(&draft.set).names.iter().any(|(_, schema)| schema.is_some()) {
            self.fall_back(draft.origin, "it has no `type`, and declares properties only under a condition");
        }
        Body::Checked { plain: self.drafts.plain(Plain::Raw), check: Check::Buffered, secret: false }
    }

    /// Records that a part of `schema` became raw JSON, for `specbake check` to report.
    pub(super) fn fall_back(&mut self, schema: Option<SchemaId>, reason: &'static str) {
        self.fallbacks
            .extend(schema.map(|schema| super::Fallback { location: self.spec[schema].location.clone(), reason }));
    }

    /// Whether `set` has a keyword that no struct, list or scalar enforces by itself, so that the checker must run.
    pub(super) fn has_checker_rules(&mut self, set: &Set) -> bool {
        set.atoms.iter().any(|atom| match *atom {
            Atom::OneOf(_) | Atom::AnyOf(_) | Atom::Not(_) | Atom::NotTag(_) => true,
            Atom::If(id) => self.spec[id].condition.as_ref().is_some_and(|rule| rule.then.or(rule.otherwise).is_some()),
            Atom::Subtypes(_) => self.tags_of(*atom).is_some(),
            Atom::Local(id) => self.spec[id].values.is_some(),
            _ => false,
        })
    }

    /// The description of the most derived of `schemas` that has one.
    pub(super) fn docs_of(&mut self, schemas: &[SchemaId]) -> String {
        let text = self.annotation(schemas, |notes| notes.description.as_deref().or(notes.title.as_deref()));
        let is_deprecated = schemas.iter().any(|schema| self.spec[*schema].notes.deprecated);
        format!("{}{}", text.unwrap_or_default().trim(), if is_deprecated { "\n\n**Deprecated.**" } else { "" })
            .trim()
            .to_owned()
    }
}
