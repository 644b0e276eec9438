//! The mock's answers, as the oracle sees them.

use std::fmt;

use serde_json::Value;

use crate::document::{child, children, resolve};
use crate::oracle::Oracle;

#[derive(Default)]
pub struct Tally {
    operations: usize,
    bodies: usize,
    headers: usize,
    /// Bodies with no schema, or that are neither JSON nor plain text, and the answers of callbacks.
    unjudged: usize,
    pub faults: Vec<String>,
}

pub fn judge(document: &Value, [sent, received]: &[Oracle; 2], operations: &Value) -> Tally {
    let mut judge = Judge { document, oracle: sent, tally: Tally::default() };
    for operation in operations.as_array().into_iter().flatten() {
        judge.tally.operations += 1;
        let [method, path] = ["method", "path"].map(|key| operation[key].as_str().unwrap_or_default());
        // The answer to a webhook is one that the API's server receives.
        judge.oracle = if document["paths"].get(path).is_some() { sent } else { received };
        for answer in operation["answers"].as_array().into_iter().flatten() {
            let objections = match (answer["error"].as_str(), judge.response(method, path, &answer["status"])) {
                (Some(error), _) => vec![format!("there is no answer: {error}")],
                (None, Some(response)) => {
                    judge.headers(&response, answer).into_iter().chain(judge.body(&response, answer)).collect()
                }
                (None, None) => {
                    judge.tally.unjudged += 1;
                    continue;
                }
            };
            judge
                .tally
                .faults
                .extend(objections.iter().map(|objection| format!("the mock of {method} {path}: {objection}")));
        }
    }
    judge.tally
}

struct Judge<'a> {
    document: &'a Value,
    oracle: &'a Oracle,
    tally: Tally,
}

impl Judge<'_> {
    /// The pointer of the response that describes `status`.
    fn response(&self, method: &str, path: &str, status: &Value) -> Option<String> {
        let (item, _) =
            ["/paths", "/webhooks"].iter().find_map(|holder| resolve(self.document, child(holder, path)))?;
        let (operation, _) = resolve(self.document, child(&item, &method.to_lowercase()))?;
        let keys = [status.to_string(), format!("{}XX", status.as_u64()? / 100), "default".to_owned()];
        keys.iter().find_map(|key| Some(resolve(self.document, format!("{operation}/responses/{key}"))?.0))
    }

    fn headers(&mut self, response: &str, answer: &Value) -> Vec<String> {
        let holder = child(response, "headers");
        let mut objections = Vec::new();
        for (pointer, _) in children(&holder, self.document.pointer(&holder).unwrap_or(&Value::Null)) {
            let name = pointer[holder.len() + 1..].to_lowercase();
            let is_framing = matches!(name.as_str(), "content-type" | "content-length" | "transfer-encoding");
            let Some((pointer, header)) = resolve(self.document, pointer).filter(|_| !is_framing) else { continue };
            let Some(text) = answer["headers"][&name].as_str() else {
                objections.extend((header["required"] == true).then(|| format!("the header {name} is missing")));
                continue;
            };
            let schema = match (header.get("schema"), header.get("type")) {
                (Some(_), _) => child(&pointer, "schema"),
                (None, Some(_)) => pointer,
                (None, None) => continue,
            };
            self.tally.headers += 1;
            objections.extend(self.text(&schema, text).map(|why| format!("the header {name}: {why}")));
        }
        objections
    }

    /// Text stands for a string, another scalar, or a list of either.
    fn text(&self, schema: &str, text: &str) -> Option<String> {
        let scalar = |text: &str| text.parse().unwrap_or_else(|_| Value::from(text));
        let readings = [scalar(text), text.split(',').map(scalar).collect(), text.split(',').collect()];
        let fits = readings.iter().any(|value| self.oracle.accepts(schema, value));
        self.oracle.objection(schema, &text.into()).filter(|_| !fits)
    }

    fn body(&mut self, response: &str, answer: &Value) -> Option<String> {
        let media = answer["headers"]["content-type"].as_str()?;
        let content = child(response, "content");
        let wanted = child(&content, answer["media"].as_str()?).replace(' ', "");
        let mut entries = children(&content, self.document.pointer(&content).unwrap_or(&Value::Null)).into_iter();
        let entry = entries.find(|(pointer, _)| pointer.replace(' ', "").eq_ignore_ascii_case(&wanted));
        let schema = child(entry.as_ref().map_or(response, |(pointer, _)| pointer), "schema");
        let objection = match (answer["body"].as_str(), self.document.pointer(&schema)) {
            (Some(text), Some(_)) if media.contains("json") => match text.parse() {
                Ok(value) => self.oracle.objection(&schema, &value),
                Err(error) => Some(format!("it is not JSON: {error}")),
            },
            (Some(text), Some(_)) if media.starts_with("text/") && !media.contains("xml") => self.text(&schema, text),
            _ => {
                self.tally.unjudged += 1;
                return None;
            }
        };
        self.tally.bodies += 1;
        objection.map(|why| format!("the body: {why}"))
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { operations, bodies, headers, unjudged, faults } = self;
        let faults = faults.len();
        write!(
            f,
            "{operations} operations, {bodies} bodies and {headers} headers judged, {faults} faults; not judged: {unjudged} bodies"
        )
    }
}
