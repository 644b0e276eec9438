openapi: 3.1.0
info: {title: Models, version: "1"}
paths:
  /a:
    get:
      responses:
        "200":
          description: Found.
          content:
            application/json: {schema: {type: integer}, example: many}
components:
  schemas:
    Undeclared: {type: object, properties: {a: {type: string}}, required: [b]}
    Clash:
      allOf:
        - {type: object, properties: {a: {type: string}}}
        - {type: object, properties: {a: {type: integer}}}
    Defaults:
      type: object
      properties:
        size: {type: integer, minimum: 1, default: 0}
        huge: {type: integer, default: 1.0e+30}
        inner: {$ref: "#/components/schemas/Defaults", default: {}}
    Dialect: {type: string, pattern: '\A[[:alpha:]]+\z'}
    Unclosed: {type: string, pattern: "(a"}
    NotAFormat: {type: string, pattern: email}
    Cat: {type: object, properties: {kind: {enum: [cat]}}}
    Dog: {type: object, properties: {kind: {type: string}}}
    NotObjects: {oneOf: [{type: string}, {$ref: "#/components/schemas/Cat"}], discriminator: {propertyName: kind}}
    Untagged: {oneOf: [{type: object}, {$ref: "#/components/schemas/Dog"}], discriminator: {propertyName: kind}}
    Childless: {type: object, properties: {kind: {type: string}}, discriminator: {propertyName: kind}}
    WrongTag:
      oneOf: [{$ref: "#/components/schemas/Cat"}, {$ref: "#/components/schemas/Dog"}]
      discriminator: {propertyName: kind, mapping: {cat: Cat, kitten: Cat}}
