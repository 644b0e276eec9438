//! The form in which generated code writes a schema down.

use std::sync::OnceLock;

use crate::format::Format;
use crate::pattern::Pattern;
use crate::tape::{Json, Kinds, Node, Num};

/// Keywords that must all hold. Each stands alone, so `allOf` is concatenation.
#[derive(Clone, Copy)]
pub struct Schema(pub &'static [Keyword]);

/// One keyword, or a few that only make sense together.
#[derive(Clone, Copy)]
pub enum Keyword {
    /// `null` is accepted without a look at the keywords after this one.
    Nullable,
    Type(Kinds),
    Enum(&'static [Json]),
    /// An `enum` of strings alone.
    Texts(&'static [&'static str]),

    Minimum(Num),
    Maximum(Num),
    ExclusiveMinimum(Num),
    ExclusiveMaximum(Num),
    MultipleOf(Num),
    /// A numeric format: its name and its inclusive range.
    Width(&'static str, Num, Num),

    MinLength(u64),
    MaxLength(u64),
    Pattern(&'static Pattern),
    Format(Format),
    /// A format of the user's own.
    Custom(&'static str, fn(&str) -> bool),
    /// `format: binary`. It refuses nothing, and tells a multipart body which parts are files.
    Binary,

    MinItems(u64),
    MaxItems(u64),
    UniqueItems,
    /// `prefixItems`, and `items` for the rest.
    Items(&'static [&'static Schema], Option<&'static Schema>),
    /// `contains`, `minContains` and `maxContains`.
    Contains(&'static Schema, u64, Option<u64>),

    /// Properties that a request does not have. It comes before the other object keywords.
    ReadOnly(&'static [&'static str]),
    /// Properties that a response does not have. It comes before the other object keywords.
    WriteOnly(&'static [&'static str]),
    MinProperties(u64),
    MaxProperties(u64),
    Required(&'static [&'static str]),
    /// `properties`, `patternProperties` and `additionalProperties`.
    Properties(
        &'static [(&'static str, &'static Schema)],
        &'static [(&'static Pattern, &'static Schema)],
        Option<&'static Schema>,
    ),
    PropertyNames(&'static Schema),
    DependentRequired(&'static str, &'static [&'static str]),
    DependentSchema(&'static str, &'static Schema),

    /// `$ref`, or one member of `allOf`.
    Also(&'static Schema),
    /// As `Also`, for the generator: it builds schemas at run time, and ties their cycles with this.
    Later(&'static OnceLock<Schema>),
    OneOf(&'static [&'static Schema]),
    AnyOf(&'static [&'static Schema]),
    Tagged(&'static Tagged),
    Not(&'static Schema),
    /// `if`, `then` and `else`.
    If(&'static Schema, Option<&'static Schema>, Option<&'static Schema>),
    /// `unevaluatedProperties` and `unevaluatedItems`, after the schema whose keywords they see.
    Unevaluated(&'static Schema, Option<&'static Schema>, Option<&'static Schema>),

    /// The `xml` object. It refuses nothing.
    Xml(&'static Xml),
    /// The value is, or has in it, a number of a user's type, which may hold more digits than a float. It is read with
    /// its digits, and its bounds are checked on those. This keyword refuses nothing, and it comes last.
    KeepsDigits,
}

impl Schema {
    /// Whether it has [`Keyword::KeepsDigits`].
    #[inline]
    pub(crate) fn keeps_digits(&self) -> bool {
        matches!(self.0, [.., Keyword::KeepsDigits])
    }
}

/// A union whose branch is picked by one property.
pub struct Tagged {
    pub property: &'static str,
    /// Each tag, with an index into `branches`.
    pub tags: &'static [(Json, usize)],
    /// The branch for an absent or unknown tag.
    pub fallback: Option<usize>,
    pub branches: &'static [&'static Schema],
}

impl Tagged {
    /// The branch that the tag of `value` picks.
    #[inline]
    pub(crate) fn pick(&self, value: Node<'_>) -> Option<usize> {
        let known = value.get(self.property).and_then(|tag| self.tags.iter().find(|(known, _)| tag.is(known)));
        known.map(|(_, branch)| *branch).or(self.fallback)
    }
}

/// How a value is written in XML.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Xml {
    pub name: Option<&'static str>,
    pub namespace: Option<&'static str>,
    pub prefix: Option<&'static str>,
    /// If absent, a list has no element around its items and anything else is an element.
    pub node: Option<XmlNode>,
}

/// `nodeType`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum XmlNode {
    Element,
    Attribute,
    Text,
    Cdata,
    None,
}

// A schema can be cyclic, so it is not printed.
impl std::fmt::Debug for Schema {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Schema").finish_non_exhaustive()
    }
}
