openapi: 3.2.0
info: {title: Every sort of body and the same back, version: "1"}
paths:
  /json:
    post:
      operationId: json
      requestBody: {required: true, content: &json {application/json: &record {schema: {$ref: "#/components/schemas/Record"}}}}
      responses: {"200": {description: The same, content: *json}}
  /xml:
    post:
      operationId: xml
      requestBody: {required: true, content: &xml {application/xml: *record}}
      responses: {"200": {description: The same, content: *xml}}
  /form:
    post:
      operationId: form
      requestBody: {required: true, content: &form {application/x-www-form-urlencoded: *record}}
      responses: {"200": {description: The same, content: *form}}
  /styled:
    post:
      operationId: styled
      requestBody:
        required: true
        content: &styled
          application/x-www-form-urlencoded:
            schema: {$ref: "#/components/schemas/Record"}
            encoding: {words: {explode: false}, inner: {style: deepObject}, text: {contentType: application/json}}
      responses: {"200": {description: The same, content: *styled}}
  /multipart:
    post:
      operationId: multipart
      requestBody:
        required: true
        content: &multipart {multipart/form-data: {schema: {$ref: "#/components/schemas/Upload"}}}
      responses: {"200": {description: The same, content: *multipart}}
  /text:
    post:
      operationId: text
      requestBody: {required: true, content: &text {text/plain: {schema: {type: string}}}}
      responses: {"200": {description: The same, content: *text}}
  /bytes:
    post:
      operationId: bytes
      requestBody: {required: true, content: &bytes {application/octet-stream: {}}}
      responses: {"200": {description: The same, content: *bytes}}
  /lines:
    post:
      operationId: lines
      requestBody: {required: true, content: &lines {application/jsonl: &items {itemSchema: {$ref: "#/components/schemas/Record"}}}}
      responses: {"200": {description: The same, content: *lines}}
  /sequence:
    post:
      operationId: sequence
      requestBody: {required: true, content: &sequence {application/json-seq: *items}}
      responses: {"200": {description: The same, content: *sequence}}
  /data:
    post:
      operationId: data
      requestBody: {required: true, content: &data {text/event-stream: *record}}
      responses: {"200": {description: The same, content: *data}}
  /events:
    post:
      operationId: events
      requestBody: {required: true, content: &events {text/event-stream: {}}}
      responses: {"200": {description: The same, content: *events}}
  /either:
    post:
      operationId: either
      requestBody: {content: &either {application/json: *record, text/csv: {schema: {type: string}}}}
      responses: {"200": {description: The same, content: *either}, "204": {description: There was none}}
components:
  schemas:
    Record:
      type: object
      required: [text, count]
      properties:
        text: {type: string}
        count: {type: integer, format: int64}
        ratio: {type: number}
        flag: {type: boolean}
        words: {type: array, minItems: 1, items: {type: string, minLength: 1}}
        inner: {type: object, required: [text], properties: {text: {type: string}, count: {type: integer}}}
    Upload:
      allOf:
        - $ref: "#/components/schemas/Record"
        - type: object
          properties:
            cover: {type: string, format: binary}
            files: {type: array, items: {type: string, format: binary}}
