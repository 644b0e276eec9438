//! A service that answers with the body that it was sent.

use axum::Router;
use specbake::{ItemStream, Limits, Result};
use tests_http::bodies::ops::{blob, changes, events, form, lines, pet, report, upload};
use tests_http::bodies::{DefaultApi, routes};

pub struct Echo;

pub fn echo() -> Router {
    echo_within(Limits::default())
}

pub fn echo_within(limits: Limits) -> Router {
    routes(Echo).limits(limits).into_router()
}

/// Reads every item first, so that a fault in one decides the status.
async fn gathered<T: Send + 'static>(mut stream: ItemStream<T>) -> Result<ItemStream<T>> {
    let mut items = Vec::new();
    while let Some(item) = stream.item().await? {
        items.push(item);
    }
    Ok(items.into_iter().collect())
}

impl DefaultApi for Echo {
    async fn pet(&self, input: pet::Input) -> Result<pet::Output> {
        Ok(pet::Output::Ok(input.body))
    }

    async fn report(&self, input: report::Input) -> Result<report::Output> {
        Ok(report::Output::Ok(match input.body {
            Some(report::Body::Json(numbers)) => report::OkBody::Csv(format!("{numbers:?}")),
            Some(report::Body::Csv(text)) => report::OkBody::Csv(text),
            Some(report::Body::Image(image)) => {
                let media_type = image.content_type().unwrap_or_default().replace("image/undeclared", "text/html");
                report::OkBody::Image(specbake::ByteStream::from(image.bytes().await?).with_content_type(media_type))
            }
            None => report::OkBody::Json(Vec::new()),
        }))
    }

    async fn form(&self, input: form::Input) -> Result<form::Output> {
        Ok(form::Output::Ok(input.body))
    }

    async fn upload(&self, input: upload::Input) -> Result<upload::Output> {
        Ok(upload::Output::Ok(input.body))
    }

    async fn blob(&self, input: blob::Input) -> Result<blob::Output> {
        if !input.head.headers().contains_key("x-count") {
            return Ok(blob::Output::Ok(input.body));
        }
        Ok(blob::Output::Ok(input.body.write_to(tokio::io::sink()).await?.to_string().into()))
    }

    async fn lines(&self, input: lines::Input) -> Result<lines::Output> {
        Ok(lines::Output::Ok(gathered(input.body).await?))
    }

    async fn events(&self, input: events::Input) -> Result<events::Output> {
        Ok(events::Output::Ok(input.body))
    }

    async fn changes(&self, input: changes::Input) -> Result<changes::Output> {
        Ok(changes::Output::Ok(gathered(input.body).await?))
    }
}
