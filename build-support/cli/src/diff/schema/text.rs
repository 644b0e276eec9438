//! Values that travel as text. `?page=7` is the integer 7 to one schema and the string "7" to another, so a parameter
//! that changes from `integer` to `string` still takes all that was sent.

use std::collections::HashMap;

use serde_json::Value;
use specbake::__private::Kinds;

use super::view::rules;
use crate::diff::Comparison;
use crate::diff::formula::{Formula, Id, NEVER};

/// How many levels of items and members are read as text. Deeper down, such a change is undecided.
const LEVELS: usize = 3;
const UNQUOTED: Kinds = Kinds::NUMBER.or(Kinds::BOOLEAN);

/// How a value is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Json,
    Xml,
    /// A form, multipart, text or bytes.
    Text,
    /// A parameter or a header with a `style`.
    Styled {
        /// It is a part of the path, which cannot be empty.
        is_path: bool,
        /// A list repeats the name. Otherwise it has a delimiter, which a string may hold too.
        repeats_name: bool,
    },
}

impl Comparison<'_> {
    /// The values that `receiver` takes once they are written in `notation`, and those that cannot be written at all.
    pub(super) fn as_received(&mut self, receiver: Id, notation: Notation) -> Id {
        if notation == Notation::Json {
            return receiver;
        }
        let mut options = vec![receiver, self.widened(receiver, LEVELS, &mut HashMap::new())];
        if let Notation::Styled { is_path, repeats_name } = notation {
            let lone = if repeats_name { UNQUOTED.or(Kinds::STRING) } else { UNQUOTED };
            options.push(self.as_only_item(receiver, lone));
            options.push(self.solver.formulas.add(Formula::Kinds(Kinds::NULL)));
            options.extend(is_path.then(|| self.solver.formulas.texts([""])));
        }
        self.solver.formulas.any(options)
    }

    /// `id`, in which whatever takes every string takes numbers and booleans too. It may refuse more than `id` elsewhere.
    fn widened(&mut self, id: Id, levels: usize, known: &mut HashMap<(Id, usize), Id>) -> Id {
        if let Some(known) = known.get(&(id, levels)) {
            return *known;
        }
        // Cache the formula itself first, so that one that includes itself ends.
        known.insert((id, levels), id);
        let formula = self.solver.formulas.get(id);
        let inner = match *formula {
            Formula::All(_) | Formula::Any(_) | Formula::Labelled(..) => {
                formula.map(|it| self.widened(it, levels, known))
            }
            Formula::Property(..) | Formula::Item(..) | Formula::Items(..) if levels > 0 => {
                formula.map(|part| self.widened(part, levels - 1, known))
            }
            Formula::Members { names, values } if levels > 0 => {
                Formula::Members { names, values: self.widened(values, levels - 1, known) }
            }
            // Such a rule says nothing of a number, though it may refuse its digits.
            _ if formula.subject() == Kinds::STRING
                || matches!(*formula, Formula::Not(_) | Formula::One(_) | Formula::Opaque(_)) =>
            {
                Formula::All(vec![id, self.solver.formulas.add(Formula::Kinds(Kinds::ANY.without(UNQUOTED)))])
            }
            _ => (*formula).clone(),
        };
        let formulas = &mut self.solver.formulas;
        let kinds = formulas.kinds(id);
        let takes_every_string = kinds.overlaps(Kinds::STRING) && rules(id, formulas).is_empty();
        let mut options = vec![formulas.add(inner)];
        // The `Kinds` of `{type: string, maxLength: 1}` is only a part of a schema, and says nothing by itself.
        if takes_every_string && !kinds.contains(UNQUOTED) && matches!(*formula, Formula::All(_)) {
            options.push(formulas.add(Formula::Kinds(UNQUOTED)));
        }
        let widened = formulas.any(options);
        known.insert((id, levels), widened);
        widened
    }

    /// The values of `kinds` that `list` takes as a list of one item.
    fn as_only_item(&mut self, list: Id, kinds: Kinds) -> Id {
        let formulas = &mut self.solver.formulas;
        if formulas.kinds(list).without(Kinds::NULL) != Kinds::ARRAY {
            return NEVER;
        }
        let mut parts = vec![formulas.add(Formula::Kinds(kinds))];
        for rule in rules(list, formulas) {
            match *self.solver.formulas.get(rule) {
                Formula::Items(0, item) => {
                    let options = [item, self.widened(item, 0, &mut HashMap::new())];
                    parts.push(self.solver.formulas.any(options));
                }
                Formula::Unique | Formula::AtLeast(_, ..=1) | Formula::AtMost(_, 1..) => {}
                _ => return NEVER,
            }
        }
        self.solver.formulas.all(parts)
    }
}

/// The values that a receiver may take `value` for.
pub fn readings(value: &Value, notation: Notation) -> Vec<Value> {
    if notation == Notation::Json {
        return vec![value.clone()];
    }
    let quoted = |scalar: &Value| (scalar.is_number() || scalar.is_boolean()).then(|| scalar.to_string().into());
    let parsed = |scalar: &Value| scalar.as_str()?.parse().ok().filter(|it: &Value| it.is_number() || it.is_boolean());
    vec![value.clone(), map_scalars(value, &quoted), map_scalars(value, &parsed)]
}

fn map_scalars(value: &Value, convert: &impl Fn(&Value) -> Option<Value>) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| map_scalars(item, convert)).collect(),
        Value::Object(members) => members.iter().map(|(name, it)| (name.clone(), map_scalars(it, convert))).collect(),
        scalar => convert(scalar).unwrap_or_else(|| scalar.clone()),
    }
}
