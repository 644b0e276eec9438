//! What a schema expects, for formats that carry no types: parameters, forms and XML.

use super::{Checker, Keyword, Kinds, Schema, Side, Xml};
use crate::format::Format;
use crate::tape::{Node, Scalar, Tape};

/// Every schema that may apply to one value, through `allOf`, unions and conditions alike.
///
/// It only decides how text is read: `7` is a number if some schema here allows one, and else a string.
/// The checker judges the value afterwards.
#[derive(Debug, Clone, Default)]
pub struct TypeHints {
    /// The first `roots` are those that were named; the others are what they lead to.
    schemas: Vec<&'static Schema>,
    roots: usize,
}

impl TypeHints {
    pub fn new(schema: &'static Schema) -> Self {
        Self::of_all(vec![schema])
    }

    fn of_all(mut schemas: Vec<&'static Schema>) -> Self {
        let roots = schemas.len();
        let mut next = 0;
        while let Some(schema) = schemas.get(next).copied() {
            next += 1;
            let mut add = |found: &'static Schema| {
                if !schemas.iter().any(|known| std::ptr::eq(*known, found)) {
                    schemas.push(found);
                }
            };
            for keyword in schema.0 {
                match *keyword {
                    Keyword::Also(one) | Keyword::Unevaluated(one, ..) | Keyword::DependentSchema(_, one) => add(one),
                    Keyword::Later(cell) => cell.get().into_iter().for_each(&mut add),
                    Keyword::OneOf(many) | Keyword::AnyOf(many) => many.iter().copied().for_each(&mut add),
                    Keyword::Tagged(tagged) => tagged.branches.iter().copied().for_each(&mut add),
                    Keyword::If(_, then, otherwise) => then.into_iter().chain(otherwise).for_each(&mut add),
                    _ => {}
                }
            }
        }
        Self { schemas, roots }
    }

    fn keywords(&self) -> impl Iterator<Item = Keyword> + '_ {
        self.schemas.iter().flat_map(|schema| schema.0).copied()
    }

    /// The types that are named anywhere, or all if none is.
    pub fn kinds(&self) -> Kinds {
        let named = self.keywords().filter_map(|keyword| match keyword {
            Keyword::Type(kinds) => Some(kinds),
            Keyword::Texts(_) => Some(Kinds::STRING),
            Keyword::Tagged(_) => Some(Kinds::OBJECT),
            Keyword::Enum(values) => {
                values.iter().filter_map(|value| value.as_scalar()).map(Scalar::kind).reduce(Kinds::or)
            }
            _ => None,
        });
        let nullable = self.keywords().any(|keyword| matches!(keyword, Keyword::Nullable));
        named.reduce(Kinds::or).unwrap_or(Kinds::ANY).or(if nullable { Kinds::NULL } else { Kinds::NONE })
    }

    /// Whether the value is raw bytes.
    pub fn is_binary(&self) -> bool {
        self.keywords().any(|keyword| matches!(keyword, Keyword::Binary))
    }

    /// Whether the value is base64: `format: byte`.
    pub fn is_base64(&self) -> bool {
        self.keywords().any(|keyword| matches!(keyword, Keyword::Format(Format::Byte)))
    }

    /// The named schemas, and the branches of their unions, that take a string and have no raw bytes in them.
    fn text_alternatives(&self) -> impl Iterator<Item = &'static Schema> + '_ {
        let branches = self.keywords().flat_map(|keyword| match keyword {
            Keyword::OneOf(branches) | Keyword::AnyOf(branches) => branches,
            _ => &[],
        });
        self.schemas[..self.roots].iter().chain(branches).copied().filter(|schema| {
            let hints = Self::new(schema);
            hints.kinds().overlaps(Kinds::STRING) && !hints.is_binary()
        })
    }

    /// Whether the value may be a string that is not raw bytes.
    pub fn may_be_text(&self) -> bool {
        self.text_alternatives().next().is_some()
    }

    /// Whether `text` is accepted as a string that is not raw bytes.
    pub fn accepts_as_text(&self, text: &str) -> bool {
        let tape = Tape::of(Scalar::Text(text));
        self.text_alternatives().any(|schema| Checker::new(Side::Request).accepts(schema, tape.root()))
    }

    /// Whether one of the named schemas accepts `value`, or none is named.
    pub fn accepts(&self, value: Node<'_>) -> bool {
        let roots = &self.schemas[..self.roots];
        roots.is_empty() || roots.iter().any(|schema| Checker::new(Side::Request).accepts(schema, value))
    }

    /// The hints for something that is either this value or an item of it.
    pub fn or_item(&self) -> Self {
        let item = self.item(0);
        Self::of_all([&self.schemas[..self.roots], &item.schemas[..item.roots]].concat())
    }

    /// Whether a number here is held by a user's type, with all its digits.
    pub fn keeps_digits(&self) -> bool {
        self.schemas.iter().any(|schema| schema.keeps_digits())
    }

    pub fn xml(&self) -> Option<&'static Xml> {
        self.keywords().find_map(|keyword| match keyword {
            Keyword::Xml(xml) => Some(xml),
            _ => None,
        })
    }

    /// Whether `properties` or `patternProperties` names the property.
    pub(crate) fn declares(&self, name: &str) -> bool {
        self.keywords().any(|keyword| {
            let Keyword::Properties(named, patterned, _) = keyword else { return false };
            named.iter().any(|(known, _)| *known == name) || patterned.iter().any(|(known, _)| known.is_match(name))
        })
    }

    /// The declared properties, in order, each once.
    pub fn property_names(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for keyword in self.keywords() {
            let declared: Vec<&'static str> = match keyword {
                Keyword::Properties(named, ..) => named.iter().map(|(name, _)| *name).collect(),
                Keyword::Required(required) => required.to_vec(),
                Keyword::Tagged(tagged) => vec![tagged.property],
                _ => continue,
            };
            let known = names.len();
            for name in declared {
                if !names[..known].contains(&name) {
                    names.push(name);
                }
            }
        }
        names
    }

    /// Whether some schema lists `name` under `required`.
    pub fn requires(&self, name: &str) -> bool {
        self.keywords().any(|keyword| matches!(keyword, Keyword::Required(names) if names.contains(&name)))
    }

    /// Whether a pattern or a schema applies to properties other than the declared ones.
    pub fn has_other_properties(&self) -> bool {
        self.keywords().any(|keyword| match keyword {
            Keyword::Properties(_, [_, ..], _) => true,
            Keyword::Properties(_, _, Some(other)) | Keyword::Unevaluated(_, Some(other), _) => {
                !matches!(other.0, [Keyword::Type(Kinds::NONE)])
            }
            _ => false,
        })
    }

    pub fn property(&self, name: &str) -> Self {
        let (mut declared, mut others) = (Vec::new(), Vec::new());
        for keyword in self.keywords() {
            match keyword {
                Keyword::Properties(named, patterned, other) => {
                    declared.extend(named.iter().filter(|(known, _)| *known == name).map(|(_, schema)| *schema));
                    declared
                        .extend(patterned.iter().filter(|(known, _)| known.is_match(name)).map(|(_, schema)| *schema));
                    others.extend(other);
                }
                Keyword::Unevaluated(_, other, _) => others.extend(other),
                _ => {}
            }
        }
        Self::of_all(if declared.is_empty() { others } else { declared })
    }

    pub fn item(&self, position: usize) -> Self {
        let schemas = self.keywords().filter_map(|keyword| match keyword {
            Keyword::Items(prefix, rest) => prefix.get(position).copied().or(rest),
            Keyword::Unevaluated(_, _, rest) => rest,
            _ => None,
        });
        Self::of_all(schemas.collect())
    }

    /// What `text` stands for. Where a string would do as well as a number, it is a number only
    /// if the schema accepts that number.
    pub fn read<'a>(&self, text: &'a str) -> Scalar<'a> {
        let kinds = self.kinds();
        let typed = Scalar::read(text, kinds.without(Kinds::STRING.or(Kinds::ARRAY).or(Kinds::OBJECT)));
        if matches!(typed, Scalar::Text(_)) || !kinds.overlaps(Kinds::STRING) {
            return typed;
        }
        let accepts = |scalar: Scalar<'_>| {
            let tape = Tape::of(scalar);
            self.schemas[..self.roots].iter().any(|schema| Checker::new(Side::Request).accepts(schema, tape.root()))
        };
        let is_loose_boolean = matches!(typed, Scalar::Bool(_)) && !matches!(text, "true" | "false");
        let prefers_text = kinds == Kinds::ANY || typed == Scalar::Null || is_loose_boolean;
        if accepts(typed) && !(prefers_text && accepts(Scalar::Text(text))) { typed } else { Scalar::Text(text) }
    }
}

impl<'a> Scalar<'a> {
    /// `text` as a value of one of `kinds`, or else as it is. Empty text is `null` where no string can be.
    ///
    /// A boolean may be in any case, and may be `1` or `0` where those cannot be a number or the item of a list.
    #[inline]
    pub fn read(text: &'a str, kinds: Kinds) -> Self {
        match text {
            _ if kinds.overlaps(Kinds::STRING) => Self::Text(text),
            "1" | "0" if kinds.without(Kinds::NULL) == Kinds::BOOLEAN => Self::Bool(text == "1"),
            _ if kinds.overlaps(Kinds::BOOLEAN) && text.eq_ignore_ascii_case("true") => Self::Bool(true),
            _ if kinds.overlaps(Kinds::BOOLEAN) && text.eq_ignore_ascii_case("false") => Self::Bool(false),
            "" | "null" if kinds.overlaps(Kinds::NULL) => Self::Null,
            _ if kinds.overlaps(Kinds::NUMBER) => Self::number(text).unwrap_or(Self::Text(text)),
            _ => Self::Text(text),
        }
    }
}
