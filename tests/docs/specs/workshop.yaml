openapi: 3.1.0
info: {title: Workshop, version: "1"}
servers: [{url: /v1}]
paths:
  /orders:
    post:
      operationId: order
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: &order
            schema: {$ref: "#/components/schemas/Order"}
            encoding: {sizes: {style: form, explode: false}}
          multipart/form-data: *order
      responses: &done {204: {description: Done}}
  /drawings:
    post:
      operationId: draw
      requestBody: {$ref: "#/components/requestBodies/Drawings"}
      responses: *done
    put:
      operationId: print
      requestBody: {required: true, content: {application/pdf: {}}}
      responses: *done
  /keys:
    get:
      operationId: keys
      security: [{code: [read]}]
      responses: *done
  /safe:
    get:
      operationId: safe
      security: [{password: []}]
      responses: *done
components:
  securitySchemes:
    code:
      type: oauth2
      flows:
        authorizationCode: {authorizationUrl: /authorize, tokenUrl: /token, scopes: {read: Read}}
    password: {type: http, scheme: basic}
  requestBodies:
    Drawings:
      required: true
      content:
        multipart/form-data:
          schema:
            properties:
              empty: {}
              described: {description: Any file.}
              typed: {contentMediaType: image/png}
              untyped: {format: binary}
              optional: {anyOf: [{type: "null"}, {$ref: "#/components/schemas/Scan"}]}
              several: {type: array, items: {}}
              skipped: {}
              allSkipped: {type: array, items: {}}
              encoded: {type: string, contentEncoding: base64, examples: [AQI=]}
  schemas:
    Scan: {type: string, contentMediaType: application/pdf}
    Order:
      type: object
      properties:
        tags: {type: array, items: {type: string}, examples: [[ash, "tin, & 100% lead"]]}
        one: {type: array, items: {type: string}, examples: [["1.50"]]}
        sizes: {type: array, items: {type: integer}, examples: [[1, 2]]}
        parts: {type: array, items: {type: object, properties: {id: {type: integer}}}, examples: [[{id: 1}]]}
        price: {type: string, examples: ["1.50"]}
        note: {type: string}
        count: {type: integer}
