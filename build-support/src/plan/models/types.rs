//! The planned types, as plain data.

use serde_json::Value;
use specbake::__private::{Format, Kinds};

use super::compiled::{CompiledId, CompiledSchema, PatternId, TagMap};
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
}

impl Models {
    /// The types, each with the view that declares it, that can implement another crate's traits:
    /// no alias of a plain type, and no struct whose rules are those of the type around it.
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

/// Which side's picture of a schema a type is.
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
    pub defined: Vec<TypeId>,
    /// The same as in an earlier view.
    pub borrowed: Vec<TypeId>,
}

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
    /// For a body that is not structural.
    pub compiled: Option<CompiledId>,
    /// The schema that it is named and documented after.
    pub origin: Option<SchemaId>,
    /// For a checked scalar.
    pub default: Option<Value>,
    pub differs_in_request: bool,
    /// From the request's.
    pub differs_in_patch: bool,
    /// It can be `Eq` and `Hash`.
    pub is_eq: bool,
    /// The user's own derives.
    pub derives: Vec<String>,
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
            derives: Vec::new(),
        }
    }

    /// The earliest view that has this type as `view` has it.
    pub fn declared_in(&self, view: View) -> View {
        match view {
            View::Patch if self.differs_in_patch => View::Patch,
            View::Patch | View::Request if self.differs_in_request => View::Request,
            _ => View::Response,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) enum Body {
    Plain(Plain),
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
        secret: bool,
    },
    /// A named type whose plain type would not be read exactly by serde.
    Newtype(TypeId),
    Struct(Struct),
    /// `prefixItems` of no fixed length. It is always inside a [`Body::Closed`].
    Sequence(Sequence),
    /// A struct or sequence that only a check can make.
    Closed {
        open: TypeId,
        check: Check,
    },
    Enumeration(Enumeration),
    Union {
        variants: Vec<Variant>,
        pick: Pick,
    },
    /// An option for each branch of an `anyOf`. It is always inside a [`Body::AnyOf`].
    Branches(Vec<Variant>),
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
    Raw,
    /// `x-rust-type`. It is not a `Model`, so only a `Checked`, an alias or a field holds it.
    Foreign(String),
}

/// The runtime's `Check` of the same name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Check {
    Direct,
    Unique,
    Buffered,
    Defaulted,
    Foreign,
}

#[derive(Debug, Clone)]
pub(crate) struct Struct {
    pub fields: Vec<Field>,
    pub unknown: Unknown,
    /// The name and value type of the field for kept properties.
    pub extra: Option<(String, TypeId)>,
    /// A discriminator with one value, which has no field.
    pub tag: Option<(String, Value)>,
}

impl Struct {
    pub fn fields_in(&self, view: View) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(move |field| field.is_in(view))
    }

    /// Whether `Default` can make a valid value.
    pub fn has_default(&self, view: View) -> bool {
        self.fields_in(view).all(|field| match field.presence(view) {
            Presence::Optional => true,
            Presence::Defaulted(_) => !field.holds_foreign,
            Presence::Required | Presence::RequiredOr(_) => false,
        })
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
    /// Required, with a default that stands in for trusted data only.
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

/// How `new` takes a required field.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Argument {
    /// As the field has it.
    Same,
    /// As this type, which converts without fail.
    Into(TypeId),
    /// As this type, whose rules are checked.
    Check(TypeId),
    /// As this type, which has plain values where the field has checked ones further in.
    Convert(TypeId),
}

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
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ConstantKind {
    Text,
    /// Each fits an `i64`.
    Whole,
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
    /// For a union that is picked by trying its branches.
    pub compiled: Option<CompiledId>,
    /// It is the only variant of its named type, so `From` can pick it.
    pub converts: bool,
    pub docs: String,
}

/// The runtime's `Pick` of the same name.
#[derive(Debug, Clone)]
pub(crate) enum Pick {
    ByKind(Vec<Kinds>),
    ByTag(TagMap),
    First,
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
