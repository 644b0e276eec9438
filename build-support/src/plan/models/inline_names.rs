//! Candidate names for the schemas that are not components.
//!
//! An inline schema is named after the place where it is written, and not after whatever uses it first. So adding an
//! operation renames no type. A name is passed down from a component, and each step adds to it:
//!
//! | Schema | By place | By title |
//! |---|---|---|
//! | `Order` | `Order` | `Order` |
//! | Its property `lines` | `OrderLines` | `OrderLines` |
//! | The `items` of that, with `title: Line` | `OrderLinesItem` | `Line` |
//! | Its property `sku` | `OrderLinesItemSku` | `LineSku` |
//!
//! `finish::naming` chooses between the two.

use std::collections::HashMap;

use super::Planner;
use super::sets::included;
use crate::diagnostic::Location;
use crate::plan::names::{fragment, pascal};
use crate::spec::{Media, Operation, Parameter, ParameterForm, Schema, SchemaId};

/// A longer title is a sentence, and not a name.
const MAX_TITLE: usize = 64;

/// The names that a schema's type may get.
#[derive(Debug, Clone)]
pub(super) struct InlineName {
    /// By the nearest title.
    pub by_title: String,
    /// By the path from a component or an operation alone.
    pub by_place: String,
}

pub(super) type InlineNames = HashMap<SchemaId, InlineName>;

/// `x-rust-name` names a type if it starts with a capital, and otherwise a field.
pub(super) fn type_name(schema: &Schema) -> Option<&str> {
    schema.notes.rust_name.as_deref().filter(|name| name.starts_with(char::is_uppercase))
}

pub(super) fn title(schema: &Schema) -> Option<&str> {
    schema.notes.title.as_deref().filter(|title| title.len() <= MAX_TITLE && title.contains(char::is_alphanumeric))
}

impl<'a> Planner<'a> {
    /// Names what is inside components, then other targets of `$ref`, then what several operations may share. A schema
    /// keeps the first name that it gets.
    pub(super) fn assign_inline_names(&mut self) {
        let spec = self.spec;
        for (key, id) in &spec.components {
            self.name_tree(*id, spec[*id].notes.rust_name.clone().unwrap_or_else(|| pascal(key)));
        }
        let referred =
            spec.schemas.iter().enumerate().filter(|(_, schema)| !schema.location.pointer.starts_with("/paths/"));
        let mut referred: Vec<_> =
            referred.filter_map(|(index, schema)| Some((SchemaId(index), schema.referred_as.as_deref()?))).collect();
        referred.sort_by_key(|(id, _)| spec[*id].location.pointer.len());
        for (id, name) in referred {
            self.name_after_place(id, name);
        }
        for operation in spec.operations.iter().chain(&spec.webhooks) {
            self.name_shared_schemas(operation);
        }
    }

    /// Names the inline schemas of parameters, bodies and responses that are declared outside the operation.
    fn name_shared_schemas(&mut self, operation: &'a Operation) {
        // The key of something that is declared outside this operation, such as `Page` in `components/parameters`.
        let shared_key = |location: &Location| {
            let is_own = location.file == operation.location.file && is_below(location, &operation.location);
            location.pointer.rsplit('/').next().filter(|key| !is_own && !key.is_empty()).map(str::to_owned)
        };
        let headers = operation.responses.iter().flat_map(|response| &response.headers);
        for Parameter { location, name, form, .. } in operation.parameters.iter().chain(headers) {
            let schema = match form {
                ParameterForm::Styled { schema, .. } => Some(*schema),
                ParameterForm::Content(media) => media.schema,
            };
            if let (Some(key), Some(schema)) = (shared_key(location), schema) {
                // The parameters of a path item are a list, so their key is only an index.
                let of_path_item = key.parse::<usize>().is_ok();
                let place =
                    if of_path_item { format!("{} {name}", operation.path) } else { format!("{key} parameter") };
                self.name_after_place(schema, &place);
            }
        }
        let body = operation.body.iter().map(|body| (&body.location, &body.content, "Body"));
        let responses = operation.responses.iter().map(|response| (&response.location, &response.content, "Response"));
        for (location, content, suffix) in body.chain(responses) {
            let Some(key) = shared_key(location).filter(|key| key.parse::<usize>().is_err() || suffix == "Response")
            else {
                continue;
            };
            let name = pascal(&key);
            let place = if name.ends_with(suffix) { name } else { name + suffix };
            for Media { schema, item_schema, .. } in content {
                schema.iter().for_each(|schema| self.name_after_place(*schema, &place));
                item_schema.iter().for_each(|schema| self.name_after_place(*schema, &format!("{place}Item")));
            }
        }
    }

    /// Names `root` after `place`, unless it has a name already.
    pub(super) fn name_after_place(&mut self, root: SchemaId, place: &str) {
        if !self.inline_names.contains_key(&root) {
            let is_name =
                place.starts_with(|c: char| c.is_ascii_uppercase()) && place.chars().all(|c| c.is_ascii_alphanumeric());
            self.name_tree(root, if is_name && place != "Self" { place.to_owned() } else { pascal(place) });
        }
    }

    /// Names `root`, and every subschema that is written inside it.
    fn name_tree(&mut self, root: SchemaId, name: String) {
        let spec = self.spec;
        let mut queue = vec![(root, InlineName { by_title: name.clone(), by_place: name })];
        while let Some((id, mut inline_name)) = queue.pop() {
            let schema = &spec[id];
            if !self.component_names.contains_key(&id) {
                if let Some(name) = type_name(schema) {
                    inline_name = InlineName { by_title: name.to_owned(), by_place: name.to_owned() };
                } else if let Some(title) = title(schema) {
                    inline_name.by_title = pascal(title);
                }
            }
            for (child, suffix) in self.children(id) {
                let is_inside = spec[child].location.file == schema.location.file
                    && is_below(&spec[child].location, &schema.location);
                let is_free = !self.inline_names.contains_key(&child)
                    && !self.component_names.contains_key(&child)
                    && child != id;
                if is_free && (is_inside || spec[child].referred_as.is_none()) {
                    queue.push((
                        child,
                        InlineName {
                            by_title: inline_name.by_title.clone() + &suffix,
                            by_place: inline_name.by_place.clone() + &suffix,
                        },
                    ));
                }
            }
            self.inline_names.insert(id, inline_name);
        }
    }

    /// The subschemas that can become types, each with what it adds to its parent's name.
    fn children(&mut self, id: SchemaId) -> Vec<(SchemaId, String)> {
        let schema = &self.spec[id];
        let (array, object) = (&schema.array, &schema.object);
        let mut children: Vec<_> = included(schema).map(|part| (part, String::new())).collect();
        children.extend(object.properties.iter().map(|(name, child)| (*child, fragment(name))));
        let values = object.pattern_properties.iter().map(|(_, child)| *child).chain(object.additional_properties);
        children.extend(values.map(|child| (child, "Value".to_owned())));
        children.extend(array.items.map(|child| (child, "Item".to_owned())));
        children.extend(array.prefix_items.iter().enumerate().map(|(index, child)| (*child, format!("Item{index}"))));
        for branches in [&schema.one_of, &schema.any_of].into_iter().filter(|branches| !branches.is_empty()) {
            let is_null = |branch: &&SchemaId| self.spec[**branch].kinds == Some(specbake::__private::Kinds::NULL);
            // "X or null" is an `Option<X>`, so X takes the union's own name.
            let is_sole = branches.len() - branches.iter().filter(is_null).count() == 1;
            let labels = self.labels(branches).into_iter().map(|label| if is_sole { String::new() } else { label });
            children.extend(branches.iter().copied().zip(labels));
        }
        children
    }
}

fn is_below(inner: &Location, outer: &Location) -> bool {
    inner.pointer.strip_prefix(&*outer.pointer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}
