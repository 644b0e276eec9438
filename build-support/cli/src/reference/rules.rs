//! The keywords of one schema that have no subschema, as short sentences.

use serde_json::Value;
use specbake_build::__private::count;
use specbake_build::__private::inspect::{Example, Schema};

use super::text::Text;

/// In bytes of JSON. A longer example of a field would bury the rules around it.
const LONGEST_EXAMPLE: usize = 200;

/// A value as code: a plain string without its quotes, and anything else as JSON.
pub fn literal(value: &Value) -> Text {
    let is_plain = |text: &str| !text.is_empty() && text.trim() == text && text.parse::<Value>().is_err();
    Text::code(value.as_str().filter(|text| is_plain(text)).map_or_else(|| value.to_string(), str::to_owned))
}

/// An example that is short enough to stand among the rules.
pub fn example(example: &Example) -> Option<Text> {
    (example.value.to_string().len() <= LONGEST_EXAMPLE).then(|| Text::plain("Example ") + literal(&example.value))
}

pub fn of(schema: &Schema) -> Vec<Text> {
    let Schema { values, number, string, array, object, notes, .. } = schema;
    let mut rules = Vec::new();
    match values.as_deref() {
        Some([only]) => rules.push(Text::plain("Always ") + literal(only)),
        Some(values) => rules.push(Text::plain("One of ") + Text::joined(values.iter().map(literal), ", ")),
        None => {}
    }
    for constant in &notes.constants {
        rules.extend(constant.description.as_ref().map(|meaning| literal(&constant.value) + ": " + meaning.as_str()));
    }
    let bounds = [
        ("At least", &number.minimum),
        ("More than", &number.exclusive_minimum),
        ("At most", &number.maximum),
        ("Less than", &number.exclusive_maximum),
        ("A multiple of", &number.multiple_of),
    ];
    rules.extend(bounds.iter().filter_map(|(words, bound)| Some(Text::plain(format!("{words} {}", bound.as_ref()?)))));
    rules.extend(range(string.min_length, string.max_length, "character"));
    rules.extend(string.pattern.iter().map(|pattern| Text::plain("Matches ") + Text::code(pattern)));
    rules.extend(range(array.min_items, array.max_items, "item"));
    rules.extend(array.unique_items.then(|| Text::plain("No two items are equal")));
    rules.extend(range(object.min_properties, object.max_properties, "member"));
    for (name, needed) in &object.dependent_required {
        rules.push(Text::code(name) + " requires " + Text::joined(needed.iter().map(Text::code), ", "));
    }
    rules.extend(notes.default.iter().map(|default| Text::plain("Default ") + literal(default)));
    rules
}

/// Such as "1 to 80 characters". `None` if any number will do.
pub fn range(least: Option<u64>, most: Option<u64>, noun: &str) -> Option<Text> {
    let counted = |number: u64| count(usize::try_from(number).unwrap_or(usize::MAX), noun);
    Some(Text::plain(match (least.filter(|least| *least > 0), most) {
        (None, None) => return None,
        (Some(least), None) => format!("At least {}", counted(least)),
        (None, Some(most)) => format!("At most {}", counted(most)),
        (Some(least), Some(most)) if least == most => format!("Exactly {}", counted(most)),
        (Some(least), Some(most)) => format!("{least} to {}", counted(most)),
    }))
}
