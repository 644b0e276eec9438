//! Edits of an object's properties, named and other.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use specbake::__private::{Kinds, Side};
use specbake_build::__private::inspect::{Location, SchemaId};

use super::keywords::describe;
use super::pair::{Differ, Step};
use super::view::{Flat, View};
use crate::diff::formula::{Formula, Id, Label, Name};
use crate::diff::versions::{Age, Both};

/// What one version says about a name.
#[derive(Default, Clone, PartialEq)]
struct Property {
    /// From `properties`.
    values: Vec<Id>,
    is_required: bool,
    /// It is `readOnly` in a request, or `writeOnly` in a response.
    is_omitted: bool,
}

impl Property {
    fn is_listed(&self) -> bool {
        !self.values.is_empty()
    }
}

/// `additionalProperties`, `unevaluatedProperties`, or one entry of `patternProperties`.
#[derive(Clone, Copy, PartialEq)]
struct Class {
    label: Label,
    names: Id,
    values: Id,
}

impl Differ<'_> {
    pub fn properties(&mut self) {
        if !self.common.overlaps(Kinds::OBJECT) {
            return;
        }
        let named = self.take(|_, formula| match formula {
            Formula::Property(..) | Formula::Has(_) | Formula::Omits(_) => Some(formula.clone()),
            _ => None,
        });
        let named = named.map(by_name);
        let classes = self.classes();
        let written = self.flats.as_ref().map(written_properties);
        let names: BTreeSet<Name> = named.old.keys().chain(named.new.keys()).copied().collect();
        for &name in &names {
            let property = named.as_ref().map(|named| named.get(name).cloned().unwrap_or_default());
            let views = Both::from_fn(|age| {
                let mut values = property[age].values.clone();
                let is_named = self.solver.formulas.texts([name]);
                values.extend(
                    classes[age].iter().filter(|it| self.solver.implies(is_named, it.names)).map(|it| it.values),
                );
                let (flat, schemas) = (&self.flats[age], written[age].get(name).cloned().unwrap_or_default());
                View::new(flat.version, self.solver.formulas.all(values), schemas, &flat.view.location)
            });
            self.property(name, &property, views);
        }
        if !classes.old.is_empty() || !classes.new.is_empty() {
            let listed = self.solver.formulas.texts(names);
            self.other_properties(&classes, listed);
        }
    }

    fn classes(&mut self) -> Both<Vec<Class>> {
        let mut classes = HashMap::new();
        for rule in self.flats.old.rules.iter().chain(&self.flats.new.rules) {
            if let Formula::Labelled(label, inner) = *self.solver.formulas.get(*rule)
                && let Formula::Members { names, values } = *self.solver.formulas.get(inner)
                && label.keyword != "propertyNames"
            {
                classes.insert(*rule, Class { label, names, values });
            }
        }
        self.take(|id, _| classes.get(&id).copied())
    }

    fn property(&mut self, name: Name, property: &Both<Property>, views: Both<View>) {
        let is_kept = property.old.is_listed() && property.new.is_listed();
        let values = views.as_ref().map(|view| view.formula);
        let declared = Both::from_fn(|age| (!views[age].schemas.is_empty()).then(|| views[age].location.clone()));
        if is_kept {
            self.link(Step::Property(name), views, Kinds::ANY);
        }
        let is_required = property.as_ref().map(|property| property.is_required);
        if !is_required.differ() && (is_kept || !values.differ()) {
            return;
        }
        let holds = Both::from_fn(|age| {
            let present = is_required[age].then_some(Formula::Has(name));
            let rules = present.into_iter().chain((!is_kept).then_some(Formula::Property(name, values[age])));
            let rules: Vec<Id> = rules.map(|rule| self.solver.formulas.add(rule)).collect();
            self.solver.formulas.all(rules)
        });

        let is_listed = property.as_ref().map(Property::is_listed);
        let keyword = if self.side == Side::Request { "readOnly" } else { "writeOnly" };
        let now = |is_so: bool| if is_so { "now" } else { "no longer" };
        let (what, places) = if declared.old.is_some() && declared.new.is_some() && is_listed.differ() {
            (format!("the property `{name}` is {} `{keyword}`", now(property.new.is_omitted)), declared)
        } else if declared.old.is_some() != declared.new.is_some() {
            let age = if declared.new.is_some() { Age::New } else { Age::Old };
            // Its own spec says whether it is required, so that the words are the same on the side that omits it.
            let kind = if self.required_at(age, name).is_some() { "required" } else { "optional" };
            (format!("the {kind} property `{name}` {}", age.fate()), declared)
        } else if is_required.differ() {
            let places = Both::from_fn(|age| self.required_at(age, name));
            (format!("the property `{name}` is {} required", now(is_required.new)), places)
        } else {
            (format!("the rules for the property `{name}` changed"), declared)
        };
        self.edit(what, places, holds);
    }

    fn required_at(&self, age: Age, name: &str) -> Option<Location> {
        let holder = self.flats[age].written().find(|schema| schema.object.required.iter().any(|it| it == name))?;
        Some(holder.location.child("required"))
    }

    /// Compares the rules for the names that are not `listed` in either version.
    fn other_properties(&mut self, classes: &Both<Vec<Class>>, listed: Id) {
        let formulas = &mut self.solver.formulas;
        let unlisted = formulas.not(listed);
        let classes = classes.as_ref().map(|classes| {
            let narrowed = classes.iter().map(|it| Class { names: formulas.all([it.names, unlisted]), ..*it });
            narrowed.collect::<Vec<_>>()
        });
        let labels = classes.as_ref().map(|classes| classes.iter().map(|class| class.label).collect::<BTreeSet<_>>());
        // A pattern decides which names are additional, so the classes can be paired only if the patterns are the same.
        let patterns =
            labels.as_ref().map(|labels| labels.iter().filter(|it| !it.value.is_empty()).collect::<Vec<_>>());
        if patterns.differ() {
            let shown = patterns.map(|labels| {
                let quoted: Vec<String> = labels.iter().map(|label| format!("`{}`", label.value)).collect();
                (!quoted.is_empty()).then(|| quoted.join(" and "))
            });
            let holds = classes.as_ref().map(|classes| self.all_of(classes));
            return self.edit(describe("patternProperties", shown), self.find(&["patternProperties"]), holds);
        }
        for label in labels.old.union(&labels.new) {
            let own = classes.as_ref().map(|it| it.iter().copied().filter(|it| it.label == *label).collect::<Vec<_>>());
            let allows_some = own.as_ref().map(|own| match own[..] {
                [only] => self.solver.formulas.kinds(only.values) != Kinds::NONE,
                _ => false,
            });
            if allows_some.old && allows_some.new {
                let views = Both::from_fn(|age| {
                    self.flats[age].child(own[age][0].values, |schema| match label.value {
                        "" => schema.object.additional_properties.or(schema.object.unevaluated_properties),
                        source => schema.object.pattern_properties.iter().find(|it| it.0 == source).map(|it| it.1),
                    })
                });
                self.link(Step::Member(own.receiver(self.side)[0].names), views, Kinds::ANY);
            } else if own.differ() {
                let shown = Both::from_fn(|age| {
                    (!own[age].is_empty()).then(|| if allows_some[age] { "a schema" } else { "`false`" }.to_owned())
                });
                let holds = own.as_ref().map(|own| self.all_of(own));
                self.edit(describe(label.keyword, shown), self.find(&[label.keyword, "unevaluatedProperties"]), holds);
            }
        }
    }

    fn all_of(&mut self, classes: &[Class]) -> Id {
        let formulas = &mut self.solver.formulas;
        let rules =
            classes.iter().map(|class| formulas.add(Formula::Members { names: class.names, values: class.values }));
        let rules: Vec<Id> = rules.collect();
        formulas.all(rules)
    }
}

fn by_name(rules: Vec<Formula>) -> BTreeMap<Name, Property> {
    let mut properties: BTreeMap<Name, Property> = BTreeMap::new();
    for rule in rules {
        match rule {
            Formula::Property(name, value) => properties.entry(name).or_default().values.push(value),
            Formula::Has(name) => properties.entry(name).or_default().is_required = true,
            Formula::Omits(name) => properties.entry(name).or_default().is_omitted = true,
            _ => {}
        }
    }
    properties
}

/// The schemas under `properties` for each name, the most derived last.
fn written_properties<'a>(flat: &Flat<'a>) -> HashMap<&'a str, Vec<SchemaId>> {
    let mut written: HashMap<&str, Vec<SchemaId>> = HashMap::new();
    for (name, id) in flat.written().rev().flat_map(|schema| &schema.object.properties) {
        written.entry(name).or_default().push(*id);
    }
    written
}
