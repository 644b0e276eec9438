//! The decisions that need the entire graph of types. Each pass relies on those before it:
//!
//! | Pass | Does | Comes here because |
//! |---|---|---|
//! | `shape_drafts` | Gives every type its body | All else reads bodies. |
//! | `check_schema_examples` | Warns of examples that break their schema | It asks for more compiled schemas. |
//! | `fill_all_compiled` | Gives every compiled schema its keywords | No later pass asks for a new one. |
//! | `refuse_endless_schemas` | Reports checks that would never end | It follows those keywords. |
//! | [`recursion`] | Adds newtypes and boxes; drops endless defaults | The later passes assume that aliases end. |
//! | [`traits`] | Finds `Eq`, `From`, and the checks that defaults affect | It needs the newtypes, and the defaults that remain. |
//! | [`arguments`] | Chooses what constructors take | It needs the boxes, and the types that it adds need no traits. |
//! | [`views`] | Finds the types that each module declares | No later pass adds a type. |
//! | [`naming`] | Names the types | Only a declared type may take a name. |
//! | [`docs`] | Adds rules and links to the docs | The links need the names. |
//! | [`statics`] | Merges and names the compiled schemas | They are named after types, and it moves out the keywords that `docs` reads. |
//!
//! ```yaml
//! Node:
//!   properties:
//!     id: {type: integer, readOnly: true}
//!     weight: {type: number, minimum: 0}
//!     next: {$ref: "#/components/schemas/Node"}
//! ```
//!
//! Here `recursion` makes `next` an `Option<Box<Node>>`. `traits` finds a float, so `Node` is not `Eq`. `views` finds the
//! `readOnly` property and declares `Node` twice, in `models` and in `models::request`. `naming` calls the checked float
//! `NodeWeight`, `docs` adds "It must be at least 0", and `statics` calls its compiled schema `NODE_WEIGHT`.

mod arguments;
mod docs;
mod naming;
mod recursion;
mod statics;
mod traits;
mod views;

use std::collections::BTreeSet;

use super::shape::Drafts;
use super::{Body, Models, Module, Planner, TypeId, View};
use crate::spec::Schema;

impl Planner<'_> {
    pub fn finish(mut self) -> Models {
        self.shape_drafts();
        self.keep_true_nulls();
        self.check_schema_examples();
        self.fill_all_compiled();
        self.refuse_endless_schemas();

        self.make_declarable();
        self.drop_endless_defaults();
        traits::decide(&mut self.drafts);
        arguments::decide(&mut self.drafts);
        let built = self.uses.iter().filter(|_| self.options.builders).map(|used| used.id);
        let use_arguments = built.map(|id| (id, self.drafts.use_argument(id))).collect();
        let unwrapped = self.uses.iter().filter_map(|used| Some((used.id, self.drafts.unwrapped(used.id)?))).collect();
        let roots = self.components.iter().flat_map(|(_, id)| [(*id, View::Response), (*id, View::Request)]);
        let roots: Vec<_> = roots.chain(self.uses.iter().map(|used| (used.id, used.view))).collect();
        let modules = views::modules(&mut self.drafts, &roots);
        let shadowed = self.name_types(&modules);
        self.add_user_derives(&modules);
        self.document(&modules);
        let (compiled_schemas, patterns) = self.statics(&modules);

        self.fallbacks.sort_by(|left, right| left.location.cmp(&right.location));
        self.fallbacks.dedup_by(|left, right| left.location == right.location);
        let shaped = self.spec.schemas.iter().filter(|schema| declares_shape(schema)).count();
        let (types, components, fallbacks) = (self.drafts.types, self.components, self.fallbacks);
        Models {
            types,
            components,
            modules,
            compiled_schemas,
            patterns,
            shadowed,
            shaped,
            fallbacks,
            use_arguments,
            unwrapped,
            is_lenient: self.options.lenient,
        }
    }
}

/// The types that one of `modules` declares.
fn declared(modules: &[Module]) -> BTreeSet<TypeId> {
    modules.iter().flat_map(|module| &module.defined).copied().collect()
}

/// Whether `schema` says enough to deserve a Rust type. `specbake check` reports how many of these became raw JSON.
fn declares_shape(schema: &Schema) -> bool {
    schema.kinds.is_some()
        || schema.values.is_some()
        || schema.array.items.is_some()
        || !(schema.object.properties.is_empty()
            && schema.all_of.is_empty()
            && schema.one_of.is_empty()
            && schema.any_of.is_empty())
}

impl Drafts {
    /// The graph in which each type leads to `parts` of its body.
    fn edges(&self, parts: impl Fn(&Body) -> Vec<TypeId>) -> Vec<Vec<usize>> {
        self.types.iter().map(|ty| parts(&ty.body).into_iter().map(|part| part.0).collect()).collect()
    }

    fn is_component(&self, id: TypeId) -> bool {
        matches!(self.naming[id.0], super::shape::Naming::Component(_))
    }

    /// Whether the type has a name in generated code.
    fn is_named(&self, id: TypeId) -> bool {
        self.is_component(id) || !self.types[id.0].body.is_structural()
    }

    /// The type behind any aliases.
    fn resolve(&self, mut id: TypeId) -> TypeId {
        while let Body::Same(next) = self.types[id.0].body {
            id = next;
        }
        id
    }
}
