//! Whether two serializations write a value the same way.
//!
//! That depends on the value: `explode` changes nothing for a string, and `simple` writes a list alike with and without it.

use specbake::__private::{Kinds, Side};
use specbake_build::__private::inspect::{Serialization, Style};

use crate::diff::change::Level;
use crate::diff::versions::Both;

/// How a field of a form is written if its encoding has no style, unless it is an object.
const FORM: Serialization = Serialization { style: Style::Form, explode: true, allow_reserved: false, inner: None };

/// Whether each item of a list is written under the name again, and each member of an object under its own.
pub(super) fn repeats_names(serialization: Serialization) -> bool {
    serialization.explode && !matches!(serialization.style, Style::Simple | Style::Label | Style::DeepObject)
}

/// `written`, reduced to what shows in a value of `kind`. `None` stays for an object that is JSON in a form.
fn effective(written: Option<Serialization>, kind: Kinds) -> Option<Serialization> {
    let Serialization { style, explode, inner, .. } = written.or((kind != Kinds::OBJECT).then_some(FORM))?;
    let is_delimited = matches!(style, Style::SpaceDelimited | Style::PipeDelimited | Style::TabDelimited);
    let (style, explode) = match (kind, style) {
        (Kinds::ARRAY | Kinds::OBJECT, _) if is_delimited && explode => (Style::Form, true),
        (Kinds::ARRAY, Style::Simple) | (_, Style::DeepObject) if kind != Kinds::STRING => (style, false),
        (Kinds::ARRAY | Kinds::OBJECT, _) => (style, explode),
        (_, Style::Label | Style::Matrix) | (Kinds::STRING, Style::Cookie) => (style, false),
        _ => (Style::Form, false),
    };
    Some(Serialization { style, explode, inner: inner.filter(|_| kind == Kinds::ARRAY), allow_reserved: false })
}

fn describe(serialization: Option<Serialization>) -> String {
    let Some(Serialization { style, explode, inner, .. }) = serialization else { return "the default".to_owned() };
    let name = |style: Style| match style {
        Style::Simple => "simple",
        Style::Label => "label",
        Style::Matrix => "matrix",
        Style::Form => "form",
        Style::SpaceDelimited => "spaceDelimited",
        Style::PipeDelimited => "pipeDelimited",
        Style::TabDelimited => "tsv",
        Style::DeepObject => "deepObject",
        Style::Cookie => "cookie",
    };
    let inner = inner.map(|inner| format!(" around `{}`", name(inner))).unwrap_or_default();
    format!("{}`{}`{inner}", if explode { "exploded " } else { "" }, name(style))
}

/// The changes for a sender whose values are of `kinds`, each as the end of a sentence about the parameter.
pub(super) fn changes(written: Both<Option<Serialization>>, kinds: Kinds, side: Side) -> Vec<(Level, String)> {
    let mut changes = Vec::new();
    let mut sent = [Kinds::STRING, Kinds::NUMBER.or(Kinds::BOOLEAN), Kinds::ARRAY, Kinds::OBJECT].into_iter();
    if sent.any(|kind| kinds.overlaps(kind) && written.map(|it| effective(it, kind)).differ()) {
        let Both { old, new } = written.map(describe);
        changes.push((Level::Breaking, format!("changed its style from {old} to {new}")));
    }
    let allows_reserved = written.map(|written| written.is_some_and(|it| it.allow_reserved));
    if allows_reserved.differ() && kinds.overlaps(Kinds::STRING.or(Kinds::ARRAY).or(Kinds::OBJECT)) {
        let how = format!("{} has `allowReserved`", super::now(allows_reserved.new));
        changes.push((Level::breaking_if(*allows_reserved.sender(side)), how));
    }
    changes
}
