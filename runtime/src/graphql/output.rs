//! Resolves a model: it is encoded once, and the fields that the query selects are taken from that JSON.
//!
//! async-graphql would call a resolver for each field. Doing it here in one step needs no generated code per field.

use std::collections::HashSet;

use async_graphql::indexmap::IndexMap;
use async_graphql::parser::types::{Selection, SelectionSet};
use async_graphql::{Context, ContextSelectionSet, Name, QueryEnv, SchemaEnv, ServerError, ServerResult, Value};

use super::descriptor::{Definition, Field, Kind, Leaf, Source, Ty};
use super::json::{self, Place};
use crate::model::Model;
use crate::schema::{Checker, Num, Side};
use crate::tape::{Content, Decimal, Node, Scalar, Tape};

const NO_VARIANT: &str = "matches none of its variants";

/// The selected fields of one object, by their key in the response: the alias, or else the name.
type Selected<'a> = IndexMap<&'a Name, SelectedField<'a>>;

struct SelectedField<'a> {
    name: &'a str,
    /// A query can select one key several times, and what it selects inside is then merged.
    selections: Vec<&'a SelectionSet>,
}

/// The fields of `value` that the query selects.
pub fn resolve<T: Model>(value: &T, ty: &Ty, context: &ContextSelectionSet<'_>) -> ServerResult<Value> {
    let writer = Writer { context: Some((context.query_env, context.schema_env)), side: T::SIDE };
    let written = Tape::encode(value).map_err(|error| error.to_string()).and_then(|tape| {
        writer.value(tape.root(), ty, &[&context.item.node], Place::Root(T::SCHEMA)).map_err(str::to_owned)
    });
    written.map_err(|cause| context.set_error_path(unwritable(ty, &cause)))
}

/// One field of an object, for a type of the user's that flattens it or has it as a member.
pub fn resolve_field<T: Model>(value: &T, ty: &Ty, context: &Context<'_>) -> ServerResult<Option<Value>> {
    let asked = &context.item.node;
    let Ty::Named(Definition { kind: Kind::Object(fields), .. }) = ty else { return Ok(None) };
    let Some(field) = fields.iter().find(|field| asked.name.node == field.name) else { return Ok(None) };
    let writer = Writer { context: Some((context.query_env, context.schema_env)), side: T::SIDE };
    let written = Tape::encode(value).map_err(|error| error.to_string()).and_then(|tape| {
        let selections = [&asked.selection_set.node];
        writer.field(tape.root(), field, fields, &selections, Place::Root(T::SCHEMA)).map_err(str::to_owned)
    });
    written.map(|value| Some(value.unwrap_or_default())).map_err(|cause| context.set_error_path(unwritable(ty, &cause)))
}

fn unwritable(ty: &Ty, cause: &str) -> ServerError {
    ServerError::new(format!("cannot write this {}: {cause}", ty.name()), None)
}

/// Writes JSON as a GraphQL value. An output gets the selected fields, and an input gets all that it has.
pub(super) struct Writer<'a> {
    /// The running query and its schema. It is `None` when an input is written.
    pub context: Option<(&'a QueryEnv, &'a SchemaEnv)>,
    pub side: Side,
}

impl<'a> Writer<'a> {
    pub fn value(
        &self,
        node: Node<'_>,
        ty: &Ty,
        selections: &[&'a SelectionSet],
        place: Place<'_>,
    ) -> Result<Value, &'static str> {
        match (ty, node.content()) {
            (_, Content::Scalar(Scalar::Null)) => Ok(Value::Null),
            (Ty::Nullable(inner), _) => self.value(node, inner, selections, place),
            (Ty::List(ty), _) => {
                let item = |(position, item)| self.value(item, ty, selections, Place::Item(&place, position));
                node.items().enumerate().map(item).collect::<Result<_, _>>().map(Value::List)
            }
            (Ty::Leaf(Leaf::BigInt), Content::Scalar(Scalar::Number(Num::Int(integer)))) => {
                Ok(integer.to_string().into())
            }
            (Ty::Leaf(Leaf::BigInt | Leaf::Digits), Content::Scalar(Scalar::Decimal(digits))) => Ok(digits.into()),
            (Ty::Leaf(Leaf::Digits), Content::Scalar(Scalar::Number(number))) => Ok(number.to_string().into()),
            (Ty::Leaf(Leaf::Float), Content::Scalar(Scalar::Decimal(digits))) if !Decimal::fits_float(digits) => {
                Err("has more digits than a Float holds")
            }
            (Ty::Leaf(_), _) => json::write(node, place),
            (Ty::Named(definition), _) => self.named(node, definition, selections, place),
        }
    }

    fn named(
        &self,
        node: Node<'_>,
        definition: &Definition,
        selections: &[&'a SelectionSet],
        place: Place<'_>,
    ) -> Result<Value, &'static str> {
        let mut members = IndexMap::new();
        match definition.kind {
            Kind::Enum(choices) => {
                let choice = choices.iter().find(|choice| Some(choice.value) == node.as_text()).ok_or(NO_VARIANT)?;
                return Ok(Value::Enum(Name::new(choice.name)));
            }
            Kind::Union(pick, variants) => {
                let variant = pick.variant(node, self.side).and_then(|index| variants.get(index)).ok_or(NO_VARIANT)?;
                return self.named(node, variant, selections, place);
            }
            Kind::Object(fields) => {
                for (key, SelectedField { name, selections }) in self.select(definition.name, selections) {
                    let value = match fields.iter().find(|field| field.name == name) {
                        Some(field) => self.field(node, field, fields, &selections, place)?,
                        None => (name == "__typename").then(|| definition.name.into()),
                    };
                    members.insert(key.clone(), value.unwrap_or_default());
                }
            }
            Kind::Input(fields, _) => {
                for field in fields {
                    let value = self.field(node, field, fields, &[], place)?;
                    members.extend(value.map(|value| (Name::new(field.name), value)));
                }
            }
            Kind::OneOf(pick, fields) => {
                let field = pick.variant(node, self.side).and_then(|index| fields.get(index)).ok_or(NO_VARIANT)?;
                members.insert(Name::new(field.name), self.value(node, &field.ty, &[], place)?);
            }
        }
        Ok(Value::Object(members))
    }

    /// The value of `field` in the object at `node`, or `None` if it is absent. `fields` are all of that object's.
    fn field(
        &self,
        node: Node<'_>,
        field: &Field,
        fields: &[Field],
        selections: &[&'a SelectionSet],
        place: Place<'_>,
    ) -> Result<Option<Value>, &'static str> {
        let (found, place) = match field.source {
            Source::Property(name) => (node.get(name), Place::Member(&place, name)),
            Source::Whole => (Some(node), place),
            Source::Branch(schema) => (Checker::new(self.side).accepts(schema, node).then_some(node), place),
            Source::Nothing => (None, place),
            Source::Rest => {
                let has =
                    |name: &str| fields.iter().any(|it| matches!(it.source, Source::Property(own) if own == name));
                return json::write_members(node.members().filter(|(name, _)| !has(name)), place).map(Some);
            }
        };
        match (found, &field.default) {
            (Some(node), _) => self.value(node, &field.ty, selections, place).map(Some),
            // JSON leaves a default out where it would break a rule across fields, but an output must have it.
            (None, Some(default)) if self.context.is_some() => {
                let mut tape = Tape::new();
                tape.push_json(default);
                self.value(tape.root(), &field.ty, selections, place).map(Some)
            }
            (None, _) => Ok(None),
        }
    }

    /// The fields that `selections` ask of the object type `name`, through fragments, in order.
    fn select(&self, name: &str, selections: &[&'a SelectionSet]) -> Selected<'a> {
        let mut selected = Selected::new();
        let Some((query, schema)) = self.context else { return selected };
        let applies =
            |condition: &str| schema.registry.types.get(condition).is_some_and(|ty| ty.is_possible_type(name));
        // A stack keeps the order of the query. Each named fragment is expanded once, however often it is spread.
        let mut spread = HashSet::new();
        let mut pending: Vec<_> = selections.iter().rev().flat_map(|set| set.items.iter().rev()).collect();
        while let Some(selection) = pending.pop() {
            let (condition, set) = match &selection.node {
                Selection::Field(field) => {
                    let field = &field.node;
                    let entry = selected
                        .entry(&field.response_key().node)
                        .or_insert(SelectedField { name: &field.name.node, selections: Vec::new() });
                    entry.selections.extend(Some(&field.selection_set.node).filter(|set| !set.items.is_empty()));
                    continue;
                }
                Selection::InlineFragment(fragment) => {
                    (fragment.node.type_condition.as_ref(), &fragment.node.selection_set)
                }
                Selection::FragmentSpread(reference) => {
                    let name = &reference.node.fragment_name.node;
                    let Some(fragment) = query.fragments.get(name).filter(|_| spread.insert(name)) else { continue };
                    (Some(&fragment.node.type_condition), &fragment.node.selection_set)
                }
            };
            if condition.is_none_or(|condition| applies(&condition.node.on.node)) {
                pending.extend(set.node.items.iter().rev());
            }
        }
        selected
    }
}
