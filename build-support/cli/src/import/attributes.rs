//! What the attributes of an item, a variant or a field say.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprLit, Ident, Lit, LitStr, Meta, MetaList, Token};

use super::Fault;
use super::schema::Schema;

/// The keys that [`Attributes`] is asked about, and those that change nothing in the JSON.
const KNOWN: &[&str] = &[
    "borrow",
    "bound",
    "content",
    "crate",
    "default",
    "deny_unknown_fields",
    "deserialize_with",
    "expecting",
    "flatten",
    "from",
    "getter",
    "into",
    "other",
    "remote",
    "rename",
    "rename_all",
    "rename_all_fields",
    "serialize_with",
    "skip",
    "skip_deserializing",
    "skip_serializing",
    "skip_serializing_if",
    "tag",
    "transparent",
    "try_from",
    "untagged",
    "with",
];

const CASES: &[&str] = &[
    "lowercase",
    "UPPERCASE",
    "PascalCase",
    "camelCase",
    "snake_case",
    "SCREAMING_SNAKE_CASE",
    "kebab-case",
    "SCREAMING-KEBAB-CASE",
];

#[derive(Default)]
pub struct Attributes {
    /// The keys of `#[serde(..)]`, each with its text for writing.
    serde: Vec<(String, Option<LitStr>)>,
    /// The names of the other attributes, and of the derives.
    names: Vec<(String, Span)>,
    docs: Vec<String>,
}

fn name_of(path: &syn::Path) -> String {
    path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

fn text_of(meta: &Meta) -> Option<LitStr> {
    let Meta::NameValue(pair) = meta else { return None };
    if let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &pair.value { Some(text.clone()) } else { None }
}

fn inside(list: &MetaList) -> syn::Result<Vec<Meta>> {
    list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).map(Vec::from_iter)
}

/// Whether the item exists only in tests.
pub fn is_for_tests(attributes: &[Attribute]) -> bool {
    attributes.iter().any(
        |it| matches!(&it.meta, Meta::List(list) if list.path.is_ident("cfg") && list.tokens.to_string() == "test"),
    )
}

impl Attributes {
    pub fn read(attributes: &[Attribute], warnings: &mut Vec<Fault>) -> Self {
        let mut read = Self::default();
        attributes.iter().for_each(|attribute| read.add(&attribute.meta, warnings));
        read
    }

    fn add(&mut self, meta: &Meta, warnings: &mut Vec<Fault>) {
        let name = name_of(meta.path());
        match (name.as_str(), meta) {
            ("doc", _) => self.docs.extend(text_of(meta).map(|text| text.value())),
            ("serde", Meta::List(list)) => match inside(list) {
                Ok(keys) => keys.iter().for_each(|key| self.add_serde(key, warnings)),
                Err(error) => warnings.push(Fault {
                    span: error.span(),
                    message: format!("this attribute cannot be read, and is ignored: {error}"),
                    help: "write it as serde takes it",
                }),
            },
            // serde's attributes are often inside `cfg_attr`. Read them as if the feature were on.
            ("cfg_attr", Meta::List(list)) => {
                inside(list).unwrap_or_default().iter().skip(1).for_each(|meta| self.add(meta, warnings));
            }
            ("derive", Meta::List(list)) => {
                self.names.extend(inside(list).unwrap_or_default().iter().map(|it| (name_of(it.path()), it.span())));
            }
            _ => self.names.push((name, meta.span())),
        }
    }

    fn add_serde(&mut self, meta: &Meta, warnings: &mut Vec<Fault>) {
        let mut warn = |message, help| warnings.push(Fault { span: meta.span(), message, help });
        let (key, mut text) = (name_of(meta.path()), text_of(meta));
        if !KNOWN.contains(&key.as_str()) {
            return warn(format!("a schema cannot say `{key}`, so it is ignored"), "check what the schema accepts");
        }
        if let (Meta::List(list), true) = (meta, key.starts_with("rename")) {
            let sides = inside(list).unwrap_or_default();
            let side = |name| sides.iter().find(|side| side.path().is_ident(name)).and_then(text_of);
            text = side("serialize");
            if text.as_ref().map(LitStr::value) != side("deserialize").as_ref().map(LitStr::value) {
                let message = "the name differs between writing and reading, and the one for writing is taken";
                warn(message.to_owned(), "use one name for both");
            }
        }
        if let Some(case) = text.as_ref().map(LitStr::value).filter(|_| key.starts_with("rename_all"))
            && !CASES.contains(&case.as_str())
        {
            return warn(format!("serde has no case `{case}`, so it is ignored"), "write one such as `camelCase`");
        }
        self.serde.push((key, text));
    }

    pub fn has(&self, key: &str) -> bool {
        self.serde.iter().any(|(known, _)| known == key)
    }

    pub fn literal(&self, key: &str) -> Option<&LitStr> {
        self.serde.iter().find(|(known, _)| known == key)?.1.as_ref()
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.literal(key).map(LitStr::value)
    }

    /// Where the attribute or derive `name` is.
    pub fn named(&self, name: &str) -> Option<Span> {
        self.names.iter().find(|(known, _)| known == name).map(|(_, span)| *span)
    }

    pub fn is_skipped(&self) -> bool {
        self.has("skip") || self.has("skip_serializing") && self.has("skip_deserializing")
    }

    /// The place of the attribute, if there is one, that has the user's own code serialize the value.
    pub fn custom_writer(&self) -> Option<Span> {
        let function = self.literal("with").or(self.literal("serialize_with"));
        function.map(LitStr::span).or(self.named("serde_as"))
    }

    /// `schema`, with what the doc comment and `#[deprecated]` say.
    pub fn describe(&self, schema: Schema) -> Schema {
        let mut lines: Vec<&str> = self.docs.iter().flat_map(|text| text.split('\n')).map(str::trim_end).collect();
        // Remove the `*` that starts each line of a block comment.
        let is_starred = |line: &&str| line.is_empty() || line.trim_start().starts_with('*');
        if self.docs.len() == 1 && lines.len() > 1 && lines[1..].iter().all(is_starred) {
            lines[1..].iter_mut().for_each(|line| *line = line.trim_start().strip_prefix('*').unwrap_or(line));
        }
        let indents =
            lines.iter().filter(|line| !line.is_empty()).map(|it| it.len() - it.trim_start_matches(' ').len());
        let indent = indents.min().unwrap_or(0);
        let text = lines.iter().map(|line| line.get(indent..).unwrap_or_default()).collect::<Vec<_>>().join("\n");
        let described = Schema::new().with_some("description", Some(text.trim()).filter(|text| !text.is_empty()));
        described.with_some("deprecated", self.named("deprecated").map(|_| true)).and(schema)
    }

    /// The name in JSON of a field, whose container has `rename_all = case`.
    pub fn field_name(&self, field: &Ident, case: Option<&str>) -> String {
        let name = field.unraw().to_string();
        let capital =
            |word: &str| word.char_indices().map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c }).collect();
        let pascal = || name.split('_').map(capital).collect::<Vec<String>>().concat();
        self.text("rename").unwrap_or_else(|| match case {
            Some("PascalCase") => pascal(),
            Some("camelCase") => uncapitalised(pascal()),
            Some("lowercase") => name.clone(),
            _ => from_snake(&name, case),
        })
    }

    /// The name in JSON of a variant, whose enum has `rename_all = case`.
    pub fn variant_name(&self, variant: &Ident, case: Option<&str>) -> String {
        let name = variant.unraw().to_string();
        self.text("rename").unwrap_or_else(|| match case {
            None | Some("PascalCase") => name,
            Some("lowercase") => name.to_ascii_lowercase(),
            Some("UPPERCASE") => name.to_ascii_uppercase(),
            Some("camelCase") => uncapitalised(name),
            _ => {
                // serde starts a word at every capital, so `HTTP` is `h_t_t_p`.
                let letters = name.char_indices().map(|(at, c)| ((at > 0 && c.is_uppercase()).then_some('_'), c));
                let snake: String =
                    letters.flat_map(|(gap, c)| gap.into_iter().chain([c.to_ascii_lowercase()])).collect();
                from_snake(&snake, case)
            }
        })
    }
}

fn uncapitalised(mut name: String) -> String {
    name.get_mut(..1).into_iter().for_each(str::make_ascii_lowercase);
    name
}

fn from_snake(name: &str, case: Option<&str>) -> String {
    match case {
        Some("UPPERCASE" | "SCREAMING_SNAKE_CASE") => name.to_ascii_uppercase(),
        Some("kebab-case") => name.replace('_', "-"),
        Some("SCREAMING-KEBAB-CASE") => name.to_ascii_uppercase().replace('_', "-"),
        _ => name.to_owned(),
    }
}
