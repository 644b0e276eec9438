//! Lowers schema objects of any OpenAPI version to [`Schema`].
//!
//! A schema gets its id when it is first met, and waits in a queue for its keywords to be read. So cycles need no special
//! case, and a long chain of references does not recurse. Once the queue is empty, `finish_schemas` runs the steps that
//! need every schema: [`dynamic`], [`cycles`], the tags of Swagger's children, and [`infer`].

mod cycles;
mod discriminator;
mod dynamic;
mod infer;
mod keywords;
mod notes;
mod rules;
mod values;
mod vendor_enums;

use std::collections::{HashMap, HashSet, VecDeque};

use super::Lowerer;
use super::object::Object;
use crate::diagnostic::Location;
use crate::load::At;
use crate::spec::{Schema, SchemaId};

/// What holds a schema's keywords.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Holder {
    Schema,
    /// A parameter or header in Swagger's manner, or its `items`.
    Parameter,
    /// A `formData` parameter, which becomes a property.
    FormField,
}

#[derive(Default)]
pub(super) struct Schemas<'a> {
    list: Vec<Schema>,
    /// The id of each schema that was met, by the identity of its node in the document.
    ids: HashMap<usize, SchemaId>,
    pending: VecDeque<(SchemaId, At<'a>, Holder)>,
    components: Vec<(&'a str, At<'a>)>,
    component_names: HashMap<&'a str, usize>,
    component_nodes: HashSet<usize>,
    /// For a component that is only a `$ref` to another file, the schema there, which takes the component's place.
    /// The key is the identity of the component's node.
    moved: HashMap<usize, At<'a>>,
    dynamic: Vec<dynamic::DynamicRef>,
}

impl<'a> Lowerer<'a> {
    pub(super) fn declare_components(&mut self, holder: &Object<'a>, key: &str) {
        let mut components = self.entries(holder, key);
        components.retain(|(name, at)| !name.starts_with("x-") || at.node.as_map().is_some());
        self.schemas.component_nodes = components.iter().map(|(_, at)| at.node.identity()).collect();
        for (index, (name, at)) in components.iter().enumerate() {
            self.schemas.component_names.insert(name, index);
            let reference = at.node.reference().filter(|_| at.node.entries().len() == 1);
            if let Some(Ok(target)) = reference.map(|reference| self.documents.resolve(&at.location, reference))
                && target.location.file != at.location.file
                && self.schemas.component_nodes.insert(target.node.identity())
            {
                self.schemas.moved.insert(at.node.identity(), target);
            }
        }
        self.schemas.components = components;
    }

    /// The id of the schema at `at`. Its keywords are read later.
    pub(super) fn schema(&mut self, at: At<'a>) -> SchemaId {
        self.schema_in(at, Holder::Schema)
    }

    pub(super) fn schema_in(&mut self, at: At<'a>, holder: Holder) -> SchemaId {
        let at = self.schemas.moved.get(&at.node.identity()).cloned().unwrap_or(at);
        let Schemas { list, ids, pending, .. } = &mut self.schemas;
        *ids.entry(at.node.identity()).or_insert_with(|| {
            let id = SchemaId(list.len());
            list.push(Schema::any(at.location.clone()));
            pending.push_back((id, at, holder));
            id
        })
    }

    /// A schema that the spec implies without writing it.
    pub(super) fn implied_schema(&mut self, schema: Schema) -> SchemaId {
        self.schemas.list.push(schema);
        SchemaId(self.schemas.list.len() - 1)
    }

    /// The schema at the end of a reference.
    fn referred_schema(&mut self, target: At<'a>) -> SchemaId {
        let is_component = self.schemas.component_nodes.contains(&target.node.identity());
        let name = (!is_component).then(|| self.documents.name_of(&target.location));
        let id = self.schema(target);
        self.schemas.list[id.0].referred_as = name;
        id
    }

    fn lower_pending(&mut self) {
        while let Some((id, at, holder)) = self.schemas.pending.pop_front() {
            let schema = self.keywords(id, at, holder);
            let slot = &mut self.schemas.list[id.0];
            *slot = Schema { referred_as: slot.referred_as.take(), ..schema };
            if self.schemas.pending.is_empty() {
                self.meet_dynamic_anchors();
            }
        }
    }

    /// Every schema that was met, and the components among them.
    pub(super) fn finish_schemas(&mut self) -> (Vec<Schema>, Vec<(String, SchemaId)>) {
        let declared = self.schemas.components.clone();
        let keeps_all = self.options.filter.keeps_all();
        self.lower_pending();
        // Add the components that no operation reached: all of them, or under a filter only the children of a parent that
        // was met. A child can reach another parent, so this repeats.
        loop {
            let wanted = |at: &At<'a>| self.id_of(at).is_none() && (keeps_all || self.is_subtype(at));
            let wanted: Vec<At<'a>> = declared.iter().map(|(_, at)| at).filter(|at| wanted(at)).cloned().collect();
            if wanted.is_empty() {
                break;
            }
            for at in wanted {
                self.schema(at);
            }
            self.lower_pending();
        }
        let components: Vec<_> =
            declared.iter().filter_map(|(name, at)| Some(((*name).to_owned(), self.id_of(at)?))).collect();

        self.instantiate_dynamic_scopes(&components);
        let mut schemas = std::mem::take(&mut self.schemas.list);
        self.refuse_cycles(&schemas);
        discriminator::add_declared_values(&mut schemas);
        if self.options.infer_types {
            infer::kinds(&mut schemas);
        }
        (schemas, components)
    }

    fn id_of(&self, at: &At<'a>) -> Option<SchemaId> {
        let at = self.schemas.moved.get(&at.node.identity()).unwrap_or(at);
        self.schemas.ids.get(&at.node.identity()).copied()
    }
}

/// Whether `inner` is written inside `outer`.
fn is_inside(inner: &Location, outer: &Location) -> bool {
    inner.file == outer.file && inner.pointer.strip_prefix(&*outer.pointer).is_some_and(|rest| rest.starts_with('/'))
}
