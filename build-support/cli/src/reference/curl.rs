//! A curl command for an operation: its required parameters, its first way to authenticate, and its first media type.

use serde_json::Value;
use specbake::__private::grammar;
use specbake_build::__private::inspect::{
    Media, Operation, Parameter, ParameterForm, Place, SchemeKind, Serialization, Style,
};

use super::operation::{Operations, is_json};
use super::page::Sample;
use super::schema::View;

/// Stands in for the host of a spec that names none.
const SOME_HOST: &str = "http://localhost:3000";

/// A longer body is indented.
const LONGEST_JSON_LINE: usize = 40;

#[derive(Default)]
struct Command {
    path: String,
    query: Vec<String>,
    cookies: Vec<String>,
    /// Each is a flag with its quoted argument.
    options: Vec<String>,
}

pub fn sample(operations: &mut Operations<'_, '_>, operation: &Operation) -> Sample {
    let spec = operations.spec;
    let mut command = Command { path: operation.path.clone(), ..Command::default() };
    for parameter in operation.parameters.iter().filter(|it| it.required) {
        command.parameter(operations, parameter);
    }
    for requirement in operation.security.iter().find(|all| !all.is_empty()).into_iter().flatten() {
        command.credential(&spec.security_schemes[requirement.scheme].kind);
    }
    if !command.cookies.is_empty() {
        command.option("--cookie", &command.cookies.join("; "));
    }
    let content = operation.body.as_ref().map_or(&[][..], |body| &body.content);
    if let Some(media) = content.iter().find(|it| is_json(it)).or(content.first()) {
        command.body(operations, media);
    }

    let (url, base_path) = match &operation.base_path {
        Some(own) => (&operation.server_url, own),
        None => (&spec.server_url, &spec.base_path),
    };
    let server = match url {
        Some(url) if url.starts_with("http://") || url.starts_with("https://") => url.clone(),
        Some(url) => format!("https://{}", url.rsplit("//").next().unwrap_or_default()),
        None => format!("{SOME_HOST}{base_path}"),
    };
    let joint = if command.query.is_empty() {
        ""
    } else if command.path.contains('?') {
        "&"
    } else {
        "?"
    };
    // Braces and brackets would be patterns to curl.
    let path = encode(&command.path, ":/?@!$&'()*+,;=%");
    let url = quoted(&format!("{}{path}{joint}{}", server.trim_end_matches('/'), command.query.join("&")));
    let start = match operation.method.as_str() {
        "GET" if content.is_empty() => format!("curl {url}"),
        "HEAD" => format!("curl --head {url}"),
        method if method.bytes().all(|byte| byte.is_ascii_alphabetic()) => format!("curl -X {method} {url}"),
        method => format!("curl -X {} {url}", quoted(method)),
    };
    let code = [start].into_iter().chain(command.options).collect::<Vec<_>>().join(" \\\n  ");
    Sample { title: "curl".to_owned(), language: "sh", code }
}

impl Command {
    fn option(&mut self, flag: &str, argument: &str) {
        self.options.push(format!("{flag} {}", quoted(argument)));
    }

    fn header(&mut self, name: &str, value: &str) {
        self.option("-H", &format!("{}: {}", encode(name, "!#$%&'*+^`|"), value.trim().replace(char::is_control, " ")));
    }

    fn parameter(&mut self, operations: &mut Operations<'_, '_>, parameter: &Parameter) {
        let Parameter { name, place, .. } = parameter;
        let escape: fn(&str) -> String = if *place == Place::Header { str::to_owned } else { escaped };
        let example = parameter.examples.first().map(|it| it.value.clone());
        let written = match &parameter.form {
            ParameterForm::Styled { schema, serialization } => {
                let value = example.or_else(|| operations.sampler.request(*schema)).unwrap_or_default();
                serialized(name, &value, serialization, escape)
            }
            ParameterForm::Content(media) => {
                let value = example.or_else(|| value_of(operations, media)).unwrap_or_default();
                let text = escape(&if is_json(media) { value.to_string() } else { atom(&value) });
                match place {
                    Place::QueryString if !is_json(media) && value.is_object() => {
                        serialized(name, &value, &FORM, escape)
                    }
                    Place::Query | Place::Cookie => format!("{}={text}", escape(name)),
                    _ => text,
                }
            }
        };
        match place {
            Place::Path => self.path = self.path.replace(&format!("{{{name}}}"), &written),
            Place::Query | Place::QueryString => self.query.push(written),
            Place::Header => self.header(name, &written),
            Place::Cookie => self.cookies.push(written.replace('&', "; ")),
        }
    }

    fn credential(&mut self, scheme: &SchemeKind) {
        match scheme {
            SchemeKind::ApiKey { place: Place::Query, name } => self.query.push(format!("{}=YOUR_KEY", escaped(name))),
            SchemeKind::ApiKey { place: Place::Cookie, name } => {
                self.cookies.push(format!("{}=YOUR_KEY", escaped(name)))
            }
            SchemeKind::ApiKey { name, .. } => self.header(name, "YOUR_KEY"),
            SchemeKind::Http(name) if name == "basic" => self.option("--user", "USER:PASSWORD"),
            SchemeKind::Http(name) if name == "digest" => self.option("--digest --user", "USER:PASSWORD"),
            SchemeKind::Http(name) if name != "bearer" => self.header("Authorization", &format!("{name} YOUR_TOKEN")),
            SchemeKind::Http(_) | SchemeKind::OAuth => self.header("Authorization", "Bearer YOUR_TOKEN"),
            SchemeKind::Unenforceable => {}
        }
    }

    fn body(&mut self, operations: &mut Operations<'_, '_>, media: &Media) {
        let media_type = media.media_type.to_lowercase();
        let is_multipart = media_type.starts_with("multipart/form-data");
        let is_form = media_type.starts_with("application/x-www-form-urlencoded");
        match value_of(operations, media) {
            Some(Value::Object(fields)) if is_multipart || is_form => {
                let files = media.schema.map(|id| operations.schemas.files(id)).unwrap_or_default();
                for file in files.iter().filter(|_| is_multipart) {
                    self.option("--form", &format!("{}=@FILE", encode(file, "[]")));
                }
                for (name, value) in fields.iter().filter(|(name, _)| is_form || !files.contains(&name.as_str())) {
                    let encoding = media.encodings.iter().find(|it| it.property == *name);
                    match encoding.and_then(|it| it.serialization).filter(|_| is_form) {
                        Some(style) => self.option("--data-raw", &serialized(name, value, &style, escaped)),
                        None => {
                            let flag = if is_form { "--data-urlencode" } else { "--form-string" };
                            for item in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
                                self.option(flag, &format!("{}={}", encode(name, "[]"), atom(item)));
                            }
                        }
                    }
                }
            }
            value => {
                let is_any =
                    media_type.starts_with("*/") && media.schema.is_some_and(|id| operations.schemas.is_object(id));
                self.header("Content-Type", if is_any { "application/json" } else { &media.media_type });
                match value {
                    Some(value) if is_json(media) || is_any => {
                        let is_short = value.to_string().len() <= LONGEST_JSON_LINE;
                        self.option("--data-raw", &if is_short { value.to_string() } else { format!("{value:#}") });
                    }
                    Some(Value::String(text)) if media_type.starts_with("text/") || !media.examples.is_empty() => {
                        self.option("--data-raw", &text);
                    }
                    _ => self.option("--data-binary", "@FILE"),
                }
            }
        }
    }
}

fn value_of(operations: &mut Operations<'_, '_>, media: &Media) -> Option<Value> {
    media.examples.first().map(|it| it.value.clone()).or_else(|| operations.sample(media, View::Request))
}

const FORM: Serialization = Serialization { style: Style::Form, explode: true, allow_reserved: false, inner: None };

/// A parameter in its `style`: `a,b` for a path's list, and `id=a&id=b` for a query's. `escape` treats names and values.
pub fn serialized(name: &str, value: &Value, serialization: &Serialization, escape: fn(&str) -> String) -> String {
    let Serialization { style, explode, .. } = *serialization;
    let name = escape(name);
    let (start, is_named, between_exploded, between) = match style {
        Style::Simple => ("", false, ",", ","),
        Style::Label => (".", false, ".", ","),
        Style::Matrix => (";", true, ";", ","),
        Style::Form | Style::Cookie | Style::DeepObject => ("", true, "&", ","),
        Style::SpaceDelimited => ("", true, "&", "%20"),
        Style::TabDelimited => ("", true, "&", "%09"),
        Style::PipeDelimited => ("", true, "&", "%7C"),
    };
    let named = |text: String| if is_named { format!("{name}={text}") } else { text };
    let text = |value: &Value| escape(&atom(value));
    let pieces: Vec<String> = match value {
        Value::Object(members) if style == Style::DeepObject => members
            .iter()
            .map(|(key, value)| format!("{name}{}={}", escape(&format!("[{key}]")), text(value)))
            .collect(),
        Value::Object(members) if explode => {
            members.iter().map(|(key, value)| format!("{}={}", escape(key), text(value))).collect()
        }
        Value::Object(members) => vec![named(
            members.iter().flat_map(|(key, value)| [escape(key), text(value)]).collect::<Vec<_>>().join(between),
        )],
        Value::Array(items) if explode => items.iter().map(text).map(named).collect(),
        Value::Array(items) => vec![named(items.iter().map(text).collect::<Vec<_>>().join(between))],
        scalar => vec![named(text(scalar))],
    };
    format!("{start}{}", pieces.join(between_exploded))
}

fn atom(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Percent-encodes all but unreserved characters and `spared`.
fn encode(text: &str, spared: &str) -> String {
    grammar::encode(text, &format!("-._~{spared}"))
}

fn escaped(text: &str) -> String {
    encode(text, "")
}

/// One word for a POSIX shell, whatever `text` holds.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
