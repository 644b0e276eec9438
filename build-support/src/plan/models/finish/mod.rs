//! The decisions that need the whole graph of types.

mod arguments;
mod naming;
mod recursion;
mod statics;
mod traits;
mod views;

use super::shape::Drafts;
use super::{Body, Models, Planner, View};
use crate::spec::Schema;

impl Planner<'_> {
    pub fn finish(mut self) -> Models {
        self.shape_drafts();
        self.check_schema_examples();
        self.fill_all_compiled();
        self.refuse_endless_schemas();

        self.lay_out();
        self.drop_endless_defaults();
        traits::decide(&mut self.drafts);
        arguments::decide(&mut self.drafts);
        let roots = self.components.iter().flat_map(|(_, id)| [(*id, View::Response), (*id, View::Request)]);
        let roots: Vec<_> = roots.chain(self.uses.iter().map(|used| (used.id, used.view))).collect();
        let modules = views::modules(&mut self.drafts, &roots);
        let shadowed = self.name_types(&modules);
        self.document(&modules);
        let (compiled_schemas, patterns) = self.statics(&modules);

        self.fallbacks.sort_by(|left, right| left.location.cmp(&right.location));
        self.fallbacks.dedup_by(|left, right| left.location == right.location);
        let shaped = self.spec.schemas.iter().filter(|schema| declares_shape(schema)).count();
        let (types, components, fallbacks) = (self.drafts.types, self.components, self.fallbacks);
        Models { types, components, modules, compiled_schemas, patterns, shadowed, shaped, fallbacks }
    }
}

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
    fn edges(&self, parts: impl Fn(&Body) -> Vec<super::TypeId>) -> Vec<Vec<usize>> {
        self.types.iter().map(|ty| parts(&ty.body).into_iter().map(|part| part.0).collect()).collect()
    }

    fn is_component(&self, id: super::TypeId) -> bool {
        matches!(self.naming[id.0], super::shape::Naming::Component(_))
    }

    /// Whether the type has a name in generated code.
    fn is_named(&self, id: super::TypeId) -> bool {
        self.is_component(id) || !self.types[id.0].body.is_structural()
    }

    /// The type behind any aliases.
    fn resolve(&self, mut id: super::TypeId) -> super::TypeId {
        while let Body::Same(next) = self.types[id.0].body {
            id = next;
        }
        id
    }
}
