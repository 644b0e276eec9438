//! The GraphQL type of a model, where it is used.

use serde_json::{Number, Value};
use specbake::__private::{Kinds, Native};

use super::{Definition, Kind, Leaf, Planner, Ty};
use crate::plan::models::compiled::{Bound, Keyword};
use crate::plan::models::{Body, Check, ConstantKind, Plain, TypeId, Variant, View};

/// A list that holds itself has no GraphQL type, so one that is nested deeper than this is JSON.
const MAX_NESTING: usize = 16;

impl Ty {
    pub(super) fn nullable(self) -> Self {
        if matches!(self, Self::Nullable(_)) { self } else { Self::Nullable(Box::new(self)) }
    }

    pub(super) fn json() -> Self {
        Self::Leaf(Leaf::Json)
    }
}

fn fits_int(number: &Number) -> bool {
    number.as_f64().is_some_and(|number| (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&number))
}

impl Planner<'_> {
    pub(super) fn ty(&mut self, id: TypeId, view: View) -> Ty {
        self.nested(id, view, 0).unwrap_or_else(Ty::json)
    }

    fn nested(&mut self, mut id: TypeId, view: View, depth: usize) -> Option<Ty> {
        let models = self.models;
        while let Body::Same(inner) | Body::Boxed(inner) | Body::Newtype(inner) = models[id].body {
            id = inner;
        }
        let leaf = match &models[id].body {
            _ if depth > MAX_NESTING => return None,
            Body::Optional(inner) => return Some(self.nested(*inner, view, depth + 1)?.nullable()),
            Body::List(item) => return Some(Ty::List(Box::new(self.nested(*item, view, depth + 1)?))),
            Body::Plain(Plain::Null | Plain::Raw | Plain::Foreign(_)) => return Some(Ty::json().nullable()),
            Body::Plain(plain) => plain_leaf(plain),
            Body::Checked { check: Check::Foreign, .. } => return Some(self.foreign(id)),
            Body::Checked { plain, .. } => match self.nested(*plain, view, depth)? {
                Ty::Leaf(Leaf::BigInt) => self.integer(id),
                ty => return Some(ty),
            },
            // A GraphQL enum cannot hold a value that it does not list.
            Body::Enumeration(enumeration) if models[id].unrecognized.is_some() => match enumeration.of {
                ConstantKind::Text => Leaf::String,
                ConstantKind::Integer => Leaf::BigInt,
                ConstantKind::Mixed => Leaf::Json,
            },
            Body::Enumeration(enumeration) if enumeration.of != ConstantKind::Text => {
                let all = |test: fn(&Value) -> bool| enumeration.constants.iter().all(|it| test(&it.value));
                match enumeration.of {
                    ConstantKind::Integer if all(|value| value.as_number().is_some_and(fits_int)) => Leaf::Int,
                    ConstantKind::Integer => Leaf::BigInt,
                    _ if all(Value::is_boolean) => Leaf::Boolean,
                    _ => Leaf::Json,
                }
            }
            Body::Union { variants, .. } => match self.scalar_union(id, variants, depth) {
                Some(leaf) => leaf,
                None => return Some(self.named(id, view)),
            },
            Body::Closed { open, .. } if !matches!(models[*open].body, Body::Struct(_)) => Leaf::Json,
            // An enum is the same type in both directions.
            Body::Enumeration(_) => return Some(self.named(id, View::Response)),
            Body::Struct(_) | Body::Closed { .. } | Body::AnyOf { .. } => return Some(self.named(id, view)),
            _ => Leaf::Json,
        };
        Some(Ty::Leaf(leaf))
    }

    fn named(&mut self, id: TypeId, view: View) -> Ty {
        let model = &self.models[id];
        let view = if view == View::Patch && !model.differs_in_patch { View::Request } else { view };
        if let Some(index) = self.known.get(&(id, view)) {
            return Ty::Named(*index);
        }
        // The model's own doc comment also speaks of Rust.
        let notes = model.origin.map(|origin| &self.spec[origin].notes);
        let docs = notes.and_then(|notes| notes.description.as_deref().or(notes.title.as_deref()));
        let index = self.define(&model.name, view, docs.unwrap_or_default().trim(), Kind::Enum(Vec::new()));
        self.known.insert((id, view), index);
        self.unfilled.push_back((index, id, view));
        Ty::Named(index)
    }

    pub(super) fn define(&mut self, rust_name: &str, view: View, docs: &str, kind: Kind) -> usize {
        let (name, static_name) = self.names.take(rust_name, view);
        self.definitions.push(Definition { name, static_name, docs: docs.to_owned(), kind });
        self.definitions.len() - 1
    }

    /// A union with no fields to select is a scalar: a string if all its variants are, and else JSON.
    fn scalar_union(&mut self, id: TypeId, variants: &[Variant], depth: usize) -> Option<Leaf> {
        if let Some(known) = self.scalar_unions.get(&id) {
            return *known;
        }
        // A union that comes back to itself through a list is decided by its other variants.
        self.scalar_unions.insert(id, Some(Leaf::Json));
        let leaves: Option<Vec<Leaf>> = variants.iter().map(|variant| self.leaf_of(variant.ty, depth + 1)).collect();
        let is_text = |leaf: &Leaf| matches!(leaf, Leaf::String | Leaf::Date | Leaf::DateTime | Leaf::Uuid);
        let leaf = leaves.map(|leaves| if leaves.iter().all(is_text) { Leaf::String } else { Leaf::Json });
        self.scalar_unions.insert(id, leaf);
        leaf
    }

    /// The scalar that can stand for a variant, unless there is an object in it.
    fn leaf_of(&mut self, id: TypeId, depth: usize) -> Option<Leaf> {
        let models = self.models;
        match &models[id].body {
            _ if depth > MAX_NESTING => Some(Leaf::Json),
            Body::Checked { check: Check::Foreign, .. } => Some(Leaf::Json),
            Body::Same(inner) | Body::Boxed(inner) | Body::Newtype(inner) | Body::Checked { plain: inner, .. } => {
                self.leaf_of(*inner, depth + 1)
            }
            Body::List(inner) | Body::Optional(inner) => self.leaf_of(*inner, depth + 1).map(|_| Leaf::Json),
            Body::Closed { open, .. } => self.leaf_of(*open, depth),
            Body::Struct(_) | Body::AnyOf { .. } => None,
            Body::Union { variants, .. } => self.scalar_union(id, variants, depth),
            Body::Enumeration(enumeration) if enumeration.of == ConstantKind::Text => Some(Leaf::String),
            Body::Plain(plain) => Some(plain_leaf(plain)),
            _ => Some(Leaf::Json),
        }
    }

    fn keywords(&self, id: TypeId) -> &[Keyword] {
        self.models[id]
            .compiled
            .and_then(|compiled| self.models.compiled_schemas[compiled.0].as_ref())
            .map_or(&[], |it| &it.keywords)
    }

    /// `Int` if the rules keep the value within its 32 bits.
    fn integer(&self, id: TypeId) -> Leaf {
        let is_held = |sides: [Bound; 2]| {
            self.keywords(id).iter().any(|keyword| match keyword {
                Keyword::Bound(side, number) => sides.contains(side) && fits_int(number),
                Keyword::Width(width) => width.max <= i32::MAX.into(),
                _ => false,
            })
        };
        let fits =
            is_held([Bound::Minimum, Bound::ExclusiveMinimum]) && is_held([Bound::Maximum, Bound::ExclusiveMaximum]);
        if fits { Leaf::Int } else { Leaf::BigInt }
    }

    /// Of a user's type, only its schema is known.
    fn foreign(&self, id: TypeId) -> Ty {
        let is_format_type = self.models[id].is_format_type;
        // A format type has the scalar that its format has without it.
        let of_format = self.keywords(id).iter().find_map(|keyword| match keyword {
            Keyword::Format(format) if is_format_type => Some(plain_leaf(&Plain::Formatted(*format))),
            _ => None,
        });
        let leaf = self.keywords(id).iter().find_map(|keyword| match keyword {
            Keyword::Type(Kinds::NUMBER) if is_format_type => Some(Leaf::Digits),
            Keyword::Type(Kinds::STRING) | Keyword::Texts(_) => Some(Leaf::String),
            Keyword::Type(Kinds::BOOLEAN) => Some(Leaf::Boolean),
            Keyword::Type(Kinds::INTEGER) => Some(self.integer(id)),
            Keyword::Type(Kinds::NUMBER) => Some(Leaf::Float),
            Keyword::Type(kinds) if !kinds.overlaps(Kinds::NULL) => Some(Leaf::Json),
            _ => None,
        });
        of_format.or(leaf).map_or_else(|| Ty::json().nullable(), Ty::Leaf)
    }
}

fn plain_leaf(plain: &Plain) -> Leaf {
    match plain {
        Plain::Bool => Leaf::Boolean,
        Plain::Integer("i8" | "u8" | "i16" | "u16" | "i32") => Leaf::Int,
        Plain::Integer(_) => Leaf::BigInt,
        Plain::Float(_) => Leaf::Float,
        Plain::Formatted(format) => match format.facts().native {
            Native::Text | Native::Bytes => Leaf::String,
            Native::Date => Leaf::Date,
            Native::Timestamp => Leaf::DateTime,
            Native::Uuid => Leaf::Uuid,
        },
        Plain::String | Plain::Password | Plain::File => Leaf::String,
        Plain::Never | Plain::Null | Plain::Raw | Plain::Foreign(_) => Leaf::Json,
    }
}
