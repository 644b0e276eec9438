//! The planned compiled schemas, as plain data. They mirror the runtime's `Keyword`.

use serde_json::{Number, Value};
use specbake::__private::{Format, Kinds};

/// The plan keeps the `xml` object as it was lowered.
pub(crate) use crate::spec::Xml;

/// An index into `Models::compiled_schemas`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CompiledId(pub usize);

/// An index into `Models::patterns`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PatternId(pub usize);

/// One static `Schema`.
#[derive(Debug, Clone)]
pub(crate) struct CompiledSchema {
    pub name: String,
    pub keywords: Vec<Keyword>,
    /// It has, or leads to, a number of a user's type, so it ends with the runtime's `KeepsDigits`.
    pub keeps_digits: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Keyword {
    /// `null` is accepted, and the keywords after this one are not run on it.
    Nullable,
    Type(Kinds),
    Enum(Vec<Value>),
    /// An `enum` of strings.
    Texts(Vec<String>),
    Bound(Bound, Number),
    Width(&'static Width),
    Count(Count, u64),
    Pattern(PatternId),
    Format(Format),
    /// The format's name, and the path of its function.
    Custom(String, String),
    Binary,
    UniqueItems,
    /// `prefixItems` and `items`.
    Items(Vec<CompiledId>, Option<CompiledId>),
    /// `contains`, `minContains` and `maxContains`.
    Contains(CompiledId, u64, Option<u64>),
    ReadOnly(Vec<String>),
    WriteOnly(Vec<String>),
    Required(Vec<String>),
    /// `properties`, `patternProperties` and `additionalProperties`.
    Properties(Vec<(String, CompiledId)>, Vec<(PatternId, CompiledId)>, Option<CompiledId>),
    PropertyNames(CompiledId),
    DependentRequired(String, Vec<String>),
    DependentSchema(String, CompiledId),
    /// One member of an `allOf`.
    Also(CompiledId),
    OneOf(Vec<CompiledId>),
    AnyOf(Vec<CompiledId>),
    /// A union with a discriminator.
    Tagged(TagMap),
    Not(CompiledId),
    /// `if`, `then` and `else`.
    If(CompiledId, Option<CompiledId>, Option<CompiledId>),
    /// The schema whose keywords count as evaluating, `unevaluatedProperties` and `unevaluatedItems`.
    Unevaluated(CompiledId, Option<CompiledId>, Option<CompiledId>),
    Xml(Xml),
    /// Marks a number of a user's type, until `statics` turns it into [`CompiledSchema::keeps_digits`].
    KeepsDigits,
}

/// A keyword that limits a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Bound {
    Minimum,
    Maximum,
    ExclusiveMinimum,
    ExclusiveMaximum,
    MultipleOf,
}

/// A keyword that limits a length or a count.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Count {
    MinLength,
    MaxLength,
    MinItems,
    MaxItems,
    MinProperties,
    MaxProperties,
}

/// An integer format.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct Width {
    pub format: &'static str,
    pub rust: &'static str,
    pub min: i128,
    pub max: i128,
}

macro_rules! widths {
    ($($format:literal $rust:ident),*) => {
        &[$(Width { format: $format, rust: stringify!($rust), min: $rust::MIN as i128, max: $rust::MAX as i128 }),*]
    };
}

impl Width {
    const ALL: &[Self] =
        widths!("int8" i8, "uint8" u8, "int16" i16, "uint16" u16, "int32" i32, "uint32" u32, "int64" i64, "uint64" u64);
    pub const I64: &Self = &Self::ALL[6];
    pub const U64: &Self = &Self::ALL[7];

    pub fn named(format: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|width| width.format == format)
    }
}

/// The runtime's `Tagged`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct TagMap {
    pub property: String,
    /// Each tag, with the index of the variant that it picks.
    pub tags: Vec<(Value, usize)>,
    /// The variant for an absent or unknown tag.
    pub fallback: Option<usize>,
    /// The compiled schema of each variant. It is empty in a `Pick`, where the variant's type does the checking.
    pub branches: Vec<CompiledId>,
}

impl Keyword {
    /// `enum`, in the shorter form if it holds only strings.
    pub(super) fn one_of(values: Vec<Value>) -> Self {
        let texts: Option<Vec<String>> = values.iter().map(|value| value.as_str().map(str::to_owned)).collect();
        texts.map_or(Self::Enum(values), Self::Texts)
    }

    /// Whether its compiled schemas judge the value itself, and not its items or members.
    pub(super) fn applies_in_place(&self) -> bool {
        use Keyword::{Also, AnyOf, DependentSchema, If, Not, OneOf, Tagged, Unevaluated};
        matches!(
            self,
            DependentSchema(..) | Also(_) | OneOf(_) | AnyOf(_) | Tagged(_) | Not(_) | If(..) | Unevaluated(..)
        )
    }

    /// The compiled schemas that it refers to. For `Unevaluated`, the one that applies in place is first.
    pub(crate) fn compiled_mut(&mut self) -> Vec<&mut CompiledId> {
        match self {
            Self::Contains(one, ..)
            | Self::PropertyNames(one)
            | Self::DependentSchema(_, one)
            | Self::Also(one)
            | Self::Not(one) => vec![one],
            Self::OneOf(many) | Self::AnyOf(many) | Self::Tagged(TagMap { branches: many, .. }) => {
                many.iter_mut().collect()
            }
            Self::Items(prefix, rest) => prefix.iter_mut().chain(rest).collect(),
            Self::If(first, second, third) | Self::Unevaluated(first, second, third) => {
                [first].into_iter().chain(second).chain(third).collect()
            }
            Self::Properties(named, patterned, other) => {
                let named = named.iter_mut().map(|(_, compiled)| compiled);
                named.chain(patterned.iter_mut().map(|(_, compiled)| compiled)).chain(other).collect()
            }
            _ => Vec::new(),
        }
    }
}
