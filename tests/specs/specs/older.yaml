openapi: 3.0.3
info: {title: Older spellings, version: "1"}
paths: {}
components:
  schemas:
    Short: {type: string, maxLength: 3}
    Pair: {type: object, properties: {a: {type: integer}}, required: [a]}
    Positive: {type: number, minimum: 0, exclusiveMinimum: true, maximum: 9, exclusiveMaximum: false}
    Siblings: {$ref: "#/components/schemas/Short", maxLength: 1}
    NullBesideRef: {$ref: "#/components/schemas/Short", nullable: true}
    NullBesideAllOf: {allOf: [{$ref: "#/components/schemas/Pair"}], nullable: true}
    NullAsMember: {allOf: [{$ref: "#/components/schemas/Pair"}, {type: object, nullable: true, description: Or none.}]}
    NullUnlisted: {type: string, enum: [a], nullable: true}
    NullByExtension: {type: string, enum: [a], x-nullable: true}
    Tuple: {type: array, items: [{type: string}, {type: integer}], additionalItems: false}
    Dependencies: {type: object, dependencies: {a: [b], c: {minProperties: 3}}}
    OwnRequired: {properties: {a: {type: string, required: true}}}
    Unquoted: {type: string, enum: [1, true]}
    Quoted: {type: int, minimum: "2"}
    Base64: {type: string, format: base64}
    Animal:
      discriminator: kind
      properties: {kind: {type: string}}
      required: [kind]
    Bird:
      x-discriminator-value: avian
      allOf: [{$ref: "#/components/schemas/Animal"}, {properties: {wings: {type: integer}}}]
