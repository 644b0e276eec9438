//! The plain types that fields and constructors show in place of checked ones.

use specbake::__private::Format;

use crate::plan::models::shape::Drafts;
use crate::plan::models::{Argument, Body, Check, Plain, TypeId};

/// Checked values further in than this are taken as they are, which also ends a recursive list.
const MAX_DEPTH: usize = 4;

pub(super) fn decide(drafts: &mut Drafts) {
    for index in 0..drafts.types.len() {
        let Body::Struct(body) = &drafts.types[index].body else { continue };
        let fields: Vec<(TypeId, bool)> = body.fields.iter().map(|field| (field.ty, field.required)).collect();
        for (position, (ty, required)) in fields.into_iter().enumerate() {
            let own = drafts.users_type(ty);
            let argument = if required && own.is_none() { drafts.argument(ty) } else { Argument::Same };
            if let Body::Struct(body) = &mut drafts.types[index].body {
                let field = &mut body.fields[position];
                (field.argument, field.ty, field.via) = (argument, own.unwrap_or(ty), own.map(|_| ty));
            }
        }
    }
}

impl Drafts {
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
        let is_float =
            |drafts: &Self, id: TypeId| matches!(drafts.types[drafts.resolve(id).0].body, Body::Plain(Plain::Float(_)));
        match (self.types[self.resolve(id).0].body.clone(), plain) {
            (Body::Plain(Plain::String), _) => Argument::Into(id),
            (Body::Plain(Plain::Float(_)), _) => Argument::Convert(id),
            (Body::Boxed(inner), _) => Argument::Into(inner),
            (Body::Newtype(inner), Some(plain)) if plain == inner && !is_float(self, inner) => Argument::Into(inner),
            (Body::Checked { plain: inner, .. }, Some(plain)) if plain == inner => Argument::Check(plain),
            (Body::Plain(_), Some(plain)) => Argument::Check(plain),
            (_, Some(plain)) => Argument::Convert(plain),
            (_, None) => Argument::Same,
        }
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
            Body::Plain(Plain::Formatted(format)) => return is_checked_text(format).then(|| self.plain(Plain::String)),
            Body::Optional(inner) => Body::Optional(self.plain_form(inner, depth)?),
            Body::List(inner) => Body::List(self.plain_form(inner, depth)?),
            Body::Map(inner) => Body::Map(self.plain_form(inner, depth)?),
            _ => return None,
        };
        Some(self.anonymous(body))
    }
}

/// Whether the runtime's type for `format` is a checked `String`.
fn is_checked_text(format: Format) -> bool {
    use Format::{Duration, Email, Hostname, Time, Uri, UriReference};
    matches!(format, Duration | Email | Hostname | Time | Uri | UriReference)
}
