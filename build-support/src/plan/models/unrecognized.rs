//! The variant for a value that the spec does not list, which open enums and `Builder::lenient` share.
//!
//! ```text
//! pub enum Glaze { Matte, Gloss, Unrecognized(String) }
//! ```
//!
//! The variant is the same in both cases, and the compiled schema says who may fill it. An open enum's schema accepts
//! any string, so any reading does. A lenient enum keeps its closed schema, so only a lenient reading does, and a request
//! to the server is still refused.

use std::collections::HashSet;

use serde_json::Value;
use specbake::__private::{Kinds, Side};

use super::compiled::Keyword;
use super::sets::{Atom, Set};
use super::shape::Draft;
use super::values::canonical;
use super::{Body, ConstantKind, Pick, Plain, Planner, Unrecognized};
use crate::plan::names::{Case, Scope};

impl Planner<'_> {
    /// The values that `set` lists as an open enum, less those that its other rules refuse.
    pub(super) fn known_values(&mut self, set: &Set) -> Option<Vec<Value>> {
        let listed = self.locals(set).filter_map(|local| local.known_values.as_ref()).last()?;
        let mut seen = HashSet::new();
        let values = listed.iter().filter(|value| !value.is_null()).map(canonical);
        let values: Vec<Value> =
            values.filter(|it| seen.insert(it.clone()) && self.accepts(set, it, Side::Response)).collect();
        (!values.is_empty()).then_some(values)
    }

    pub(super) fn open_enumeration(&mut self, draft: &mut Draft, values: Vec<Value>) -> Body {
        let mut body = self.enumeration(draft, values);
        if let (Body::Enumeration(enumeration), Some(listed)) = (&mut body, draft.compiled) {
            enumeration.is_open = true;
            // The extra variant must hold all that the schema accepts, whatever the listed values happen to be.
            if self.kinds_of(&draft.set).split().count() > 1 || draft.set.kinds.overlaps(Kinds::FRACTION) {
                enumeration.of = ConstantKind::Mixed;
            }
            // The `anyOf` refuses nothing. It is how JSON Schema names some values, and where the runtime finds them.
            let (rules, any) = (self.compiled(&draft.set), self.compiled(&Set::ANY));
            let keywords = vec![Keyword::Also(rules), Keyword::AnyOf(vec![listed, any])];
            draft.compiled = Some(self.compiled_schemas.add(keywords, draft.origin));
        }
        body
    }

    /// The extra variant of the type that `set` has become, if it gets one.
    pub(super) fn unrecognized(&mut self, set: &Set, body: &Body) -> Option<Unrecognized> {
        // The tags of one variant of a union stay closed: an unknown tag makes the union itself unrecognized.
        let is_lenient = self.options.lenient && !set.atoms.iter().any(|atom| matches!(atom, Atom::TagValue(_)));
        let (taken, held, docs): (Vec<&str>, _, _) = match body {
            Body::Enumeration(enumeration) if enumeration.is_open || is_lenient => {
                let held = match enumeration.of {
                    ConstantKind::Text => Plain::String,
                    ConstantKind::Integer => Plain::Integer("i64"),
                    ConstantKind::Mixed => Plain::Raw,
                };
                let names = enumeration.constants.iter().map(|constant| constant.name.as_str());
                (names.collect(), held, "A value that the spec does not list. It is written back as it came.")
            }
            Body::Union { variants, pick: Pick::ByTag(map) | Pick::ByTagOrOnly(map) }
                if is_lenient && map.fallback.is_none() =>
            {
                let names = variants.iter().map(|variant| variant.name.as_str());
                (
                    names.collect(),
                    Plain::Raw,
                    "An object whose tag the spec does not list. It is written back as it came.",
                )
            }
            _ => return None,
        };
        // `Unknown` and `Other` are common values of real enums.
        let name = Scope::new(Case::Pascal, &taken).take("Unrecognized");
        Some(Unrecognized { name, ty: self.drafts.plain(held), docs })
    }
}
