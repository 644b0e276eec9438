//! The plain types that fields and constructors show in place of checked ones.
//!
//! A field with `x-rust-type` has the user's own type, and is read and written through its checked form, `Field::via`.
//! Any other field keeps its checked type, and a constructor takes the plain one: see [`Argument`].

use specbake::__private::Held;

use crate::plan::models::shape::Drafts;
use crate::plan::models::{Argument, Body, Check, Conversion, Parameter, Plain, TypeId, UseArgument};

/// Checked values further in than this are taken as they are, which also ends a recursive list.
const MAX_DEPTH: usize = 4;

pub(super) fn decide(drafts: &mut Drafts) {
    for index in 0..drafts.types.len() {
        let Body::Struct(body) = &drafts.types[index].body else { continue };
        let checked_types: Vec<TypeId> = body.fields.iter().map(|field| field.ty).collect();
        for (position, checked) in checked_types.into_iter().enumerate() {
            let users_type = drafts.users_type(checked);
            let argument = users_type.map_or_else(|| drafts.argument(checked), Argument::unconverted);
            if let Body::Struct(body) = &mut drafts.types[index].body {
                let field = &mut body.fields[position];
                field.argument = argument;
                if let Some(users_type) = users_type {
                    (field.ty, field.via) = (users_type, Some(checked));
                }
            }
        }
    }
}

impl Drafts {
    /// As [`Drafts::users_type`], for a format type only. A parameter with `x-rust-type` stays inside its `Checked`.
    pub(super) fn unwrapped(&mut self, id: TypeId) -> Option<TypeId> {
        let mut innermost = self.resolve(id);
        while let Body::Optional(inner) | Body::List(inner) | Body::Map(inner) = self.types[innermost.0].body {
            innermost = self.resolve(inner);
        }
        self.types[innermost.0].is_format_type.then(|| self.users_type(id)).flatten()
    }

    /// How a builder takes a parameter or body of the type `id`.
    pub(super) fn use_argument(&mut self, id: TypeId) -> UseArgument {
        self.users_type(id).map_or_else(|| UseArgument::Plain(self.argument(id)), UseArgument::Foreign)
    }

    /// `id` with the user's type in place of its checked form, if it is one or a list, map or option of one.
    fn users_type(&mut self, id: TypeId) -> Option<TypeId> {
        let body = match self.types[self.resolve(id).0].body {
            Body::Checked { plain, check: Check::Foreign, .. } => return Some(plain),
            Body::Optional(inner) => Body::Optional(self.users_type(inner)?),
            Body::List(inner) => Body::List(self.users_type(inner)?),
            Body::Map(inner) => Body::Map(self.users_type(inner)?),
            _ => return None,
        };
        Some(self.anonymous(body))
    }

    fn argument(&mut self, id: TypeId) -> Argument {
        let plain = self.plain_form(id, 0);
        let body = |id: TypeId| &self.types[self.resolve(id).0].body;
        let is_float = |id: TypeId| matches!(body(id), Body::Plain(Plain::Float(_)));
        let (ty, conversion) = match (body(id), plain) {
            (Body::Plain(Plain::String), _) => (id, Conversion::Into),
            // NaN and infinity are no JSON numbers, so even a float without rules is checked.
            (Body::Plain(Plain::Float(_)), _) => (id, Conversion::Convert),
            (&Body::Boxed(inner), _) => (inner, Conversion::Into),
            (&Body::Newtype(inner), Some(plain)) if plain == inner && !is_float(inner) => (inner, Conversion::Into),
            (&Body::Checked { plain: inner, .. }, Some(plain)) if plain == inner => (plain, Conversion::Check),
            (Body::Plain(_), Some(plain)) => (plain, Conversion::Check),
            (_, Some(plain)) => (plain, Conversion::Convert),
            (_, None) => (id, Conversion::None),
        };
        let is_text = matches!(conversion, Conversion::Into | Conversion::Check)
            && matches!(body(ty), Body::Plain(Plain::String));
        Argument { parameter: if is_text { Parameter::Text } else { Parameter::Exact(ty) }, conversion }
    }

    /// `id` without its checks, or `None` if it has none.
    fn plain_form(&mut self, id: TypeId, depth: usize) -> Option<TypeId> {
        let depth = Some(depth + 1).filter(|depth| *depth <= MAX_DEPTH)?;
        let body = match self.types[self.resolve(id).0].body {
            Body::Checked { check: Check::Foreign, .. } => return None,
            Body::Checked { plain: inner, .. } | Body::Newtype(inner) => {
                return self.plain_form(inner, depth).or(Some(inner));
            }
            Body::Plain(Plain::Password) => return Some(self.plain(Plain::String)),
            Body::Plain(Plain::Formatted(format)) => {
                return (format.facts().held == Held::Text).then(|| self.plain(Plain::String));
            }
            Body::Optional(inner) => Body::Optional(self.plain_form(inner, depth)?),
            Body::List(inner) => Body::List(self.plain_form(inner, depth)?),
            Body::Map(inner) => Body::Map(self.plain_form(inner, depth)?),
            _ => return None,
        };
        Some(self.anonymous(body))
    }
}
