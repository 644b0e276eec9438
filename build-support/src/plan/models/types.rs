//! The planned types, as plain data.

use serde_json::Value;
use specbake::__private::{Format, Kinds};

use super::compiled::{CompiledId, CompiledSchema, PatternId, TagMap};
use super::{Argument, UseArgument};
use crate::diagnostic::Location;
use crate::plan::pattern::PatternPlan;
use crate::spec::SchemaId;

/// Every type of a spec.
#[derive(Debug)]
pub(crate) struct Models {
    pub types: Vec<Type>,
    /// The type of each component schema.
    pub components: Vec<(SchemaId, TypeId)>,
    /// `models`, `models::request` and, if there is a PATCH body, `models::patch`.
    pub modules: Vec<Module>,
    /// `None` for a compiled schema that nothing uses.
    pub compiled_schemas: Vec<Option<CompiledSchema>>,
    /// Each with the name of its static, or `None` if nothing uses it.
    pub patterns: Vec<Option<(String, PatternPlan)>>,
    /// The names of the prelude that a type has taken.
    pub shadowed: Vec<&'static str>,
    /// How many schemas declare a shape.
    pub shaped: usize,
    pub fallbacks: Vec<Fallback>,
    /// For a used type that is a format type, or a list, map or option of one: the same without its `Checked`.
    /// The field of a parameter or a header has that type.
    pub unwrapped: std::collections::HashMap<TypeId, TypeId>,
    /// `Builder::lenient`. A value may then break its schema, so unions are not checked again when they are written.
    pub is_lenient: bool,
    /// For each type that an operation uses. It is empty unless there are builders.
    pub use_arguments: std::collections::HashMap<TypeId, UseArgument>,
}

impl Models {
    /// Whether `id` is, or has anywhere in it, a format type for numbers that need not be integers.
    pub fn holds_decimal(&self, id: TypeId) -> bool {
        let compiled = |ty: &Type| self.compiled_schemas[ty.compiled?.0].as_ref();
        let is_number =
            |schema: &CompiledSchema| schema.keywords.contains(&super::compiled::Keyword::Type(Kinds::NUMBER));
        let (mut seen, mut pending) = (std::collections::HashSet::from([id]), vec![id]);
        while let Some(ty) = pending.pop().map(|id| &self[id]) {
            if ty.is_format_type && compiled(ty).is_some_and(is_number) {
                return true;
            }
            pending.extend(ty.body.parts(None).into_iter().filter(|part| seen.insert(*part)));
        }
        false
    }

    /// The types that can implement another crate's traits, each with the view that declares it.
    ///
    /// That leaves out aliases such as `Vec<String>`, and the unchecked fields inside a closed struct.
    pub fn checked_types(&self) -> Vec<(TypeId, View)> {
        let open = |ty: &Type| match ty.body {
            Body::Closed { open, .. } | Body::AnyOf { open } => Some(open),
            _ => None,
        };
        let open: std::collections::HashSet<TypeId> = self.types.iter().filter_map(open).collect();
        let all = self.modules.iter().flat_map(|module| module.defined.iter().map(|id| (*id, module.view)));
        all.filter(|(id, _)| !self[*id].body.is_structural() && !open.contains(id)).collect()
    }
}

impl std::ops::Index<TypeId> for Models {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.types[id.0]
    }
}

/// A schema that declares a shape and still became raw JSON.
#[derive(Debug, Clone)]
pub(crate) struct Fallback {
    pub location: Location,
    pub reason: &'static str,
}

/// The direction that a type is for. One schema can give a struct of different fields for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum View {
    /// `models`: no `writeOnly` properties.
    Response,
    /// `models::request`: no `readOnly` properties.
    Request,
    /// `models::patch`: as a request, and no defaults.
    Patch,
}

/// The named types of one view.
#[derive(Debug)]
pub(crate) struct Module {
    pub view: View,
    /// The types that it declares, in ascending order.
    pub defined: Vec<TypeId>,
    /// The types that it re-exports, since they are the same as in an earlier view.
    pub borrowed: Vec<TypeId>,
}

/// An index into [`Models::types`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub usize);

/// A type as an operation uses it. It implements `Model`, `Debug`, `Clone` and `PartialEq`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct TypeUse {
    pub id: TypeId,
    pub view: View,
}

/// One type, in all its views.
#[derive(Debug, Clone)]
pub(crate) struct Type {
    /// Empty for a type that is written out where it is used. A structural body with a name is an alias.
    pub name: String,
    pub body: Body,
    pub docs: String,
    /// Its compiled schema. Generated code names it only if the body is not structural.
    pub compiled: Option<CompiledId>,
    /// The schema that it is named and documented after.
    pub origin: Option<SchemaId>,
    /// The `default` of a checked scalar, which then implements `Default`.
    pub default: Option<Value>,
    /// It holds a `readOnly` or `writeOnly` property, at any depth.
    pub differs_in_request: bool,
    /// It holds an optional property with a default, at any depth, so PATCH bodies differ from other requests.
    pub differs_in_patch: bool,
    /// It can be `Eq` and `Hash`.
    pub is_eq: bool,
    /// It is the checked form of a type from `Builder::format_type`.
    pub is_format_type: bool,
    /// For an enumeration or a union: its variant for the values that the spec does not list.
    pub unrecognized: Option<Unrecognized>,
    /// From `Builder::derive` and `derive_for`. [`Models::derives`] has the full list.
    pub user_derives: Vec<String>,
}

impl Type {
    pub fn new(body: Body) -> Self {
        Self {
            name: String::new(),
            body,
            docs: String::new(),
            compiled: None,
            origin: None,
            default: None,
            differs_in_request: false,
            differs_in_patch: false,
            is_eq: true,
            is_format_type: false,
            unrecognized: None,
            user_derives: Vec::new(),
        }
    }

    /// The module that declares the type for `view`: that view's own, or an earlier one if the type is the same there.
    pub fn declared_in(&self, view: View) -> View {
        match view {
            View::Patch if self.differs_in_patch => View::Patch,
            View::Patch | View::Request if self.differs_in_request => View::Request,
            _ => View::Response,
        }
    }
}

/// What a type is made of.
///
/// The first group is structural: such a type is written out of others, as `Vec<String>` is, and needs no declaration.
#[derive(Debug, Clone)]
pub(crate) enum Body {
    Plain(Plain),
    /// Another name for a type.
    Same(TypeId),
    Optional(TypeId),
    Boxed(TypeId),
    List(TypeId),
    Map(TypeId),
    Tuple(Vec<TypeId>),

    /// An alias of `specbake::Checked`.
    Checked {
        plain: TypeId,
        check: Check,
        /// `Debug` hides the value.
        secret: bool,
    },
    /// A named type whose plain type would not be read exactly by serde.
    Newtype(TypeId),
    Struct(Struct),
    /// `prefixItems` of no fixed length. It is always inside a [`Body::Closed`].
    Sequence(Sequence),
    /// A struct or sequence with rules across its fields. It wraps `open`, which has the public fields, and only a
    /// check can make one.
    Closed {
        open: TypeId,
        check: Check,
    },
    /// An enum of constants.
    Enumeration(Enumeration),
    /// An enum whose variants hold data.
    Union {
        variants: Vec<Variant>,
        pick: Pick,
    },
    /// An option for each branch of an `anyOf`. It is always inside a [`Body::AnyOf`].
    Branches(Vec<Variant>),
    /// An `anyOf` whose object branches can match together. It wraps `open` as a closed struct does.
    AnyOf {
        open: TypeId,
    },
}

/// A type that is not generated.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Plain {
    Never,
    Null,
    Bool,
    /// `i32`, `u8` and so on.
    Integer(&'static str),
    /// `f32` or `f64`.
    Float(&'static str),
    String,
    Formatted(Format),
    Password,
    File,
    /// Any JSON value.
    Raw,
    /// `x-rust-type`, or a format type. It is not a `Model`, so only a `Checked`, an alias or a field holds it.
    Foreign(String),
}

/// How a plain value is held to its rules: the runtime's `Check` of the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    /// Lengths, ranges, patterns and counts, read off the Rust value.
    Direct,
    /// As `Direct`, and `uniqueItems` by Rust's `Eq`.
    Unique,
    /// The value is buffered as it was sent, and the checker runs the compiled schema on it.
    Buffered,
    /// As `Buffered`, where a default that was filled in could break a rule when the value is written.
    Defaulted,
    /// As `Buffered`, for a user's type, which is read and written by serde.
    Foreign,
}

#[derive(Debug, Clone)]
pub(crate) struct Struct {
    pub fields: Vec<Field>,
    pub unknown: Unknown,
    /// The name and value type of the field for kept properties.
    pub extra: Option<(String, TypeId)>,
    /// The property and value of a tag that can have only one value. It is read and written, but has no field.
    pub tag: Option<(String, Value)>,
}

impl Struct {
    pub fn fields_in(&self, view: View) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| field.is_in(view))
    }
}

/// What becomes of undeclared properties.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Unknown {
    Drop,
    Refuse,
    Keep,
    KeepMatching(Vec<PatternId>),
}

#[derive(Debug, Clone)]
pub(crate) struct Field {
    pub name: String,
    pub property: String,
    /// Without the `Option` that an optional field adds.
    pub ty: TypeId,
    /// The model through which a field that holds a user's type is read and written.
    pub via: Option<TypeId>,
    /// It holds a user's type, at any depth.
    pub holds_foreign: bool,
    pub required: bool,
    pub access: Access,
    pub default: Option<Value>,
    pub argument: Argument,
    pub docs: String,
    /// Every schema that applies to it, the most derived last.
    pub schemas: Vec<SchemaId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Both,
    ReadOnly,
    WriteOnly,
}

impl Access {
    pub fn is_in(self, view: View) -> bool {
        self != if view == View::Response { Self::WriteOnly } else { Self::ReadOnly }
    }
}

/// What a field does when its property is absent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Presence<'a> {
    Required,
    /// Required, except that `instantiate_trusted` fills in this default.
    RequiredOr(&'a Value),
    Optional,
    Defaulted(&'a Value),
}

impl Field {
    pub fn is_in(&self, view: View) -> bool {
        self.access.is_in(view)
    }

    pub fn presence(&self, view: View) -> Presence<'_> {
        match (&self.default, self.required) {
            (None, true) => Presence::Required,
            (Some(default), true) => Presence::RequiredOr(default),
            (Some(default), false) if view != View::Patch => Presence::Defaulted(default),
            (_, false) => Presence::Optional,
        }
    }
}

/// The items of an array with `prefixItems`, as the fields `item0`, `item1` and `rest`.
#[derive(Debug, Clone)]
pub(crate) struct Sequence {
    pub items: Vec<TypeId>,
    /// How many of them must be there.
    pub required: usize,
    pub rest: Option<TypeId>,
}

#[derive(Debug, Clone)]
pub(crate) struct Enumeration {
    pub constants: Vec<Constant>,
    /// An index into `constants`.
    pub default: Option<usize>,
    pub of: ConstantKind,
    /// The schema accepts other values too.
    pub is_open: bool,
    /// It is in an `Option` only for the sake of `Builder::lenient`, so a strict reading refuses `null` there.
    pub null_is_departure: bool,
}

/// The variant of an enum that holds a value which the spec does not list.
#[derive(Debug, Clone)]
pub(crate) struct Unrecognized {
    pub name: String,
    /// A plain string, integer or JSON value.
    pub ty: TypeId,
    pub docs: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstantKind {
    Text,
    /// Each fits an `i64`.
    Integer,
    Mixed,
}

#[derive(Debug, Clone)]
pub(crate) struct Constant {
    pub name: String,
    pub value: Value,
    pub docs: String,
}

/// A variant of a union, or a field of [`Body::Branches`].
#[derive(Debug, Clone)]
pub(crate) struct Variant {
    pub name: String,
    pub ty: TypeId,
    /// The schema that is tried on a value, where neither its JSON type nor a tag picks the variant.
    pub compiled: Option<CompiledId>,
    /// No other variant holds the same generated type, so the union implements `From` for that type.
    pub converts: bool,
    pub docs: String,
}

/// How the variant of a value is found: the runtime's `Pick` of the same name.
#[derive(Debug, Clone)]
pub(crate) enum Pick {
    /// By its JSON type, which no two variants share.
    ByKind(Vec<Kinds>),
    /// By the value of one property.
    ByTag(TagMap),
    /// By a tag that the branches inherit, and as `Only` if the tag is unknown.
    ByTagOrOnly(TagMap),
    /// The first variant whose schema accepts it.
    First,
    /// The one variant whose schema accepts it. If two do, it is refused.
    Only,
}

impl Body {
    /// Whether it is written out of other types, and so needs no declaration.
    pub fn is_structural(&self) -> bool {
        use Body::{Boxed, List, Map, Optional, Plain, Same, Tuple};
        matches!(self, Plain(_) | Same(_) | Optional(_) | Boxed(_) | List(_) | Map(_) | Tuple(_))
    }

    /// The types that it is made of, in `view` or in any.
    pub fn parts(&self, view: Option<View>) -> Vec<TypeId> {
        match self {
            Self::Plain(_) | Self::Enumeration(_) => Vec::new(),
            Self::Same(one)
            | Self::Optional(one)
            | Self::Boxed(one)
            | Self::List(one)
            | Self::Map(one)
            | Self::Newtype(one)
            | Self::Checked { plain: one, .. }
            | Self::Closed { open: one, .. }
            | Self::AnyOf { open: one } => vec![*one],
            Self::Tuple(items) => items.clone(),
            Self::Sequence(sequence) => sequence.items.iter().copied().chain(sequence.rest).collect(),
            Self::Union { variants, .. } | Self::Branches(variants) => {
                variants.iter().map(|variant| variant.ty).collect()
            }
            Self::Struct(body) => {
                let fields = body.fields.iter().filter(|field| view.is_none_or(|view| field.is_in(view)));
                let fields = fields.flat_map(|field| [Some(field.ty), field.via]).flatten();
                fields.chain(body.extra.as_ref().map(|(_, ty)| *ty)).collect()
            }
        }
    }
}
