//! Keywords in words, for a violation. Only what the spec says appears in them.

use super::{Json, Keyword, Kinds};

/// A longer list of allowed values is cut.
const LISTED: usize = 12;

impl Keyword {
    /// The keyword's name, and what a value that breaks it must be instead.
    pub fn describe(&self) -> (&'static str, String) {
        let count = |n: u64, one: &str, many: &str| format!("{n} {}", if n == 1 { one } else { many });
        match *self {
            Self::Type(Kinds::NONE) => ("not", "is not allowed".to_owned()),
            Self::Type(kinds) => ("type", format!("must be {}", a_kind(kinds))),
            Self::Enum(values) => ("enum", one_of(values.iter().copied())),
            Self::Texts(texts) => ("enum", one_of(texts.iter().map(|text| Json::Text(text)))),
            Self::Minimum(min) => ("minimum", format!("must be at least {min}")),
            Self::Maximum(max) => ("maximum", format!("must be at most {max}")),
            Self::ExclusiveMinimum(min) => ("exclusiveMinimum", format!("must be greater than {min}")),
            Self::ExclusiveMaximum(max) => ("exclusiveMaximum", format!("must be less than {max}")),
            Self::MultipleOf(step) => ("multipleOf", format!("must be a multiple of {step}")),
            Self::Width(name, min, max) => ("format", format!("must be from {min} to {max} ({name})")),
            Self::MinLength(n) => ("minLength", format!("must have at least {}", count(n, "character", "characters"))),
            Self::MaxLength(n) => ("maxLength", format!("must have at most {}", count(n, "character", "characters"))),
            Self::Pattern(pattern) => ("pattern", format!("must match the pattern {}", pattern.source())),
            Self::Format(format) => ("format", format!("must be in the format {}", format.name())),
            Self::Custom(name, _) => ("format", format!("must be in the format {name}")),
            Self::MinItems(n) => ("minItems", format!("must have at least {}", count(n, "item", "items"))),
            Self::MaxItems(n) => ("maxItems", format!("must have at most {}", count(n, "item", "items"))),
            Self::UniqueItems => ("uniqueItems", "must not have two equal items".to_owned()),
            Self::Contains(_, min, None) => {
                ("contains", format!("must have at least {} of the kind asked for", count(min, "item", "items")))
            }
            Self::Contains(_, min, Some(max)) => {
                ("contains", format!("must have {min} to {} of the kind asked for", count(max, "item", "items")))
            }
            Self::MinProperties(n) => {
                ("minProperties", format!("must have at least {}", count(n, "property", "properties")))
            }
            Self::MaxProperties(n) => {
                ("maxProperties", format!("must have at most {}", count(n, "property", "properties")))
            }
            Self::Required(_) => ("required", "is required".to_owned()),
            Self::DependentRequired(name, _) => ("dependentRequired", format!("is required when {name:?} is present")),
            Self::Properties(..) => ("additionalProperties", "is not a declared property".to_owned()),
            Self::Unevaluated(..) => ("unevaluatedProperties", "is not a declared property".to_owned()),
            Self::PropertyNames(_) => ("propertyNames", "is not an allowed property name".to_owned()),
            Self::OneOf(_) => ("oneOf", "must match exactly one of the alternatives".to_owned()),
            Self::AnyOf(_) => ("anyOf", "must match at least one of the alternatives".to_owned()),
            Self::Tagged(tagged) => ("discriminator", one_of(tagged.tags.iter().map(|(tag, _)| *tag))),
            // The rest refuse nothing themselves, or only pass on what a subschema says.
            _ => ("not", "is not allowed".to_owned()),
        }
    }
}

fn a_kind(kinds: Kinds) -> String {
    let names = kinds.split().map(|(name, _)| match name {
        "null" => name.to_owned(),
        "object" | "array" | "integer" => format!("an {name}"),
        _ => format!("a {name}"),
    });
    names.collect::<Vec<_>>().join(" or ")
}

fn one_of(values: impl ExactSizeIterator<Item = Json>) -> String {
    let count = values.len();
    let listed = values.take(LISTED).map(|value| value.to_string()).collect::<Vec<_>>().join(", ");
    match count {
        0 => "is not allowed".to_owned(),
        1 => format!("must be {listed}"),
        2..=LISTED => format!("must be one of {listed}"),
        _ => format!("must be one of {listed} and {} more", count - LISTED),
    }
}
