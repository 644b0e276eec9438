openapi: 3.2.0
info: {title: Forms, version: "1"}
x-file: &file {type: string, format: binary}
paths:
  /prints:
    post:
      operationId: print
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Print"}, encoding: {sizes: {explode: false}}}
          multipart/form-data: {schema: {$ref: "#/components/schemas/Print"}, encoding: {photos: {contentType: image/png}}}
      responses: {"204": {description: Done}}
  /sources:
    post:
      operationId: source
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              properties:
                one: {oneOf: [*file, {type: string, format: uri}]}
                any: {anyOf: [{type: string, format: uri}, *file]}
                fileFirst: {anyOf: [*file, {type: string}]}
      responses: {"204": {description: Done}}
  /documents:
    post:
      operationId: document
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              oneOf:
                - {type: object, required: [kind], properties: {kind: {const: scan}, data: *file}}
                - {type: object, required: [kind], properties: {kind: {const: typed}, data: {type: string}}}
                - {type: object, required: [kind], properties: {kind: {const: blank}}}
      responses: {"204": {description: Done}}
  /objects:
    put:
      operationId: putObject
      parameters: [{name: Content-Encoding, in: header, schema: {type: string}}]
      requestBody: {required: true, content: {application/octet-stream: {}}}
      responses: {"204": {description: Done}}
  /ticks:
    post:
      operationId: ticks
      requestBody:
        required: true
        content:
          text/event-stream:
            itemSchema:
              type: object
              required: [data]
              properties: {data: {type: string}, id: {type: string}, retry: {type: integer}}
      responses: {"204": {description: Done}}
  /numbers:
    post:
      operationId: numbers
      requestBody: {required: true, content: {application/json-seq: {itemSchema: {type: integer}}}}
      responses: {"204": {description: Done}}
components:
  schemas:
    Print:
      type: object
      required: [paper]
      properties:
        paper: {type: integer}
        title: {type: string}
        code: {type: string, minLength: 2}
        copies: {type: integer, default: 1}
        margin: {type: [integer, "null"]}
        due: {type: string, format: date}
        glossy: {type: boolean}
        pages: {type: array, items: {type: integer, maximum: 9}}
        sizes: {type: array, items: {type: string}}
        address: {type: object, properties: {zip: {type: integer}, floor: {type: integer}}}
        seal: {type: string, format: byte}
        cover: *file
        photos: {type: array, items: *file}
