//! The traits that a declared type derives.

use super::{Body, DefaultImpl, Models, Plain, TypeId, View};

impl Models {
    /// The paths in the `#[derive]` of a type, as `view` declares it. The user's own come last.
    pub fn derives(&self, id: TypeId, view: View) -> Vec<&str> {
        let ty = &self[id];
        let mut paths = vec!["Debug", "Clone", "PartialEq"];
        if ty.is_eq {
            paths.extend(["Eq", "Hash"]);
        }
        paths.extend_from_slice(match &ty.body {
            Body::Newtype(_) if self.is_scalar_newtype(id) && ty.is_eq => &["Copy", "PartialOrd", "Ord"],
            Body::Newtype(_) if self.is_scalar_newtype(id) => &["Copy", "PartialOrd"],
            Body::Enumeration(enumeration) => match (&ty.unrecognized, enumeration.default) {
                (None, Some(_)) => &["Copy", "Default"],
                (None, None) => &["Copy"],
                (Some(_), Some(_)) => &["Default"],
                (Some(_), None) => &[],
            },
            Body::Struct(body) if body.default_impl(view) == DefaultImpl::Derived => &["Default"],
            Body::Branches(_) => &["Default"],
            _ => &[],
        });
        for path in &ty.user_derives {
            if !paths.contains(&path.as_str()) {
                paths.push(path);
            }
        }
        paths
    }

    /// Whether the type wraps a number, date, UUID or address. It then also has `Display` and `FromStr`.
    pub fn is_scalar_newtype(&self, id: TypeId) -> bool {
        let Body::Newtype(inner) = self[id].body else { return false };
        matches!(self[inner].body, Body::Plain(Plain::Integer(_) | Plain::Float(_) | Plain::Formatted(_)))
    }
}
