use serde_json::{Value, json};

use super::{XmlError, read, write};
use crate::schema::Keyword::{self, *};
use crate::schema::{Json, Kinds, Schema, Tagged, Xml, XmlNode};
use crate::tape::{Content, Node, Scalar, Tape};

const PLAIN: Xml = Xml { name: None, namespace: None, prefix: None, node: None };
const ATTRIBUTE: Keyword = Keyword::Xml(&Xml { node: Some(XmlNode::Attribute), ..PLAIN });
const WRAPPED: Keyword = Keyword::Xml(&Xml { node: Some(XmlNode::Element), ..PLAIN });
const CONTENT: Keyword = Keyword::Xml(&Xml { node: Some(XmlNode::Text), ..PLAIN });
const OBJECT: Keyword = Type(Kinds::OBJECT);
const ARRAY: Keyword = Type(Kinds::ARRAY);

macro_rules! xml {
    ($($field:ident: $value:expr),*) => { Keyword::Xml(&Xml { $($field: Some($value),)* ..PLAIN }) };
}

macro_rules! properties {
    ($($key:literal: [$($keyword:expr),*]),* $(,)?) => { Properties(&[$(($key, &Schema(&[$($keyword),*]))),*], &[], None) };
}

static ANY: Schema = Schema(&[]);
static TEXT: Schema = Schema(&[Type(Kinds::STRING)]);
static WHOLE: Schema = Schema(&[Type(Kinds::INTEGER)]);
static PLACE: Schema = Schema(&[OBJECT, xml!(name: "place"), properties!("city": [Also(&TEXT)])]);
static CRATE: Schema = Schema(&[
    OBJECT,
    xml!(name: "crate"),
    properties!(
        "id": [Also(&WHOLE), ATTRIBUTE],
        "note": [Also(&TEXT), ATTRIBUTE],
        "label": [Nullable, Also(&TEXT), xml!(name: "title")],
        "full": [Type(Kinds::BOOLEAN)],
        "kilos": [Type(Kinds::NUMBER)],
        "seals": [Nullable, ARRAY, Items(&[], Some(&Schema(&[Also(&WHOLE), xml!(name: "seal")])))],
        "stops": [ARRAY, WRAPPED, Items(&[], Some(&PLACE))],
        "grid": [ARRAY, Items(&[], Some(&Schema(&[ARRAY, Items(&[], Some(&WHOLE))])))],
        "from": [Also(&PLACE)],
        "to": [Also(&PLACE)],
        "towns": [OBJECT, Properties(&[], &[], Some(&PLACE))],
        "inner": [Also(&CRATE)],
    ),
]);

fn value_of(node: Node<'_>) -> Value {
    match node.content() {
        Content::Object => node.members().map(|(key, value)| (key, value_of(value))).collect(),
        Content::Array => node.items().map(value_of).collect(),
        Content::Scalar(Scalar::Text(text)) => text.into(),
        Content::Scalar(Scalar::Bool(flag)) => flag.into(),
        Content::Scalar(Scalar::Number(number)) => number.to_string().parse().unwrap(),
        Content::Scalar(Scalar::Decimal(digits)) => crate::tape::Num::nearest(digits).to_string().parse().unwrap(),
        Content::Scalar(Scalar::Null) | Content::File(_) => Value::Null,
    }
}

fn parsed(schema: &'static Schema, document: &str) -> Result<Value, XmlError> {
    read(document.as_bytes(), None, schema, 16).map(|tape| value_of(tape.root()))
}

fn written(schema: &'static Schema, json: &str) -> Result<String, XmlError> {
    let tape = Tape::capture(&mut serde_json::Deserializer::from_str(json)).unwrap();
    let document = String::from_utf8(write(tape.root(), schema, "root")?).unwrap();
    Ok(document.split_once("?>").unwrap().1.replace(super::XSI, "XSI"))
}

#[track_caller]
fn assert_same(schema: &'static Schema, json: &str, document: &str) {
    assert_eq!(written(schema, json).unwrap(), document);
    assert_eq!(parsed(schema, &document.replace("XSI", super::XSI)).unwrap(), json.parse::<Value>().unwrap());
}

#[test]
fn properties_become_attributes_and_elements() {
    let json = r#"{"label": " 7 ", "id": 7, "full": true, "kilos": 1.5, "inner": {"label": null}}"#;
    let inner = r#"<crate><title xsi:nil="true" xmlns:xsi="XSI"></title></crate>"#;
    let document = format!(r#"<crate id="7"><title> 7 </title><full>true</full><kilos>1.5</kilos>{inner}</crate>"#);
    assert_same(&CRATE, json, &document);
}

#[test]
fn lists_are_bare_unless_wrapped() {
    assert_same(&CRATE, r#"{"seals": [1]}"#, "<crate><seal>1</seal></crate>");
    assert_same(&CRATE, r#"{"seals": null}"#, r#"<crate><seal xsi:nil="true" xmlns:xsi="XSI"></seal></crate>"#);
    assert_same(&CRATE, r#"{"stops": []}"#, "<crate><stops></stops></crate>");
    assert_same(&CRATE, r#"{"stops": [{}, {}]}"#, "<crate><stops><place></place><place></place></stops></crate>");
    assert_same(&CRATE, r#"{"grid": [[1], []]}"#, "<crate><grid><grid>1</grid></grid><grid></grid></crate>");
    static LIST: Schema = Schema(&[ARRAY, Items(&[], Some(&WHOLE))]);
    assert_same(&LIST, "[1, 2]", "<root><root>1</root><root>2</root></root>");
}

#[test]
fn a_shared_name_gives_way_to_keys() {
    let document = "<crate><to></to><from><city>Oslo</city></from><towns><first></first></towns></crate>";
    assert_same(&CRATE, r#"{"to": {}, "from": {"city": "Oslo"}, "towns": {"first": {}}}"#, document);
}

#[test]
fn required_values_that_leave_no_trace_come_back() {
    static SPARSE: Schema = Schema(&[
        OBJECT,
        Required(&["a", "b", "c"]),
        properties!("a": [Nullable, Also(&WHOLE), ATTRIBUTE], "b": [ARRAY], "c": [Also(&TEXT), CONTENT]),
    ]);
    assert_same(&SPARSE, r#"{"a": null, "b": [], "c": ""}"#, "<root></root>");
}

#[test]
fn namespaces_are_declared_and_matched_by_name() {
    static SPACED: Schema = Schema(&[
        OBJECT,
        xml!(namespace: "urn:a"),
        properties!(
            "id": [Also(&WHOLE)],
            "other": [Also(&WHOLE), xml!(name: "id", prefix: "b", namespace: "urn:b")],
            "mark": [Also(&TEXT), ATTRIBUTE, xml!(namespace: "urn:c")],
            "lang": [Also(&TEXT), ATTRIBUTE, xml!(name: "xml:lang")],
            "loose": [Also(&TEXT), xml!(prefix: "none")],
        ),
    ]);
    let head = r#"<root ns.0.1:mark="m" xml:lang="nb" xmlns="urn:a" xmlns:ns.0.1="urn:c">"#;
    let document = format!(r#"{head}<id>1</id><b:id xmlns:b="urn:b">2</b:id><loose></loose></root>"#);
    assert_same(&SPACED, r#"{"id": 1, "other": 2, "mark": "m", "lang": "nb", "loose": ""}"#, &document);
    let renamed = r#"<x:root xmlns:x="urn:a"><id xmlns="urn:b">2</id><id>1</id></x:root>"#;
    assert_eq!(parsed(&SPACED, renamed), Ok(json!({ "id": 1, "other": 2 })));
    assert!(parsed(&SPACED, r#"<root xmlns="urn:z"/>"#).is_err());
}

#[test]
fn node_types_place_text_and_inline_objects() {
    static PRICE: Schema = Schema(&[
        OBJECT,
        properties!(
            "body": [Also(&TEXT), xml!(node: XmlNode::Cdata)],
            "where": [Also(&PLACE), xml!(node: XmlNode::None)],
            "again": [Also(&PRICE), xml!(node: XmlNode::None)],
        ),
    ]);
    assert_same(&PRICE, r#"{"body": "<a>]]>\r"}"#, "<root><![CDATA[<a>]]]]><![CDATA[>]]>&#13;<![CDATA[]]></root>");
    assert_same(&PRICE, r#"{"where": {"city": "Oslo"}}"#, "<root><city>Oslo</city></root>");
    assert_eq!(parsed(&PRICE, "<root>\n  <![CDATA[ a ]]>\n</root>"), Ok(json!({ "body": " a " })));

    static WORDS: Schema = Schema(&[Also(&TEXT), CONTENT]);
    static LINE: Schema = Schema(&[ARRAY, Items(&[&WORDS, &Schema(&[Also(&WHOLE), xml!(name: "n")]), &WORDS], None)]);
    assert_same(&LINE, r#"["Take ", 2, " eggs"]"#, "<root>Take <n>2</n> eggs</root>");
}

#[test]
fn each_branch_of_a_union_has_its_own_names_and_types() {
    static VAN: Schema = Schema(&[
        OBJECT,
        xml!(name: "van"),
        Required(&["plate"]),
        properties!("kind": [Also(&TEXT), ATTRIBUTE], "plate": [Also(&TEXT)]),
    ]);
    static BOAT: Schema = Schema(&[
        OBJECT,
        xml!(name: "boat"),
        Required(&["plate"]),
        properties!("kind": [Also(&TEXT), ATTRIBUTE], "plate": [Also(&WHOLE), ATTRIBUTE]),
    ]);
    static EITHER: Schema = Schema(&[OneOf(&[&VAN, &BOAT, &WHOLE])]);
    static FLEET: Schema = Schema(&[OBJECT, properties!("all": [ARRAY, Items(&[], Some(&EITHER))])]);
    let document = r#"<root><boat plate="1"></boat><van><plate>2</plate></van><all>3</all></root>"#;
    assert_same(&FLEET, r#"{"all": [{"plate": 1}, {"plate": "2"}, 3]}"#, document);

    static BY_KIND: Schema = Schema(&[Keyword::Tagged(&Tagged {
        property: "kind",
        tags: &[(Json::Text("b"), 0), (Json::Text("v"), 1)],
        fallback: None,
        branches: &[&BOAT, &VAN],
    })]);
    assert_same(&BY_KIND, r#"{"kind": "v", "plate": "2"}"#, r#"<van kind="v"><plate>2</plate></van>"#);
    assert_same(&BY_KIND, r#"{"kind": "b", "plate": 2}"#, r#"<boat kind="b" plate="2"></boat>"#);
}

#[test]
fn what_the_schema_does_not_expect_is_kept_for_the_checker() {
    let document =
        "<crate id='x' more='1'>\n <kilos> +2 </kilos><full>0</full><x>a</x><!-- c --><x y='1'>b</x></crate>";
    let extra = json!(["a", { "y": "1", "#text": "b" }]);
    assert_eq!(parsed(&CRATE, document), Ok(json!({ "id": "x", "more": "1", "kilos": 2, "full": false, "x": extra })));
}

#[test]
fn text_is_escaped_or_refused() {
    let document = "<crate note=\"&quot;&#10;&#9;&lt;\"><title>&lt;/title&gt;&amp;&#13;\n</title></crate>";
    assert_same(&CRATE, r#"{"note": "\"\n\t<", "label": "</title>&\r\n"}"#, document);
    let refusal = |json| written(&CRATE, json).unwrap_err().to_string();
    assert_eq!(refusal(r#"{"label": "\u0000"}"#), "a character is not one that XML allows, in `label`");
    assert_eq!(refusal(r#"{"towns": {"a b='c'": {}}}"#), "a name is not one that XML allows, in `towns`");
}

#[test]
fn faults_are_named_without_the_text_that_was_sent() {
    for (document, cause) in [
        ("<crate><title>secret</title><title>b</title></crate>", "more than once, in `label`"),
        ("<crate><stops/><stops/></crate>", "more than once, in `stops`"),
        ("<crate><stops><secret/></stops></crate>", "an item does not have the name"),
        ("<crate><id>1</id></crate>", "not the node that the schema asks for, in `id`"),
        ("<crate>secret</crate>", "text where only elements belong"),
        ("<secret/>", "root element"),
        ("<!DOCTYPE crate [<!ENTITY secret 'a'>]><crate/>", "DOCTYPE"),
        ("<crate>\n<title>&secret;</title></crate>", "entity is not known, at line 2"),
        ("<crate><title>&#1;</title></crate>", "a character"),
        ("<crate id='1' id='2'/>", "not well-formed"),
        ("<crate></secret>", "not well-formed"),
        ("<crate><title xsi:nil='true'>secret</title></crate>", "must be empty"),
        ("<crate/><crate/>", "more than one root"),
        ("<crate/>secret", "outside its root"),
        ("<crate>", "ends before"),
        ("", "ends before"),
        (&"<crate>".repeat(17), "too deeply"),
    ] {
        let message = parsed(&CRATE, document).unwrap_err().to_string();
        assert!(message.contains(cause) && !message.contains("secret"), "{document}: {message}");
    }
}

#[test]
fn encodings_are_honoured() {
    let text = |bytes: &[u8], charset| read(bytes, charset, &TEXT, 1).map(|tape| value_of(tape.root())).ok();
    let wide: Vec<u8> = "\u{FEFF}<a>é</a>".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(text(&wide, None), Some(json!("é")));
    assert_eq!(text(b"<a>\xE9</a>", Some("ISO-8859-1")), Some(json!("é")));
    assert_eq!(text(b"<?xml version='1.0' encoding='latin1'?><a>\xE9</a>", None), Some(json!("é")));
    assert_eq!(text("\u{FEFF}<a>é</a>".as_bytes(), Some("latin1")), Some(json!("é")));
    assert_eq!(text(b"<a>\xE9</a>", None), None);
    assert_eq!(text(b"<a/>", Some("koi8-r")), None);
}

#[test]
fn random_documents_that_are_read_can_be_written_and_read_again() {
    let pieces: Vec<_> =
        "<title>a</title> <seal>1</seal> <seal/> <stops> </stops> <place/> <crate> </crate> <x> </x> <x/> \
                          <grid/> <to/> <full>1</full> <![CDATA[é]]> &amp; &#13; < & ]]> <!-- --> \n 7"
            .split(' ')
            .collect();
    let (mut seed, mut accepted) = (3u32, 0);
    for round in 0..20_000 {
        let mut inner = String::new();
        for _ in 0..round % 6 {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            inner.push_str(pieces[(seed >> 16) as usize % pieces.len()]);
        }
        for schema in [&CRATE, &ANY] {
            let Ok(value) = parsed(schema, &format!("<crate>{inner}</crate>")) else { continue };
            assert_eq!(parsed(schema, &written(schema, &value.to_string()).unwrap()), Ok(value), "{inner}");
            accepted += 1;
        }
    }
    assert!(accepted > 5_000);
}
