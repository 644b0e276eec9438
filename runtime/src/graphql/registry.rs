//! The descriptors, entered in async-graphql's registry.

use async_graphql::indexmap::{IndexMap, IndexSet};
use async_graphql::registry::{Deprecation, MetaEnumValue, MetaField, MetaInputValue, MetaType, Registry};

use super::descriptor::{Choice, Definition, Field, Kind, Leaf, Ty};
use super::input::default_text;

/// Registers `ty` and all that it leads to, and returns it as GraphQL writes it.
///
/// # Panics
///
/// If another type has the name of one of them, as async-graphql does for its own.
pub fn register(ty: &'static Ty, registry: &mut Registry) -> String {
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

/// Whether the type is new. A scalar has no owner.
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
        Leaf::Boolean | Leaf::Int | Leaf::Float | Leaf::String => "",
    };
    MetaType::Scalar {
        name: leaf.name().to_owned(),
        description: description(docs),
        // The model's check words the refusal.
        is_valid: None,
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        specified_by_url: None,
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    }
}

fn describe(definition: &Definition) -> MetaType {
    let (name, description) = (definition.name.to_owned(), description(definition.docs));
    let (rust_typename, visible, inaccessible) = (Some(definition.owner), None, false);
    let (tags, directive_invocations, requires_scopes) = Default::default();
    match definition.kind {
        Kind::Enum(choices) => MetaType::Enum {
            name,
            description,
            enum_values: choices.iter().map(|choice| (choice.name.to_owned(), enum_value(choice))).collect(),
            visible,
            inaccessible,
            tags,
            rust_typename,
            directive_invocations,
            requires_scopes,
        },
        Kind::Object(fields) => MetaType::Object {
            name,
            description,
            fields: fields.iter().map(|field| (field.name.to_owned(), output_field(field))).collect(),
            cache_control: async_graphql::CacheControl::default(),
            extends: false,
            shareable: false,
            resolvable: true,
            keys: None,
            visible,
            inaccessible,
            interface_object: false,
            tags,
            is_subscription: false,
            rust_typename,
            directive_invocations,
            requires_scopes,
        },
        Kind::Union(..) => MetaType::Union {
            name,
            description,
            possible_types: objects(definition),
            visible,
            inaccessible,
            tags,
            rust_typename,
            directive_invocations,
        },
        Kind::Input(fields, _) | Kind::OneOf(_, fields) => MetaType::InputObject {
            name,
            description,
            input_fields: fields.iter().map(|field| (field.name.to_owned(), input_field(field))).collect(),
            visible,
            inaccessible,
            tags,
            rust_typename,
            oneof: matches!(definition.kind, Kind::OneOf(..)),
            directive_invocations,
        },
    }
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
    MetaEnumValue {
        name: choice.name.to_owned(),
        description: description(choice.docs),
        deprecation: Deprecation::NoDeprecated,
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        directive_invocations: Vec::new(),
    }
}

fn output_field(field: &Field) -> MetaField {
    MetaField {
        name: field.name.to_owned(),
        description: description(field.docs),
        args: IndexMap::new(),
        ty: field.ty.qualified_name(),
        deprecation: deprecation(field),
        cache_control: async_graphql::CacheControl::default(),
        external: false,
        requires: None,
        provides: None,
        visible: None,
        shareable: false,
        inaccessible: false,
        tags: Vec::new(),
        override_from: None,
        compute_complexity: None,
        directive_invocations: Vec::new(),
        requires_scopes: Vec::new(),
    }
}

fn input_field(field: &Field) -> MetaInputValue {
    let default_value = default_text(field);
    // A field whose default cannot be shown must still be one that may be left out.
    let hides_default = field.default.is_some() && default_value.is_none();
    MetaInputValue {
        name: field.name.to_owned(),
        description: description(field.docs),
        ty: if hides_default { field.ty.name().into_owned() } else { field.ty.qualified_name() },
        deprecation: deprecation(field),
        default_value,
        visible: None,
        inaccessible: false,
        tags: Vec::new(),
        is_secret: field.is_secret,
        directive_invocations: Vec::new(),
    }
}

fn deprecation(field: &Field) -> Deprecation {
    if field.is_deprecated { Deprecation::Deprecated { reason: None } } else { Deprecation::NoDeprecated }
}

/// async-graphql puts a description between triple quotes as it is, so it must not hold any.
fn description(docs: &str) -> Option<String> {
    let text = docs.replace(|c: char| c.is_control() && !matches!(c, '\n' | '\t'), "");
    Some(text.replace(r#"""""#, "'''")).filter(|text| !text.is_empty())
}
