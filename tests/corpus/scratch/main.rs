//! Runs one spec's generated code and prints what it did, as JSON. The tool that wrote this crate judges it.
#![deny(warnings)]

use std::pin::pin;
use std::task::{Context, Poll, Waker};

use serde_json::{Value, json};
use specbake::__private::server;
use specbake::__private::wire::{Decode, Encode, Outgoing, Writer};
use specbake::http::Response;
use specbake::{Head, Model, Operation};

// The generated modules, `PROBES` and `answers`.
include!("listing.rs");

type Probe = fn(Value) -> Option<String>;

#[allow(dead_code, reason = "a spec may have no examples")]
fn refusal<T: Model>(value: Value) -> Option<String> {
    specbake::instantiate::<T>(value).err().map(|invalid| invalid.to_string())
}

/// Stands in for an `Input`, of which only `Accept` bears on the mock's answer.
#[derive(Clone, Copy)]
struct Accept(&'static str);

impl Encode for Accept {
    fn encode(self, writer: &mut Writer) {
        let mut head = Head::default();
        head.headers_mut().insert("accept", self.0.parse().unwrap());
        writer.head(head);
    }
}

type Answered = Result<Response<Outgoing>, String>;

/// What a method of `Mock` does with these arguments, and then the router with its result.
fn respond<O>(operation: &'static Operation, input: Accept, examples: &'static [server::Example]) -> Answered
where
    O: Decode + Encode + 'static,
{
    let answering = pin!(server::Journal::default().answer::<O>(operation, input, examples));
    let Poll::Ready(output) = answering.poll(&mut Context::from_waker(Waker::noop())) else {
        return Err("the mock waits".to_owned());
    };
    let mut writer = Writer::new(operation, input.0.to_owned());
    output.map_err(|error| error.to_string())?.encode(&mut writer);
    writer.into_response().map_err(|error| error.to_string())
}

/// The answers of one operation: one for each media type of the response that the mock gives.
fn ask(operation: &'static Operation, respond: fn(Accept) -> Answered) -> Value {
    let status = respond(Accept("*/*")).ok().and_then(|response| operation.response_for(response.status().as_u16()));
    let content = status.map_or(&[][..], |position| operation.responses[position].content);
    let wishes = content.iter().map(|media| media.name).chain(content.is_empty().then_some("*/*"));
    let answers = wishes.map(|wish| match respond(Accept(wish)) {
        Err(error) => json!({ "error": error }),
        Ok(response) => {
            let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
            let headers: Value =
                response.headers().iter().map(|(name, line)| (name.as_str(), text(line.as_bytes()))).collect();
            let body = if let Outgoing::Buffered(bytes) = response.body() { Some(text(bytes)) } else { None };
            json!({ "status": response.status().as_u16(), "media": wish, "headers": headers, "body": body })
        }
    });
    json!({ "method": operation.method(), "path": operation.path(), "answers": answers.collect::<Value>() })
}

fn main() {
    let trials: Vec<(usize, Value)> = serde_json::from_reader(std::io::stdin().lock()).unwrap();
    let refusals: Value = trials.into_iter().map(|(probe, value)| PROBES[probe](value)).collect();
    println!("{}", json!({ "refusals": refusals, "operations": answers() }));
}
