# A little of everything, for the mutation test to damage.
openapi: 3.2.0
info: {title: Seed, version: "1"}
servers: [{url: "https://example.com/{stage}", variables: {stage: {default: v1}}}]
security: [{token: [read]}, {key: [], basic: []}, {}]
paths:
  /pets/{id}/{name}.{ext}:
    parameters:
      - $ref: "#/components/parameters/Id"
      - {name: name, in: path, required: true, schema: {type: string}}
      - {name: ext, in: path, required: true, schema: {enum: [json, xml]}}
    get:
      operationId: getPet
      tags: [pets]
      parameters:
        - {name: filter, in: query, style: deepObject, explode: true, schema: {$ref: "#/components/schemas/Labels"}}
        - {name: ids, in: query, explode: false, schema: {type: array, items: {type: integer}, default: [1]}}
        - {name: X-Where, in: header, content: {application/json: {schema: {$ref: "#/components/schemas/Point"}}}}
        - {name: session, in: cookie, schema: {type: string, format: uuid}}
      responses:
        "200":
          description: Found.
          headers: {ETag: {required: true, schema: {type: string}}}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Pet"}
              examples: {cat: {value: {kind: cat, name: Tom}}}
            application/xml: {schema: {$ref: "#/components/schemas/Cat"}}
        4XX: {$ref: "#/components/responses/Problem"}
    patch:
      requestBody:
        required: true
        content:
          application/merge-patch+json: {schema: {$ref: "#/components/schemas/Base"}}
          multipart/form-data:
            schema: {properties: {photo: {contentMediaType: image/png}, at: {$ref: "#/components/schemas/Point"}}}
            encoding: {at: {contentType: application/json}}
      callbacks:
        changed: {"{$request.body#/url}": {post: {responses: {"204": {description: Seen.}}}}}
      responses:
        default: {description: Events., content: {text/event-stream: {itemSchema: {$ref: "#/components/schemas/Rules"}}}}
webhooks:
  born:
    post:
      requestBody: {content: {application/x-www-form-urlencoded: {schema: {$ref: "#/components/schemas/Labels"}}}}
      responses: {"200": {description: Seen., content: {text/plain: {schema: {type: string}}}}}
components:
  parameters:
    Id: {name: id, in: path, required: true, style: matrix, schema: {type: integer, format: int64, minimum: 1}}
  responses:
    Problem: {description: Refused., content: {"*/*": {}}}
  securitySchemes:
    token: {type: oauth2, flows: {}}
    key: {type: apiKey, in: header, name: X-Key}
    basic: {type: http, scheme: basic}
  schemas:
    Pet:
      oneOf: [{$ref: "#/components/schemas/Cat"}, {$ref: "#/components/schemas/Dog"}]
      discriminator: {propertyName: kind, mapping: {cat: Cat, dog: "#/components/schemas/Dog"}}
    Base:
      type: object
      required: [kind, name]
      properties:
        kind: {type: string}
        name: {type: string, minLength: 1, pattern: "^[A-Z]", example: Tom}
        born: {type: [string, "null"], format: date-time, readOnly: true}
        secret: {type: string, format: password, writeOnly: true}
        weight: {type: number, exclusiveMinimum: 0, multipleOf: 0.5, default: 1}
    Cat:
      xml: {name: cat}
      allOf:
        - $ref: "#/components/schemas/Base"
        - properties: {friends: {items: {$ref: "#/components/schemas/Cat"}, uniqueItems: true, xml: {wrapped: true}}}
    Dog:
      $ref: "#/components/schemas/Base"
      properties: {tree: {$ref: "#/components/schemas/Tree"}}
      unevaluatedProperties: false
    Owner:
      x-table: true
      required: [id]
      properties: {id: {type: integer, x-primary-key: true}, at: {$ref: "#/components/schemas/Point"}}
    Labels: {type: object, additionalProperties: {type: string, maxLength: 9}, maxProperties: 3}
    Point: {type: array, prefixItems: [{type: number}, {type: number}], items: false, minItems: 2}
    Tree:
      $dynamicAnchor: node
      x-rust-name: Branch
      anyOf: [{const: leaf}, {type: "null"}, {type: array, items: {$dynamicRef: "#node"}, contains: {const: leaf}}]
    Rules:
      type: object
      properties: {data: {type: string, contentEncoding: base64}, event: {enum: [a, b]}}
      patternProperties: {"^x-": {type: boolean}}
      propertyNames: {maxLength: 8}
      dependentRequired: {event: [data]}
      oneOf: [{required: [data]}, {required: [event]}]
      not: {required: [other]}
      if: {properties: {event: {const: a}}}
      then: {minProperties: 1}
