//! What a schema expects, for formats that carry no types: parameters, forms and XML.

use super::{Checker, Keyword, Kinds, Num, Schema, Side, Xml};
use crate::tape::{Scalar, Tape};

/// Every schema that may apply to one value, through `allOf`, unions and conditions alike.
///
/// It only decides how text is read. The verdict is the checker's.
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

    pub fn xml(&self) -> Option<&'static Xml> {
        self.keywords().find_map(|keyword| match keyword {
            Keyword::Xml(xml) => Some(xml),
            _ => None,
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

    /// Whether properties other than the declared ones are spoken for, by a pattern or a schema.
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
        let typed = Scalar::read(text, kinds.without(Kinds::STRING));
        if matches!(typed, Scalar::Text(_)) || !kinds.overlaps(Kinds::STRING) {
            return typed;
        }
        let accepts = |scalar: Scalar<'_>| {
            let tape = Tape::of(scalar);
            self.schemas[..self.roots].iter().any(|schema| Checker::new(Side::Request).accepts(schema, tape.root()))
        };
        let prefers_text = kinds == Kinds::ANY || typed == Scalar::Null;
        if accepts(typed) && !(prefers_text && accepts(Scalar::Text(text))) { typed } else { Scalar::Text(text) }
    }
}

impl<'a> Scalar<'a> {
    /// `text` as a value of one of `kinds`, or else as it is. Empty text is `null` where no string can be.
    #[inline]
    pub fn read(text: &'a str, kinds: Kinds) -> Self {
        match text {
            _ if kinds.overlaps(Kinds::STRING) => Self::Text(text),
            "true" | "false" if kinds.overlaps(Kinds::BOOLEAN) => Self::Bool(text == "true"),
            "" | "null" if kinds.overlaps(Kinds::NULL) => Self::Null,
            _ if kinds.overlaps(Kinds::NUMBER) => Num::parse(text).map_or(Self::Text(text), Self::Number),
            _ => Self::Text(text),
        }
    }
}
