//! Values that a style would turn into other values. A request with one is refused, and not sent changed.

use super::write::atom;
use crate::grammar::percent::Escaping;
use crate::schema::Kinds;
use crate::tape::Node;
use crate::wire::descriptor::{Parameter, Style};

pub(crate) fn check(parameter: &Parameter, value: Node<'_>) -> Result<(), String> {
    let style = parameter.styling.style;
    let is_spread = style == Style::DeepObject
        || parameter.styling.explode && !matches!(style, Style::Simple | Style::Label | Style::Matrix);
    let is_escaped = parameter.escaping() != Escaping::None;
    let texts: Vec<String> = match value.kind() {
        Kinds::ARRAY => value.items().map(atom).collect::<Result<_, _>>()?,
        _ if is_escaped => return Ok(()),
        Kinds::OBJECT => {
            if parameter.styling.explode && value.members().any(|(key, _)| key.contains('=')) {
                return Err("a property name holds `=`, which cannot be escaped there".to_owned());
            }
            value.members().flat_map(|(key, member)| [Ok(key.to_owned()), atom(member)]).collect::<Result<_, _>>()?
        }
        _ => vec![atom(value)?],
    };
    let is_list = value.kind() == Kinds::ARRAY;
    let is_joined = !is_spread && (is_list || value.kind() == Kinds::OBJECT);
    let problem = if is_list && is_spread && parameter.required && texts.is_empty() {
        "it is required, and an empty list is written as nothing at all"
    } else if is_list && is_joined && matches!(&texts[..], [only] if only.is_empty()) {
        "a list of one empty item would be read as an empty list"
    } else if is_escaped {
        return Ok(());
    } else if is_joined && texts.iter().any(|text| text.as_bytes().contains(&parameter.styling.delimiter())) {
        "an item holds the delimiter, which cannot be escaped there"
    } else if texts.iter().any(|text| text.trim_ascii() != text) {
        "white space at the start or end of a value would be lost"
    } else {
        return Ok(());
    };
    Err(problem.to_owned())
}
