//! Makes an operation's path parameters agree with its path.
//!
//! With `vendor_extensions`, other tools' notations for a parameter that spans segments are read here:
//!
//! | The path has | The template gets | The parameter's pattern |
//! |---|---|---|
//! | `{rest+}`, `{+rest}` | `{rest}` | `**` |
//! | `{name=kilns/*}` | `{name}` | `kilns/*` |
//! | `**` as a segment | `{rest}` | `**` |

use super::parameter::string;
use crate::diagnostic::{Location, nearest};
use crate::spec::lower::Lowerer;
use crate::spec::{Parameter, ParameterForm, Place, Serialization, Style};

/// The pattern that takes one segment or more.
pub(super) const ANY_SEGMENTS: &str = "**";

/// One parameter of a path.
struct Placeholder {
    name: String,
    span_pattern: Option<String>,
    /// The path has `**` for it, so there is no name to declare it by.
    is_unnamed: bool,
}

impl Placeholder {
    fn named(name: &str, span_pattern: Option<&str>) -> Self {
        Self { name: name.to_owned(), span_pattern: span_pattern.map(str::to_owned), is_unnamed: false }
    }

    /// Reads what stands between braces. Some specs declare the parameter with the notation in its name.
    fn with_notation(text: &str, declared: &[&str]) -> Self {
        let (name, pattern) = match (text.split_once('='), text.strip_suffix('+').or(text.strip_prefix('+'))) {
            (Some((name, pattern)), _) if !pattern.is_empty() => (name, Some(pattern)),
            (_, Some(name)) => (name, Some(ANY_SEGMENTS)),
            _ => (text, None),
        };
        Self::named(if declared.contains(&text) { text } else { name }, pattern)
    }
}

/// The names between braces in a path.
fn braced_names(path: &str) -> impl Iterator<Item = &str> {
    path.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0))
}

/// The template of `path` with its notations taken out, and its parameters.
fn read_notations(path: &str, declared: &[&str]) -> (String, Vec<Placeholder>) {
    let (mut template, mut placeholders) = (path.to_owned(), Vec::new());
    for text in braced_names(path) {
        let placeholder = Placeholder::with_notation(text, declared);
        template = template.replace(&format!("{{{text}}}"), &format!("{{{}}}", placeholder.name));
        placeholders.push(placeholder);
    }
    let mut segments: Vec<_> = template.split('/').map(str::to_owned).collect();
    for segment in segments.iter_mut().filter(|segment| *segment == ANY_SEGMENTS) {
        // It is a declared parameter that the path does not name, if there is one.
        let numbered = (2..).map(|number| format!("rest{number}"));
        let mut names = declared.iter().map(|name| (*name).to_owned()).chain(["rest".to_owned()]).chain(numbered);
        let name = names.find(|name| placeholders.iter().all(|known| known.name != *name)).unwrap_or_default();
        *segment = format!("{{{name}}}");
        placeholders.push(Placeholder { is_unnamed: true, ..Placeholder::named(&name, Some(ANY_SEGMENTS)) });
    }
    (segments.join("/"), placeholders)
}

impl Lowerer<'_> {
    /// Makes the path parameters exactly those of `path`, which is written at `location`, and gives its template.
    pub(super) fn match_template(
        &mut self,
        parameters: &mut Vec<Parameter>,
        path: &str,
        location: &Location,
    ) -> String {
        let in_path = parameters.iter().filter(|parameter| parameter.place == Place::Path);
        let declared: Vec<_> = in_path.map(|parameter| parameter.name.as_str()).collect();
        let (template, placeholders) = match self.options.vendor_extensions {
            true => read_notations(path, &declared),
            false => (path.to_owned(), braced_names(path).map(|name| Placeholder::named(name, None)).collect()),
        };
        parameters
            .retain_mut(|parameter| parameter.place != Place::Path || self.place_in_path(parameter, &placeholders));
        for placeholder in placeholders {
            if !parameters.iter().any(|known| known.place == Place::Path && known.name == placeholder.name) {
                parameters.push(self.undeclared(placeholder, location));
            }
        }
        template
    }

    /// Whether the path has a place for the declared `parameter`.
    fn place_in_path(&mut self, parameter: &mut Parameter, placeholders: &[Placeholder]) -> bool {
        let Parameter { name, location, required, span_pattern, .. } = parameter;
        let Some(placeholder) = placeholders.iter().find(|known| known.name == *name) else {
            let help = nearest(name, placeholders.iter().map(|known| known.name.as_str())).map_or_else(
                || format!("add `{{{name}}}` to the path, or change `in`"),
                |meant| format!("did you mean `{meant}`?"),
            );
            self.report.warn(location, format!("the path has no `{{{name}}}`, so this parameter is left out"), help);
            return false;
        };
        *span_pattern = placeholder.span_pattern.clone().or(span_pattern.take());
        if !std::mem::replace(required, true) {
            let message = format!("the path parameter `{name}` is not marked as required, but always is");
            self.report.warn(location, message, "add `required: true`");
        }
        true
    }

    /// A string parameter, for a placeholder that nothing declares.
    fn undeclared(
        &mut self,
        Placeholder { name, span_pattern, is_unnamed }: Placeholder,
        location: &Location,
    ) -> Parameter {
        if !is_unnamed {
            let message = format!("the path parameter `{name}` is not declared, so it is taken as a string");
            self.report.warn(location, message, format!("add a parameter with `name: {name}` and `in: path`"));
        }
        let serialization = Serialization { style: Style::Simple, explode: false, allow_reserved: false, inner: None };
        Parameter {
            location: location.clone(),
            name,
            rust_name: None,
            place: Place::Path,
            description: None,
            required: true,
            deprecated: false,
            allow_empty_value: false,
            span_pattern,
            examples: Vec::new(),
            form: ParameterForm::Styled { schema: self.implied_schema(string(location)), serialization },
        }
    }
}
