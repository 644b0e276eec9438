//! The parts that only a request has: its path, query and cookies, and the head of the `Input`.
//!
//! They are gathered one parameter at a time and assembled at the end, since a query and a `Cookie`
//! header are shared by several parameters, and one parameter must not write under the name of another.

use http::header::COOKIE;
use http::{HeaderMap, HeaderValue, request};

use crate::schema::{Schema, TypeHints};
use crate::wire::BoxError;
use crate::wire::descriptor::{Operation, Parameter, Place, Shape, Style};
use crate::wire::fields::entry::Properties;
use crate::wire::fields::parameter::is_anothers;
use crate::wire::fields::text::has_pairs;
use crate::wire::fields::write::{self, Escape};
use crate::wire::head::Head;
use crate::wire::path;

/// The parameters that have been written so far. All of their text is escaped.
#[derive(Default)]
pub(super) struct RequestParts {
    /// The name and text of each path parameter.
    pub path: Vec<(&'static str, String)>,
    /// Each `name=value`, or the whole text of an `in: querystring` parameter.
    pub query: Vec<String>,
    pub cookies: Vec<(String, String)>,
    pub head: Head,
    /// The exploded objects, set or not, whose members stand in the query or among the cookies.
    objects: Vec<(&'static Parameter, Properties)>,
    /// The names that objects have written and that their schemas do not declare.
    free_names: Vec<(&'static Parameter, String)>,
}

impl RequestParts {
    /// Notes which names `parameter` owns besides its own. It is called whether or not the parameter is set.
    pub fn declare(&mut self, parameter: &'static Parameter, schema: &'static Schema) {
        if matches!(parameter.place, Place::Query | Place::Cookie) && matches!(parameter.shape, Shape::Hinted) {
            let properties = Properties::of_exploded(parameter.styling, &TypeHints::new(schema));
            self.objects.extend(properties.map(|properties| (parameter, properties)));
        }
    }

    /// Notes that the object `parameter` has the property `name`, which its schema does not declare.
    pub fn add_free_name(&mut self, parameter: &'static Parameter, name: &str) {
        let written = match parameter.styling.style {
            Style::DeepObject => format!("{}[{name}]", parameter.name),
            _ => name.to_owned(),
        };
        self.free_names.push((parameter, written));
    }

    /// Refuses a free-form map such as `{"limit": "9"}` where `limit` is a parameter of its own.
    fn check_free_names(&self, operation: &Operation) -> Result<(), String> {
        for (parameter, name) in &self.free_names {
            let declares = |(other, properties): &(&Parameter, Properties)| {
                other.place == parameter.place && properties.declares(name)
            };
            let is_own_name = parameter.place != Place::QueryString && name == parameter.name;
            if is_own_name || is_anothers(operation, parameter, name) || self.objects.iter().any(declares) {
                let (place, own) = (parameter.place.name(), parameter.name);
                return Err(format!("{place} {own}: a property has the name of a parameter or an API key"));
            }
        }
        Ok(())
    }

    /// Whether the cookie `name` belongs to one of the operation's parameters.
    fn is_declared_cookie(&self, operation: &Operation, name: &str) -> bool {
        let claims = |(parameter, properties): &(&Parameter, Properties)| {
            parameter.place == Place::Cookie
                && (properties.declares(name) || properties.is_open && !is_anothers(operation, parameter, name))
        };
        operation.parameters.iter().any(|parameter| parameter.place == Place::Cookie && parameter.name == name)
            || self.objects.iter().any(claims)
    }

    /// Takes out of the head what the fields of the `Input` decide.
    ///
    /// A handler that passes its input on may have changed or cleared a field, while the head still has what arrived.
    fn replace_declared(&mut self, operation: &Operation) -> Result<(), BoxError> {
        for parameter in operation.parameters.iter().filter(|parameter| parameter.place == Place::Header) {
            self.head.headers_mut().remove(parameter.name);
        }
        if operation.parameters.iter().any(|parameter| parameter.place == Place::Cookie) {
            let others = self.head.cookies().filter(|(name, _)| !self.is_declared_cookie(operation, name));
            let others = others.map(|(name, value)| (name.to_owned(), value.to_owned()));
            let line = write::join(&self.cookies.iter().cloned().chain(others).collect::<Vec<_>>(), "; ");
            self.head.headers_mut().remove(COOKIE);
            if !line.is_empty() {
                let line = HeaderValue::from_bytes(line.as_bytes());
                self.head.headers_mut().insert(COOKIE, line.map_err(|_| "a cookie cannot hold a control character")?);
            }
        }
        Ok(())
    }

    /// The head of the request. `headers` are the header parameters and `Content-Type`.
    pub fn assemble(
        mut self,
        operation: &Operation,
        base: &str,
        headers: HeaderMap,
    ) -> Result<request::Parts, BoxError> {
        self.check_free_names(operation)?;
        self.replace_declared(operation)?;
        let escape = Escape::query(false);
        // Specs often declare a fixed pair as a parameter too, and it must not be sent twice.
        let written = self.query.join("&");
        let missing = operation.fixed_query.iter().filter(|pair| !has_pairs(&written, &[**pair]));
        let fixed = missing.map(|(key, value)| match value.is_empty() {
            true => escape.apply(key),
            false => format!("{}={}", escape.apply(key), escape.apply(value)),
        });
        let query = fixed.chain(self.query).collect::<Vec<_>>().join("&");
        let mark = if query.is_empty() { "" } else { "?" };
        let mut head = request::Parts::from(self.head);
        head.uri = format!("{base}{}{mark}{query}", path::fill(operation.segments, &self.path)?).try_into()?;
        head.method = operation.method.try_into()?;
        head.headers.extend(headers);
        Ok(head)
    }
}
