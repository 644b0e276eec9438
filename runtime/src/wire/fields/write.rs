//! Writes a value as the text of a parameter or a form field, in one of OpenAPI's styles.
//!
//! | Function | For | `["a", "b"]` named `id` gives |
//! |---|---|---|
//! | [`joined`] | A header, or the value of one pair | `a,b` |
//! | [`pairs`] | A query, cookies, a form | `id=a&id=b` if exploded, and else `id=a,b` |
//! | [`in_path`] | A path | `a,b`, or `.a,b` as a label, or `;id=a,b` as a matrix |

use std::io;

use serde::Serialize;
use serde_json::ser::{CompactFormatter, Formatter};

use crate::grammar::percent::encode;
use crate::schema::Kinds;
use crate::tape::{Content, Node, Scalar};
use crate::wire::descriptor::{Style, Styling};

/// How text is percent-encoded. It holds the signs that are left as they are, or `None` if nothing is encoded.
pub(crate) struct Escape(Option<String>);

impl Escape {
    pub const NONE: Self = Self(None);

    /// Even with `allowReserved`, `&`, `#` and `+` are encoded, since they would end or change the value.
    pub fn query(allow_reserved: bool) -> Self {
        Self(Some(if allow_reserved { "-._~:/?@!$'()*,;=%" } else { "-._~" }.to_owned()))
    }

    pub fn path(allow_reserved: bool) -> Self {
        Self(Some(if allow_reserved { "-._~:@!$&'()*+,=%" } else { "-._~" }.to_owned()))
    }

    /// The same, but `signs` are escaped too.
    pub fn and(&self, signs: &str) -> Self {
        Self(self.0.as_ref().map(|spared| spared.replace(|sign| signs.contains(sign), "")))
    }

    pub fn apply(&self, text: &str) -> String {
        self.0.as_ref().map_or_else(|| text.to_owned(), |spared| encode(text, spared))
    }
}

/// Compact JSON.
#[derive(Clone, Copy)]
pub(crate) struct JsonFormat {
    /// The float `7.0` is written as `7`. Specs often say `number` where their server takes only an integer.
    pub trims_floats: bool,
}

impl JsonFormat {
    /// From here on a float has an exponent, as it has in JavaScript.
    const MAX_PLAIN: f64 = 1e21;

    #[inline]
    pub fn write(self, out: &mut Vec<u8>, value: &impl Serialize) -> serde_json::Result<()> {
        value.serialize(&mut serde_json::Serializer::with_formatter(out, self))
    }

    #[inline]
    fn trims(self, float: f64) -> bool {
        self.trims_floats && float.fract() == 0.0 && float.abs() < Self::MAX_PLAIN
    }
}

/// `Display` writes a float with no fraction as an integer.
impl Formatter for JsonFormat {
    #[inline]
    fn write_f32<W: ?Sized + io::Write>(&mut self, out: &mut W, float: f32) -> io::Result<()> {
        if self.trims(float.into()) { write!(out, "{float}") } else { CompactFormatter.write_f32(out, float) }
    }

    #[inline]
    fn write_f64<W: ?Sized + io::Write>(&mut self, out: &mut W, float: f64) -> io::Result<()> {
        if self.trims(float) { write!(out, "{float}") } else { CompactFormatter.write_f64(out, float) }
    }
}

/// The value as JSON, for a parameter or a field.
pub(crate) fn json(value: Node<'_>) -> Result<String, String> {
    let mut json = Vec::new();
    JsonFormat { trims_floats: true }.write(&mut json, &value).map_err(|error| error.to_string())?;
    String::from_utf8(json).map_err(|error| error.to_string())
}

/// A scalar as text, and anything else as JSON.
pub(crate) fn atom(value: Node<'_>) -> Result<String, String> {
    match value.content() {
        Content::Scalar(Scalar::Null) => Ok(String::new()),
        Content::Scalar(Scalar::Text(text)) => Ok(text.to_owned()),
        Content::File(file) => Ok(file.to_text()?),
        _ => json(value),
    }
}

pub(crate) fn join(pairs: &[(String, String)], separator: &str) -> String {
    pairs.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(separator)
}

/// The value as one piece of text.
pub(crate) fn joined(value: Node<'_>, styling: Styling, escape: &Escape) -> Result<String, String> {
    let delimiter = char::from(styling.delimiter()).to_string();
    let inner = escape.and(&delimiter).and("=");
    // A space, pipe or tab is percent-encoded even as a delimiter, so one inside an item could not be told apart.
    let part = |text: String| match matches!(styling.delimiter(), b' ' | b'|' | b'\t') && text.contains(&delimiter) {
        true => Err(format!("an item holds the delimiter {delimiter:?}, which its style cannot escape")),
        false => Ok(inner.apply(&text)),
    };
    let between = if matches!(styling.delimiter(), b',' | b'.') { delimiter.clone() } else { inner.apply(&delimiter) };
    // An object is `a=1,b=2` if it is exploded, and else `a,1,b,2`.
    let assign = if styling.explode { "=" } else { &between };
    let item = |item: Node<'_>| match styling.inner() {
        Some(nested) => {
            item.items().try_for_each(|innermost| part(atom(innermost)?).map(drop))?;
            joined(item, nested, &inner)
        }
        None => part(atom(item)?),
    };
    let parts: Result<Vec<_>, String> = match value.kind() {
        Kinds::ARRAY => value.items().map(item).collect(),
        Kinds::OBJECT => {
            value.members().map(|(key, value)| Ok(part(key.to_owned())? + assign + &part(atom(value)?)?)).collect()
        }
        _ => return Ok(escape.apply(&atom(value)?)),
    };
    Ok(parts?.join(&between))
}

/// The value as pairs, each half escaped.
pub(crate) fn pairs(
    name: &str,
    value: Node<'_>,
    styling: Styling,
    escape: &Escape,
) -> Result<Vec<(String, String)>, String> {
    // Swagger's list of lists with `collectionFormat: multi` has a pair for each inner list.
    if let Some(inner) = styling.inner().filter(|_| styling.explode) {
        return value.items().map(|item| Ok((escape.and("=%").apply(name), joined(item, inner, escape)?))).collect();
    }
    let mut pairs = Vec::new();
    let mut add = |key: &str, value: Node<'_>| {
        pairs.push((escape.and("=%").apply(key), escape.apply(&atom(value)?)));
        Ok::<(), String>(())
    };
    match value.kind() {
        _ if styling.style == Style::DeepObject => bracketed(name, value, &mut add)?,
        Kinds::ARRAY if styling.explode => value.items().try_for_each(|item| add(name, item))?,
        Kinds::OBJECT if styling.explode => {
            for (key, member) in value.members() {
                match member.kind() {
                    Kinds::ARRAY => member.items().try_for_each(|item| add(key, item))?,
                    _ => add(key, member)?,
                }
            }
        }
        _ => pairs.push((escape.and("=%").apply(name), joined(value, styling, escape)?)),
    }
    Ok(pairs)
}

/// Writes `deepObject` as `a[b]`. OpenAPI defines only one level, so deeper ones follow common practice: `a[b][0]`.
fn bracketed(
    name: &str,
    value: Node<'_>,
    add: &mut dyn FnMut(&str, Node<'_>) -> Result<(), String>,
) -> Result<(), String> {
    match value.kind() {
        Kinds::ARRAY => {
            value.items().enumerate().try_for_each(|(at, item)| bracketed(&format!("{name}[{at}]"), item, add))
        }
        Kinds::OBJECT => value.members().try_for_each(|(key, member)| match key.contains(']') {
            true => Err("a property name holds `]`, which deepObject cannot escape".to_owned()),
            false => bracketed(&format!("{name}[{key}]"), member, add),
        }),
        _ => add(name, value),
    }
}

/// The text that stands for a path parameter.
pub(crate) fn in_path(name: &str, value: Node<'_>, styling: Styling, escape: &Escape) -> Result<String, String> {
    Ok(match styling.style {
        Style::Label => format!(".{}", joined(value, styling, escape)?),
        Style::Matrix => {
            let mut pairs = pairs(name, value, styling, escape)?;
            if pairs.is_empty() {
                pairs.push((escape.apply(name), String::new()));
            }
            let written = |(key, value): &(String, String)| match value.is_empty() {
                true => format!(";{key}"),
                false => format!(";{key}={value}"),
            };
            pairs.iter().map(written).collect()
        }
        _ => joined(value, styling, escape)?,
    })
}
