//! Schemas as logical formulas, which is the form that the solver and the search for edits work on.
//!
//! A formula joins atoms with `All`, `Any`, `One` and `Not`. An atom is one plain fact about a value. For example,
//! `{type: object, required: [id], properties: {id: {type: integer}}}` is
//! `All[Kinds(object), Has("id"), Property("id", All[Kinds(integer)])]`. Like the keyword that it comes from, an atom
//! about one kind of value holds for every other kind: `Has("id")` holds for a string.
//!
//! The formulas of both specs are in one [`Formulas`], in which equal formulas have one [`Id`]. So a schema that did
//! not change has the same id on both sides, however it is named or split.

mod convert;
mod merge;
mod unevaluated;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use serde_json::Value;
use specbake::__private::{Format, Kinds, Num, Pattern};

pub use convert::Converter;

/// A formula in [`Formulas`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(usize);

/// Holds for every value.
pub const ALWAYS: Id = Id(0);
/// Holds for no value.
pub const NEVER: Id = Id(1);

/// The name of a property. The compiled schemas that names come from live as long as the program.
pub type Name = &'static str;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Formula {
    All(Vec<Id>),
    Any(Vec<Id>),
    /// Exactly one of them holds.
    One(Vec<Id>),
    Not(Id),
    /// Means what the inner formula does. The label says which keyword it came from, where its form does not.
    Labelled(Label, Id),

    Kinds(Kinds),
    /// The value is one of these scalars, which are in the order of [`compare`].
    Enum(Vec<Value>),
    /// A string, an array or an object has at least this many characters, items or members.
    AtLeast(Kinds, u64),
    AtMost(Kinds, u64),
    Bound(Bound, Number),
    MultipleOf(Number),
    Pattern(Matcher),
    Format(Format),
    /// A string format that a function of the user's checks, which cannot be run here.
    Custom(&'static str),

    /// The item at this position, if there is one, satisfies the formula.
    Item(usize, Id),
    /// Each item from this position on satisfies the formula.
    Items(usize, Id),
    /// At least this many items satisfy the formula.
    Contains(u64, Id),
    Unique,

    Has(Name),
    /// The member with this name, if there is one, satisfies the formula.
    Property(Name, Id),
    /// Each member whose name satisfies `names` has a value that satisfies `values`.
    Members {
        names: Id,
        values: Id,
    },
    /// Always holds. It marks a `readOnly` or `writeOnly` property that the sender leaves out.
    Omits(Name),

    /// A keyword with too many cases to write out. Nothing is known of it, except that it equals itself.
    Opaque(Vec<Id>),
}

/// A keyword, and its value where a word can say it: `format` and `int32`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label {
    pub keyword: &'static str,
    pub value: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bound {
    Minimum,
    Maximum,
    ExclusiveMinimum,
    ExclusiveMaximum,
}

/// A number of a schema. It is finite, so its equality is total.
#[derive(Debug, Clone, Copy, PartialEq, Hash)]
pub struct Number(pub Num);

impl Eq for Number {}

/// A compiled pattern. Two with the same text are equal.
#[derive(Debug, Clone, Copy)]
pub struct Matcher(pub &'static Pattern);

impl PartialEq for Matcher {
    fn eq(&self, other: &Self) -> bool {
        self.0.source() == other.0.source()
    }
}

impl Eq for Matcher {}

impl Hash for Matcher {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.source().hash(state);
    }
}

impl Formula {
    /// The kinds of value that an atom can refuse.
    pub fn subject(&self) -> Kinds {
        match self {
            Self::AtLeast(kinds, _) | Self::AtMost(kinds, _) => *kinds,
            Self::Bound(..) | Self::MultipleOf(_) => Kinds::NUMBER,
            Self::Pattern(_) | Self::Format(_) | Self::Custom(_) => Kinds::STRING,
            Self::Item(..) | Self::Items(..) | Self::Contains(..) | Self::Unique => Kinds::ARRAY,
            Self::Has(_) | Self::Property(..) | Self::Members { .. } | Self::Omits(_) => Kinds::OBJECT,
            _ => Kinds::ANY,
        }
    }

    /// A copy in which `replace` has been applied to each formula that this one refers to.
    pub fn map(&self, mut replace: impl FnMut(Id) -> Id) -> Self {
        let mut copy = self.clone();
        match &mut copy {
            Self::All(ids) | Self::Any(ids) | Self::One(ids) | Self::Opaque(ids) => {
                ids.iter_mut().for_each(|id| *id = replace(*id));
            }
            Self::Not(id)
            | Self::Labelled(_, id)
            | Self::Item(_, id)
            | Self::Items(_, id)
            | Self::Contains(_, id)
            | Self::Property(_, id) => *id = replace(*id),
            Self::Members { names, values } => (*names, *values) = (replace(*names), replace(*values)),
            _ => {}
        }
        copy.normalized()
    }

    /// The same formula, without the order and the repeats that mean nothing.
    fn normalized(mut self) -> Self {
        match &mut self {
            Self::All(ids) | Self::Any(ids) => {
                ids.sort_unstable();
                ids.dedup();
            }
            Self::One(ids) => ids.sort_unstable(),
            Self::Enum(values) => {
                values.sort_by(compare);
                values.dedup_by(|left, right| compare(left, right).is_eq());
            }
            _ => {}
        }
        self
    }
}

/// Every formula of a comparison, each stored once.
pub struct Formulas {
    formulas: Vec<Rc<Formula>>,
    ids: HashMap<Rc<Formula>, Id>,
    kinds: HashMap<Id, Kinds>,
}

impl Formulas {
    fn new() -> Self {
        let mut formulas = Self { formulas: Vec::new(), ids: HashMap::new(), kinds: HashMap::new() };
        formulas.add(Formula::All(Vec::new()));
        formulas.add(Formula::Any(Vec::new()));
        formulas
    }

    pub fn get(&self, id: Id) -> Rc<Formula> {
        self.formulas[id.0].clone()
    }

    pub fn add(&mut self, formula: Formula) -> Id {
        *self.ids.entry(Rc::new(formula.normalized())).or_insert_with_key(|formula| {
            self.formulas.push(formula.clone());
            Id(self.formulas.len() - 1)
        })
    }

    pub fn all(&mut self, ids: impl IntoIterator<Item = Id>) -> Id {
        let ids: Vec<Id> = ids.into_iter().filter(|id| *id != ALWAYS).collect();
        if let [only] = ids[..] { only } else { self.add(Formula::All(ids)) }
    }

    pub fn any(&mut self, ids: impl IntoIterator<Item = Id>) -> Id {
        let ids: Vec<Id> = ids.into_iter().filter(|id| *id != NEVER).collect();
        if let [only] = ids[..] { only } else { self.add(Formula::Any(ids)) }
    }

    pub fn not(&mut self, id: Id) -> Id {
        match id {
            ALWAYS => NEVER,
            NEVER => ALWAYS,
            _ => self.add(Formula::Not(id)),
        }
    }

    /// Holds for exactly these strings.
    pub fn texts<'t>(&mut self, texts: impl IntoIterator<Item = &'t str>) -> Id {
        self.add(Formula::Enum(texts.into_iter().map(Value::from).collect()))
    }

    /// Holds for exactly these values. An array or an object is written out part by part.
    pub fn constants(&mut self, values: &[Value]) -> Id {
        let (containers, scalars): (Vec<_>, Vec<_>) = values.iter().partition(|it| it.is_array() || it.is_object());
        let mut options = vec![self.add(Formula::Enum(scalars.into_iter().cloned().collect()))];
        for container in containers {
            let mut parts = Vec::new();
            for (position, item) in container.as_array().into_iter().flatten().enumerate() {
                parts.push(Formula::Item(position, self.constants(std::slice::from_ref(item))));
            }
            for (name, member) in container.as_object().into_iter().flatten() {
                parts.push(Formula::Property(name.clone().leak(), self.constants(std::slice::from_ref(member))));
            }
            let (kind, size) = (kind_of(container), parts.len() as u64);
            let required = parts.iter().filter_map(|part| match part {
                Formula::Property(name, _) => Some(Formula::Has(name)),
                _ => None,
            });
            let mut rules: Vec<Formula> = required.collect();
            rules.extend([Formula::Kinds(kind), Formula::AtLeast(kind, size), Formula::AtMost(kind, size)]);
            let rules: Vec<Id> = rules.into_iter().chain(parts).map(|rule| self.add(rule)).collect();
            options.push(self.all(rules));
        }
        self.any(options)
    }

    /// The kinds of value for which `id` may hold. It holds for no other kind.
    pub fn kinds(&mut self, id: Id) -> Kinds {
        if let Some(known) = self.kinds.get(&id) {
            return *known;
        }
        // Cache `ANY` first, so that a formula that includes itself ends.
        self.kinds.insert(id, Kinds::ANY);
        let kinds = match &*self.get(id) {
            Formula::All(ids) => ids.iter().fold(Kinds::ANY, |kinds, id| kinds.and(self.kinds(*id))),
            Formula::Any(ids) | Formula::One(ids) => {
                ids.iter().fold(Kinds::NONE, |kinds, id| kinds.or(self.kinds(*id)))
            }
            Formula::Labelled(_, id) => self.kinds(*id),
            Formula::Kinds(kinds) => *kinds,
            Formula::Enum(values) => values.iter().map(kind_of).fold(Kinds::NONE, Kinds::or),
            _ => Kinds::ANY,
        };
        self.kinds.insert(id, kinds);
        kinds
    }

    /// Whether `left` and `right` each have an `Enum`, and those share no value. This is how tags differ.
    pub fn are_distinct_tags(&self, left: Id, right: Id) -> bool {
        let lists = (self.enum_of(left), self.enum_of(right));
        let (Some(left), Some(right)) = lists else { return false };
        !left.iter().any(|value| is_among(value, right))
    }

    /// The values of an `Enum` that must hold for `id` to hold.
    pub fn enum_of(&self, id: Id) -> Option<&[Value]> {
        let own = |id: &Id| match &*self.formulas[id.0] {
            Formula::Enum(values) => Some(&values[..]),
            _ => None,
        };
        match &*self.formulas[id.0] {
            Formula::All(ids) => ids.iter().find_map(own),
            _ => own(&id),
        }
    }
}

pub fn num_of(number: &serde_json::Number) -> Num {
    number.as_i128().map_or_else(|| Num::Float(number.as_f64().unwrap_or_default()), Num::Int)
}

/// `number` as JSON, with 1.0 as 1.
pub fn value_of(number: Num) -> Value {
    let integer = number.as_whole().and_then(serde_json::Number::from_i128);
    integer.map_or_else(|| number.as_f64().into(), Value::Number)
}

pub fn kind_of(value: &Value) -> Kinds {
    match value {
        Value::Null => Kinds::NULL,
        Value::Bool(_) => Kinds::BOOLEAN,
        Value::Number(number) if num_of(number).is_whole() => Kinds::INTEGER,
        Value::Number(_) => Kinds::FRACTION,
        Value::String(_) => Kinds::STRING,
        Value::Array(_) => Kinds::ARRAY,
        Value::Object(_) => Kinds::OBJECT,
    }
}

/// A total order of scalars, in which 1 equals 1.0.
fn compare(left: &Value, right: &Value) -> Ordering {
    match (left, right) {
        (Value::String(left), Value::String(right)) => left.cmp(right),
        (Value::Bool(left), Value::Bool(right)) => left.cmp(right),
        (Value::Number(left), Value::Number(right)) => {
            num_of(left).partial_cmp(&num_of(right)).unwrap_or(Ordering::Equal)
        }
        _ => kind_of(left).cmp(&kind_of(right)),
    }
}

/// Whether the values of an `Enum` include `value`.
pub fn is_among(value: &Value, values: &[Value]) -> bool {
    values.binary_search_by(|other| compare(other, value)).is_ok()
}
