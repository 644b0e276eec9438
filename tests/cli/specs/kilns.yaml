openapi: 3.1.0
info:
  title: Kilns
  version: 1.10
  description: |
    Fires <b>clay </b>at *any* heat. See [the guide](https://example.com/guide).

    <table><tr><th>Cone</th><th>Heat</th></tr><tr><td><code>6</code></td><td>1222</td></tr></table>
  license: {name: MIT, url: "https://example.com/mit"}
servers:
  - url: https://{region}.example.com/v1
    variables: {region: {default: eu, enum: [eu, us]}}
tags:
  - {name: Kilns, description: The ovens.}
  - {name: index}
security: [{oauth: [fire]}, {key: []}]
paths:
  /kilns/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: string, minLength: 1}, example: "big one's"}
    put:
      operationId: putKiln
      summary: Replace a kiln
      tags: [Kilns, index]
      parameters:
        - {name: shelves, in: query, required: true, explode: false, schema: {type: array, items: {type: integer}}, example: [1, 2]}
        - {name: X-Trace, in: header, deprecated: true, description: For the log., schema: {type: string}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Kiln"}
            examples: {quoted: {value: {name: "it's $(hot)"}}}
      responses:
        "200":
          description: Done.
          headers: {ETag: {required: true, schema: {type: string}}}
          content: {application/json: {schema: {$ref: "#/components/schemas/Kiln"}}}
        4XX:
          description: Refused.
          content: {application/json: {schema: {$ref: "#/components/schemas/Fuel"}}}
  /photos:
    post:
      deprecated: true
      security: [{key: []}]
      requestBody:
        content:
          multipart/form-data:
            schema:
              required: [photo, caption]
              properties: {photo: {type: string, format: binary}, caption: {type: string, examples: ["@home"]}}
      responses: {"204": {description: Stored.}}
webhooks:
  cooled:
    post:
      summary: A kiln has cooled
      requestBody: {content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Kiln"}}}}}
      responses: {"204": {description: Seen.}}
components:
  securitySchemes:
    key: {type: apiKey, in: query, name: key}
    oauth:
      type: oauth2
      flows: {clientCredentials: {tokenUrl: /token, scopes: {fire: Start a firing}}}
  schemas:
    Kiln:
      type: object
      required: [id, name]
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        name: {type: string, maxLength: 20, pattern: "^[^<]+$"}
        pin: {type: string, writeOnly: true, x-rust-name: secret_pin}
        heat: {$ref: "#/components/schemas/Heat"}
        spare: {oneOf: [{$ref: "#/components/schemas/Kiln"}, {type: "null"}]}
    Heat: {type: number, description: In Celsius., exclusiveMinimum: 0, maximum: 1400, default: 20}
    Fuel:
      type: object
      required: [kind]
      properties: {kind: {type: string, enum: [gas, wood]}}
      discriminator: {propertyName: kind, mapping: {wood: "#/components/schemas/Wood"}}
    Wood:
      allOf:
        - $ref: "#/components/schemas/Fuel"
        - properties:
            size: {type: array, prefixItems: [{type: integer}, {type: integer}], items: false}
            logs:
              type: array
              uniqueItems: true
              items: {anyOf: [{type: string, minLength: 2}, {properties: {tree: {type: string}}}]}
    Session:
      x-table: {private: true}
      properties: {tokenHash: {type: string, x-primary-key: true}}
