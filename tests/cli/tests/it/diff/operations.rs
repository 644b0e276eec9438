//! Changes to everything around the schemas.

use super::{assert_rows, changes};

const SCHEMES: &str = "components: {securitySchemes: {
  key: {type: apiKey, in: header, name: X-Key}, user: {type: http, scheme: bearer}, admin: {type: http, scheme: bearer},
  oauth: {type: openIdConnect, openIdConnectUrl: 'https://example.com'}}}";

/// Each row is the old text, the new one, and the verdicts. They take the place of `%` in `template`.
#[track_caller]
fn check(template: &str, rows: &[(&str, &str, &str)]) {
    let spec = |text: &str| format!("openapi: 3.2.0\n{}\n{SCHEMES}\n", template.replace('%', text));
    assert_rows(
        rows.iter()
            .map(|(old, new, expected)| (format!("{old} -> {new}"), changes(&spec(old), &spec(new), ""), *expected)),
    );
}

#[test]
fn paths_and_methods() {
    let item = |name: &str, kind: &str| {
        format!(
            "'/a/{{{name}}}': {{get: {{parameters: [{{name: {name}, in: path, required: true, schema: {{type: {kind}}}}}]}}}}"
        )
    };
    let (by_name, by_number) = (&item("id", "string"), &item("id", "integer"));
    #[rustfmt::skip]
    check("paths: {%}", &[
        ("/a: {get: {}}", "/a: {get: {}, put: {}}", "compatible"),
        ("/a: {get: {}, put: {}}", "/a: {get: {}}", "breaking"),
        ("/a: {get: {}}, /b: {get: {}}", "/b: {get: {operationId: b, tags: [c]}}, /a: {get: {}}", ""),
        ("/a: {get: {}}", "/a: {get: {deprecated: true}}", "compatible"),
        (by_name, &item("key", "string"), ""),
        (by_name, &item("key", "integer"), r#"breaking "a""#),
        (by_name, &item("id", "string, minLength: 1"), "compatible"),
        (by_number, &format!("{by_number}, /a/mine: {{get: {{}}}}"), "compatible"),
        (by_name, &format!("{by_name}, /a/mine: {{get: {{}}}}"), "undecided; compatible"),
    ]);
    #[rustfmt::skip]
    check("%", &[
        ("servers: [{url: /v1}]\npaths: {/a: {get: {}, put: {}}}", "servers: [{url: /v2}]\npaths: {/a: {get: {}, put: {}}}", "breaking"),
        ("servers: [{url: /v1}]\npaths: {/a: {get: {}}}", "paths: {/v1/a: {get: {}}}", ""),
    ]);
}

#[test]
fn parameters() {
    let query = |rest: &str| format!("{{name: p, in: query, {rest}}}");
    let (text, number, list) =
        ("schema: {type: string}", "schema: {type: integer}", "schema: {items: {type: integer}}");
    let object = "schema: {properties: {q: {type: string}}}";
    #[rustfmt::skip]
    check("paths: {/a: {get: {parameters: [%]}}}", &[
        ("", &query(text), "compatible"),
        ("", &query(&format!("required: true, {text}")), "breaking"),
        (&query(text), "", "compatible"),
        (&query(text), &query(&format!("required: true, {text}")), "breaking"),
        (&query(&format!("required: true, {text}")), &query(text), "compatible"),
        ("{name: X-A, in: header, schema: {}}", "{name: x-a, in: header, schema: {}}", ""),
        (&query(text), &query(number), r#"breaking "a""#),
        (&query(number), &query(text), "compatible"),
        (&query(number), &query("schema: {type: string, maxLength: 9}"), "undecided"),
        (&query(number), &query("schema: {anyOf: [{type: string}, {type: object}], maxLength: 9}"), "undecided"),
        (&query(number), &query(list), "compatible"),
        (&query(list), &query("schema: {items: {type: string}}"), "compatible"),
        (&query("schema: {type: [string, 'null']}"), &query(text), "compatible"),
        (&query(list), &query(&format!("explode: false, {list}")), "breaking"),
        (&query(list), &query(&format!("style: pipeDelimited, explode: true, {list}")), ""),
        (&query(text), &query(&format!("explode: false, {text}")), ""),
        (&query(object), &query(&format!("style: deepObject, {object}")), "breaking"),
        (&query(object), "{name: q, in: query, schema: {type: integer}}", "undecided; compatible"),
        (&query(&format!("allowEmptyValue: true, {number}")), &query(number), "breaking"),
        (&query(&format!("allowReserved: true, {text}")), &query(text), "breaking"),
        (&query(object), &query(&format!("content: {{application/json: {{{object}}}}}")), "undecided"),
        (&query(&format!("content: {{application/json: {{{number}}}}}")), &query(&format!("content: {{application/json: {{{text}}}}}")), "breaking 0"),
    ]);
}

#[test]
fn request_bodies() {
    let body = |content: &str| format!("requestBody: {{content: {{{content}}}}}");
    let json = &body("application/json: {}");
    let required = "requestBody: {required: true, content: {application/json: {}}}";
    let form = |encoding: &str| {
        let schema = "{properties: {ids: {items: {type: integer}}, file: {type: string, format: binary}}}";
        body(&format!("multipart/form-data: {{schema: {schema}, encoding: {{{encoding}}}}}"))
    };
    let xml = |xml: &str| {
        body(&format!("application/xml: {{schema: {{properties: {{a: {{type: string, xml: {{{xml}}}}}}}}}}}"))
    };
    #[rustfmt::skip]
    check("paths: {/a: {post: {%}}}", &[
        ("", json, "compatible"),
        ("", required, "breaking"),
        (json, "", "breaking"),
        (json, required, "breaking"),
        (json, &body("application/json: {}, text/plain: {}"), "compatible"),
        (&body("application/json: {}, text/plain: {}"), json, "breaking"),
        (json, &body("Application/JSON; charset=utf-8: {}"), ""),
        (&body("image/png: {}"), &body("image/*: {}"), "compatible; compatible"),
        (&body("image/*: {}"), &body("image/png: {}"), "breaking; compatible"),
        (&body("'*/*': {}"), &body("'*/*': {}, application/json: {schema: {type: string}}"), "breaking 0; compatible"),
        (&body("image/png: {schema: {type: string, format: binary}}"), &body("image/png: {}"), ""),
        (&form(""), &form("file: {contentType: image/png}"), "breaking"),
        (&form("file: {contentType: image/png}"), &form("file: {contentType: 'image/png, image/gif'}"), "compatible"),
        (&form(""), &form("ids: {explode: false}"), "breaking"),
        (&form(""), &form("ids: {explode: true}"), ""),
        (&xml("name: b"), &xml("name: c"), "undecided"),
        (&xml("name: b").replace("/xml", "/json"), &xml("name: c").replace("/xml", "/json"), ""),
    ]);
}

#[test]
fn responses() {
    let of = |kind: &str| format!("{{content: {{application/json: {{schema: {{type: {kind}}}}}}}}}");
    let header = |rest: &str| format!("200: {{headers: {{X-Count: {{{rest}}}}}}}");
    let (optional, required) = (&header("schema: {type: integer}"), &header("required: true, schema: {type: integer}"));
    let stream = |rest: &str| format!("200: {{content: {{application/jsonl: {{{rest}}}}}}}");
    #[rustfmt::skip]
    check("paths: {/a: {get: {responses: {%}}}}", &[
        ("200: {}", "200: {}, 404: {}", "breaking"),
        ("200: {}, 404: {}", "200: {}", "compatible"),
        ("200: {}", "201: {}", "breaking; compatible"),
        ("200: {}, 4XX: {}", "200: {}, 404: {}", "compatible; compatible"),
        ("200: {}, 404: {}", "200: {}, 4XX: {}", "breaking; compatible"),
        (&format!("default: {}", of("string")), &format!("404: {}, default: {}", of("integer"), of("string")), "breaking 0; compatible"),
        (&format!("200: {}", of("number")), &format!("200: {}", of("integer")), "compatible"),
        (&format!("200: {}", of("integer")), &format!("200: {}", of("number")), "breaking 0.5"),
        (&format!("200: {}", of("string")), "200: {}", "breaking"),
        ("200: {content: {a/b: {}}}", "200: {content: {a/b: {}, a/c: {}}}", "breaking"),
        ("200: {content: {a/b: {}, a/c: {}}}", "200: {content: {a/b: {}}}", "breaking"),
        ("200: {}", required, "compatible"),
        (required, "200: {}", "breaking"),
        (optional, "200: {}", "compatible"),
        (required, optional, "breaking"),
        (optional, &header("schema: {type: string}"), r#"breaking "a""#),
        (&stream("schema: {items: {type: integer}}"), &stream("itemSchema: {type: integer}"), ""),
        (&stream("itemSchema: {type: integer}"), &stream("itemSchema: {type: number}"), "breaking 0.5"),
    ]);
}

#[test]
fn the_service_is_the_sender_of_a_webhook() {
    let of = |kind: &str| format!("{{content: {{application/json: {{schema: {{type: {kind}}}}}}}}}");
    let (payload, answer) =
        (|kind| format!("requestBody: {}", of(kind)), |kind| format!("responses: {{200: {}}}", of(kind)));
    let rows = [
        (&*payload("integer"), &*payload("number"), "breaking 0.5"),
        (&payload("number"), &payload("integer"), "compatible"),
        (&answer("integer"), &answer("number"), "compatible"),
        (&answer("number"), &answer("integer"), "breaking 0.5"),
    ];
    check("webhooks: {ping: {post: {%}}}", &rows);
    check("paths: {/a: {post: {callbacks: {done: {'{$request.query.url}': {post: {%}}}}}}}", &rows);
    check("webhooks: {%}", &[("", "ping: {post: {}}", "compatible"), ("ping: {post: {}}", "", "breaking")]);
}

#[test]
fn security() {
    #[rustfmt::skip]
    check("security: [%]\npaths: {/a: {get: {}, put: {}}}", &[
        ("", "{key: []}", "breaking"),
        ("", "{key: []}, {}", ""),
        ("{key: []}", "", "compatible"),
        ("{key: []}", "{user: []}, {key: []}", "compatible"),
        ("{user: []}, {key: []}", "{key: []}", "breaking"),
        ("{key: []}", "{key: [], user: []}", "breaking"),
        ("{user: []}", "{admin: []}", "breaking"),
        ("{oauth: [read]}", "{oauth: [read, write]}", "breaking"),
        ("{oauth: [read, write]}", "{oauth: [read]}", "compatible"),
        ("{oauth: [read, write]}", "{oauth: [write, read]}", ""),
    ]);
    let old = format!("openapi: 3.1.0\npaths: {{/a: {{get: {{security: [{{key: []}}]}}}}}}\n{SCHEMES}");
    let edits = [
        ("key:", "renamed:", ""),
        ("X-Key", "x-key", ""),
        ("X-Key", "X-Token", "breaking"),
        ("header", "query", "breaking"),
    ];
    assert_rows(edits.map(|(from, to, expected)| (to.to_owned(), changes(&old, &old.replace(from, to), ""), expected)));
}

#[test]
fn going_from_swagger_to_openapi_is_no_change() {
    let old = "
swagger: '2.0'
basePath: /v1
consumes: [application/json]
produces: [application/json]
securityDefinitions: {basic: {type: basic}}
security: [{basic: []}]
paths:
  /pets/{id}:
    parameters: [{name: id, in: path, required: true, type: integer, minimum: 0, exclusiveMinimum: true}]
    put:
      parameters:
        - {name: tags, in: query, type: array, items: {type: string}}
        - {name: X-Ids, in: header, type: array, items: {type: integer}}
        - {name: dry, in: query, type: boolean, default: false}
        - {name: pet, in: body, required: true, schema: {$ref: '#/definitions/Pet'}}
      responses:
        200: {description: A, schema: {$ref: '#/definitions/Pet'}, headers: {X-Left: {type: integer}}}
    post:
      consumes: [multipart/form-data]
      produces: [image/png]
      parameters:
        - {name: photo, in: formData, type: file, required: true}
        - {name: sizes, in: formData, type: array, collectionFormat: multi, items: {type: integer}}
      responses:
        200: {description: A, schema: {type: file}}
definitions:
  Pet: {type: object, properties: {id: {type: integer, readOnly: true}, name: {type: string, x-nullable: true}}}
";
    let new = "
openapi: 3.1.0
servers: [{url: /v1}]
security: [{password: []}]
paths:
  /pets/{petId}:
    parameters: [{name: petId, in: path, required: true, schema: {type: integer, exclusiveMinimum: 0}}]
    post:
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [photo]
              properties:
                photo: {type: string, contentMediaType: application/octet-stream}
                sizes: {type: array, items: {type: integer}}
      responses:
        200: {description: A, content: {image/png: {}}}
    put:
      parameters:
        - {name: dry, in: query, schema: {type: boolean, default: false}}
        - {name: X-Ids, in: header, schema: {type: array, items: {type: integer}}}
        - {name: tags, in: query, explode: false, schema: {type: array, items: {type: string}}}
      requestBody: {required: true, content: {application/json: {schema: {$ref: '#/components/schemas/Animal'}}}}
      responses:
        200:
          description: A
          headers: {X-Left: {schema: {type: integer}}}
          content: {application/json: {schema: {$ref: '#/components/schemas/Animal'}}}
components:
  securitySchemes: {password: {type: http, scheme: basic}}
  schemas:
    Animal: {type: object, properties: {name: {type: [string, 'null']}, id: {type: integer, readOnly: true}}}
";
    assert_rows([
        ("forwards".to_owned(), changes(old, new, "--strict"), ""),
        ("backwards".to_owned(), changes(new, old, ""), ""),
    ]);
}

#[test]
fn a_path_parameter_may_span_segments() {
    let spec = |paths: &str| {
        let items: Vec<String> = paths.split(' ').map(|path| format!("'{path}': {{get: {{}}}}")).collect();
        format!("openapi: 3.1.0\npaths: {{{}}}", items.join(", "))
    };
    let rows = [
        ("/{a}", "/{a+}", "compatible"),
        ("/{a+}", "/{a}", "breaking"),
        ("/{a+}", "/{b=**}", ""),
        ("/{a=kilns/*} /{a=pots/*}", "/{a=pots/*} /{a=kilns/*}", ""),
    ];
    assert_rows(rows.map(|(old, new, expected)| {
        (new.to_owned(), changes(&spec(old), &spec(new), "--vendor-extensions"), expected)
    }));
}
