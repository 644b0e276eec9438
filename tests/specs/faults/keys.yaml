openapi: 3.3.0
info:
  title: Keys
  version: "1"
  description: {$ref: absent.md}
basePath: /v1
servers:
  url: https://example.com/{stage}
paths:
  /a:
    x-rust-name: route
    get:
      operationID: getA
      deprecated: "yes"
      tags: notes
      parameters:
        - {$ref: "#/components/parameters/Page", required: true}
      responses:
        "204":
          description: [text]
          links:
            next: {$ref: "#/components/links/Absent"}
components:
  parameters:
    Page: {name: page, in: query, schema: {type: integer}}
  schemas:
    Note:
      type: object
      requird: [title]
      x-rust-nmae: Memo
      x-rust-type: {crate: vendor, path: "vendor::Note"}
      title: {type: string}
      body: {type: string}
      xml: {name: note, or memo}
      "bell\a": 1
