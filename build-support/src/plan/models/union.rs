//! `oneOf`, `anyOf`, discriminators and lists of types, as Rust enums.
//!
//! Not every union becomes an enum. `oneOf: [{required: [at]}, {required: [minutes]}]` beside `properties` adds no field,
//! so the type stays a struct and the union is a rule on it. `shaping_union` tells the two cases apart.
//!
//! For an enum, the keywords beside the union are merged into each branch, and each merged set gets a type:
//!
//! ```yaml
//! Payment:
//!   properties: {amount: {type: integer}}
//!   oneOf:
//!     - {title: Card, required: [number], properties: {number: {type: string}}}
//!     - {title: Bank, required: [iban], properties: {iban: {type: string}}}
//! ```
//!
//! The enum has the variants `Card`, of a struct with `amount` and `number`, and `Bank`, with `amount` and `iban`.
//! What is left to choose is the [`Pick`], by which decoding finds the variant. The first row that applies is the cheapest:
//!
//! | The branches | Pick |
//! |---|---|
//! | Have a discriminator | `ByTag` |
//! | Differ in JSON type | `ByKind` |
//! | Require a property whose constants differ | `ByTag` |
//! | Are a `oneOf` of subtypes, with [their parent's tag](super::inherited_tags) | `ByTagOrOnly` |
//! | Are a `oneOf`, and cannot [overlap](super::overlap) | `First` |
//! | Are a `oneOf`, and can | `Only`, as for `Payment`: a value could have both `number` and `iban` |
//! | Are an `anyOf` in which no two objects can overlap | `First` |
//! | Are any other `anyOf` | None: an enum would lose the properties of a second match, so it is a struct of options |

use specbake::__private::Kinds;

use super::compiled::TagMap;
use super::overlap::{Outline, can_overlap, implied_tags};
use super::sets::{Atom, Set};
use super::shape::{Draft, Naming};
use super::tags::Tags;
use super::{Body, Pick, Plain, Planner, Variant};
use crate::plan::names::{Case, NameRequest, Scope, pascal};
use crate::spec::SchemaId;

/// Two unions in one set give a type for each pair of branches. Past this many combinations, they are only checked.
const MAX_COMBINATIONS: usize = 64;

/// One branch, merged with the keywords beside its union.
struct Branch {
    schema: SchemaId,
    label: String,
    set: Set,
    outline: Outline,
}

impl Planner<'_> {
    /// The union of `set` that makes its type an enum. Any other is a rule on the type that it would have anyway.
    pub(super) fn shaping_union(&mut self, set: &Set) -> Option<Atom> {
        let unions: Vec<Atom> = set.atoms.iter().copied().filter(|atom| atom.is_union()).collect();
        if let Some(tagged) = unions.iter().find(|atom| self.tags_of(**atom).is_some()) {
            return Some(*tagged);
        }
        let shaping: Vec<Atom> = unions
            .into_iter()
            .filter(|atom| !matches!(atom, Atom::Subtypes(_)) && self.gives_shape(set, *atom))
            .collect();
        let combinations =
            shaping.iter().fold(1usize, |product, atom| product.saturating_mul(self.branches(*atom).len()));
        shaping.first().copied().filter(|_| shaping.len() == 1 || combinations <= MAX_COMBINATIONS)
    }

    /// Whether the branches of `atom` need types of their own, and do not merely add rules to the type of `set`.
    fn gives_shape(&mut self, set: &Set, atom: Atom) -> bool {
        let branches = self.branches(atom);
        if set.kinds.split().count() > 1 || branches.len() == 1 {
            return true;
        }
        let sets: Vec<Set> = branches.iter().map(|branch| self.set_of(&[*branch])).collect();
        let is_nested =
            sets.iter().flat_map(|own| &own.atoms).any(|atom| atom.is_union()) && set.kinds != Kinds::OBJECT;
        match set.kinds {
            // Objects do if a branch declares a property that `set` lacks, or if a tag tells the branches apart.
            Kinds::OBJECT => {
                let declared = self.properties(set);
                let is_declared =
                    |name: &str| declared.iter().any(|property| property.declared && property.name == name);
                let conditional = self.conditional(&Set { kinds: set.kinds, atoms: vec![atom] });
                let mut described = conditional.names.iter().filter(|(_, schema)| schema.is_some()).peekable();
                if described.peek().is_none() {
                    return conditional.is_open;
                }
                described.any(|(name, _)| !is_declared(name)) || {
                    let merged = self.merged_branches(set, atom);
                    implied_tags(&merged.iter().map(|branch| &branch.outline).collect::<Vec<_>>()).is_some()
                }
            }
            Kinds::ARRAY => is_nested || sets.iter().any(|own| self.has_parts(own)),
            // Scalars do if a branch is a component, an enum or a format. Ranges and lengths are only rules.
            _ => {
                is_nested
                    || branches.iter().any(|branch| {
                        let target = self.target(*branch);
                        self.component_names.contains_key(&target)
                    })
                    || sets.iter().any(|own| {
                        self.locals(own).any(|local| {
                            local.values.is_some() || local.known_values.is_some() || local.format.is_some()
                        })
                    })
            }
        }
    }

    /// Each branch with the rest of `set` merged in, without those that then match nothing but `null`.
    fn merged_branches(&mut self, set: &Set, atom: Atom) -> Vec<Branch> {
        let schemas = self.branches(atom);
        let rest = set.clone().without(atom);
        let branches = schemas.iter().zip(self.labels(schemas)).map(|(&schema, label)| {
            let set = rest.and(&self.variant_set(atom, schema));
            Branch { schema, label, outline: self.outline(&set), set }
        });
        branches.filter(|branch| !branch.outline.is_empty()).collect()
    }

    /// The body for the union `atom` of a draft. The header has the table of picks.
    pub(super) fn union(&mut self, draft: &Draft, atom: Atom) -> Body {
        if let Some(tags) = self.tags_of(atom) {
            return self.tagged_union(draft, atom, &tags);
        }
        let branches = self.merged_branches(&draft.set, atom);
        match &branches[..] {
            [] => return Body::Plain(Plain::Never),
            [only] => return Body::Same(self.variant_type(&only.set, only.schema, &draft.name)),
            _ => {}
        }
        let outlines: Vec<&Outline> = branches.iter().map(|branch| &branch.outline).collect();
        let kinds: Vec<Kinds> = outlines.iter().map(|outline| outline.kinds).collect();
        let objects: Vec<&Outline> =
            outlines.iter().copied().filter(|outline| outline.kinds.overlaps(Kinds::OBJECT)).collect();
        let kinds_differ =
            kinds.iter().try_fold(Kinds::NONE, |all, own| (!all.overlaps(*own)).then(|| all.or(*own))).is_some();
        let pick = match (kinds_differ, implied_tags(&outlines), atom) {
            (true, ..) => Some(Pick::ByKind(kinds)),
            (_, Some(tags), _) => Some(Pick::ByTag(tags)),
            (.., Atom::OneOf(_)) => Some(if can_overlap(&outlines) { Pick::Only } else { Pick::First }),
            _ => (!can_overlap(&objects)).then_some(Pick::First),
        };
        let inherited = self.tags.inherited.get(&atom).cloned();
        let pick = match (pick, &inherited, atom) {
            (Some(Pick::First | Pick::Only), Some(inherited), Atom::OneOf(_)) => {
                let schemas: Vec<SchemaId> = branches.iter().map(|branch| branch.schema).collect();
                Some(Pick::ByTagOrOnly(inherited.tag_map(&schemas)))
            }
            (pick, ..) => pick,
        };
        let is_tried = !matches!(pick, Some(Pick::ByKind(_) | Pick::ByTag(_)));
        let variants = branches.iter().map(|Branch { schema, label, set, .. }| Variant {
            compiled: is_tried.then(|| match (&inherited, atom) {
                (Some(inherited), _) => self.branch_with_tag(inherited, *schema, set),
                (None, Atom::AnyOf(_)) => self.picking_schema(set),
                (None, _) => self.compiled(set),
            }),
            ..self.variant(draft, set, *schema, label)
        });
        let mut variants: Vec<Variant> = variants.collect();
        if let Some(pick) = pick {
            return Body::Union { variants, pick };
        }
        // The branches become the fields of a struct, so they need names in snake case.
        let requests: Vec<NameRequest<'_>> =
            branches.iter().map(|branch| NameRequest { text: &branch.label, fixed: None }).collect();
        variants
            .iter_mut()
            .zip(Scope::new(Case::Snake, &[]).assign(&requests))
            .for_each(|(variant, name)| variant.name = name);
        Body::AnyOf { open: self.drafts.add(Body::Branches(variants), Naming::Part(draft.id, "Branches")) }
    }

    fn tagged_union(&mut self, draft: &Draft, atom: Atom, tags: &Tags) -> Body {
        let rest = draft.set.narrowed(Kinds::OBJECT).without(atom);
        let schemas: Vec<SchemaId> = tags.variants.iter().map(|variant| variant.schema).collect();
        let variants = tags.variants.iter().zip(self.labels(&schemas)).map(|(variant, label)| {
            let mut set = rest.and(&self.variant_set(atom, variant.schema));
            set.atoms.extend(variant.narrowing);
            let is_parent = atom == Atom::Subtypes(self.target(variant.schema));
            let ty = self.variant_type(
                &set,
                variant.schema,
                &format!("{}{}", draft.name, if is_parent { "Base" } else { &label }),
            );
            Variant { name: label, ty, compiled: None, converts: false, docs: self.docs_of(&[variant.schema]) }
        });
        let variants = variants.collect();
        let map = TagMap {
            property: tags.property.clone(),
            tags: tags.entries(),
            fallback: tags.fallback,
            branches: Vec::new(),
        };
        Body::Union { variants, pick: Pick::ByTag(map) }
    }

    /// A variant for each JSON type that `draft` allows, as for `type: [string, integer]`.
    pub(super) fn union_by_kind(&mut self, draft: &Draft, kinds: Kinds) -> Body {
        let (mut variants, mut picks) = (Vec::new(), Vec::new());
        for (name, kind) in kinds.split() {
            let name = pascal(name);
            let ty = self.type_of_set(&draft.set.narrowed(kind), None, &format!("{}{name}", draft.name));
            variants.push(Variant { name, ty, compiled: None, converts: false, docs: String::new() });
            picks.push(kind);
        }
        Body::Union { variants, pick: Pick::ByKind(picks) }
    }

    fn variant(&mut self, draft: &Draft, set: &Set, schema: SchemaId, label: &str) -> Variant {
        let ty = self.variant_type(set, schema, &format!("{}{label}", draft.name));
        Variant { name: label.to_owned(), ty, compiled: None, converts: false, docs: self.docs_of(&[schema]) }
    }

    /// The type of a branch's `set`: the branch's own type, unless the union added to the set.
    fn variant_type(&mut self, set: &Set, schema: SchemaId, place: &str) -> super::TypeId {
        let own = self.set_of(&[schema]).not_null();
        // `type: object` beside the union says nothing new of a branch that is a union of objects.
        let is_own = own.key().atoms == set.key().atoms && set.kinds.contains(self.kinds_of(&own));
        let ty =
            if is_own { self.type_of_set(&own, Some(schema), place) } else { self.merged_type(set, schema, place) };
        // `lenient` puts some enums in an `Option`. For a variant, it is the union that holds `null` or not.
        match self.drafts.types[ty.0].body {
            Body::Optional(inner) if self.has_unlisted_null(set) => inner,
            _ => ty,
        }
    }

    /// The type of a branch to which its union added atoms. It is named after `place`, since the branch's own name
    /// belongs to the branch's own type.
    fn merged_type(&mut self, set: &Set, schema: SchemaId, place: &str) -> super::TypeId {
        let target = self.target(schema);
        self.type_of_set(set, self.component_names.contains_key(&target).then_some(target), place)
    }
}
