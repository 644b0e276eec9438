//! Enters descriptors in async-graphql's registry, from which it validates queries and prints the SDL.
//!
//! No struct of the registry is written as a literal here, and every pattern ends in `..`: see `blanks`.

use std::sync::LazyLock;

use async_graphql::indexmap::IndexSet;
use async_graphql::registry::{Deprecation, MetaEnumValue, MetaField, MetaInputValue, MetaType, Registry};

use super::blanks::Blanks;
use super::descriptor::{Choice, Definition, Field, Kind, Leaf, Ty};
use super::input::default_text;

static BLANKS: LazyLock<Blanks> =
    LazyLock::new(|| Blanks::new().expect("each derive macro of async-graphql registers its own kind of type"));

/// Registers `ty` and every type that it refers to, and returns it as GraphQL writes it.
///
/// # Panics
///
/// If another type has the name of one of them, as async-graphql does for its own.
pub fn register(ty: &'static Ty, registry: &mut Registry) -> String {
    // Two work lists in place of recursion, since a spec can chain thousands of types.
    let (mut used, mut named) = (vec![ty], Vec::new());
    loop {
        while let Some(ty) = used.pop() {
            match ty {
                Ty::List(inner) | Ty::Nullable(inner) => used.push(inner),
                Ty::Named(definition) => named.push(*definition),
                Ty::Leaf(leaf) => drop(add(registry, leaf.name(), None, || scalar(*leaf))),
            }
        }
        let Some(definition) = named.pop() else { return ty.qualified_name() };
        if add(registry, definition.name, Some(definition.owner), || describe(definition)) {
            match definition.kind {
                Kind::Enum(_) => {}
                Kind::Union(_, members) => named.extend(members),
                Kind::Object(fields) | Kind::Input(fields, _) | Kind::OneOf(_, fields) => {
                    used.extend(fields.iter().map(|field| &field.ty));
                }
            }
        }
    }
}

/// Adds a type unless the registry has it, and says whether it was new. A scalar has no `owner`.
fn add(registry: &mut Registry, name: &str, owner: Option<&str>, describe: impl FnOnce() -> MetaType) -> bool {
    let Some(known) = registry.types.get(name) else {
        registry.types.insert(name.to_owned(), describe());
        return true;
    };
    assert!(
        known.rust_typename() == owner || registry.ignore_name_conflicts.contains(name),
        "`{}` and `{}` both have a GraphQL type named `{name}`: \
         rename one, or give a spec its own prefix with `Builder::graphql_prefix` in build.rs",
        known.rust_typename().unwrap_or("a scalar"),
        owner.unwrap_or("specbake"),
    );
    false
}

fn scalar(leaf: Leaf) -> MetaType {
    let docs = match leaf {
        Leaf::BigInt => "An integer of up to 64 bits. It is written as a string, and read from a string or a number.",
        Leaf::Date => "A date, as RFC 3339 writes it: 2024-02-29.",
        Leaf::DateTime => "A date and time with an offset, as RFC 3339 writes it: 2024-02-29T08:30:00Z.",
        Leaf::Uuid => "A UUID, with its hyphens.",
        Leaf::Json => "A JSON value.",
        Leaf::Boolean | Leaf::Int | Leaf::Float | Leaf::Digits | Leaf::String => "",
    };
    let mut entry = BLANKS.scalar.clone();
    if let MetaType::Scalar { name, description, is_valid, .. } = &mut entry {
        // With no `is_valid`, the model's own check words the refusal.
        (*name, *description, *is_valid) = (leaf.name().to_owned(), description_of(docs), None);
    }
    entry
}

/// The registry's entry for a named type.
fn describe(definition: &Definition) -> MetaType {
    let mut entry = match definition.kind {
        Kind::Enum(_) => BLANKS.enumeration.clone(),
        Kind::Object(_) => BLANKS.object.clone(),
        Kind::Union(..) => BLANKS.union.clone(),
        Kind::Input(..) | Kind::OneOf(..) => BLANKS.input.clone(),
    };
    if let MetaType::Enum { name, description, rust_typename, .. }
    | MetaType::Object { name, description, rust_typename, .. }
    | MetaType::Union { name, description, rust_typename, .. }
    | MetaType::InputObject { name, description, rust_typename, .. } = &mut entry
    {
        (*name, *description) = (definition.name.to_owned(), description_of(definition.docs));
        *rust_typename = Some(definition.owner);
    }
    match (&mut entry, &definition.kind) {
        (MetaType::Enum { enum_values, .. }, Kind::Enum(choices)) => {
            *enum_values = choices.iter().map(|choice| (choice.name.to_owned(), enum_value(choice))).collect();
        }
        (MetaType::Object { fields, .. }, Kind::Object(own)) => {
            *fields = own.iter().map(|field| (field.name.to_owned(), output_field(field))).collect();
        }
        (MetaType::Union { possible_types, .. }, _) => *possible_types = objects(definition),
        (MetaType::InputObject { input_fields, oneof, .. }, Kind::Input(own, _) | Kind::OneOf(_, own)) => {
            *input_fields = own.iter().map(|field| (field.name.to_owned(), input_field(field))).collect();
            *oneof = matches!(definition.kind, Kind::OneOf(..));
        }
        _ => {}
    }
    entry
}

/// GraphQL has no union of unions, so the inner one's members become the outer one's.
fn objects(union: &Definition) -> IndexSet<String> {
    let (mut objects, mut seen, mut pending) = (IndexSet::new(), IndexSet::new(), vec![union]);
    while let Some(next) = pending.pop() {
        match next.kind {
            _ if !seen.insert(next.name) => {}
            Kind::Union(_, members) => pending.extend(members.iter().rev()),
            _ => drop(objects.insert(next.name.to_owned())),
        }
    }
    objects
}

fn enum_value(choice: &Choice) -> MetaEnumValue {
    let mut entry = BLANKS.enum_value.clone();
    (entry.name, entry.description) = (choice.name.to_owned(), description_of(choice.docs));
    entry
}

fn output_field(field: &Field) -> MetaField {
    let mut entry = BLANKS.output_field.clone();
    (entry.name, entry.description) = (field.name.to_owned(), description_of(field.docs));
    (entry.ty, entry.deprecation) = (field.ty.qualified_name(), deprecation(field));
    entry
}

fn input_field(field: &Field) -> MetaInputValue {
    let mut entry = BLANKS.input_field.clone();
    (entry.name, entry.description) = (field.name.to_owned(), description_of(field.docs));
    (entry.default_value, entry.deprecation) = (default_text(field), deprecation(field));
    // If GraphQL has no notation for the default, the field is made nullable, so that it may still be left out.
    let hides_default = field.default.is_some() && entry.default_value.is_none();
    entry.ty = if hides_default { field.ty.name().into_owned() } else { field.ty.qualified_name() };
    entry.is_secret = field.is_secret;
    entry
}

fn deprecation(field: &Field) -> Deprecation {
    if field.is_deprecated { BLANKS.deprecated.clone() } else { Deprecation::default() }
}

/// async-graphql puts a description between triple quotes as it is, so it must not hold any.
fn description_of(docs: &str) -> Option<String> {
    let text = docs.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "");
    Some(text.replace(r#"""""#, "'''")).filter(|text| !text.is_empty())
}
