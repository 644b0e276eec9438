//! Answers 400 when PostgreSQL fails a query because the request holds U+0000.
//!
//! A conversion to an `ActiveModel` refuses that character itself, but a filter or a lookup by key takes any string.
//! So `GET /books/a%00` reaches PostgreSQL, whose error does not say which value is to blame. The handler has consumed
//! the request by then, so the places of the character are noted before it starts.

use super::refusal::Refusal;
use crate::database::cell::{HAS_NUL, KEYWORD};
use crate::grammar::percent::Escaping;
use crate::model::Model;
use crate::tape::{Node, Tape};
use crate::wire::body::{Incoming, buffered};
use crate::wire::descriptor::{Operation, Parameter, Shape};
use crate::wire::fields::parameter::is_anothers;
use crate::wire::message::Reader;
use crate::wire::rejection::{Cause, Fault};

/// U+0000 in a URL, a cookie or a form.
const PERCENT_ESCAPE: &str = "%00";
const JSON_ESCAPE: &str = r"\u0000";

/// Gives the pointer of the body's first value that holds U+0000.
type Search = Box<dyn FnOnce() -> Option<String> + Send>;

/// Where a request holds U+0000.
pub(super) struct Places {
    parameters: Vec<&'static Parameter>,
    /// A search reads the whole body again, so it waits until a query has failed.
    body: Option<Search>,
}

impl Places {
    pub fn in_request(operation: &Operation, reader: &Reader) -> Self {
        let in_head = reader.head.uri().path().contains(PERCENT_ESCAPE)
            || reader.head.query().contains(PERCENT_ESCAPE)
            || reader.head.cookies().any(|(_, value)| value.contains(PERCENT_ESCAPE));
        let parameters = operation.parameters.iter().filter(|it| in_head && is_in_parameter(operation, reader, it));
        Self { parameters: parameters.collect(), body: search_of_body(reader) }
    }

    /// The refusal to send in place of `refusal`, which a handler has failed with.
    pub fn blame(self, refusal: Refusal) -> Refusal {
        // PostgreSQL translates its messages, but every translation names the byte as `0x00`.
        let is_about_nul = |error: &sea_orm::DbErr| error.to_string().contains("0x00");
        if refusal.status() != 500 || !refusal.find_cause().is_some_and(is_about_nul) {
            return refusal;
        }
        let fault = |place, name, pointer| Fault { place, name, pointer, keyword: KEYWORD, detail: HAS_NUL.into() };
        let in_head = self.parameters.iter().map(|it| fault(it.place.name(), Some(it.name), String::new()));
        let in_body = self.body.and_then(|search| search()).map(|pointer| fault("body", None, pointer));
        let faults: Vec<Fault> = in_head.chain(in_body).collect();
        if faults.is_empty() { refusal } else { Refusal::of_faults(Cause::Invalid, faults, refusal.operation()) }
    }
}

fn is_in_parameter(operation: &Operation, reader: &Reader, parameter: &'static Parameter) -> bool {
    let is_own = |key: &str| match parameter.shape {
        // The members of an exploded object come under their own names.
        Shape::Hinted => !is_anothers(operation, parameter, key),
        _ => key.strip_prefix(parameter.name).is_some_and(|rest| rest.is_empty() || rest.starts_with('[')),
    };
    let pairs = reader.lookup(parameter).pairs().unwrap_or_default();
    parameter.escaping() != Escaping::None
        && pairs.iter().any(|(key, value)| is_own(key) && value.contains(PERCENT_ESCAPE))
}

/// Prepares the search of the body. It is `None` if the body surely has no U+0000, or is a stream.
fn search_of_body(reader: &Reader) -> Option<Search> {
    let may_hold_nul = |bytes: &[u8]| {
        ["\0", PERCENT_ESCAPE, JSON_ESCAPE].iter().any(|nul| memchr::memmem::find(bytes, nul.as_bytes()).is_some())
    };
    match &reader.body {
        Incoming::Buffered(bytes) if may_hold_nul(bytes) => {
            let (codec, charset) = reader.codec();
            let (bytes, charset, options) = (bytes.clone(), charset.map(str::to_owned), reader.options);
            Some(Box::new(move || {
                let any = serde_json::Value::SCHEMA;
                pointer_on_tape(&buffered::read(&bytes, charset.as_deref(), codec, any, &options).ok()?)
            }))
        }
        // The handler takes the tape, and a copy of it would cost more than this search.
        Incoming::Parts(tape) => pointer_on_tape(tape).map(|pointer| Box::new(|| Some(pointer)) as Search),
        _ => None,
    }
}

/// The pointer of the first string that holds U+0000. If that string is a key, it points to the object that has it.
fn pointer_on_tape(tape: &Tape) -> Option<String> {
    let holds_nul = |index: &usize| Node { tape, index: *index }.as_text().is_some_and(|text| text.contains('\0'));
    (0..tape.root().size()).find(holds_nul).map(|index| tape.root().pointer_to(index))
}
