//! `discriminator`, and the subtypes that it implies.

use std::collections::HashSet;

use crate::diagnostic::{Fault, suggest};
use crate::load::At;
use crate::spec::lower::object::Object;
use crate::spec::lower::{Lowerer, keys};
use crate::spec::{Discriminator, Schema, SchemaId};

impl<'a> Lowerer<'a> {
    pub(super) fn discriminator(&mut self, schema: &Object<'a>) -> Option<Discriminator> {
        let at = schema.get("discriminator")?;
        if let Some(property) = at.node.as_str() {
            return Some(Discriminator { property: property.to_owned(), mapping: Vec::new(), fallback: None });
        }
        let object = self.object(at, &keys::DISCRIMINATOR)?;
        let Some(property) = self.text(&object, "propertyName") else {
            let message = "the discriminator has no `propertyName`, so it is ignored";
            self.report.warn(&object.location, message, "name the property that holds the tag");
            return None;
        };
        let entries = self.entries(&object, "mapping").into_iter();
        let mapping = entries.filter_map(|(tag, at)| Some((tag.to_owned(), self.mapped_schema(&at)?))).collect();
        let fallback = object.get("defaultMapping").and_then(|at| self.mapped_schema(&at));
        Some(Discriminator { property, mapping, fallback })
    }

    /// The schema that a value of `mapping` names, as a component or by reference.
    fn mapped_schema(&mut self, at: &At<'a>) -> Option<SchemaId> {
        let Some(text) = at.node.as_str().or(at.node.reference()) else {
            self.mistyped(at, "a value of `mapping`", "a schema's name or a reference");
            return None;
        };
        if let Some(&index) = self.schemas.component_names.get(text) {
            return Some(self.schema(self.schemas.components[index].1.clone()));
        }
        match self.documents.resolve(&at.location, text) {
            Ok(target) => return Some(self.referred_schema(target)),
            Err(_) if !text.contains(['#', '/', '.']) => {
                let names = self.schemas.components.iter().map(|(name, _)| *name);
                let help =
                    suggest(text, self.documents.near(text, names), "name a component schema, or write a reference");
                self.report.warn(&at.location, format!("there is no schema `{text}`, so this entry is ignored"), help);
            }
            Err(unresolved) => {
                for fault in self.documents.faults_of(unresolved, at.location.clone()) {
                    let message = format!("{}, so this entry of `mapping` is ignored", fault.message);
                    self.report.add(Fault { message, ..fault }.into_warning());
                }
            }
        }
        None
    }

    /// Whether `component` extends a schema that was met and has a discriminator. A filter must keep
    /// it then, though nothing refers to it.
    pub(super) fn is_subtype(&self, component: &At<'a>) -> bool {
        let (mut pending, mut seen) = (vec![component.clone()], HashSet::new());
        while let Some(at) = pending.pop() {
            if !seen.insert(at.node.identity()) {
                continue;
            }
            let is_parent = |schema: &Schema| {
                schema.discriminator.is_some() && schema.one_of.is_empty() && schema.any_of.is_empty()
            };
            if self.id_of(&at).is_some_and(|id| is_parent(&self.schemas.list[id.0])) {
                return true;
            }
            pending.extend(at.node.reference().and_then(|text| self.documents.resolve(&at.location, text).ok()));
            pending.extend(at.get("allOf").map_or_else(Vec::new, |members| members.items()));
        }
        false
    }
}

/// Adds each child's `x-discriminator-value` to the `mapping` of its ancestors. Swagger has no `mapping` of its own.
pub(super) fn add_declared_values(schemas: &mut [Schema]) {
    for child in 0..schemas.len() {
        let mut extensions = schemas[child].notes.extensions.iter();
        let declared = extensions.find(|(key, _)| key == "x-discriminator-value" || key == "x-ms-discriminator-value");
        let Some(tag) = declared.map(|(_, tag)| tag.as_str().map_or_else(|| tag.to_string(), str::to_owned)) else {
            continue;
        };
        let (mut pending, mut seen) = (vec![SchemaId(child)], HashSet::new());
        while let Some(ancestor) = pending.pop() {
            if !seen.insert(ancestor) {
                continue;
            }
            pending.extend(schemas[ancestor.0].bases());
            if let Some(Discriminator { mapping, .. }) = &mut schemas[ancestor.0].discriminator
                && mapping.iter().all(|(known, _)| *known != tag)
            {
                mapping.push((tag.clone(), SchemaId(child)));
            }
        }
    }
}
