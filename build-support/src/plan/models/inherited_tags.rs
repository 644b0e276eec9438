//! A `oneOf` or `anyOf` without a discriminator, whose branches inherit one from a common parent.
//!
//! ```yaml
//! Media: {required: [kind], discriminator: {propertyName: kind}}
//! Song:  {allOf: [{$ref: Media}, {properties: {album: {}}}]}
//! Film:  {allOf: [{$ref: Media}, {properties: {year: {}}}]}
//! Book:  {allOf: [{$ref: Media}, {properties: {pages: {}}}]}
//! Favourite: {oneOf: [{$ref: Song}, {$ref: Film}]}
//! ```
//!
//! Every `Song` is also a valid `Film`, so by the letter `Favourite` accepts next to nothing. The author means the
//! parent's tag to pick:
//!
//! | `kind` | The value |
//! |---|---|
//! | `Song` or `Film` | Must match that branch. So must a subtype of `Song` or `Film`. |
//! | `Book` or `Media` | Is refused: the parent knows the tag, and the union does not list it. |
//! | Anything else | Is judged by the plain union, as JSON Schema would. |
//!
//! Only the picking changes. The union has the Rust types that it would have without the tag, and one whose branches
//! cannot overlap is left alone, since it has nothing to pick.

use std::rc::Rc;

use serde_json::Value;
use specbake::__private::Kinds;

use super::Planner;
use super::compiled::{CompiledId, Keyword, TagMap};
use super::overlap::{Outline, can_overlap};
use super::sets::{Atom, Set, own_atoms};
use super::tags::{TagRuleId, Tags};
use crate::spec::SchemaId;

/// The parent's tags, shared out among the branches of one union.
#[derive(Debug)]
pub(super) struct InheritedTags {
    property: String,
    branches: Vec<TaggedBranch>,
    /// The tags that pick some branch.
    listed: TagRuleId,
    /// The tags of the subtypes that no branch stands for.
    unlisted: Vec<Value>,
    /// The branch that the parent's `defaultMapping` picks.
    fallback: Option<SchemaId>,
}

#[derive(Debug)]
struct TaggedBranch {
    schema: SchemaId,
    values: Vec<Value>,
    /// The rule of `values`.
    own: TagRuleId,
    /// The rule of all the other tags that the parent knows.
    others: TagRuleId,
}

impl InheritedTags {
    /// Which of `branches` each tag picks.
    pub fn tag_map(&self, branches: &[SchemaId]) -> TagMap {
        let position = |schema: SchemaId| branches.iter().position(|branch| *branch == schema);
        let picked = self.branches.iter().filter_map(|branch| Some((branch, position(branch.schema)?)));
        TagMap {
            property: self.property.clone(),
            tags: picked
                .flat_map(|(branch, index)| branch.values.iter().map(move |tag| (tag.clone(), index)))
                .collect(),
            fallback: self.fallback.and_then(position),
            branches: Vec::new(),
        }
    }

    /// The atom that gives a value one of the tags of `branch`, if it has any.
    pub fn own_tag(&self, branch: SchemaId) -> Option<Atom> {
        self.branch(branch).filter(|branch| !branch.values.is_empty()).map(|branch| Atom::Tag(branch.own))
    }

    /// The atom that holds for the values that `branch` may take.
    fn condition(&self, branch: SchemaId) -> Option<Atom> {
        let takes_unknown_tags = self.fallback.is_none_or(|fallback| fallback == branch);
        self.branch(branch).map(|it| if takes_unknown_tags { Atom::NotTag(it.others) } else { Atom::Tag(it.own) })
    }

    fn branch(&self, schema: SchemaId) -> Option<&TaggedBranch> {
        self.branches.iter().find(|branch| branch.schema == schema)
    }
}

impl Planner<'_> {
    /// Finds every such union. It runs after the discriminators are resolved, and before any type is drafted.
    pub(super) fn resolve_inherited_tags(&mut self) {
        let schemas = self.spec.schemas.iter().enumerate().filter(|(_, schema)| schema.discriminator.is_none());
        for atom in schemas.flat_map(|(index, schema)| own_atoms(SchemaId(index), schema)).filter(|it| it.is_union()) {
            if let Some(inherited) = self.inherited_tags(atom) {
                self.tags.inherited.insert(atom, Rc::new(inherited));
            }
        }
    }

    fn inherited_tags(&mut self, atom: Atom) -> Option<InheritedTags> {
        let mut branches = self.branches(atom).to_vec();
        branches.retain(|branch| self.kinds(*branch) != Kinds::NULL);
        let parent = self.common_parent(&branches)?;
        let outlines = branches.iter().map(|branch| {
            let set = self.set_of(&[*branch]).not_null();
            self.outline(&set)
        });
        if !can_overlap(&outlines.collect::<Vec<Outline>>().iter().collect::<Vec<_>>()) {
            return None;
        }

        // The subtype that each branch stands for. The tag cannot pick between two branches for the same one.
        let subtypes: Vec<SchemaId> = parent.variants.iter().map(|variant| self.target(variant.schema)).collect();
        let mut listed: Vec<SchemaId> = Vec::new();
        for branch in &branches {
            let subtype = subtypes[self.nearest_ancestor(*branch, &subtypes)?];
            listed.push(Some(subtype).filter(|subtype| !listed.contains(subtype))?);
        }
        // For each subtype of the parent, the index of the branch that takes its values.
        let takers: Vec<Option<usize>> = subtypes.iter().map(|it| self.nearest_ancestor(*it, &listed)).collect();
        let tags_where = |is_wanted: &dyn Fn(Option<usize>) -> bool| -> Vec<Value> {
            let variants = parent.variants.iter().zip(&takers).filter(|(_, taker)| is_wanted(**taker));
            variants.flat_map(|(variant, _)| variant.values.clone()).collect()
        };

        let mut rule = |values: Vec<Value>| self.tags.add_rule(parent.property.clone(), values);
        let tagged = branches.iter().enumerate().map(|(index, &schema)| {
            let values = tags_where(&|taker| taker == Some(index));
            let (own, others) = (rule(values.clone()), rule(tags_where(&|taker| taker != Some(index))));
            TaggedBranch { schema, values, own, others }
        });
        Some(InheritedTags {
            property: parent.property.clone(),
            branches: tagged.collect(),
            listed: rule(tags_where(&|taker| taker.is_some())),
            unlisted: tags_where(&|taker| taker.is_none()),
            fallback: parent.fallback.and_then(|subtype| takers[subtype]).map(|index| branches[index]),
        })
    }

    /// The tags of the nearest schema with a discriminator that each of at least two `branches` includes.
    fn common_parent(&mut self, branches: &[SchemaId]) -> Option<Rc<Tags>> {
        let [first, others @ ..] = branches else { return None };
        let spec = self.spec;
        for &parent in self.closure(*first).iter().rev().filter(|id| spec[**id].discriminator.is_some()) {
            if !others.is_empty()
                && others.iter().all(|other| self.closure(*other).contains(&parent))
                && let Some(tags) = own_atoms(parent, &spec[parent]).find_map(|atom| self.tags_of(atom))
            {
                return Some(tags);
            }
        }
        None
    }

    /// The index of the most derived of `candidates` that `schema` is or includes.
    fn nearest_ancestor(&mut self, schema: SchemaId, candidates: &[SchemaId]) -> Option<usize> {
        self.closure(schema).iter().rev().find_map(|part| candidates.iter().position(|candidate| candidate == part))
    }

    /// The compiled schema of a branch's `set`, which also refuses the tags that do not pick `branch`.
    pub(super) fn branch_with_tag(&mut self, inherited: &InheritedTags, branch: SchemaId, set: &Set) -> CompiledId {
        let condition = Set { atoms: inherited.condition(branch).into_iter().collect(), ..Set::ANY.not_null() };
        let keywords = [&condition, set].map(|set| Keyword::Also(self.compiled(set)));
        self.compiled_schemas.add(keywords.into(), Some(branch))
    }

    /// The keyword of the union `atom`: the table in this module's header.
    pub(super) fn inherited_keyword(&mut self, atom: Atom, inherited: &InheritedTags) -> Keyword {
        let schemas: Vec<SchemaId> = inherited.branches.iter().map(|branch| branch.schema).collect();
        let mut map = TagMap { branches: self.compiled_of_each(&schemas), ..inherited.tag_map(&schemas) };
        let plain_union = match atom {
            Atom::OneOf(_) => Keyword::OneOf(map.branches.clone()),
            _ => Keyword::AnyOf(map.branches.clone()),
        };
        // No value that is sent to this schema has a listed tag. It refuses each, and says which tags there are.
        let wrong_tag = self.compiled(&Set::ANY.not_null().with(Atom::Tag(inherited.listed)));
        if !inherited.unlisted.is_empty() {
            let index = map.branches.len();
            map.tags.extend(inherited.unlisted.iter().map(|tag| (tag.clone(), index)));
            map.branches.push(wrong_tag);
        }
        if map.fallback.is_none() {
            let plain = self.compiled_schemas.add(vec![plain_union], atom.schema());
            let explained = vec![Keyword::Also(plain), Keyword::If(plain, None, Some(wrong_tag))];
            map.fallback = Some(map.branches.len());
            map.branches.push(self.compiled_schemas.add(explained, atom.schema()));
        }
        Keyword::Tagged(map)
    }
}
