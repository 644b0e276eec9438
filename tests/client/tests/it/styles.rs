//! Every place, style and sort of value, through a client and a server. The build script lists them.

use std::pin::Pin;

use fastrand::Rng;
use serde_json::{Value, json};
use specbake::client::{Error, ErrorKind};
use tests_client::styles::{Client, Mock, ops, router};

use crate::peer::{Peer, direct, header, listen};
use crate::random;

const ROUNDS: usize = 60;

type Send = fn(&Client, Value) -> Pin<Box<dyn Future<Output = Result<(), Error>>>>;

macro_rules! cells {
    ($($id:ident)*) => {
        &[$((stringify!($id), |client, value| {
            let call = client.$id(ops::$id::Input::new(specbake::instantiate(value).unwrap()));
            Box::pin(async { call.await.map(drop) })
        })),*]
    };
}

const CELLS: &[(&str, Send)] = include!(concat!(env!("OUT_DIR"), "/cells.rs"));

/// The table of OpenAPI 3.2: a style with `explode`, and its undefined value, string, array and object.
const EXAMPLES: &[(&str, [&str; 4])] = &[
    ("matrix_false", [";color", ";color=blue", ";color=blue,black,brown", ";color=R,100,G,200,B,150"]),
    ("matrix_true", [";color", ";color=blue", ";color=blue;color=black;color=brown", ";R=100;G=200;B=150"]),
    ("label_false", [".", ".blue", ".blue,black,brown", ".R,100,G,200,B,150"]),
    ("label_true", [".", ".blue", ".blue.black.brown", ".R=100.G=200.B=150"]),
    ("simple_false", ["", "blue", "blue,black,brown", "R,100,G,200,B,150"]),
    ("simple_true", ["", "blue", "blue,black,brown", "R=100,G=200,B=150"]),
    ("form_false", ["color=", "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"]),
    ("form_true", ["color=", "color=blue", "color=blue&color=black&color=brown", "R=100&G=200&B=150"]),
    ("spacedelimited_false", ["n/a", "n/a", "color=blue%20black%20brown", "color=R%20100%20G%20200%20B%20150"]),
    ("pipedelimited_false", ["n/a", "n/a", "color=blue%7Cblack%7Cbrown", "color=R%7C100%7CG%7C200%7CB%7C150"]),
    ("deepobject_true", ["n/a", "n/a", "n/a", "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150"]),
    ("cookie_false", ["color=", "color=blue", "color=blue,black,brown", "color=R,100,G,200,B,150"]),
    ("cookie_true", ["color=", "color=blue", "color=blue; color=black; color=brown", "R=100; G=200; B=150"]),
];

#[tokio::test]
async fn the_wire_has_the_style_examples() {
    let peer = Peer::silent();
    let client = Client::builder().url(listen(peer.router.clone()).await).reqwest(direct()).build().unwrap();
    let values = [
        ("undefined", Value::Null),
        ("string", json!("blue")),
        ("array", json!(["blue", "black", "brown"])),
        ("object", json!({ "R": 100, "G": 200, "B": 150 })),
    ];
    for (style, row) in EXAMPLES {
        for ((sort, value), expected) in values.iter().zip(row).filter(|(_, expected)| **expected != "n/a") {
            // The text says that the delimiter of `form` is never right in a cookie.
            let is_meant = |id: &str| id.ends_with(&format!("_{style}_{sort}")) && !id.starts_with("cookie_form");
            let cells: Vec<_> = CELLS.iter().filter(|(id, _)| is_meant(id)).collect();
            assert!(!cells.is_empty(), "{style} {sort}");
            for (id, send) in cells {
                let sent = send(&client, value.clone()).await;
                if id.starts_with("path") && expected.is_empty() {
                    assert_eq!(sent.unwrap_err().kind(), ErrorKind::Request, "no route takes an empty value");
                    continue;
                }
                sent.unwrap();
                let request = peer.only();
                let actual = match id.split('_').next().unwrap() {
                    "path" => request.uri().path().strip_prefix(&format!("/{id}/~")),
                    "query" => request.uri().query(),
                    "header" => header(&request, "color"),
                    _ => header(&request, "cookie"),
                };
                assert_eq!(actual, Some(*expected), "{id}");
            }
        }
    }
}

fn value(id: &str, rng: &mut Rng) -> Value {
    match id.rsplit('_').next().unwrap() {
        "undefined" => json!(rng.bool().then(|| random::integer(rng))),
        "string" => json!(random::text(rng)),
        "number" => json!(random::fraction(rng)),
        "boolean" => json!(rng.bool()),
        "array" => (0..rng.usize(..4)).map(|_| random::text(rng)).collect(),
        _ => {
            let mut object = json!({ "R": random::integer(rng), "G": random::integer(rng), "B": random::integer(rng) });
            if rng.bool() {
                object["name"] = random::text(rng).into();
            }
            object
        }
    }
}

/// Whether the style may have no way to write `value`: it is empty, or holds a sign that is not escaped there.
fn may_be_refused(id: &str, value: &Value) -> bool {
    let signs = match id.split('_').collect::<Vec<_>>()[..2] {
        ["header", _] => "\r\n\t ,",
        ["cookie", "cookie"] => "\r\n\t ,;",
        [_, "spacedelimited"] => " ",
        [_, "pipedelimited"] => "|",
        _ => "",
    };
    let texts = value.as_array().into_iter().flatten().chain([value, &value["name"]]);
    [Value::Null, json!(""), json!([]), json!([""])].contains(value)
        || texts.filter_map(Value::as_str).any(|text| text.contains(|sign| signs.contains(sign)))
}

#[tokio::test]
async fn the_handler_receives_what_was_sent() {
    let mock = Mock::default();
    let clients = [
        Client::builder().service(router(mock.clone())).build().unwrap(),
        Client::builder().url(listen(router(mock.clone())).await).reqwest(direct()).build().unwrap(),
    ];
    let (mut rng, mut faults) = (random::rng(), Vec::new());
    for (id, send) in CELLS {
        let section = id.split('_').next().unwrap().trim_end_matches("string");
        let mut arrived = 0;
        for round in 0..ROUNDS {
            let value = value(id, &mut rng);
            let sent = send(&clients[round % 2], value.clone()).await;
            let received = mock.calls().pop().map(|call| call.input[section]["color"].clone());
            mock.clear_calls();
            match sent {
                Ok(()) if received.as_ref() == Some(&value) => arrived += 1,
                Err(error) if error.kind() == ErrorKind::Request && may_be_refused(id, &value) => {}
                _ => faults.push(format!("{id}: {value} gave {sent:?} and arrived as {}", json!(received))),
            }
        }
        assert!(arrived >= ROUNDS / 4, "only {arrived} values of {id} arrived");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
