//! The "Style Examples" table of OpenAPI 3.2: each row is read by a server and written back to the same bytes.

use serde_json::{Value, json};
use specbake::__private::wire::{Decode, Encode, Reader};
use specbake::{Head, Limits, Operation};
use tests_http::styles::{Mock, ops, router};

use crate::client::{get, written};

async fn cell<I: Decode + Encode>(
    operation: &'static Operation,
    head: fn(&mut I) -> &mut Head,
    place: &str,
    text: &str,
) {
    let id = operation.id();
    let request = || match place {
        "path" => get(&format!("/{id}/{text}")),
        "query" => get(&format!("/{id}?{text}")),
        "header" => get(&format!("/{id}")).header("color", text),
        _ => get(&format!("/{id}")).header("cookie", text),
    };
    let expected = match id.rsplit('_').next() {
        Some("string") => json!("blue"),
        Some("array") => json!(["blue", "black", "brown"]),
        Some("object") => json!({ "R": 100, "G": 200, "B": 150 }),
        _ => Value::Null,
    };
    let mock = Mock::default();
    request().to(&router(mock.clone())).await.expect(200);
    assert_eq!(mock.calls()[0].input, json!({ place: { "color": expected } }), "{id}");

    let (sent, _) = request().0.into_parts();
    let mut reader = Reader::request(operation, sent.clone().into(), Limits::default());
    let mut input = I::decode(&mut reader).unwrap();
    *head(&mut input) = Head::default();
    let (again, _) = written(operation, input).unwrap().into_parts();
    assert_eq!((again.uri, again.headers), (sent.uri, sent.headers), "{id}");
}

macro_rules! rows {
    ($($row:ident in $place:ident: $($operation:ident = $text:literal),+;)*) => {$(
        #[tokio::test]
        async fn $row() {
            $(cell::<ops::$operation::Input>(&ops::$operation::OPERATION, |input| &mut input.head, stringify!($place), $text).await;)+
        }
    )*};
}

// A segment cannot be empty or a lone dot, so `simple` is undefined only in a header, and `label` after an `x`.
rows! {
    matrix in path: matrix_undefined = ";color", matrix_string = ";color=blue", matrix_array = ";color=blue,black,brown", matrix_object = ";color=R,100,G,200,B,150";
    matrix_exploded in path: matrix_exploded_undefined = ";color", matrix_exploded_string = ";color=blue", matrix_exploded_array = ";color=blue;color=black;color=brown", matrix_exploded_object = ";R=100;G=200;B=150";
    label in path: label_undefined = "x.", label_string = ".blue", label_array = ".blue,black,brown", label_object = ".R,100,G,200,B,150";
    label_exploded in path: label_exploded_undefined = "x.", label_exploded_string = ".blue", label_exploded_array = ".blue.black.brown", label_exploded_object = ".R=100.G=200.B=150";
    simple in path: simple_string = "blue", simple_array = "blue,black,brown", simple_object = "R,100,G,200,B,150";
    header in header: header_undefined = "", header_string = "blue", header_array = "blue,black,brown", header_object = "R,100,G,200,B,150";
    simple_exploded in path: simple_exploded_string = "blue", simple_exploded_array = "blue,black,brown", simple_exploded_object = "R=100,G=200,B=150";
    header_exploded in header: header_exploded_undefined = "", header_exploded_string = "blue", header_exploded_array = "blue,black,brown", header_exploded_object = "R=100,G=200,B=150";
    form in query: form_undefined = "color=", form_string = "color=blue", form_array = "color=blue,black,brown", form_object = "color=R,100,G,200,B,150";
    form_exploded in query: form_exploded_undefined = "color=", form_exploded_string = "color=blue", form_exploded_array = "color=blue&color=black&color=brown", form_exploded_object = "R=100&G=200&B=150";
    space in query: space_array = "color=blue%20black%20brown", space_object = "color=R%20100%20G%20200%20B%20150";
    pipe in query: pipe_array = "color=blue%7Cblack%7Cbrown", pipe_object = "color=R%7C100%7CG%7C200%7CB%7C150";
    deep in query: deep_object = "color%5BR%5D=100&color%5BG%5D=200&color%5BB%5D=150";
    cookie in cookie: cookie_undefined = "color=", cookie_string = "color=blue", cookie_array = "color=blue,black,brown", cookie_object = "color=R,100,G,200,B,150";
    cookie_exploded in cookie: cookie_exploded_undefined = "color=", cookie_exploded_string = "color=blue", cookie_exploded_array = "color=blue; color=black; color=brown", cookie_exploded_object = "R=100; G=200; B=150";
}

#[tokio::test]
async fn the_older_label_form_is_read_where_nothing_else_fits() {
    let mock = Mock::default();
    let router = router(mock.clone());
    get("/label_object/.R.100.G.200.B.150").to(&router).await.expect(200);
    get("/label_array/.blue.black").to(&router).await.expect(200);
    let colors: Vec<_> = mock.calls().iter().map(|call| call.input["path"]["color"].clone()).collect();
    assert_eq!(colors, [json!({ "R": 100, "G": 200, "B": 150 }), json!(["blue.black"])]);
}

#[tokio::test]
async fn an_escaped_delimiter_is_data_only_where_it_could_be_raw() {
    let mock = Mock::default();
    let router = router(mock.clone());
    for (target, expected) in [
        ("/label_exploded_array/.a%2Eb.c", json!(["a.b", "c"])),
        ("/matrix_exploded_array/;color=a%3Bb;color=c%2C", json!(["a;b", "c,"])),
        ("/space_array?color=a+b%20c%2B", json!(["a", "b", "c+"])),
        ("/pipe_array?color=a|b%7cc", json!(["a", "b", "c"])),
        ("/form_array?color=", json!([])),
        ("/deep_object?color[R]=1&color%5BG%5D=2&color[B%5d=3", json!({ "R": 1, "G": 2, "B": 3 })),
    ] {
        get(target).to(&router).await.expect(200);
        let input = mock.calls().pop().unwrap().input;
        assert_eq!(input.as_object().unwrap().values().next().unwrap()["color"], expected, "{target}");
    }
    for target in ["/matrix_string/blue", "/matrix_string/;hue=blue", "/label_string/blue", "/form_object?color=R,1,G"]
    {
        get(target).to(&router).await.expect(400);
    }
}

#[test]
fn what_a_style_cannot_say_is_not_sent() {
    let pipes = ops::pipe_array::Input::new(vec!["a|b".to_owned()]);
    assert!(written(&ops::pipe_array::OPERATION, pipes).unwrap_err().contains("delimiter"));
    let cookie = ops::cookie_string::Input::new("a; admin=1".to_owned());
    assert!(written(&ops::cookie_string::OPERATION, cookie).unwrap_err().contains("`;`"));
    let path = |text: &str| written(&ops::simple_string::OPERATION, ops::simple_string::Input::new(text.to_owned()));
    assert_eq!(path("a/b?c").unwrap().uri(), "/simple_string/a%2Fb%3Fc");
    assert!(path("..").is_err() && path("").is_err());
}
