//! Every sort of body, with seeded values, to a server that sends it back.

use serde_json::json;
use specbake::{ByteStream, Event, File, ItemStream, Result, instantiate};
use tests_client::bodies::models::{Record, Upload};
use tests_client::bodies::ops::*;
use tests_client::bodies::{Client, DefaultApi, Mock, router};

use crate::peer::{direct, listen};
use crate::random;

const ROUNDS: usize = 100;

struct Echo;

async fn gathered<T: 'static>(mut stream: ItemStream<T>) -> Vec<T> {
    let mut items = Vec::new();
    while let Some(item) = stream.item().await.unwrap() {
        items.push(item);
    }
    items
}

macro_rules! echoes {
    ($($name:ident)*) => {$(
        async fn $name(&self, input: $name::Input) -> Result<$name::Output> {
            Ok($name::Output::Ok(input.body))
        }
    )*};
}

impl DefaultApi for Echo {
    echoes!(json xml form styled multipart text bytes lines sequence data events);

    async fn either(&self, input: either::Input) -> Result<either::Output> {
        Ok(match input.body {
            Some(either::Body::Json(record)) => either::Output::Ok(either::OkBody::Json(record)),
            Some(either::Body::Csv(text)) => either::Output::Ok(either::OkBody::Csv(text)),
            None => either::Output::NoContent,
        })
    }
}

/// One in process and one over TCP, by turns.
async fn clients(router: axum::Router) -> impl Iterator<Item = Client> {
    let near = Client::builder().service(router.clone()).build().unwrap();
    let far = Client::builder().url(listen(router).await).reqwest(direct()).build().unwrap();
    [near, far].into_iter().cycle().take(ROUNDS)
}

macro_rules! whole {
    ($($test:ident: $name:ident = $value:expr;)*) => {$(
        #[tokio::test]
        async fn $test() {
            let (mut rng, mock) = (random::rng(), Mock::default());
            for (echo, recorder) in clients(router(Echo)).await.zip(clients(router(mock.clone())).await) {
                let value = json!($value(&mut rng));
                let input = $name::Input::new(instantiate(value.clone()).unwrap());
                recorder.$name(input.clone()).await.unwrap();
                assert_eq!(mock.calls().pop().unwrap().input["body"], value);
                assert_eq!(echo.$name(input.clone()).await.unwrap(), $name::Output::Ok(input.body));
            }
        }
    )*};
}

whole! {
    json_arrives: json = random::record;
    xml_arrives: xml = random::record;
    a_form_arrives: form = random::record;
    a_form_with_encodings_arrives: styled = random::record;
    parts_arrive: multipart = random::record;
    text_arrives: text = random::text;
}

macro_rules! streamed {
    ($($test:ident: $name:ident;)*) => {$(
        #[tokio::test]
        async fn $test() {
            let mut rng = random::rng();
            for client in clients(router(Echo)).await {
                let items: Vec<Record> = instantiate((0..rng.usize(..4)).map(|_| random::record(&mut rng)).collect()).unwrap();
                let $name::Output::Ok(back) = client.$name($name::Input::new(items.iter().cloned().collect())).await.unwrap();
                assert_eq!(gathered(back).await, items);
            }
        }
    )*};
}

streamed! {
    json_lines_arrive: lines;
    a_json_sequence_arrives: sequence;
    the_data_of_events_arrives: data;
}

#[tokio::test]
async fn events_arrive() {
    let mut rng = random::rng();
    for client in clients(router(Echo)).await {
        // An event stream has one way to end a line.
        let mut event = Event::new(random::text(&mut rng).replace('\r', ""));
        event.id = rng.bool().then(|| random::text(&mut rng).replace(['\r', '\n'], ""));
        event.retry = rng.bool().then(|| rng.u64(..));
        let sent = vec![event, Event::new("last")];
        let events::Output::Ok(back) = client.events(events::Input::new(sent.iter().cloned().collect())).await.unwrap();
        assert_eq!(gathered(back).await, sent);
    }
}

#[tokio::test]
async fn bytes_arrive_with_a_length_or_without() {
    let mut rng = random::rng();
    for client in clients(router(Echo)).await {
        let sent = random::bytes(&mut rng);
        let body =
            if rng.bool() { sent.clone().into() } else { ByteStream::from_reader(std::io::Cursor::new(sent.clone())) };
        let bytes::Output::Ok(back) = client.bytes(bytes::Input::new(body)).await.unwrap();
        assert_eq!(back.bytes().await.unwrap(), sent);
    }
}

#[tokio::test]
async fn files_arrive() {
    let mut rng = random::rng();
    for client in clients(router(Echo)).await {
        let sent: Vec<_> =
            (0..rng.usize(2..4)).map(|number| (format!("é {number};.png"), random::bytes(&mut rng))).collect();
        let mut files =
            sent.iter().map(|(name, bytes)| File::new(bytes.clone()).with_name(name).with_content_type("image/png"));
        let mut upload: Upload = instantiate(random::record(&mut rng)).unwrap();
        (upload.cover, upload.files) = (files.next(), Some(files.collect()));
        let multipart::Output::Ok(back) = client.multipart(multipart::Input::new(upload)).await.unwrap();
        let mut received = Vec::new();
        for file in back.cover.into_iter().chain(back.files.unwrap()) {
            assert_eq!(file.content_type(), Some("image/png"));
            received.push((file.name().unwrap().to_owned(), file.bytes().await.unwrap().to_vec()));
        }
        assert!(received == sent);
    }
}

#[tokio::test]
async fn an_optional_body_arrives_in_the_form_chosen() {
    let mut rng = random::rng();
    for client in clients(router(Echo)).await {
        let (record, text): (Record, _) =
            (instantiate(random::record(&mut rng)).unwrap(), random::text(&mut rng) + "x");
        let (body, expected) = match rng.u8(..3) {
            0 => (Some(either::Body::Json(record.clone())), either::Output::Ok(either::OkBody::Json(record))),
            1 => (Some(either::Body::Csv(text.clone())), either::Output::Ok(either::OkBody::Csv(text))),
            _ => (None, either::Output::NoContent),
        };
        assert_eq!(client.either(either::Input { body, ..either::Input::new() }).await.unwrap(), expected);
    }
}
