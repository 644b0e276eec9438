//! One version of a subschema: its formula, which has its meaning, and the written schemas, which have its place.

use specbake::__private::Kinds;
use specbake_build::__private::inspect::{Location, Schema, SchemaId};

use crate::diff::formula::{Formula, Formulas, Id};
use crate::diff::versions::Version;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct View {
    pub formula: Id,
    /// The schemas that apply here, the most derived last.
    pub schemas: Vec<SchemaId>,
    /// That of the last schema, or else of something that holds this value.
    pub location: Location,
}

impl View {
    pub fn new(version: &Version<'_>, formula: Id, schemas: Vec<SchemaId>, around: &Location) -> Self {
        let location = schemas.last().map_or(around, |id| &version.schema(*id).location).clone();
        Self { formula, schemas, location }
    }
}

/// A view, with `$ref` and `allOf` flattened in both of its forms.
pub struct Flat<'a> {
    pub version: &'a Version<'a>,
    pub view: View,
    pub rules: Vec<Id>,
    /// The most derived first.
    pub included: Vec<SchemaId>,
}

impl<'a> Flat<'a> {
    pub fn new(version: &'a Version<'a>, view: View, formulas: &mut Formulas) -> Self {
        Self { version, rules: rules(view.formula, formulas), included: version.included(&view.schemas), view }
    }

    pub fn written(&self) -> impl DoubleEndedIterator<Item = &'a Schema> {
        self.included.iter().map(|id| self.version.schema(*id))
    }

    /// Where the first of `keywords` that is written here is.
    pub fn find(&self, keywords: &[&str]) -> Option<Location> {
        let places = |keyword| self.written().map(move |schema| schema.location.child(keyword));
        keywords.iter().flat_map(|keyword| places(keyword)).find(|place| self.version.inspection.has(place))
    }

    /// The view of a subschema. `pick` finds it in a written schema.
    pub fn child(&self, formula: Id, pick: impl Fn(&Schema) -> Option<SchemaId>) -> View {
        View::new(self.version, formula, self.written().rev().filter_map(pick).collect(), &self.view.location)
    }
}

/// The formulas that must all hold for a value other than `null` to satisfy `id`, without those that only name kinds.
pub fn rules(id: Id, formulas: &mut Formulas) -> Vec<Id> {
    let (mut rules, mut pending, mut seen) = (Vec::new(), vec![id], std::collections::HashSet::new());
    while let Some(id) = pending.pop() {
        match &*formulas.get(id) {
            _ if !seen.insert(id) => {}
            Formula::All(parts) => pending.extend(parts),
            Formula::Kinds(_) => {}
            Formula::Any(branches) | Formula::One(branches) => {
                let others: Vec<Id> =
                    branches.iter().copied().filter(|it| formulas.kinds(*it) != Kinds::NULL).collect();
                if others.len() == 1 { pending.extend(others) } else { rules.push(id) }
            }
            _ => rules.push(id),
        }
    }
    rules.sort_unstable();
    rules
}
